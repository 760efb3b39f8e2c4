//! Backward chaining: finds a fact that a rule needs.

use super::firing::{fire, fire_unless_running};
use super::forward::{self, Change};
use crate::check::model::{FactId, Prerequisite, RuleId};
use crate::engine::extensions::records;
use crate::engine::halt::Step;
use crate::engine::machine::frames::{Frame, Mode, Seek, SeekStage};
use crate::engine::{Environment, Halt, Machine, Scope, Slot, Trace};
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
                machine.conclude(slot, Value::Uncertain, fallback.source, &fallback.reasons);
                forward::propagate(machine, slot, Change::New);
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
        SeekStage::Question => match code.questions.get(&fact) {
            Some(question) if !machine.stack.blocks(question.routine, scope) => {
                fire(machine, env, question.routine, scope, Mode::Support);
            }
            // Either the fact has no range, or its range depends on the fact itself and cannot limit it.
            _ => return Err(Halt::Question(slot, Vec::new())),
        },
    }
    Ok(())
}

/// Fires one of the rules for the fact that is sought.
#[inline]
fn try_rule(machine: &mut Machine, env: Environment, rule: RuleId, slot: Slot) {
    let catalogue = &env.program.catalogue;
    let Some(scope) = machine.store.scope_for(catalogue, rule, slot.scope) else {
        return;
    };
    // A rule that is running cannot be fired again, but it may already have found the fact uncertain.
    if !machine.pass.held_back.is_empty()
        && machine.stack.blocks(rule.into(), scope)
        && let Some(held) = machine.pass.held_back.get(&(rule.into(), slot))
        && let Some(Frame::Seek(seek)) = machine.stack.top_mut()
    {
        seek.fallback.get_or_insert_with(|| Box::new(held.clone()));
    }
    fire_unless_running(machine, env, rule, scope, Mode::Backward);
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
