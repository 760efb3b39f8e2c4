//! Floating-point arithmetic that hides its rounding error.

use std::cmp::Ordering;

use super::{Fault, Value};

/// The rounding error that a long calculation can build up, relative to its result.
const GATHERED_ERROR: f64 = 1e-12;
/// The relative rounding error of a few operations.
pub(super) const LAST_PLACE_ERROR: f64 = 4.0 * f64::EPSILON;
/// A difference that shows in the six decimals displayed.
const VISIBLE_DIFFERENCE: f64 = 1e-6;

/// Whether two numbers differ by no more than rounding error.
pub(super) fn close(left: f64, right: f64) -> bool {
    let difference = (left - right).abs();
    let size = left.abs().max(right.abs());
    let allowed = (size * GATHERED_ERROR)
        .min(VISIBLE_DIFFERENCE)
        .max(size * LAST_PLACE_ERROR);
    left == right || (difference <= allowed && difference.is_finite())
}

pub(super) fn compare(left: f64, right: f64) -> Ordering {
    if close(left, right) {
        Ordering::Equal
    } else {
        left.total_cmp(&right)
    }
}

/// Adds two numbers. When they nearly cancel, their rounding error would be a large part of the
/// sum, so the sum keeps only the decimals that they had: `1000000.1 - 1000000` is `0.1`.
pub(super) fn add(left: f64, right: f64) -> f64 {
    let sum = left + right;
    let size = left.abs().max(right.abs());
    if sum.abs() * 100.0 >= size {
        sum
    } else if close(left, -right) {
        0.0
    } else {
        to_precision_of(sum, size)
    }
}

/// The remainder, with the sign of the dividend. `0.3 MOD 0.1` is 0.
pub(super) fn remainder(dividend: f64, divisor: f64) -> f64 {
    let remainder = dividend % divisor;
    if dividend.fract() == 0.0 && divisor.fract() == 0.0 {
        remainder
    } else if close(dividend, (dividend / divisor).round() * divisor) {
        0.0
    } else if remainder.abs() * 100.0 >= dividend.abs() {
        remainder
    } else {
        to_precision_of(remainder, dividend.abs())
    }
}

/// Rounds at the fifteenth significant digit of `size`.
fn to_precision_of(number: f64, size: f64) -> f64 {
    const LAST_EXACT_POWER_OF_TEN: i32 = 22;
    let decimals = 14 - size.log10().floor() as i32;
    if !(1..=LAST_EXACT_POWER_OF_TEN).contains(&decimals) {
        return number;
    }
    let shift = 10f64.powi(decimals);
    (number * shift).round() / shift
}

/// Rounds half away from zero, counting a number within rounding error of a half as a half.
pub(super) fn round(number: f64) -> Option<i64> {
    const LIMIT: f64 = i64::MAX as f64;
    let half = number.trunc() + 0.5f64.copysign(number);
    let is_half = number.abs() < 1e13 && close(number, half);
    let rounded = if is_half {
        half.round()
    } else {
        number.round()
    };
    (-LIMIT..LIMIT).contains(&rounded).then_some(rounded as i64)
}

pub(super) fn is_whole(number: f64) -> bool {
    close(number, number.round())
}

pub(super) fn finite(number: f64) -> Result<Value, Fault> {
    // Adding zero turns negative zero positive.
    if number.is_finite() {
        Ok(Value::Number(number + 0.0))
    } else {
        Err(Fault::NumberOverflow)
    }
}

/// A change of unit. It has both a multiplier and a divisor, because dividing by 12 is exact where
/// multiplying by a twelfth is not.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Scale {
    pub multiplier: f64,
    pub divisor: f64,
    /// Added last. Only temperatures have one.
    pub offset: f64,
}

impl Scale {
    pub const SAME: Scale = Scale {
        multiplier: 1.0,
        divisor: 1.0,
        offset: 0.0,
    };
    pub const HUNDREDTH: Scale = Scale {
        divisor: 100.0,
        ..Scale::SAME
    };

    /// The scale that multiplies by `factor`, using a whole multiplier or divisor where there is
    /// one.
    pub fn by(factor: f64) -> Scale {
        let is_whole =
            |number: f64| (number - number.round()).abs() <= number * 2.0 * LAST_PLACE_ERROR;
        if is_whole(factor) {
            Scale {
                multiplier: factor.round(),
                ..Scale::SAME
            }
        } else if is_whole(factor.recip()) {
            Scale {
                divisor: factor.recip().round(),
                ..Scale::SAME
            }
        } else {
            Scale {
                multiplier: factor,
                ..Scale::SAME
            }
        }
    }

    pub fn inverse(self) -> Scale {
        let offset = -self.offset * self.divisor / self.multiplier;
        Scale {
            multiplier: self.divisor,
            divisor: self.multiplier,
            offset,
        }
    }

    pub fn apply(self, number: f64) -> f64 {
        let scaled = number * self.multiplier / self.divisor;
        if self.offset == 0.0 {
            scaled
        } else {
            add(scaled, self.offset)
        }
    }
}
