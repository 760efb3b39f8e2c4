//! Tells a mention of a subject from the same words at the start of a compound noun.

use std::ops::Range;

use super::mentions::{inversion, merge_mention, parse};
use crate::english::parse::readings::Cost;
use crate::english::parse::state::WordRole;
use crate::english::parse::tokens::{Token, TokenKind, lower_case, tokens};
use crate::english::words::function_words::{Auxiliary, Function, Number};
use crate::english::words::lexicon::Lexicon;
use crate::english::words::table_format::{WordClass, traits};

/// How much likelier the compound must be than the mention.
const MARGIN: Cost = 15;
/// Verbs whose object may have a bare noun or verb after it, besides those marked as double.
const COMPLEX_VERBS: &str = "afford appoint assign award bid call cause charge consider cost \
    declare deem deny do elect fine forgive guarantee have hear help issue lend let loan make \
    name offer owe permit promise provide refund refuse reimburse repay save see send serve \
    supply watch";

/// Whether `mention` is, with confidence, only the start of a longer noun, as "the child" is in
/// "the child support agency has acted".
pub(crate) fn runs_into_noun(clause: &str, mention: Range<usize>, lexicon: &Lexicon) -> bool {
    may_start_compound(clause, &mention, lexicon) == Some(true)
        && reads_as_compound(clause, mention, lexicon) == Some(true)
}

/// Whether the word after the mention could continue it as a noun. This rules out most mentions
/// with no parse. `None` counts as no.
fn may_start_compound(clause: &str, mention: &Range<usize>, lexicon: &Lexicon) -> Option<bool> {
    let after = clause.get(mention.end..)?.strip_prefix(' ')?;
    // Elsewhere "need" can be a noun, as in "the tenant need survey".
    if after.starts_with("need not ") {
        return None;
    }
    let word = after
        .split(|c: char| !c.is_lowercase() && c != '-')
        .next()?;
    if word.is_empty() || crate::english::words::function_words::function_of(word).is_some() {
        return None;
    }
    let next = lexicon.entry(word);
    let noun = [WordClass::Singular, WordClass::Plural].map(|class| next.cost(class));
    let noun = noun.into_iter().flatten().min()?;
    let is_likelier = |class| next.cost(class).is_some_and(|cost| cost <= noun);
    let last = clause.get(mention.clone())?.rsplit(' ').next()?;
    Some(
        ![WordClass::Adjective, WordClass::Adverb, WordClass::Ing, WordClass::Participle].into_iter().any(is_likelier)
            && !next.has(traits::TIME)
            // The grammar takes a mention to be singular.
            && !lexicon.entry(&lower_case(last)).can_be(WordClass::Plural),
    )
}

/// Parses the clause twice, once letting the mention start a compound and once not, and says
/// whether the compound is clearly likelier. `None` counts as no.
fn reads_as_compound(clause: &str, mention: Range<usize>, lexicon: &Lexicon) -> Option<bool> {
    let mut tokens = tokens(clause, lexicon);
    let index = merge_mention(&mut tokens, clause, mention)?;
    if inversion(&tokens) == Some((index, Auxiliary::Be)) {
        return Some(has_later_predicate(
            &tokens[index - 1],
            &tokens[index + 1..],
        ));
    }
    // "requires that the tenant pay rent"
    let (before, after) = tokens.split_at(index);
    if before.last().is_some_and(|word| word.is("that"))
        && after.get(1)?.can_be(WordClass::Base)
        && after.iter().all(|token| token.auxiliary().is_none())
    {
        return None;
    }
    let open = parse(&tokens)?;
    if *open.roles.get(index + 1)? != WordRole::Continuation
        || open.roles[index] == WordRole::Object && allows_second_phrase(&tokens[..index], lexicon)
    {
        return None;
    }
    // Parse again with a pronoun in place of the mention, since no noun can continue a pronoun.
    tokens[index].kind = TokenKind::Function(Function::Pronoun(Number::Singular));
    Some(parse(&tokens).is_none_or(|closed| closed.cost >= open.cost + MARGIN))
}

/// Whether "is the child" goes on with nouns and then a predicate: "support agency open".
fn has_later_predicate(verb: &Token, after: &[Token]) -> bool {
    let is_noun = |token: &&Token| {
        !token.can_be(WordClass::Adjective)
            && !token.can_be(WordClass::Participle)
            && (token.can_be(WordClass::Singular) || token.can_be(WordClass::Plural))
    };
    let (nouns, rest) = after.split_at(after.iter().take_while(is_noun).count());
    let Some((head, next)) = nouns.last().zip(rest.first()) else {
        return false;
    };
    (verb.is_any(&["are", "were"]) && head.can_be(WordClass::Plural))
        || next.can_be(WordClass::Adjective)
        || next.can_be(WordClass::Participle)
        || next.is_any(&["a", "an", "the", "more", "less"])
}

/// Whether the words before an object let a second phrase follow it: "gave", "pays to".
fn allows_second_phrase(before: &[Token], lexicon: &Lexicon) -> bool {
    let verb = match before {
        [.., verb, to] if to.is("to") => verb,
        [.., verb] => verb,
        [] => return false,
    };
    let word = lower_case(verb.text);
    let is_form_of = |base: &str| {
        let stem = base.strip_suffix('e').unwrap_or(base);
        word == base || (word.ends_with("ing") && word.starts_with(stem))
    };
    let base = lexicon.uninflect(&word).map(|(base, _)| base);
    verb.entry().has(traits::DOUBLE)
        || COMPLEX_VERBS
            .split(' ')
            .any(|listed| is_form_of(listed) || base.as_deref() == Some(listed))
}
