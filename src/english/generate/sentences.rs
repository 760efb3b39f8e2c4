//! Capitals and final punctuation.

use std::borrow::Cow;

use crate::english::OPAQUE_START;
use crate::english::words::function_words::{Function, function_of};
use crate::english::words::table_format::{WordClass, traits};

const ABBREVIATIONS: [&str; 18] = [
    "etc", "ltd", "inc", "co", "corp", "pty", "plc", "bros", "jr", "sr", "jnr", "snr", "esq", "al",
    "dept", "st", "cth", "approx",
];

/// Upper-cases the first letter, past opening quotes and brackets, but leaves "iPhone" alone.
pub(crate) fn capitalise(text: &str) -> String {
    let word = text.trim_start_matches(['"', '\'', '(', '[', '“', '‘', OPAQUE_START]);
    let opening = &text[..text.len() - word.len()];
    let mut letters = word.chars();
    let Some(first) = letters.next() else {
        return text.to_owned();
    };
    let rest = letters.as_str();
    let has_inner_capital = letters
        .take_while(|c| c.is_alphabetic())
        .any(char::is_uppercase);
    // "(a)" and "(iv)" are labels, which a capital would change.
    let is_label = opening.ends_with('(')
        && word
            .split(' ')
            .next()
            .is_some_and(|label| label.contains(')'));
    if has_inner_capital || is_label {
        return text.to_owned();
    }
    let mut capitalised = String::with_capacity(text.len() + 2);
    capitalised.push_str(opening);
    capitalised.extend(first.to_uppercase());
    capitalised + rest
}

/// A clause with a capital and, unless it already ends a sentence, a full stop.
pub(crate) fn sentence(clause: &str) -> String {
    finish(clause, &['.', '?', '!'], '.')
}

/// A clause with a capital and, unless it ends in one or in a colon, a question mark.
pub(crate) fn question(clause: &str) -> String {
    finish(without_full_stop(clause), &['?', ':'], '?')
}

fn finish(clause: &str, endings: &[char], mark: char) -> String {
    let mut text = capitalise(clause);
    if !text.is_empty()
        && !text
            .trim_end_matches(crate::english::OPAQUE_END)
            .ends_with(endings)
    {
        text.push(mark);
    }
    text
}

/// Lower-cases an opening function word, leaving names and "I" alone.
pub(crate) fn mid_sentence(clause: &str) -> Cow<'_, str> {
    if !clause.starts_with(|c: char| c.is_ascii_uppercase()) {
        return Cow::Borrowed(clause);
    }
    let mut words = clause.split(' ');
    let (first, second) = (
        words.next().unwrap_or_default(),
        words.next().unwrap_or_default(),
    );
    let lower = first.to_ascii_lowercase();
    let is_name = match first.trim_end_matches(',') {
        "I" | "May" | "Will" | "Can" | "V" => true,
        // A party called A, as in "A owes B money".
        "A" => {
            matches!(
                function_of(second),
                Some(Function::Verb(..) | Function::And | Function::Or)
            ) && second != "will"
                || crate::english::words::dictionary::entry(second).is_some_and(|entry| {
                    entry.can_be(WordClass::Third)
                        && !entry.can_be(WordClass::Singular)
                        && !entry.has(traits::ATTRIBUTIVE)
                })
        }
        _ => first[1..] != lower[1..],
    };
    match function_of(lower.trim_end_matches(',')) {
        Some(_) if !is_name => Cow::Owned(lower + &clause[first.len()..]),
        _ => Cow::Borrowed(clause),
    }
}

/// Drops a final full stop, unless it belongs to an abbreviation or an ellipsis.
pub(crate) fn without_full_stop(text: &str) -> &str {
    let Some(bare) = text.strip_suffix('.').filter(|bare| !bare.is_empty()) else {
        return text;
    };
    let word = bare.rsplit([' ', '(']).next().unwrap_or(bare);
    let is_initials = word.contains('.')
        && word
            .split('.')
            .all(|part| part.len() <= 2 && part.chars().all(char::is_alphabetic));
    let is_abbreviation = ABBREVIATIONS
        .iter()
        .any(|short| word.eq_ignore_ascii_case(short));
    if is_initials || is_abbreviation {
        text
    } else {
        bare.trim_end()
    }
}
