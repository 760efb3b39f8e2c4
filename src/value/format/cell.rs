//! Values in the cells of a table. Nobody is there to see how a cell was taken, so one that can be
//! read in two ways is refused.

use std::io::Write;

use chrono::{Datelike, NaiveDate};
use rust_decimal::Decimal;

use super::set::ENDS_BEFORE_START;
use super::spreadsheet::{with_plain_sign, without_midnight};
use super::{Format, Stored};
use crate::value::calendar::date;
use crate::value::number_style::NumberStyle;
use crate::value::text::{is_one_of, split_digits};
use crate::value::types::Unit;
use crate::value::{Clock, DateOrder, Kind, List, Refusal, Type, Value, money};

/// What is known of how a table writes dates and numbers.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Conventions {
    pub date_order: Option<DateOrder>,
    pub point: Point,
}

/// The mark before a number's decimals.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Point {
    FullStop,
    Comma,
    /// A full stop, unless the fact's style says otherwise.
    LikelyFullStop,
    Unknown,
}

/// Why a cell has no value.
#[derive(Debug, PartialEq)]
pub(crate) enum Misread {
    Refused(Refusal),
    /// The two dates that it could be.
    DateOrder([String; 2]),
    /// A period that ends before it starts in just one order of day and month.
    PeriodOrder,
    /// The two numbers that it could be.
    Point([String; 2]),
}

impl From<Refusal> for Misread {
    fn from(refusal: Refusal) -> Misread {
        Misread::Refused(refusal)
    }
}

impl Format {
    /// The fast path of [`Format::read_cell`]: reads the commonest forms from their bytes, with the
    /// same results. `None` leaves the cell to `read_cell`.
    #[inline]
    pub(crate) fn read_plain_cell(&self, cell: &[u8]) -> Option<Value> {
        match self.ty.kind {
            Kind::Boolean => match cell {
                b"yes" | b"Yes" | b"YES" | b"y" | b"Y" | b"true" | b"True" | b"TRUE" | b"1" => {
                    Some(Value::Boolean(true))
                }
                b"no" | b"No" | b"NO" | b"n" | b"N" | b"false" | b"False" | b"FALSE" | b"0" => {
                    Some(Value::Boolean(false))
                }
                _ => None,
            },
            Kind::Integer if self.takes_any_digits() => whole(cell).map(Value::Integer),
            Kind::Number => {
                let (digits, decimals) = decimal(cell)?;
                Some(Value::Number(digits as f64 / [1.0, 10.0, 100.0][decimals]))
            }
            Kind::Money if !self.ty.is_whole_money() => {
                let (digits, decimals) = decimal(cell)?;
                Some(Value::Money(Decimal::new(digits, decimals as u32)))
            }
            Kind::Date
                if matches!(cell, [_, _, _, _, b'-', _, _, b'-', _, _]) && !self.ty.has_unit() =>
            {
                let year = whole(&cell[..4]).filter(|&year| year > 0)?;
                let (month, day) = (whole(&cell[5..7])?, whole(&cell[8..])?);
                NaiveDate::from_ymd_opt(year as i32, month as u32, day as u32).map(Value::Date)
            }
            _ => None,
        }
    }

    /// Whether every run of digits is read as the integer that it spells. A calendar year is not,
    /// since it refuses 0.
    pub(crate) fn takes_any_digits(&self) -> bool {
        self.ty.kind == Kind::Integer && self.ty.unit != Unit::CalendarYear
    }

    /// Reads a trimmed cell into the fact's own unit or zone.
    pub(crate) fn read_cell(
        &self,
        cell: &str,
        conventions: Conventions,
        clock: &Clock,
    ) -> Result<Value, Misread> {
        if let Some(value) = self.read_plain_cell(cell.as_bytes()) {
            return Ok(value);
        }
        let restore = |text: &str, order| {
            self.restore(&Stored::Text(text.to_owned()), order, clock)
                .map_err(Misread::Refused)
        };
        match self.ty.kind {
            Kind::Boolean if is_one_of(cell, &["t", "1.0"]) => Ok(Value::Boolean(true)),
            Kind::Boolean if is_one_of(cell, &["f", "0.0"]) => Ok(Value::Boolean(false)),
            Kind::Date => {
                let read = |order| restore(without_midnight(cell), order);
                match conventions.date_order {
                    Some(order) => read(order),
                    None => {
                        let readings = [DateOrder::DayFirst, DateOrder::MonthFirst].map(read);
                        self.only_reading(readings, Misread::DateOrder, clock)
                    }
                }
            }
            Kind::List | Kind::Record => self.read_list(cell, |item, piece| {
                item.read_cell(piece, conventions, clock)
            }),
            // The whole period is read in each date order, since both ends of a range must use the
            // same one.
            Kind::Period if conventions.date_order.is_none() => {
                let read = |order| {
                    self.read_cell(
                        cell,
                        Conventions {
                            date_order: Some(order),
                            ..conventions
                        },
                        clock,
                    )
                };
                match [DateOrder::DayFirst, DateOrder::MonthFirst].map(read) {
                    // Ends that are the wrong way round may be a slip, so they do not settle the order.
                    [Err(Misread::Refused(Refusal(why))), Ok(_)]
                    | [Ok(_), Err(Misread::Refused(Refusal(why)))]
                        if why.to_lowercase().contains(ENDS_BEFORE_START) =>
                    {
                        Err(Misread::PeriodOrder)
                    }
                    readings => self.only_reading(readings, Misread::DateOrder, clock),
                }
            }
            Kind::Period | Kind::Band => self.read_set(cell, clock, |format, end| {
                format.read_cell(end, conventions, clock)
            }),
            _ if self.ty.is_numeric() => self.read_number(cell, conventions.point, clock),
            _ => restore(cell, DateOrder::DayFirst),
        }
    }

    /// Reads a value in a facts file or a scenario: as it is saved or answered, or else as a cell.
    /// `point` is the decimal mark of its texts, if the user has named one.
    pub(crate) fn read_supplied(
        &self,
        stored: &Stored,
        order: DateOrder,
        point: Option<Point>,
        clock: &Clock,
    ) -> Result<Value, Refusal> {
        let as_cell = |text: &str| {
            let conventions = Conventions {
                date_order: Some(order),
                point: point.unwrap_or(Point::LikelyFullStop),
            };
            self.read_cell(text.trim(), conventions, clock).ok()
        };
        let restored = || self.restore(stored, order, clock);
        match (stored, self.value_item()) {
            (Stored::List(items), Some(item)) => {
                let values = (items.iter()).map(|it| item.read_supplied(it, order, point, clock));
                Ok(Value::List(List::new(
                    values.collect::<Result<Vec<_>, _>>()?,
                )))
            }
            (Stored::Text(text), _) if point.is_some() => as_cell(text).map_or_else(restored, Ok),
            (Stored::Text(text) | Stored::Number(text), _) => {
                restored().or_else(|refusal| as_cell(text).ok_or(refusal))
            }
            _ => restored(),
        }
    }

    /// A clause of warning if `value` has a day after today whose year is only two digits in `written`.
    /// A date of birth in '45 is more likely to be in 1945.
    pub(crate) fn short_year_warning(
        &self,
        written: &str,
        value: &Value,
        clock: &Clock,
    ) -> Option<String> {
        let day = match value {
            Value::Date(day) if !self.ty.has_unit() => *day,
            Value::Set(set) if self.ty == Type::plain(Kind::Period) => {
                let mut ends = set.as_slice().iter().flat_map(|&(low, high)| [low, high]);
                return ends.find_map(|end| {
                    let day = Value::Date(date::from_number(end)?);
                    self.of_member().short_year_warning(written, &day, clock)
                });
            }
            Value::List(list) => {
                let item = self.value_item()?;
                return (list.iter()).find_map(|it| item.short_year_warning(written, it, clock));
            }
            _ => return None,
        };
        let year = day.year();
        let mut numbers = written.split(|mark: char| !mark.is_ascii_digit());
        let is_short = (2000..2050).contains(&year)
            && numbers
                .clone()
                .all(|it| it.len() < 4 || !it.contains(&year.to_string()))
            && numbers.any(|it| it.ends_with(&format!("{:02}", year % 100)));
        if !is_short || !matches!(clock.today(), Value::Date(today) if day > today) {
            return None;
        }
        Some(format!(
            "its year is taken as {year}, which puts it in the future; if {} is meant, write all four digits",
            year - 100
        ))
    }

    fn read_number(&self, cell: &str, point: Point, clock: &Clock) -> Result<Value, Misread> {
        let signed = with_plain_sign(cell, self.ty.kind);
        let cell = signed.as_ref();
        let read = |style| {
            self.read_amount(cell, style)
                .map_err(|error| Misread::Refused(self.refusal(error, clock)))
        };
        let own = self.number_style();
        // As in an answer, a comma before four digits groups them where the point is a full stop.
        let has_full_stop =
            point == Point::FullStop || (point == Point::LikelyFullStop && own.point() == '.');
        let Some((mark, could_group)) =
            only_separator(cell, has_full_stop || own == NumberStyle::Japanese)
        else {
            return read(own);
        };
        match point {
            _ if !could_group && mark == ',' => read(NumberStyle::European),
            _ if !could_group => read(NumberStyle::Default),
            _ if has_full_stop => read(NumberStyle::Default),
            Point::Comma => read(NumberStyle::European),
            _ => {
                let readings = [NumberStyle::Default, NumberStyle::European].map(read);
                self.only_reading(readings, Misread::Point, clock)
            }
        }
    }

    /// The value of a cell that was read under two conventions, unless they give different values.
    fn only_reading(
        &self,
        readings: [Result<Value, Misread>; 2],
        ambiguity: fn([String; 2]) -> Misread,
        clock: &Clock,
    ) -> Result<Value, Misread> {
        let plain = self.without_style();
        let show = |value: Value| match value {
            Value::Date(_) if self.ty.has_unit() => self.show(&value, clock),
            Value::Date(date) => date.format("%-d %B %Y").to_string(),
            Value::Money(amount) => amount.normalize().to_string(),
            value => plain.cell_text(&value, clock),
        };
        match readings {
            [Ok(one), Ok(other)] if one != other => Err(ambiguity([one, other].map(show))),
            [Err(_), Ok(only)] => Ok(only),
            [first, _] => first,
        }
    }

    /// What [`Format::write_cell`] writes.
    pub(crate) fn cell_text(&self, value: &Value, clock: &Clock) -> String {
        let mut text = Vec::new();
        self.write_cell(value, clock, &mut text);
        String::from_utf8_lossy(&text).into_owned()
    }

    /// Writes a value in the same way in every locale and style, in the fact's own unit.
    #[inline]
    pub(crate) fn write_cell(&self, value: &Value, clock: &Clock, out: &mut Vec<u8>) {
        match value {
            Value::Uncertain => out.extend_from_slice(b"unknown"),
            Value::Boolean(true) => out.extend_from_slice(b"yes"),
            Value::Boolean(false) => out.extend_from_slice(b"no"),
            Value::Text(text) => out.extend_from_slice(text.as_bytes()),
            Value::Integer(integer) => append(out, format_args!("{integer}")),
            Value::Number(number) => {
                // Rounding to the digits that every float holds hides the error of arithmetic.
                let number = format!("{number:.14e}").parse().unwrap_or(*number);
                if number == 0.0 || (1e-7..1e21).contains(&number.abs()) {
                    append(out, format_args!("{number}"));
                } else {
                    append(out, format_args!("{number:e}"));
                }
            }
            Value::Money(amount) => {
                let decimals = self.ty.currency().unwrap_or_default().decimals();
                let (mut rounded, decimals) = (money::round(*amount, decimals), decimals as usize);
                rounded.set_sign_negative(rounded.is_sign_negative() && !rounded.is_zero());
                // Zeros are added by hand, because formatting a large `Decimal` with a precision
                // can run out of digits.
                let missing = decimals.saturating_sub(rounded.scale() as usize);
                let point = if rounded.scale() == 0 && missing > 0 {
                    "."
                } else {
                    ""
                };
                append(out, format_args!("{rounded}{point}{:0<missing$}", ""));
            }
            Value::Date(date) if self.ty.has_unit() => {
                out.extend_from_slice(self.ty.scheme().store(*date).as_bytes());
            }
            Value::Date(date) => {
                let (year, month, day) = (date.year(), date.month(), date.day());
                append(out, format_args!("{year:04}-{month:02}-{day:02}"));
            }
            Value::Set(set) => {
                let text = self.write_set(set, |_, end| match end {
                    Value::Date(date) => self.ty.scheme().store(*date),
                    Value::Integer(integer) => integer.to_string(),
                    _ => String::new(),
                });
                out.extend_from_slice(text.as_bytes());
            }
            Value::List(list) => {
                let item = self.item();
                let items = list
                    .iter()
                    .map(|value| item.as_ref().unwrap_or(self).cell_text(value, clock));
                out.extend_from_slice(self.join_items(items).as_bytes());
            }
            Value::Record(_) => out.extend_from_slice(self.show(value, clock).as_bytes()),
            Value::Time(_) => {
                if let Stored::Text(time) = self.store(value, clock) {
                    out.extend_from_slice(time.as_bytes());
                }
            }
        }
    }
}

fn append(out: &mut Vec<u8>, text: std::fmt::Arguments) {
    // Writing to memory cannot fail.
    let _ = out.write_fmt(text);
}

/// Reads up to 13 digits. With two decimals added, that is still few enough to be exact as a float.
#[inline]
fn whole(digits: &[u8]) -> Option<i64> {
    if !(1..=13).contains(&digits.len()) {
        return None;
    }
    digits.iter().try_fold(0, |number, digit| {
        digit
            .is_ascii_digit()
            .then(|| number * 10 + i64::from(digit - b'0'))
    })
}

/// Reads a number with up to two decimals, as its digits and the count of decimals, less trailing
/// zeros. No convention takes one or two digits for a group of thousands, so this is never
/// ambiguous.
#[inline]
fn decimal(cell: &[u8]) -> Option<(i64, usize)> {
    match cell {
        [units @ .., b'.', b'0'] | [units @ .., b'.', b'0', b'0'] => Some((whole(units)?, 0)),
        [units @ .., b'.', tenth] | [units @ .., b'.', tenth, b'0'] => {
            Some((whole(units)? * 10 + whole(&[*tenth])?, 1))
        }
        [units @ .., b'.', tenth, hundredth] => {
            Some((whole(units)? * 100 + whole(&[*tenth, *hundredth])?, 2))
        }
        units => Some((whole(units)?, 0)),
    }
}

/// The only full stop or comma between digits, and whether it could be there to group them.
fn only_separator(cell: &str, groups_fours: bool) -> Option<(char, bool)> {
    let is_digit = |character: char| character.is_ascii_digit();
    let mut marks = cell
        .match_indices(['.', ','])
        .filter(|&(at, _)| cell[..at].ends_with(is_digit) && cell[at + 1..].starts_with(is_digit));
    let (at, mark) = marks.next()?;
    if marks.next().is_some() {
        return None;
    }
    let before = &cell[cell[..at].trim_end_matches(is_digit).len()..at];
    let (after, rest) = split_digits(&cell[at + 1..]);
    let is_group = after.len() == 3 || (after.len() == 4 && groups_fours && mark == ",");
    let has_exponent = rest
        .strip_prefix(['e', 'E'])
        .is_some_and(|rest| rest.starts_with(|next| is_digit(next) || matches!(next, '+' | '-')));
    // A comma that is out of place, as in 1200,000, is more likely a slip than a decimal point.
    let fits = before.len() <= after.len() || mark == ",";
    let could_group = is_group && fits && !before.starts_with('0') && !has_exponent;
    Some((mark.chars().next()?, could_group))
}
