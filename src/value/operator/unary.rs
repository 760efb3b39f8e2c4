//! Unary operators: signs, the parts of a date or time, and `n DAYS`.

use chrono::Datelike;

use crate::value::calendar::time;
use crate::value::float::{self, Scale};
use crate::value::types::Unit;
use crate::value::unit::{Base, Measure};
use crate::value::{Fault, Kind, Problem, Type, Value, inference};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Period {
    Second,
    Minute,
    Hour,
    Day,
    Week,
    Month,
    Year,
}

impl Period {
    fn measure(self) -> Measure {
        Measure::of(match self {
            Period::Second => Base::SECOND,
            Period::Minute => Base::MINUTE,
            Period::Hour => Base::HOUR,
            Period::Day => Base::DAY,
            Period::Week => Base::WEEK,
            Period::Month => Base::MONTH,
            Period::Year => Base::YEAR,
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum UnaryOperator {
    Negate,
    /// Unary `PLUS`.
    Identity,
    /// `DAY d`, `HOUR t`.
    Part(Period),
    /// `n DAYS`.
    Duration(Period),
}

/// A unary operator, resolved for the type of its operand.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Unary(Method);

#[derive(Clone, Debug, PartialEq)]
enum Method {
    Keep,
    Negate,
    Scale(Scale),
    Part(Period),
}

impl Unary {
    /// The operation, and the type of its result.
    pub(crate) fn resolve(
        operator: UnaryOperator,
        operand: Type,
    ) -> Result<(Unary, Type), Problem> {
        let resolved = match operator {
            UnaryOperator::Negate if operand.is_numeric() => {
                Ok((Method::Negate, operand.without_year_mark()))
            }
            UnaryOperator::Negate => Err("inappropriate terms for MINUS"),
            UnaryOperator::Identity if operand.is_numeric() => Ok((Method::Keep, operand)),
            UnaryOperator::Identity => Err("inappropriate terms for PLUS"),
            UnaryOperator::Part(period) => match (period, operand.kind) {
                (Period::Second | Period::Minute | Period::Hour, kind) if kind != Kind::Time => {
                    Err("SECOND/MINUTE/HOUR applied to non-time")
                }
                (Period::Day | Period::Week | Period::Month | Period::Year, kind)
                    if kind != Kind::Date =>
                {
                    Err("DAY/MONTH/YEAR applied to non-date")
                }
                (Period::Year, _) => Ok((Method::Part(period), Type::YEAR_OF_DATE)),
                _ => Ok((Method::Part(period), Type::plain(Kind::Integer))),
            },
            UnaryOperator::Duration(period) => {
                duration(period.measure(), operand).ok_or("bad WEEKS/MONTHS/YEARS type")
            }
        };
        match resolved {
            Ok((method, result)) => Ok((Unary(method), result)),
            Err(message) => {
                let needed = match operator {
                    UnaryOperator::Part(Period::Hour | Period::Minute | Period::Second) => "a time",
                    UnaryOperator::Part(_) => "a date",
                    _ => "a number",
                };
                Err(Problem::new(message).with_hint(format!("the value is {operand}, and {needed} is needed; if it is a fact, check its declaration")))
            }
        }
    }

    pub(crate) fn apply(&self, operand: &Value) -> Result<Value, Fault> {
        match (&self.0, operand) {
            (_, Value::Uncertain) | (Method::Keep, _) => Ok(operand.clone()),
            (Method::Negate, Value::Integer(integer)) => integer
                .checked_neg()
                .map(Value::Integer)
                .ok_or(Fault::IntegerOverflow),
            (Method::Negate, Value::Number(number)) => float::finite(-number),
            (Method::Negate, Value::Money(amount)) => Ok(Value::Money(-*amount)),
            (Method::Scale(scale), _) => {
                float::finite(scale.apply(operand.to_float().ok_or(Fault::WrongType)?))
            }
            (Method::Part(period), _) => part(*period, operand)
                .map(Value::Integer)
                .ok_or(Fault::WrongType),
            _ => Err(Fault::WrongType),
        }
    }
}

/// A plain number takes the unit, and another duration is converted to it.
fn duration(measure: Measure, operand: Type) -> Option<(Method, Type)> {
    let unit = Unit::of(measure);
    let scale = match (operand.kind, operand.unit) {
        (Kind::Integer | Kind::Number, Unit::Measure { measure: own, .. }) => {
            inference::between(own, measure).ok()?
        }
        (Kind::Integer | Kind::Number, Unit::Days) => {
            inference::between(Measure::DAYS, measure).ok()?
        }
        (Kind::Integer | Kind::Number, _) => Scale::SAME,
        _ => return None,
    };
    Some(match scale {
        Scale::SAME => (
            Method::Keep,
            Type {
                kind: operand.kind,
                unit,
            },
        ),
        scale => (
            Method::Scale(scale),
            Type {
                kind: Kind::Number,
                unit,
            },
        ),
    })
}

fn part(period: Period, value: &Value) -> Option<i64> {
    Some(match (period, value) {
        (Period::Hour, Value::Time(seconds)) => time::to_parts(*seconds)[0],
        (Period::Minute, Value::Time(seconds)) => time::to_parts(*seconds)[1],
        (Period::Second, Value::Time(seconds)) => time::to_parts(*seconds)[2],
        (Period::Day, Value::Date(date)) => date.day().into(),
        (Period::Week, Value::Date(date)) => date.iso_week().week().into(),
        (Period::Month, Value::Date(date)) => date.month().into(),
        (Period::Year, Value::Date(date)) => date.year().into(),
        _ => return None,
    })
}
