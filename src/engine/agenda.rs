//! `FORWARD` rules that have been triggered and need an answer before they can finish.

use crate::check::model::RuleId;

#[derive(Clone, Debug, Default)]
pub(super) struct Agenda {
    /// Each waiting rule, with the length of the log when it was triggered.
    waiting: Vec<(RuleId, usize)>,
    /// Those that have finished, with the length of the log by then, in case that is undone.
    finished: Vec<((RuleId, usize), usize)>,
}

impl Agenda {
    pub fn is_empty(&self) -> bool {
        self.waiting.is_empty()
    }

    pub fn waiting(&self) -> impl Iterator<Item = RuleId> {
        self.waiting.iter().map(|&(rule, _)| rule)
    }

    pub fn add(&mut self, rule: RuleId, now: usize) {
        if !self.waiting().any(|waiting| waiting == rule) {
            self.waiting.push((rule, now));
        }
    }

    pub fn finish(&mut self, rule: RuleId, now: usize) {
        let index = self.waiting().position(|waiting| waiting == rule);
        self.finished
            .extend(index.map(|index| (self.waiting.remove(index), now)));
    }

    pub fn truncate(&mut self, length: usize) {
        while let Some((item, _)) = self.finished.pop_if(|(_, at)| *at > length) {
            self.waiting.retain(|&(rule, _)| rule != item.0);
            self.waiting.insert(
                self.waiting.partition_point(|&(_, since)| since < item.1),
                item,
            );
        }
        self.waiting.retain(|&(_, since)| since <= length);
    }
}
