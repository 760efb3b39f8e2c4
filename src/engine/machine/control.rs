//! Calling, returning, forgetting and back-tracking.

use foldhash::HashSet;

use crate::check::model::RuleId;
use crate::engine::machine::frames::{Activation, Mode};
use crate::engine::{Failure, Halt, Machine, Slot, Step, Trace, World};

impl Machine {
    pub(in crate::engine) fn call(
        &mut self,
        world: World,
        caller: Activation,
        rule: RuleId,
        returns: bool,
        as_goal: bool,
    ) -> Step {
        self.trace(Trace::Calling(rule));
        let Some(scope) = self.scope_for(world, rule, caller.scope) else {
            return Err(self.fail(world, Failure::NoInstance));
        };
        let blocked = self.stack.blocks(rule.into(), scope);
        if blocked {
            self.trace(Trace::Blocked(rule));
            let is_target = |running: &&Activation| {
                running.routine == rule.into()
                    && running.home == scope
                    && running.mode == Mode::Goal
            };
            let target = (!caller.mode.is_silent())
                .then(|| self.stack.activations().rfind(is_target).copied());
            if let Some(running) = target.flatten() {
                return self.back_track(world, running.premises as usize, running.entries as usize);
            }
        }
        let index = self.stack.len() - 1;
        if let Some(caller) = self.stack.activation(index) {
            caller.address += 1;
        }
        if blocked {
            return Ok(());
        }
        let mut callee = Activation {
            root: caller.root,
            returns,
            ..self.activation(world, rule.into(), scope, caller.mode)
        };
        if caller.mode == Mode::Goal {
            let first_time = self.first_time(rule);
            callee.premises = first_time as u32;
            if as_goal {
                self.pass.goal = Some(rule);
                self.pass.reported.clear();
                // Passes after the first start, as far as a person can tell, at the new goal.
                if first_time < self.store.premises().len() {
                    self.output.messages.truncate(self.pass.earlier_messages);
                }
            }
        }
        self.enter(callee);
        Ok(())
    }

    /// How many premises there were when the goal first made the call that it is making now.
    fn first_time(&mut self, rule: RuleId) -> usize {
        let number = self.pass.calls;
        self.pass.calls += 1;
        if self
            .calls
            .get(number)
            .is_none_or(|&(called, _)| called != rule)
        {
            self.calls.truncate(number);
            self.calls.push((rule, self.store.premises().len()));
        }
        self.calls[number].1
    }

    pub(in crate::engine) fn finish_routine(&mut self, world: World, running: Activation) -> Step {
        if running.provisional && self.deferred.len() > running.deferred as usize {
            let mut seen = HashSet::default();
            let mut facts = self.deferred.split_off(running.deferred as usize);
            facts.retain(|&(fact, _)| seen.insert(fact));
            // The rule stays on the stack meanwhile, so that its own results do not fire it again.
            facts.into_iter().rev().for_each(|(fact, changed)| {
                self.push_reaction(fact, changed, !running.mode.is_silent())
            });
            return Ok(());
        }
        self.stack.pop();
        self.operands.leave(running.operands, 0);
        if running.provisional {
            self.pass.provisional_from.pop();
        }
        if running.root as usize == self.stack.len() {
            self.store
                .set_decided(running.routine, running.home, !running.withheld);
            self.withdraw_outdated(world, running);
            if matches!(running.mode, Mode::Forward | Mode::Daemon) {
                self.agenda.finish(
                    (RuleId::new(running.routine.index()), running.home),
                    self.store.len(),
                );
            }
        }
        if running.returns {
            Ok(())
        } else {
            Err(Halt::Finished)
        }
    }

    /// Drops a fact and all that came after it.
    pub(in crate::engine) fn forget(&mut self, slot: Slot) {
        let Some(first) = self
            .store
            .latest(slot)
            .and_then(|latest| self.store.history(latest).last())
        else {
            return;
        };
        let premises = self.store.premises().len();
        self.trace(Trace::Forgot(slot));
        self.undo(first.index());
        if self.store.premises().len() < premises {
            self.restart();
        } else {
            // With the same premises, a restart would only arrive here again.
            self.operands.void_reasons_from(first.index());
            self.pass.must_repeat = true;
        }
    }

    /// Goes back to when there were only so many premises and entries, and starts again.
    pub(in crate::engine) fn back_track(
        &mut self,
        world: World,
        premises: usize,
        entries: usize,
    ) -> Step {
        let Some(&first) = self.store.premises().get(premises) else {
            return Err(self.fail(world, Failure::EndlessLoop));
        };
        for index in premises..self.store.premises().len() {
            self.trace(Trace::Forgot(
                self.store.entry(self.store.premises()[index]).slot,
            ));
        }
        self.undo(entries.min(first.index()));
        self.restart();
        Ok(())
    }
}
