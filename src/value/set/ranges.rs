//! Sets of whole numbers, held as sorted ranges. A day is its number from the start of year 1.

use std::sync::Arc;

use chrono::NaiveDate;

use crate::value::calendar::date;
use crate::value::{Fault, Value};

/// `PAST` and `FUTURE` stand for the open ends of a range. No member has either value.
pub(in crate::value) const PAST: i64 = i64::MIN;
pub(in crate::value) const FUTURE: i64 = i64::MAX;

/// The days of a period or the numbers of a band: inclusive ranges in order, none touching another.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ranges(Arc<[(i64, i64)]>);

/// What a set can hold.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::value) enum Members {
    Days,
    Numbers,
}

impl Members {
    fn limits(self) -> (i64, i64) {
        match self {
            Members::Days => (1, date::LAST_DAY),
            Members::Numbers => (PAST + 1, FUTURE - 1),
        }
    }

    fn checked(self, member: Option<i64>) -> Result<i64, Fault> {
        let (least, most) = self.limits();
        member
            .filter(|member| (least..=most).contains(member))
            .ok_or(match self {
                Members::Days => Fault::DateOutOfRange,
                Members::Numbers => Fault::IntegerOverflow,
            })
    }

    /// An end as a date or number. An open end is neither, so it is uncertain.
    pub fn value(self, end: i64) -> Value {
        match self {
            _ if is_open(end) => Value::Uncertain,
            Members::Days => date::from_number(end).map_or(Value::Uncertain, Value::Date),
            Members::Numbers => Value::Integer(end),
        }
    }
}

fn is_open(end: i64) -> bool {
    end == PAST || end == FUTURE
}

impl Ranges {
    /// The first and last number of each range of a band. `None` is an open end.
    pub fn numbers(&self) -> impl Iterator<Item = (Option<i64>, Option<i64>)> + '_ {
        let closed = |end| (!is_open(end)).then_some(end);
        (self.0.iter()).map(move |&(low, high)| (closed(low), closed(high)))
    }

    /// The first and last day of each range of a period. `None` is an open end.
    pub fn dates(&self) -> impl Iterator<Item = (Option<NaiveDate>, Option<NaiveDate>)> + '_ {
        let day = |end: Option<i64>| end.and_then(date::from_number);
        self.numbers().map(move |(low, high)| (day(low), day(high)))
    }

    /// Takes ranges in any order, each with its ends in either order.
    pub(in crate::value) fn new(ranges: impl IntoIterator<Item = (i64, i64)>) -> Ranges {
        let ordered = |(one, other): (i64, i64)| (one.min(other), one.max(other));
        let mut ranges: Vec<_> = ranges.into_iter().map(ordered).collect();
        ranges.sort();
        ranges.dedup_by(|next, kept| {
            let touches = next.0 <= kept.1.saturating_add(1);
            if touches {
                kept.1 = kept.1.max(next.1);
            }
            touches
        });
        Ranges(ranges.into())
    }

    /// The set that a value is. A date or whole number is taken as a set of one.
    pub(in crate::value) fn of(value: &Value) -> Result<Ranges, Fault> {
        let member = match value {
            Value::Set(ranges) => return Ok(ranges.clone()),
            Value::Date(day) => date::number(*day),
            Value::Integer(number) => Members::Numbers.checked(Some(*number))?,
            _ => return Err(Fault::WrongType),
        };
        Ok(Ranges::new([(member, member)]))
    }

    pub(in crate::value) fn as_slice(&self) -> &[(i64, i64)] {
        &self.0
    }

    pub(crate) fn count(&self) -> usize {
        self.0.len()
    }

    /// Each range as a set of its own.
    pub(crate) fn items(&self) -> impl Iterator<Item = Ranges> + '_ {
        self.0.iter().map(|&range| Ranges::new([range]))
    }

    /// The lowest and highest ends, unless it is empty.
    pub(in crate::value) fn ends(&self) -> Option<(i64, i64)> {
        Some((self.0.first()?.0, self.0.last()?.1))
    }

    /// The one range that runs from the lowest end to the highest.
    pub(in crate::value) fn envelope(&self) -> Ranges {
        Ranges::new(self.ends())
    }

    /// How many members it has. `None` if it has an open end.
    pub(in crate::value) fn length(&self) -> Option<i128> {
        let lengths = self.numbers();
        lengths
            .map(|(low, high)| Some(i128::from(high?) - i128::from(low?) + 1))
            .sum()
    }

    pub(in crate::value) fn union(&self, other: &Ranges) -> Ranges {
        Ranges::new(self.0.iter().chain(other.as_slice()).copied())
    }

    pub(in crate::value) fn intersection(&self, other: &Ranges) -> Ranges {
        let (mut left, mut right, mut shared) = (self.as_slice(), other.as_slice(), Vec::new());
        while let ([one, left_rest @ ..], [other, right_rest @ ..]) = (left, right) {
            let (low, high) = (one.0.max(other.0), one.1.min(other.1));
            shared.extend((low <= high).then_some((low, high)));
            if one.1 < other.1 {
                left = left_rest;
            } else {
                right = right_rest;
            }
        }
        Ranges(shared.into())
    }

    pub(in crate::value) fn complement(&self) -> Ranges {
        let starts = self.0.iter().map(|range| range.1.checked_add(1));
        let finishes = self.0.iter().map(|range| range.0.checked_sub(1));
        let gaps = std::iter::once(Some(PAST))
            .chain(starts)
            .zip(finishes.chain([Some(FUTURE)]));
        Ranges(gaps.filter_map(|(low, high)| low.zip(high)).collect())
    }

    pub(in crate::value) fn except(&self, other: &Ranges) -> Ranges {
        self.intersection(&other.complement())
    }

    pub(in crate::value) fn contains(&self, part: &Ranges) -> bool {
        part.0.iter().all(|&(low, high)| {
            let before = self.0.partition_point(|range| range.1 < high);
            self.0.get(before).is_some_and(|range| range.0 <= low)
        })
    }

    /// Drops a range that holds no member, such as all that follows the last day of 9999.
    pub(in crate::value) fn trimmed(&self, members: Members) -> Ranges {
        let (least, most) = members.limits();
        let ranges = self.0.iter().copied();
        Ranges::new(ranges.filter(|&(low, high)| high >= least && low <= most))
    }

    pub(in crate::value) fn negated(&self) -> Result<Ranges, Fault> {
        let negate = |end: i64| match end {
            PAST => Ok(FUTURE),
            FUTURE => Ok(PAST),
            _ => Members::Numbers.checked(end.checked_neg()),
        };
        self.map_ranges(|(low, high)| Ok((negate(high)?, negate(low)?)))
    }

    /// Moves each end that is not open.
    pub(in crate::value) fn moved(
        &self,
        shift: impl Fn(i64) -> Result<i64, Fault>,
    ) -> Result<Ranges, Fault> {
        let shift = |end| if is_open(end) { Ok(end) } else { shift(end) };
        self.map_ranges(|(low, high)| Ok((shift(low)?, shift(high)?)))
    }

    /// Adds the low ends together and the high ends together. Only one side may have several ranges.
    pub(in crate::value) fn sum(&self, other: &Ranges, members: Members) -> Result<Ranges, Fault> {
        let add = |one: i64, other: i64| match (one, other) {
            (PAST, FUTURE) | (FUTURE, PAST) => Err(Fault::PastAndFuture),
            (open @ (PAST | FUTURE), _) | (_, open @ (PAST | FUTURE)) => Ok(open),
            _ => members.checked(one.checked_add(other)),
        };
        let (several, by) = match (self.as_slice(), other.as_slice()) {
            ([], _) | (_, []) => return Ok(Ranges::new([])),
            (_, [only]) => (self, only),
            ([only], _) => (other, only),
            _ => return Err(Fault::SeveralRanges),
        };
        several.map_ranges(|(low, high)| Ok((add(low, by.0)?, add(high, by.1)?)))
    }

    fn map_ranges(
        &self,
        change: impl Fn((i64, i64)) -> Result<(i64, i64), Fault>,
    ) -> Result<Ranges, Fault> {
        let changed: Result<Vec<_>, _> = self.0.iter().copied().map(change).collect();
        changed.map(Ranges::new)
    }

    /// Whether the spans cover it between them. Each runs from the start of one value to the finish
    /// of another, and an uncertain bound rules nothing out.
    pub(crate) fn lies_within<'a>(&self, spans: impl Iterator<Item = [&'a Value; 2]>) -> bool {
        let ends = |bound: &Value| match bound {
            Value::Uncertain => Some((PAST, FUTURE)),
            _ => Ranges::of(bound).ok()?.ends(),
        };
        let spans = spans.filter_map(|[low, high]| Some((ends(low)?.0, ends(high)?.1)));
        Ranges::new(spans.filter(|(low, high)| low <= high)).contains(self)
    }
}
