//! The report: what the goal concluded, and the reasons for each step.

use foldhash::HashSet;

use super::narrator::Narrator;
use crate::consult::facts::known::Known;
use crate::engine::{EntryId, Slot};

pub(crate) const NO_CONCLUSIONS: &str = "No conclusions have been reached.";

/// Explains the values of `facts`, then each reason that has reasons of its own, depth first.
pub(crate) fn report_on(known: Known, facts: &[Slot]) -> String {
    let store = known.store;
    let is_reported = |entry: &EntryId| known.is_reported(*entry);
    let (mut report, mut narrator) = (String::new(), Narrator::new(known));
    // Each fact is explained at most twice: for its present value, and for one earlier value.
    let mut explained = HashSet::default();
    let (mut pending, mut reasons, mut deadlines) = (Vec::new(), Vec::new(), Default::default());
    for outcome in known.outcomes(facts) {
        pending.push(outcome);
        while let Some(entry) = pending.pop() {
            let slot = store.entry(entry).slot;
            let is_present = store.value(slot) == Some(&store.entry(entry).value);
            if explained.contains(&(slot, is_present)) {
                continue;
            }
            reasons.clear();
            reasons.extend(store.reasons(entry).iter().copied().filter(is_reported));
            // A reason with no reasons of its own has been stated already.
            if reasons.is_empty() && entry != outcome && store.extra(entry).is_none() {
                continue;
            }
            explained.insert((slot, is_present));
            report.push_str(if report.is_empty() { "" } else { "\n\n" });
            report.push_str(&narrator.explanation(entry, &reasons));
            for deadline in narrator.deadlines(entry, &mut deadlines) {
                report.extend(["\n\n", &deadline]);
            }
            pending.extend(reasons.iter().rev());
        }
    }
    report
}
