//! Date styles, such as `the dayth of month, year`.

use std::sync::Arc;

use chrono::{Datelike, NaiveDate};

use super::date::{self, DateOrder, MONTHS};
use super::pattern::{self, Piece};
use crate::english::ordinal_suffix;
use crate::value::Problem;
use crate::value::error::Reading;
use crate::value::text::{after, split_letters};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Element {
    Day { padded: bool },
    Suffix { capitals: bool },
    Month { padded: bool },
    MonthName { short: bool, capitals: bool },
    Year,
    ShortYear,
}

impl Element {
    fn is_number(self) -> bool {
        !matches!(self, Element::Suffix { .. } | Element::MonthName { .. })
    }
}

const ELEMENTS: [(&str, Element); 18] = [
    ("day", Element::Day { padded: false }),
    ("dd", Element::Day { padded: false }),
    ("DD", Element::Day { padded: true }),
    ("th", Element::Suffix { capitals: false }),
    ("TH", Element::Suffix { capitals: true }),
    (
        "month",
        Element::MonthName {
            short: false,
            capitals: false,
        },
    ),
    (
        "Month",
        Element::MonthName {
            short: false,
            capitals: false,
        },
    ),
    (
        "MONTH",
        Element::MonthName {
            short: false,
            capitals: true,
        },
    ),
    (
        "mmm",
        Element::MonthName {
            short: true,
            capitals: false,
        },
    ),
    (
        "Mmm",
        Element::MonthName {
            short: true,
            capitals: false,
        },
    ),
    (
        "MMM",
        Element::MonthName {
            short: true,
            capitals: true,
        },
    ),
    ("mm", Element::Month { padded: false }),
    ("MM", Element::Month { padded: true }),
    ("year", Element::Year),
    ("yyyy", Element::Year),
    ("YYYY", Element::Year),
    ("YY", Element::ShortYear),
    ("yy", Element::ShortYear),
];

/// The default, which has no pieces, shows "21st March, 2021".
#[derive(Clone, Debug, Default, PartialEq)]
pub(in crate::value) struct DateStyle(Option<Arc<[Piece<Element>]>>);

impl DateStyle {
    pub fn new(style: &str) -> Result<DateStyle, Problem> {
        if style.eq_ignore_ascii_case("default") {
            return Ok(DateStyle::default());
        }
        let mut pieces = pattern::split(style, &ELEMENTS);
        // In "the dayth day of month" the second "day" is just a word.
        let days = pieces
            .iter_mut()
            .filter(|piece| matches!(piece, Piece::Element(Element::Day { .. })));
        if style.contains(" day ") {
            days.skip(1)
                .for_each(|piece| *piece = Piece::Literal("day".to_owned()));
        }
        // And so is the first "year" in "in the year yyyy".
        let is_year = |piece: &Piece<Element>| {
            matches!(piece, Piece::Element(Element::Year | Element::ShortYear))
        };
        if let Some(at) = pieces
            .windows(3)
            .position(|three| is_year(&three[0]) && is_year(&three[2]))
            .filter(|_| style.contains("year "))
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
            return Err(
                Problem::new(format!("unknown date style - '{style}'")).with_hint(
                    "a date style is a pattern such as 'DD/MM/yyyy' or 'dayth month year'",
                ),
            );
        }
        Ok(DateStyle(Some(pieces.into())))
    }

    pub fn show(&self, date: NaiveDate) -> String {
        let (day, year) = (date.day(), date.year());
        let month = MONTHS
            .get(date.month0() as usize)
            .copied()
            .unwrap_or_default();
        // Two digits would be read back as 1950 to 2049.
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
        let show = |(index, piece): (usize, &Piece<Element>)| {
            let touches = pattern::touches_number(pieces, index, Element::is_number);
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
                    Element::Day { padded } => two_digits(day, padded),
                    Element::Suffix { capitals } => cased(ordinal_suffix(day), capitals),
                    Element::Month { padded } => two_digits(date.month(), padded),
                    Element::MonthName {
                        short: true,
                        capitals,
                    } => cased(month.get(..3).unwrap_or(month), capitals),
                    Element::MonthName {
                        short: false,
                        capitals,
                    } => cased(month, capitals),
                    Element::Year if touches || year < 100 => format!("{year:04}"),
                    Element::Year => year.to_string(),
                    Element::ShortYear => format!("{:02}", year % 100),
                },
            }
        };
        pieces.iter().enumerate().map(show).collect()
    }

    /// Reads an answer, first in this style. A style with the month in figures also sets their order.
    pub fn read(&self, text: &str, order: DateOrder) -> Reading<NaiveDate> {
        match self.read_exactly(text) {
            Some((year, month, day)) => date::from_parts(year, month, day),
            None => date::read(text, self.order().unwrap_or(order)),
        }
    }

    pub fn order(&self) -> Option<DateOrder> {
        let mut elements = self.0.as_deref()?.iter().filter_map(|piece| match piece {
            Piece::Element(element) if element.is_number() => Some(element),
            _ => None,
        });
        match (elements.next()?, elements.next()?) {
            (Element::Day { .. }, Element::Month { .. }) => Some(DateOrder::DayFirst),
            (Element::Month { .. }, Element::Day { .. }) => Some(DateOrder::MonthFirst),
            _ => None,
        }
    }

    fn read_exactly<'a>(&self, mut text: &'a str) -> Option<(&'a str, u32, u32)> {
        let pieces = self.0.as_deref()?;
        let (mut year, mut month, mut day) = (None, None, None);
        for (index, piece) in pieces.iter().enumerate() {
            let touches = pattern::touches_number(pieces, index, Element::is_number);
            let element = match piece {
                Piece::Element(element) => *element,
                Piece::Literal(literal) => {
                    text = pattern::skip_literal(text, literal)?;
                    continue;
                }
            };
            let (taken, rest) = match element {
                Element::Suffix { .. } => (
                    "",
                    ["st", "nd", "rd", "th"]
                        .iter()
                        .find_map(|suffix| after(text, suffix))?,
                ),
                Element::MonthName { .. } => split_letters(text),
                Element::Year => {
                    pattern::take_digits(text, 4, touches).filter(|(digits, _)| digits.len() > 1)?
                }
                Element::ShortYear => pattern::take_digits(text, 2, true)?,
                Element::Day { .. } | Element::Month { .. } => {
                    pattern::take_digits(text, 2, touches)?
                }
            };
            match element {
                Element::Day { .. } => day = taken.parse().ok(),
                Element::Month { .. } => month = taken.parse().ok(),
                Element::MonthName { .. } => month = date::month_named(taken),
                Element::Year | Element::ShortYear => year = Some(taken),
                Element::Suffix { .. } => {}
            }
            text = rest;
        }
        text.is_empty().then_some((year?, month?, day?))
    }
}
