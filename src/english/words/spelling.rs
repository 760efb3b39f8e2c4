//! Regular spelling, for words that no list has.

use super::dictionary::Entry;
use super::table_format::WordClass;

const ADJECTIVE_ENDINGS: [&str; 9] = [
    "al", "ic", "ous", "ive", "able", "ible", "ful", "less", "ary",
];

/// Guesses a word's classes from its ending.
pub(crate) fn guess_entry(word: &str) -> Entry {
    let entry = Entry::EMPTY;
    if word.ends_with("ly") {
        entry
            .with(WordClass::Adverb, 0)
            .with(WordClass::Singular, 40)
    } else if word.ends_with("ed") {
        let participle = entry.with(WordClass::Participle, 10);
        participle
            .with(WordClass::Past, 20)
            .with(WordClass::Adjective, 0)
    } else if word.ends_with("ing") {
        entry.with(WordClass::Ing, 0).with(WordClass::Singular, 5)
    } else if ADJECTIVE_ENDINGS.iter().any(|end| word.ends_with(end)) {
        entry
            .with(WordClass::Adjective, 0)
            .with(WordClass::Singular, 25)
    } else if has_s_ending(word) {
        entry.with(WordClass::Plural, 0).with(WordClass::Third, 45)
    } else {
        entry.with(WordClass::Singular, 0).with(WordClass::Base, 55)
    }
}

/// Whether a word ends in an "s" that could make it a plural or a third person, unlike "class",
/// "bonus" and "basis".
pub(crate) fn has_s_ending(word: &str) -> bool {
    word.len() > 2 && word.ends_with('s') && !["ss", "us", "is"].iter().any(|e| word.ends_with(e))
}

pub(crate) fn third_person(base: &str) -> String {
    match before_consonant_y(base) {
        Some(stem) => format!("{stem}ies"),
        None if takes_es(base) => format!("{base}es"),
        None => format!("{base}s"),
    }
}

pub(crate) fn past(base: &str) -> String {
    match before_consonant_y(base) {
        Some(stem) => format!("{stem}ied"),
        None => format!("{}ed", base.strip_suffix('e').unwrap_or(base)),
    }
}

pub(crate) fn base_of_third_person(word: &str) -> Option<String> {
    if let Some(stem) = word.strip_suffix("ies") {
        return Some(format!("{stem}y"));
    }
    let ends_in_sibilant = |stem: &&str| {
        ["ss", "x", "zz", "sh", "ch"]
            .iter()
            .any(|e| stem.ends_with(e))
    };
    if let Some(stem) = word.strip_suffix("es").filter(ends_in_sibilant) {
        Some(stem.to_owned())
    } else if has_s_ending(word) {
        word.strip_suffix('s').map(str::to_owned)
    } else {
        None
    }
}

/// Undoes a regular "-ed": "applied" to "apply", "stopped" to "stop" and "served" to "serve".
pub(crate) fn base_of_past(word: &str) -> Option<String> {
    let stem = word.strip_suffix("ed")?;
    Some(match *stem.as_bytes() {
        [] | [_] => return None,
        [.., b'i'] => format!("{}y", &stem[..stem.len() - 1]),
        [.., a, b] if a == b && b"bdgmnprt".contains(&b) => stem[..stem.len() - 1].to_owned(),
        [.., b'c' | b'u' | b'v' | b'z']
        | [.., b'a' | b'i' | b'o' | b'r' | b'n' | b'y', b's']
        | [.., b'b' | b'd' | b'g' | b'k' | b'p' | b't', b'l']
        | [.., b'a' | b'd' | b'r', b'g'] => format!("{stem}e"),
        [.., a, b'a' | b'i' | b'o' | b'u', b] if !is_vowel(a) && b"bdkmnt".contains(&b) => {
            format!("{stem}e")
        }
        _ => stem.to_owned(),
    })
}

fn takes_es(base: &str) -> bool {
    ["s", "x", "z", "sh", "ch"]
        .iter()
        .any(|e| base.ends_with(e))
}

fn before_consonant_y(word: &str) -> Option<&str> {
    word.strip_suffix('y')
        .filter(|stem| stem.bytes().last().is_some_and(|last| !is_vowel(last)))
}

fn is_vowel(letter: u8) -> bool {
    b"aeiou".contains(&letter)
}
