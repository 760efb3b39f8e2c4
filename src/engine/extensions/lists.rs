//! Going through a list. While a loop runs, the stack holds `[list, position, result so far]`.

use crate::compile::bytecode::Address;
use crate::engine::Failure;
use crate::engine::machine::interpreter::Flow;
use crate::engine::machine::operands::Operands;
use crate::value::{Clock, Fold, Value};

/// `Op::EachStart`. Returns the steps to charge for indexing the list.
#[inline(never)]
pub(in crate::engine) fn start(operands: &mut Operands, hides: bool) -> u64 {
    let mut steps = 0;
    if let Value::List(list) = operands.top() {
        let list = list.indexed();
        steps = list.len() as u64 / 16;
        // An empty list keeps its reasons, since there will be no others.
        if hides && !list.is_empty() {
            operands.drop_last(1);
            operands.push(Value::List(list), None);
        } else {
            operands.replace(Value::List(list));
        }
    }
    operands.push(Value::Integer(0), None);
    steps
}

/// `Op::EachNext`.
#[inline(never)]
pub(in crate::engine) fn next_item(operands: &mut Operands, end: Address) -> Flow {
    let (Value::List(list), &Value::Integer(position)) = (operands.peek(2), operands.peek(1))
    else {
        return Flow::Jump(end);
    };
    let Some(item) = list.get(position as usize).cloned() else {
        return Flow::Jump(end);
    };
    operands.set(1, Value::Integer(position + 1));
    operands.push(item, None);
    Flow::Next
}

/// `Op::Fold`. An uncertain item is the only reason for the uncertain result.
#[inline(never)]
pub(in crate::engine) fn fold(
    operands: &mut Operands,
    fold: &Fold,
    clock: &Clock,
) -> Result<(), Failure> {
    let (so_far, next) = operands.top_two();
    let result = fold.add(so_far, next, clock).map_err(Failure::Value)?;
    let is_certain = result != Value::Uncertain;
    operands.combine(result, is_certain, true);
    Ok(())
}

/// `Op::EachEnd`.
#[inline(never)]
pub(in crate::engine) fn end(operands: &mut Operands, hides: bool) {
    let result = match operands.top() {
        // A minimum or maximum starts as `Fold::nothing`, and is still that if no item counted.
        Value::List(_) => Value::Uncertain,
        gathered => gathered.clone(),
    };
    operands.merge(2, Value::Uncertain);
    let keeps_list = !(hides && operands.has_reasons());
    operands.combine(result, keeps_list, true);
}
