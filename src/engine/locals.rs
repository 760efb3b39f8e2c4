//! Rules that are applied to values: their local values, and how they start and stop.

use foldhash::HashSet;

use super::frame::Activation;
use super::{EntryId, Failure, Machine, Step, Trace, World};
use crate::compile::bytecode::Application;
use crate::source::limits;
use crate::value::Value;

/// A value that lasts for one run of a rule.
#[derive(Clone, Debug)]
pub(super) struct Local {
    pub value: Value,
    pub reasons: Vec<EntryId>,
}

impl Local {
    pub const UNSET: Local = Local {
        value: Value::Uncertain,
        reasons: Vec::new(),
    };
}

impl Machine {
    pub(super) fn load_local(&mut self, running: Activation, number: u32) {
        let local = self.stack.local(running, number);
        self.steps += local.reasons.len() as u64 / 64;
        self.operands.push_with(local.value.clone(), &local.reasons);
    }

    /// Pops a value into a local. Its reasons are all that this run has on the stack.
    pub(super) fn store_local(&mut self, running: Activation, number: u32) {
        let reasons = distinct(self.operands.reasons_above(running.operands));
        let local = self.stack.local(running, number);
        if local.value != *self.operands.top() {
            self.store.count_change();
        }
        *local = Local {
            value: self.operands.top().clone(),
            reasons,
        };
        self.operands.drop_last(1);
    }

    /// Starts a rule with the operands on top of the stack as its first locals.
    pub(super) fn apply(
        &mut self,
        world: World,
        caller: Activation,
        application: &Application,
    ) -> Step {
        if self.stack.applied_depth() >= limits::APPLY_DEPTH {
            return Err(self.fail(world, Failure::TooDeep));
        }
        self.trace(Trace::Calling(application.rule));
        let count = application.arguments as usize;
        let arguments = self.operands.above(self.operands.height_below(count));
        let arguments: Vec<Local> = arguments
            .map(|(value, reasons)| Local {
                value: value.clone(),
                reasons: distinct(reasons),
            })
            .collect();
        self.operands.drop_last(count);
        self.go_to(self.stack.len() - 1, caller.address + 1);
        let callee = Activation {
            root: caller.root,
            is_applied: true,
            ..self.activation(world, application.rule.into(), caller.mode)
        };
        self.enter(callee);
        self.stack.add_locals(arguments);
        Ok(())
    }

    /// Ends a rule. If it was applied, the value on top of the stack is its result, for all the
    /// reasons that it has there.
    pub(super) fn stop(&mut self, world: World, running: Activation) -> Step {
        if !running.is_applied {
            return self.finish_routine(world, running);
        }
        self.stack.pop();
        self.operands.collapse(running.operands);
        Ok(())
    }
}

/// Each entry once, where it was first read.
fn distinct(read: &[EntryId]) -> Vec<EntryId> {
    if read.len() < 2 {
        return read.to_vec();
    }
    let mut seen = HashSet::default();
    read.iter()
        .copied()
        .filter(|&entry| seen.insert(entry))
        .collect()
}
