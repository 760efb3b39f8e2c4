//! Making instances, and bringing them into scope.

use crate::check::model::RuleId;
use crate::compile::Compiled;
use crate::compile::bytecode::Bytecode;
use crate::engine::chaining::forward::{self, Change};
use crate::engine::halt::Step;
use crate::engine::machine::operands::Operands;
use crate::engine::{
    Environment, Failure, InstanceTable, Machine, Premise, Scope, Slot, Source, Store,
};
use crate::source::limits;
use crate::value::{List, Value};

/// Puts a premise in the store. The length of a list, or true for a record, becomes new instances.
pub(in crate::engine) fn record_premise(
    machine: &mut Machine,
    program: &Compiled,
    Premise { slot, mut value }: Premise,
) {
    if !program.catalogue.records.is_empty() {
        value = make_instances(machine, program, slot, value);
    }
    machine.store.record(slot, value, Source::Premise, &[]);
}

/// The value of `holder`, with instances in place of a length or of true.
fn make_instances(machine: &mut Machine, program: &Compiled, holder: Slot, value: Value) -> Value {
    let Some(kind) = program.catalogue.format(holder.fact).ty().record_kind() else {
        return value;
    };
    let store = &mut machine.store;
    if let Value::Integer(count) = value
        && store.instance_count() + count as usize > limits::INSTANCES
    {
        machine.has_too_many_instances = true;
        return Value::Uncertain;
    }
    let mut make = |place| {
        let instance =
            (store.instance_table).instance(&program.catalogue.records, kind, holder, place);
        store.admit(kind, instance);
        Value::Record(instance)
    };
    match value {
        Value::Boolean(true) => make(0),
        Value::Integer(count) => Value::List(List::new((1..=count as u32).map(make))),
        other => other,
    }
}

/// A record that no rule has given an instance gets one of its own, with no question asked.
pub(in crate::engine) fn make_record(
    machine: &mut Machine,
    env: Environment,
    holder: Slot,
) -> Step {
    let value = make_instances(machine, env.program, holder, Value::Boolean(true));
    if let Value::Record(instance) = value
        && machine.store.instance_table.origin(instance).depth as usize >= limits::INSTANCE_NESTING
    {
        return Err(machine.fail(env, Failure::NestedTooDeep));
    }
    machine.conclude(holder, value, Source::Made, &[]);
    forward::propagate(machine, holder, Change::New);
    Ok(())
}

/// The rule in a `DEFINE` that gives this slot its value.
#[inline]
pub(in crate::engine) fn definition(store: &Store, code: &Bytecode, slot: Slot) -> Option<RuleId> {
    if code.definitions.is_empty() {
        return None;
    }
    let instance = store.instance_table.principal(slot.scope)?;
    let record = store.instance_table.origin(instance).holder.fact;
    code.definitions.get(&(slot.fact, record)).copied()
}

/// `Op::This`.
#[inline(never)]
pub(in crate::engine) fn push_instance(
    operands: &mut Operands,
    instance_table: &InstanceTable,
    scope: Scope,
    kind: u8,
) {
    let instance = instance_table.member(scope, kind);
    operands.push(instance.map_or(Value::Uncertain, Value::Record), None);
}

/// `Op::Enter`. Returns the new scope. An item of a list of values is no instance, and changes nothing.
#[inline(never)]
pub(in crate::engine) fn enter_scope(
    operands: &mut Operands,
    instance_table: &InstanceTable,
    old: Scope,
) -> Scope {
    let new = match *operands.top() {
        Value::Record(instance) => instance_table.bind(old, instance),
        _ => old,
    };
    operands.push(Value::Integer(old.0.into()), None);
    new
}

/// `Op::Exit`. Returns the scope that `Op::Enter` saved.
#[inline(never)]
pub(in crate::engine) fn exit_scope(operands: &mut Operands) -> Scope {
    debug_assert!(matches!(operands.peek(1), Value::Integer(_)));
    let old = match *operands.peek(1) {
        Value::Integer(number) => Scope(number as u32),
        _ => Scope::SHARED,
    };
    operands.merge_into_top(3);
    old
}
