//! What can go wrong: in a program, in a calculation, and in an answer.

use std::fmt;
use std::sync::Arc;

use super::MAX_TEXT_BYTES;
use crate::source::Code;

/// A mistake in a program, found when it loads.
#[derive(Debug, Clone)]
pub(crate) struct Problem {
    pub code: Code,
    pub message: String,
    pub hint: Option<String>,
}

impl Problem {
    pub(super) fn new(code: Code, message: impl Into<String>) -> Problem {
        Problem {
            code,
            message: message.into(),
            hint: None,
        }
    }

    pub(super) fn with_hint(self, hint: impl Into<String>) -> Problem {
        Problem {
            hint: Some(hint.into()),
            ..self
        }
    }

    /// An unknown name, with the nearest known one as the hint.
    pub(super) fn unknown<S: AsRef<str>>(
        code: Code,
        what: &str,
        name: &str,
        known: impl Iterator<Item = S>,
    ) -> Problem {
        let hint = nearest(name, known).map(|near| format!("did you mean '{near}'?"));
        Problem {
            code,
            message: format!("unknown {what} - '{name}'"),
            hint,
        }
    }
}

fn nearest<S: AsRef<str>>(name: &str, known: impl Iterator<Item = S>) -> Option<String> {
    const LONGEST_NAME: usize = 64;
    const LEAST_LIKENESS: f64 = 0.6;
    if name.len() > LONGEST_NAME {
        return None;
    }
    let name = name.to_lowercase();
    let likeness =
        |other: &S| strsim::normalized_damerau_levenshtein(&name, &other.as_ref().to_lowercase());
    known
        .map(|other| (likeness(&other), other))
        .filter(|(likeness, _)| *likeness >= LEAST_LIKENESS)
        .reduce(|best, next| if next.0 > best.0 { next } else { best })
        .map(|(_, near)| near.as_ref().to_owned())
}

/// A calculation that has no result.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Fault {
    DivisionByZero,
    IntegerOverflow,
    NumberOverflow,
    MoneyOverflow,
    DateOutOfRange,
    TimeOutOfRange,
    TextTooLong,
    FractionOfDay,
    FractionOfMonth,
    FractionOfYear,
    PastAndFuture,
    SeveralRanges,
    NotOneDay,
    NotOneNumber,
    EmptyList,
    /// One whose message quotes a value.
    Described(Arc<String>),
    /// A value was not of the type that its operator was resolved for.
    WrongType,
}

impl Fault {
    pub(crate) fn described(message: String) -> Fault {
        Fault::Described(Arc::new(message))
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Fault::DivisionByZero => "division by zero",
            Fault::IntegerOverflow => "integer overflow",
            Fault::NumberOverflow => "number overflow",
            Fault::MoneyOverflow => "money overflow",
            Fault::DateOutOfRange => "date out of range (years 1 to 9999)",
            Fault::TimeOutOfRange => "time out of range",
            Fault::TextTooLong => {
                return write!(out, "text longer than {} MiB", MAX_TEXT_BYTES >> 20);
            }
            Fault::FractionOfDay => "a date cannot move by a fraction of a day",
            Fault::FractionOfMonth => "a date cannot move by a fraction of a month",
            Fault::FractionOfYear => "a calendar year cannot move by a fraction of a year",
            Fault::PastAndFuture => "past and future cannot be added together",
            Fault::SeveralRanges => "cannot add or subtract two sets that each have several ranges",
            Fault::NotOneDay => "only a period of exactly one day can be assigned to a date",
            Fault::NotOneNumber => {
                "only a band of exactly one number can be assigned to a whole number"
            }
            Fault::EmptyList => "cannot POP from an empty list",
            Fault::Described(message) => message,
            Fault::WrongType => "value of the wrong type",
        })
    }
}

/// Why an answer was not accepted, as whole sentences that start "Please respond with".
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Refusal(pub String);

/// Why a text could not be read as a value.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Unreadable {
    /// It does not look like a value of this sort.
    Unrecognised,
    /// It looks like one but cannot be. The reason is a clause in lower case.
    Impossible(String),
}

pub(super) type ReadResult<T> = Result<T, Unreadable>;

pub(super) fn impossible<T>(reason: impl Into<String>) -> ReadResult<T> {
    Err(Unreadable::Impossible(reason.into()))
}

/// Falls back on another way of reading, unless the first recognised the text.
pub(super) fn or_try<T>(
    first: ReadResult<T>,
    second: impl FnOnce() -> ReadResult<T>,
) -> ReadResult<T> {
    match first {
        Err(Unreadable::Unrecognised) => second(),
        recognised => recognised,
    }
}
