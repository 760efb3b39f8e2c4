//! The words for duties and their deadlines, before names and dates are put into them.

use super::wording::Wording;
use crate::check::model::Text;
use crate::check::obligations::{Duty, Part};
use crate::consult::facts::known::{Known, has_arisen};
use crate::engine::{DutyOutcome, DutyStage, EntryId, Extra, Slot};
use crate::english;
use crate::syntax::tree::{Limit, Modal};
use crate::syntax::wording::BLANK;

/// The duty that an entry records, if it records one.
pub(crate) fn duty_of(known: Known<'_>, entry: EntryId) -> Option<(&Duty, DutyOutcome)> {
    let Some(&Extra::Duty(outcome)) = known.store.extra(entry) else {
        return None;
    };
    match known
        .program
        .catalogue
        .details(known.store.entry(entry).slot.fact)
        .part?
    {
        Part::Record(duty) => Some((known.program.catalogue.obligations.duty(duty), outcome)),
        Part::Standing(..) => None,
    }
}

/// "… has not arisen", if the fact is false only because its rule's duties never came into force.
pub(crate) fn not_arisen(known: Known, Slot { fact, scope }: Slot) -> Option<Text> {
    let siblings = known.program.catalogue.standings_beside(fact)?;
    let (title, _) = known
        .program
        .catalogue
        .marked_name(fact)
        .rsplit_once(" is ")?;
    let is_plain = known
        .program
        .catalogue
        .details(fact)
        .translations
        .is_empty();
    (is_plain && !has_arisen(known.store, siblings, scope)).then(|| {
        Wording {
            catalogue: &known.program.catalogue,
            fact,
        }
        .named(format!("{title} has not arisen"))
    })
}

/// Who must, may or must not do what, with a blank for the deadline.
pub(crate) fn duty_terms(known: Known, duty: &Duty, outcome: DutyOutcome) -> Text {
    let Duty { party, action, .. } = duty;
    let is_over = outcome.stage == DutyStage::Acted
        || outcome.is_past
        || (outcome.stage == DutyStage::Uncertain
            && duty.modal == Modal::Must
            && outcome.acted.is_some());
    let verb = match (duty.modal, is_over) {
        (Modal::Must, false) => "must".to_owned(),
        (Modal::Must, true) => "had to".to_owned(),
        (Modal::May, false) => "may".to_owned(),
        (Modal::May, true) => format!("{} entitled to", english::was(party)),
        (Modal::Shant, false) => "must not".to_owned(),
        (Modal::Shant, true) => format!("{} not allowed to", english::was(party)),
    };
    let preposition = match (duty.limit, duty.modal) {
        (Some(Limit::Before), _) => "before",
        (_, Modal::Shant) => "on or before",
        (Some(Limit::Until), Modal::May) => "until",
        _ => "by",
    };
    let deadline = match (outcome.deadline, duty.limit) {
        (Some(_), _) => format!(" {preposition} {BLANK}"),
        (None, Some(_)) => format!(" {preposition} a date that is uncertain"),
        (None, None) => String::new(),
    };
    Text {
        marked: format!("{party} {verb} {action}{deadline}"),
        embedded: known.program.catalogue.details(duty.date).embedded.clone(),
    }
}
