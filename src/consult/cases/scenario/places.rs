//! Compares an amount to as many decimal places as a scenario's author wrote.

use rust_decimal::prelude::{FromPrimitive, ToPrimitive};
use rust_decimal::{Decimal, RoundingStrategy};

use crate::value::Value;

/// `got`, rounded to the places in `written`, which is the text of `wanted`. `None` if those are fewer
/// than the places in `shown`, which is `got` as a report has it.
pub(super) fn rounded_as_written(
    got: &Value,
    shown: &Value,
    wanted: &Value,
    written: &str,
) -> Option<Value> {
    let (exact, places) = (decimal(got)?, places(written, decimal(wanted)?)?);
    let rounded = exact.round_dp_with_strategy(places, RoundingStrategy::MidpointAwayFromZero);
    // More places never take an amount further from its exact value.
    if rounded.checked_sub(exact)?.abs() > decimal(shown)?.checked_sub(exact)?.abs() {
        return None;
    }
    match got {
        Value::Money(_) => Some(Value::Money(rounded)),
        _ => rounded.to_f64().map(Value::Number),
    }
}

fn decimal(value: &Value) -> Option<Decimal> {
    match value {
        Value::Money(amount) => Some(*amount),
        Value::Number(number) => Decimal::from_f64(*number),
        _ => None,
    }
}

/// How many digits follow the decimal point of the text that was read as `amount`. A comma or full stop
/// is the point only if that reading gives `amount`, which also rules out a text in another unit.
fn places(written: &str, amount: Decimal) -> Option<u32> {
    let figures = written.trim_start_matches(|mark: char| !mark.is_ascii_digit() && mark != '.');
    let figures = figures.split(char::is_alphabetic).next()?;
    let (whole, fraction) = figures.rsplit_once(['.', ','])?;
    let digits = |text: &str| text.replace(|mark: char| !mark.is_ascii_digit(), "");
    let (whole, fraction) = (digits(whole), digits(fraction));
    let reading: Decimal = format!("0{whole}.{fraction}").parse().ok()?;
    (reading == amount.abs()).then_some(fraction.len() as u32)
}
