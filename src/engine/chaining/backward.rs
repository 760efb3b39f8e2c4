//! Backward chaining: finds a fact that a rule needs.

use super::firing::{fire, fire_unless_running};
use super::forward::{self, Change};
use super::restart;
use crate::check::model::{FactId, Prerequisite, RuleId};
use crate::engine::extensions::records;
use crate::engine::halt::Step;
use crate::engine::machine::frames::{Frame, HeldBack, Mode, Seek, SeekStage};
use crate::engine::{EntryId, Environment, Extra, Halt, Machine, Scope, Slot, Trace};
use crate::value::{Kind, Value};

pub(in crate::engine) fn push_seek(machine: &mut Machine, slot: Slot) {
    machine.stack.push(Frame::Seek(Seek {
        slot,
        stage: SeekStage::Start,
        fallback: None,
        operands: machine.operands.height(),
    }));
}

/// Takes the next step of the `Seek` on top. The frame goes as soon as its fact has a value.
pub(in crate::engine) fn seek(machine: &mut Machine, env: Environment) -> Step {
    let (catalogue, code) = (&env.program.catalogue, &env.program.code);
    let Some(Frame::Seek(seek)) = machine.stack.top_mut() else {
        return Ok(());
    };
    let slot @ Slot { fact, scope } = seek.slot;
    if machine.store.latest(slot).is_some() {
        machine.stack.pop();
        return Ok(());
    }
    match seek.stage {
        SeekStage::Start => {
            seek.stage = if scope == Scope::SHARED {
                SeekStage::Rules(0)
            } else {
                SeekStage::Definition
            };
            machine.trace(Trace::Determining(slot));
            if !catalogue.details(fact).prerequisites.is_empty() && !machine.is_unattended {
                machine.stack.push(Frame::Introduce { slot, next: 0 });
            }
        }
        SeekStage::Definition => {
            seek.stage = SeekStage::Rules(0);
            if let Some(rule) = records::definition(&machine.store, code, slot) {
                fire_unless_running(machine, env, rule, scope, Mode::Backward);
            }
        }
        SeekStage::Rules(next) => {
            if let Some(&rule) = code.writers.of(fact).get(next as usize) {
                seek.stage = SeekStage::Rules(next + 1);
                if next == 0 {
                    machine.trace(Trace::BackwardChaining(slot));
                }
                try_rule(machine, env, rule, slot);
                return Ok(());
            }
            seek.stage = SeekStage::Question;
            if let Some(fallback) = seek.fallback.take() {
                conclude_held_back(machine, slot, *fallback);
            } else if let Some(&table) = code.example_table_of.get(&fact) {
                let routine = code.example_tables[table as usize].routine;
                if !machine.stack.blocks(routine, scope) {
                    fire(machine, env, routine, scope, Mode::Support);
                }
            }
        }
        SeekStage::Question if catalogue.kind(fact) == Kind::Record => {
            return records::make_record(machine, env, slot);
        }
        SeekStage::Question => return ask(machine, env, slot),
    }
    Ok(())
}

/// Stops for an answer, after running the routine that works out the fact's ranges if it has any.
fn ask(machine: &mut Machine, env: Environment, slot: Slot) -> Step {
    if restart::drop_needless_rule(machine) {
        return Ok(());
    }
    match env.program.code.questions.get(&slot.fact) {
        Some(question) if !machine.stack.blocks(question.routine, slot.scope) => {
            fire(machine, env, question.routine, slot.scope, Mode::Support);
            Ok(())
        }
        // Either the fact has no range, or its range depends on the fact itself and cannot limit it.
        _ => Err(Halt::Question(slot, Vec::new())),
    }
}

/// Fires one of the rules for the fact that is sought.
#[inline]
fn try_rule(machine: &mut Machine, env: Environment, rule: RuleId, slot: Slot) {
    let catalogue = &env.program.catalogue;
    let Some(scope) = machine.store.scope_for(catalogue, rule, slot.scope) else {
        return;
    };
    if !machine.pass.held_back.is_empty()
        && let Some(held) = machine.pass.held_back.get(&(rule.into(), slot))
    {
        // The rule was fired for another of its facts, and has assigned this one already. If it is
        // still running it cannot be fired again, and if it has finished it need not be.
        let is_running = machine.stack.blocks(rule.into(), scope);
        if !held.is_last_resort && (is_running || is_current(machine, held)) {
            return conclude_held_back(machine, slot, held.clone());
        }
        if is_running && let Some(Frame::Seek(seek)) = machine.stack.top_mut() {
            seek.fallback.get_or_insert_with(|| Box::new(held.clone()));
        }
    }
    fire_unless_running(machine, env, rule, scope, Mode::Backward);
}

/// Whether no other rule has since changed a fact that a held-back value was worked out from.
fn is_current(machine: &Machine, held: &HeldBack) -> bool {
    let store = &machine.store;
    let is_unchanged = |&reason: &EntryId| {
        let latest = store
            .latest(store.entry(reason).slot)
            .map(|entry| store.entry(entry));
        latest.is_some_and(|latest| {
            latest.value == store.entry(reason).value
                || latest.source.firing() == held.source.firing()
        })
    };
    held.reasons.iter().all(is_unchanged)
}

fn conclude_held_back(machine: &mut Machine, slot: Slot, held: HeldBack) {
    let entry = machine.conclude(slot, held.value, held.source, &held.reasons);
    if !held.notes.is_empty() {
        machine.store.attach(entry, Extra::Notes(held.notes));
    }
    forward::propagate(machine, slot, Change::New);
}

/// Takes the next step of the `Introduce` on top: seeks the first missing fact, from the `next` on,
/// that the wording of `slot` needs.
pub(in crate::engine) fn introduce(
    machine: &mut Machine,
    env: Environment,
    slot: Slot,
    next: usize,
) {
    let prerequisites = &env.program.catalogue.details(slot.fact).prerequisites;
    machine.stack.pop();
    for (index, &prerequisite) in prerequisites.iter().enumerate().skip(next) {
        if let Some(missing) = missing_slot(machine, env, slot.scope, prerequisite) {
            let next = index + 1;
            machine.stack.push(Frame::Introduce { slot, next });
            push_seek(machine, missing);
            return;
        }
    }
}

/// The prerequisite's slot, if it is needed, has no value and is not being sought already.
fn missing_slot(
    machine: &Machine,
    env: Environment,
    scope: Scope,
    prerequisite: Prerequisite,
) -> Option<Slot> {
    let slot_of = |fact| machine.store.slot(&env.program.catalogue, scope, fact);
    let holds = |&fact: &FactId| {
        !matches!(
            machine.store.value(slot_of(fact)),
            None | Some(Value::Uncertain | Value::Boolean(false))
        )
    };
    let slot = slot_of(prerequisite.fact);
    let is_missing = machine.store.latest(slot).is_none()
        && !machine.stack.is_sought(slot)
        && prerequisite.given.iter().flatten().all(holds);
    is_missing.then_some(slot)
}
