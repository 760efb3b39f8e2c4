//! Forward chaining: fires the rules that read a new or changed value, depth first in rule order.

use super::firing::{fire, fire_unless_running};
use crate::check::model::RuleId;
use crate::compile::bytecode::Op;
use crate::engine::machine::frames::{FireForEach, Frame, Mode, Propagate};
use crate::engine::{Aim, Environment, Machine, Scope, Slot, Trace};
use crate::syntax::tree::RuleKind;

/// What has happened to a fact.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::engine) enum Change {
    /// It has its first value.
    New,
    /// It had another value before.
    Replaced,
}

/// Fires a fact's readers, and then lets the waiting `FORWARD` rules ask their questions.
pub(in crate::engine) fn propagate(machine: &mut Machine, slot: Slot, change: Change) {
    propagate_from(machine, Mode::Backward, slot, change);
}

/// Fires a fact's readers, and asks nothing.
pub(in crate::engine) fn propagate_silently(machine: &mut Machine, slot: Slot, change: Change) {
    propagate_from(machine, Mode::Silent, slot, change);
}

/// Propagates a value that was set by a rule running in `mode`. Nothing is asked under a silent rule.
#[inline]
pub(in crate::engine) fn propagate_from(
    machine: &mut Machine,
    mode: Mode,
    slot: Slot,
    change: Change,
) {
    machine.stack.push(Frame::Propagate(Propagate {
        slot,
        next: 0,
        change,
        may_ask: !mode.is_silent(),
    }));
}

/// Takes the next step of the `Propagate` on top.
pub(in crate::engine) fn fire_next_reader(machine: &mut Machine, env: Environment) {
    let (catalogue, code) = (&env.program.catalogue, &env.program.code);
    let Some(Frame::Propagate(frame)) = machine.stack.top_mut() else {
        return;
    };
    let Propagate {
        slot,
        next,
        change,
        may_ask,
    } = *frame;
    frame.next += 1;
    let (next, near) = (next as usize, code.readers.of(slot.fact));
    let distant = || code.distant_readers.of(slot.fact).get(next - near.len());
    let Some(&rule) = near.get(next).or_else(distant) else {
        machine.stack.pop();
        if may_ask && !machine.agenda.is_empty() {
            machine.stack.push(Frame::Agenda);
        }
        return;
    };
    if next == 0 {
        machine.trace(Trace::ForwardChaining(slot));
    }
    // A rule that adds to a total must not add again because another rule has added to it too.
    let has_counted = change == Change::Replaced
        && code.routine(rule.into()).traits.accumulates
        && (code.ops_of(rule.into())).contains(&Op::Accumulate(slot.fact));
    if machine.pass.goal == Some(rule) || machine.aim == Aim::Rule(rule) || has_counted {
        return;
    }
    // Going through a list for each instance's new value would take quadratic time, and a plain rule
    // loses nothing by waiting until it is needed.
    let may_wait = change == Change::New && catalogue.rule(rule).kind == RuleKind::Plain;
    let is_near = next < near.len();
    if may_wait && !is_near {
        return;
    }
    let scope = if is_near { slot.scope } else { Scope::SHARED };
    if let Some(scope) = machine.store.scope_for(catalogue, rule, scope) {
        fire_silently(machine, env, rule, scope);
    } else if !may_wait || scope == Scope::SHARED {
        machine.stack.push(Frame::FireForEach(FireForEach {
            rule,
            scope,
            next: 0,
        }));
    }
}

/// Takes the next step of the `FireForEach` on top.
pub(in crate::engine) fn fire_for_next_instance(machine: &mut Machine, env: Environment) {
    let Some(Frame::FireForEach(frame)) = machine.stack.top_mut() else {
        return;
    };
    let (rule, given, number) = (frame.rule, frame.scope, frame.next as usize);
    frame.next += 1;
    let (catalogue, store) = (&env.program.catalogue, &machine.store);
    let Some(scope) = store.combination(catalogue, catalogue.records.of_rule(rule), given, number)
    else {
        machine.stack.pop();
        return;
    };
    // An instance brings its owners into scope, and they may not be the ones that were given.
    let members = store.instance_table.members(scope);
    let keeps_given =
        (store.instance_table.members(given).iter()).all(|member| members.contains(member));
    if keeps_given && let Some(scope) = store.scope_for(catalogue, rule, scope) {
        fire_silently(machine, env, rule, scope);
    }
}

/// Takes the next step of the `Agenda` on top: runs a waiting `FORWARD` rule, which may now ask.
pub(in crate::engine) fn fire_next_waiting(machine: &mut Machine, env: Environment) {
    let can_fire = |&(rule, scope): &(RuleId, Scope)| !machine.stack.blocks(rule.into(), scope);
    let next = machine.agenda.waiting().find(can_fire);
    match next {
        Some((rule, scope)) => fire(machine, env, rule.into(), scope, Mode::Forward),
        None => machine.stack.pop(),
    }
}

fn fire_silently(machine: &mut Machine, env: Environment, rule: RuleId, scope: Scope) {
    let mode = if env.program.catalogue.rule(rule).kind == RuleKind::Plain {
        Mode::Silent
    } else {
        Mode::Daemon
    };
    fire_unless_running(machine, env, rule, scope, mode);
}
