//! Asks for a value whose name starts with a question word, such as "how much rent you pay".

use super::forms::{QUESTION_WRAPPER, question_form};
use super::sentences::mid_sentence;
use crate::english::parse::split::is_clause;
use crate::english::parse::tokens::{Token, TokenKind, tokens};
use crate::english::words::function_words::{Function, is_question_word};
use crate::english::words::lexicon::Lexicon;
use crate::english::words::table_format::traits;

/// The question for such a name: "how much rent do you pay". `None` for any other name.
pub(crate) fn value_question(name: &str, lexicon: &Lexicon) -> Option<String> {
    if !is_question_word(name.split(' ').next()?) {
        return None;
    }
    let tokens = tokens(name, lexicon);
    let clause = subject_start(&tokens).map(|index| name.split_at(tokens[index].start));
    match clause {
        Some((opening, clause)) if is_clause(clause, lexicon) => {
            let question = question_form(clause, None, lexicon);
            let is_plain = !question.starts_with(QUESTION_WRAPPER);
            is_plain.then(|| [&*mid_sentence(opening), &question].concat())
        }
        // The question word is in the subject, so nothing moves: "how many people live here".
        _ => {
            let has_verb = tokens.iter().any(Token::can_be_finite);
            has_verb.then(|| mid_sentence(name).into_owned())
        }
    }
}

/// The token that starts a subject after the opening phrase: the "you" of "how much rent you pay".
fn subject_start(tokens: &[Token]) -> Option<usize> {
    if tokens.first()?.is_any(&["when", "where", "why"]) {
        return tokens.get(1)?.auxiliary().is_none().then_some(1);
    }
    for (index, token) in tokens.iter().enumerate().skip(1) {
        let next = tokens.get(index + 1);
        let is_rate =
            token.is_any(&["a", "each"]) && next.is_some_and(|next| next.entry().has(traits::TIME));
        let follows_preposition = matches!(
            tokens[index - 1].function(),
            Some(Function::Of | Function::Preposition | Function::Particle | Function::To)
        );
        match token.kind {
            TokenKind::Function(
                Function::Verb(..) | Function::Relative | Function::That | Function::Subordinator,
            ) => return None,
            _ if is_rate || follows_preposition => {}
            TokenKind::Function(
                Function::Article(_) | Function::Nominative(_) | Function::Pronoun(_),
            )
            | TokenKind::Value => return Some(index),
            _ if token.is_any(&["his", "her", "this"]) => return Some(index),
            _ => {}
        }
    }
    None
}
