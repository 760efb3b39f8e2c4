//! Periods and bands as text: `a to b; c to d`. Each end is written as a date or number would be.

use chrono::NaiveDate;

use super::Format;
use super::list::NONE;
use crate::value::calendar::{Scheme, WrittenDays, date};
use crate::value::error::Unreadable;
use crate::value::set::{FUTURE, Members, PAST, open_end_named};
use crate::value::text::{after, is_one_of};
use crate::value::{Clock, DateOrder, Kind, Ranges, Refusal, Type, Value};

pub(super) const ENDS_BEFORE_START: &str = "that period ends before it starts";

impl Format {
    /// The format of one end of a range, whose refusals ask for the whole set.
    fn of_end(&self) -> Format {
        Format {
            ty: self.ty.member(),
            whole: Some(self.ty.kind),
            ..self.clone()
        }
    }

    /// The format of a set's members, as values in their own right.
    pub(crate) fn of_member(&self) -> Format {
        Format {
            whole: None,
            ..self.of_end()
        }
    }

    pub(super) fn write_set(
        &self,
        set: &Ranges,
        write_end: impl Fn(&Format, &Value) -> String,
    ) -> String {
        let format = self.of_member();
        let end = |end| match end {
            PAST => "past".to_owned(),
            FUTURE => "future".to_owned(),
            _ => write_end(&format, &self.ty.members().value(end)),
        };
        let range = |&(low, high): &(i64, i64)| {
            if low == high {
                end(low)
            } else {
                format!("{} to {}", end(low), end(high))
            }
        };
        match set.as_slice() {
            [] => "nothing".to_owned(),
            ranges => ranges.iter().map(range).collect::<Vec<_>>().join("; "),
        }
    }

    pub(super) fn read_set<E: From<Refusal>>(
        &self,
        text: &str,
        clock: &Clock,
        read_member: impl Fn(&Format, &str) -> Result<Value, E>,
    ) -> Result<Value, E> {
        let refuse = |reason: &str| self.refusal(Unreadable::Impossible(reason.to_owned()), clock);
        if self.ty == Type::OPEN_END {
            let end = open_end_named(text).ok_or(self.refusal(Unreadable::Unrecognised, clock))?;
            return Ok(Value::Set(Ranges::new([(end, end)])));
        }
        if is_one_of(text, &NONE) {
            return Ok(Value::Set(Ranges::new([])));
        }
        let format = self.of_end();
        let read_end = |end: &str| -> Result<(i64, i64), E> {
            if let Some(open) = open_end_named(end) {
                return Ok((open, open));
            }
            if self.ty.kind == Kind::Period
                && let Ok(WrittenDays::Days(first, last)) =
                    format.read_days(end, DateOrder::DayFirst)
            {
                return Ok((first, last));
            }
            let ends = Ranges::of(&read_member(&format, end)?).ok();
            (ends.and_then(|set| set.ends()))
                .ok_or_else(|| refuse("that number is too large to hold").into())
        };
        let mut ranges = Vec::new();
        for part in text.strip_suffix(';').unwrap_or(text).split([';', '|']) {
            let (from, to) = split_range(part.trim());
            if let Some(reason) =
                to.and_then(|to| self.uneven_ends_advice(from, to, |end| read_end(end).ok()))
            {
                return Err(refuse(reason).into());
            }
            let from = read_end(from)?;
            let to = to.map_or(Ok(from), &read_end)?;
            if self.ty.kind == Kind::Period && to.1 < from.0 {
                return Err(refuse(ENDS_BEFORE_START).into());
            }
            match (from.0.min(to.0), from.1.max(to.1)) {
                (_, PAST) | (FUTURE, _) => {
                    return Err(refuse("past or future can only be one end of a range").into());
                }
                range => ranges.push(range),
            }
        }
        Ok(Value::Set(Ranges::new(ranges)))
    }

    /// In `1 to 5 weeks`, the last word may be meant for both ends or for one. If that would change
    /// the value, returns advice to write both ends in full.
    fn uneven_ends_advice(
        &self,
        from: &str,
        to: &str,
        read: impl Fn(&str) -> Option<(i64, i64)>,
    ) -> Option<&'static str> {
        if !from.contains(|mark: char| mark.is_ascii_digit()) {
            return None;
        }
        if self.ty.kind == Kind::Period {
            let is_other = Scheme::at_end_of(to)?.1 != self.ty.scheme();
            return (is_other && Scheme::at_end_of(from).is_none())
                .then_some("name the calendar at both ends of a range");
        }
        let figures = to.split(char::is_alphabetic).next()?.trim_end();
        let is_scaled = read(figures)? != read(to)?;
        (is_scaled && !from.contains(char::is_alphabetic))
            .then_some("give both ends of a range in full")
    }

    /// What to ask for after a set, or one of its ends, could not be read.
    pub(super) fn wanted_set(&self, clock: &Clock) -> Option<String> {
        if self.ty == Type::OPEN_END {
            return Some("past or future".to_owned());
        }
        let kind = self.whole.or(self.ty.is_set().then_some(self.ty.kind))?;
        let set = Format {
            ty: Type { kind, ..self.ty },
            ..self.clone()
        };
        let day = |month, day| NaiveDate::from_ymd_opt(2021, month, day).map_or(1, date::number);
        let example = Ranges::new(match self.ty.members() {
            Members::Days => [(day(3, 21), day(4, 30)), (day(7, 14), day(7, 28))],
            Members::Numbers => [(1, 5), (10, 20)],
        });
        let shown = set.write_set(&example, |format, end| format.show_in_full(end, clock));
        Some(format!("{}, such as {shown}, or the word nothing", set.ty))
    }
}

/// The first end of a range, and the second if it has one.
fn split_range(range: &str) -> (&str, Option<&str>) {
    let lower = range.to_ascii_lowercase();
    let found = ["~", " to ", " through "]
        .iter()
        .find_map(|mark| Some((lower.find(mark)?, mark.len())));
    let only = |mark: &str| {
        let at = lower.find(mark)?;
        (lower.matches(mark).count() == 1).then_some((at, mark.len()))
    };
    let iso_interval = || only("/").filter(|&(at, _)| at == 10 && lower.matches('-').count() == 4);
    let Some((at, length)) = found
        .or_else(|| only(" - "))
        .or_else(|| only(" – "))
        .or_else(iso_interval)
    else {
        return (range, None);
    };
    let (from, to) = (&range[..at], &range[at + length..]);
    (after(from, "from ").unwrap_or(from).trim(), Some(to.trim()))
}
