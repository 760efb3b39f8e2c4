//! The calendars that a date can be in: its parts in each, and moving it by their months and years.

use chrono::{Datelike, NaiveDate, Weekday};
use icu_calendar::cal::hijri::{
    TabularAlgorithm, TabularAlgorithmEpoch, TabularAlgorithmLeapYears,
};
use icu_calendar::cal::{Hebrew, Hijri, Julian};
use icu_calendar::types::{Month, RataDie};
use icu_calendar::{AsCalendar, Date};

use super::date;
use crate::value::Fault;

const ISLAMIC: Hijri<TabularAlgorithm> = Hijri::new_tabular(
    TabularAlgorithmLeapYears::TypeII,
    TabularAlgorithmEpoch::Friday,
);

/// The Julian day number of the day before 1 January of the year 1.
pub(super) const DAY_NUMBER_OFFSET: i64 = 1_721_425;

/// Hebrew months are numbered from Nisan, so that a leap month renumbers no other.
pub(super) const TISHRI: u8 = 7;
/// Adar I in a leap year.
pub(super) const ADAR: u8 = 12;
pub(super) const ADAR_II: u8 = 13;

/// A calendar: a way of naming days.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::value) enum Scheme {
    Gregorian,
    Julian,
    Hebrew,
    Islamic,
    IsoWeek,
    DayNumber,
}

/// A day's year, month and day in some calendar. In an ISO week date, the month is the week and the
/// day is the day of that week.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::value) struct DateParts {
    pub year: i32,
    pub month: u8,
    pub day: u8,
}

impl Scheme {
    /// The year, month and day of a date in this calendar. The day-number calendar has no such
    /// parts, so it gives the Gregorian ones.
    pub fn parts(self, day: NaiveDate) -> DateParts {
        let fixed = RataDie::new(date::number(day));
        match self {
            Scheme::Gregorian | Scheme::DayNumber => DateParts {
                year: day.year(),
                month: day.month() as u8,
                day: day.day() as u8,
            },
            Scheme::IsoWeek => DateParts {
                year: day.iso_week().year(),
                month: day.iso_week().week() as u8,
                day: day.weekday().number_from_monday() as u8,
            },
            Scheme::Julian => parts_of(&Date::from_rata_die(fixed, Julian)),
            Scheme::Islamic => parts_of(&Date::from_rata_die(fixed, ISLAMIC)),
            Scheme::Hebrew => {
                let parts = parts_of(&Date::from_rata_die(fixed, Hebrew));
                DateParts {
                    month: hebrew_month(parts.year, parts.month),
                    ..parts
                }
            }
        }
    }

    /// The number of the day with these parts, if the calendar has one.
    pub(super) fn number(self, DateParts { year, month, day }: DateParts) -> Option<i64> {
        let fixed = match self {
            Scheme::Gregorian | Scheme::DayNumber => {
                return NaiveDate::from_ymd_opt(year, month.into(), day.into()).map(date::number);
            }
            Scheme::IsoWeek => {
                let weekday = Weekday::try_from(day.checked_sub(1)?).ok()?;
                return NaiveDate::from_isoywd_opt(year, month.into(), weekday).map(date::number);
            }
            Scheme::Julian => Date::try_new_julian(year, month, day).ok()?.to_rata_die(),
            Scheme::Islamic => Date::try_new_hijri_with_calendar(year, month, day, ISLAMIC)
                .ok()?
                .to_rata_die(),
            Scheme::Hebrew => {
                let month = match (month, is_hebrew_leap_year(year)) {
                    (ADAR, true) => Month::leap(5),
                    (ADAR, false) | (ADAR_II, true) => Month::new(6),
                    (1..TISHRI, _) => Month::new(month + 6),
                    (TISHRI..ADAR, _) => Month::new(month - 6),
                    _ => return None,
                };
                (Date::try_new_hebrew_v2(year, month, day).ok()?).to_rata_die()
            }
        };
        Some(fixed.to_i64_date())
    }

    /// The numbers of a month's first and last days.
    pub(super) fn month(self, year: i32, month: u8) -> Option<(i64, i64)> {
        let number = |day| self.number(DateParts { year, month, day });
        Some((number(1)?, (1..=31).rev().find_map(number)?))
    }

    /// The numbers of a year's first and last days.
    pub(super) fn year(self, year: i32) -> Option<(i64, i64)> {
        let month = if self == Scheme::Hebrew { TISHRI } else { 1 };
        let first = |year| Some(self.month(year, month)?.0);
        Some((first(year)?, first(year + 1)? - 1))
    }

    pub fn day_number(day: NaiveDate) -> i64 {
        date::number(day) + DAY_NUMBER_OFFSET
    }

    /// Moves a date by months of this calendar. A Hebrew leap month counts as a month.
    pub fn add_months(self, day: NaiveDate, months: i64) -> Result<NaiveDate, Fault> {
        let from = self.parts(day);
        // In `i128`, no count of months can overflow.
        let (year, months) = (i128::from(from.year), i128::from(months));
        let (year, month) = if self == Scheme::Hebrew {
            // There are 235 months in every 19 years.
            let before = |year: i128| (235 * year - 234).div_euclid(19);
            let index = before(year) + i128::from(hebrew_place(from.year, from.month)) - 1 + months;
            let year = (19 * index + 252).div_euclid(235);
            let place = (index - before(year) + 1) as u8;
            let year = i32::try_from(year).or(Err(Fault::DateOutOfRange))?;
            (year, hebrew_month(year, place))
        } else {
            let index = year * 12 + i128::from(from.month) - 1 + months;
            let year = i32::try_from(index.div_euclid(12)).or(Err(Fault::DateOutOfRange))?;
            (year, index.rem_euclid(12) as u8 + 1)
        };
        self.same_day_in(day, year, month)
    }

    /// Moves a date by years of this calendar. It keeps its month, or its ISO week, as nearly as
    /// the new year allows.
    pub fn add_years(self, day: NaiveDate, years: i64) -> Result<NaiveDate, Fault> {
        let from = self.parts(day);
        let year = (i32::try_from(years).ok())
            .and_then(|years| from.year.checked_add(years))
            .ok_or(Fault::DateOutOfRange)?;
        let month = match (self, from.month) {
            (Scheme::Hebrew, ADAR | ADAR_II) if !is_hebrew_leap_year(year) => ADAR,
            // A leap year has Adar I and Adar II, and Adar II corresponds to an ordinary year's
            // Adar.
            (Scheme::Hebrew, ADAR) if !is_hebrew_leap_year(from.year) => ADAR_II,
            (Scheme::IsoWeek, 53) if self.month(year, 53).is_none() => 52,
            (_, month) => month,
        };
        self.same_day_in(day, year, month)
    }

    /// Moves a date to another month. The last day of a month moves to the last day of the new
    /// month. Any other day keeps its number, unless the new month is too short.
    fn same_day_in(self, day: NaiveDate, year: i32, month: u8) -> Result<NaiveDate, Fault> {
        let (from, number) = (self.parts(day), date::number(day));
        let moved = || {
            let was_last = self.month(from.year, from.month)?.1 == number;
            let (first, last) = self.month(year, month)?;
            let kept = last.min(first + i64::from(from.day) - 1);
            date::from_number(if was_last { last } else { kept })
        };
        moved().ok_or(Fault::DateOutOfRange)
    }
}

/// The parts of a date, with the month numbered by its place in the year.
fn parts_of<A: AsCalendar>(date: &Date<A>) -> DateParts {
    DateParts {
        year: date.year().extended_year(),
        month: date.month().ordinal,
        day: date.day_of_month().0,
    }
}

pub(super) fn is_hebrew_leap_year(year: i32) -> bool {
    (7 * i64::from(year) + 1).rem_euclid(19) < 7
}

fn months_before_nisan(year: i32) -> u8 {
    6 + u8::from(is_hebrew_leap_year(year))
}

/// The month at a place in the year, which starts with Tishri.
fn hebrew_month(year: i32, place: u8) -> u8 {
    match place.checked_sub(months_before_nisan(year)) {
        Some(month @ 1..) => month,
        _ => place + TISHRI - 1,
    }
}

fn hebrew_place(year: i32, month: u8) -> u8 {
    match month {
        TISHRI.. => month + 1 - TISHRI,
        _ => month + months_before_nisan(year),
    }
}
