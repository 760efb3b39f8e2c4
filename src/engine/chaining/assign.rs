//! Decides what an assignment does, which depends on why its rule is running.
//!
//! The goal, a called rule, a `FORWARD` rule and a daemon simply set the fact. So does a rule that was
//! fired to find that very fact. A rule that was fired silently, or to find another of its facts, is
//! *careful*, because nobody has asked for this result. It leaves answers and other rules' values alone,
//! and it holds its value back while an earlier rule for the fact is undecided. A fact's value therefore
//! comes from the first rule that gives it one, whichever fact was sought first.
//!
//! An uncertain value stands only when no rule gives a certain one.

use super::forward::{self, Change};
use crate::check::model::RuleId;
use crate::compile::bytecode::Address;
use crate::engine::extensions::records;
use crate::engine::machine::frames::{Activation, Frame, HeldBack, Mode, Seek, SeekStage};
use crate::engine::{EntryId, Environment, Extra, Machine, Slot, Source};
use crate::syntax::tree::RuleKind;
use crate::value::Value;

/// Where an assignment comes from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::engine) enum Origin {
    Statement,
    /// A statement whose value was worked out from its own target.
    Accumulation,
    /// It stands in for a statement in a loop whose list is uncertain. No other rule can better that.
    SkippedLoop,
    /// The same, for a statement in a rule that the loop would have set going.
    CallInSkippedLoop,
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
    origin: Origin,
    /// The rule that has the statement. It is the root's rule, unless it was called.
    rule: RuleId,
    address: Address,
    root: Activation,
    reasons: &'a [EntryId],
    /// Whether its guards or its value read the target after the rule had made the target uncertain.
    rests_on_own_uncertainty: bool,
    /// Whether the rule has already given the target a value that is being held back.
    revises_held_value: bool,
}

/// Pops a value into `target`, if the running rule is entitled to set it.
pub(in crate::engine) fn assign(
    machine: &mut Machine,
    env: Environment,
    running: Activation,
    target: Slot,
    origin: Origin,
) {
    let root = machine.stack.root_of(&running);
    let mut reason_list = std::mem::take(&mut machine.reason_list);
    let read = machine.operands.reasons_above(root.operands);
    let reasons = reason_list.gather(&machine.store, target, read);
    machine.steps += (read.len() + reasons.len()) as u64 / 4;
    let held_back = &machine.pass.held_back;
    let held = if held_back.is_empty() {
        None
    } else {
        held_back.get(&(root.routine, target))
    };
    let rests_on_own_uncertainty = held.is_some_and(|held| held.is_last_resort)
        && machine.store.slots_of(read).any(|slot| slot == target);
    let revises_held_value =
        held.is_some_and(|held| !held.is_last_resort) && machine.store.latest(target).is_none();
    let assignment = Assignment {
        rests_on_own_uncertainty,
        revises_held_value,
        target,
        value: machine.operands.top().clone(),
        origin,
        rule: running.rule(),
        address: running.address,
        root,
        reasons,
    };
    if assignment.is_last_resort() {
        let read = machine.operands.top_reasons();
        machine.branches.note(&running, &root, &machine.store, read);
    }
    machine.operands.drop_last(1);
    if origin != Origin::CallInSkippedLoop {
        machine.pass.report_on(&running, target);
    }
    let first_new = machine.store.len();
    if let Some(latest) = machine.store.latest(target) {
        assignment.replace(machine, env, latest);
    } else if assignment.is_last_resort() {
        assignment.set_uncertain(machine, env);
    } else if assignment.is_careful(machine) && assignment.awaits(machine, env, Rivals::Earlier) {
        assignment.hold_back(machine);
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

    /// Whether the value is uncertain, so that any rule with a certain value outranks it. That is not so
    /// of a revision: a rule that has given a value has decided the fact.
    fn is_last_resort(&self) -> bool {
        matches!(self.value, Value::Uncertain)
            && matches!(self.origin, Origin::Statement | Origin::Accumulation)
            && !self.revises_held_value
    }

    /// Whether the rule was fired to find this very fact.
    fn is_sought(&self, machine: &mut Machine) -> bool {
        let seek = machine.stack.seek_below(&self.root);
        seek.is_some_and(|seek| seek.slot == self.target)
    }

    #[inline]
    fn is_careful(&self, machine: &mut Machine) -> bool {
        match self.root.mode {
            Mode::Silent => true,
            Mode::Backward => !self.is_called() && !self.is_sought(machine),
            Mode::Goal | Mode::Forward | Mode::Daemon | Mode::Support => false,
        }
    }

    fn is_called(&self) -> bool {
        self.root.routine != self.rule.into() || self.origin == Origin::CallInSkippedLoop
    }

    /// Whether to leave alone a value that an answer or another rule gave.
    fn gives_way(&self, machine: &mut Machine, env: Environment, latest: EntryId) -> bool {
        let (catalogue, code) = (&env.program.catalogue, &env.program.code);
        let source = machine.store.entry(latest).source;
        let kind_of = |rule| catalogue.rule(rule).kind;
        let is_procedure = |rule| matches!(kind_of(rule), RuleKind::Procedure | RuleKind::Document);
        // A step in a total or a procedure must pass its uncertainty on, or the result would be wrong.
        let is_step = self.origin == Origin::Accumulation
            || (is_procedure(self.rule) && source.rule().is_some_and(is_procedure));
        if self.root.mode == Mode::Silent || (self.is_last_resort() && !is_step) {
            return true;
        }
        // The rule meant to revise its own value. That was uncertain, so what it read is another rule's.
        if self.rests_on_own_uncertainty && !self.is_called() {
            return true;
        }
        // A rule that reads its own fact gets the value that the later rules give, and may revise that.
        let is_from_later_rule = source.rule().is_some_and(|rule| {
            source.firing() == Some(rule.into())
                && rule != machine.goal
                && matches!(kind_of(rule), RuleKind::Plain | RuleKind::Backward)
                && code.routine(rule.into()).rank > code.routine(self.root.routine).rank
        });
        self.is_careful(machine) && !is_from_later_rule
    }

    /// Whether this step of a total was taken when the rule was fired for another of its facts.
    fn has_counted(&self, env: Environment, latest: EntryId) -> bool {
        self.origin == Origin::Accumulation
            && self.root.mode == Mode::Backward
            && !self.is_called()
            && self.root.home == self.target.scope
            && latest.index() < self.root.entries as usize
            && !env.program.code.distant.contains(&self.address)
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
        if is_own {
            if self.has_counted(env, latest) {
                return;
            }
        } else if self.gives_way(machine, env, latest) {
            if self.is_last_resort() {
                self.keep_for_later(machine);
            }
            return;
        }
        if self.was_overtaken(machine, env, latest) {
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
        if (gains_guards || self.origin == Origin::Accumulation || store.is_outdated(latest))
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
            || self.origin == Origin::Accumulation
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
        if root.mode == Mode::Backward && self.is_sought(machine) {
            let held = self.to_held_back(machine);
            if let Some(seek) = machine.stack.seek_below(&root) {
                seek.fallback.get_or_insert_with(|| Box::new(held));
            }
            return self.hold_back(machine);
        }
        if matches!(root.mode, Mode::Goal | Mode::Forward) {
            let held = self.to_held_back(machine);
            machine.stack.push(Frame::Seek(Seek {
                slot: target,
                stage: SeekStage::Definition,
                fallback: Some(Box::new(held)),
                operands: machine.operands.height(),
            }));
        } else if self.awaits(machine, env, Rivals::All) {
            self.hold_back(machine);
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

    fn to_held_back(&self, machine: &Machine) -> HeldBack {
        HeldBack {
            value: self.value.clone(),
            is_last_resort: self.is_last_resort(),
            source: self.source(),
            reasons: self.reasons.to_vec(),
            notes: machine.notes.clone(),
            made_at: machine.store.len(),
        }
    }

    /// A rule that was fired silently keeps nothing, since it can simply be fired again.
    fn keep_for_later(&self, machine: &mut Machine) {
        if self.root.mode == Mode::Backward {
            let held = self.to_held_back(machine);
            machine.pass.last_held_at = held.made_at;
            machine
                .pass
                .held_back
                .insert((self.root.routine, self.target), held);
        }
    }

    /// Sets nothing, and leaves the rule undecided, so that later rules for the fact wait for it too.
    fn hold_back(self, machine: &mut Machine) {
        self.keep_for_later(machine);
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
