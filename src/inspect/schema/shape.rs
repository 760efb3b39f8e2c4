//! The form that one fact's values have in saved facts. Units and calendars are learnt by storing
//! samples, so that this cannot drift from what `save` writes.

use chrono::NaiveDate;
use rust_decimal::Decimal;
use serde_json::Value as Json;

use super::limits::constant_ranges;
use crate::check::model::FactId;
use crate::compile::Compiled;
use crate::consult::to_json;
use crate::engine::Range;
use crate::value::{Clock, DateOrder, Defaults, Format, Kind, Stored, Value};

const WHOLE: &str = "-?[0-9]+";
const FRACTION: &str = r"(\.[0-9]+)?";
const EXPONENT: &str = "(e-?[0-9]+)?";
const DAY: &str = "[0-9]{4}-(0[1-9]|1[0-2])-(0[1-9]|[12][0-9]|3[01])";
const TIME: &str = "([01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9]";
const DAYS_PASSED: &str = "( [+-][0-9]+d)?";

/// The JSON that a fact's value is saved as. Any value may also be `null`, for uncertain.
#[derive(Clone)]
pub(super) enum Shape {
    Boolean,
    /// Within one of the spans, if there are any. An open end is `null`.
    Number {
        is_whole: bool,
        spans: Vec<[Json; 2]>,
    },
    Text,
    /// A value that is written as text in a form of its own.
    Written {
        pattern: Option<String>,
        example: String,
    },
    Choice(Vec<Json>),
    List(Box<Shape>),
    Instance(u8),
    /// A list of instances of a record kind, with the spans that its length must be within.
    Instances(u8, Vec<[Json; 2]>),
}

impl Shape {
    pub fn of(program: &Compiled, fact: FactId) -> Shape {
        let (format, clock) = (program.catalogue.format(fact), &Clock::system());
        let (ty, ranges) = (format.ty(), constant_ranges(program, fact, clock));
        let stored = |value: &Value| to_json(format.store(value, clock));
        let shape = Shape::unlimited(format, clock);
        if ranges.is_empty() {
            return shape;
        }
        if !ty.is_list_of_records() && ranges.iter().all(|range| range.high.is_none()) {
            let mut seen = foldhash::HashSet::default();
            let choices = ranges.iter().map(|range| stored(&range.low));
            return Shape::Choice(choices.filter(|it| seen.insert(it.to_string())).collect());
        }
        let span = |Range { low, high }: &Range| [low, high.as_ref().unwrap_or(low)].map(stored);
        match shape {
            Shape::Number { is_whole, .. } => Shape::Number {
                is_whole,
                spans: ranges.iter().map(span).collect(),
            },
            Shape::Instances(kind, _) => Shape::Instances(kind, ranges.iter().map(span).collect()),
            // Neither notation can put text in order.
            other => other,
        }
    }

    fn unlimited(format: &Format, clock: &Clock) -> Shape {
        let ty = format.ty();
        if let Some(kind) = ty.record_kind() {
            return match ty.kind {
                Kind::List => Shape::Instances(kind, Vec::new()),
                _ => Shape::Instance(kind),
            };
        }
        if let Some(item) = format.item() {
            return Shape::List(Box::new(Shape::unlimited(&item, clock)));
        }
        let writer = Writer { format, clock };
        let (pattern, example) = match ty.kind {
            Kind::Boolean => return Shape::Boolean,
            Kind::String | Kind::Gender => return Shape::Text,
            Kind::Integer | Kind::Number
                if matches!(format.store(&Value::Integer(1), clock), Stored::Number(_)) =>
            {
                return Shape::Number {
                    is_whole: ty.kind == Kind::Integer,
                    spans: Vec::new(),
                };
            }
            Kind::Period | Kind::Band => writer.set(),
            _ => writer.single(),
        };
        Shape::Written { pattern, example }
    }
}

/// Each method gives a regular expression, if one fits, and an example.
struct Writer<'a> {
    format: &'a Format,
    clock: &'a Clock,
}

impl Writer<'_> {
    fn write(&self, value: Value) -> String {
        match self.format.store(&value, self.clock) {
            Stored::Number(text) | Stored::Text(text) => text,
            _ => String::new(),
        }
    }

    /// What follows the figures.
    fn unit(&self, value: Value) -> String {
        let is_figure = |c: char| c.is_ascii_digit() || c == ':';
        literally(self.write(value).trim_start_matches(is_figure))
    }

    fn single(&self) -> (Option<String>, String) {
        let (pattern, sample) = match self.format.ty().kind {
            Kind::Date => {
                let day = NaiveDate::from_ymd_opt(2025, 7, 31).unwrap_or_default();
                let is_gregorian = self.write(Value::Date(day)) == day.to_string();
                (is_gregorian.then(|| DAY.to_owned()), Value::Date(day))
            }
            Kind::Time => {
                let zone = self.unit(Value::Time(0));
                let pattern = format!("{TIME}{zone}{DAYS_PASSED}");
                (Some(pattern), Value::Time(14 * 3600 + 30 * 60))
            }
            Kind::Money => {
                let half = Stored::Number("0.5".to_owned());
                let has_cents = self.format.restore(&half, DateOrder::default(), self.clock);
                let fraction = if has_cents.is_ok() { FRACTION } else { "" };
                let sample = Value::Money(Decimal::from(1200));
                let currency = self.unit(sample.clone());
                (Some(format!("{WHOLE}{fraction}{currency}")), sample)
            }
            kind => {
                let rest = match kind {
                    Kind::Number => [FRACTION, EXPONENT].concat(),
                    _ => String::new(),
                };
                let unit = match [1, 2].map(|count| self.unit(Value::Integer(count))) {
                    [one, many] if one == many => many,
                    [one, many] => format!("({one}|{many})"),
                };
                (Some(format!("{WHOLE}{rest}{unit}")), Value::Integer(12))
            }
        };
        (pattern, self.write(sample))
    }

    fn set(&self) -> (Option<String>, String) {
        let member = Format::new(self.format.ty().member(), None, &Defaults::default());
        let Ok(format) = &member else {
            return (None, "nothing".to_owned());
        };
        let (end, example) = Writer { format, ..*self }.single();
        let pattern = end.map(|end| {
            let range = format!("(past|{end})( to (future|{end}))?");
            format!("(nothing|{range}(; {range})*)")
        });
        (pattern, format!("{example} to future"))
    }
}

/// A regular expression for just this text.
pub(super) fn literally(text: &str) -> String {
    let mut pattern = String::new();
    for character in text.chars() {
        pattern.extend(r"^$\.*+?()[]{}|".contains(character).then_some('\\'));
        pattern.push(character);
    }
    pattern
}
