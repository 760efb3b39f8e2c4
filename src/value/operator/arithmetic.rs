//! Checked arithmetic on integers, numbers and money.

use rust_decimal::Decimal;

use super::Operator;
use crate::value::float::{self, Scale};
use crate::value::money::{self, Factor};
use crate::value::{Fault, Kind, Value};

#[inline]
pub(super) fn integers(operator: Operator, left: i64, right: i64) -> Result<i64, Fault> {
    match operator {
        Operator::Plus => left.checked_add(right),
        Operator::Minus => left.checked_sub(right),
        Operator::Times => left.checked_mul(right),
        _ if right == 0 => return Err(Fault::DivisionByZero),
        Operator::Div => left.checked_div_euclid(right),
        Operator::Modulo => Some(left.wrapping_rem_euclid(right)),
        _ => Some(left.wrapping_rem(right)),
    }
    .ok_or(Fault::IntegerOverflow)
}

fn number(value: &Value) -> Result<f64, Fault> {
    value.to_float().ok_or(Fault::WrongType)
}

/// `PLUS`, `MINUS` or `MOD`.
pub(super) fn sum(
    operator: Operator,
    result: Kind,
    [left, right]: [&Value; 2],
    scales: [Scale; 2],
) -> Result<Value, Fault> {
    if result == Kind::Money {
        let (left, right) = (money::from_value(left)?, money::from_value(right)?);
        let amount = match operator {
            Operator::Plus => money::add(left, right),
            Operator::Minus => money::add(left, -right),
            _ => money::remainder(left, right),
        };
        return amount.map(Value::Money);
    }
    let (left, right) = (
        scales[0].apply(number(left)?),
        scales[1].apply(number(right)?),
    );
    float::finite(match operator {
        Operator::Plus => float::add(left, right),
        Operator::Minus => float::add(left, -right),
        _ if right == 0.0 => return Err(Fault::DivisionByZero),
        _ => float::remainder(left, right),
    })
}

/// `TIMES` or `DIVIDED`.
pub(super) fn product(
    operator: Operator,
    result: Kind,
    left: &Value,
    right: &Value,
    scale: Scale,
) -> Result<Value, Fault> {
    if result == Kind::Money {
        let (amount, factor) = match (left, right) {
            (Value::Money(amount), factor) | (factor, Value::Money(amount)) => {
                (amount, Factor::of(factor)?)
            }
            _ => return Err(Fault::WrongType),
        };
        let factor = if operator == Operator::Divided {
            factor.inverse()
        } else {
            factor
        };
        return factor.scaled(scale)?.times(*amount).map(Value::Money);
    }
    if operator == Operator::Times {
        return float::finite(scale.apply(number(left)? * number(right)?));
    }
    let divisor = number(right)?;
    if divisor == 0.0 {
        return Err(Fault::DivisionByZero);
    }
    // Dividing amounts as decimals keeps $0.30 over $0.10 at exactly 3.
    let exact = match (left, right) {
        (Value::Money(left), Value::Money(right)) => left
            .checked_div(*right)
            .filter(|ratio| ratio.abs() >= Decimal::new(1, 9)),
        _ => None,
    };
    float::finite(scale.apply(exact.map_or(number(left)? / divisor, money::to_float)))
}
