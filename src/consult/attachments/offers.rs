//! Which attachments have become available, and what they are called.

use std::path::Path;

use crate::check::model::{Attachment, FactId};
use crate::compile::{AttachmentId, Compiled};
use crate::consult::state::progress::Progress;
use crate::consult::state::run::Run;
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

impl Offer {
    /// Whether the offer's fact still has a certain value.
    pub fn is_available(&self, progress: &Progress) -> bool {
        progress
            .offered
            .value(Slot::shared(self.id.fact))
            .is_some_and(|value| *value != Value::Uncertain)
    }

    /// Whether the offer is still available, and has not been made again among the `new` ones.
    pub fn still_stands(&self, progress: &Progress, new: &[Offer]) -> bool {
        self.is_available(progress) && new.iter().all(|new| new.id != self.id)
    }
}

pub(crate) fn attachment(program: &Compiled, id: AttachmentId) -> &Attachment {
    &program.catalogue.details(id.fact).attachments[id.index]
}

/// The attachments of the facts that have gained or changed a value since this was last called.
/// An uncertain value brings none.
pub(crate) fn take_offers(progress: &mut Progress) -> Vec<Offer> {
    let run = &progress.run;
    let (program, store) = (&run.program.0, &run.machine.store);
    let entries = progress.offered.take_new(store, &program.attached_facts);
    let known = entries
        .iter()
        .map(|&entry| store.entry(entry))
        .filter(|entry| entry.value != Value::Uncertain);
    known
        .flat_map(|entry| offers(run, entry.slot.fact))
        .collect()
}

fn offers(run: &Run, fact: FactId) -> impl Iterator<Item = Offer> {
    let all = &run.compiled().catalogue.details(fact).attachments;
    let has_choice = all
        .iter()
        .filter(|attachment| !attachment.displayed)
        .count()
        > 1;
    run.compiled().attachments_of(fact).map(move |id| Offer {
        id,
        description: describe_attachment(run, id),
        is_displayed: attachment(run.compiled(), id).displayed || !has_choice,
    })
}

/// Whether the attachment is the goal's own report or document, as `kind` says.
pub(crate) fn is_goals_own(run: &Run, id: AttachmentId, kind: AttachmentKind) -> bool {
    let attached = attachment(run.compiled(), id);
    attached.kind == kind && attached.rule.is_none_or(|rule| rule == run.goal)
}

pub(crate) fn describe_attachment(run: &Run, id: AttachmentId) -> String {
    match attachment(run.compiled(), id) {
        Attachment {
            description: Some(text),
            ..
        } => run.narrator().passage(Scope::SHARED, text),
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
        } => format!("Report on {}", run.compiled().rule_title(*rule)),
        Attachment {
            rule: Some(rule), ..
        } => run.compiled().rule_title(*rule),
        Attachment {
            kind: AttachmentKind::Report,
            ..
        } => "Report".to_owned(),
        _ => "Document".to_owned(),
    }
}
