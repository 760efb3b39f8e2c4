//! Rules that are applied to values: their local values, and how they start and stop.

use foldhash::HashSet;

use crate::compile::Function;
use crate::compile::bytecode::Application;
use crate::engine::machine::frames::Activation;
use crate::engine::{EntryId, Failure, Machine, Step, Trace, World};
use crate::source::limits;
use crate::value::Value;

/// A value that lasts for one run of a rule.
#[derive(Clone, Debug)]
pub(in crate::engine) struct Local {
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
    pub(in crate::engine) fn load_local(&mut self, running: Activation, number: u32) {
        let local = self.stack.local(running, number);
        self.steps += local.reasons.len() as u64 / 64;
        self.operands.push_with(local.value.clone(), &local.reasons);
    }

    /// Pops a value into a local. Its reasons are all that this run has on the stack.
    pub(in crate::engine) fn store_local(&mut self, running: Activation, number: u32) {
        let local = self.stack.local(running, number);
        if local.value != *self.operands.top() {
            self.store.count_change();
        }
        local.value = self.operands.top().clone();
        let known = std::mem::take(&mut local.reasons).len();
        add_reasons(
            &mut local.reasons,
            self.operands.reasons_above(running.operands),
            known,
        );
        self.operands.drop_last(1);
    }

    /// Copies the top value into a local, with no reasons.
    pub(in crate::engine) fn bind_local(&mut self, running: Activation, number: u32) {
        *self.stack.local(running, number) = Local {
            value: self.operands.top().clone(),
            ..Local::UNSET
        };
    }

    /// Adds all the reasons that this run has on the stack to those of a local.
    pub(in crate::engine) fn remember(&mut self, running: Activation, number: u32) {
        let reasons = &mut self.stack.local(running, number).reasons;
        add_reasons(
            reasons,
            self.operands.reasons_above(running.operands),
            reasons.len(),
        );
    }

    pub(in crate::engine) fn call_host(
        &mut self,
        running: Activation,
        function: &Function,
    ) -> Result<(), Failure> {
        let count = function.arity();
        (0..count).for_each(|number| self.load_local(running, number as u32));
        let arguments: Vec<Value> = self.operands.last(count).cloned().collect();
        let result = function.call(&arguments).map_err(Failure::Value)?;
        self.operands.push(result, None);
        Ok(())
    }

    /// Starts a rule with the operands on top of the stack as its first locals. One operand is left
    /// under its own, to become its result. A transfer takes over the caller's, and its frame.
    pub(in crate::engine) fn apply(
        &mut self,
        world: World,
        caller: Activation,
        application: &Application,
    ) -> Step {
        if self.stack.applied_depth() >= limits::APPLY_DEPTH {
            return Err(self.fail(world, Failure::TooDeep));
        }
        self.go_to(self.stack.len() - 1, caller.address + 1);
        if !application.has_instance {
            self.operands.push(Value::Boolean(false), None);
        }
        let count = application.arguments as usize;
        let arguments = self
            .operands
            .above(self.operands.height_below(count + 1))
            .take(count);
        let arguments: Vec<Local> = arguments
            .map(|(value, reasons)| Local {
                value: value.clone(),
                reasons: distinct(reasons),
            })
            .collect();
        let scope = match *self.operands.top() {
            Value::Uncertain => None,
            Value::Record(instance) => Some(self.store.roster.bind(caller.scope, instance)),
            _ => Some(caller.scope),
        };
        self.operands.drop_under_top(count);
        let Some(scope) = scope else {
            return Ok(());
        };
        let Some(scope) = self.scope_for(world, application.rule, scope) else {
            return Err(self.fail(world, Failure::NoInstance));
        };
        self.trace(Trace::Calling(application.rule));
        if application.is_transfer && caller.is_applied {
            self.stack.pop();
            self.operands.collapse(caller.operands);
            self.operands.thin_out(distinct);
        }
        let callee = Activation {
            root: caller.root,
            is_applied: true,
            ..self.activation(world, application.rule.into(), scope, caller.mode)
        };
        self.enter(callee);
        self.stack.add_locals(arguments);
        Ok(())
    }

    /// Ends a rule. If it was applied, the value on top of the stack is its result, for all the
    /// reasons that it has there.
    pub(in crate::engine) fn stop(&mut self, world: World, running: Activation) -> Step {
        if !running.is_applied {
            return self.finish_routine(world, running);
        }
        self.stack.pop();
        self.operands.collapse(running.operands);
        self.operands.thin_out(distinct);
        Ok(())
    }
}

/// Repeats are taken out only when the count passes a power of two on its way from `known`, so that
/// a long total is not searched at every step.
fn add_reasons(reasons: &mut Vec<EntryId>, more: &[EntryId], known: usize) {
    reasons.extend_from_slice(more);
    if reasons.len().checked_ilog2() > known.checked_ilog2() {
        *reasons = distinct(reasons);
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
