//! Arithmetic on facts that rules have no operator for. It is done in decimal, so that an amount
//! such as $4.35 is never taken for 4.3499….

use std::sync::Arc;

use minijinja::{Error, Value as Jinja};
use rust_decimal::prelude::ToPrimitive;
use rust_decimal::{Decimal, RoundingStrategy};

use super::arguments::{bind, whole_number};
use super::context::FillContext;
use super::fact_value::{FactValue, fault, plain};
use super::operations::operate;
use crate::value::{Operator, Value};

/// The decimal that a number stands for, without the rounding error in its last digits.
pub(super) fn decimal(number: f64) -> Option<Decimal> {
    // Above this, fifteen digits would not reach the cents.
    const LARGEST_TIDIED: f64 = 1e13;
    if number.abs() < LARGEST_TIDIED {
        let tidied: f64 = format!("{number:.14e}").parse().ok()?;
        return tidied.to_string().parse().ok();
    }
    number.to_string().parse().ok()
}

/// The nearest floating-point number.
pub(super) fn float(amount: Decimal) -> f64 {
    amount.to_string().parse().unwrap_or_default()
}

/// The `round` filter. Halves round away from zero, as they do in the rules.
pub(super) fn round(number: &FactValue, options: &[Jinja]) -> Result<Jinja, Error> {
    let [places, method] = bind(options, ["precision", "method"])?;
    let places = whole_number(places.as_ref(), 0)?;
    let strategy = match method.map(|method| method.to_string()).as_deref() {
        None | Some("common") => RoundingStrategy::MidpointAwayFromZero,
        Some("floor") => RoundingStrategy::ToNegativeInfinity,
        Some("ceil") => RoundingStrategy::ToPositiveInfinity,
        Some(_) => return Err(fault("round's method must be common, ceil or floor")),
    };
    let too_large = || fault("the rounded number is too large");
    let rounded = |amount| round_to(amount, places, strategy).ok_or_else(too_large);
    Ok(number.with_value(match (&number.value, number.decimal()) {
        (Value::Integer(_), Some(amount)) => {
            Value::Integer(rounded(amount)?.to_i64().ok_or_else(too_large)?)
        }
        (Value::Money(_), Some(amount)) => Value::Money(rounded(amount)?),
        (Value::Number(_), Some(amount)) => Value::Number(float(rounded(amount)?)),
        // It is too large for a decimal, so it has no fraction.
        (Value::Number(whole), None) => Value::Number(*whole),
        _ => return Err(fault("only numbers and money can be rounded")),
    }))
}

/// Rounds to a number of decimal places, which is negative for tens, hundreds and so on.
pub(super) fn round_to(
    amount: Decimal,
    places: i64,
    strategy: RoundingStrategy,
) -> Option<Decimal> {
    let digits = u32::try_from(places.unsigned_abs()).ok()?;
    let rounded = if places >= 0 {
        amount.round_dp_with_strategy(digits, strategy)
    } else {
        let step = Decimal::try_from_i128_with_scale(10_i128.checked_pow(digits)?, 0).ok()?;
        let steps = amount.checked_div(step)?;
        steps
            .round_dp_with_strategy(0, strategy)
            .checked_mul(step)?
    };
    // This also takes the sign off a zero.
    Some(rounded.normalize())
}

/// The `int` filter, which drops the fraction.
pub(super) fn int(number: &FactValue) -> Result<Option<Jinja>, Error> {
    refuse_unless_numeric(number)?;
    let whole = number.decimal().and_then(|amount| amount.trunc().to_i128());
    Ok(whole.map(integer))
}

/// The `float` filter.
pub(super) fn bare(number: &FactValue) -> Result<Option<Jinja>, Error> {
    refuse_unless_numeric(number)?;
    Ok(number.decimal().map(|amount| number.bare(float(amount))))
}

/// Jinja2 would make 0 of a date, and hide the slip.
fn refuse_unless_numeric(value: &FactValue) -> Result<(), Error> {
    match value.value {
        Value::Date(_) | Value::Time(_) | Value::Set(_) | Value::Record(_) => {
            Err(fault(format!("{} is not a number", value.shown())))
        }
        _ => Ok(()),
    }
}

pub(super) fn integer(whole: i128) -> Jinja {
    i64::try_from(whole).map_or_else(|_| Jinja::from(whole), Jinja::from)
}

fn decimal_of(value: &Jinja) -> Option<Decimal> {
    match (FactValue::of(value), value.as_i64()) {
        (Some(fact_value), _) => fact_value.decimal(),
        (None, Some(whole)) => Some(whole.into()),
        (None, None) => decimal(f64::try_from(value.clone()).ok()?),
    }
}

fn is_negative(value: &Jinja) -> bool {
    decimal_of(value).map_or_else(
        || plain(value) < Jinja::from(0),
        |amount| amount < Decimal::ZERO,
    )
}

pub(super) fn negate(context: &Arc<FillContext>, value: &Jinja) -> Result<Option<Jinja>, Error> {
    operate(context, Operator::Times, value, &Jinja::from(-1))
}

pub(super) fn abs(context: &Arc<FillContext>, value: &Jinja) -> Result<Option<Jinja>, Error> {
    if decimal_of(value).is_none() {
        return Ok(None);
    }
    if is_negative(value) {
        return negate(context, value);
    }
    Ok(Some(value.clone()))
}

/// `%`, whose result has the sign of the divisor, where that of `MOD` has the sign of the dividend.
pub(super) fn remainder(
    context: &Arc<FillContext>,
    dividend: &Jinja,
    divisor: &Jinja,
) -> Result<Option<Jinja>, Error> {
    let Some(remainder) = operate(context, Operator::Mod, dividend, divisor)? else {
        return Ok(None);
    };
    let operand = FactValue::from_jinja(divisor, FactValue::of(dividend), context);
    let is_divisor_negative = operand.is_some_and(|operand| is_negative(&operand.plain()));
    if remainder.is_true() && is_negative(&remainder) != is_divisor_negative {
        return operate(context, Operator::Plus, &remainder, divisor);
    }
    Ok(Some(remainder))
}

/// `//`, which gives a bare whole number. Dividing as a rule does converts the units first.
pub(super) fn floor_quotient(
    context: &Arc<FillContext>,
    dividend: &Jinja,
    divisor: &Jinja,
) -> Result<Option<Jinja>, Error> {
    let is_plain_integer = |value: &Jinja| match FactValue::of(value) {
        Some(fact_value) => {
            matches!(fact_value.value, Value::Integer(_)) && !fact_value.ty.has_unit()
        }
        None => value.is_integer(),
    };
    // A floating-point quotient would lose the last digits of large whole numbers.
    if is_plain_integer(dividend) && is_plain_integer(divisor) && divisor.is_true() {
        return Ok(None);
    }
    let quotient = operate(context, Operator::Divided, dividend, divisor)?;
    let amount = quotient.as_ref().and_then(decimal_of);
    Ok(amount
        .and_then(|amount| amount.floor().to_i128())
        .map(integer))
}

/// `**`, which gives a bare number. A percentage counts as its fraction, as it does in a product.
pub(super) fn power(base: &Jinja, exponent: &Jinja) -> Result<Option<Jinja>, Error> {
    let is_percentage =
        |value: &Jinja| FactValue::of(value).is_some_and(|it| it.ty.is_percentage());
    let is_whole = |value: &Jinja| plain(value).is_integer() && !is_percentage(value);
    if is_whole(base) && is_whole(exponent) && !is_negative(exponent) {
        return Ok(None);
    }
    let number = |value: &Jinja| {
        let scale = if is_percentage(value) { 100.0 } else { 1.0 };
        Some(float(decimal_of(value)?) / scale)
    };
    let fact_value = FactValue::of(base).or(FactValue::of(exponent));
    let (Some(base), Some(exponent), Some(fact_value)) =
        (number(base), number(exponent), fact_value)
    else {
        return Ok(None);
    };
    let power = base.powf(exponent);
    if !power.is_finite() {
        return Err(fault("the power is too large, or is not a real number"));
    }
    Ok(Some(fact_value.bare(power)))
}
