//! The unit of a product or quotient.

use super::Operator;
use super::binary::BinaryMethod;
use super::resolve::{OperatorError, Resolution};
use crate::value::float::Scale;
use crate::value::inference::{self, UnitClash};
use crate::value::price::Factors;
use crate::value::types::Unit;
use crate::value::unit::Measure;
use crate::value::{Kind, Type};

const RATIO: Type = Type {
    kind: Kind::Number,
    unit: Unit::Ratio,
};

/// `TIMES` or `DIVIDED` of two numeric types.
pub(super) fn resolve(operator: Operator, left: Type, right: Type) -> Resolution {
    let divides = operator == Operator::Divided;
    let (result, scale) = match (left.kind, right.kind) {
        (Kind::Money, Kind::Money) if divides => (RATIO, inference::scale(left, right)?),
        (Kind::Money, Kind::Money) => return Err(UnitClash::Dimensions.into()),
        (Kind::Money, _) => of_money(left, right, divides)?,
        (_, Kind::Money) if divides => return Err(UnitClash::Dimensions.into()),
        (_, Kind::Money) => of_money(right, left, divides)?,
        _ => {
            let (unit, scale) = of_numbers(left, right, divides)?;
            let is_whole = left.kind == Kind::Integer && right.kind == Kind::Integer && !divides;
            if is_whole && scale == Scale::SAME {
                return Ok((
                    BinaryMethod::Integers,
                    Type {
                        kind: Kind::Integer,
                        unit,
                    },
                ));
            }
            (
                Type {
                    kind: Kind::Number,
                    unit,
                },
                scale,
            )
        }
    };
    Ok((
        BinaryMethod::Product {
            result: result.kind,
            scale,
        },
        result,
    ))
}

/// The type and scale of money multiplied or divided by `factor`.
fn of_money(amount: Type, factor: Type, divides: bool) -> Result<(Type, Scale), OperatorError> {
    let factors = match amount.unit {
        Unit::Money { factors, .. } => factors,
        _ => Factors::NONE,
    };
    let (factors, scale) = match (factor.is_percentage(), divides) {
        (true, true) => (factors, Scale::HUNDREDTH.inverse()),
        (true, false) => (factors, Scale::HUNDREDTH),
        (false, true) => factors.times(factor, -1)?,
        (false, false) => factors.times(factor, 1)?,
    };
    let result = amount.currency().map_or(amount, Type::money);
    Ok((result.with_factors(factors), scale))
}

/// The unit and scale of a product or quotient in which neither side is money.
fn of_numbers(left: Type, right: Type, divides: bool) -> Result<(Unit, Scale), OperatorError> {
    let scaled_unit = |ty: Type, otherwise: Unit| match ty.unit {
        Unit::Measure { .. } => ty.unit,
        Unit::Days | Unit::ScaledDays => Unit::ScaledDays,
        _ => otherwise,
    };
    match (left.is_percentage(), right.is_percentage(), divides) {
        (true, true, true) => return Ok((Unit::Ratio, Scale::SAME)),
        (_, true, true) => return Ok((scaled_unit(left, Unit::Ratio), Scale::HUNDREDTH.inverse())),
        (_, true, false) => return Ok((scaled_unit(left, Unit::Ratio), Scale::HUNDREDTH)),
        (true, _, false) => return Ok((scaled_unit(right, Unit::Ratio), Scale::HUNDREDTH)),
        (true, _, true) if right.measure().is_some() => return Err(UnitClash::Dimensions.into()),
        _ => {}
    }
    // A count of days is a plain number, except where it cancels against another duration.
    let measures = match (left.unit, left.measure(), right.unit, right.measure()) {
        (Unit::Days, _, _, Some(other))
            if (divides && other.is_duration()) || (!divides && other.is_rate()) =>
        {
            (Some(Measure::DAYS), Some(other))
        }
        (_, Some(other), Unit::Days, _)
            if (divides && other.is_day_or_longer()) || (!divides && other.is_rate()) =>
        {
            (Some(other), Some(Measure::DAYS))
        }
        (Unit::ScaledDays, _, _, Some(other)) | (_, Some(other), Unit::ScaledDays, _)
            if divides && other.is_day_or_longer() && other != Measure::DAYS =>
        {
            return Err(UnitClash::ScaledDays.into());
        }
        (_, left, _, right) => (left, right),
    };
    let is_days = |ty: Type| matches!(ty.unit, Unit::Days | Unit::ScaledDays);
    let unit = match measures {
        (None, None) if divides && is_days(right) => Unit::Ratio,
        (None, None) if divides => scaled_unit(left, Unit::Ratio),
        (None, None) => scaled_unit(left, scaled_unit(right, Unit::None)),
        (Some(_), None) => left.unit,
        (None, Some(_)) if !divides => right.unit,
        (first, second) => {
            let is_unchosen =
                |ty: Type| ty.is_incidental() && !ty.measure().is_some_and(Measure::is_temperature);
            let incidental = is_unchosen(left) || is_unchosen(right);
            return of_measures(
                first.unwrap_or(Measure::NONE),
                second.unwrap_or(Measure::NONE),
                divides,
                incidental,
            );
        }
    };
    Ok((unit, Scale::SAME))
}

/// The unit and scale of a product or quotient of two units of measurement.
fn of_measures(
    left: Measure,
    right: Measure,
    divides: bool,
    incidental: bool,
) -> Result<(Unit, Scale), OperatorError> {
    if divides && left.is_duration() && right.is_duration() {
        return Ok((Unit::Ratio, inference::between(left, right)?));
    }
    if left.is_temperature() && right.is_temperature() && left != right {
        return Err(UnitClash::Temperatures.into());
    }
    let power = if divides { -1 } else { 1 };
    let (measure, scale) = left.times(right, power).ok_or(OperatorError::TooComplex)?;
    // Metres times centimetres could as well be in square centimetres, so a price cannot be for the result.
    let is_as_written = left
        .cancelled(right, power)
        .is_some_and(|it| it.scale == scale);
    let incidental = incidental || !is_as_written;
    if measure.mixes_days_and_months()
        && !left.mixes_days_and_months()
        && !right.mixes_days_and_months()
    {
        return Err(UnitClash::DaysAndMonths.into());
    }
    let unit = if measure == Measure::NONE {
        Unit::Ratio
    } else {
        Unit::Measure {
            measure,
            incidental,
        }
    };
    Ok((unit, scale))
}
