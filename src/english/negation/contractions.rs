//! Spells out contractions, except in quotations and embedded values.

use std::borrow::Cow;

use crate::english::parse::tokens::{Enclosures, lower_case};
use crate::english::words::lexicon::Lexicon;
use crate::english::words::table_format::WordClass;
use crate::english::{OPAQUE_START, VERB_MARK};

/// `text` with each contraction written in full: "didn't" as "did not".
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

/// The two halves of the full form of `word`, if it is a contraction. `rest` is the text after it,
/// which settles "'s" and "'d".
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
            if s_means_has(rest, lexicon) {
                " has"
            } else {
                " is"
            },
        ),
        (_, "d") if is_pronoun => (
            stem,
            if d_means_had(rest, lexicon) {
                " had"
            } else {
                " would"
            },
        ),
        _ => return None,
    })
}

/// Whether the "'s" before `rest` is "has", as in "he's paid the fee", and not the "is" of a
/// passive, as in "he's paid weekly".
fn s_means_has(rest: &str, lexicon: &Lexicon) -> bool {
    let (verb, next) = verb_and_next_word(rest, lexicon);
    let entry = lexicon.entry(verb);
    let has_object = matches!(next, "a" | "an" | "the" | "his" | "her" | "its");
    let is_active = has_object || entry.transitive_percent < 20;
    only_follows_have(verb) || (entry.can_be(WordClass::Participle) && is_active)
}

/// Whether the "'d" before `rest` is "had", as in "he'd paid", and not "would", as in "he'd pay".
fn d_means_had(rest: &str, lexicon: &Lexicon) -> bool {
    let (verb, _) = verb_and_next_word(rest, lexicon);
    let entry = lexicon.entry(verb);
    only_follows_have(verb)
        || (entry.can_be(WordClass::Participle) && !entry.can_be(WordClass::Base))
}

fn only_follows_have(verb: &str) -> bool {
    matches!(verb, "been" | "got" | "had")
}

/// The first two words of `rest` after any adverbs. A missing word is empty.
fn verb_and_next_word<'a>(rest: &'a str, lexicon: &Lexicon) -> (&'a str, &'a str) {
    let is_adverb = |word: &&str| {
        matches!(*word, "" | "not" | "never" | "already" | "just" | "also")
            || lexicon.entry(word).cost(WordClass::Adverb) == Some(0)
    };
    let mut words = rest.split([' ', VERB_MARK]).take(6).skip_while(is_adverb);
    let verb = words.next().unwrap_or_default();
    (verb, words.next().unwrap_or_default())
}
