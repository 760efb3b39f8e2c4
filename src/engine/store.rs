//! The facts of one consultation, kept as a log so that any later part can be undone.

use std::ops::Range;

use super::Finding;
use crate::check::model::{FactId, RuleId, dense_id};
use crate::compile::bytecode::{Address, RoutineId};
use crate::value::Value;

dense_id!(
    /// A place in the log. Reasons point here, so they keep the values that were really used.
    EntryId
);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Source {
    Premise,
    /// `firing` is the rule that was fired, which is `rule` itself unless that was called.
    Rule {
        rule: RuleId,
        firing: RoutineId,
        address: Address,
    },
    /// The fact has lost the value that it had.
    Withdrawal,
}

#[derive(Clone, Debug)]
pub(crate) struct Entry {
    pub fact: FactId,
    pub value: Value,
    pub source: Source,
    previous: Option<EntryId>,
    reasons: Range<u32>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Premise {
    pub fact: FactId,
    pub value: Value,
}

/// What a few entries hold besides a value.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Annex {
    Duty(Finding),
}

/// A moment in the life of one store.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Mark {
    era: u64,
    length: usize,
}

#[derive(Clone, Debug)]
pub(crate) struct Store {
    entries: Vec<Entry>,
    reasons: Vec<EntryId>,
    /// In the order of their entries.
    annexes: Vec<(EntryId, Annex)>,
    /// For each fact, one more than the number of its latest entry; 0 if it has none.
    latest: Vec<u32>,
    premises: Vec<EntryId>,
    /// How many premises were in place before any rule ran.
    preset: usize,
    /// For each routine, whether it has run to its end with nothing held back.
    decided: Vec<bool>,
    /// Each decision, with the length of the log when it was reached.
    decisions: Vec<(RoutineId, usize)>,
    changes: i64,
    /// Whether any fact has ever had a second entry.
    has_revisions: bool,
    /// Rises whenever an entry is superseded or undone.
    era: u64,
    text_bytes: usize,
}

impl Store {
    pub(super) fn new(facts: usize, routines: usize) -> Store {
        Store {
            entries: Vec::new(),
            reasons: Vec::new(),
            annexes: Vec::new(),
            latest: vec![0; facts],
            premises: Vec::new(),
            preset: 0,
            decided: vec![false; routines],
            decisions: Vec::new(),
            changes: 0,
            has_revisions: false,
            era: 0,
            text_bytes: 0,
        }
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn mark(&self) -> Mark {
        Mark {
            era: self.era,
            length: self.len(),
        }
    }

    /// The entries made since `mark`, provided that each only gave a value to a fact that had none.
    pub fn added_since(&self, mark: Mark) -> Option<impl Iterator<Item = EntryId> + use<>> {
        (mark.era == self.era).then(|| (mark.length..self.len()).map(EntryId::new))
    }

    pub fn latest(&self, fact: FactId) -> Option<EntryId> {
        (self.latest[fact.index()] as usize)
            .checked_sub(1)
            .map(EntryId::new)
    }

    pub fn value(&self, fact: FactId) -> Option<&Value> {
        self.latest(fact).map(|entry| &self.entry(entry).value)
    }

    pub fn entry(&self, entry: EntryId) -> &Entry {
        &self.entries[entry.index()]
    }

    pub fn reasons(&self, entry: EntryId) -> &[EntryId] {
        let reasons = &self.entry(entry).reasons;
        &self.reasons[reasons.start as usize..reasons.end as usize]
    }

    pub fn annex(&self, entry: EntryId) -> Option<&Annex> {
        let at = self
            .annexes
            .binary_search_by_key(&entry, |&(of, _)| of)
            .ok()?;
        Some(&self.annexes[at].1)
    }

    /// Adds to the latest entry.
    pub(super) fn attach(&mut self, entry: EntryId, annex: Annex) {
        self.annexes.push((entry, annex));
    }

    /// The answers, in the order given.
    pub fn premises(&self) -> &[EntryId] {
        &self.premises
    }

    pub fn preset(&self) -> usize {
        self.preset
    }

    /// The conclusions that still stand, in the order reached.
    pub fn conclusions(&self) -> impl DoubleEndedIterator<Item = EntryId> {
        (0..self.len())
            .map(EntryId::new)
            .filter(|&id| self.entry(id).source != Source::Premise && self.is_latest(id))
    }

    fn is_latest(&self, entry: EntryId) -> bool {
        self.latest(self.entry(entry).fact) == Some(entry)
    }

    /// The entries of one fact, from `latest` back to its first.
    pub(super) fn history(&self, latest: EntryId) -> impl Iterator<Item = EntryId> {
        std::iter::successors(Some(latest), |&entry| self.entry(entry).previous)
    }

    /// Whether a reason for this entry has since lost the value that it had.
    pub(super) fn is_outdated(&self, entry: EntryId) -> bool {
        let mut reasons = self.reasons(entry).iter().map(|&reason| self.entry(reason));
        self.has_revisions && reasons.any(|reason| self.value(reason.fact) != Some(&reason.value))
    }

    pub(super) fn has_revisions(&self) -> bool {
        self.has_revisions
    }

    /// Rises whenever a fact gains or changes its value.
    pub(super) fn changes(&self) -> i64 {
        self.changes
    }

    /// For a change to a value that is not a fact.
    pub(super) fn count_change(&mut self) {
        self.changes += 1;
    }

    pub(super) fn text_bytes(&self) -> usize {
        self.text_bytes
    }

    pub(super) fn record(
        &mut self,
        fact: FactId,
        value: Value,
        source: Source,
        reasons: &[EntryId],
    ) -> EntryId {
        let id = EntryId::new(self.len());
        let start = self.reasons.len() as u32;
        self.reasons.extend_from_slice(reasons);
        self.has_revisions |= self.latest(fact).is_some();
        self.era += u64::from(self.latest(fact).is_some());
        self.changes += i64::from(self.value(fact) != Some(&value));
        self.text_bytes += text_bytes(&value);
        self.entries.push(Entry {
            fact,
            value,
            source,
            previous: self.latest(fact),
            reasons: start..self.reasons.len() as u32,
        });
        self.latest[fact.index()] = if source == Source::Withdrawal {
            0
        } else {
            self.len() as u32
        };
        if source == Source::Premise {
            self.premises.push(id);
        }
        id
    }

    pub(super) fn mark_premises_as_preset(&mut self) {
        self.preset = self.premises.len();
    }

    /// Undoes all but the first `length` entries.
    pub(super) fn truncate(&mut self, length: usize) {
        self.era += u64::from(length < self.len());
        for entry in self.entries.drain(length.min(self.len())..).rev() {
            self.latest[entry.fact.index()] = entry
                .previous
                .map_or(0, |previous| previous.index() as u32 + 1);
            self.reasons.truncate(entry.reasons.start as usize);
            self.text_bytes -= text_bytes(&entry.value);
        }
        while self
            .premises
            .pop_if(|premise| premise.index() >= length)
            .is_some()
        {}
        while self
            .annexes
            .pop_if(|(entry, _)| entry.index() >= length)
            .is_some()
        {}
        self.preset = self.preset.min(self.premises.len());
        while let Some((routine, _)) = self.decisions.pop_if(|(_, at)| *at > length) {
            self.decided[routine.index()] = false;
        }
    }

    /// Becomes a new store, but keeps its buffers.
    pub(super) fn clear(&mut self) {
        self.truncate(0);
        self.decided.fill(false);
        self.decisions.clear();
        (self.changes, self.has_revisions) = (0, false);
    }

    pub(super) fn is_decided(&self, rule: RuleId) -> bool {
        self.decided[rule.index()]
    }

    pub(super) fn set_decided(&mut self, routine: RoutineId, decided: bool) {
        if !std::mem::replace(&mut self.decided[routine.index()], decided) && decided {
            self.decisions.push((routine, self.len()));
        }
    }
}

pub(super) fn text_bytes(value: &Value) -> usize {
    match value {
        Value::Text(text) => text.len(),
        _ => 0,
    }
}
