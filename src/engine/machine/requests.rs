//! Runs the routine on top of the stack until it pauses, and then does what it asked for.

use super::calls;
use super::frames::{Activation, Frame, Mode};
use super::interpreter::{self, Request};
use super::operands::Operands;
use crate::check::model::FactId;
use crate::engine::chaining::assign::{self, Reads};
use crate::engine::chaining::{backward, examples, firing, restart};
use crate::engine::extensions::{duties, rule_sets};
use crate::engine::halt::Step;
use crate::engine::{Failure, Halt, Machine, Range, World};
use crate::source::limits;

/// `running` is a copy of the frame on top.
#[inline]
pub(super) fn run_routine(machine: &mut Machine, world: World, mut running: Activation) -> Step {
    let paused = if machine.coverage.is_some() {
        run_with_coverage(machine, world, &mut running)
    } else {
        interpreter::run_plainly(machine, world, &mut running)
    };
    machine.stack.update_top(&running);
    match paused {
        Ok(request) => carry_out(machine, world, running, request),
        // Nobody has asked for this rule's result. If anybody does, it will fail again and be reported.
        Err(Failure::Value(_) | Failure::Raised(_)) if running.mode == Mode::Silent => {
            firing::stop_silently(machine, world, running.root as usize);
            Ok(())
        }
        Err(failure) => Err(machine.fail(world, failure)),
    }
}

#[cold]
#[inline(never)]
fn run_with_coverage(
    machine: &mut Machine,
    world: World,
    running: &mut Activation,
) -> Result<Request, Failure> {
    let mut coverage = machine.coverage.take().unwrap_or_default();
    let paused = interpreter::run(machine, world, running, &mut *coverage);
    machine.coverage = Some(coverage);
    paused
}

#[inline]
fn carry_out(machine: &mut Machine, world: World, running: Activation, request: Request) -> Step {
    let (catalogue, code) = (&world.program.catalogue, &world.program.code);
    let slot = |machine: &Machine, fact| machine.store.slot(catalogue, running.scope, fact);
    match request {
        Request::Need(_) if running.mode.is_silent() => {
            firing::stop_silently(machine, world, running.root as usize);
        }
        Request::Need(slot) => backward::push_seek(machine, slot),
        Request::Assign(fact) | Request::Accumulate(fact) => {
            let reads = if matches!(request, Request::Accumulate(_)) {
                Reads::ItsTarget
            } else {
                Reads::OtherFacts
            };
            machine.stack.step_past_instruction();
            assign::assign(machine, world, running, slot(machine, fact), reads);
            if machine.store.text_bytes() > limits::WORKING_TEXT_BYTES {
                return Err(machine.fail(world, Failure::TooMuchText));
            }
        }
        Request::Conclude(fact) => {
            machine.stack.step_past_instruction();
            duties::conclude_standing(machine, world, &running, fact);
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
            return calls::call(machine, world, running, call);
        }
        Request::Apply(number) => {
            return rule_sets::apply(machine, world, running, &code.applications[number as usize]);
        }
        Request::Forget(fact) => {
            machine.stack.step_past_instruction();
            restart::forget(machine, slot(machine, fact));
        }
        Request::ForgetAll => return restart::back_track(machine, world, 0, 0),
        Request::Quit { session_only } => return Err(Halt::Exited { session_only }),
        Request::Ask(fact) => {
            let slot = slot(machine, fact);
            // Working out the ranges may have given the fact a value.
            if machine.store.latest(slot).is_some() {
                return firing::finish(machine, world, running);
            }
            let ranges = ranges(&machine.operands, world, running, fact);
            return Err(Halt::Question(slot, ranges));
        }
        Request::Weigh(table) => {
            machine.stack.step_past_instruction();
            examples::weigh(
                machine,
                world,
                &code.example_tables[table as usize],
                running,
            );
        }
        Request::Stop if running.is_applied => rule_sets::stop(machine, running),
        Request::Return | Request::Stop => return firing::finish(machine, world, running),
        // Only a bookmark interrupts, and it runs the loop itself.
        Request::Interrupted => {}
    }
    Ok(())
}

/// The ranges of a fact whose question's routine has reached its `Ask`.
pub(super) fn ranges(
    operands: &Operands,
    world: World,
    running: Activation,
    fact: FactId,
) -> Vec<Range> {
    let Some(question) = world.program.code.questions.get(&fact) else {
        return Vec::new();
    };
    let bounds = operands.above(running.operands);
    Range::from_bounds(&question.is_span, bounds.map(|(value, _)| value.clone())).collect()
}
