//! Whether a noun phrase is singular or plural.

use std::cell::RefCell;
use std::collections::VecDeque;

use super::readings::{self, Cost, Reading};
use super::search::{self, Expect};
use super::tokens::{Token, TokenKind, tokens};
use crate::english::words::function_words::{Function, Number, is_question_word};
use crate::english::words::lexicon::Lexicon;

const CACHE_SIZE: usize = 16;

/// Every reading of a phrase's tokens, each with its token's index. The search sees nothing else,
/// so phrases with equal patterns have the same number.
type Pattern = Vec<(usize, Reading, Cost)>;

thread_local! {
    /// The latest results, each with its token count and pattern. They save a search, because one
    /// fact is worded many times and the names in a program often share a pattern.
    static RECENT: RefCell<VecDeque<(usize, Pattern, bool)>> = const { RefCell::new(VecDeque::new()) };
}

/// Whether a noun phrase takes "are".
pub(crate) fn is_plural(noun_phrase: &str) -> bool {
    takes_plural(&tokens(noun_phrase, &Lexicon::default()))
}

pub(crate) fn takes_plural(tokens: &[Token]) -> bool {
    if names_a_moment(tokens)
        || tokens
            .first()
            .is_some_and(|first| is_question_word(first.text))
    {
        return false;
    }
    let (mut pattern, mut readings) = (Pattern::with_capacity(2 * tokens.len()), Vec::new());
    for index in 0..tokens.len() {
        readings::read(tokens, index, &mut readings);
        pattern.extend(
            readings
                .iter()
                .map(|&(reading, cost)| (index, reading, cost)),
        );
    }
    let remembered = RECENT.try_with(|recent| {
        let mut recent = recent.borrow_mut();
        let known = recent
            .iter()
            .find(|(length, other, _)| *length == tokens.len() && *other == pattern);
        if let Some(&(.., is_plural)) = known {
            return is_plural;
        }
        let is_plural = parses_as_plural(tokens);
        recent.truncate(CACHE_SIZE - 1);
        recent.push_front((tokens.len(), pattern, is_plural));
        is_plural
    });
    remembered.unwrap_or_else(|_| parses_as_plural(tokens))
}

/// Whether the phrase is like "ninety days after the notice", which is one date and so is singular.
fn names_a_moment(tokens: &[Token]) -> bool {
    const LENGTHS: &[&str] = &["minutes", "hours", "days", "weeks", "months", "years"];
    let starts_with_count = tokens.first().is_some_and(|first| {
        matches!(
            first.kind,
            TokenKind::Numeral | TokenKind::Function(Function::Cardinal(_))
        )
    });
    starts_with_count
        && tokens
            .windows(2)
            .take(4)
            .any(|pair| pair[0].is_any(LENGTHS) && pair[1].is_any(&["after", "before", "from"]))
}

fn parses_as_plural(tokens: &[Token]) -> bool {
    let parse = search::parse(tokens, Expect::NounPhrase).noun_phrase;
    parse.is_some_and(|parse| matches!(parse.number, Number::Plural | Number::Joint))
}
