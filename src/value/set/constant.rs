//! The constants that only an extension has. Anywhere else the same words name facts.

use super::{FUTURE, PAST, Ranges};
use crate::value::calendar::{DateOrder, Scheme, WrittenDays};
use crate::value::error::{ReadResult, Unreadable, impossible};
use crate::value::types::Unit;
use crate::value::{Kind, Type, Value};

/// Put before a constant that only an extension has, to tell it from a fact's name. Source text
/// holds no control characters, so an author cannot write it.
pub(crate) const EXTENSION_MARK: char = '\u{e}';

/// `text` with its mark, if it is meant as one of these constants.
pub(crate) fn marked_constant(text: &str) -> Option<String> {
    let is_meant = read_marked(text) != Err(Unreadable::Unrecognised);
    is_meant.then(|| format!("{EXTENSION_MARK}{text}"))
}

pub(crate) fn is_nothing(text: &str) -> bool {
    text.eq_ignore_ascii_case("nothing")
}

pub(in crate::value) fn open_end_named(word: &str) -> Option<i64> {
    let ends = [("past", PAST), ("future", FUTURE)].into_iter();
    ends.filter(|(name, _)| name.eq_ignore_ascii_case(word))
        .map(|(_, end)| end)
        .next()
}

/// Reads what follows the mark.
pub(in crate::value) fn read_marked(text: &str) -> ReadResult<(Value, Type)> {
    let text = text.strip_suffix('.').unwrap_or(text);
    if is_nothing(text) {
        return Ok((Value::Set(Ranges::new([])), Type::ANY_SET));
    }
    if let Some(end) = open_end_named(text) {
        return Ok((Value::Set(Ranges::new([(end, end)])), Type::OPEN_END));
    }
    let (written, scheme) = match Scheme::at_end_of(text) {
        Some((rest, scheme)) => (scheme.read(rest, DateOrder::DayFirst)?, scheme),
        None if text.contains("-W") => (
            Scheme::IsoWeek.read(text, DateOrder::DayFirst)?,
            Scheme::IsoWeek,
        ),
        None => (Scheme::Gregorian.read_month(text)?, Scheme::Gregorian),
    };
    Ok(typed(written, scheme))
}

/// Reads four digits as a whole year, where a period is expected.
pub(in crate::value) fn read_year(text: &str, expected: Type) -> ReadResult<(Value, Type)> {
    let year = Scheme::Gregorian.read_year(text)?;
    match expected.scheme() {
        Scheme::Gregorian => Ok(typed(year, Scheme::Gregorian)),
        scheme => impossible(format!(
            "say which calendar this is in: {text} {} or {text} Gregorian",
            scheme.name()
        )),
    }
}

fn typed(written: WrittenDays, scheme: Scheme) -> (Value, Type) {
    let (value, kind) = match written {
        WrittenDays::Day(day) => (Value::Date(day), Kind::Date),
        WrittenDays::Days(first, last) => (Value::Set(Ranges::new([(first, last)])), Kind::Period),
    };
    let unit = match scheme {
        Scheme::Gregorian => Unit::None,
        scheme => Unit::WrittenIn(scheme),
    };
    (value, Type { kind, unit })
}
