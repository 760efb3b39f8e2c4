//! Date styles, such as `the dayth of month, year`.

use std::sync::Arc;

use chrono::{Datelike, NaiveDate};

use super::date::{self, DateOrder, MONTHS};
use super::pattern::{self, Piece};
use crate::english::ordinal_suffix;
use crate::source::Code;
use crate::value::Problem;
use crate::value::error::ReadResult;
use crate::value::text::{after, split_letters};

#[derive(Clone, Copy, Debug, PartialEq)]
enum DateElement {
    Day { padded: bool },
    Suffix { capitals: bool },
    Month { padded: bool },
    MonthName { short: bool, capitals: bool },
    Year,
    ShortYear,
}

impl DateElement {
    fn is_number(self) -> bool {
        !matches!(
            self,
            DateElement::Suffix { .. } | DateElement::MonthName { .. }
        )
    }
}

const ELEMENTS: [(&str, DateElement); 18] = [
    ("day", DateElement::Day { padded: false }),
    ("dd", DateElement::Day { padded: false }),
    ("DD", DateElement::Day { padded: true }),
    ("th", DateElement::Suffix { capitals: false }),
    ("TH", DateElement::Suffix { capitals: true }),
    (
        "month",
        DateElement::MonthName {
            short: false,
            capitals: false,
        },
    ),
    (
        "Month",
        DateElement::MonthName {
            short: false,
            capitals: false,
        },
    ),
    (
        "MONTH",
        DateElement::MonthName {
            short: false,
            capitals: true,
        },
    ),
    (
        "mmm",
        DateElement::MonthName {
            short: true,
            capitals: false,
        },
    ),
    (
        "Mmm",
        DateElement::MonthName {
            short: true,
            capitals: false,
        },
    ),
    (
        "MMM",
        DateElement::MonthName {
            short: true,
            capitals: true,
        },
    ),
    ("mm", DateElement::Month { padded: false }),
    ("MM", DateElement::Month { padded: true }),
    ("year", DateElement::Year),
    ("yyyy", DateElement::Year),
    ("YYYY", DateElement::Year),
    ("YY", DateElement::ShortYear),
    ("yy", DateElement::ShortYear),
];

/// A pattern for dates. The default style has no pattern, and shows "21st March, 2021".
#[derive(Clone, Debug, Default, PartialEq)]
pub(in crate::value) struct DateStyle(Option<Arc<[Piece<DateElement>]>>);

impl DateStyle {
    pub fn new(style: &str) -> Result<DateStyle, Problem> {
        if style.eq_ignore_ascii_case("default") {
            return Ok(DateStyle::default());
        }
        let mut pieces = pattern::split(style, &ELEMENTS);
        // In "the dayth day of month" the second "day" is just a word.
        let days = pieces
            .iter_mut()
            .filter(|piece| matches!(piece, Piece::Element(DateElement::Day { .. })));
        if style.contains(" day ") {
            days.skip(1)
                .for_each(|piece| *piece = Piece::Literal("day".to_owned()));
        }
        // In "in the year yyyy" the word "year" is just a word.
        let is_year = |piece: &Piece<DateElement>| {
            matches!(
                piece,
                Piece::Element(DateElement::Year | DateElement::ShortYear)
            )
        };
        if style.contains("year ")
            && let Some(at) = pieces
                .windows(3)
                .position(|three| is_year(&three[0]) && is_year(&three[2]))
        {
            pieces[at] = Piece::Literal("year".to_owned());
        }
        let is_doubled = pieces.windows(2).any(|pair| pair[0] == pair[1]);
        if is_doubled
            || pattern::has_foreign_part(&pieces, &['d', 'm', 'y'])
            || !pieces
                .iter()
                .any(|piece| matches!(piece, Piece::Element(_)))
        {
            return Err(Problem::new(
                Code::UnknownStyle,
                format!("unknown date style - '{style}'"),
            )
            .with_hint("a date style is a pattern such as 'DD/MM/yyyy' or 'dayth month year'"));
        }
        Ok(DateStyle(Some(pieces.into())))
    }

    pub fn show(&self, date: NaiveDate) -> String {
        let (day, year) = (date.day(), date.year());
        let month = MONTHS
            .get(date.month0() as usize)
            .copied()
            .unwrap_or_default();
        // The years 10 to 99 are padded, since two digits would be read back as 1950 to 2049.
        let year_width = if (10..100).contains(&year) { 4 } else { 1 };
        let Some(pieces) = &self.0 else {
            return format!("{day}{} {month}, {year:0year_width$}", ordinal_suffix(day));
        };
        let cased = |text: &str, capitals: bool| {
            if capitals {
                text.to_uppercase()
            } else {
                text.to_owned()
            }
        };
        let show = |(index, piece): (usize, &Piece<DateElement>)| {
            let touches = pattern::touches_number(pieces, index, DateElement::is_number);
            let two_digits = |number: u32, padded: bool| {
                if padded || touches {
                    format!("{number:02}")
                } else {
                    number.to_string()
                }
            };
            match piece {
                Piece::Literal(text) => text.clone(),
                Piece::Element(element) => match *element {
                    DateElement::Day { padded } => two_digits(day, padded),
                    DateElement::Suffix { capitals } => cased(ordinal_suffix(day), capitals),
                    DateElement::Month { padded } => two_digits(date.month(), padded),
                    DateElement::MonthName {
                        short: true,
                        capitals,
                    } => cased(month.get(..3).unwrap_or(month), capitals),
                    DateElement::MonthName {
                        short: false,
                        capitals,
                    } => cased(month, capitals),
                    DateElement::Year if touches || year < 100 => format!("{year:04}"),
                    DateElement::Year => year.to_string(),
                    DateElement::ShortYear => format!("{:02}", year % 100),
                },
            }
        };
        pieces.iter().enumerate().map(show).collect()
    }

    /// Reads an answer, first in this style. A style with the month in figures also sets their order.
    pub fn read(&self, text: &str, order: DateOrder) -> ReadResult<NaiveDate> {
        match self.read_exactly(text) {
            Some((year, month, day)) => date::from_parts(year, month, day),
            None => date::read(text, self.order().unwrap_or(order)),
        }
    }

    /// The order of day and month, if the style has both in figures.
    pub fn order(&self) -> Option<DateOrder> {
        let mut elements = self.0.as_deref()?.iter().filter_map(|piece| match piece {
            Piece::Element(element) if element.is_number() => Some(element),
            _ => None,
        });
        match (elements.next()?, elements.next()?) {
            (DateElement::Day { .. }, DateElement::Month { .. }) => Some(DateOrder::DayFirst),
            (DateElement::Month { .. }, DateElement::Day { .. }) => Some(DateOrder::MonthFirst),
            _ => None,
        }
    }

    /// The year, month and day of a text that follows the pattern from end to end.
    fn read_exactly<'a>(&self, mut text: &'a str) -> Option<(&'a str, u32, u32)> {
        let pieces = self.0.as_deref()?;
        let (mut year, mut month, mut day) = (None, None, None);
        for (index, piece) in pieces.iter().enumerate() {
            let touches = pattern::touches_number(pieces, index, DateElement::is_number);
            let element = match piece {
                Piece::Element(element) => *element,
                Piece::Literal(literal) => {
                    text = pattern::skip_literal(text, literal)?;
                    continue;
                }
            };
            let (taken, rest) = match element {
                DateElement::Suffix { .. } => (
                    "",
                    ["st", "nd", "rd", "th"]
                        .iter()
                        .find_map(|suffix| after(text, suffix))?,
                ),
                DateElement::MonthName { .. } => split_letters(text),
                DateElement::Year => {
                    pattern::take_digits(text, 4, touches).filter(|(digits, _)| digits.len() > 1)?
                }
                DateElement::ShortYear => pattern::take_exact_digits(text, 2)?,
                DateElement::Day { .. } | DateElement::Month { .. } => {
                    pattern::take_digits(text, 2, touches)?
                }
            };
            match element {
                DateElement::Day { .. } => day = taken.parse().ok(),
                DateElement::Month { .. } => month = taken.parse().ok(),
                DateElement::MonthName { .. } => month = date::month_named(taken),
                DateElement::Year | DateElement::ShortYear => year = Some(taken),
                DateElement::Suffix { .. } => {}
            }
            text = rest;
        }
        text.is_empty().then_some((year?, month?, day?))
    }
}
