//! Statements for tests and the verifier, in which rounding must not hide a difference.

use super::narrator::Narrator;
use crate::check::model::FactId;
use crate::consult::facts::known::Known;
use crate::engine::Slot;
use crate::english;
use crate::value::{DateOrder, Value};

/// The statement that `slot` has `value`, with no capital or full stop added.
pub(crate) fn bare_clause(known: Known, slot: Slot, value: &Value) -> String {
    let mut narrator = Narrator::new(known);
    let text = narrator.wording(slot.fact).statement(value);
    let clause = narrator.fill(slot, text, Some(value));
    english::without_full_stop(&clause).to_owned()
}

/// The same statement as a sentence, with the exact amount as well if it is shown rounded.
pub(crate) fn exact_sentence(
    known: Known,
    date_order: DateOrder,
    slot: Slot,
    value: &Value,
) -> String {
    let exact = match value {
        _ if as_shown(known, date_order, slot.fact, value).same_as(value) => String::new(),
        Value::Money(amount) => format!(" (exactly {})", amount.normalize()),
        Value::Number(number) => format!(" (exactly {number})"),
        _ => String::new(),
    };
    english::sentence(&(bare_clause(known, slot, value) + &exact))
}

/// An amount after the rounding that showing it does.
pub(crate) fn as_shown(known: Known, date_order: DateOrder, fact: FactId, value: &Value) -> Value {
    let whole = known.program.catalogue.format(fact);
    let item = whole.item();
    let format = item.as_ref().unwrap_or(whole);
    let shown = format.show(value, known.clock);
    matches!(value, Value::Money(_) | Value::Number(_))
        .then(|| format.read(&shown, date_order, known.clock))
        .and_then(Result::ok)
        .unwrap_or_else(|| value.clone())
}
