//! Spares the search for sentences so simple that only one word can be their verb.

use super::canonical::Canonical;
use super::dictionary;
use super::function_words::{Function, function_of};
use super::layout::Class;
use super::lexicon::{Lexicon, Tense};
use super::tokens::{Kind, Token};

/// The verb of "condition 7 is met" or "the fee for item 4 applies".
pub(super) fn evident_verb(tokens: &[Token]) -> Option<usize> {
    let (verb, may_hide_clause) = plain_subject(tokens)?;
    let (token, rest) = tokens[verb..].split_first()?;
    let rivals = match token.auxiliary() {
        Some(_) if token.is_any(&["will", "can", "may", "might", "am"]) => return None,
        Some(_) if may_hide_clause => {
            let verb_group = 1 + usize::from(rest.first().is_some_and(|next| next.is("not")));
            rest.get(verb_group..).unwrap_or_default()
        }
        Some(_) => &[],
        None if token.can_be(Class::Third) && !is_noun(token) => rest,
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
        let is_nominal = is_noun(token) || matches!(token.kind, Kind::Name | Kind::Value);
        match token.kind {
            Kind::Function(Function::Article(_)) if !has_noun => {}
            Kind::Function(Function::Of | Function::Preposition) if has_noun => has_noun = false,
            Kind::Numeral => has_noun = true,
            _ if is_nominal && !has_noun => has_noun = true,
            _ if is_nominal && !token.can_be_finite() && !token.is_adverb() => nouns_meet = true,
            _ => return has_noun.then_some((index, nouns_meet)),
        }
    }
    None
}

/// Reads "section 12 does not apply" and "condition 7 is not met" without making tokens of them,
/// since large programs consist of little else.
pub(super) fn denied_provision(text: &str, lexicon: &Lexicon) -> Option<Canonical<'static>> {
    let noun_end = text.bytes().position(|byte| !byte.is_ascii_lowercase())?;
    let (noun, rest) = text.split_at(noun_end);
    let [b' ', b'0'..=b'9', label @ ..] = rest.as_bytes() else {
        return None;
    };
    let in_label = |byte: &&u8| byte.is_ascii_alphanumeric() || b"().".contains(byte);
    let verb_at = noun_end + 3 + label.iter().take_while(in_label).count();
    let (subject, predicate) = text.split_at_checked(verb_at)?;
    let (verb, last) = [("is ", "is not "), ("was ", "was not "), ("", "does not ")]
        .iter()
        .find_map(|(verb, negative)| Some((*verb, predicate.strip_prefix(negative)?)))?;
    let is_plain = subject.ends_with(' ')
        && !noun.is_empty()
        && !last.is_empty()
        && last.bytes().all(|byte| byte.is_ascii_lowercase())
        && (verb.is_empty() || !last.ends_with("ly"))
        && function_of(last).is_none()
        && function_of(noun).is_none()
        && dictionary::entry(noun).is_some_and(|entry| entry.can_be(Class::Singular));
    if !is_plain {
        return None;
    }
    let last = match verb {
        "" if lexicon.entry(last).cost(Class::Base)? > 0 => return None,
        "" => lexicon.inflect(last, Tense::Third),
        _ => last.into(),
    };
    Some(Canonical {
        positive: [subject, verb, &last].concat().into(),
        negated: true,
        verb_at: Some(verb_at),
    })
}

fn is_noun(token: &Token) -> bool {
    token.can_be(Class::Singular) || token.can_be(Class::Plural)
}
