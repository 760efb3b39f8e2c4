//! The duties of a consultation in order of time.

use chrono::NaiveDate;

use super::duties::duty_of;
use super::narrator::Narrator;
use crate::consult::facts::known::Known;
use crate::engine::{DutyStage, EntryId};
use crate::syntax::tree::Modal;
use crate::value::Value;

/// One duty that has arisen, for a timeline.
pub(crate) struct Milestone {
    /// What was or is to be done, and by when.
    pub text: String,
    /// What came of it, in a word or two.
    pub state: &'static str,
    /// The first day on which an act counts, the deadline and the date of the act, each as stored
    /// and as shown.
    pub dates: [Option<(NaiveDate, String)>; 3],
}

/// The duties behind the conclusions that stand, and those met on the way to the next, in the
/// order in which they arose.
pub(crate) fn timeline(known: Known) -> Vec<Milestone> {
    let (store, mut narrator) = (known.store, Narrator::new(known));
    if known.program.catalogue.obligations.duties.is_empty() {
        return Vec::new();
    }
    let mut entries: Vec<EntryId> = (store.conclusions())
        .flat_map(|entry| std::iter::once(entry).chain(store.reasons(entry).into_owned()))
        .filter(|&entry| duty_of(known, entry).is_some())
        .collect();
    entries.sort_unstable();
    entries.dedup();
    let milestone = |entry| {
        let text = narrator.deadline(entry)?;
        let (duty, outcome) = duty_of(known, entry)?;
        let shown = |date| {
            (
                date,
                Narrator::new(known).show(duty.date, &Value::Date(date)),
            )
        };
        Some(Milestone {
            text,
            state: state(duty.modal, outcome.stage),
            dates: [outcome.opens, outcome.deadline, outcome.acted].map(|date| date.map(shown)),
        })
    };
    entries.into_iter().filter_map(milestone).collect()
}

fn state(modal: Modal, stage: DutyStage) -> &'static str {
    match (modal, stage) {
        (_, DutyStage::Open) => "open",
        (_, DutyStage::Uncertain) => "uncertain",
        (Modal::Must, DutyStage::Acted) | (Modal::Shant, DutyStage::Expired) => "kept",
        (Modal::Must, DutyStage::Expired) | (Modal::Shant, DutyStage::Acted) => "broken",
        (Modal::May, DutyStage::Acted) => "used",
        (Modal::May, DutyStage::Expired) => "lapsed",
    }
}
