//! The positive, negative and question forms of a proposition.

use std::borrow::Cow;

use super::sentences::{mid_sentence, without_full_stop};
use crate::english::negation::canonical::{Edits, apply, canonical, tense_of_do};
use crate::english::negation::respellings::respellings;
use crate::english::parse::split::{Split, opens_question, split};
use crate::english::parse::state::WordRole;
use crate::english::parse::tokens::{lower_case, tokens};
use crate::english::words::function_words::Auxiliary;
use crate::english::words::lexicon::{Lexicon, Tense};
use crate::english::words::table_format::WordClass;

/// Negates any clause, for use where adding "not" would be unsafe.
pub(crate) const NEGATIVE_WRAPPER: &str = "it is not the case that ";
pub(super) const QUESTION_WRAPPER: &str = "is it the case that ";

/// Bare clauses, with no added capital or final punctuation.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Forms {
    pub positive: String,
    pub negative: String,
    pub question: String,
    pub found_verb: bool,
}

/// The three forms of a proposition. `verb_at` is the byte offset of its main verb, if that is
/// known.
pub(crate) fn forms(positive: &str, verb_at: Option<usize>, lexicon: &Lexicon) -> Forms {
    let text = without_full_stop(positive);
    let split = split(text, verb_at, lexicon);
    let (negative, question) = split
        .as_ref()
        .and_then(|split| transform(text, split, lexicon))
        .unzip();
    let negative = negative.filter(|negative| {
        split
            .as_ref()
            .is_some_and(|split| is_opposite(negative, text, split, lexicon))
    });
    let negative = negative.and_then(|negative| split.as_ref()?.denial(text, negative));
    // "It is not the case that" repeats the name word for word, so the positive is shortened only
    // when the negative is not of that kind.
    let shorter = match &split {
        Some(split) if negative.is_some() => without_do_before_have(text, split, lexicon),
        _ => None,
    };
    Forms {
        positive: shorter.unwrap_or_else(|| text.to_owned()),
        negative: negative.unwrap_or_else(|| [NEGATIVE_WRAPPER, &mid_sentence(text)].concat()),
        question: question.unwrap_or_else(|| wrapped_question(text, split.as_ref(), lexicon)),
        found_verb: split.is_some(),
    }
}

/// The question of [`forms`], without the work of testing a negative.
pub(crate) fn question_form(positive: &str, verb_at: Option<usize>, lexicon: &Lexicon) -> String {
    let text = without_full_stop(positive);
    let split = split(text, verb_at, lexicon);
    match split
        .as_ref()
        .and_then(|split| transform(text, split, lexicon))
    {
        Some((_, question)) => question,
        None => wrapped_question(text, split.as_ref(), lexicon),
    }
}

/// The positive of [`forms`], which needs no grammar unless it might lose a "do" before "have".
pub(crate) fn positive_form(positive: &str, verb_at: Option<usize>, lexicon: &Lexicon) -> String {
    let mut fours = positive.as_bytes().windows(4);
    if fours.any(|four| four.eq_ignore_ascii_case(b"have")) {
        forms(positive, verb_at, lexicon).positive
    } else {
        without_full_stop(positive).to_owned()
    }
}

/// The question for a clause whose words cannot be moved about.
fn wrapped_question(text: &str, split: Option<&Split>, lexicon: &Lexicon) -> String {
    if split.is_none() && tokens(text, lexicon).first().is_some_and(opens_question) {
        mid_sentence(text).into_owned()
    } else {
        [QUESTION_WRAPPER, &mid_sentence(text)].concat()
    }
}

/// Turns "did have stamped weights" into "had stamped weights", for display. The fact's name keeps
/// "did" so that it differs from the perfect tense, but a reader does not need it.
fn without_do_before_have(text: &str, split: &Split, lexicon: &Lexicon) -> Option<String> {
    let [verb, have, ..] = &split.tokens[split.verb..] else {
        return None;
    };
    if !have.is("have") {
        return None;
    }
    let tense = tense_of_do(verb)?;
    let has = lexicon.usual_spelling("have", tense);
    Some([&text[..verb.start], &has, &text[have.end()..]].concat())
}

/// The negative and the question, where moving words about gives the right meaning.
fn transform(text: &str, split: &Split, lexicon: &Lexicon) -> Option<(String, String)> {
    let verb = &split.tokens[split.verb];
    // "Yes" to "has nobody objected?" could be meant either way.
    if verb.is("cannot") || split.has_need_not() || split.is_inherently_negative(split.verb + 1) {
        return None;
    }
    let subject_start = split.tokens[split.subject.start].start;
    let subject_end = split.tokens[split.subject.end - 1].end();
    // `mid_sentence` gets the whole clause, since it needs the second word to tell the article "A"
    // from a party called A.
    let clause = mid_sentence(&text[subject_start..]);
    let (preamble, subject) = (
        &text[..subject_start],
        &clause[..subject_end - subject_start],
    );
    let (auxiliary, negative, rest) = if split.has_auxiliary() {
        if split.has_second_predicate() {
            return None;
        }
        let not = if verb.is("can") { "not" } else { " not" };
        let (before, after) = text.split_at(verb.end());
        let adverbs = text[subject_end..verb.start].trim_end();
        let rest = match adverbs {
            "" => Cow::Borrowed(after),
            "," if after.starts_with(',') => Cow::Borrowed(after),
            _ => Cow::Owned([adverbs, after].concat()),
        };
        (lower_case(verb.text), [before, not, after].concat(), rest)
    } else {
        let (tense, edits) = edits_to_infinitives(split, lexicon)?;
        let rest = apply(text, subject_end..text.len(), &edits);
        let negative = [&text[..subject_end], " ", tense.form_of_do(), " not", &rest].concat();
        (tense.form_of_do().into(), negative, rest.into())
    };
    let question = [preamble, &auxiliary, " ", subject, &rest].concat();
    Some((negative, question))
}

/// Whether `negative` says exactly the opposite of `text`.
fn is_opposite(negative: &str, text: &str, split: &Split, lexicon: &Lexicon) -> bool {
    // A sentence that needed no search will read back the same way with "not" after its auxiliary,
    // so a second parse can be skipped.
    if split.roles.is_empty() && split.tokens[split.verb].auxiliary() != Some(Auxiliary::Do) {
        split.is_plain_negation(split.verb)
    } else {
        names_same_fact(negative, text, lexicon)
    }
}

/// The tense of the main verb, and the edits that turn that verb and those joined to it into
/// infinitives, to follow "do". `None` if one "do" cannot serve them all.
fn edits_to_infinitives(split: &Split, lexicon: &Lexicon) -> Option<(Tense, Edits<'static>)> {
    if split.has_unlike_predicate() {
        return None;
    }
    let mut shared = None;
    let mut edits = Edits::new();
    for index in [split.verb]
        .into_iter()
        .chain(split.later(WordRole::JoinedVerb))
    {
        let token = &split.tokens[index];
        let (base, tense) = finite_verb(split, index, lexicon);
        if *shared.get_or_insert(tense) != tense && base != token.text {
            return None;
        }
        edits.push((token.start..token.end(), base.into()));
    }
    Some((shared?, edits))
}

/// The present of the finite verb at a token, and the tense that it is in.
pub(crate) fn finite_verb(split: &Split, index: usize, lexicon: &Lexicon) -> (String, Tense) {
    let token = &split.tokens[index];
    let word = lower_case(token.text);
    let inflected = lexicon.uninflect(&word).filter(|(_, tense)| {
        // "They put" is taken as past, but "they cost" and "they lay" as present.
        let is_usually_present = *tense == Tense::Past
            && token.can_be(WordClass::Base)
            && (token.is_any(&["cost", "fit", "let", "sublet", "lay", "broadcast"])
                || token.entry().cost(WordClass::Past) > Some(10)
                    && token.entry().cost(WordClass::Base) < token.entry().cost(WordClass::Past));
        !(is_usually_present && split.has_plural_subject())
    });
    inflected.unwrap_or_else(|| (word.into_owned(), Tense::Present))
}

/// Whether a negative, written into a program, would be read as the denial of this proposition.
fn names_same_fact(negative: &str, positive: &str, lexicon: &Lexicon) -> bool {
    let read = canonical(negative, lexicon);
    let is_respelling = || {
        respellings(&read.positive, read.verb_at, lexicon)
            .iter()
            .any(|name| name == positive)
    };
    read.negated && (read.positive == positive || is_respelling())
}
