//! Reading times of day.

use super::{Clock, SECONDS_PER_DAY, Zone};
use crate::value::error::{ReadResult, Unreadable, impossible};
use crate::value::text::{after_word, split_digits};

/// A time of day, with the zone that was written after it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::value) struct WrittenTime {
    pub seconds: i64,
    pub zone: Option<Zone>,
}

impl WrittenTime {
    /// The time in `zone`, as seconds from midnight. A time written with no zone is taken to be in
    /// `zone` already.
    pub fn in_zone(self, zone: Zone, clock: &Clock) -> i64 {
        self.zone.unwrap_or(zone).convert(self.seconds, zone, clock)
    }
}

/// A word after the figures.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum TimeMarker {
    Morning,
    Afternoon,
    Noon,
    Midnight,
    /// "o'clock" or "hours", which say only that this is a time.
    Neutral,
}

const MARKERS: [(&str, TimeMarker); 15] = [
    ("am", TimeMarker::Morning),
    ("a.m.", TimeMarker::Morning),
    ("a.m", TimeMarker::Morning),
    ("in the morning", TimeMarker::Morning),
    ("pm", TimeMarker::Afternoon),
    ("p.m.", TimeMarker::Afternoon),
    ("p.m", TimeMarker::Afternoon),
    ("in the afternoon", TimeMarker::Afternoon),
    ("in the evening", TimeMarker::Afternoon),
    ("noon", TimeMarker::Noon),
    ("midday", TimeMarker::Noon),
    ("midnight", TimeMarker::Midnight),
    ("hours", TimeMarker::Neutral),
    ("hrs", TimeMarker::Neutral),
    ("h", TimeMarker::Neutral),
];

pub(super) fn scan_marker(text: &str) -> Option<(TimeMarker, &str)> {
    MARKERS
        .iter()
        .find_map(|(word, marker)| Some((*marker, after_word(text, word)?.trim_start())))
}

/// Whether "am" or "pm" comes next.
pub(in crate::value) fn starts_with_half(text: &str) -> bool {
    matches!(
        scan_marker(text.trim_start()),
        Some((TimeMarker::Morning | TimeMarker::Afternoon, _))
    )
}

/// Reads a time in any of the common forms. Figures that are also a number, such as `14.20` and
/// `1420`, count as a time; a lone hour does not.
pub(in crate::value) fn read(
    text: &str,
    find_zone: &dyn Fn(&str) -> Option<Zone>,
) -> ReadResult<WrittenTime> {
    let (figures, rest) = scan_figures(text).ok_or(Unreadable::Unrecognised)?;
    let rest = rest.trim_start();
    let on_the_hour = ["o'clock", "o’clock", "oclock"]
        .iter()
        .find_map(|word| after_word(rest, word));
    let rest = on_the_hour.map_or(rest, str::trim_start);
    let (marker, rest) =
        scan_marker(rest).map_or((None, rest), |(marker, rest)| (Some(marker), rest));
    let zone = match rest {
        "" => None,
        name => Some(find_zone(name).ok_or(Unreadable::Unrecognised)?),
    };
    let parts = match (figures, marker) {
        (Figures::None, Some(TimeMarker::Noon | TimeMarker::Midnight)) => [12, 0, 0],
        (Figures::Hour(_), None | Some(TimeMarker::Neutral)) if on_the_hour.is_none() => {
            return Err(Unreadable::Unrecognised);
        }
        (Figures::Hour(hour), _) => [hour, 0, 0],
        (Figures::Clock(parts), _) => parts,
        (Figures::None, _) => return Err(Unreadable::Unrecognised),
    };
    Ok(WrittenTime {
        seconds: from_parts(parts, marker)?,
        zone,
    })
}

#[derive(Clone, Copy)]
enum Figures {
    None,
    Hour(i64),
    Clock([i64; 3]),
}

fn scan_figures(text: &str) -> Option<(Figures, &str)> {
    let (digits, rest) = split_digits(text);
    let (hour, minute, rest) = match (digits.len(), scan_pair(rest)) {
        (0, _) => return Some((Figures::None, rest)),
        (1 | 2, None) => return Some((Figures::Hour(digits.parse().ok()?), rest)),
        (1 | 2, Some((minute, rest))) => (digits.parse().ok()?, minute, rest),
        (3, _) if starts_with_half(rest) => {
            (digits[..1].parse().ok()?, digits[1..].parse().ok()?, rest)
        }
        (4, _) => (digits[..2].parse().ok()?, digits[2..].parse().ok()?, rest),
        _ => return None,
    };
    let (second, rest) = scan_pair(rest).unwrap_or((0, rest));
    Some((Figures::Clock([hour, minute, second]), rest))
}

/// Reads the minutes or seconds: a colon or full stop, then exactly two digits.
fn scan_pair(text: &str) -> Option<(i64, &str)> {
    let (digits, rest) = split_digits(text.strip_prefix([':', '.'])?);
    if digits.len() != 2 {
        return None;
    }
    Some((digits.parse().ok()?, rest))
}

/// Seconds from midnight for an hour, minute and second. "Midnight" is the start of the day, and
/// 24:00 is its end.
pub(super) fn from_parts(
    [hour, minute, second]: [i64; 3],
    marker: Option<TimeMarker>,
) -> ReadResult<i64> {
    if minute >= 60 || second >= 60 {
        return impossible("minutes and seconds run from 0 to 59");
    }
    let is_exact = minute == 0 && second == 0;
    let hour = match (marker, hour) {
        (Some(TimeMarker::Morning), 0..=12) => hour % 12,
        (Some(TimeMarker::Afternoon), 1..=12) => hour % 12 + 12,
        (Some(TimeMarker::Afternoon), 13..=23) => hour,
        (Some(TimeMarker::Morning | TimeMarker::Afternoon), _) => {
            return impossible("the hour does not go with am or pm");
        }
        (Some(TimeMarker::Noon), 12) if is_exact => 12,
        (Some(TimeMarker::Midnight), 0 | 12) if is_exact => 0,
        (Some(TimeMarker::Noon | TimeMarker::Midnight), _) => {
            return impossible("noon and midnight are at 12 o'clock");
        }
        (Some(TimeMarker::Neutral) | None, _) => hour,
    };
    match hour * 3600 + minute * 60 + second {
        seconds @ 0..=SECONDS_PER_DAY => Ok(seconds),
        _ => impossible("a day ends at 24:00"),
    }
}

/// The hour, minute and second that a clock shows.
pub(in crate::value) fn to_parts(seconds: i64) -> [i64; 3] {
    let seconds = seconds.rem_euclid(SECONDS_PER_DAY);
    [seconds / 3600, seconds / 60 % 60, seconds % 60]
}
