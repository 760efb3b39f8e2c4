//! Time zones: abbreviations, offsets from UTC and IANA names.

use std::sync::LazyLock;

use chrono::{NaiveDateTime, NaiveTime, Offset, TimeDelta, TimeZone};
use chrono_tz::{OffsetName, TZ_VARIANTS, Tz};

use super::host::Local;
use super::{Clock, SECONDS_PER_DAY};
use crate::source::Code;
use crate::value::text::{after, split_digits};
use crate::value::{Problem, data};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(in crate::value) enum Zone {
    #[default]
    Local,
    /// Minutes east of UTC.
    Offset(i16),
    /// A row of `units/zones.txt`.
    Abbreviation(u8),
    Place(Tz),
}

/// The abbreviation, the offset and the name.
static ABBREVIATIONS: LazyLock<Vec<[&str; 3]>> =
    LazyLock::new(|| data::rows(include_str!("../../../units/zones.txt")).collect());

const LONGEST_NAME: usize = 50;

impl Zone {
    /// The zone that a `UNIT` names.
    pub fn named(name: &str) -> Result<Zone, Problem> {
        Zone::find(name).ok_or_else(|| {
            let abbreviations = ABBREVIATIONS.iter().map(|[abbreviation, ..]| *abbreviation);
            let problem = Problem::unknown(
                Code::UnknownUnit,
                "unit",
                name,
                abbreviations.chain(TZ_VARIANTS.iter().map(|place| place.name())),
            );
            let is_city = |place: &&Tz| {
                place
                    .name()
                    .rsplit('/')
                    .next()
                    .is_some_and(|city| is_spelt(city, name))
            };
            match TZ_VARIANTS.iter().find(is_city) {
                Some(place) => problem.with_hint(format!("did you mean '{}'?", place.name())),
                None if problem.hint.is_some() => problem,
                None => problem.with_hint(
                    "the unit of a time is a zone, such as AEST, UTC+10 or Australia/Sydney",
                ),
            }
        })
    }

    pub fn find(name: &str) -> Option<Zone> {
        if name.len() > LONGEST_NAME {
            return None;
        }
        if name.eq_ignore_ascii_case("local") || name.eq_ignore_ascii_case("local time") {
            return Some(Zone::Local);
        }
        if matches!(name, "Z" | "UCT") {
            return Some(Zone::Offset(0));
        }
        // An offset needs its "UTC", or "10:00-11:00" would be a time.
        let offset = ["UTC", "GMT", "UCT"]
            .iter()
            .find_map(|start| after(name, start));
        if let Some(minutes) = offset.map(str::trim_start).and_then(read_offset) {
            return Some(Zone::Offset(minutes));
        }
        if name.contains('/') {
            return name
                .parse()
                .ok()
                .or_else(|| find_place(name))
                .map(Zone::Place);
        }
        let is_named = |[short, _, long]: &[&str; 3]| {
            short.eq_ignore_ascii_case(name) || long.eq_ignore_ascii_case(name)
        };
        let row = ABBREVIATIONS.iter().position(is_named)?;
        u8::try_from(row).ok().map(Zone::Abbreviation)
    }

    /// Seconds east of UTC, on the clock's date.
    pub fn offset(self, clock: &Clock) -> i64 {
        let minutes = match self {
            Zone::Local => return offset_at_noon(&Local, clock).fix().local_minus_utc().into(),
            Zone::Place(place) => {
                return offset_at_noon(&place, clock).fix().local_minus_utc().into();
            }
            Zone::Offset(minutes) => minutes,
            Zone::Abbreviation(row) => read_offset(abbreviation(row)[1]).unwrap_or(0),
        };
        i64::from(minutes) * 60
    }

    /// What the clocks of `other` show at this time. No day is gained or lost, so that 11pm UTC,
    /// which is 9am AEST, is before noon there.
    pub fn convert(self, seconds: i64, other: Zone, clock: &Clock) -> i64 {
        let shift = if self == other {
            0
        } else {
            other.offset(clock) - self.offset(clock)
        };
        if shift == 0 {
            return seconds;
        }
        let of_day = seconds.rem_euclid(SECONDS_PER_DAY);
        seconds.saturating_add((of_day + shift).rem_euclid(SECONDS_PER_DAY) - of_day)
    }

    /// The name shown after a time on the clock's date.
    pub fn shown_name(self, clock: &Clock) -> String {
        let name = match self {
            Zone::Abbreviation(row) => Some(abbreviation(row)[0].to_owned()),
            Zone::Place(place) => offset_at_noon(&place, clock)
                .abbreviation()
                .map(str::to_owned),
            Zone::Local | Zone::Offset(_) => None,
        };
        name.unwrap_or_else(|| show_offset(self.offset(clock) / 60))
    }

    /// The name that [`Zone::find`] reads back.
    pub fn name(self) -> String {
        match self {
            Zone::Local => "local".to_owned(),
            Zone::Offset(minutes) => show_offset(minutes.into()),
            Zone::Abbreviation(row) => abbreviation(row)[0].to_owned(),
            Zone::Place(place) => place.name().to_owned(),
        }
    }
}

fn abbreviation(row: u8) -> [&'static str; 3] {
    ABBREVIATIONS
        .get(usize::from(row))
        .copied()
        .unwrap_or_default()
}

fn is_spelt(known: &str, written: &str) -> bool {
    let fold = |byte: u8| {
        if byte == b' ' {
            b'_'
        } else {
            byte.to_ascii_lowercase()
        }
    };
    known.bytes().map(fold).eq(written.bytes().map(fold))
}

fn find_place(name: &str) -> Option<Tz> {
    let correction = data::rows(include_str!("../../../units/places.txt"))
        .find(|[written, _]| is_spelt(written, name));
    let name = correction.map_or(name, |[_, correct]| correct);
    TZ_VARIANTS
        .iter()
        .copied()
        .find(|place| is_spelt(place.name(), name))
}

/// Clocks change at night, so noon has the offset of most of the day.
fn offset_at_noon<Z: TimeZone>(zone: &Z, clock: &Clock) -> Z::Offset {
    let noon = NaiveDateTime::new(clock.date(), NaiveTime::MIN + TimeDelta::hours(12));
    zone.offset_from_local_datetime(&noon)
        .earliest()
        .unwrap_or_else(|| zone.offset_from_utc_datetime(&noon))
}

/// `+10`, `-03:30` or `+0530`, in minutes.
fn read_offset(text: &str) -> Option<i16> {
    let sign = if text.starts_with(['-', '−']) {
        -1
    } else {
        1
    };
    let (digits, rest) = split_digits(text.strip_prefix(['+', '-', '−', '±'])?.trim_start());
    let (hours, minutes) = match (digits.len(), rest.strip_prefix(':').map(split_digits)) {
        (1 | 2, Some((minutes, ""))) if minutes.len() == 2 => (digits, minutes),
        (1 | 2, _) if rest.is_empty() => (digits, "0"),
        (4, _) if rest.is_empty() => digits.split_at(2),
        _ => return None,
    };
    let (hours, minutes): (i16, i16) = (hours.parse().ok()?, minutes.parse().ok()?);
    (hours <= 15 && minutes < 60).then_some(sign * (hours * 60 + minutes))
}

fn show_offset(minutes: i64) -> String {
    let sign = if minutes < 0 { '-' } else { '+' };
    match (minutes.abs() / 60, minutes.abs() % 60) {
        (0, 0) => "UTC".to_owned(),
        (hours, 0) => format!("UTC{sign}{hours}"),
        (hours, minutes) => format!("UTC{sign}{hours}:{minutes:02}"),
    }
}
