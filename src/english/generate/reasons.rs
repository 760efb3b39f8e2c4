//! Joins a conclusion to its reasons, so that a reader can tell where each reason ends.

use crate::english::words::dictionary::entry;
use crate::english::words::function_words::{Function, function_of};
use crate::english::words::table_format::WordClass;
use crate::english::{Lexicon, is_clause};

/// Verbs that a clause may follow with no "that": "knew the goods were stolen".
const REPORTING_VERBS: &str = "believe believes believed know knows knew say says said think \
    thinks thought suspect suspects suspected allege alleges alleged deny denies denied satisfied \
    aware";

/// A conclusion with its reasons, as a bare clause.
pub(crate) fn because(conclusion: &str, reasons: &[String]) -> String {
    match reasons {
        [] => conclusion.to_owned(),
        [only] => format!("{conclusion} because {only}"),
        [first, second] if !could_run_together(first, second) => {
            format!("{conclusion} because {first} and {second}")
        }
        [most @ .., last] => format!("{conclusion} because: {}; and {last}", most.join("; ")),
    }
}

/// Whether "`first` and `second`" could be divided in the wrong place, or not at all.
fn could_run_together(first: &str, second: &str) -> bool {
    const DOUBT: &str = "it is uncertain whether or not ";
    // When both reasons open with these words, the second plainly starts afresh.
    let first = match first.strip_prefix(DOUBT) {
        Some(doubted) if second.starts_with(DOUBT) => doubted,
        _ => first,
    };
    words_and_rests(first).any(|(word, rest)| joins(word, rest) || opens_clause(word, rest))
        || words_and_rests(second).any(|(word, rest)| joins(word, rest))
}

/// Each word but the last, with the text after it.
fn words_and_rests(text: &str) -> impl Iterator<Item = (&str, &str)> {
    std::iter::successors(text.split_once(' '), |(_, rest)| rest.split_once(' '))
}

fn first_word(text: &str) -> &str {
    text.split([' ', ',']).next().unwrap_or(text)
}

/// Whether a word inside a reason could be taken for the one that joins two reasons.
fn joins(word: &str, rest: &str) -> bool {
    match word {
        "and" | "and/or" | "but" | "because" => true,
        // An "or" between bare words, as in "a trap or device", cannot reach the other reason.
        "or" | "nor" => may_start_statement(first_word(rest)),
        _ => false,
    }
}

/// Whether a word could be the first of a subject or of a predicate.
fn may_start_statement(word: &str) -> bool {
    match function_of(word) {
        Some(Function::Not) => false,
        Some(_) => !matches!(word, "more" | "less" | "fewer" | "over" | "under"),
        None if word.starts_with(char::is_uppercase) => true,
        None => entry(word).is_some_and(|entry| {
            entry.can_be(WordClass::Third)
                || (entry.can_be(WordClass::Past) && !entry.can_be(WordClass::Base))
        }),
    }
}

/// Whether a word opens a clause that would take in a reason after it, as in "it is not the case
/// that A and B".
fn opens_clause(word: &str, rest: &str) -> bool {
    match function_of(word) {
        Some(Function::Subordinator) => true,
        // In "a dog that is loose", a second clause with its own subject cannot follow "that".
        Some(Function::That) => !matches!(function_of(first_word(rest)), Some(Function::Verb(..))),
        Some(Function::PrepositionOrSubordinator) => is_clause(rest, &Lexicon::default()),
        Some(_) => false,
        None => {
            REPORTING_VERBS.split(' ').any(|verb| verb == word)
                && is_clause(rest, &Lexicon::default())
        }
    }
}
