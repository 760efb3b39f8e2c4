//! `CALL` and `NEXT`. A called rule runs in its caller's mode, as a part of the rule that was fired.

use super::frames::{Activation, Mode};
use crate::check::model::RuleId;
use crate::engine::chaining::restart;
use crate::engine::halt::Step;
use crate::engine::{Environment, Failure, Machine, Trace};

pub(super) struct Call {
    pub rule: RuleId,
    /// False for `NEXT`.
    pub returns: bool,
    pub as_goal: bool,
}

/// The calls that the goal has made, in order, each with the number of premises when it was first made.
///
/// Calling a rule that is already running forgets the answers given since that rule started. The goal
/// runs again after each answer and makes the same calls, so only this list knows when that really was.
#[derive(Clone, Debug, Default)]
pub(in crate::engine) struct GoalCalls(Vec<(RuleId, usize)>);

impl GoalCalls {
    pub fn clear(&mut self) {
        self.0.clear();
    }

    /// Drops the calls that were first made when there were more premises than this.
    pub fn forget_after(&mut self, premises: usize) {
        let kept = self.0.partition_point(|&(_, first)| first <= premises);
        self.0.truncate(kept);
    }

    /// The number of premises when the goal first made its `number`th call. If that call is new, or
    /// was to another rule before, the answer is `premises_now`.
    fn premises_at(&mut self, number: usize, rule: RuleId, premises_now: usize) -> usize {
        if self.0.get(number).is_none_or(|&(called, _)| called != rule) {
            self.0.truncate(number);
            self.0.push((rule, premises_now));
        }
        self.0[number].1
    }
}

pub(super) fn call(
    machine: &mut Machine,
    env: Environment,
    caller: Activation,
    call: Call,
) -> Step {
    let (rule, catalogue) = (call.rule, &env.program.catalogue);
    machine.trace(Trace::Calling(rule));
    let Some(scope) = machine.store.scope_for(catalogue, rule, caller.scope) else {
        return Err(machine.fail(env, Failure::NoInstance));
    };
    if machine.stack.blocks(rule.into(), scope) {
        machine.trace(Trace::Blocked(rule));
        let is_callee = |running: &&Activation| {
            running.routine == rule.into() && running.home == scope && running.mode == Mode::Goal
        };
        let earlier = machine.stack.activations().rfind(is_callee).copied();
        if let Some(earlier) = earlier
            && !caller.mode.is_silent()
        {
            let (premises, entries) = (earlier.premises as usize, earlier.entries as usize);
            return restart::back_track(machine, env, premises, entries);
        }
        machine.stack.step_past_instruction();
        return Ok(());
    }
    machine.stack.step_past_instruction();
    let mut callee = Activation {
        root: caller.root,
        returns: call.returns,
        ..machine.activation(env, rule.into(), scope, caller.mode)
    };
    if caller.mode == Mode::Goal {
        let (pass, premises_now) = (&mut machine.pass, machine.store.premises().len());
        let premises_then = machine
            .goal_calls
            .premises_at(pass.call_count, rule, premises_now);
        pass.call_count += 1;
        callee.premises = premises_then as u32;
        if call.as_goal {
            pass.goal = Some(rule);
            pass.reported.clear();
            // To the person, later passes start at the new goal, so the old goal's messages are dropped.
            if premises_then < premises_now {
                machine.output.messages.truncate(pass.earlier_messages);
            }
        }
    }
    machine.enter(callee);
    Ok(())
}
