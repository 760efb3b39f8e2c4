//! Calendar years. 300 BC is held as −300, and there is no year 0.

use crate::source::Code;
use crate::value::Problem;
use crate::value::error::{ReadResult, Unreadable, impossible};
use crate::value::text::{after_word, split_digits};

/// The spellings of each era, and whether it counts backwards.
const ERAS: [(&str, bool); 12] = [
    ("AD", false),
    ("A.D.", false),
    ("A.D", false),
    ("CE", false),
    ("C.E.", false),
    ("C.E", false),
    ("BCE", true),
    ("B.C.E.", true),
    ("B.C.E", true),
    ("BC", true),
    ("B.C.", true),
    ("B.C", true),
];

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(in crate::value) struct YearStyle {
    common_era: bool,
    dotted: bool,
    /// Whether contemporary years show their era too.
    always: bool,
}

impl YearStyle {
    pub fn named(name: &str) -> Result<YearStyle, Problem> {
        match scan_era(name) {
            Some((_, "")) => Ok(YearStyle {
                common_era: name.contains(['E', 'e']),
                dotted: name.contains('.'),
                always: !name.contains(char::is_lowercase),
            }),
            _ if name.eq_ignore_ascii_case("default") => Ok(YearStyle::default()),
            _ => Err(
                Problem::new(Code::UnknownStyle, format!("unknown year style - '{name}'"))
                    .with_hint(
                        "the year styles are AD, A.D., CE and C.E., in capitals or lower case",
                    ),
            ),
        }
    }

    pub fn show(self, year: i64) -> String {
        let count = year.unsigned_abs();
        match (year < 0, self.common_era, self.dotted) {
            _ if year == 0 || (!self.always && (1000..=2200).contains(&year)) => year.to_string(),
            (false, false, false) => format!("AD {count}"),
            (false, false, true) => format!("A.D. {count}"),
            (false, true, false) => format!("{count} CE"),
            (false, true, true) => format!("C.E. {count}"),
            (true, false, false) => format!("{count} BC"),
            (true, false, true) => format!("{count} B.C."),
            (true, true, false) => format!("{count} BCE"),
            (true, true, true) => format!("{count} B.C.E."),
        }
    }
}

fn scan_era(text: &str) -> Option<(bool, &str)> {
    ERAS.iter()
        .find_map(|(era, backwards)| Some((*backwards, after_word(text, era)?.trim_start())))
}

/// Reads a year with its era before or after it.
pub(in crate::value) fn read(text: &str) -> ReadResult<i64> {
    let leading = scan_era(text);
    let (digits, rest) = split_digits(leading.map_or(text, |(_, rest)| rest));
    let backwards = match (leading, scan_era(rest.trim_start())) {
        _ if digits.is_empty() => return Err(Unreadable::Unrecognised),
        (Some((backwards, _)), _) if rest.is_empty() => backwards,
        (None, Some((backwards, ""))) => backwards,
        _ => return Err(Unreadable::Unrecognised),
    };
    match digits.parse::<i64>() {
        Ok(0) => impossible(NO_YEAR_ZERO),
        Ok(year) => Ok(if backwards { -year } else { year }),
        Err(_) => impossible("that is too large for a year"),
    }
}

pub(in crate::value) const NO_YEAR_ZERO: &str = "there is no year 0";

/// Closes the gap between 1 BC and AD 1, so that years can be counted across it.
fn without_gap(year: i64) -> i64 {
    if year < 0 { year + 1 } else { year }
}

pub(in crate::value) fn add(year: i64, years: i64) -> Option<i64> {
    let sum = without_gap(year).checked_add(years)?;
    if sum <= 0 {
        sum.checked_sub(1)
    } else {
        Some(sum)
    }
}

pub(in crate::value) fn between(later: i64, earlier: i64) -> Option<i64> {
    without_gap(later).checked_sub(without_gap(earlier))
}
