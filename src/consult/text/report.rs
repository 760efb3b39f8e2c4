//! The report: what the goal concluded, and the reasons for each step.

use foldhash::HashSet;

use crate::consult::Consultation;
use crate::engine::{EntryId, Slot};

impl Consultation {
    /// What the goal has concluded and why, one sentence to a paragraph. Empty if nothing has been.
    pub fn report(&self) -> String {
        self.report_on(self.machine.reported())
    }

    pub(crate) fn is_reported(&self, entry: EntryId) -> bool {
        let slot = self.machine.store.entry(entry).slot;
        self.is_listed(entry) && !self.compiled().catalogue.details(slot.fact).unreported
    }

    /// The values of `facts`, or if none of them has one all conclusions, latest first.
    pub(crate) fn outcomes(&self, facts: &[Slot]) -> Vec<EntryId> {
        let store = &self.machine.store;
        let mut outcomes: Vec<EntryId> = facts
            .iter()
            .filter_map(|&slot| store.latest(slot))
            .collect();
        if outcomes.is_empty() {
            outcomes.extend(store.conclusions().rev());
        }
        outcomes.retain(|&entry| self.is_reported(entry));
        if !self.compiled().catalogue.obligations.chains.is_empty() {
            let stated: HashSet<Slot> = outcomes
                .iter()
                .map(|&entry| store.entry(entry).slot)
                .collect();
            outcomes
                .retain(|&entry| !self.is_implied_standing(entry, |slot| stated.contains(&slot)));
        }
        outcomes
    }

    /// Explains the outcomes for `facts`.
    pub(crate) fn report_on(&self, facts: &[Slot]) -> String {
        let store = &self.machine.store;
        let is_reported = |entry: &EntryId| self.is_reported(*entry);
        let (mut report, mut narrator) = (String::new(), self.narrator());
        // A fact's present value is explained once, and of the values that it had before, one.
        let mut explained = HashSet::default();
        let (mut pending, mut reasons, mut deadlines) =
            (Vec::new(), Vec::new(), Default::default());
        for outcome in self.outcomes(facts) {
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
                if reasons.is_empty() && entry != outcome && store.annex(entry).is_none() {
                    continue;
                }
                explained.insert((slot, is_present));
                report.push_str(if report.is_empty() { "" } else { "\n\n" });
                report.push_str(&narrator.explanation(entry, &reasons));
                for deadline in self.deadlines(&mut narrator, entry, &mut deadlines) {
                    report.extend(["\n\n", &deadline]);
                }
                pending.extend(reasons.iter().rev());
            }
        }
        report
    }
}
