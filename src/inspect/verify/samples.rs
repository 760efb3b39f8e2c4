//! A few values that stand for all: one at each constant that a fact is compared with, and one in
//! each gap between them that has room for an answer.

use std::cmp::Ordering;

use chrono::{Days, Months, NaiveDate};
use foldhash::HashSet;
use rust_decimal::Decimal;
use rust_decimal::prelude::{FromPrimitive, ToPrimitive};

use crate::value::{Clock, DateOrder, Format, Kind, Value, compare};

const SECONDS_PER_DAY: i64 = 86_400;

/// A value for a fact when any will do.
pub(super) fn ordinary(kind: Kind) -> Value {
    match kind {
        Kind::Boolean => Value::Boolean(false),
        Kind::Integer => Value::Integer(1),
        Kind::Number => Value::Number(1.0),
        Kind::Money => Value::Money(Decimal::ONE),
        Kind::Date => Value::Date(NaiveDate::from_ymd_opt(2025, 1, 1).unwrap_or_default()),
        Kind::Time => Value::Time(SECONDS_PER_DAY / 2),
        Kind::String | Kind::Gender => Value::Text("something else".into()),
        // No case that asks for a set is analysed.
        Kind::Period | Kind::Band | Kind::List | Kind::Record => Value::Uncertain,
    }
}

/// The samples, most natural first. Without a format they are for the result of arithmetic, which
/// may be any kind of number.
pub(super) fn samples(format: Option<&Format>, constants: &[Value], clock: &Clock) -> Vec<Value> {
    let kind = format.map(|format| format.ty().kind);
    if kind == Some(Kind::Boolean) {
        return vec![Value::Boolean(false), Value::Boolean(true)];
    }
    if constants
        .iter()
        .any(|value| matches!(value, Value::Text(_)))
    {
        return texts(constants);
    }
    let mut sorted = constants.to_vec();
    sorted.sort_by(|left, right| position(left).total_cmp(&position(right)));
    let mut candidates: Vec<Value> = sorted.iter().flat_map(around).collect();
    candidates.extend(kind.map(ordinary));
    candidates.extend(sorted.iter().flat_map(close_to));
    candidates.extend(
        sorted
            .windows(2)
            .flat_map(|pair| between(&pair[0], &pair[1])),
    );
    if let Some(format) = format {
        candidates.retain(|value| can_be_given(format, value, clock));
    }
    candidates.sort_by_key(|value| position(value) < 0.0);
    let mut seen = HashSet::default();
    candidates.retain(|value| {
        let below = sorted.partition_point(|other| compare(other, value) == Some(Ordering::Less));
        let equal = sorted[below..]
            .iter()
            .take_while(|&other| other.same_as(value));
        seen.insert((below, equal.count()))
    });
    candidates
}

/// Values to try for a fact that goes into arithmetic, from the constants of a program.
pub(super) fn guesses(format: &Format, constants: &[&Value], clock: &Clock) -> Vec<Value> {
    let start = ordinary(format.ty().kind);
    let bases = constants
        .iter()
        .flat_map(|&constant| match (&start, constant) {
            (&Value::Date(date), &Value::Integer(count)) => dates_from(date, count),
            _ => vec![constant.clone()],
        });
    let round = [1, 10, 1_000, 100_000].map(Value::Integer);
    let bases = bases.chain([start.clone()]).chain(round);
    let mut guesses = Vec::new();
    for value in bases.flat_map(|base| around(&base)) {
        if !guesses.contains(&value) && can_be_given(format, &value, clock) {
            guesses.push(value);
        }
    }
    guesses
}

/// The dates that are so many days, weeks, months or years either side of one.
fn dates_from(date: NaiveDate, count: i64) -> Vec<Value> {
    let count = u32::from(u16::try_from(count).unwrap_or(0));
    let days = [count, count * 7].map(|days| Days::new(days.into()));
    let by_days = days.map(|days| [date.checked_sub_days(days), date.checked_add_days(days)]);
    let by_months = [count, count * 12].map(Months::new).map(|months| {
        [
            date.checked_sub_months(months),
            date.checked_add_months(months),
        ]
    });
    let dates = by_days.into_iter().chain(by_months).flatten().flatten();
    dates.map(Value::Date).collect()
}

fn can_be_given(format: &Format, value: &Value, clock: &Clock) -> bool {
    let is_of_kind =
        std::mem::discriminant(value) == std::mem::discriminant(&ordinary(format.ty().kind));
    let is_past_midnight =
        matches!(value, Value::Time(time) if !(0..SECONDS_PER_DAY).contains(time));
    is_of_kind
        && !is_past_midnight
        && format
            .restore(&format.store(value, clock), DateOrder::default(), clock)
            .is_ok()
}

fn texts(constants: &[Value]) -> Vec<Value> {
    let others = (2..).map(|number| Value::Text(format!("something else {number}").into()));
    let other = std::iter::once(ordinary(Kind::String))
        .chain(others)
        .find(|other| !constants.iter().any(|constant| constant.same_as(other)));
    constants.iter().cloned().chain(other).collect()
}

fn position(value: &Value) -> f64 {
    match value {
        Value::Integer(whole) | Value::Time(whole) => *whole as f64,
        Value::Number(number) => *number,
        Value::Money(amount) => amount.to_f64().unwrap_or_default(),
        Value::Date(date) => f64::from(chrono::Datelike::num_days_from_ce(date)),
        _ => 0.0,
    }
}

fn decimal(value: &Value) -> Option<Decimal> {
    match value {
        Value::Integer(integer) => Some((*integer).into()),
        Value::Number(number) => Decimal::from_f64(*number),
        Value::Money(amount) => Some(*amount),
        _ => None,
    }
}

/// An amount as each kind of number that can hold it.
fn numbers(amount: Decimal) -> impl Iterator<Item = Value> {
    let whole = if amount.fract().is_zero() {
        amount.to_i64()
    } else {
        None
    };
    let kinds = [
        whole.map(Value::Integer),
        Some(Value::Money(amount)),
        amount.to_f64().map(Value::Number),
    ];
    kinds.into_iter().flatten()
}

/// A value, and the next whole ones on each side.
fn around(value: &Value) -> Vec<Value> {
    let mut found = vec![value.clone()];
    match (value, decimal(value)) {
        (Value::Date(date), _) => {
            found.extend(
                [date.succ_opt(), date.pred_opt()]
                    .into_iter()
                    .flatten()
                    .map(Value::Date),
            );
        }
        (Value::Time(time), _) => {
            found.extend([60, -60].map(|step| Value::Time(time.saturating_add(step))));
        }
        (_, Some(amount)) => {
            let above = amount.floor().checked_add(Decimal::ONE);
            let below = amount.ceil().checked_sub(Decimal::ONE);
            let amounts = [Some(amount), above, below, Some(amount.round())];
            found.extend(amounts.into_iter().flatten().flat_map(numbers));
        }
        _ => {}
    }
    found
}

/// Neighbours that are less natural, for gaps that those of [`around`] miss.
fn close_to(value: &Value) -> Vec<Value> {
    if let Value::Time(time) = value {
        return [1, -1]
            .map(|step| Value::Time(time.saturating_add(step)))
            .into();
    }
    let Some(amount) = decimal(value) else {
        if !matches!(value, Value::Number(_)) {
            return Vec::new();
        }
        let doubled = [2.0, -2.0].map(|factor| Value::Number(position(value) * factor));
        return doubled.into();
    };
    // There is no year 0, and beside a very large number one more is within rounding error.
    let steps = [Decimal::new(1, 2), Decimal::TWO, amount].into_iter();
    let near = steps.flat_map(|step| [amount.checked_add(step), amount.checked_sub(step)]);
    near.flatten().flat_map(numbers).collect()
}

fn between(low: &Value, high: &Value) -> Vec<Value> {
    let Some((least, most)) = decimal(low).zip(decimal(high)) else {
        let middle = Value::Number(position(low) / 2.0 + position(high) / 2.0);
        let has_number = [low, high]
            .iter()
            .any(|end| matches!(end, Value::Number(_)));
        return Vec::from_iter(has_number.then_some(middle));
    };
    let middle = least.checked_add(most).map(|sum| sum / Decimal::TWO);
    let middles = middle
        .into_iter()
        .flat_map(|middle| [middle.round(), middle]);
    let float = Value::Number(position(low) / 2.0 + position(high) / 2.0);
    middles.flat_map(numbers).chain([float]).collect()
}
