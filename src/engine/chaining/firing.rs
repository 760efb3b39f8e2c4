//! Starts and ends the firing of a rule. A rule is *fired* by chaining or as the goal; the rules that
//! it calls are parts of that one firing, of which it is the *root*.

use foldhash::HashSet;

use super::forward::{self, Change};
use super::restart;
use crate::check::model::RuleId;
use crate::compile::bytecode::RoutineId;
use crate::engine::halt::Step;
use crate::engine::machine::bookmarks;
use crate::engine::machine::frames::{Activation, Frame, Mode};
use crate::engine::{Environment, Halt, Machine, Scope, Source, Trace};
use crate::syntax::tree::RuleKind;
use crate::value::Value;

pub(in crate::engine) fn fire(
    machine: &mut Machine,
    env: Environment,
    routine: RoutineId,
    scope: Scope,
    mode: Mode,
) {
    let (catalogue, code) = (&env.program.catalogue, &env.program.code);
    let traits = code.routine(routine).traits;
    let pass = &mut machine.pass;
    if !pass.held_back.is_empty() && mode == Mode::Backward {
        for fact in code
            .ops_of(routine)
            .iter()
            .filter_map(|op| op.fact_written())
        {
            let slot = machine.store.slot(catalogue, scope, fact);
            pass.held_back.remove(&(routine, slot));
        }
    }
    let provisional = traits.revises && mode != Mode::Goal;
    if provisional {
        pass.provisional_from.push(machine.store.len());
    }
    if traits.writes && mode == Mode::Backward {
        // The document starts afresh on each pass, so the next pass must fire this rule again.
        pass.undo_from.get_or_insert(machine.store.len());
    } else if traits.writes {
        // What the rule writes now replaces what it wrote when it last fired.
        let document = &mut machine.output.document;
        document.retain(|(_, piece)| piece.reaction != Some((routine, scope)));
    }
    machine.firings = machine.firings.wrapping_add(1);
    let mut activation = machine.activation(env, routine, scope, mode);
    activation.provisional = provisional;
    if mode == Mode::Goal {
        activation.premises = 0;
    } else if mode.is_silent() {
        activation.address = bookmarks::first_useful_address(machine, env, &activation);
    }
    machine.enter(activation);
}

pub(super) fn fire_unless_running(
    machine: &mut Machine,
    env: Environment,
    rule: RuleId,
    scope: Scope,
    mode: Mode,
) {
    if machine.stack.blocks(rule.into(), scope) {
        machine.trace(Trace::Blocked(rule));
    } else {
        fire(machine, env, rule.into(), scope, mode);
    }
}

/// Ends the routine on top, which has run to its end.
pub(in crate::engine) fn finish(
    machine: &mut Machine,
    env: Environment,
    running: Activation,
) -> Step {
    if running.provisional && machine.deferred.len() > running.deferred as usize {
        // The rule stays on the stack while its results are propagated, so that they do not fire it
        // again. It then reaches its end a second time, with nothing deferred.
        let mut seen = HashSet::default();
        let mut results = machine.deferred.split_off(running.deferred as usize);
        results.retain(|&(slot, _)| seen.insert(slot));
        for (slot, change) in results.into_iter().rev() {
            forward::propagate_from(machine, running.mode, slot, change);
        }
        return Ok(());
    }
    machine.stack.pop();
    machine.operands.leave(running.operands, 0);
    if running.provisional {
        machine.pass.provisional_from.pop();
    }
    let is_root = running.root as usize == machine.stack.len();
    if is_root {
        if running.withheld {
            machine.store.mark_undecided(running.routine, running.home);
        } else {
            machine.store.mark_decided(running.routine, running.home);
        }
        withdraw_outdated(machine, env, &running);
        if matches!(running.mode, Mode::Forward | Mode::Daemon) {
            let firing = (running.rule(), running.home);
            machine.agenda.finish(firing, machine.store.len());
        }
    }
    if running.returns {
        Ok(())
    } else {
        Err(Halt::Finished)
    }
}

/// Ends a silent firing that has met a fault, or a fact with no value.
pub(in crate::engine) fn stop_silently(machine: &mut Machine, env: Environment, root_index: usize) {
    let Some(&mut root) = machine.stack.activation(root_index) else {
        return;
    };
    machine.stack.truncate(root_index);
    machine.operands.leave(root.operands, 0);
    machine.deferred.truncate(root.deferred as usize);
    if root.provisional {
        machine.pass.provisional_from.pop();
        restart::undo(machine, root.entries as usize);
    }
    machine.store.mark_undecided(root.routine, root.home);
    withdraw_outdated(machine, env, &root);
    if env.program.catalogue.rule(root.rule()).kind == RuleKind::Forward {
        // It will run again from its start as soon as it may ask, and would repeat its messages.
        let messages = &mut machine.output.messages;
        messages.retain(|message| message.reaction != Some((root.routine, root.home)));
        let firing = (root.rule(), root.home);
        machine.agenda.add(firing, machine.store.len());
    }
}

/// After a plain rule has fired silently, takes back each of its earlier conclusions that rested on a
/// value which has since changed, and that it has not just concluded again.
#[inline]
fn withdraw_outdated(machine: &mut Machine, env: Environment, root: &Activation) {
    if root.mode != Mode::Silent || !machine.store.has_revisions() {
        return;
    }
    machine.stack.push(Frame::Block(root.routine, root.home));
    let store = &machine.store;
    let mut targets = Vec::new();
    for (op, is_distant) in env.program.code.placed_ops(root.routine) {
        let Some(fact) = op.fact_written() else {
            continue;
        };
        if is_distant {
            let slots = store.conclusions().map(|entry| store.entry(entry).slot);
            targets.extend(slots.filter(|slot| slot.fact == fact));
        } else {
            targets.push(store.slot(&env.program.catalogue, root.home, fact));
        }
    }
    for slot in targets {
        let store = &mut machine.store;
        if let Some(entry) = store.latest(slot)
            && store.entry(entry).source.firing() == Some(root.routine)
            && store.is_outdated(entry)
        {
            store.record(slot, Value::Uncertain, Source::Withdrawal, &[]);
            machine.trace(Trace::Forgot(slot));
            machine.pass.must_repeat = true;
            forward::propagate_silently(machine, slot, Change::Replaced);
        }
    }
}
