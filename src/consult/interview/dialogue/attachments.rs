//! Presents results and attachments, and offers the menu of them.

use std::collections::VecDeque;

use super::run_command::NO_CONCLUSIONS;
use super::{Awaiting, Dialogue, number};
use crate::consult::attachments::job::Request;
use crate::consult::attachments::offers::Offer;
use crate::consult::attachments::product::Product;
use crate::consult::{Event, Question};
use crate::english;
use crate::syntax::tree::AttachmentKind;
use crate::value::Kind;

/// What has been handed out since the answers were last rebuilt, and what is still to be.
#[derive(Default)]
pub(super) struct Handouts {
    /// The attachments to make, each with whether it is to be saved even if it could be shown.
    queue: VecDeque<(Offer, bool)>,
    /// The one that is being made.
    current: Option<(Offer, bool)>,
    menu: Vec<Offer>,
    is_menu_open: bool,
    /// The goal's results, once they have been presented.
    results: Option<Vec<Product>>,
}

impl Handouts {
    pub fn has_menu(&self) -> bool {
        !self.menu.is_empty()
    }
}

impl Dialogue {
    pub(super) fn collect_attachments(&mut self) {
        let offers = self.consultation.take_attachments();
        let (handouts, consultation) = (&mut self.handouts, &self.consultation);
        let stands = |old: &Offer| {
            consultation.is_available(old) && offers.iter().all(|new| new.id != old.id)
        };
        handouts.menu.retain(stands);
        handouts.queue.retain(|(offer, _)| stands(offer));
        for offer in offers {
            if offer.is_displayed {
                handouts.queue.push_back((offer, false));
            } else {
                handouts.menu.push(offer);
                handouts.is_menu_open = true;
            }
        }
    }

    /// Shows the report and document, unless they have been shown or attachments stand in for them.
    /// Returns what to ask if the output file could not be written.
    pub(super) fn present_results(&mut self, has_spoken: bool) -> Option<Awaiting> {
        let results = self.consultation.results();
        if self.handouts.results.as_ref() == Some(&results) {
            return None;
        }
        let Handouts {
            queue,
            current,
            menu,
            ..
        } = &self.handouts;
        let offers = || {
            queue
                .iter()
                .chain(current)
                .map(|(offer, _)| offer)
                .chain(menu)
        };
        let is_attached =
            |kind| offers().any(|offer| self.consultation.is_goals_own(offer.id, kind));
        self.events
            .extend(results.iter().filter_map(|product| match product {
                Product::Report(report) if !is_attached(AttachmentKind::Report) => {
                    Some(Event::Report(report.clone()))
                }
                Product::Document(document) if !is_attached(AttachmentKind::Document) => {
                    Some(Event::Document(document.as_typed()))
                }
                _ => None,
            }));
        if results.is_empty() && !has_spoken && offers().next().is_none() {
            self.events.push(Event::Report(NO_CONCLUSIONS.to_owned()));
        }
        let question = self.write_output(results.last());
        self.handouts.results = Some(results);
        question
    }

    /// `EXIT SESSION` has no results, which someone who expects an output file must be told.
    pub(super) fn present_nothing(&mut self) -> Option<Awaiting> {
        match self.handouts.results.replace(Vec::new()) {
            Some(_) => None,
            None => self.write_output(None),
        }
    }

    /// Takes up the next attachment that can be made now. Returns false if there is none.
    pub(super) fn choose_attachment(&mut self) -> bool {
        let (handouts, consultation) = (&mut self.handouts, &self.consultation);
        if handouts.current.is_none() {
            let is_ready = |(offer, _): &(Offer, bool)| {
                !consultation.awaits_goal(Request::Attachment(offer.id))
            };
            handouts.current = handouts
                .queue
                .iter()
                .position(is_ready)
                .and_then(|index| handouts.queue.remove(index));
        }
        handouts.current.is_some()
    }

    /// Makes the chosen attachment and hands it over. Returns what must be asked, if anything must.
    pub(super) fn hand_out(&mut self) -> Option<Awaiting> {
        let request = Request::Attachment(self.handouts.current.as_ref()?.0.id);
        let outcome = self.consultation.produce(request);
        self.events.extend(self.consultation.take_messages());
        let Some(outcome) = outcome else {
            return Some(self.await_answer());
        };
        let (offer, is_to_be_saved) = self.handouts.current.take()?;
        let title = offer.description;
        let event = match outcome {
            Err(cause) => Event::Error(english::sentence(&format!(
                "Can't make \"{title}\": {cause}"
            ))),
            Ok(Product::Unfilled { file, facts }) => Event::Template {
                file,
                format: "DataLex".to_owned(),
                facts,
            },
            Ok(product) => match as_event(&product).filter(|_| !is_to_be_saved) {
                Some(event) => event,
                None => return self.begin_saving(title, product),
            },
        };
        self.events.push(event);
        None
    }

    /// What is asked when the consultation is over.
    pub(super) fn at_the_end(&self) -> Awaiting {
        if self.handouts.is_menu_open && self.handouts.has_menu() {
            Awaiting::Attachment
        } else {
            Awaiting::AnotherProblem
        }
    }

    pub(super) fn offer_attachments(&mut self) -> Question {
        self.events.push(Event::Attachments {
            text: "The following documents are available:".to_owned(),
            list: self
                .handouts
                .menu
                .iter()
                .map(|offer| offer.description.clone())
                .collect(),
        });
        self.events.push(Event::Notice(
            "Type a number to see one, or save and its number to keep it. Press Enter to go on."
                .to_owned(),
        ));
        Question::aside("Please select?", Kind::Integer)
    }

    pub(super) fn select_attachment(&mut self, reply: &str, is_to_be_saved: bool) {
        let menu = &self.handouts.menu;
        let by_name = || {
            menu.iter()
                .find(|offer| offer.description.eq_ignore_ascii_case(reply))
        };
        match number(reply).map_or_else(by_name, |number| menu.get(number.checked_sub(1)?)) {
            Some(offer) => self
                .handouts
                .queue
                .push_back((offer.clone(), is_to_be_saved)),
            None if ["", "n", "no", "none"].contains(&reply.to_ascii_lowercase().as_str()) => {
                self.handouts.is_menu_open = false
            }
            None => {
                return self.refuse(format!(
                    "Please respond with a number from 1 to {}, or with nothing to go on.",
                    menu.len()
                ));
            }
        }
        self.proceed();
    }
}

/// `None` for a file that only another program can show.
fn as_event(product: &Product) -> Option<Event> {
    match product {
        Product::Report(report) => Some(Event::Report(report.clone())),
        Product::Document(document) => Some(Event::Document(document.as_typed())),
        Product::File(filled) => filled.readable.clone().map(Event::Document),
        Product::Unfilled { .. } => None,
    }
}
