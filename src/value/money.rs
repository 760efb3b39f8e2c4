//! Exact decimal arithmetic for money, and conversion to and from floating-point numbers.

use std::cmp::Ordering;

use rust_decimal::prelude::ToPrimitive;
use rust_decimal::{Decimal, RoundingStrategy};

use super::float::{LAST_PLACE_ERROR, Scale};
use super::{Fault, Value};

/// Digits that every `f64` holds faithfully.
const FLOAT_DIGITS: u32 = 15;

pub(super) fn round(amount: Decimal, decimals: u32) -> Decimal {
    amount.round_dp_with_strategy(decimals, RoundingStrategy::MidpointAwayFromZero)
}

fn digits(amount: Decimal) -> u32 {
    amount
        .mantissa()
        .unsigned_abs()
        .checked_ilog10()
        .map_or(0, |log| log + 1)
}

/// Whether an amount has so many digits that it must come from a division that did not end.
fn is_recurring(amount: Decimal) -> bool {
    amount.scale() >= 22 || (amount.scale() >= 10 && digits(amount) >= 24)
}

/// Repairs the last digits after a recurring decimal, so that a third of $100 times 3 is $100.
fn repair_recurring(amount: Option<Decimal>) -> Result<Decimal, Fault> {
    let amount = amount.ok_or(Fault::MoneyOverflow)?;
    if !is_recurring(amount) {
        return Ok(amount);
    }
    let shorter = round(amount, amount.scale() - 4).normalize();
    Ok(if shorter.scale() + 10 <= amount.scale() {
        shorter
    } else {
        amount
    })
}

pub(super) fn compare(left: Decimal, right: Decimal) -> Ordering {
    if is_recurring(left) && is_recurring(right) {
        let allowed = Decimal::new(1, left.scale().min(right.scale()) - 4);
        if left
            .checked_sub(right)
            .is_some_and(|difference| difference.abs() <= allowed)
        {
            return Ordering::Equal;
        }
    }
    left.cmp(&right)
}

pub(super) fn add(left: Decimal, right: Decimal) -> Result<Decimal, Fault> {
    if compare(left, -right) == Ordering::Equal {
        return Ok(Decimal::ZERO);
    }
    repair_recurring(left.checked_add(right))
}

pub(super) fn remainder(dividend: Decimal, divisor: Decimal) -> Result<Decimal, Fault> {
    if divisor.is_zero() {
        return Err(Fault::DivisionByZero);
    }
    repair_recurring(dividend.checked_rem(divisor))
}

pub(super) fn to_float(amount: Decimal) -> f64 {
    if digits(amount) <= FLOAT_DIGITS && amount.scale() <= FLOAT_DIGITS {
        return amount.mantissa() as f64 / 10u64.pow(amount.scale()) as f64;
    }
    amount
        .to_string()
        .parse()
        .ok()
        .or(amount.to_f64())
        .unwrap_or(0.0)
}

/// The decimal that a number was meant to be: its shortest form, less any trailing rounding error.
pub(super) fn from_float(number: f64) -> Option<Decimal> {
    for decimals in 0..=6 {
        let shift = f64::from(10u32.pow(decimals));
        let shifted = (number * shift).round();
        if shifted.abs() < 1e15 && shifted / shift == number {
            return Some(Decimal::new(shifted as i64, decimals));
        }
    }
    let shortest: Decimal = number.to_string().parse().ok()?;
    let tidied = to_float_digits(shortest, 0);
    // Only a run of zeros or nines before the last digits shows that they are error.
    Some(if tidied.scale() + 4 <= shortest.scale() {
        tidied
    } else {
        shortest
    })
}

/// Rounds to the significant digits that an `f64` holds, but keeps at least `fewest_decimals`.
fn to_float_digits(amount: Decimal, fewest_decimals: u32) -> Decimal {
    let excess = digits(amount).saturating_sub(FLOAT_DIGITS);
    round(
        amount,
        amount.scale().saturating_sub(excess).max(fewest_decimals),
    )
    .normalize()
}

/// Any numeric value as an amount.
pub(super) fn from_value(value: &Value) -> Result<Decimal, Fault> {
    match value {
        Value::Money(amount) => Ok(*amount),
        Value::Integer(integer) => Ok(Decimal::from(*integer)),
        _ => Factor::of(value)?.times(Decimal::ONE),
    }
}

/// What an amount is multiplied by. It is a fraction so that a third of $900 is exactly $300.
#[derive(Clone, Copy)]
pub(super) struct Factor {
    numerator: Decimal,
    denominator: Decimal,
    /// Whether the factor came from an `f64` that is no short decimal or simple fraction. A product
    /// is then rounded to the digits that an `f64` holds.
    approximate: bool,
}

impl Factor {
    fn exact(numerator: Decimal) -> Factor {
        Factor {
            numerator,
            denominator: Decimal::ONE,
            approximate: false,
        }
    }

    pub fn of(value: &Value) -> Result<Factor, Fault> {
        match value {
            Value::Integer(integer) => Ok(Factor::exact(Decimal::from(*integer))),
            Value::Money(amount) => Ok(Factor::exact(*amount)),
            Value::Number(number) => Factor::of_float(*number),
            _ => Err(Fault::WrongType),
        }
    }

    fn of_float(number: f64) -> Result<Factor, Fault> {
        let decimal = from_float(number).ok_or(Fault::MoneyOverflow)?;
        // A recurring decimal can end in a zero or two by chance.
        if digits(decimal) < FLOAT_DIGITS - 1 || decimal.scale() <= 6 {
            return Ok(Factor::exact(decimal));
        }
        Ok(match simple_fraction(number) {
            Some((numerator, denominator)) => Factor {
                denominator: denominator.into(),
                ..Factor::exact(numerator.into())
            },
            None => Factor {
                approximate: digits(decimal) >= FLOAT_DIGITS,
                ..Factor::exact(decimal)
            },
        })
    }

    pub fn inverse(self) -> Factor {
        Factor {
            numerator: self.denominator,
            denominator: self.numerator,
            ..self
        }
    }

    pub fn scaled(self, scale: Scale) -> Result<Factor, Fault> {
        if scale == Scale::SAME {
            return Ok(self);
        }
        self.and(Factor::of_float(scale.multiplier)?)?
            .and(Factor::of_float(scale.divisor)?.inverse())
    }

    /// The product of two factors.
    fn and(self, other: Factor) -> Result<Factor, Fault> {
        Ok(Factor {
            numerator: repair_recurring(self.numerator.checked_mul(other.numerator))?,
            denominator: repair_recurring(self.denominator.checked_mul(other.denominator))?,
            approximate: self.approximate || other.approximate,
        })
    }

    pub fn times(self, amount: Decimal) -> Result<Decimal, Fault> {
        if self.denominator.is_zero() {
            return Err(Fault::DivisionByZero);
        }
        let mut product = repair_recurring(amount.checked_mul(self.numerator))?;
        if self.denominator != Decimal::ONE {
            product = repair_recurring(product.checked_div(self.denominator))?;
        }
        Ok(if self.approximate {
            to_float_digits(product, 4)
        } else {
            product
        })
    }
}

/// The fraction with a small denominator that a number stands for, found by continued fractions.
fn simple_fraction(number: f64) -> Option<(i64, i64)> {
    const LARGEST_DENOMINATOR: f64 = 1e6;
    let target = number.abs();
    let (mut earlier, mut latest) = ((0.0, 1.0), (1.0, 0.0));
    let mut rest = target;
    loop {
        let whole = rest.floor();
        let (numerator, denominator) = (whole * latest.0 + earlier.0, whole * latest.1 + earlier.1);
        if !(denominator <= LARGEST_DENOMINATOR && numerator < 1e15) {
            return None;
        }
        if (numerator / denominator - target).abs() <= target * LAST_PLACE_ERROR {
            return Some((numerator.copysign(number) as i64, denominator as i64));
        }
        (earlier, latest) = (latest, (numerator, denominator));
        rest = (rest - whole).recip();
    }
}
