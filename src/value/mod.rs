//! Numbers, money, dates, times and units: reading, computing and showing them.
//!
//! Units are static. A [`Type`] is a kind with its unit, currency or zone, known when the program
//! loads, and a [`Value`] is a bare magnitude in its type's own unit. So a mismatch of units is an
//! error at load time, and running a rule never looks a unit up.
//!
//! A value passes through this layer in four steps:
//!
//! 1. `constant` reads it from a program, or `format` reads it from an answer, a cell or saved
//!    facts. Both use `numeral` for digits, `amount` for a unit or currency, and `calendar`.
//! 2. `inference` works out the type that holds two others, and the factor between two units.
//! 3. `operator` resolves each operator once, to a [`Binary`], [`Unary`] or [`Conversion`] that
//!    holds its scale factors, and applies it at run time. `float` and `money` do the arithmetic.
//! 4. `format` shows the result in the fact's style.
//!
//! `unit` and `currency` read the tables in `units/`. `set` and `list` hold the values and
//! operators that extensions add.

mod amount;
mod calendar;
mod constant;
mod currency;
mod data;
mod defaults;
mod error;
mod float;
mod format;
mod inference;
mod list;
mod money;
mod number_style;
mod numeral;
mod operator;
mod price;
mod random;
mod set;
#[cfg(test)]
mod tests;
mod text;
mod types;
mod unit;

use std::cmp::Ordering;
use std::sync::Arc;

use chrono::NaiveDate;
use rust_decimal::Decimal;

pub use calendar::{Clock, DateOrder};
pub(crate) use constant::{Constant, is_uncertain_word, read_constant};
pub(crate) use defaults::Defaults;
pub(crate) use error::{Fault, Problem, Refusal};
pub(crate) use format::{Conventions, Format, Misread, Point, Stored, enumerate};
pub(crate) use list::{Fold, ListEnd};
pub use list::{Instance, List};
pub(crate) use operator::{Binary, Conversion, Mismatch, Operator, TimeUnit, Unary, UnaryOperator};
pub(crate) use random::random;
pub use set::Ranges;
pub(crate) use set::{EXTENSION_MARK, Property, is_nothing, marked_constant};
pub(crate) use text::{MAX_TEXT_BYTES, with_plain_dashes};
pub use types::Kind;
pub(crate) use types::Type;

/// The value of a fact. A magnitude is in the fact's own unit: a fact in kilometres holds 2 for 2 km.
#[non_exhaustive]
#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    /// The value cannot be known.
    Uncertain,
    /// True or false.
    Boolean(bool),
    /// A whole number.
    Integer(i64),
    /// A finite number.
    Number(f64),
    /// An exact amount, not rounded to the currency's minor unit.
    Money(Decimal),
    /// A day in the years 1 to 9999.
    Date(NaiveDate),
    /// Seconds from midnight in the fact's time zone. Arithmetic can take it outside the day.
    Time(i64),
    /// A string or a gender.
    Text(Arc<str>),
    /// A period or a band.
    Set(Ranges),
    /// Values or instances, in order.
    List(List),
    /// One instance of a record kind.
    Record(Instance),
}

impl Value {
    /// `EQUALS` for two values of one type, except that uncertain is the same as uncertain.
    #[inline]
    pub(crate) fn same_as(&self, other: &Value) -> bool {
        match (self, other) {
            (Value::Boolean(left), Value::Boolean(right)) => left == right,
            (Value::Integer(left), Value::Integer(right)) => left == right,
            (Value::Uncertain, Value::Uncertain) => true,
            (Value::Text(left), Value::Text(right)) => text::same(left, right),
            (Value::Set(left), Value::Set(right)) => left == right,
            (Value::Record(left), Value::Record(right)) => left == right,
            (Value::List(left), Value::List(right)) => left.matches(right, Value::same_as),
            _ => compare(self, other) == Some(Ordering::Equal),
        }
    }

    /// The value, if a fact of this kind could have it. Values from outside pass through here.
    pub(crate) fn checked_as(self, kind: Kind) -> Option<Value> {
        match (kind, self) {
            (Kind::Number, Value::Integer(whole)) => Some(Value::Number(whole as f64)),
            (Kind::Money, Value::Integer(whole)) => Some(Value::Money(whole.into())),
            (Kind::Number, Value::Number(number)) => float::finite(number).ok(),
            (Kind::String | Kind::Gender, Value::Text(text)) => (text.len() <= MAX_TEXT_BYTES)
                .then(|| Value::Text(crate::source::clean(&text).trim().into())),
            (Kind::Date, Value::Date(date)) => {
                calendar::date::add_days(date, 0).ok().map(Value::Date)
            }

            (_, value @ Value::Uncertain)
            | (Kind::Boolean, value @ Value::Boolean(_))
            | (Kind::Integer, value @ Value::Integer(_))
            | (Kind::Money, value @ Value::Money(_))
            | (Kind::Time, value @ Value::Time(_)) => Some(value),
            _ => None,
        }
    }

    /// A key that equal values of one type are meant to share, so that a search for repeats need
    /// compare only values with the same key.
    pub(crate) fn rough_key(&self) -> String {
        match (self, self.to_float()) {
            (Value::Text(text), _) => text::fold(text),
            (_, Some(number)) => (number as f32 + 0.0).to_string(),
            _ => format!("{self:?}"),
        }
    }

    fn to_float(&self) -> Option<f64> {
        match self {
            Value::Integer(integer) => Some(*integer as f64),
            Value::Number(number) => Some(*number),
            Value::Money(amount) => Some(money::to_float(*amount)),
            _ => None,
        }
    }
}

/// Orders two values in one unit, allowing for rounding error. `None` if they have no order.
pub(crate) fn compare(left: &Value, right: &Value) -> Option<Ordering> {
    Some(match (left, right) {
        (Value::Integer(left), Value::Integer(right)) | (Value::Time(left), Value::Time(right)) => {
            left.cmp(right)
        }
        (Value::Date(left), Value::Date(right)) => left.cmp(right),
        (Value::Money(left), Value::Money(right)) => money::compare(*left, *right),
        (Value::Money(left), Value::Integer(right)) => money::compare(*left, (*right).into()),
        (Value::Integer(left), Value::Money(right)) => money::compare((*left).into(), *right),
        _ => float::compare(left.to_float()?, right.to_float()?),
    })
}
