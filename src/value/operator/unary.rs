//! Unary operators: signs, the parts of a date or time, and `n DAYS`.

use chrono::Datelike;

use crate::source::Code;
use crate::value::calendar::{Scheme, time};
use crate::value::float::{self, Scale};
use crate::value::set::{Members, Property};
use crate::value::types::Unit;
use crate::value::unit::{BaseUnit, Measure};
use crate::value::{Fault, Kind, ListEnd, Problem, Type, Value, inference};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TimeUnit {
    Second,
    Minute,
    Hour,
    Day,
    Week,
    Month,
    Year,
}

impl TimeUnit {
    fn measure(self) -> Measure {
        Measure::of(match self {
            TimeUnit::Second => BaseUnit::SECOND,
            TimeUnit::Minute => BaseUnit::MINUTE,
            TimeUnit::Hour => BaseUnit::HOUR,
            TimeUnit::Day => BaseUnit::DAY,
            TimeUnit::Week => BaseUnit::WEEK,
            TimeUnit::Month => BaseUnit::MONTH,
            TimeUnit::Year => BaseUnit::YEAR,
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum UnaryOperator {
    Negate,
    /// Unary `PLUS`.
    Identity,
    /// `DAY d`, `HOUR t`.
    Part(TimeUnit),
    /// `n DAYS`.
    Duration(TimeUnit),
    /// The day of the week, from 1 for Monday.
    Weekday,
    Set(Property),
    List(ListEnd),
}

/// A unary operator, resolved for the type of its operand.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Unary(UnaryMethod);

#[derive(Clone, Debug, PartialEq)]
enum UnaryMethod {
    Keep,
    Negate,
    Scale(Scale),
    Part(TimeUnit),
    /// A part of a date in a calendar other than the Gregorian.
    PartIn(TimeUnit, Scheme),
    Set(Property, Members),
    Count,
    List(ListEnd),
}

impl Unary {
    /// The operation, and the type of its result.
    pub(crate) fn resolve(
        operator: UnaryOperator,
        operand: Type,
    ) -> Result<(Unary, Type), Problem> {
        let scheme = operand.scheme();
        let resolved = match operator {
            UnaryOperator::Set(Property::Count | Property::Length)
                if operand.kind == Kind::List =>
            {
                Ok((UnaryMethod::Count, Type::plain(Kind::Integer)))
            }
            UnaryOperator::List(end) => match (end, operand.item()) {
                (ListEnd::Last, Some(item)) => Ok((UnaryMethod::List(end), item)),
                (ListEnd::Rest, Some(_)) => Ok((UnaryMethod::List(end), operand)),
                (_, None) => Err("expected list after POP"),
            },
            UnaryOperator::Set(property) => {
                let method = UnaryMethod::Set(property, operand.members());
                return Ok((Unary(method), property.result(operand)?));
            }
            UnaryOperator::Weekday if operand.kind == Kind::Date => Ok((
                UnaryMethod::PartIn(TimeUnit::Day, Scheme::IsoWeek),
                Type::plain(Kind::Integer),
            )),
            UnaryOperator::Weekday => Err("WEEKDAY applied to non-date"),
            UnaryOperator::Negate if operand.kind == Kind::Band => {
                Ok((UnaryMethod::Negate, operand))
            }
            UnaryOperator::Identity if operand.kind == Kind::Band => {
                Ok((UnaryMethod::Keep, operand))
            }
            UnaryOperator::Negate if operand.is_numeric() => {
                Ok((UnaryMethod::Negate, operand.without_year_mark()))
            }
            UnaryOperator::Negate => Err("inappropriate terms for MINUS"),
            UnaryOperator::Identity if operand.is_numeric() => Ok((UnaryMethod::Keep, operand)),
            UnaryOperator::Identity => Err("inappropriate terms for PLUS"),
            UnaryOperator::Part(time_unit) => match (time_unit, operand.kind) {
                (TimeUnit::Second | TimeUnit::Minute | TimeUnit::Hour, kind)
                    if kind != Kind::Time =>
                {
                    Err("SECOND/MINUTE/HOUR applied to non-time")
                }
                (TimeUnit::Day | TimeUnit::Week | TimeUnit::Month | TimeUnit::Year, kind)
                    if kind != Kind::Date =>
                {
                    Err("DAY/MONTH/YEAR applied to non-date")
                }
                (TimeUnit::Month | TimeUnit::Year, _) if scheme == Scheme::DayNumber => {
                    return Err(Problem::new(
                        Code::WrongOperandType,
                        "MONTH/YEAR applied to a day number",
                    )
                    .with_hint("first assign it to a DATE that is declared with no UNIT"));
                }
                (TimeUnit::Year, _) if scheme != Scheme::Gregorian => {
                    Ok((UnaryMethod::PartIn(time_unit, scheme), Type::YEAR_OF_DATE))
                }
                _ if scheme != Scheme::Gregorian => Ok((
                    UnaryMethod::PartIn(time_unit, scheme),
                    Type::plain(Kind::Integer),
                )),
                (TimeUnit::Year, _) => Ok((UnaryMethod::Part(time_unit), Type::YEAR_OF_DATE)),
                _ => Ok((UnaryMethod::Part(time_unit), Type::plain(Kind::Integer))),
            },
            UnaryOperator::Duration(time_unit) => {
                duration(time_unit.measure(), operand).ok_or("bad WEEKS/MONTHS/YEARS type")
            }
        };
        match resolved {
            Ok((method, result)) => Ok((Unary(method), result)),
            Err(message) => {
                let needed = match operator {
                    UnaryOperator::Part(TimeUnit::Hour | TimeUnit::Minute | TimeUnit::Second) => {
                        "a time"
                    }
                    UnaryOperator::Part(_) | UnaryOperator::Weekday => "a date",
                    UnaryOperator::List(_) => "a list",
                    _ => "a number",
                };
                Err(Problem::new(Code::WrongOperandType, message).with_hint(format!("the value is {operand}, and {needed} is needed; if it is a fact, check its declaration")))
            }
        }
    }

    pub(crate) fn works_on_sets(&self) -> bool {
        matches!(self.0, UnaryMethod::Set(..))
    }

    pub(crate) fn apply(&self, operand: &Value) -> Result<Value, Fault> {
        match (&self.0, operand) {
            (_, Value::Uncertain) | (UnaryMethod::Keep, _) => Ok(operand.clone()),
            (UnaryMethod::Negate, Value::Integer(integer)) => integer
                .checked_neg()
                .map(Value::Integer)
                .ok_or(Fault::IntegerOverflow),
            (UnaryMethod::Negate, Value::Number(number)) => float::finite(-number),
            (UnaryMethod::Negate, Value::Money(amount)) => Ok(Value::Money(-*amount)),
            (UnaryMethod::Negate, Value::Set(band)) => band.negated().map(Value::Set),
            (UnaryMethod::Count, Value::List(list)) => Ok(Value::Integer(list.len() as i64)),
            (UnaryMethod::List(end), Value::List(list)) => end.of(list),
            (UnaryMethod::Set(property, members), _) => property.of(operand, *members),
            (UnaryMethod::PartIn(time_unit, scheme), Value::Date(date)) => {
                let parts = scheme.parts(*date);
                Ok(Value::Integer(match time_unit {
                    TimeUnit::Year => parts.year.into(),
                    TimeUnit::Month => parts.month.into(),
                    _ if *scheme == Scheme::DayNumber => Scheme::day_number(*date),
                    _ => parts.day.into(),
                }))
            }
            (UnaryMethod::Scale(scale), _) => {
                float::finite(scale.apply(operand.to_float().ok_or(Fault::WrongType)?))
            }
            (UnaryMethod::Part(time_unit), _) => part(*time_unit, operand)
                .map(Value::Integer)
                .ok_or(Fault::WrongType),
            _ => Err(Fault::WrongType),
        }
    }
}

/// Resolves `n DAYS` and the like. A plain number takes the unit, and another duration is converted
/// to it.
fn duration(measure: Measure, operand: Type) -> Option<(UnaryMethod, Type)> {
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
            UnaryMethod::Keep,
            Type {
                kind: operand.kind,
                unit,
            },
        ),
        scale => (
            UnaryMethod::Scale(scale),
            Type {
                kind: Kind::Number,
                unit,
            },
        ),
    })
}

fn part(time_unit: TimeUnit, value: &Value) -> Option<i64> {
    Some(match (time_unit, value) {
        (TimeUnit::Hour, Value::Time(seconds)) => time::to_parts(*seconds)[0],
        (TimeUnit::Minute, Value::Time(seconds)) => time::to_parts(*seconds)[1],
        (TimeUnit::Second, Value::Time(seconds)) => time::to_parts(*seconds)[2],
        (TimeUnit::Day, Value::Date(date)) => date.day().into(),
        (TimeUnit::Week, Value::Date(date)) => date.iso_week().week().into(),
        (TimeUnit::Month, Value::Date(date)) => date.month().into(),
        (TimeUnit::Year, Value::Date(date)) => date.year().into(),
        _ => return None,
    })
}
