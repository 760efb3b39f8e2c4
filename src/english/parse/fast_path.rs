//! Finds the verb without a search, in sentences so simple that only one word can be their verb.
//! Most names in a large program are like this, and the search is far slower.

use super::tokens::{Token, TokenKind};
use crate::english::words::function_words::Function;
use crate::english::words::table_format::WordClass;

/// The index of the verb in a sentence such as "condition 7 is met" or "the fee for item 4
/// applies". `None` if any other word could be the verb, so that the search must decide.
pub(super) fn only_possible_verb(tokens: &[Token]) -> Option<usize> {
    let (verb, may_hide_clause) = plain_subject(tokens)?;
    let (token, rest) = tokens[verb..].split_first()?;
    let rivals = match token.auxiliary() {
        Some(_) if token.is_any(&["will", "can", "may", "might", "am"]) => return None,
        Some(_) if may_hide_clause => {
            let verb_group = 1 + usize::from(rest.first().is_some_and(|next| next.is("not")));
            rest.get(verb_group..).unwrap_or_default()
        }
        Some(_) => &[],
        None if token.can_be(WordClass::Third) && !is_noun(token) => rest,
        None => return None,
    };
    // In "the goods Acme has are", the second auxiliary is the main verb.
    let has_rival = rivals.iter().any(Token::can_be_finite)
        || (may_hide_clause && rest.iter().any(|token| token.auxiliary().is_some()));
    (!has_rival && !rest.iter().any(Token::is_joiner)).then_some(verb)
}

/// The length of an opening run of noun phrases and prepositions in which no word can be a verb,
/// and whether two nouns meet in it, since the second might begin a relative clause.
fn plain_subject(tokens: &[Token]) -> Option<(usize, bool)> {
    let (mut has_noun, mut nouns_meet) = (false, false);
    for (index, token) in tokens.iter().enumerate() {
        let is_nominal = is_noun(token) || matches!(token.kind, TokenKind::Name | TokenKind::Value);
        match token.kind {
            TokenKind::Function(Function::Article(_)) if !has_noun => {}
            TokenKind::Function(Function::Of | Function::Preposition) if has_noun => {
                has_noun = false
            }
            TokenKind::Numeral => has_noun = true,
            _ if is_nominal && !has_noun => has_noun = true,
            _ if is_nominal && !token.can_be_finite() && !token.is_adverb() => nouns_meet = true,
            _ => return has_noun.then_some((index, nouns_meet)),
        }
    }
    None
}

fn is_noun(token: &Token) -> bool {
    token.can_be(WordClass::Singular) || token.can_be(WordClass::Plural)
}
