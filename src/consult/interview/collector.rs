//! Makes every attachment for a caller that has no way to choose among them.

use std::collections::VecDeque;

use crate::consult::attachments::offers::Offer;
use crate::consult::{Consultation, Event, Product, Request, Status};
use crate::english;

#[derive(Debug)]
pub(crate) enum Collected {
    Message(Event),
    Attachment(Offer, Product),
}

/// The attachments that are still to be made. A rebuilt consultation needs a new collector.
#[derive(Debug, Default)]
pub(crate) struct Collector {
    waiting: VecDeque<Offer>,
    /// The one whose questions are being asked.
    current: Option<Offer>,
}

impl Collector {
    /// All that has come of the last change, up to the next question or the end.
    pub fn collect(&mut self, consultation: &mut Consultation) -> Vec<Collected> {
        let mut deliveries = Vec::new();
        loop {
            let (status, messages) = (consultation.status(), consultation.take_messages());
            if status == Status::Exited {
                return Vec::new();
            }
            deliveries.extend(messages.into_iter().map(Collected::Message));
            if matches!(status, Status::Failed(_)) {
                return deliveries;
            }
            let Some(offer) = self.next_offer(consultation) else {
                break;
            };
            let outcome = consultation.produce(Request::Attachment(offer.id));
            let messages = consultation.take_messages();
            deliveries.extend(messages.into_iter().map(Collected::Message));
            deliveries.push(match outcome {
                Some(Ok(product)) => Collected::Attachment(offer, product),
                Some(Err(cause)) => Collected::Message(Event::Error(english::sentence(&format!(
                    "Can't make \"{}\": {cause}",
                    offer.description
                )))),
                None => {
                    self.current = Some(offer);
                    break;
                }
            });
        }
        let explanation = consultation.explanation().map(Event::Explanation);
        deliveries.extend(explanation.map(Collected::Message));
        deliveries
    }

    /// One that would have been on a menu waits for the goal to end.
    fn next_offer(&mut self, consultation: &mut Consultation) -> Option<Offer> {
        let offers = consultation.take_attachments();
        self.waiting.retain(|old| {
            consultation.is_available(old) && offers.iter().all(|new| new.id != old.id)
        });
        self.waiting.extend(offers);
        let is_ready = |offer: &Offer| {
            (offer.is_displayed || consultation.asked().is_none())
                && !consultation.awaits_goal(Request::Attachment(offer.id))
        };
        self.current.take().or_else(|| {
            let index = self.waiting.iter().position(is_ready)?;
            self.waiting.remove(index)
        })
    }
}
