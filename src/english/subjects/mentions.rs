//! Parses a statement or question that mentions a named subject.

use std::ops::Range;

use crate::english::parse::search::{self, Expect, Parse};
use crate::english::parse::state::WordRole;
use crate::english::parse::tokens::{Token, TokenKind};
use crate::english::words::function_words::{Auxiliary, Function};
use crate::english::words::table_format::WordClass;

const QUESTION_WORDS: [&str; 9] = [
    "what", "which", "who", "whom", "whose", "when", "where", "why", "how",
];

/// Makes one token of a mention, and returns its index.
pub(super) fn merge_mention<'a>(
    tokens: &mut Vec<Token<'a>>,
    clause: &'a str,
    mention: Range<usize>,
) -> Option<usize> {
    let first = tokens
        .iter()
        .position(|token| token.start == mention.start)?;
    let last = first
        + tokens[first..]
            .iter()
            .position(|token| token.end() >= mention.end)?;
    let text = clause.get(mention.start..tokens[last].end())?;
    let kind = match clause.get(mention.end..tokens[last].end())? {
        "'s" | "'" => TokenKind::Possessive,
        _ => TokenKind::Mention,
    };
    tokens.splice(
        first..=last,
        [Token {
            text,
            start: mention.start,
            kind,
        }],
    );
    Some(first)
}

/// If the tokens are a question with an auxiliary before its subject, the index of the token after
/// that auxiliary, and which auxiliary it is.
pub(super) fn inversion(tokens: &[Token]) -> Option<(usize, Auxiliary)> {
    let has_preamble = matches!(
        tokens.first()?.function(),
        Some(
            Function::Preposition
                | Function::Particle
                | Function::Of
                | Function::To
                | Function::Subordinator
                | Function::PrepositionOrSubordinator
        )
    );
    let mut asks = false;
    for (index, token) in tokens.iter().enumerate() {
        let follows_comma = index > 0 && matches!(tokens[index - 1].kind, TokenKind::Comma);
        let Some(auxiliary) = token.auxiliary() else {
            // "How" and "what" never describe a noun, as "in the state where" does.
            let may_ask = index == 0
                || (has_preamble && (index == 1 || follows_comma))
                || (token.is_any(&["how", "what"]) && (has_preamble || index == 1));
            asks |= may_ask && token.is_any(&QUESTION_WORDS);
            continue;
        };
        let next = tokens.get(index + 1);
        let precedes_mention = next.is_some_and(|next| matches!(next.kind, TokenKind::Mention));
        let has_no_object = matches!(auxiliary, Auxiliary::Do | Auxiliary::Modal);
        // In "what sum that was due did he pay", the first auxiliary belongs to a lower clause.
        let is_lower = index > 1
            && !precedes_mention
            && tokens[index - 1].is_any(&["that", "which", "who"])
            && tokens[index - 2].function().is_none();
        // "Who has paid him" has its subject first.
        let has_subject = index > 0
            && next.is_some_and(|next| {
                next.can_be(WordClass::Participle) || next.can_be(WordClass::Ing)
            });
        if asks && has_subject && !is_lower {
            return None;
        }
        if index == 0
            || (asks && !is_lower)
            || (has_preamble && precedes_mention && (follows_comma || has_no_object))
        {
            return Some((index + 1, auxiliary));
        }
    }
    None
}

/// The best reading of a statement, a question or a noun phrase.
pub(super) fn parse(tokens: &[Token]) -> Option<Parse> {
    let inversion = inversion(tokens);
    let (start, expect) = match inversion {
        Some((start, auxiliary)) => (start, Expect::AfterAuxiliary(auxiliary)),
        None => (0, Expect::Anything),
    };
    let parses = search::parse(&tokens[start..], expect);
    let mut parse = match (parses.clause, parses.noun_phrase) {
        (Some(clause), Some(phrase)) if phrase.cost + 40 < clause.cost => phrase,
        (clause, phrase) => clause.or(phrase)?,
    };
    if inversion.is_some()
        && let Some(subject) = parse.roles.first_mut()
    {
        *subject = WordRole::Subject;
    }
    parse.roles.splice(0..0, opening_roles(&tokens[..start]));
    Some(parse)
}

/// Roles for the words up to a question's auxiliary, which may hold a clause: "if he left, did".
fn opening_roles(opening: &[Token]) -> Vec<WordRole> {
    let role = |index: usize| {
        let opens_clause = index > 0
            && matches!(
                opening[index - 1].function(),
                Some(
                    Function::Subordinator
                        | Function::PrepositionOrSubordinator
                        | Function::That
                        | Function::Relative
                )
            )
            && opening.get(index + 1).is_some_and(Token::can_be_finite);
        let follows_noun = index > 0
            && matches!(opening[index - 1].kind, TokenKind::Word(_))
            && !opening[index - 1].can_be(WordClass::Past)
            && index + 2 < opening.len()
            && opening[index + 1].can_be_finite();
        if matches!(opening[index].kind, TokenKind::Mention) && (opens_clause || follows_noun) {
            WordRole::Subject
        } else {
            WordRole::Object
        }
    };
    (0..opening.len()).map(role).collect()
}
