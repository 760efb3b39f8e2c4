//! Presents the goal's results and the attachments, and keeps the menu of attachments.

use super::commands::number;
use super::output_files::{FileSaver, Saving};
use crate::consult::attachments::offers::{Offer, is_goals_own};
use crate::consult::attachments::product::{Outcome, Product, add_doubts, goal_results};
use crate::consult::attachments::queue::{Queue, Queued};
use crate::consult::consultation::Consultation;
use crate::consult::event::Event;
use crate::consult::question::Question;
use crate::consult::state::run::Run;
use crate::consult::text::report::NO_CONCLUSIONS;
use crate::syntax::tree::AttachmentKind;
use crate::value::Kind;

/// What has been presented since the answers were last rebuilt, and what is still to be.
#[derive(Default)]
pub(super) struct Presenter {
    pub queue: Queue,
    menu: Vec<Offer>,
    is_menu_open: bool,
    /// The goal's results, once they have been presented.
    results: Option<Vec<Product>>,
}

impl Presenter {
    pub fn has_menu(&self) -> bool {
        !self.menu.is_empty()
    }

    /// Whether the menu is to be shown when the consultation is over.
    pub fn shows_menu(&self) -> bool {
        self.is_menu_open && self.has_menu()
    }

    /// Queues each new attachment that is to be displayed, and puts the others on the menu.
    pub fn take_offers(&mut self, consultation: &mut Consultation) {
        let offers = consultation.take_offers();
        self.menu
            .retain(|old| old.still_stands(consultation.progress(), &offers));
        self.queue.drop_outdated(consultation.progress(), &offers);
        for offer in offers {
            if offer.is_displayed {
                self.queue.add(offer);
            } else {
                self.menu.push(offer);
                self.is_menu_open = true;
            }
        }
    }

    /// Shows the report and document, unless they have been shown or attachments stand in for them, and
    /// writes the output file. `has_spoken` tells whether the program has just said something itself.
    /// Returns what to ask if the file could not be written.
    pub fn present_results(
        &mut self,
        run: &Run,
        saver: &mut FileSaver,
        has_spoken: bool,
        events: &mut Vec<Event>,
    ) -> Option<Saving> {
        let results = goal_results(run);
        if self.results.as_ref() == Some(&results) {
            return None;
        }
        let offers = || self.queue.offers().chain(&self.menu);
        let is_attached = |kind| offers().any(|offer| is_goals_own(run, offer.id, kind));
        let shown = results.iter().filter_map(|product| match product {
            Product::Report(report) if !is_attached(AttachmentKind::Report) => {
                Some(Event::Report(report.clone()))
            }
            Product::Document(document) if !is_attached(AttachmentKind::Document) => {
                Some(Event::Document(document.as_typed()))
            }
            _ => None,
        });
        let mut shown = shown.collect();
        add_doubts(run, &mut shown);
        events.append(&mut shown);
        if results.is_empty() && !has_spoken && offers().next().is_none() {
            events.push(Event::Report(NO_CONCLUSIONS.to_owned()));
        }
        let saving = saver.write_output(run, results.last(), events);
        self.results = Some(results);
        saving
    }

    /// `EXIT SESSION` has no results, which someone who expects an output file must be told.
    pub fn present_nothing(
        &mut self,
        run: &Run,
        saver: &mut FileSaver,
        events: &mut Vec<Event>,
    ) -> Option<Saving> {
        match self.results.replace(Vec::new()) {
            Some(_) => None,
            None => saver.write_output(run, None, events),
        }
    }

    /// Shows or saves the attachment that has just been made. Returns what to ask, if it needs a file's name.
    pub fn present_attachment(
        &mut self,
        outcome: Outcome,
        saver: &FileSaver,
        events: &mut Vec<Event>,
    ) -> Option<Saving> {
        let Queued {
            offer,
            is_to_be_saved,
        } = self.queue.finish()?;
        events.push(match outcome {
            Err(cause) => Event::Error(cause.sentence(&offer.description)),
            Ok(Product::Unfilled { file, facts }) => Event::Template {
                file,
                format: "DataLex".to_owned(),
                facts,
            },
            Ok(product) => match as_event(&product) {
                Some(event) if !is_to_be_saved => event,
                _ => return saver.begin_saving(offer.description, product, events),
            },
        });
        None
    }

    pub fn offer_menu(&self, events: &mut Vec<Event>) -> Question {
        events.push(Event::Attachments {
            text: "The following documents are available:".to_owned(),
            list: self
                .menu
                .iter()
                .map(|offer| offer.description.clone())
                .collect(),
        });
        events.push(Event::Notice(
            "Type a number to see one, or save and its number to keep it. Press Enter to go on."
                .to_owned(),
        ));
        Question::aside("Please select?", Kind::Integer)
    }

    /// Queues the item of the menu that a reply names, or closes the menu. `add` puts an item on the
    /// queue, to be shown or to be saved. The error is a sentence.
    pub fn select(&mut self, reply: &str, add: fn(&mut Queue, Offer)) -> Result<(), String> {
        let menu = &self.menu;
        let by_name = || {
            menu.iter()
                .find(|offer| offer.description.eq_ignore_ascii_case(reply))
        };
        match number(reply).map_or_else(by_name, |number| menu.get(number.checked_sub(1)?)) {
            Some(offer) => add(&mut self.queue, offer.clone()),
            None if ["", "n", "no", "none"].contains(&reply.to_ascii_lowercase().as_str()) => {
                self.is_menu_open = false
            }
            None => {
                return Err(format!(
                    "Please respond with a number from 1 to {}, or with nothing to go on.",
                    menu.len()
                ));
            }
        }
        Ok(())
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
