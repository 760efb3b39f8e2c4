//! How the values of one fact are shown, answered and saved.
//!
//! A [`Format`] is made once for each fact, from its type and its `STYLE`, so a bad style is an
//! error when the program loads. This file shows values. Values are read in three ways, which
//! differ in how much they may assume:
//!
//! - `answer` reads what a person types. It tries the fact's style first, and a refusal gives an
//!   example of what is wanted.
//! - `cell` reads and writes a table. Nobody sees how a cell was taken, so an ambiguous one is
//!   refused. `spreadsheet` first rewrites the forms that only spreadsheets use.
//! - `stored` reads and writes saved facts, which must be exact in every locale and style.
//!
//! `dates`, `set` and `list` serve all three, for other calendars, periods and bands, and lists.

mod answer;
mod cell;
mod dates;
mod list;
mod set;
mod spreadsheet;
mod stored;

pub(crate) use cell::{Conventions, Misread, Point};
pub(crate) use list::enumerate;
pub(crate) use stored::Stored;

use super::calendar::year::YearStyle;
use super::calendar::{DateStyle, Scheme, TimeStyle};
use super::number_style::NumberStyle;
use super::types::Unit;
use super::{Clock, Defaults, Kind, Problem, Type, Value};
use crate::source::Code;

/// A fact's type, with its default currency or zone filled in, and its style.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Format {
    ty: Type,
    style: Style,
    /// Whether an answer may end in its calendar.
    knows_calendars: bool,
    /// While one end of a range is being read, the kind of the whole set, so that a refusal can ask
    /// for a period or band.
    whole: Option<Kind>,
}

#[derive(Clone, Debug, PartialEq)]
enum Style {
    None,
    Number(NumberStyle),
    Year(YearStyle),
    Date(DateStyle),
    Time(TimeStyle),
}

impl Format {
    pub(crate) fn new(
        ty: Type,
        style: Option<&str>,
        defaults: &Defaults,
    ) -> Result<Format, Problem> {
        if ty.is_set() || ty.kind == Kind::List {
            let member = Format::new(ty.item().unwrap_or(ty.member()), style, defaults)?;
            return Ok(Format {
                ty: ty.settle(defaults),
                ..member
            });
        }
        let style = match (ty.kind, style) {
            (_, Some(name)) if ty.scheme() != Scheme::Gregorian => {
                return Err(
                    Problem::new(Code::UnknownStyle, format!("unknown style - '{name}'"))
                        .with_hint("only the Gregorian calendar has styles"),
                );
            }
            (_, None) if ty.unit == Unit::CalendarYear => Style::Year(defaults.year_style),
            (_, Some(name)) if ty.unit == Unit::CalendarYear => {
                match NumberStyle::named(name, "number style") {
                    Ok(NumberStyle::Roman) => Style::Number(NumberStyle::Roman),
                    _ => Style::Year(YearStyle::named(name)?),
                }
            }
            (_, None) if ty.is_numeric() => Style::Number(defaults.number_style),
            (_, Some(name)) if ty.is_numeric() => {
                Style::Number(NumberStyle::named(name, "number style").map_err(|problem| {
                    match YearStyle::named(name) {
                        Ok(_) => problem.with_hint("a year style needs UNIT calendar year"),
                        Err(_) => problem,
                    }
                })?)
            }
            (Kind::Date, None) => Style::Date(defaults.date_style.clone()),
            (Kind::Date, Some(pattern)) => Style::Date(DateStyle::new(pattern)?),
            (Kind::Time, None) => Style::Time(defaults.time_style.clone()),
            (Kind::Time, Some(pattern)) => Style::Time(TimeStyle::new(pattern)?),
            (_, None) => Style::None,
            (_, Some(name)) => {
                return Err(
                    Problem::new(Code::UnknownStyle, format!("unknown style - '{name}'"))
                        .with_hint(format!("{ty} has no styles")),
                );
            }
        };
        Ok(Format {
            ty: ty.settle(defaults),
            style,
            knows_calendars: defaults.knows_calendars,
            whole: None,
        })
    }

    fn without_style(&self) -> Format {
        Format {
            style: Style::None,
            ..*self
        }
    }

    pub(crate) fn ty(&self) -> Type {
        self.ty
    }

    pub(crate) fn show(&self, value: &Value, clock: &Clock) -> String {
        let zone = self.ty.zone().unwrap_or_default();
        match (value, &self.style) {
            (Value::Uncertain, _) if self.ty.kind == Kind::Gender => "unspecified".to_owned(),
            (Value::Uncertain, _) => "uncertain".to_owned(),
            (Value::Boolean(truth), _) => truth.to_string(),
            (Value::Text(text), _) => text.to_string(),
            (Value::List(list), _) => self.show_list(list, clock),
            (Value::Record(_), _) => "a record".to_owned(),
            (Value::Set(set), _) => self.write_set(set, |format, end| format.show(end, clock)),
            (Value::Date(date), _) if self.ty.scheme() != Scheme::Gregorian => {
                self.ty.scheme().show(*date)
            }
            (Value::Date(date), Style::Date(style)) => style.show(*date),
            (Value::Date(date), _) => DateStyle::default().show(*date),
            (Value::Time(seconds), Style::Time(style)) => style.show(*seconds, zone, clock),
            (Value::Time(seconds), _) => TimeStyle::default().show(*seconds, zone, clock),
            (Value::Integer(year), Style::Year(style)) => style.show(*year),
            (Value::Integer(year), Style::Number(style))
                if self.ty == Type::YEAR_OF_DATE && *style != NumberStyle::Roman =>
            {
                year.to_string()
            }
            (Value::Money(amount), _) => self
                .ty
                .currency()
                .unwrap_or_default()
                .show(*amount, self.number_style()),
            (Value::Integer(_) | Value::Number(_), _) => match self.ty.measure() {
                Some(measure) => measure.show(value, self.number_style(), self.ty.is_incidental()),
                None => self.number_style().show(value),
            },
        }
    }

    fn number_style(&self) -> NumberStyle {
        match self.style {
            // "MDL 5" is money, not a Roman numeral.
            Style::Number(NumberStyle::Roman) if self.ty.kind == Kind::Money => {
                NumberStyle::Default
            }
            Style::Number(style) => style,
            _ => NumberStyle::Default,
        }
    }
}
