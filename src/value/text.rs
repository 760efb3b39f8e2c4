//! Comparing and joining strings, and small helpers for reading them.

use unicode_normalization::UnicodeNormalization;

use super::error::{ReadResult, or_try};
use super::{Fault, Value};

/// The longest string that a program may build.
pub(crate) const MAX_TEXT_BYTES: usize = 16 << 20;

/// Equality that ignores letter case, the shape of quotes, runs of space and accent composition.
pub(super) fn same(left: &str, right: &str) -> bool {
    if left.eq_ignore_ascii_case(right) {
        return true;
    }
    if left.is_ascii() && right.is_ascii() {
        return normalised_characters(left.chars()).eq(normalised_characters(right.chars()));
    }
    fold(left) == fold(right)
}

pub(super) fn contains(whole: &str, part: &str) -> bool {
    fold(whole).contains(&fold(part))
}

/// From 0 for nothing in common to 100, which only equal strings reach.
pub(super) fn similarity(left: &str, right: &str) -> i64 {
    // Edit distance takes quadratic time, so long strings are scored by their shared letter pairs.
    const MOST_EDIT_STEPS: usize = 1 << 20;
    let (left, right) = (fold(left), fold(right));
    if left == right {
        return 100;
    }
    let likeness = if left.len().saturating_mul(right.len()) <= MOST_EDIT_STEPS {
        strsim::normalized_levenshtein(&left, &right)
    } else {
        strsim::sorensen_dice(&left, &right)
    };
    ((likeness * 100.0).round() as i64).min(99)
}

pub(super) fn join(left: &str, right: &str) -> Result<Value, Fault> {
    if left.len().saturating_add(right.len()) > MAX_TEXT_BYTES {
        return Err(Fault::TextTooLong);
    }
    Ok(Value::Text([left, right].concat().into()))
}

pub(super) fn fold(text: &str) -> String {
    normalised_characters(text.nfc().flat_map(char::to_lowercase)).collect()
}

fn normalised_characters(characters: impl Iterator<Item = char>) -> impl Iterator<Item = char> {
    let mut after_space = false;
    characters.filter_map(move |character| {
        let repeated = after_space;
        after_space = character.is_whitespace();
        match character {
            _ if after_space => (!repeated).then_some(' '),
            '‘' | '’' => Some('\''),
            '“' | '”' => Some('"'),
            // A Greek capital sigma has two lower-case forms.
            'ς' => Some('σ'),
            _ => Some(character.to_ascii_lowercase()),
        }
    })
}

/// `strip_prefix`, ignoring ASCII case.
pub(super) fn after<'a>(text: &'a str, prefix: &str) -> Option<&'a str> {
    let (start, rest) = text.split_at_checked(prefix.len())?;
    start.eq_ignore_ascii_case(prefix).then_some(rest)
}

/// Like [`after`], but the word must not run on into another letter.
pub(super) fn after_word<'a>(text: &'a str, word: &str) -> Option<&'a str> {
    after(text, word).filter(|rest| !rest.starts_with(char::is_alphabetic))
}

pub(super) fn is_one_of(text: &str, words: &[&str]) -> bool {
    words.iter().any(|word| word.eq_ignore_ascii_case(text))
}

/// Splits off the leading ASCII digits.
pub(super) fn split_digits(text: &str) -> (&str, &str) {
    text.split_at(text.bytes().take_while(u8::is_ascii_digit).count())
}

/// Splits off the leading ASCII letters.
pub(super) fn split_letters(text: &str) -> (&str, &str) {
    text.split_at(text.bytes().take_while(u8::is_ascii_alphabetic).count())
}

/// The text with hyphens for the dashes that a word processor makes of them, if it has any.
pub(crate) fn with_plain_dashes(text: &str) -> Option<String> {
    const DASHES: [char; 2] = ['–', '—'];
    (!text.is_ascii() && text.contains(DASHES)).then(|| text.replace(DASHES, "-"))
}

/// Whether there is a minus sign, and what follows any sign.
pub(super) fn split_sign(text: &str) -> (bool, &str) {
    match text.strip_prefix(['-', '−']) {
        Some(rest) => (true, rest),
        None => (false, text.strip_prefix('+').unwrap_or(text)),
    }
}

/// Reads a value that may end a sentence. The full stop is left out first, or it could make a symbol
/// of what precedes it. Only the last stop of `a.m.`, `B.C.` and the like is tried as part of the value first.
pub(super) fn read_before_full_stop<T>(
    text: &str,
    read: impl Fn(&str) -> ReadResult<T>,
) -> ReadResult<T> {
    let Some(bare) = text.strip_suffix('.') else {
        return read(text);
    };
    let bare = bare.trim_end_matches('.').trim_end();
    let (first, second) = match bare.as_bytes() {
        [.., b'.', last] if last.is_ascii_alphabetic() => (text, bare),
        _ => (bare, text),
    };
    or_try(read(first), || read(second))
}
