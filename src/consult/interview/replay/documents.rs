//! The reports, documents and filled templates that a replay has made.

use super::Replay;
use crate::consult::attachments::offers::Offer;
use crate::consult::interview::dialogue::NO_CONCLUSIONS;
use crate::consult::{Consultation, Event, Product, Status};
use crate::syntax::tree::AttachmentKind;

/// How a complaint goes on when it names a command, which only a prompt has.
const FORGET_ADVICE: &str = " To answer that again, type forget";

pub(crate) struct TitledProduct {
    pub title: String,
    pub product: Product,
    /// Whether it is the goal's own report or document.
    pub is_result: bool,
    /// Whether it is to be shown without being asked for.
    pub is_displayed: bool,
}

/// The attachments made so far, and the complaints about those that could not be.
#[derive(Default)]
pub(super) struct MadeAttachments {
    attachments: Vec<(Offer, Product)>,
    failures: Vec<String>,
    premises: usize,
}

impl MadeAttachments {
    /// Drops what the program has forgotten the grounds for.
    pub fn tidy(&mut self, consultation: &Consultation) {
        self.attachments
            .retain(|(offer, _)| consultation.is_available(offer));
        let premises = consultation.machine.store.premises().len();
        if premises <= std::mem::replace(&mut self.premises, premises) {
            self.failures.clear();
        }
    }

    pub fn add(&mut self, offer: Offer, product: Product) {
        let quoted = format!("\"{}\"", offer.description);
        self.failures.retain(|failure| !failure.contains(&quoted));
        self.attachments.retain(|(old, _)| old.id != offer.id);
        self.attachments.push((offer, product));
    }

    pub fn add_failure(&mut self, complaint: &str) {
        // An earlier version of the same attachment must not be taken for this one.
        self.attachments
            .retain(|(offer, _)| !complaint.contains(&format!("\"{}\":", offer.description)));
        let complaint = complaint.split(FORGET_ADVICE).next().unwrap_or_default();
        if !self.failures.iter().any(|known| known == complaint) {
            self.failures.push(complaint.to_owned());
        }
    }
}

impl Replay {
    /// The goal's results once it has finished, and then the attachments.
    pub fn papers(&self) -> Vec<TitledProduct> {
        let consultation = &self.consultation;
        let mut results = match consultation.status() {
            Status::Exited | Status::Failed(_) => return Vec::new(),
            Status::Finished => consultation.results(),
            _ => Vec::new(),
        };
        let mut attachments = Vec::new();
        for (offer, product) in &self.made.attachments {
            let kind = match product {
                Product::Report(_) => AttachmentKind::Report,
                _ => AttachmentKind::Document,
            };
            let same = results.iter().position(|result| result == product);
            let same = same.filter(|_| consultation.is_goals_own(offer.id, kind));
            attachments.push(TitledProduct {
                title: offer.description.clone(),
                product: product.clone(),
                is_result: same.map(|index| results.remove(index)).is_some(),
                is_displayed: offer.is_displayed,
            });
        }
        let name = consultation
            .compiled()
            .catalogue
            .rule_name(consultation.goal);
        let results = results.into_iter().map(|product| TitledProduct {
            title: match product {
                Product::Report(_) => "Report".to_owned(),
                _ => name.unwrap_or("Document").to_owned(),
            },
            product,
            is_result: true,
            is_displayed: true,
        });
        results.chain(attachments).collect()
    }

    /// A sentence for each attachment that could not be made.
    pub fn failures(&self) -> &[String] {
        &self.made.failures
    }

    /// What a finished consultation says when it has nothing else to show.
    pub fn no_conclusions() -> Event {
        Event::Report(NO_CONCLUSIONS.to_owned())
    }
}
