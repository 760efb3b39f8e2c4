//! The `NOTE`s in a rule's header, which go with each fact that the rule assigns.

use crate::check::model::FactId;
use crate::engine::machine::operands::Operands;
use crate::engine::{Extra, Store};
use crate::value::Value;

/// `Op::Annotate`: pops the value of each of these notes.
#[inline(never)]
pub(in crate::engine) fn take(operands: &mut Operands, names: &[FactId]) -> Vec<(FactId, Value)> {
    let values = operands.last(names.len()).cloned();
    let notes = names.iter().copied().zip(values).collect();
    operands.drop_last(names.len());
    notes
}

/// `Op::ReadNote`. The top operand was just loaded, so its one reason is the entry that has the notes.
#[inline(never)]
pub(in crate::engine) fn read(operands: &mut Operands, store: &Store, note: FactId) {
    let notes = match operands.last_reason().and_then(|entry| store.extra(entry)) {
        Some(Extra::Notes(notes)) => notes.as_slice(),
        _ => &[],
    };
    let found = notes.iter().find(|(name, _)| *name == note);
    operands.replace(found.map_or(Value::Uncertain, |(_, value)| value.clone()));
}
