//! Spells out contractions, except in quotations and embedded values.

use std::borrow::Cow;

use crate::english::parse::tokens::{Enclosures, lower_case};
use crate::english::words::lexicon::Lexicon;
use crate::english::words::table_format::WordClass;
use crate::english::{OPAQUE_START, VERB_MARK};

pub(super) fn expand<'a>(text: &'a str, lexicon: &Lexicon) -> Cow<'a, str> {
    if !text.contains('\'') {
        return Cow::Borrowed(text);
    }
    let bytes = text.as_bytes();
    let mut expanded = String::new();
    let (mut copied, mut at) = (0, 0);
    let mut enclosures = Enclosures::default();
    while at < bytes.len() {
        let starts_word = at == 0 || bytes[at - 1] == b' ';
        let is_quote = bytes[at] == b'"' || (bytes[at] == b'\'' && starts_word);
        if is_quote || bytes[at] == OPAQUE_START as u8 {
            at += enclosures.skip(&bytes[at..]);
        } else if bytes[at].is_ascii_alphabetic() {
            let in_word = |byte: &&u8| byte.is_ascii_alphabetic() || **byte == b'\'';
            let end = at + bytes[at..].iter().take_while(in_word).count();
            if let Some((first, second)) = spell_out(&text[at..end], &text[end..], lexicon) {
                expanded.extend([&text[copied..at], first, second]);
                copied = end;
            }
            at = end;
        } else {
            at += 1;
        }
    }
    match copied {
        0 => Cow::Borrowed(text),
        _ => Cow::Owned(expanded + &text[copied..]),
    }
}

fn spell_out<'a>(word: &'a str, rest: &str, lexicon: &Lexicon) -> Option<(&'a str, &'static str)> {
    let (stem, ending) = word.split_once('\'')?;
    let lower = lower_case(stem);
    let is_pronoun = matches!(
        &*lower,
        "i" | "you" | "he" | "she" | "it" | "we" | "they" | "there" | "that" | "who" | "what"
    );
    Some(match (&*lower, ending) {
        ("can", "t") => (stem, "not"),
        ("won", "t") => ("will", " not"),
        ("shan", "t") => ("shall", " not"),
        ("ain", "t") => return None,
        (_, "t") => (stem.strip_suffix('n')?, " not"),
        (_, "ve") => (stem, " have"),
        (_, "ll") => (stem, " will"),
        (_, "re") => (stem, " are"),
        ("i", "m") => (stem, " am"),
        (_, "s") if is_pronoun => (
            stem,
            if is_perfect(rest, true, lexicon) {
                " has"
            } else {
                " is"
            },
        ),
        (_, "d") if is_pronoun => (
            stem,
            if is_perfect(rest, false, lexicon) {
                " had"
            } else {
                " would"
            },
        ),
        _ => return None,
    })
}

/// Whether the words after "'s" or "'d" call for a form of "have".
fn is_perfect(rest: &str, could_be_passive: bool, lexicon: &Lexicon) -> bool {
    let is_adverb = |word: &&str| {
        matches!(*word, "" | "not" | "never" | "already" | "just" | "also")
            || lexicon.entry(word).cost(WordClass::Adverb) == Some(0)
    };
    let mut words = rest.split([' ', VERB_MARK]).take(6).skip_while(is_adverb);
    let verb = words.next().unwrap_or_default();
    let entry = lexicon.entry(verb);
    let has_object = matches!(
        words.next(),
        Some("a" | "an" | "the" | "his" | "her" | "its")
    );
    let is_active = match could_be_passive {
        true => has_object || entry.transitive_percent < 20,
        false => !entry.can_be(WordClass::Base),
    };
    matches!(verb, "been" | "got" | "had") || (entry.can_be(WordClass::Participle) && is_active)
}
