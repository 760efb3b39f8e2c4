//! The reports, documents and filled templates that a replay has made.

use crate::consult::attachments::offers::{Offer, is_goals_own};
use crate::consult::attachments::product::{NotMade, Product, goal_results};
use crate::consult::consultation::Consultation;
use crate::consult::state::run::Run;
use crate::consult::status::Status;
use crate::syntax::tree::AttachmentKind;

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
    /// The title of each attachment that could not be made, and a sentence that says why.
    failures: Vec<(String, String)>,
    /// How many premises there were at the last call of `drop_outdated`.
    premises: usize,
}

impl MadeAttachments {
    /// Drops the attachments whose facts have lost their values. If `FORGET` has taken an answer away,
    /// the failures go too, since they may have been due to that answer.
    pub fn drop_outdated(&mut self, consultation: &Consultation) {
        self.attachments
            .retain(|(offer, _)| offer.is_available(consultation.progress()));
        let premises = consultation.known().store.premises().len();
        if premises <= std::mem::replace(&mut self.premises, premises) {
            self.failures.clear();
        }
    }

    pub fn add(&mut self, offer: Offer, product: Product) {
        self.failures
            .retain(|(title, _)| *title != offer.description);
        self.attachments.retain(|(old, _)| old.id != offer.id);
        self.attachments.push((offer, product));
    }

    pub fn add_failure(&mut self, offer: Offer, cause: NotMade) {
        // An earlier version of the same attachment must not be taken for this one.
        self.attachments
            .retain(|(old, _)| old.description != offer.description);
        // The advice to type `forget` is left out, since only the prompt has commands.
        let sentence = NotMade::because(cause.cause).sentence(&offer.description);
        let failure = (offer.description, sentence);
        if !self.failures.contains(&failure) {
            self.failures.push(failure);
        }
    }

    pub fn failures(&self) -> impl Iterator<Item = &String> {
        self.failures.iter().map(|(_, sentence)| sentence)
    }

    /// The goal's results once it has finished, and then the attachments.
    pub fn with_results(&self, run: &Run) -> Vec<TitledProduct> {
        let mut results = match run.status() {
            Status::Exited | Status::Failed(_) => return Vec::new(),
            Status::Finished => goal_results(run),
            _ => Vec::new(),
        };
        let mut attachments = Vec::new();
        for (offer, product) in &self.attachments {
            let kind = match product {
                Product::Report(_) => AttachmentKind::Report,
                _ => AttachmentKind::Document,
            };
            let same = if is_goals_own(run, offer.id, kind) {
                results.iter().position(|result| result == product)
            } else {
                None
            };
            attachments.push(TitledProduct {
                title: offer.description.clone(),
                product: product.clone(),
                is_result: same.map(|index| results.remove(index)).is_some(),
                is_displayed: offer.is_displayed,
            });
        }
        let name = run.compiled().catalogue.rule_name(run.goal);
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
}
