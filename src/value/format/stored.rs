//! Values in saved facts: exact, and the same in every locale and style.

use super::Format;
use crate::value::calendar::{SECONDS_PER_DAY, Scheme, Zone, date, time};
use crate::value::currency::Currency;
use crate::value::error::Unreadable;
use crate::value::number_style::NumberStyle;
use crate::value::text::{split_digits, split_sign};
use crate::value::{Clock, DateOrder, Kind, Refusal, Value};

/// A JSON scalar, or a list of them.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Stored {
    Null,
    Boolean(bool),
    /// The text of a JSON number.
    Number(String),
    Text(String),
    List(Vec<Stored>),
}

impl Format {
    /// A value as it is saved. A quantity carries its unit, a time any zone but the local one, and
    /// an amount any currency but `$`, so that none is misread if the fact's `UNIT` changes.
    pub(crate) fn store(&self, value: &Value, _clock: &Clock) -> Stored {
        self.stored(value)
    }

    fn stored(&self, value: &Value) -> Stored {
        let number = |digits: String| match self.ty.measure() {
            Some(measure) => Stored::Text(measure.attach(&digits)),
            None => Stored::Number(digits),
        };
        match value {
            Value::Uncertain => Stored::Null,
            Value::Boolean(truth) => Stored::Boolean(*truth),
            Value::Text(text) => Stored::Text(text.to_string()),
            Value::Integer(integer) => number(integer.to_string()),
            Value::Number(float) if *float == 0.0 || (1e-7..1e21).contains(&float.abs()) => {
                number(float.to_string())
            }
            Value::Number(float) => number(format!("{float:e}")),
            Value::Money(amount) => Stored::Text(match self.ty.currency().unwrap_or_default() {
                Currency::DOLLARS => Currency::DOLLARS.digits(*amount),
                currency => format!("{} {}", currency.digits(*amount), currency.label()),
            }),
            Value::List(list) => self.store_list(list, Format::stored),
            Value::Record(_) => Stored::Boolean(true),
            Value::Set(set) => {
                Stored::Text(self.write_set(set, |format, end| match format.stored(end) {
                    Stored::Number(text) | Stored::Text(text) => text,
                    _ => String::new(),
                }))
            }
            Value::Date(date) => Stored::Text(self.ty.scheme().store(*date)),
            Value::Time(seconds) => Stored::Text(self.store_time(*seconds)),
        }
    }

    /// "14:20:00", "14:20:00 AEST", or "02:00:00 +1d" once arithmetic has passed midnight.
    fn store_time(&self, seconds: i64) -> String {
        let [hour, minute, second] = time::to_parts(seconds);
        let zone = match self.ty.zone().unwrap_or_default() {
            Zone::Local | Zone::Present => String::new(),
            zone => format!(" {}", zone.name()),
        };
        let days = match seconds.div_euclid(SECONDS_PER_DAY) {
            0 => String::new(),
            days => format!(" {days:+}d"),
        };
        format!("{hour:02}:{minute:02}:{second:02}{zone}{days}")
    }

    /// The inverse of [`Format::store`]. Text in any other form is read as an answer would be.
    pub(crate) fn restore(
        &self,
        stored: &Stored,
        order: DateOrder,
        clock: &Clock,
    ) -> Result<Value, Refusal> {
        let refuse = |error| self.refusal(error, clock);
        match stored {
            Stored::Null => Ok(Value::Uncertain),
            _ if self.ty.is_list_or_record() => self.restore_list(stored, order, clock),
            Stored::Boolean(truth) if self.ty.kind == Kind::Boolean => Ok(Value::Boolean(*truth)),
            Stored::Number(text) | Stored::Text(text) if self.ty.is_text() => {
                self.read(text, order, clock)
            }
            Stored::Number(text) | Stored::Text(text) if self.ty.is_set() => {
                self.read_set(text.trim(), clock, |format, end| {
                    format.restore(&Stored::Text(end.to_owned()), order, clock)
                })
            }
            Stored::Number(digits) if self.ty.scheme() == Scheme::DayNumber => {
                self.read(digits, order, clock)
            }
            Stored::Number(digits) if self.ty.is_numeric() => self
                .read_amount(digits, NumberStyle::Default)
                .map_err(refuse),
            Stored::Boolean(_) | Stored::Number(_) | Stored::List(_) => {
                Err(refuse(Unreadable::Unrecognised))
            }
            Stored::Text(text) => {
                let text = text.trim();
                let exact = match self.ty.kind {
                    Kind::Date if matches!(split_digits(text), (year, rest) if year.len() == 4 && rest.starts_with('-')) =>
                    {
                        match (self.ty.scheme(), date::in_figures(text, order)) {
                            (Scheme::Gregorian, _) => date::read(text, order).ok().map(Value::Date),
                            // Other programs write Gregorian dates in this form, whatever the fact's calendar.
                            (Scheme::Julian, Some(_)) => {
                                let reason = "end this date with Julian or Gregorian".to_owned();
                                return Err(refuse(Unreadable::Impossible(reason)));
                            }
                            _ => None,
                        }
                    }
                    Kind::Time => self.restore_time(text, clock).map(Value::Time),
                    _ if self.ty.is_numeric() && has_plain_digits(text) => {
                        return self.read_amount(text, NumberStyle::Default).map_err(refuse);
                    }
                    _ => None,
                };
                exact.map_or_else(|| self.read(text, order, clock), Ok)
            }
        }
    }

    fn restore_time(&self, text: &str, clock: &Clock) -> Option<i64> {
        let counted = text
            .strip_suffix('d')
            .and_then(|text| text.rsplit_once(' '));
        let (text, days) = counted
            .and_then(|(text, days)| Some((text, days.parse::<i64>().ok()?)))
            .unwrap_or((text, 0));
        if !matches!(text.as_bytes(), [_, _, b':', _, _, b':', ..]) {
            return None;
        }
        let own = self.ty.zone().unwrap_or_default();
        let is_own = |name: &str| matches!(own, Zone::Place(_)) && own.shown_name(clock) == name;
        let written = time::read(text, &|name| {
            if is_own(name) {
                Some(own)
            } else {
                Zone::find(name)
            }
        })
        .ok()?;
        i64::try_from(
            i128::from(days) * i128::from(SECONDS_PER_DAY)
                + i128::from(written.in_zone(own, clock)),
        )
        .ok()
    }
}

/// Whether it starts with a number as `store` writes them, with no grouping and a full stop for the point.
fn has_plain_digits(text: &str) -> bool {
    let (whole, rest) = split_digits(split_sign(text).1);
    let rest = rest
        .strip_prefix('.')
        .map_or(rest, |fraction| split_digits(fraction).1);
    !whole.is_empty() && !rest.contains([',', '.']) && !rest.starts_with('\'')
}
