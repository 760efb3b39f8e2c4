//! Finds other positives that a negative could deny. They name the same fact only in a program that
//! uses them.

use super::canonical::tense_of_do;
use super::existence::other_determiners;
use crate::english::generate::forms::finite_verb;
use crate::english::parse::split::split;
use crate::english::words::lexicon::{Lexicon, Tense};

/// Other names that a spelling with "do" or "no" could stand for, given what `canonical` made of it.
///
/// "Did not learn" becomes "learned", but its author may have written "learnt" elsewhere. A
/// program that uses one of these names means the same fact.
pub(crate) fn respellings(
    positive: &str,
    verb_at: Option<usize>,
    lexicon: &Lexicon,
) -> Vec<String> {
    let verb = verb_at.and_then(|at| positive.get(at..)?.split(' ').next());
    let follows_there = |at| {
        let before = positive.get(..at).unwrap_or_default();
        before
            .split(' ')
            .any(|word| word.eq_ignore_ascii_case("there"))
    };
    if verb_at.is_some_and(follows_there)
        && let Some(names) = other_determiners(positive, verb_at, lexicon)
    {
        return names;
    }
    let may_vary = verb.is_some_and(|verb| {
        let has_variants =
            |(base, tense): (String, Tense)| lexicon.inflect(&base, tense).contains('/');
        matches!(verb, "do" | "does" | "did")
            || lexicon
                .uninflect(verb.trim_end_matches([',', '.']))
                .is_some_and(has_variants)
    });
    let Some(split) = may_vary
        .then(|| split(positive, verb_at, lexicon))
        .flatten()
    else {
        return Vec::new();
    };
    let token = &split.tokens[split.verb];
    // "They set" is a present as well as a past, which "they found" is not.
    let is_own_past = |verb| {
        lexicon
            .inflect(verb, Tense::Past)
            .split('/')
            .any(|past| past == verb)
    };
    let (replaced, base, tense) = match (tense_of_do(token), split.supported_verb()) {
        (Some(tense), Some(index))
            if split.tokens[index].is_any(&["have", "do"])
                || (tense == Tense::Present && is_own_past(split.tokens[index].text)) =>
        {
            let verb = &split.tokens[index];
            (verb.start..verb.end(), verb.text.to_owned(), tense)
        }
        (None, _) => {
            let (base, tense) = finite_verb(&split, split.verb, lexicon);
            (token.start..token.end(), base, tense)
        }
        _ => return Vec::new(),
    };
    let spellings = lexicon.inflect(&base, tense);
    // "Lied" and "lay" are different verbs, and "fit" is also a present.
    let is_same_verb =
        |spelling: &&str| base != "lie" && (tense == Tense::Present || *spelling != base);
    let adverbs = positive
        .get(token.end()..replaced.start)
        .unwrap_or_default();
    let respell = |spelling| {
        [
            &positive[..token.start],
            adverbs.trim_start(),
            spelling,
            &positive[replaced.end..],
        ]
        .concat()
    };
    spellings
        .split('/')
        .filter(is_same_verb)
        .map(respell)
        .filter(|name| name != positive)
        .collect()
}
