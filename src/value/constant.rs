//! Telling a constant from a fact's name, and reading it.

use super::amount::{Amount, AmountReader};
use super::calendar::{DateOrder, Zone, date, time, year};
use super::error::{ReadResult, Unreadable, or_try};
use super::number_style::NumberStyle;
use super::set::{self, EXTENSION_MARK};
use super::text::{
    after, is_one_of, read_before_full_stop, split_digits, split_letters, with_plain_dashes,
};
use super::types::Unit;
use super::unit::Measure;
use super::{Defaults, Kind, List, Problem, Type, Value};
use crate::english::ordinal_suffix;
use crate::source::Code;

/// Whether `word` is one of those that write the uncertain value.
pub(crate) fn is_uncertain_word(word: &str) -> bool {
    is_one_of(word, &["unknown", "uncertain", "unspecified"])
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Constant {
    Fixed(Value),
    Today,
    Now,
    Random,
}

/// Reads an unquoted descriptor. `None` means that it is a fact's name, and an error that it is
/// clearly meant as a constant but cannot be one. `expected` only chooses between meanings.
pub(crate) fn read_constant(
    text: &str,
    expected: Option<Type>,
    defaults: &Defaults,
) -> Option<Result<(Constant, Type), Problem>> {
    let reader = ConstantReader { expected, defaults };
    match text.as_bytes().first()? {
        b'a'..=b'z' | b'A'..=b'Z' => {
            if let Some(constant) = reader.word(text.strip_suffix('.').unwrap_or(text)) {
                return Some(Ok(constant));
            }
            if !could_be_constant(text) {
                return None;
            }
        }
        b'0'..=b'9' | b'+' | b'-' | b'.' | b',' | b'$' => {}
        &first if char::from(first) == EXTENSION_MARK => {
            if let Some(list) =
                expected.filter(|ty| ty.kind == Kind::List && set::is_nothing(&text[1..]))
            {
                return Some(Ok((Constant::Fixed(Value::List(List::default())), list)));
            }
            return constant_or_problem(&text[1..], set::read_marked(&text[1..]));
        }
        _ if text.starts_with(['“', '‘']) || text.starts_with(|first: char| first.is_ascii()) =>
        {
            return None;
        }
        _ => {}
    }

    let bare = text.strip_suffix('.').unwrap_or(text);
    let reading = match bare.parse() {
        Ok(integer) => {
            let as_year = match expected {
                Some(period) if period.kind == Kind::Period => set::read_year(bare, period),
                _ => Err(Unreadable::Unrecognised),
            };
            or_try(as_year, || Ok(reader.plain(Value::Integer(integer))))
        }
        Err(_) => {
            let hyphenated = with_plain_dashes(text);
            let text = hyphenated.as_deref().unwrap_or(text);
            read_before_full_stop(text, |text| reader.read(text))
        }
    };
    constant_or_problem(text, reading)
}

fn constant_or_problem(
    text: &str,
    reading: ReadResult<(Value, Type)>,
) -> Option<Result<(Constant, Type), Problem>> {
    match reading {
        Ok((value, ty)) => Some(Ok((Constant::Fixed(value), ty))),
        Err(Unreadable::Unrecognised) => None,
        Err(Unreadable::Impossible(reason)) => Some(Err(Problem::new(
            Code::BadConstant,
            format!("bad constant - '{text}'"),
        )
        .with_hint(reason))),
    }
}

/// A quick test of a descriptor that starts with a letter, which nearly all names fail.
fn could_be_constant(text: &str) -> bool {
    let (word, rest) = split_letters(text);
    let next = rest.trim_ascii_start();
    if is_one_of(word, &["noon", "midday", "midnight"]) {
        return true;
    }
    let ends_in_number = text.ends_with(|last: char| last.is_ascii_digit() || last == '.')
        || text.ends_with("illion")
        || text.ends_with("thousand");
    if !ends_in_number {
        return rest.starts_with('$');
    }
    let before_digit = next.starts_with(|first: char| first.is_ascii_digit());
    if word.eq_ignore_ascii_case("the") {
        return before_digit;
    }
    let is_symbol = match word.as_bytes() {
        [_] => rest.starts_with(['$', '.', '/']) || !rest.is_ascii(),
        [capital, _] | [_, capital, _] if capital.is_ascii_uppercase() => {
            !next.starts_with(|first: char| first.is_ascii_alphabetic())
        }
        _ => matches!(word, "kr" | "kn" | "lei" | "Esc" | "Nfk" | "ZiG" | "Can"),
    };
    is_symbol || date::month_named(word).is_some() || word.parse::<chrono::Weekday>().is_ok()
}

struct ConstantReader<'a> {
    expected: Option<Type>,
    defaults: &'a Defaults,
}

impl ConstantReader<'_> {
    /// Reads a constant that is one word, such as `true` or `today`.
    fn word(&self, text: &str) -> Option<(Constant, Type)> {
        let mut buffer = [0; "unspecified".len()];
        let lower = buffer.get_mut(..text.len())?;
        lower.copy_from_slice(text.as_bytes());
        lower.make_ascii_lowercase();
        let fixed = |value, kind| (Constant::Fixed(value), Type::plain(kind));
        Some(match &*lower {
            b"true" | b"yes" => fixed(Value::Boolean(true), Kind::Boolean),
            b"false" | b"no" => fixed(Value::Boolean(false), Kind::Boolean),
            b"male" => fixed(Value::Text("male".into()), Kind::Gender),
            b"female" => fixed(Value::Text("female".into()), Kind::Gender),
            _ if is_uncertain_word(text) => (
                Constant::Fixed(Value::Uncertain),
                self.expected.unwrap_or(Type::plain(Kind::Boolean)),
            ),
            b"today" => (Constant::Today, Type::plain(Kind::Date)),
            b"now" => (Constant::Now, Type::time(Zone::Present)),
            b"random" => (Constant::Random, Type::plain(Kind::Integer)),
            _ => return None,
        })
    }

    /// Gives a number with no unit its type. Where a percentage is expected, 0 is taken as 0%,
    /// since it is the one number that means the same either way. Where a year is expected, a number
    /// that looks like one is one.
    fn plain(&self, value: Value) -> (Value, Type) {
        if matches!(value, Value::Integer(1000..=2200)) && self.expected == Some(Type::YEAR_OF_DATE)
        {
            return (value, Type::YEAR_OF_DATE);
        }
        let kind = if matches!(value, Value::Integer(_)) {
            Kind::Integer
        } else {
            Kind::Number
        };
        let is_percentage =
            self.expected.is_some_and(Type::is_percentage) && value.to_float() == Some(0.0);
        (
            value,
            Type {
                kind,
                unit: if is_percentage {
                    Unit::of(Measure::PERCENT)
                } else {
                    Unit::None
                },
            },
        )
    }

    /// Tries each sort of constant, the likeliest first. The text is impossible only if no sort can read it.
    fn read(&self, text: &str) -> ReadResult<(Value, Type)> {
        let order = if self.is_amount_before_time(text) {
            [Self::amount, Self::date, Self::time, Self::year]
        } else if self
            .expected
            .is_some_and(|expected| expected.kind == Kind::Time)
        {
            [Self::time, Self::date, Self::year, Self::amount]
        } else {
            [Self::date, Self::time, Self::year, Self::amount]
        };
        let mut failure = Unreadable::Unrecognised;
        for read in order {
            match read(self, text) {
                Ok(constant) => return Ok(constant),
                Err(error) if failure == Unreadable::Unrecognised => failure = error,
                Err(_) => {}
            }
            // "13 am" is a mistaken time, not thirteen attometres.
            if failure != Unreadable::Unrecognised && (text.ends_with("am") || text.ends_with("pm"))
            {
                break;
            }
        }
        Err(failure)
    }

    /// Whether to try reading the text as an amount before trying it as a time. The order matters
    /// for text that could be either: "14.20", "2300 hours", "1.30 hours", "5 pm".
    fn is_amount_before_time(&self, text: &str) -> bool {
        let label = text
            .trim_start_matches(|character: char| character.is_ascii_digit() || character == '.')
            .trim_start();
        if is_one_of(label, &["hours", "hrs", "h"]) {
            let is_four_figures = split_digits(text).0.len() == 4 && !text.contains('.');
            return !is_four_figures
                || (!text.starts_with('0') && self.expected.is_some_and(Type::is_numeric));
        }
        let is_number = label.is_empty() && text.matches('.').count() < 2;
        is_number
            || self.expected.is_some_and(|expected| {
                expected.kind == Kind::Money || expected.measure().is_some_and(Measure::is_length)
            })
    }

    fn date(&self, text: &str) -> ReadResult<(Value, Type)> {
        Ok((
            Value::Date(date::read(text, DateOrder::DayFirst)?),
            Type::plain(Kind::Date),
        ))
    }

    fn time(&self, text: &str) -> ReadResult<(Value, Type)> {
        // Figures that could be a number or a year need a clear sign that they are a time, so
        // that "10.20 act" and "1999 ACT" stay names.
        let (digits, rest) = split_digits(text);
        let suffix = rest.trim_start_matches(|character: char| {
            character.is_ascii_digit() || matches!(character, '.' | ' ')
        });
        let is_clear = digits.is_empty() || rest.starts_with(':') || time::starts_with_half(suffix);
        if !is_clear && digits.len() == 4 && after(suffix, "h").or(after(suffix, "UTC")).is_none() {
            return Err(Unreadable::Unrecognised);
        }
        let find_zone = |name: &str| {
            (is_clear || name.starts_with(char::is_uppercase))
                .then(|| Zone::find(name))
                .flatten()
        };
        let written = time::read(text, &find_zone)?;
        let zone = written
            .zone
            .or(self.expected.and_then(Type::zone))
            .unwrap_or(self.defaults.zone);
        Ok((Value::Time(written.seconds), Type::time(zone)))
    }

    fn year(&self, text: &str) -> ReadResult<(Value, Type)> {
        Ok((
            Value::Integer(year::read(text)?),
            Type {
                kind: Kind::Integer,
                unit: Unit::CalendarYear,
            },
        ))
    }

    fn amount(&self, text: &str) -> ReadResult<(Value, Type)> {
        // "21st" is an ordinal, not a weight.
        if let (digits, "st") = split_digits(text)
            && digits
                .parse()
                .is_ok_and(|number| ordinal_suffix(number) == "st")
        {
            return Err(Unreadable::Unrecognised);
        }
        let reader = AmountReader {
            style: NumberStyle::Default,
            expected: self.expected,
            is_answer: false,
        };
        let (value, measure) = match reader.read(text)? {
            Amount::Plain(numeral) => return Ok(self.plain(numeral.to_value()?)),
            Amount::Money(numeral, currency) => {
                return Ok((Value::Money(numeral.to_decimal()?), Type::money(currency)));
            }
            Amount::Quantity(numeral, measure) => (numeral.to_value()?, measure),
            Amount::Composite(number, measure) => (Value::Number(number), measure),
        };
        let (value, Type { kind, .. }) = self.plain(value);
        Ok((
            value,
            Type {
                kind,
                unit: Unit::of(measure),
            },
        ))
    }
}
