//! Which attachments have become available, and what they are called.

use std::path::Path;

use crate::check::model::{Attachment, FactId};
use crate::compile::AttachmentId;
use crate::consult::Consultation;
use crate::consult::attachments::product::Product;
use crate::engine::{Scope, Slot};
use crate::syntax::tree::AttachmentKind;
use crate::value::Value;

/// An attachment whose fact has gained a value.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Offer {
    pub id: AttachmentId,
    pub description: String,
    /// Whether it is to be shown without being asked for: it is `DISPLAYED`, or there is no choice to make.
    pub is_displayed: bool,
}

impl Consultation {
    /// The attachments of the facts that have gained or changed a value since this was last called.
    /// An uncertain value brings none.
    pub(crate) fn take_attachments(&mut self) -> Vec<Offer> {
        if self.errand.is_some() {
            return Vec::new();
        }
        let (program, store) = (&self.program.0, &self.machine.store);
        let entries = self.offered.news(store, &program.attached_facts);
        let known = entries
            .iter()
            .map(|&entry| store.entry(entry))
            .filter(|entry| entry.value != Value::Uncertain);
        known
            .flat_map(|entry| self.offers(entry.slot.fact))
            .collect()
    }

    /// Whether the offer's fact still has a certain value.
    pub(crate) fn is_available(&self, offer: &Offer) -> bool {
        self.offered
            .value(Slot::shared(offer.id.fact))
            .is_some_and(|value| *value != Value::Uncertain)
    }

    fn offers(&self, fact: FactId) -> impl Iterator<Item = Offer> {
        let all = &self.compiled().catalogue.details(fact).attachments;
        let has_choice = all
            .iter()
            .filter(|attachment| !attachment.displayed)
            .count()
            > 1;
        self.compiled().attachments_of(fact).map(move |id| Offer {
            id,
            description: self.describe_attachment(id),
            is_displayed: self.attachment(id).displayed || !has_choice,
        })
    }

    pub(crate) fn attachment(&self, id: AttachmentId) -> &Attachment {
        &self.compiled().catalogue.details(id.fact).attachments[id.index]
    }

    /// Whether the attachment is the goal's own report or document, as `kind` says.
    pub(crate) fn is_goals_own(&self, id: AttachmentId, kind: AttachmentKind) -> bool {
        let attachment = self.attachment(id);
        attachment.kind == kind && attachment.rule.is_none_or(|rule| rule == self.goal)
    }

    pub(crate) fn describe_attachment(&self, id: AttachmentId) -> String {
        match self.attachment(id) {
            Attachment {
                description: Some(text),
                ..
            } => self.narrator().passage(Scope::SHARED, text),
            Attachment {
                template: Some(file),
                ..
            } => {
                let name = Path::new(&file.path).file_name().unwrap_or_default();
                name.to_string_lossy().into_owned()
            }
            Attachment {
                kind: AttachmentKind::Report,
                rule: Some(rule),
                ..
            } => format!("Report on {}", self.compiled().rule_title(*rule)),
            Attachment {
                rule: Some(rule), ..
            } => self.compiled().rule_title(*rule),
            Attachment {
                kind: AttachmentKind::Report,
                ..
            } => "Report".to_owned(),
            _ => "Document".to_owned(),
        }
    }

    /// A DataLex template with each certain fact, under its name and under its alias.
    pub(crate) fn unfilled(&self, file: &str) -> Product {
        let catalogue = &self.compiled().catalogue;
        let mut facts = Vec::new();
        for fact in catalogue.named_facts() {
            let Some(value) = self
                .machine
                .store
                .value(Slot::shared(fact))
                .filter(|value| **value != Value::Uncertain)
            else {
                continue;
            };
            let names = [
                Some(self.compiled().qualified_fact_name(fact)),
                catalogue.details(fact).alias.clone(),
            ];
            facts.extend(
                names
                    .into_iter()
                    .flatten()
                    .map(|name| (name.replace(' ', "_"), self.show(fact, value))),
            );
        }
        Product::Unfilled {
            file: file.to_owned(),
            facts,
        }
    }
}
