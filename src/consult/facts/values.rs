//! Small rules about values that every way of giving a fact shares.

use crate::check::model::{Catalogue, FactId};
use crate::english;
use crate::value::{Kind, Type, Value, is_uncertain_word};

/// Whether a text is one of the ways to say "I don't know".
pub(crate) fn means_uncertain(answer: &str) -> bool {
    answer.eq_ignore_ascii_case("u") || is_uncertain_word(answer)
}

/// The opposite truth, if the fact was named by its negative. Other values have no opposite.
pub(crate) fn negate_if(value: Value, negated: bool) -> Value {
    match value {
        Value::Boolean(truth) => Value::Boolean(truth != negated),
        other => other,
    }
}

/// Turns an answer to the fact's question into the fact's value, or the value into the answer.
pub(crate) fn as_asked(catalogue: &Catalogue, fact: FactId, value: Value) -> Value {
    negate_if(value, catalogue.is_asked_in_negative(fact))
}

/// Writes out a gender such as "f" in full. The values of other facts are unchanged.
pub(crate) fn with_full_gender(catalogue: &Catalogue, fact: FactId, value: Value) -> Value {
    match &value {
        Value::Text(gender) if catalogue.kind(fact) == Kind::Gender => {
            Value::Text(english::gender(gender).into())
        }
        _ => value,
    }
}

/// A list of records is answered with its length, and a list of values with text.
pub(crate) fn answer_kind(ty: Type) -> Kind {
    match ty.kind {
        Kind::List if ty.is_list_of_records() => Kind::Integer,
        Kind::List => Kind::String,
        kind => kind,
    }
}
