//! Small rules about values that every way of giving a fact shares.

use crate::value::{Value, is_uncertain_word};

pub(crate) fn means_uncertain(answer: &str) -> bool {
    answer.eq_ignore_ascii_case("u") || is_uncertain_word(answer)
}

pub(crate) fn negate_if(value: Value, negated: bool) -> Value {
    match value {
        Value::Boolean(truth) => Value::Boolean(truth != negated),
        other => other,
    }
}
