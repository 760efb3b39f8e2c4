//! `APPLY` and `STOP`: rules that take arguments and give a result, and functions of the host.

use super::locals::Local;
use crate::compile::Function;
use crate::compile::bytecode::Application;
use crate::engine::halt::Step;
use crate::engine::machine::frames::Activation;
use crate::engine::store::reasons::distinct;
use crate::engine::{Environment, Failure, Machine, Trace};
use crate::source::limits;
use crate::value::Value;

/// `Op::Apply`: starts a rule with the top operands as its first locals.
///
/// One operand is left under the callee's own: the instance, or a stand-in. [`stop`] turns that operand
/// into the result. If the instance is uncertain, the rule is not run and the instance is the result.
pub(in crate::engine) fn apply(
    machine: &mut Machine,
    env: Environment,
    caller: Activation,
    application: &Application,
) -> Step {
    if machine.stack.applied_depth() >= limits::APPLY_DEPTH {
        return Err(machine.fail(env, Failure::TooDeep));
    }
    machine.stack.step_past_instruction();
    let operands = &mut machine.operands;
    if !application.has_instance {
        operands.push(Value::Boolean(false), None);
    }
    let count = application.arguments as usize;
    let arguments: Vec<Local> = (operands.above(operands.height_below(count + 1)))
        .take(count)
        .map(|(value, reasons)| Local {
            value: value.clone(),
            reasons: distinct(reasons),
        })
        .collect();
    operands.drop_under_top(count);
    let scope = match *operands.top() {
        Value::Uncertain => return Ok(()),
        Value::Record(instance) => machine.store.instance_table.bind(caller.scope, instance),
        _ => caller.scope,
    };
    let catalogue = &env.program.catalogue;
    let Some(scope) = machine.store.scope_for(catalogue, application.rule, scope) else {
        return Err(machine.fail(env, Failure::NoInstance));
    };
    machine.trace(Trace::Calling(application.rule));
    let mut callers_bytes = caller.callers_bytes as usize;
    if application.is_transfer && caller.is_applied {
        // The callee's result is the caller's, so the callee takes over the caller's frame.
        stop(machine, caller);
    } else {
        callers_bytes += machine.stack.locals.bytes_apart_from(&caller, &arguments);
    }
    if callers_bytes + machine.store.bytes() > limits::WORKING_BYTES {
        return Err(machine.fail(env, Failure::TooMuchMemory));
    }
    let callee = Activation {
        root: caller.root,
        is_applied: true,
        callers_bytes: callers_bytes as u32,
        ..machine.activation(env, application.rule.into(), scope, caller.mode)
    };
    machine.enter(callee);
    machine.stack.locals.add_arguments(arguments);
    Ok(())
}

/// Ends an applied rule. Its top operand is its result, with the reasons of all its operands.
pub(in crate::engine) fn stop(machine: &mut Machine, running: Activation) {
    machine.stack.pop();
    machine.operands.collapse(running.operands);
    machine.operands.remove_repeated_reasons();
}

/// `Op::Host`. The arguments stay on the stack, so that their reasons are those of the result.
#[inline(never)]
pub(in crate::engine) fn call_host(
    machine: &mut Machine,
    running: &Activation,
    function: &Function,
) -> Result<(), Failure> {
    let (operands, count) = (&mut machine.operands, function.arity());
    for number in 0..count as u32 {
        machine.steps += machine.stack.locals.of(running, number).load(operands);
    }
    let arguments: Vec<Value> = operands.last(count).cloned().collect();
    let result = function.call(&arguments).map_err(Failure::Value)?;
    operands.push(result, None);
    Ok(())
}
