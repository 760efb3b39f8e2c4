//! Answers that are in another calendar, or that name a whole week, month or year.

use chrono::NaiveDate;

use super::{Format, Style};
use crate::value::DateOrder;
use crate::value::calendar::{DateStyle, Scheme, WrittenDays, date};
use crate::value::error::{ReadResult, Unreadable, impossible, or_try};

impl Format {
    pub(super) fn read_date(
        &self,
        answer: &str,
        style: &DateStyle,
        order: DateOrder,
    ) -> ReadResult<NaiveDate> {
        if !self.knows_calendars {
            return style.read(answer, order);
        }
        match self.read_days(answer, order)? {
            WrittenDays::Day(day) => Ok(day),
            WrittenDays::Days(..) => impossible("that is more than one day"),
        }
    }

    /// Reads in the calendar that the answer ends in, or else in the fact's.
    pub(super) fn read_days(&self, answer: &str, order: DateOrder) -> ReadResult<WrittenDays> {
        let default = DateStyle::default();
        let style = match &self.style {
            Style::Date(style) => style,
            _ => &default,
        };
        let order = style.order().unwrap_or(order);
        if let Some((rest, scheme)) = Scheme::at_end_of(answer) {
            return scheme.read(rest, order);
        }
        let own = self.ty.scheme();
        let reading = match own {
            Scheme::Gregorian => or_try(style.read(answer, order).map(WrittenDays::Day), || {
                own.read(answer, order)
            }),
            _ => own.read(answer, order),
        };
        let is_in_figures = date::in_figures(answer, order).is_some();
        or_try(reading, || match own {
            _ if answer.contains("-W") => Scheme::IsoWeek.read(answer, order),
            Scheme::Gregorian | Scheme::Julian => Err(Unreadable::Unrecognised),
            Scheme::Hebrew | Scheme::Islamic if is_in_figures => {
                impossible("name the month, or end with Gregorian")
            }
            // The fact's calendar has no Gregorian month names, so a Gregorian date cannot be
            // mistaken for one of its own.
            _ => Scheme::Gregorian.read(answer, order),
        })
    }

    /// The calendar that an answer is in when it names none, unless that is the usual one.
    pub(super) fn answer_calendar(&self) -> Option<String> {
        match self.ty.scheme() {
            Scheme::Gregorian => None,
            Scheme::IsoWeek => Some("ISO week dates".to_owned()),
            Scheme::DayNumber => Some("day numbers".to_owned()),
            scheme => Some(format!("the {} calendar", scheme.name())),
        }
    }
}
