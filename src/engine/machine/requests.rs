//! Runs the routine on top of the stack until it pauses, and then does what it asked for.

use super::frames::{Activation, Frame, Mode};
use super::interpreter::{self, Request};
use super::operands::Operands;
use super::{calls, memory};
use crate::check::model::FactId;
use crate::engine::chaining::assign::{self, Origin};
use crate::engine::chaining::{backward, examples, firing, restart};
use crate::engine::extensions::{duties, rule_sets, uncertain_lists};
use crate::engine::halt::Step;
use crate::engine::{Environment, Failure, Halt, Machine, Range, Slot};

/// `running` is a copy of the frame on top.
#[inline]
pub(super) fn run_routine(
    machine: &mut Machine,
    env: Environment,
    mut running: Activation,
) -> Step {
    let paused = if machine.coverage.is_some() {
        run_with_coverage(machine, env, &mut running)
    } else {
        interpreter::run_plainly(machine, env, &mut running)
    };
    machine.stack.update_top(&running);
    match paused {
        Ok(request) => carry_out(machine, env, running, request),
        // Nobody has asked for this rule's result. If anybody does, it will fail again and be reported.
        Err(Failure::Value(_) | Failure::Raised(_)) if running.mode == Mode::Silent => {
            firing::stop_silently(machine, env, running.root as usize);
            Ok(())
        }
        Err(failure) => Err(machine.fail(env, failure)),
    }
}

#[cold]
#[inline(never)]
fn run_with_coverage(
    machine: &mut Machine,
    env: Environment,
    running: &mut Activation,
) -> Result<Request, Failure> {
    let mut coverage = machine.coverage.take().unwrap_or_default();
    let paused = interpreter::run(machine, env, running, &mut *coverage);
    machine.coverage = Some(coverage);
    paused
}

#[inline]
fn carry_out(
    machine: &mut Machine,
    env: Environment,
    running: Activation,
    request: Request,
) -> Step {
    let (catalogue, code) = (&env.program.catalogue, &env.program.code);
    let slot = |machine: &Machine, fact| machine.store.slot(catalogue, running.scope, fact);
    match request {
        Request::Need(slot) => need(machine, env, &running, slot),
        Request::Assign(fact) | Request::Accumulate(fact) => {
            let origin = if matches!(request, Request::Accumulate(_)) {
                Origin::Accumulation
            } else {
                Origin::Statement
            };
            machine.stack.step_past_instruction();
            assign::assign(machine, env, running, slot(machine, fact), origin);
            return memory::keep_within_limits(machine, env);
        }
        Request::SkipLoop { guard, absent_kind } => {
            if let Err(record) =
                uncertain_lists::skip_loop(machine, env, running, guard, absent_kind)
            {
                need(machine, env, &running, record);
            }
        }
        Request::Conclude(fact) => {
            machine.stack.step_past_instruction();
            duties::conclude_standing(machine, env, &running, fact);
        }
        Request::Introduce(fact) => {
            machine.stack.step_past_instruction();
            let slot = slot(machine, fact);
            machine.stack.push(Frame::Introduce { slot, next: 0 });
        }
        Request::Call {
            rule,
            returns,
            as_goal,
        } => {
            let call = calls::Call {
                rule,
                returns,
                as_goal,
            };
            return calls::call(machine, env, running, call);
        }
        Request::Apply(number) => {
            return rule_sets::apply(machine, env, running, &code.applications[number as usize]);
        }
        Request::Forget(fact) => {
            machine.stack.step_past_instruction();
            restart::forget(machine, slot(machine, fact));
        }
        Request::ForgetAll => {
            machine.has_forgotten_all = true;
            return restart::back_track(machine, env, 0, 0);
        }
        Request::Quit { session_only } => return Err(Halt::Exited { session_only }),
        Request::Ask(fact) => {
            let slot = slot(machine, fact);
            // Working out the ranges may have given the fact a value.
            if machine.store.latest(slot).is_some() {
                return firing::finish(machine, env, running);
            }
            let ranges = ranges(&machine.operands, env, running, fact);
            return Err(Halt::Question(slot, ranges));
        }
        Request::Weigh(table) => {
            machine.stack.step_past_instruction();
            examples::weigh(machine, env, &code.example_tables[table as usize], running);
        }
        Request::Stop if running.is_applied => rule_sets::stop(machine, running),
        Request::Return | Request::Stop => return firing::finish(machine, env, running),
        // Only a bookmark interrupts, and it runs the loop itself.
        Request::Interrupted => {}
    }
    Ok(())
}

/// The running instruction lacks a fact. A silent firing stops, and any other seeks the fact.
#[inline]
fn need(machine: &mut Machine, env: Environment, running: &Activation, slot: Slot) {
    if running.mode.is_silent() {
        firing::stop_silently(machine, env, running.root as usize);
    } else {
        backward::push_seek(machine, slot);
    }
}

/// The ranges of a fact whose question's routine has reached its `Ask`.
pub(super) fn ranges(
    operands: &Operands,
    env: Environment,
    running: Activation,
    fact: FactId,
) -> Vec<Range> {
    let Some(question) = env.program.code.questions.get(&fact) else {
        return Vec::new();
    };
    let bounds = operands.above(running.operands);
    Range::from_bounds(&question.is_span, bounds.map(|(value, _)| value.clone())).collect()
}
