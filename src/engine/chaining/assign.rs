//! Decides what an assignment does, which depends on why its rule is running.
//!
//! The goal, a daemon or a rule that was fired for a fact simply sets the fact. A plain rule that was
//! fired silently takes care, because nobody has asked for its result: it leaves other rules' values
//! and people's answers alone, and it waits while an earlier rule for the fact is undecided.
//! An uncertain value stands only when no rule gives a certain one.

use super::forward::{self, Change};
use crate::check::model::RuleId;
use crate::compile::bytecode::Address;
use crate::engine::extensions::records;
use crate::engine::machine::frames::{Activation, Frame, HeldBack, Mode, Seek, SeekStage};
use crate::engine::{EntryId, Environment, Extra, Machine, Slot, Source};
use crate::syntax::tree::RuleKind;
use crate::value::Value;

/// What the assigned value was worked out from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::engine) enum Reads {
    ItsTarget,
    OtherFacts,
}

/// Which of a fact's other rules an assignment must wait for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Rivals {
    Earlier,
    All,
}

struct Assignment<'a> {
    target: Slot,
    value: Value,
    reads: Reads,
    /// The rule that has the statement. It is the root's rule, unless it was called.
    rule: RuleId,
    address: Address,
    root: Activation,
    reasons: &'a [EntryId],
}

/// Pops a value into `target`, if the running rule is entitled to set it.
pub(in crate::engine) fn assign(
    machine: &mut Machine,
    env: Environment,
    running: Activation,
    target: Slot,
    reads: Reads,
) {
    let root = machine.stack.root_of(&running);
    let mut reason_list = std::mem::take(&mut machine.reason_list);
    let read = machine.operands.reasons_above(root.operands);
    let reasons = reason_list.gather(&machine.store, target, read);
    machine.steps += (read.len() + reasons.len()) as u64 / 4;
    let assignment = Assignment {
        target,
        value: machine.operands.top().clone(),
        reads,
        rule: running.rule(),
        address: running.address,
        root,
        reasons,
    };
    machine.operands.drop_last(1);
    machine.pass.report_on(&running, target);
    let first_new = machine.store.len();
    if let Some(latest) = machine.store.latest(target) {
        assignment.replace(machine, env, latest);
    } else if assignment.value == Value::Uncertain {
        assignment.set_uncertain(machine, env);
    } else if root.mode == Mode::Silent && assignment.awaits(machine, env, Rivals::Earlier) {
        assignment.withhold(machine);
    } else {
        assignment.commit(machine, Change::New);
    }
    machine.reason_list = reason_list;
    if !machine.notes.is_empty() {
        let notes = Extra::Notes(std::mem::take(&mut machine.notes));
        if first_new < machine.store.len() {
            machine.store.attach(EntryId::new(first_new), notes);
        }
    }
}

impl Assignment<'_> {
    fn source(&self) -> Source {
        Source::Rule {
            rule: self.rule,
            firing: self.root.routine,
            address: self.address,
        }
    }

    /// The target already has a value, in the entry `latest`.
    fn replace(self, machine: &mut Machine, env: Environment, latest: EntryId) {
        let entry = machine.store.entry(latest);
        let (setter, firing) = (entry.source.rule(), entry.source.firing());
        let is_own = setter == Some(self.rule) || firing == Some(self.root.routine);
        if entry.value == self.value || (setter.is_none() && entry.value.same_as(&self.value)) {
            if is_own {
                self.refresh_reasons(machine, latest);
            }
            return;
        }
        let is_procedure = |rule| {
            let kind = env.program.catalogue.rule(rule).kind;
            matches!(kind, RuleKind::Procedure | RuleKind::Document)
        };
        // A step in a total or a procedure must pass its uncertainty on, or the result would be wrong.
        let is_step = self.reads == Reads::ItsTarget
            || (is_procedure(self.rule) && setter.is_some_and(is_procedure));
        let gives_way =
            self.root.mode == Mode::Silent || (self.value == Value::Uncertain && !is_step);
        if (gives_way && !is_own) || self.was_overtaken(machine, env, latest) {
            return;
        }
        if self.root.mode == Mode::Goal {
            machine.pass.undo_from.get_or_insert(machine.store.len());
        }
        self.commit(machine, Change::Replaced);
    }

    /// The value stands, but its reasons may be out of date, or may lack the guards around a call.
    fn refresh_reasons(self, machine: &mut Machine, latest: EntryId) {
        let store = &mut machine.store;
        let gains_guards = self.root.mode == Mode::Goal
            && store.entry(latest).source.firing() != Some(self.root.routine);
        if (gains_guards || self.reads == Reads::ItsTarget || store.is_outdated(latest))
            && store.own_reasons(latest) != self.reasons
        {
            let source = self.source();
            store.record(self.target, self.value, source, self.reasons);
        }
    }

    /// Whether the goal is only repeating what it did on an earlier pass, which daemons or forward
    /// rules have built on since. They would not fire again, so their work would be lost.
    fn was_overtaken(&self, machine: &Machine, env: Environment, latest: EntryId) -> bool {
        if self.root.mode != Mode::Goal
            || self.reads == Reads::ItsTarget
            || latest.index() >= machine.pass.earlier_entries
        {
            return false;
        }
        let rules = &env.program.catalogue.rules;
        let is_reaction = |source: Source| {
            let rule = source.firing().and_then(|firing| rules.get(firing.index()));
            rule.is_some_and(|rule| matches!(rule.kind, RuleKind::Daemon | RuleKind::Forward))
        };
        let store = &machine.store;
        let mut history = store.history(latest).map(|entry| store.entry(entry));
        history
            .find(|entry| !is_reaction(entry.source))
            .is_some_and(|entry| entry.source == self.source() && entry.value == self.value)
    }

    /// The target has no value, and this one is uncertain. The fact's other rules get their turn first.
    fn set_uncertain(self, machine: &mut Machine, env: Environment) {
        let (target, root) = (self.target, self.root);
        let held = HeldBack {
            source: self.source(),
            reasons: self.reasons.to_vec(),
        };
        if root.mode == Mode::Backward {
            let key = (root.routine, target);
            machine.pass.held_back.insert(key, held.clone());
            if let Some(seek) = machine.stack.seek_below(&root)
                && seek.slot == target
            {
                seek.fallback.get_or_insert_with(|| Box::new(held));
                return self.withhold(machine);
            }
        }
        if matches!(root.mode, Mode::Goal | Mode::Forward) {
            machine.stack.push(Frame::Seek(Seek {
                slot: target,
                stage: SeekStage::Definition,
                fallback: Some(Box::new(held)),
                operands: machine.operands.height(),
            }));
        } else if self.awaits(machine, env, Rivals::All) {
            self.withhold(machine);
        } else {
            self.commit(machine, Change::New);
        }
    }

    /// Whether one of these rules for the target has yet to run to its end.
    fn awaits(&self, machine: &Machine, env: Environment, rivals: Rivals) -> bool {
        let (code, store) = (&env.program.code, &machine.store);
        let rank = code.routine(self.root.routine).rank;
        let writers = code.writers.of(self.target.fact).iter().copied();
        let writers = writers
            .take_while(|&rule| rivals == Rivals::All || code.routine(rule.into()).rank < rank);
        let is_undecided = |rule| {
            let scope = store.scope_for(&env.program.catalogue, rule, self.target.scope);
            scope.is_some_and(|scope| !store.is_decided(rule, scope))
        };
        let definition = records::definition(store, code, self.target);
        (definition.into_iter().chain(writers))
            .any(|rule| self.root.routine != rule.into() && is_undecided(rule))
    }

    /// Sets nothing, and leaves the rule undecided, so that later rules for the fact wait for it too.
    fn withhold(self, machine: &mut Machine) {
        if let Some(root) = machine.stack.activation(self.root.root as usize) {
            root.withheld = true;
        }
    }

    fn commit(self, machine: &mut Machine, change: Change) {
        let source = self.source();
        machine.conclude(self.target, self.value, source, self.reasons);
        if self.root.provisional {
            machine.deferred.push((self.target, change));
        } else {
            forward::propagate_from(machine, self.root.mode, self.target, change);
        }
    }
}
