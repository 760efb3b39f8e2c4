//! The report: what the goal concluded, and the reasons for each step.

use super::Consultation;
use crate::check::model::FactId;
use crate::engine::EntryId;

impl Consultation {
    /// What the goal has concluded and why, one sentence to a paragraph. Empty if nothing has been.
    pub fn report(&self) -> String {
        self.report_on(self.machine.reported())
    }

    pub(super) fn is_reported(&self, entry: EntryId) -> bool {
        let fact = self.machine.store.entry(entry).fact;
        self.is_listed(entry) && !self.compiled().catalogue.details(fact).unreported
    }

    /// The values of `facts`, or if none of them has one all conclusions, latest first.
    pub(super) fn outcomes(&self, facts: &[FactId]) -> Vec<EntryId> {
        let store = &self.machine.store;
        let mut outcomes: Vec<EntryId> = facts
            .iter()
            .filter_map(|&fact| store.latest(fact))
            .collect();
        if outcomes.is_empty() {
            outcomes.extend(store.conclusions().rev());
        }
        outcomes.retain(|&entry| self.is_reported(entry));
        if !self.compiled().catalogue.obligations.chains.is_empty() {
            let stated: foldhash::HashSet<FactId> = outcomes
                .iter()
                .map(|&entry| store.entry(entry).fact)
                .collect();
            outcomes
                .retain(|&entry| !self.is_implied_standing(entry, |fact| stated.contains(&fact)));
        }
        outcomes
    }

    /// Explains the outcomes for `facts`.
    pub(super) fn report_on(&self, facts: &[FactId]) -> String {
        let (store, catalogue) = (&self.machine.store, &self.compiled().catalogue);
        let is_reported = |entry: &EntryId| self.is_reported(*entry);
        let (mut report, mut narrator) = (String::new(), self.narrator());
        // A fact's present value is explained once, and of the values that it had before, one.
        let mut explained = vec![[false; 2]; catalogue.facts.len()];
        let (mut pending, mut reasons, mut deadlines) =
            (Vec::new(), Vec::new(), Default::default());
        for outcome in self.outcomes(facts) {
            pending.push(outcome);
            while let Some(entry) = pending.pop() {
                let fact = store.entry(entry).fact;
                let is_present = store.value(fact) == Some(&store.entry(entry).value);
                let is_explained = &mut explained[fact.index()][usize::from(is_present)];
                if *is_explained {
                    continue;
                }
                reasons.clear();
                reasons.extend(store.reasons(entry).iter().copied().filter(is_reported));
                // A reason with no reasons of its own has been stated already.
                if reasons.is_empty() && entry != outcome {
                    continue;
                }
                *is_explained = true;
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
