//! States the uncertain facts that could change a result.

use foldhash::HashSet;

use super::narrator::Narrator;
use crate::consult::facts::known::Known;
use crate::engine::EntryId;
use crate::value::Value;

/// The engine's doubts as a reader is to see them. A fact that is kept out of reports gives way to the
/// uncertain facts behind it. If it has none it is stated after all, since a doubt is never hidden.
pub(crate) fn stated_doubts(known: Known, mut doubts: Vec<EntryId>) -> Vec<EntryId> {
    let (store, mut stated, mut seen) = (known.store, Vec::new(), HashSet::default());
    doubts.reverse();
    while let Some(entry) = doubts.pop() {
        let slot = store.entry(entry).slot;
        if !seen.insert(slot) {
            continue;
        }
        let mut causes = store.reasons(entry).into_owned();
        causes.retain(|&reason| store.entry(reason).value == Value::Uncertain);
        if !known.is_reported(entry) && !causes.is_empty() {
            doubts.extend(causes.into_iter().rev());
        } else if !known.program.catalogue.details(slot.fact).hidden {
            stated.push(entry);
        }
    }
    stated
}

/// The last paragraph of a report that has doubts.
pub(crate) fn doubt_paragraph(known: Known, doubts: &[EntryId]) -> Option<String> {
    let is_needed = !doubts.is_empty();
    is_needed.then(|| Narrator::new(known).because("This could change", doubts))
}

/// The line under a question that rules would have decided, but for these uncertain facts.
pub(crate) fn question_note(known: Known, doubts: &[EntryId]) -> Option<String> {
    let is_needed = !doubts.is_empty();
    is_needed.then(|| Narrator::new(known).because("This is asked", doubts))
}
