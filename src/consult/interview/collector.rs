//! Gathers the messages and makes every attachment, for a caller that has no menu of attachments.

use crate::consult::attachments::offers::Offer;
use crate::consult::attachments::product::{NotMade, Product};
use crate::consult::attachments::queue::{Queue, Queued};
use crate::consult::attachments::request::Request;
use crate::consult::consultation::Consultation;
use crate::consult::event::Event;
use crate::consult::status::Status;

#[derive(Debug)]
pub(crate) enum Collected {
    Message(Event),
    Attachment(Offer, Product),
    NotMade(Offer, NotMade),
}

/// A consultation that has been rebuilt offers its attachments afresh, and so needs a new collector.
#[derive(Debug, Default)]
pub(crate) struct Collector {
    queue: Queue,
}

impl Collector {
    /// All that has come of the last change, up to the next question or the end.
    pub fn collect(&mut self, consultation: &mut Consultation) -> Vec<Collected> {
        let mut collected = Vec::new();
        loop {
            let (status, messages) = (consultation.status(), consultation.take_messages());
            if status == Status::Exited {
                return Vec::new();
            }
            collected.extend(messages.into_iter().map(Collected::Message));
            if matches!(status, Status::Failed(_)) {
                return collected;
            }
            let Some(request) = self.next_request(consultation) else {
                break;
            };
            let outcome = consultation.produce(request);
            let messages = consultation.take_messages();
            collected.extend(messages.into_iter().map(Collected::Message));
            let Some(outcome) = outcome else {
                break;
            };
            collected.extend(
                self.queue
                    .finish()
                    .map(|Queued { offer, .. }| match outcome {
                        Ok(product) => Collected::Attachment(offer, product),
                        Err(cause) => Collected::NotMade(offer, cause),
                    }),
            );
        }
        let explanation = consultation.explanation().map(Event::Explanation);
        collected.extend(explanation.map(Collected::Message));
        collected
    }

    /// An attachment that the prompt would put on a menu is not made until the goal has ended.
    fn next_request(&mut self, consultation: &mut Consultation) -> Option<Request> {
        let offers = consultation.take_offers();
        self.queue.drop_outdated(consultation.progress(), &offers);
        offers.into_iter().for_each(|offer| self.queue.add(offer));
        self.queue.choose(|offer| {
            (offer.is_displayed || consultation.run().asked().is_none())
                && !consultation.awaits_goal(offer)
        })
    }
}
