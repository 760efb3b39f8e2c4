//! Time styles, such as `HH:MM tz`.

use std::sync::{Arc, LazyLock};

use super::pattern::{self, Piece};
use super::time::{self, TimeMarker, WrittenTime};
use super::{Clock, Zone};
use crate::source::Code;
use crate::value::Problem;
use crate::value::error::ReadResult;

#[derive(Clone, Copy, Debug, PartialEq)]
enum TimeElement {
    Hour24,
    Hour12,
    /// An optional minute or second is left out, with the separator before it, when it is zero.
    Minute {
        optional: bool,
    },
    Second {
        optional: bool,
    },
    AmPm {
        capitals: bool,
        dotted: bool,
    },
    Zone,
}

impl TimeElement {
    fn is_number(self) -> bool {
        !matches!(self, TimeElement::AmPm { .. } | TimeElement::Zone)
    }
}

const LOWER_AM_PM: TimeElement = TimeElement::AmPm {
    capitals: false,
    dotted: false,
};
const UPPER_AM_PM: TimeElement = TimeElement::AmPm {
    capitals: true,
    dotted: false,
};
const LOWER_DOTTED_AM_PM: TimeElement = TimeElement::AmPm {
    capitals: false,
    dotted: true,
};
const UPPER_DOTTED_AM_PM: TimeElement = TimeElement::AmPm {
    capitals: true,
    dotted: true,
};

const ELEMENTS: [(&str, TimeElement); 20] = [
    ("HH", TimeElement::Hour24),
    ("hh", TimeElement::Hour12),
    ("MM", TimeElement::Minute { optional: false }),
    ("mm", TimeElement::Minute { optional: true }),
    ("SS", TimeElement::Second { optional: false }),
    ("ss", TimeElement::Second { optional: true }),
    ("am/pm", LOWER_AM_PM),
    ("am", LOWER_AM_PM),
    ("pm", LOWER_AM_PM),
    ("AM/PM", UPPER_AM_PM),
    ("AM", UPPER_AM_PM),
    ("PM", UPPER_AM_PM),
    ("a.m./p.m.", LOWER_DOTTED_AM_PM),
    ("a.m.", LOWER_DOTTED_AM_PM),
    ("p.m.", LOWER_DOTTED_AM_PM),
    ("A.M./P.M.", UPPER_DOTTED_AM_PM),
    ("A.M.", UPPER_DOTTED_AM_PM),
    ("P.M.", UPPER_DOTTED_AM_PM),
    ("TZ", TimeElement::Zone),
    ("tz", TimeElement::Zone),
];

static DEFAULT: LazyLock<Vec<Piece<TimeElement>>> =
    LazyLock::new(|| pattern::split("hh.mm.ssam/pm", &ELEMENTS));

/// A pattern for times. The default style shows "2.20pm", and then the zone unless it is local.
#[derive(Clone, Debug, Default, PartialEq)]
pub(in crate::value) struct TimeStyle {
    pieces: Option<Arc<[Piece<TimeElement>]>>,
    /// The zone to convert times to for display, if the style names a zone and not a pattern.
    shown_in: Option<Zone>,
}

impl TimeStyle {
    pub fn new(style: &str) -> Result<TimeStyle, Problem> {
        let pieces = pattern::split(style, &ELEMENTS);
        let has_hour = pieces.iter().any(|piece| {
            matches!(
                piece,
                Piece::Element(TimeElement::Hour24 | TimeElement::Hour12)
            )
        });
        if (has_hour || !pattern::has_foreign_part(&pieces, &['h']))
            && pieces
                .iter()
                .any(|piece| matches!(piece, Piece::Element(element) if element.is_number()))
        {
            return Ok(TimeStyle {
                pieces: Some(pieces.into()),
                shown_in: None,
            });
        }
        let shown_in = Zone::find(style);
        if shown_in.is_none() && !style.eq_ignore_ascii_case("default") {
            return Err(Problem::new(
                Code::UnknownStyle,
                format!("unknown time style - '{style}'"),
            )
            .with_hint(
                "a time style is a pattern such as 'HH:MM' or 'hh.mm am/pm TZ', or a zone",
            ));
        }
        Ok(TimeStyle {
            pieces: None,
            shown_in,
        })
    }

    pub fn shown_zone(&self, own: Zone) -> Zone {
        self.shown_in.unwrap_or(own)
    }

    pub fn show(&self, seconds: i64, own: Zone, clock: &Clock) -> String {
        let zone = self.shown_zone(own);
        let parts @ [hour, minute, second] = time::to_parts(own.convert(seconds, zone, clock));
        let pieces = self.pieces.as_deref().unwrap_or(&DEFAULT);
        let has = |wanted: fn(&TimeElement) -> bool| {
            pieces
                .iter()
                .any(|piece| matches!(piece, Piece::Element(element) if wanted(element)))
        };
        let shows_second = has(|element| *element == TimeElement::Second { optional: false })
            || (second != 0 && has(|element| matches!(element, TimeElement::Second { .. })));
        // Zero minutes are left out only beside am or pm: "11pm" reads as a time, but "23" does
        // not.
        let shows_minute = minute != 0
            || shows_second
            || !has(|element| matches!(element, TimeElement::AmPm { .. }));
        let is_hidden = |piece: Option<&Piece<TimeElement>>| match piece {
            Some(Piece::Element(TimeElement::Minute { optional: true })) => !shows_minute,
            Some(Piece::Element(TimeElement::Second { optional: true })) => !shows_second,
            _ => false,
        };
        let mut shown = String::new();
        for (index, piece) in pieces
            .iter()
            .enumerate()
            .filter(|(_, piece)| !is_hidden(Some(piece)))
        {
            let text = match piece {
                Piece::Literal(_) if is_hidden(pieces.get(index + 1)) => continue,
                Piece::Literal(text) => text.clone(),
                Piece::Element(TimeElement::Hour24) => format!("{hour:02}"),
                Piece::Element(TimeElement::Hour12) => {
                    let width = if pattern::touches_number(pieces, index, TimeElement::is_number) {
                        2
                    } else {
                        1
                    };
                    format!("{:0width$}", (hour + 11) % 12 + 1)
                }
                Piece::Element(TimeElement::Minute { .. }) => format!("{minute:02}"),
                Piece::Element(TimeElement::Second { .. }) => format!("{second:02}"),
                Piece::Element(TimeElement::Zone) => zone.shown_name(clock),
                Piece::Element(TimeElement::AmPm { capitals, dotted }) => {
                    let parts = if shows_second {
                        parts
                    } else {
                        [hour, minute, 0]
                    };
                    let word = half_of_day(parts, *dotted);
                    let needs_space =
                        matches!(word, "noon" | "midnight") && shown.ends_with(char::is_numeric);
                    let word = if *capitals {
                        word.to_uppercase()
                    } else {
                        word.to_owned()
                    };
                    if needs_space {
                        format!(" {word}")
                    } else {
                        word
                    }
                }
            };
            shown.push_str(&text);
        }
        if self.pieces.is_none() && !zone.is_local() {
            shown = format!("{shown} {}", zone.shown_name(clock));
        }
        shown
    }

    /// Reads an answer, first in this style.
    pub fn read(
        &self,
        text: &str,
        find_zone: &dyn Fn(&str) -> Option<Zone>,
    ) -> ReadResult<WrittenTime> {
        match self.read_exactly(text, find_zone) {
            Some((parts, marker, zone)) => Ok(WrittenTime {
                seconds: time::from_parts(parts, marker)?,
                zone,
            }),
            None => time::read(text, find_zone),
        }
    }

    fn read_exactly(
        &self,
        mut text: &str,
        find_zone: &dyn Fn(&str) -> Option<Zone>,
    ) -> Option<([i64; 3], Option<TimeMarker>, Option<Zone>)> {
        let pieces = self.pieces.as_deref()?;
        let (mut hour, mut minute, mut second, mut marker, mut zone) =
            (None, None, None, None, None);
        let is_optional = |piece: Option<&Piece<TimeElement>>| {
            matches!(
                piece,
                Some(Piece::Element(
                    TimeElement::Minute { optional: true } | TimeElement::Second { optional: true }
                ))
            )
        };
        for (index, piece) in pieces.iter().enumerate() {
            let pair = pattern::take_exact_digits(text, 2);
            match piece {
                Piece::Literal(literal) => {
                    let rest = pattern::skip_literal(text, literal);
                    let leads_on = rest.is_some_and(|rest| rest.starts_with(char::is_numeric));
                    if leads_on || !is_optional(pieces.get(index + 1)) {
                        text = rest?;
                    }
                }
                Piece::Element(TimeElement::Hour24 | TimeElement::Hour12) => {
                    let touches = pattern::touches_number(pieces, index, TimeElement::is_number);
                    let (digits, rest) = pattern::take_digits(text, 2, touches)?;
                    (hour, text) = (digits.parse().ok(), rest);
                }
                Piece::Element(_) if pair.is_none() && is_optional(Some(piece)) => {}
                Piece::Element(TimeElement::Minute { .. }) => {
                    (minute, text) = (pair?.0.parse().ok(), pair?.1)
                }
                Piece::Element(TimeElement::Second { .. }) => {
                    (second, text) = (pair?.0.parse().ok(), pair?.1)
                }
                Piece::Element(TimeElement::AmPm { .. }) => {
                    let (found, rest) = time::scan_marker(text.trim_start())?;
                    (marker, text) = (Some(found), rest);
                }
                Piece::Element(TimeElement::Zone) => {
                    let is_in_name = |character: char| {
                        character.is_alphanumeric() || "+-:/_".contains(character)
                    };
                    let rest = text.trim_start_matches(is_in_name);
                    (zone, text) = (Some(find_zone(&text[..text.len() - rest.len()])?), rest);
                }
            }
        }
        // A lone hour could be morning or evening, unless the style shows nothing more.
        let is_clear = minute.is_some()
            || marker.is_some()
            || !pieces.iter().any(|piece| is_optional(Some(piece)));
        (text.is_empty() && is_clear).then_some((
            [hour?, minute.unwrap_or(0), second.unwrap_or(0)],
            marker,
            zone,
        ))
    }
}

fn half_of_day(parts: [i64; 3], dotted: bool) -> &'static str {
    match (parts, dotted) {
        ([0, 0, 0], _) => "midnight",
        ([12, 0, 0], _) => "noon",
        ([..12, ..], false) => "am",
        ([..12, ..], true) => "a.m.",
        (_, false) => "pm",
        (_, true) => "p.m.",
    }
}
