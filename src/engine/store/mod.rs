//! The facts of one consultation, kept as a log.
//!
//! Giving a fact a value appends an [`Entry`], which holds the value, its source and its reasons. A
//! reason is an earlier entry, so it keeps the value that was really used even if the fact changes later.
//! `FORGET`, back-tracking and making a step count once all cut the log short, and everything else here
//! notes the log's length so that it can be cut to match.
//!
//! With records, a fact has one value for each scope. `instances` numbers the scopes, and `scoped` is the
//! table that finds a value by fact and scope. `reasons` builds the list of reasons for a new entry,
//! and `compact` drops the earlier values that a long loop leaves behind. `name_index` finds
//! who goes by a name.

pub(super) mod compact;
pub(super) mod instances;
mod name_index;
pub(super) mod reasons;
pub(super) mod scoped;

use std::borrow::Cow;
use std::ops::Range;

use foldhash::HashMap;

use self::compact::Waste;
use self::name_index::NameIndex;
use self::scoped::Scoped;
use crate::check::model::{Catalogue, FactId, RuleId, dense_id};
use crate::check::records::Kinds;
use crate::compile::bytecode::{Address, RoutineId};
use crate::engine::{DutyOutcome, InstanceTable, Scope, Slot};
use crate::value::{Instance, Value};

dense_id!(
    /// An entry's position in the log.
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
    /// A record has been given an instance of its own.
    Made,
    /// The fact has lost the value that it had.
    Withdrawal,
}

impl Source {
    /// The rule whose statement set the fact.
    pub fn rule(self) -> Option<RuleId> {
        match self {
            Source::Rule { rule, .. } => Some(rule),
            Source::Premise | Source::Made | Source::Withdrawal => None,
        }
    }

    /// The routine that was fired.
    pub fn firing(self) -> Option<RoutineId> {
        match self {
            Source::Rule { firing, .. } => Some(firing),
            Source::Premise | Source::Made | Source::Withdrawal => None,
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Entry {
    pub slot: Slot,
    pub value: Value,
    pub source: Source,
    /// The entry that this one replaced.
    previous: Option<EntryId>,
    /// Where its reasons are in `Store::reasons`.
    reasons: Range<u32>,
}

/// A fact that is supplied from outside, and not concluded.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Premise {
    pub slot: Slot,
    /// For a list of records its length, and for a record that has its own instance, true.
    pub value: Value,
}

/// What a few entries hold besides a value.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Extra {
    Duty(DutyOutcome),
    /// The value of each `NOTE`, with the hidden fact that names and types the note.
    Notes(Vec<(FactId, Value)>),
}

/// The state of a store at one moment, from which [`Store::added_since`] finds what is new.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Mark {
    era: u64,
    length: usize,
}

#[derive(Clone, Debug)]
pub(crate) struct Store {
    pub instance_table: InstanceTable,
    pub name_index: NameIndex,
    /// For each kind, the instances that have been made, each with the length of the log before that.
    instances: Vec<Vec<(Instance, usize)>>,
    entries: Vec<Entry>,
    reasons: Vec<EntryId>,
    /// In the order of their entries.
    extras: Vec<(EntryId, Extra)>,
    /// For each fact, one more than the number of its latest entry; 0 if it has none.
    latest: Scoped<u32>,
    premises: Vec<EntryId>,
    /// How many premises were in place before any rule ran.
    preset: usize,
    /// For each routine, whether it has run to its end with nothing held back.
    decided: Scoped<bool>,
    /// Each decision, with the length of the log when it was reached.
    decisions: Vec<(RoutineId, Scope, usize)>,
    changes: i64,
    /// Whether any fact has ever had a second entry.
    has_revisions: bool,
    /// Rises whenever an entry is superseded or undone.
    era: u64,
    /// Whether any entry has ever been uncertain.
    has_uncertain_values: bool,
    /// The size of the entries' strings, and of those with their periods and bands.
    text_bytes: usize,
    heap_bytes: usize,
    waste: Waste,
}

impl Store {
    pub(in crate::engine) fn new(
        facts: usize,
        routines: usize,
        instance_table: InstanceTable,
    ) -> Store {
        Store {
            instance_table,
            name_index: NameIndex::default(),
            instances: Vec::new(),
            entries: Vec::new(),
            reasons: Vec::new(),
            extras: Vec::new(),
            latest: Scoped::new(facts),
            premises: Vec::new(),
            preset: 0,
            decided: Scoped::new(routines),
            decisions: Vec::new(),
            changes: 0,
            has_revisions: false,
            era: 0,
            has_uncertain_values: false,
            text_bytes: 0,
            heap_bytes: 0,
            waste: Waste::default(),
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

    /// A fact, for those of the instances in `scope` that it is about.
    #[inline]
    pub fn slot(&self, catalogue: &Catalogue, scope: Scope, fact: FactId) -> Slot {
        self.instance_table.slot(&catalogue.records, scope, fact)
    }

    /// The part of `scope` that a rule runs in. `None` if the rule needs an instance that `scope` lacks.
    #[inline]
    pub(in crate::engine) fn scope_for(
        &self,
        catalogue: &Catalogue,
        rule: RuleId,
        scope: Scope,
    ) -> Option<Scope> {
        let kinds = catalogue.records.of_rule(rule);
        if kinds.is_empty() {
            return Some(Scope::SHARED);
        }
        let has_all = self.instance_table.kinds(scope).covers(kinds);
        has_all.then(|| self.instance_table.select(scope, kinds))
    }

    /// The `number`th way to add to `given` an instance of each of `kinds` that it lacks. `None` after the last.
    pub(in crate::engine) fn combination(
        &self,
        catalogue: &Catalogue,
        kinds: Kinds,
        given: Scope,
        number: usize,
    ) -> Option<Scope> {
        let records = &catalogue.records;
        let missing = kinds - self.instance_table.kinds(given);
        // `number` has a digit for each missing kind, whose base is the count of that kind's instances.
        let (mut scope, mut digits) = (given, number);
        for kind in (missing - records.owners(missing)).iter() {
            let instances = self.instances.get(usize::from(kind))?;
            let (instance, _) = instances[digits.checked_rem(instances.len())?];
            scope = self.instance_table.bind(scope, instance);
            digits /= instances.len();
        }
        (digits == 0).then_some(scope)
    }

    /// The facts of instances that have values, in no order.
    pub fn scoped_slots(&self) -> impl Iterator<Item = Slot> {
        self.latest.unshared().map(|(index, scope)| Slot {
            fact: FactId::new(index),
            scope,
        })
    }

    pub(in crate::engine) fn instance_count(&self) -> usize {
        self.instances.iter().map(Vec::len).sum()
    }

    /// Notes an instance that the next entry makes.
    pub(in crate::engine) fn admit(&mut self, kind: u8, instance: Instance) {
        let kind = usize::from(kind);
        self.instances
            .resize(self.instances.len().max(kind + 1), Vec::new());
        self.instances[kind].push((instance, self.entries.len()));
    }

    #[inline]
    pub fn latest(&self, slot: Slot) -> Option<EntryId> {
        (self.latest.get(slot.fact.index(), slot.scope) as usize)
            .checked_sub(1)
            .map(EntryId::new)
    }

    #[inline]
    pub fn value(&self, slot: Slot) -> Option<&Value> {
        self.latest(slot).map(|entry| &self.entry(entry).value)
    }

    pub fn entry(&self, entry: EntryId) -> &Entry {
        &self.entries[entry.index()]
    }

    /// The entries that decided this one, each fact once.
    pub fn reasons(&self, entry: EntryId) -> Cow<'_, [EntryId]> {
        if self.link(entry).is_none() {
            return Cow::Borrowed(self.own_reasons(entry));
        }
        let steps: Vec<EntryId> =
            std::iter::successors(Some(entry), |&entry| self.link(entry)).collect();
        let (mut reasons, mut places) = (Vec::new(), HashMap::default());
        for &step in steps.iter().rev() {
            for &reason in &self.own_reasons(step)[usize::from(self.link(step).is_some())..] {
                let place = *places
                    .entry(self.entry(reason).slot)
                    .or_insert(reasons.len());
                match reasons.get_mut(place) {
                    Some(known) => *known = reason.max(*known),
                    None => reasons.push(reason),
                }
            }
        }
        Cow::Owned(reasons)
    }

    /// Whether an entry has at most this many reasons. It takes no longer for an entry that has more.
    pub fn has_few_reasons(&self, entry: EntryId, most: usize) -> bool {
        self.link(entry).is_none() && self.own_reasons(entry).len() <= most
    }

    /// The previous step of a long total. Such an entry has that step as its first reason, in place of
    /// a copy of all the step's reasons.
    pub(in crate::engine) fn link(&self, entry: EntryId) -> Option<EntryId> {
        let first = *self.own_reasons(entry).first()?;
        (self.entry(first).slot == self.entry(entry).slot).then_some(first)
    }

    /// The reasons as they are stored, with any link not followed.
    pub fn own_reasons(&self, entry: EntryId) -> &[EntryId] {
        let reasons = &self.entry(entry).reasons;
        &self.reasons[reasons.start as usize..reasons.end as usize]
    }

    pub fn extra(&self, entry: EntryId) -> Option<&Extra> {
        let at = self
            .extras
            .binary_search_by_key(&entry, |&(of, _)| of)
            .ok()?;
        Some(&self.extras[at].1)
    }

    /// `entry` must be newer than every entry that has been attached to.
    pub(in crate::engine) fn attach(&mut self, entry: EntryId, extra: Extra) {
        self.extras.push((entry, extra));
    }

    /// The answers, in the order given.
    pub fn premises(&self) -> &[EntryId] {
        &self.premises
    }

    /// How many premises were in place before any rule ran.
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
        self.latest(self.entry(entry).slot) == Some(entry)
    }

    /// The latest entry of a fact, if the fact has had the same value ever since this entry.
    pub fn unchanged_since(&self, entry: EntryId) -> Option<EntryId> {
        let Entry { slot, value, .. } = self.entry(entry);
        let latest = self.latest(*slot)?;
        let mut same = self
            .history(latest)
            .take_while(|&later| self.entry(later).value == *value);
        same.any(|later| later == entry).then_some(latest)
    }

    /// The entries of one fact, from `latest` back to its first.
    pub fn history(&self, latest: EntryId) -> impl Iterator<Item = EntryId> {
        std::iter::successors(Some(latest), |&entry| self.entry(entry).previous)
    }

    /// Whether a reason for this entry has since lost the value that it had.
    pub(in crate::engine) fn is_outdated(&self, entry: EntryId) -> bool {
        let has_changed = |&reason: &EntryId| {
            self.value(self.entry(reason).slot) != Some(&self.entry(reason).value)
        };
        self.has_revisions && self.reasons(entry).iter().any(has_changed)
    }

    pub(in crate::engine) fn has_revisions(&self) -> bool {
        self.has_revisions
    }

    /// Rises whenever a fact gains or changes its value.
    pub(in crate::engine) fn changes(&self) -> i64 {
        self.changes
    }

    /// Counts a change to a local, so that a loop that changes only locals is not taken to be endless.
    pub(in crate::engine) fn count_change(&mut self) {
        self.changes += 1;
    }

    pub(in crate::engine) fn has_uncertain_values(&self) -> bool {
        self.has_uncertain_values
    }

    /// About how much memory the log takes.
    pub(in crate::engine) fn bytes(&self) -> usize {
        size_of_val(&self.entries[..]) + size_of_val(&self.reasons[..]) + self.heap_bytes
    }

    /// The slots of those entries that have not been undone.
    pub(in crate::engine) fn slots_of(&self, entries: &[EntryId]) -> impl Iterator<Item = Slot> {
        let standing = entries
            .iter()
            .filter_map(|entry| self.entries.get(entry.index()));
        standing.map(|entry| entry.slot)
    }

    pub(in crate::engine) fn text_bytes(&self) -> usize {
        self.text_bytes
    }

    pub(in crate::engine) fn record(
        &mut self,
        slot: Slot,
        value: Value,
        source: Source,
        reasons: &[EntryId],
    ) -> EntryId {
        let (id, previous) = (EntryId::new(self.len()), self.latest(slot));
        let start = self.reasons.len() as u32;
        self.reasons.extend_from_slice(reasons);
        self.has_revisions |= previous.is_some();
        self.era += u64::from(previous.is_some());
        self.changes +=
            i64::from(previous.is_none_or(|previous| self.entry(previous).value != value));
        self.has_uncertain_values |=
            matches!(value, Value::Uncertain) && source != Source::Withdrawal;
        self.text_bytes += text_bytes(&value);
        self.heap_bytes += heap_bytes(&value);
        if let Some(previous) = previous {
            self.waste.replaced_bytes += size_of::<Entry>()
                + size_of_val(self.own_reasons(previous))
                + heap_bytes(&self.entry(previous).value);
        }
        self.entries.push(Entry {
            slot,
            value,
            source,
            previous,
            reasons: start..self.reasons.len() as u32,
        });
        let latest = if source == Source::Withdrawal {
            0
        } else {
            self.len() as u32
        };
        self.latest.set(slot.fact.index(), slot.scope, latest);
        if source == Source::Premise {
            self.premises.push(id);
        }
        id
    }

    pub(in crate::engine) fn mark_premises_as_preset(&mut self) {
        self.preset = self.premises.len();
    }

    /// Undoes all but the first `length` entries.
    pub(in crate::engine) fn truncate(&mut self, length: usize) {
        self.era += u64::from(length < self.len());
        self.name_index.truncate(length);
        for entry in self.entries.drain(length.min(self.len())..).rev() {
            let latest = entry
                .previous
                .map_or(0, |previous| previous.index() as u32 + 1);
            self.latest
                .set(entry.slot.fact.index(), entry.slot.scope, latest);
            self.reasons.truncate(entry.reasons.start as usize);
            self.text_bytes -= text_bytes(&entry.value);
            self.heap_bytes -= heap_bytes(&entry.value);
        }
        while self
            .premises
            .pop_if(|premise| premise.index() >= length)
            .is_some()
        {}
        while self
            .extras
            .pop_if(|(entry, _)| entry.index() >= length)
            .is_some()
        {}
        self.preset = self.preset.min(self.premises.len());
        while let Some((routine, scope, _)) = self.decisions.pop_if(|(.., at)| *at > length) {
            self.decided.set(routine.index(), scope, false);
        }
        for instances in &mut self.instances {
            instances.truncate(instances.partition_point(|&(_, at)| at < length));
        }
    }

    /// Becomes a new store, but keeps its buffers.
    pub(in crate::engine) fn clear(&mut self) {
        self.truncate(0);
        self.decided.clear();
        self.decisions.clear();
        (self.changes, self.has_revisions) = (0, false);
        (self.has_uncertain_values, self.waste) = (false, Waste::default());
    }

    pub(in crate::engine) fn is_decided(&self, rule: RuleId, scope: Scope) -> bool {
        self.decided.get(rule.index(), scope)
    }

    pub(in crate::engine) fn mark_decided(&mut self, routine: RoutineId, scope: Scope) {
        if !self.decided.get(routine.index(), scope) {
            self.decisions.push((routine, scope, self.len()));
            self.decided.set(routine.index(), scope, true);
        }
    }

    pub(in crate::engine) fn mark_undecided(&mut self, routine: RoutineId, scope: Scope) {
        self.decided.set(routine.index(), scope, false);
    }
}

pub(in crate::engine) fn text_bytes(value: &Value) -> usize {
    match value {
        Value::Text(text) => text.len(),
        _ => 0,
    }
}

/// The memory that a value takes outside its entry. The versions of a list share their items, so a list
/// counts for nothing.
pub(in crate::engine) fn heap_bytes(value: &Value) -> usize {
    match value {
        Value::Set(ranges) => ranges.count() * size_of::<(i64, i64)>(),
        _ => text_bytes(value),
    }
}
