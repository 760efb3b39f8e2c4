//! What is known at one moment, and which of it a person is shown.

use std::borrow::Cow;

use foldhash::HashSet;
use serde_json::Value as Json;

use super::json::to_json;
use super::slots::Slots;
use crate::check::model::FactId;
use crate::check::subjects::Role;
use crate::compile::Compiled;
use crate::compile::bytecode::Op;
use crate::engine::{Entry, EntryId, Extra, Premise, Scope, Slot, Source, Store};
use crate::syntax::tree::RuleKind;
use crate::value::{Clock, Value};

/// A view of one consultation's facts. Whatever only reads facts borrows this and nothing more.
#[derive(Clone, Copy)]
pub(crate) struct Known<'a> {
    pub program: &'a Compiled,
    pub store: &'a Store,
    pub clock: &'a Clock,
}

impl<'a> Known<'a> {
    pub fn slots(self) -> Slots<'a> {
        Slots {
            program: self.program,
            instance_table: &self.store.instance_table,
        }
    }

    /// The entry's value as it was given: a list of records is given by its length.
    pub fn as_given<'e>(self, entry: &'e Entry) -> Cow<'e, Value> {
        let holds_records = || {
            self.program
                .catalogue
                .format(entry.slot.fact)
                .ty()
                .is_list_of_records()
        };
        match &entry.value {
            Value::List(list) if entry.source == Source::Premise && holds_records() => {
                Cow::Owned(Value::Integer(list.len() as i64))
            }
            Value::Record(_) if entry.source == Source::Premise => Cow::Owned(Value::Boolean(true)),
            value => Cow::Borrowed(value),
        }
    }

    /// Every fact that was answered or given, in order.
    pub fn all_premises(self) -> Vec<Premise> {
        let entries = self
            .store
            .premises()
            .iter()
            .map(|&entry| self.store.entry(entry));
        entries
            .map(|entry| Premise {
                slot: entry.slot,
                value: self.as_given(entry).into_owned(),
            })
            .collect()
    }

    /// The premises that a person is shown, which leaves out `SYSTEM` facts.
    pub fn listed_premises(self) -> impl Iterator<Item = EntryId> {
        self.store
            .premises()
            .iter()
            .copied()
            .filter(move |&entry| self.is_listed(entry))
    }

    /// The conclusions that a person is shown, in order.
    pub fn listed_conclusions(self) -> impl DoubleEndedIterator<Item = EntryId> {
        self.store.conclusions().filter(move |&entry| {
            self.is_listed(entry) && !self.is_implied_standing(entry, |_| true)
        })
    }

    /// Whether an entry may appear in lists of answers, conclusions and reasons.
    pub fn is_listed(self, entry: EntryId) -> bool {
        let (catalogue, entry) = (&self.program.catalogue, self.store.entry(entry));
        let details = catalogue.details(entry.slot.fact);
        // A reader learns nothing from "the record has an instance", or from the name that a `DEFINE`
        // gives that instance.
        let is_evident = match entry.source {
            Source::Made => true,
            Source::Rule { rule, .. } => {
                matches!(details.related, Some((_, Role::Name)))
                    && catalogue.rule(rule).kind == RuleKind::Definition
            }
            _ => false,
        };
        !details.system && !details.hidden && !is_evident
    }

    /// Whether an entry may appear in a report, which also leaves out `UNREPORTED` facts.
    pub fn is_reported(self, entry: EntryId) -> bool {
        let slot = self.store.entry(entry).slot;
        self.is_listed(entry) && !self.program.catalogue.details(slot.fact).unreported
    }

    /// An entry's reasons as a report gives them. A report states only a fact's last value, so an
    /// earlier value gives way to its own reasons. An answer that a rule has since replaced stays.
    pub fn final_reasons(self, entry: EntryId) -> Vec<EntryId> {
        /// An earlier step of a long total stays too, or each of its instances would list all the others.
        const MOST_INHERITED: usize = 64;
        let (store, own_slot) = (self.store, self.store.entry(entry).slot);
        let mut pending = store.reasons(entry).into_owned();
        let is_latest = |&reason: &EntryId| store.latest(store.entry(reason).slot) == Some(reason);
        if pending.iter().all(is_latest) {
            return pending;
        }
        // A step of a total inherits its reasons, but with only the last value of each fact.
        let earlier_step = |step: EntryId| {
            let Source::Rule { address, .. } = store.entry(step).source else {
                return None;
            };
            let op = self.program.code.ops[address as usize];
            if !matches!(op, Op::Accumulate(_)) {
                return None;
            }
            store.history(step).nth(1)
        };
        pending.extend(earlier_step(entry));
        pending.reverse();
        let (mut reasons, mut seen, mut stated) =
            (Vec::new(), HashSet::default(), HashSet::default());
        while let Some(reason) = pending.pop() {
            let Entry { slot, source, .. } = store.entry(reason);
            if !seen.insert(reason) {
                continue;
            }
            let same_now = store.unchanged_since(reason);
            if store
                .extra(reason)
                .is_some_and(|extra| matches!(extra, Extra::Duty(_)))
            {
                reasons.push(reason);
            } else if *slot != own_slot && (same_now.is_some() || *source == Source::Premise) {
                if stated.insert(*slot) {
                    reasons.push(same_now.unwrap_or(reason));
                }
            } else if *slot == own_slot || store.has_few_reasons(reason, MOST_INHERITED) {
                pending.extend(earlier_step(reason));
                pending.extend(store.own_reasons(reason).iter().rev());
            } else if stated.insert(*slot) {
                reasons.push(reason);
            }
        }
        reasons
    }

    /// The entries that a report on `facts` starts from: their values, or if none of them has a
    /// value, all conclusions with the latest first.
    pub fn outcomes(self, facts: &[Slot]) -> Vec<EntryId> {
        let store = self.store;
        let mut outcomes: Vec<EntryId> = facts
            .iter()
            .filter_map(|&slot| store.latest(slot))
            .collect();
        if outcomes.is_empty() {
            outcomes.extend(store.conclusions().rev());
        }
        outcomes.retain(|&entry| self.is_reported(entry));
        if !self.program.catalogue.obligations.chains.is_empty() {
            let stated: HashSet<Slot> = outcomes
                .iter()
                .map(|&entry| store.entry(entry).slot)
                .collect();
            outcomes
                .retain(|&entry| !self.is_implied_standing(entry, |slot| stated.contains(&slot)));
        }
        outcomes
    }

    /// Whether an entry about a chain of duties adds nothing to another fact about the same chain
    /// for which `is_stated` holds. For example, "not breached" adds nothing to "fulfilled".
    pub fn is_implied_standing(self, entry: EntryId, is_stated: impl Fn(Slot) -> bool) -> bool {
        let store = self.store;
        let Entry { slot, value, .. } = store.entry(entry);
        let Some(siblings) = self.program.catalogue.standings_beside(slot.fact) else {
            return false;
        };
        let mut stated = siblings
            .iter()
            .map(|&fact| Slot { fact, ..*slot })
            .filter(|&other| is_stated(other));
        match value {
            _ if *value == Value::Uncertain || !has_arisen(store, siblings, slot.scope) => {
                stated.next() != Some(*slot)
            }
            _ => stated
                .any(|other| other != *slot && store.value(other) == Some(&Value::Boolean(true))),
        }
    }

    pub fn was_answered(self, slot: Slot) -> bool {
        let store = self.store;
        store
            .latest(slot)
            .is_some_and(|entry| store.entry(entry).source == Source::Premise)
    }

    /// The lists and records that hold the instances of these scopes, which [`Slots::nest`] needs in
    /// order to place their facts. A list or record that a rule has changed is left out.
    pub fn outline(self, scopes: impl IntoIterator<Item = Scope>) -> Vec<(Slot, Json)> {
        let (store, mut seen, mut outline) = (self.store, HashSet::default(), Vec::new());
        for mut scope in scopes {
            while let Some(instance) = self.slots().principal(scope) {
                let holder = store.instance_table.origin(instance).holder;
                if !seen.insert(holder) {
                    break;
                }
                let entry = store.latest(holder).map(|entry| store.entry(entry));
                let given = entry.filter(|it| matches!(it.source, Source::Premise | Source::Made));
                outline.extend(given.map(|entry| (holder, self.stored(holder, &entry.value))));
                scope = holder.scope;
            }
        }
        outline
    }

    /// A value as saved facts hold it.
    pub fn stored(self, slot: Slot, value: &Value) -> Json {
        to_json(
            self.program
                .catalogue
                .format(slot.fact)
                .store(value, self.clock),
        )
    }

    /// A value as saved facts hold it, but with a number as a string, which no client will round.
    pub fn exact(self, slot: Slot, value: &Value) -> Json {
        fn quoted(json: Json) -> Json {
            match json {
                Json::Number(digits) => Json::String(digits.to_string()),
                Json::Array(items) => items.into_iter().map(quoted).collect(),
                other => other,
            }
        }
        quoted(self.stored(slot, value))
    }
}

/// Whether a chain of duties has come into force: until then, all its `standings` are false.
pub(crate) fn has_arisen(store: &Store, standings: &[FactId], scope: Scope) -> bool {
    standings
        .iter()
        .any(|&fact| store.value(Slot { fact, scope }) != Some(&Value::Boolean(false)))
}
