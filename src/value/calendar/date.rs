//! Reading dates, and moving them.

use chrono::{Datelike, Months, NaiveDate, TimeDelta, Weekday};

use crate::value::Fault;
use crate::value::error::{ReadResult, Unreadable, impossible};
use crate::value::text::{after, after_word, is_one_of, split_digits, split_letters};

/// Which comes first in a date written all in figures.
#[non_exhaustive]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum DateOrder {
    /// `5/3/2020` is 5 March.
    #[default]
    DayFirst,
    /// `5/3/2020` is 3 May.
    MonthFirst,
}

impl DateOrder {
    /// The order in a POSIX or BCP 47 locale, such as `en_US.UTF-8` or `en-AU`.
    pub fn of_locale(locale: &str) -> DateOrder {
        // The United States, its territories, and the states that follow its custom.
        const MONTH_FIRST: [&str; 11] = [
            "US", "AS", "GU", "MP", "PR", "UM", "VI", "FM", "MH", "PW", "PH",
        ];
        let name = locale.split(['.', '@']).next().unwrap_or(locale);
        let mut regions = name.split(['_', '-']).skip(1);
        if regions.any(|region| is_one_of(region, &MONTH_FIRST)) {
            DateOrder::MonthFirst
        } else {
            DateOrder::DayFirst
        }
    }
}

pub(super) const MONTHS: [&str; 12] = [
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
];

/// The month, from 1, that a name or its abbreviation stands for.
pub(in crate::value) fn month_named(word: &str) -> Option<u32> {
    let is_named = |name: &&str| match word.len() {
        3 => after(name, word).is_some(),
        _ => {
            name.eq_ignore_ascii_case(word)
                || (*name == "September" && word.eq_ignore_ascii_case("Sept"))
        }
    };
    MONTHS
        .iter()
        .position(is_named)
        .map(|index| index as u32 + 1)
}

/// Reads a date in any of the common forms.
pub(in crate::value) fn read(text: &str, order: DateOrder) -> ReadResult<NaiveDate> {
    let (word, rest) = split_letters(text);
    let weekday = word.parse::<Weekday>().ok();
    let text = if weekday.is_some() {
        skip_gap(rest)
    } else {
        text
    };
    let parts = in_figures(text, order).or_else(|| in_words(text));
    let (year, month, day) = parts.ok_or(Unreadable::Unrecognised)?;
    let date = from_parts(year, month, day)?;
    if weekday.is_some_and(|weekday| weekday != date.weekday()) {
        return impossible("that date falls on another day of the week");
    }
    Ok(date)
}

/// The year, month and day of a date in figures: `5/3/2020`, `05.03.20` or `2020-03-05`.
pub(in crate::value) fn in_figures(text: &str, order: DateOrder) -> Option<(&str, u32, u32)> {
    let (first, rest) = split_digits(text);
    let separator = rest
        .chars()
        .next()
        .filter(|mark| matches!(mark, '/' | '-' | '.' | ':'))?;
    let (second, rest) = split_digits(rest.strip_prefix(separator)?);
    let (third, rest) = split_digits(rest.strip_prefix(separator)?);
    let (year, month, day) = match (first.len(), second.len(), third.len(), order) {
        _ if !rest.is_empty() => return None,
        (4, 1 | 2, 1 | 2, _) => (first, second, third),
        (1 | 2, 1 | 2, 2 | 4 | 5, DateOrder::DayFirst) => (third, second, first),
        (1 | 2, 1 | 2, 2 | 4 | 5, DateOrder::MonthFirst) => (third, first, second),
        _ => return None,
    };
    Some((year, month.parse().ok()?, day.parse().ok()?))
}

/// The year, month and day of a date that names its month: `the 5th day of March, 2020`, `Mar 5
/// 2020` or `2020 March 5`.
pub(super) fn in_words(text: &str) -> Option<(&str, u32, u32)> {
    let text = skip_word(text, "the");
    let (digits, rest) = split_digits(text);
    if digits.is_empty() || digits.len() == 4 {
        let (month, rest) = scan_month(skip_gap(rest))?;
        let (day, rest) = scan_day(skip_word(rest, "the"))?;
        let year = if digits.is_empty() {
            whole_year(rest)?
        } else {
            rest.is_empty().then_some(digits)?
        };
        return Some((year, month, day));
    }
    let (day, rest) = scan_day(text)?;
    let (month, rest) = scan_month(skip_word(skip_word(rest, "day"), "of"))?;
    Some((whole_year(rest)?, month, day))
}

fn skip_gap(text: &str) -> &str {
    text.trim_start_matches(|character: char| {
        character.is_whitespace() || matches!(character, ',' | '.' | '-' | '/')
    })
}

pub(super) fn skip_word<'a>(text: &'a str, word: &str) -> &'a str {
    after_word(text, word).map_or(text, skip_gap)
}

fn scan_month(text: &str) -> Option<(u32, &str)> {
    let (word, rest) = split_letters(text);
    Some((month_named(word)?, skip_gap(rest)))
}

pub(super) fn scan_day(text: &str) -> Option<(u32, &str)> {
    let (digits, rest) = split_digits(text);
    if digits.len() > 2 {
        return None;
    }
    let day = digits.parse().ok()?;
    let suffixed = ["st", "nd", "rd", "th"]
        .iter()
        .find_map(|suffix| after_word(rest, suffix));
    Some((day, skip_gap(suffixed.unwrap_or(rest))))
}

fn whole_year(text: &str) -> Option<&str> {
    let (digits, rest) = split_digits(text);
    (!digits.is_empty() && rest.is_empty()).then_some(digits)
}

/// Makes a date, or says why there is none. `year` is text because its length matters: two digits
/// mean 1950 to 2049.
pub(super) fn from_parts(year: &str, month: u32, day: u32) -> ReadResult<NaiveDate> {
    let year = match (year.parse::<i32>(), year.len()) {
        (Ok(year @ 0..50), 2) => 2000 + year,
        (Ok(year), 2) => 1900 + year,
        (Ok(year @ 1..=9999), _) => year,
        _ => return impossible("years run from 1 to 9999"),
    };
    let Some(name) = (month as usize)
        .checked_sub(1)
        .and_then(|index| MONTHS.get(index))
    else {
        return impossible(format!("there is no month {month}"));
    };
    NaiveDate::from_ymd_opt(year, month, day)
        .map_or_else(|| impossible(format!("{name} {year} has no day {day}")), Ok)
}

/// The [`number`] of 31 December 9999.
pub(in crate::value) const LAST_DAY: i64 = 3_652_059;

/// The number of a day, where 1 January of the year 1 is day 1.
pub(in crate::value) fn number(date: NaiveDate) -> i64 {
    date.num_days_from_ce().into()
}

pub(in crate::value) fn from_number(number: i64) -> Option<NaiveDate> {
    (1..=LAST_DAY)
        .contains(&number)
        .then(|| NaiveDate::from_num_days_from_ce_opt(number as i32))?
}

fn in_range(date: Option<NaiveDate>) -> Result<NaiveDate, Fault> {
    date.filter(|date| (1..=9999).contains(&date.year()))
        .ok_or(Fault::DateOutOfRange)
}

pub(in crate::value) fn add_days(date: NaiveDate, days: i64) -> Result<NaiveDate, Fault> {
    in_range(TimeDelta::try_days(days).and_then(|days| date.checked_add_signed(days)))
}

/// Moves a date by whole months. The last day of a month moves to the last day of the new month.
/// Any other day keeps its number, unless the new month is too short.
pub(in crate::value) fn add_months(date: NaiveDate, months: i64) -> Result<NaiveDate, Fault> {
    let last_day = |date: NaiveDate| u32::from(date.num_days_in_month());
    let moved = || {
        let count = Months::new(u32::try_from(months.unsigned_abs()).ok()?);
        let moved = if months < 0 {
            date.checked_sub_months(count)
        } else {
            date.checked_add_months(count)
        }?;
        if date.day() == last_day(date) {
            moved.with_day(last_day(moved))
        } else {
            Some(moved)
        }
    };
    in_range(moved())
}
