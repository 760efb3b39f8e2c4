//! Reading and showing days, months and years in each calendar.

use chrono::NaiveDate;

use super::date::{self, DateOrder, MONTHS};
use super::scheme::{ADAR, ADAR_II, DAY_NUMBER_OFFSET, DateParts, Scheme, is_hebrew_leap_year};
use crate::english::ordinal_suffix;
use crate::value::error::{ReadResult, Unreadable, impossible, or_try};
use crate::value::text::{after, split_digits};

const SCHEMES: [Scheme; 6] = [
    Scheme::Gregorian,
    Scheme::Julian,
    Scheme::Hebrew,
    Scheme::Islamic,
    Scheme::IsoWeek,
    Scheme::DayNumber,
];

/// Each month's name, then other spellings that are read.
const HEBREW_MONTHS: [&[&str]; 13] = [
    &["Nisan", "Nissan"],
    &["Iyyar", "Iyar"],
    &["Sivan"],
    &["Tammuz", "Tamuz"],
    &["Av"],
    &["Elul"],
    &["Tishri", "Tishrei"],
    &["Heshvan", "Cheshvan", "Marheshvan", "Marcheshvan"],
    &["Kislev"],
    &["Tevet", "Teves"],
    &["Shevat", "Shvat"],
    &["Adar", "Adar I"],
    &["Adar II"],
];

const ISLAMIC_MONTHS: [&[&str]; 12] = [
    &["Muharram"],
    &["Safar"],
    &["Rabi I", "Rabi al-Awwal"],
    &["Rabi II", "Rabi al-Thani", "Rabi al-Akhir"],
    &["Jumada I", "Jumada al-Ula", "Jumada al-Awwal"],
    &["Jumada II", "Jumada al-Akhirah", "Jumada al-Thani"],
    &["Rajab"],
    &["Sha'ban"],
    &["Ramadan"],
    &["Shawwal"],
    &["Dhu al-Qa'da", "Dhu al-Qadah", "Dhu al-Qidah"],
    &["Dhu al-Hijja", "Dhu al-Hijjah"],
];

const OUT_OF_RANGE: &str = "dates run from the year 1 to the year 9999 of the Gregorian calendar";

/// A date, or the numbers of the first and last days of a week, month or year.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::value) enum WrittenDays {
    Day(NaiveDate),
    Days(i64, i64),
}

impl Scheme {
    pub fn name(self) -> &'static str {
        match self {
            Scheme::Gregorian => "Gregorian",
            Scheme::Julian => "Julian",
            Scheme::Hebrew => "Hebrew",
            Scheme::Islamic => "Islamic",
            Scheme::IsoWeek => "ISO week",
            Scheme::DayNumber => "day number",
        }
    }

    pub fn named(name: &str) -> Option<Scheme> {
        (SCHEMES.into_iter()).find(|scheme| scheme.name().eq_ignore_ascii_case(name))
    }

    /// The calendar that a text ends in, and what comes before it.
    pub fn at_end_of(text: &str) -> Option<(&str, Scheme)> {
        SCHEMES.into_iter().find_map(|scheme| {
            let at = text.len().checked_sub(scheme.name().len())?;
            let (rest, name) = text.split_at_checked(at)?;
            let is_named = rest.ends_with(' ') && name.eq_ignore_ascii_case(scheme.name());
            is_named.then(|| (rest.trim_end_matches([' ', ',']), scheme))
        })
    }

    pub fn show(self, day: NaiveDate) -> String {
        let parts = self.parts(day);
        // The years 10 to 99 are padded, since a year of two digits is refused when read.
        let width = if (10..100).contains(&parts.year) {
            4
        } else {
            1
        };
        match self {
            Scheme::DayNumber => Scheme::day_number(day).to_string(),
            Scheme::IsoWeek => format!("{:04}-W{:02}-{}", parts.year, parts.month, parts.day),
            _ => format!(
                "{}{} {}, {:0width$} {}",
                parts.day,
                ordinal_suffix(parts.day.into()),
                self.month_name(parts.year, parts.month),
                parts.year,
                self.name()
            ),
        }
    }

    /// The form for files and tables. It has no comma, and it always reads back.
    pub fn store(self, day: NaiveDate) -> String {
        match self {
            Scheme::Gregorian => day.to_string(),
            _ if (1..=9999).contains(&self.parts(day).year) => self.show(day).replace(',', ""),
            _ => format!("{day} Gregorian"),
        }
    }

    fn own_months(self) -> Option<&'static [&'static [&'static str]]> {
        match self {
            Scheme::Hebrew => Some(&HEBREW_MONTHS),
            Scheme::Islamic => Some(&ISLAMIC_MONTHS),
            _ => None,
        }
    }

    fn month_name(self, year: i32, month: u8) -> &'static str {
        let index = usize::from(month).wrapping_sub(1);
        let name = match self.own_months() {
            _ if (self, month) == (Scheme::Hebrew, ADAR) && is_hebrew_leap_year(year) => {
                return "Adar I";
            }
            Some(months) => months.get(index).and_then(|names| names.first()),
            None => MONTHS.get(index),
        };
        name.copied().unwrap_or_default()
    }

    fn month_named(self, name: &str, year: i32) -> ReadResult<u8> {
        let Some(months) = self.own_months() else {
            let month = date::month_named(name).ok_or(Unreadable::Unrecognised)?;
            return Ok(month as u8);
        };
        let letters = |text: &str| {
            let kept = text.chars().filter(|mark| !" -'’".contains(*mark));
            kept.collect::<String>().to_ascii_lowercase()
        };
        let wanted = letters(name);
        let is_named = |names: &&[&str]| names.iter().any(|name| letters(name) == wanted);
        let index = months.iter().position(is_named);
        let month = index.ok_or(Unreadable::Unrecognised)? as u8 + 1;
        if self != Scheme::Hebrew || !matches!(month, ADAR | ADAR_II) {
            return Ok(month);
        }
        match (is_hebrew_leap_year(year), wanted == "adar") {
            (true, true) => impossible(format!("{year} has both Adar I and Adar II")),
            (false, false) => impossible(format!("{year} has only one Adar")),
            _ => Ok(month),
        }
    }

    /// Reads a day, or a whole week, month or year, that does not name its calendar.
    pub fn read(self, text: &str, order: DateOrder) -> ReadResult<WrittenDays> {
        match self {
            Scheme::DayNumber => match split_digits(text) {
                ("", _) => Err(Unreadable::Unrecognised),
                (digits, "") => one_day(
                    (digits.parse::<i64>().ok()).map_or(0, |number| number - DAY_NUMBER_OFFSET),
                ),
                _ => Err(Unreadable::Unrecognised),
            },
            Scheme::IsoWeek => or_try(self.read_year(text), || read_week(text)),
            _ => or_try(self.read_year(text), || {
                or_try(self.read_month(text), || self.read_day(text, order))
            }),
        }
    }

    /// Reads a whole year, such as `1948`.
    pub fn read_year(self, text: &str) -> ReadResult<WrittenDays> {
        days(self.year(four_digits(text)?))
    }

    /// Reads a whole month, such as `March 2020`.
    pub fn read_month(self, text: &str) -> ReadResult<WrittenDays> {
        let (name, year) = split_year(text);
        let year = four_digits(year)?;
        days(self.month(year, self.month_named(name, year)?))
    }

    fn read_day(self, text: &str, order: DateOrder) -> ReadResult<WrittenDays> {
        if self == Scheme::Gregorian {
            return date::read(text, order).map(WrittenDays::Day);
        }
        let (digits, month, day) = if self == Scheme::Julian {
            let parts = date::in_figures(text, order).or_else(|| date::in_words(text));
            parts.ok_or(Unreadable::Unrecognised)?
        } else {
            let (rest, digits) = split_year(date::skip_word(text, "the"));
            let (day, name) = date::scan_day(rest).ok_or(Unreadable::Unrecognised)?;
            let year = digits.parse().or(Err(Unreadable::Unrecognised))?;
            let month = self.month_named(date::skip_word(name, "of"), year)?;
            (digits, month.into(), day)
        };
        let year = match digits.parse() {
            _ if digits.len() == 2 => return impossible("write the year with four digits"),
            Ok(year @ 1..=9999) => year,
            _ => return impossible("years run from 1 to 9999"),
        };
        // The month and the day have at most two digits, so each fits a byte.
        let (month, day) = (month as u8, day as u8);
        match (
            self.number(DateParts { year, month, day }),
            self.month_name(year, month),
        ) {
            (Some(number), _) => one_day(number),
            (None, "") => impossible(format!("there is no month {month}")),
            (None, name) => impossible(format!("{name} {year} has no day {day}")),
        }
    }
}

/// `1943-W16-1`, or `1943-W16` for the whole week.
fn read_week(text: &str) -> ReadResult<WrittenDays> {
    let (year, rest) = split_digits(text);
    let year = four_digits(year)?;
    let (week, rest) = split_digits(after(rest, "-W").ok_or(Unreadable::Unrecognised)?);
    let day = match rest.as_bytes() {
        [] => None,
        [b'-', digit @ b'0'..=b'9'] => Some(i64::from(digit - b'0')),
        _ => return Err(Unreadable::Unrecognised),
    };
    let week = week.parse().or(Err(Unreadable::Unrecognised))?;
    match (Scheme::IsoWeek.month(year, week), day) {
        (None, _) => impossible(format!("{year} has no week {week}")),
        (whole, None) => days(whole),
        (Some((monday, _)), Some(day @ 1..=7)) => one_day(monday + day - 1),
        _ => impossible("the days of a week run from 1 to 7"),
    }
}

fn four_digits(text: &str) -> ReadResult<i32> {
    match split_digits(text) {
        (digits, "") if digits.len() == 4 => digits.parse().or(Err(Unreadable::Unrecognised)),
        _ => Err(Unreadable::Unrecognised),
    }
}

/// What comes before the digits at the end, and those digits.
fn split_year(text: &str) -> (&str, &str) {
    let before = text.trim_end_matches(|mark: char| mark.is_ascii_digit());
    (before.trim_end_matches([' ', ',']), &text[before.len()..])
}

fn one_day(number: i64) -> ReadResult<WrittenDays> {
    date::from_number(number)
        .map_or_else(|| impossible(OUT_OF_RANGE), |day| Ok(WrittenDays::Day(day)))
}

fn days(ends: Option<(i64, i64)>) -> ReadResult<WrittenDays> {
    match ends {
        Some((first @ 1.., last @ ..=date::LAST_DAY)) => Ok(WrittenDays::Days(first, last)),
        _ => impossible(OUT_OF_RANGE),
    }
}
