//! The report: what the goal concluded, and the reasons for each step.

use foldhash::HashSet;

use super::doubts::doubt_paragraph;
use super::narrator::Narrator;
use crate::consult::facts::known::Known;
use crate::engine::{EntryId, Slot};

pub(crate) const NO_CONCLUSIONS: &str = "No conclusions have been reached.";

/// Explains the values of `facts`, then each reason that has reasons of its own, depth first. It ends
/// with the `doubts`, after explaining any that are themselves conclusions.
pub(crate) fn report_on(known: Known, facts: &[Slot], doubts: &[EntryId]) -> String {
    let store = known.store;
    let (mut paragraphs, mut narrator) = (Vec::new(), Narrator::new(known));
    let (mut explained, mut deadlines) = (HashSet::default(), HashSet::default());
    let outcomes = known.outcomes(facts);
    if outcomes.is_empty() && !doubts.is_empty() {
        paragraphs.push(NO_CONCLUSIONS.to_owned());
    }
    let starts = outcomes.iter().map(|&outcome| (outcome, Some(outcome)));
    for (start, outcome) in starts.chain(doubts.iter().map(|&doubt| (doubt, None))) {
        let mut pending = vec![start];
        while let Some(entry) = pending.pop() {
            let slot = store.entry(entry).slot;
            if explained.contains(&slot) || store.latest(slot) != Some(entry) {
                continue;
            }
            let mut reasons = known.final_reasons(entry);
            reasons.retain(|&reason| known.is_reported(reason));
            // A reason with no reasons of its own has been stated already.
            if reasons.is_empty() && Some(entry) != outcome && store.extra(entry).is_none() {
                continue;
            }
            explained.insert(slot);
            paragraphs.push(narrator.explanation(entry, &reasons));
            paragraphs.extend(narrator.deadlines(entry, &mut deadlines));
            pending.extend(reasons.iter().rev());
        }
    }
    paragraphs.extend(doubt_paragraph(known, doubts));
    paragraphs.join("\n\n")
}
