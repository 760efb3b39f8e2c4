//! Rewrites the forms that spreadsheets and accounting systems export as a person would type them.

use std::borrow::Cow;

use crate::value::Kind;
use crate::value::text::with_plain_dashes;

fn has_digit(text: &str) -> bool {
    text.contains(|mark: char| mark.is_ascii_digit())
}

/// A number with any minus sign directly before it. Accountants write a negative as `$(40.00)` or
/// `40.00-`, and zero as `$-`. A dash alone is left to be refused, as it may mean that nothing is known.
pub(super) fn with_plain_sign(cell: &str, kind: Kind) -> Cow<'_, str> {
    if !cell.contains(['(', '-', '−', '–', '—']) {
        return Cow::Borrowed(cell);
    }
    let cell = with_plain_dashes(cell).unwrap_or_else(|| cell.to_owned());
    let cell = cell.replace('−', "-");
    let rewritten = match cell.split_once('-') {
        None => without_brackets(&cell),
        Some((_, after)) if after.contains('-') => None,
        Some(("", "")) => None,
        Some((before, after)) => match (has_digit(before), has_digit(after)) {
            (false, false) if kind == Kind::Money => Some(format!("{before}0{after}")),
            (false, true) => Some(format!("{before}-{}", after.trim_start())),
            // The dash of `40.-` stands for no cents.
            (true, false) if before.ends_with(['.', ',']) => {
                Some(format!("{}{after}", &before[..before.len() - 1]))
            }
            (true, false) if after.is_empty() => Some(format!("-{}", before.trim_end())),
            _ => None,
        },
    };
    Cow::Owned(rewritten.unwrap_or(cell))
}

/// The currency or unit may be inside the brackets or outside them.
fn without_brackets(cell: &str) -> Option<String> {
    let (before, rest) = cell.split_once('(')?;
    let (inside, after) = rest.split_once(')')?;
    if has_digit(before) || has_digit(after) {
        return None;
    }
    Some(format!("-{before}{}{after}", inside.trim()))
}

/// Drops a time of midnight after a date, since spreadsheets and databases often write a date that
/// way.
pub(super) fn without_midnight(cell: &str) -> &str {
    let split = cell.split_once(':').and_then(|(start, rest)| {
        let (date, hour) = start.rsplit_once([' ', 'T'])?;
        Some((date, hour, rest.trim_start_matches(['0', ':', '.'])))
    });
    let Some((date, hour, suffix)) = split else {
        return cell;
    };
    let suffix = suffix.trim().replace(['.', ' '], "").to_ascii_lowercase();
    let is_offset = suffix
        .strip_prefix(['+', '-'])
        .is_some_and(|offset| offset.chars().all(|it| it.is_ascii_digit() || it == ':'));
    let is_midnight = match hour {
        "12" => suffix == "am",
        "0" | "00" => is_offset || matches!(suffix.as_str(), "" | "am" | "z" | "utc" | "gmt"),
        _ => false,
    };
    if is_midnight {
        date.trim_end_matches([' ', ','])
    } else {
        cell
    }
}
