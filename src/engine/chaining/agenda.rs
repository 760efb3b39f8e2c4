//! `FORWARD` rules that have been triggered and need an answer before they can finish.

use std::collections::VecDeque;

use foldhash::HashSet;

use crate::check::model::RuleId;
use crate::engine::Scope;
use crate::engine::store::compact::Renumbering;

/// A rule, and the instances that it is to run for.
type Task = (RuleId, Scope);

#[derive(Clone, Debug, Default)]
pub(in crate::engine) struct Agenda {
    /// Each waiting rule, with the length of the log when it was triggered.
    waiting: VecDeque<(Task, usize)>,
    /// The rules in `waiting`.
    members: HashSet<Task>,
    /// The rules that have left `waiting`, with the length of the log when each finished. A rule waits
    /// again if the log is cut back to before it finished.
    finished: Vec<((Task, usize), usize)>,
}

impl Agenda {
    pub fn is_empty(&self) -> bool {
        self.waiting.is_empty()
    }

    pub fn waiting(&self) -> impl Iterator<Item = Task> {
        self.waiting.iter().map(|&(rule, _)| rule)
    }

    pub fn add(&mut self, rule: Task, now: usize) {
        if self.members.insert(rule) {
            self.waiting.push_back((rule, now));
        }
    }

    pub fn finish(&mut self, rule: Task, now: usize) {
        if !self.members.remove(&rule) {
            return;
        }
        let index = self.waiting().position(|waiting| waiting == rule);
        self.finished
            .extend(index.and_then(|index| Some((self.waiting.remove(index)?, now))));
    }

    pub fn renumber(&mut self, renumbering: &Renumbering) {
        for (_, since) in &mut self.waiting {
            *since = renumbering.length(*since);
        }
        for ((_, since), at) in &mut self.finished {
            (*since, *at) = (renumbering.length(*since), renumbering.length(*at));
        }
    }

    /// Goes back to when the log had this length.
    pub fn truncate(&mut self, length: usize) {
        while let Some((item, _)) = self.finished.pop_if(|(_, at)| *at > length) {
            if !self.members.insert(item.0) {
                self.waiting.retain(|&(rule, _)| rule != item.0);
            }
            self.waiting.insert(
                self.waiting.partition_point(|&(_, since)| since < item.1),
                item,
            );
        }
        while let Some(&(rule, _)) = self.waiting.back().filter(|(_, since)| *since > length) {
            self.waiting.pop_back();
            self.members.remove(&rule);
        }
    }
}
