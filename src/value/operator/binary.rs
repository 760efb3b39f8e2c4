//! Applying a binary operator.

use std::cmp::Ordering;

use chrono::NaiveDate;

use super::{Operator, arithmetic};
use crate::value::calendar::{SECONDS_PER_DAY, Scheme, Zone, date, year};
use crate::value::float::{self, Scale};
use crate::value::list::ListOperation;
use crate::value::set::SetOperation;
use crate::value::{Clock, Fault, Kind, Value, compare, text};

/// A binary operator, resolved for the types of its operands.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Binary {
    pub(super) operator: Operator,
    pub(super) method: BinaryMethod,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum BinaryMethod {
    /// Compares values that are in one unit.
    Compare,
    /// Compares once the right operand is in the left one's unit.
    CompareScaled(Scale),
    /// Arithmetic on two integers in one unit.
    Integers,
    /// `PLUS`, `MINUS` or `MOD`, once the operand on `side` is in the result's unit.
    Sum {
        result: Kind,
        side: Side,
        scale: Scale,
    },
    /// `TIMES` or `DIVIDED`, with the result then scaled to its unit.
    Product {
        result: Kind,
        scale: Scale,
    },
    Text,
    /// Moves the date, period, time or year on `side` by the other operand, scaled to a count of `step`.
    Move {
        side: Side,
        step: Step,
        scale: Scale,
    },
    DaysBetween,
    YearsBetween,
    /// Compares or subtracts two times.
    TimesOfDay {
        left: Zone,
        right: Zone,
    },
    Sets(SetOperation),
    Lists(ListOperation),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Side {
    Left,
    Right,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Step {
    Second,
    Day,
    Month,
    Year,
    /// A month or year of a calendar other than the Gregorian.
    MonthOf(Scheme),
    YearOf(Scheme),
}

impl Step {
    fn move_date(self, start: NaiveDate, count: i64) -> Result<NaiveDate, Fault> {
        match self {
            Step::Day => date::add_days(start, count),
            Step::Month => date::add_months(start, count),
            Step::MonthOf(scheme) => scheme.add_months(start, count),
            Step::YearOf(scheme) => scheme.add_years(start, count),
            Step::Second | Step::Year => Err(Fault::WrongType),
        }
    }
}

impl Binary {
    /// Applies the operator. An uncertain operand gives an uncertain result, unless it is an item
    /// being pushed onto a list. The commonest cases come first, so that they can be inlined.
    #[inline]
    pub(crate) fn apply(&self, left: &Value, right: &Value, clock: &Clock) -> Result<Value, Fault> {
        match (&self.method, left, right) {
            (BinaryMethod::Compare, Value::Integer(left), Value::Integer(right)) => {
                Ok(self.comparison_result(left.cmp(right)))
            }
            (BinaryMethod::Compare, Value::Boolean(left), Value::Boolean(right)) => {
                Ok(self.comparison_result(left.cmp(right)))
            }
            (BinaryMethod::Integers, Value::Integer(left), Value::Integer(right)) => {
                arithmetic::integers(self.operator, *left, *right).map(Value::Integer)
            }
            _ => self.apply_to_others(left, right, clock),
        }
    }

    /// The result for operands in this order, if it simply compares values in one unit.
    pub(crate) fn compares_as(&self, ordering: Ordering) -> Option<bool> {
        (self.method == BinaryMethod::Compare)
            .then(|| self.comparison_result(ordering) == Value::Boolean(true))
    }

    /// The result of this comparison for operands that are in this order.
    #[inline]
    pub(super) fn comparison_result(&self, ordering: Ordering) -> Value {
        Value::Boolean(match self.operator {
            Operator::NotEqual => ordering.is_ne(),
            Operator::Less => ordering.is_lt(),
            Operator::LessEqual => ordering.is_le(),
            Operator::Greater => ordering.is_gt(),
            Operator::GreaterEqual => ordering.is_ge(),
            _ => ordering.is_eq(),
        })
    }

    fn apply_to_others(&self, left: &Value, right: &Value, clock: &Clock) -> Result<Value, Fault> {
        let ordered = |right: &Value| {
            compare(left, right)
                .map(|ordering| self.comparison_result(ordering))
                .ok_or(Fault::WrongType)
        };
        match (&self.method, left, right) {
            (BinaryMethod::Lists(operation), ..) => {
                operation.apply(self.operator, left, right, clock)
            }
            (_, Value::Uncertain, _) | (_, _, Value::Uncertain) => Ok(Value::Uncertain),
            (BinaryMethod::Compare, ..) => ordered(right),
            (BinaryMethod::CompareScaled(scale), ..) => ordered(&Value::Number(
                scale.apply(right.to_float().ok_or(Fault::WrongType)?),
            )),
            (
                BinaryMethod::Sum {
                    result,
                    side,
                    scale,
                },
                ..,
            ) => {
                let scales = match side {
                    Side::Left => [*scale, Scale::SAME],
                    Side::Right => [Scale::SAME, *scale],
                };
                arithmetic::sum(self.operator, *result, [left, right], scales)
            }
            (BinaryMethod::Product { result, scale }, ..) => {
                arithmetic::product(self.operator, *result, left, right, *scale)
            }
            (BinaryMethod::Text, Value::Text(left), Value::Text(right)) => {
                self.on_text(left, right)
            }
            (
                BinaryMethod::Move {
                    side: Side::Left,
                    step,
                    scale,
                },
                ..,
            ) => self.moved(left, right, *step, *scale),
            (
                BinaryMethod::Move {
                    side: Side::Right,
                    step,
                    scale,
                },
                ..,
            ) => self.moved(right, left, *step, *scale),
            (BinaryMethod::Sets(operation), ..) => operation.apply(self.operator, left, right),
            (BinaryMethod::DaysBetween, Value::Date(left), Value::Date(right)) => Ok(
                Value::Integer(left.signed_duration_since(*right).num_days()),
            ),
            (BinaryMethod::YearsBetween, Value::Integer(left), Value::Integer(right)) => {
                year::between(*left, *right)
                    .map(Value::Integer)
                    .ok_or(Fault::IntegerOverflow)
            }
            (
                BinaryMethod::TimesOfDay {
                    left: left_zone,
                    right: right_zone,
                },
                Value::Time(left),
                Value::Time(right),
            ) => {
                let right = right_zone.convert(*right, *left_zone, clock);
                let gap = left.checked_sub(right).ok_or(Fault::TimeOutOfRange)?;
                Ok(if self.operator == Operator::Minus {
                    Value::Integer(gap)
                } else {
                    self.comparison_result(gap.cmp(&0))
                })
            }
            _ => Err(Fault::WrongType),
        }
    }

    fn on_text(&self, left: &str, right: &str) -> Result<Value, Fault> {
        match self.operator {
            Operator::Plus => text::join(left, right),
            Operator::In => Ok(Value::Boolean(text::contains(right, left))),
            Operator::Matches => Ok(Value::Integer(text::similarity(left, right))),
            operator => Ok(Value::Boolean(
                text::same(left, right) == (operator == Operator::Equal),
            )),
        }
    }

    /// `start` moved by `distance`, once `scale` has made the distance a count of `step`.
    fn moved(
        &self,
        start: &Value,
        distance: &Value,
        step: Step,
        scale: Scale,
    ) -> Result<Value, Fault> {
        let out_of_range = match step {
            Step::Second => Fault::TimeOutOfRange,
            Step::Year => Fault::IntegerOverflow,
            _ => Fault::DateOutOfRange,
        };
        let count = match distance {
            Value::Time(seconds) => Some(seconds.div_euclid(SECONDS_PER_DAY)),
            Value::Integer(count) if scale == Scale::SAME => Some(*count),
            _ => {
                let count = scale.apply(distance.to_float().ok_or(Fault::WrongType)?);
                match step {
                    Step::Second => float::round(count),
                    _ if float::is_whole(count) => float::round(count),
                    Step::Day => return Err(Fault::FractionOfDay),
                    Step::Month | Step::MonthOf(_) => return Err(Fault::FractionOfMonth),
                    Step::Year | Step::YearOf(_) => return Err(Fault::FractionOfYear),
                }
            }
        };
        let count = if self.operator == Operator::Minus {
            count.and_then(i64::checked_neg)
        } else {
            count
        };
        let count = count.ok_or(out_of_range.clone())?;
        match (start, step) {
            (Value::Date(start), _) => step.move_date(*start, count).map(Value::Date),
            (Value::Set(period), _) => {
                let shift = |end| {
                    let day = date::from_number(end).ok_or(Fault::DateOutOfRange)?;
                    step.move_date(day, count).map(date::number)
                };
                period.moved(shift).map(Value::Set)
            }
            (Value::Time(start), Step::Second) => start
                .checked_add(count)
                .map(Value::Time)
                .ok_or(out_of_range),
            (Value::Integer(start), Step::Year) => year::add(*start, count)
                .map(Value::Integer)
                .ok_or(out_of_range),
            _ => Err(Fault::WrongType),
        }
    }
}
