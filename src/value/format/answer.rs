//! Reading a person's answer, and refusing it helpfully.

use chrono::NaiveDate;
use rust_decimal::Decimal;

use super::{Format, Style};
use crate::value::amount::{Amount, AmountReader};
use crate::value::calendar::{Zone, time, year};
use crate::value::currency::Currency;
use crate::value::error::{ReadResult, Unreadable, impossible, or_try};
use crate::value::float::{self, Scale};
use crate::value::inference::{self, UnitClash};
use crate::value::number_style::NumberStyle;
use crate::value::numeral::Numeral;
use crate::value::text::{is_one_of, read_before_full_stop, with_plain_dashes};
use crate::value::types::Unit;
use crate::value::unit::Measure;
use crate::value::{Clock, DateOrder, Kind, MAX_TEXT_BYTES, Refusal, Type, Value};

impl Format {
    /// Reads a trimmed answer into the fact's own unit or zone. Nothing is rounded to fit.
    pub(crate) fn read(
        &self,
        answer: &str,
        order: DateOrder,
        clock: &Clock,
    ) -> Result<Value, Refusal> {
        let is_one_value =
            self.style != Style::None && !self.ty.is_set() && self.ty.kind != Kind::List;
        let hyphenated = if is_one_value {
            with_plain_dashes(answer)
        } else {
            None
        };
        let answer = hyphenated.as_deref().unwrap_or(answer);
        let reading = match (&self.style, self.ty.kind) {
            (_, Kind::List | Kind::Record) => {
                return self.read_list(answer, |item, piece| {
                    item.read(piece, order, clock)
                        .map_err(|Refusal(why)| Refusal(why + " Put a semicolon between items."))
                });
            }
            (_, Kind::Period | Kind::Band) => {
                return self.read_set(answer, clock, |format, end| format.read(end, order, clock));
            }
            (_, Kind::Boolean) if is_one_of(answer, &["y", "yes", "true"]) => {
                Ok(Value::Boolean(true))
            }
            (_, Kind::Boolean) if is_one_of(answer, &["n", "no", "false"]) => {
                Ok(Value::Boolean(false))
            }
            (_, Kind::Boolean) => Err(Unreadable::Unrecognised),
            (Style::None, _) if answer.len() > MAX_TEXT_BYTES => impossible("that is too long"),
            (Style::None, _) => Ok(Value::Text(answer.trim().into())),
            (Style::Date(style), _) => read_before_full_stop(answer, |answer| {
                if answer.eq_ignore_ascii_case("today") {
                    return Ok(clock.today());
                }
                self.read_date(answer, style, order).map(Value::Date)
            }),
            (Style::Time(_), _) => {
                read_before_full_stop(answer, |answer| self.read_time(answer, clock))
                    .map(Value::Time)
            }
            (Style::Number(_) | Style::Year(_), _) => self.read_amount(answer, self.number_style()),
        };
        reading.map_err(|error| self.refusal(error, clock))
    }

    /// The unit, currency or zone that an answer is in when it names none.
    pub(crate) fn answer_unit(&self) -> Option<String> {
        match self.ty.unit {
            Unit::Measure { measure, .. } => Some(measure.plural()),
            Unit::Days => Some(Measure::DAYS.plural()),
            Unit::Money { currency, .. } if currency != Currency::DOLLARS => {
                Some(currency.long_plural())
            }
            Unit::Zone(zone) if !zone.is_local() => Some(zone.name()),
            Unit::Calendar(_) => self.answer_calendar(),
            Unit::Items(..) => self.item()?.answer_unit(),
            _ => None,
        }
    }

    fn read_time(&self, answer: &str, clock: &Clock) -> ReadResult<i64> {
        let Style::Time(style) = &self.style else {
            return Err(Unreadable::Unrecognised);
        };
        let own = self.ty.zone().unwrap_or_default();
        if answer.eq_ignore_ascii_case("now") && clock.now() != Value::Uncertain {
            return Ok(Zone::Present.convert(clock.seconds(), own, clock));
        }
        // An abbreviation is tried as the fact's own zone first: to someone asked for a time in
        // Shanghai, CST is China's and not Chicago's.
        let find_zone = |name: &str| {
            let is_named =
                |zone: &Zone| !zone.is_local() && zone.shown_name(clock).eq_ignore_ascii_case(name);
            [style.shown_zone(own), own]
                .into_iter()
                .find(is_named)
                .or_else(|| Zone::find(name))
        };
        let written: time::WrittenTime = style.read(answer, &find_zone)?;
        Ok(written.in_zone(own, clock))
    }

    pub(super) fn read_amount(&self, answer: &str, style: NumberStyle) -> ReadResult<Value> {
        read_before_full_stop(answer, |answer| self.read_year_or_magnitude(answer, style))
    }

    fn read_year_or_magnitude(&self, answer: &str, style: NumberStyle) -> ReadResult<Value> {
        if self.ty.unit != Unit::CalendarYear {
            return self.read_magnitude(answer, style);
        }
        match or_try(year::read(answer).map(Value::Integer), || {
            self.read_magnitude(answer, style)
        })? {
            Value::Integer(0) => impossible(year::NO_YEAR_ZERO),
            year => Ok(year),
        }
    }

    fn read_magnitude(&self, answer: &str, style: NumberStyle) -> ReadResult<Value> {
        match (AmountReader {
            style,
            expected: Some(self.ty),
            is_answer: true,
        })
        .read(answer)?
        {
            Amount::Plain(numeral) => self.exactly(&numeral),
            Amount::Money(numeral, currency) => match self.ty.currency() {
                Some(own) if own.common(currency).is_some() => self.exactly(&numeral),
                Some(_) => impossible(format!(
                    "an amount in {} cannot be converted",
                    currency.plural()
                )),
                None => impossible("that is an amount of money"),
            },
            Amount::Quantity(numeral, measure) => match self.scale_from(measure)? {
                Scale::SAME => self.exactly(&numeral),
                scale => self.converted(scale.apply(numeral.to_float()?)),
            },
            Amount::Composite(number, measure) => {
                self.converted(self.scale_from(measure)?.apply(number))
            }
        }
    }

    fn scale_from(&self, measure: Measure) -> ReadResult<Scale> {
        let given = Type {
            kind: Kind::Number,
            unit: Unit::of(measure),
        };
        let takes_unit = match self.ty.unit {
            Unit::Measure { .. } => true,
            Unit::Days => measure.is_duration(),
            Unit::Ratio => given.is_percentage(),
            _ => false,
        };
        match inference::scale(given, self.ty) {
            Ok(scale) if takes_unit => Ok(scale),
            Err(UnitClash::DaysAndMonths) if takes_unit => {
                impossible("months and years have no fixed number of days")
            }
            _ => impossible(format!("that is {given}")),
        }
    }

    /// The value of a numeral that is already in the fact's unit.
    fn exactly(&self, numeral: &Numeral) -> ReadResult<Value> {
        match self.ty.kind {
            Kind::Integer => numeral.to_integer().map(Value::Integer),
            Kind::Money if self.ty.is_whole_money() && !numeral.is_whole() => {
                impossible("that is not a whole amount")
            }
            Kind::Money => numeral.to_decimal().map(Value::Money),
            _ => numeral.to_float().map(Value::Number),
        }
    }

    /// The value of a number that has been converted to the fact's unit. A whole-number fact
    /// refuses a fraction.
    fn converted(&self, number: f64) -> ReadResult<Value> {
        match (self.ty.kind, float::round(number)) {
            (Kind::Number, _) if number.is_finite() => Ok(Value::Number(number + 0.0)),
            (Kind::Integer, Some(integer)) if float::is_whole(number) => {
                Ok(Value::Integer(integer))
            }
            (Kind::Integer, Some(_)) => {
                let shown = self
                    .ty
                    .measure()
                    .unwrap_or(Measure::DAYS)
                    .attach(&self.number_style().show_float(number));
                impossible(format!("that is {shown}, which is not a whole number"))
            }
            _ => impossible("that number is too large to hold"),
        }
    }

    pub(super) fn refusal(&self, error: Unreadable, clock: &Clock) -> Refusal {
        let example = match self.ty.kind {
            Kind::Boolean => return Refusal("Please respond with yes or no.".to_owned()),
            Kind::String | Kind::Gender | Kind::Period | Kind::Band | Kind::List | Kind::Record => {
                None
            }
            Kind::Date => NaiveDate::from_ymd_opt(2021, 3, 21).map(Value::Date),
            Kind::Time => Some(Value::Time(14 * 3600 + 30 * 60)),
            Kind::Money if self.ty.is_whole_money() => Some(Value::Money(Decimal::new(1250, 0))),
            Kind::Money => Some(Value::Money(Decimal::new(125_050, 2))),
            Kind::Integer if self.ty.unit == Unit::CalendarYear => Some(Value::Integer(1948)),
            Kind::Integer => Some(Value::Integer(12)),
            Kind::Number => Some(Value::Number(12.5)),
        };
        let wanted = match (self.wanted_set(clock), example) {
            (Some(wanted), _) => wanted,
            (_, Some(example)) => format!(
                "{}, such as {}",
                self.ty,
                self.show_in_full(&example, clock)
            ),
            _ => "some text".to_owned(),
        };
        let mut sentences = format!("Please respond with {}.", wanted.trim_end_matches('.'));
        if let Unreadable::Impossible(reason) = error {
            let mut letters = reason.chars();
            sentences.push(' ');
            sentences.extend(
                letters
                    .next()
                    .map(|first| first.to_ascii_uppercase())
                    .into_iter()
                    .chain(letters),
            );
            sentences.push('.');
        }
        Refusal(sentences)
    }

    /// Shows an example for a refusal. It must be an acceptable answer, so the default style is
    /// used if the fact's style shows only part of a date or time.
    pub(super) fn show_in_full(&self, example: &Value, clock: &Clock) -> String {
        let shown = self.show(example, clock);
        let reads_back = match (example, &self.style) {
            (Value::Date(date), Style::Date(style)) => {
                style.read(&shown, DateOrder::DayFirst) == Ok(*date)
            }
            (Value::Time(seconds), _) => self.read_time(&shown, clock) == Ok(*seconds),
            _ => true,
        };
        if reads_back {
            shown
        } else {
            self.without_style().show(example, clock)
        }
    }
}
