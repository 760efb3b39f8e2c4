//! Divides a proposition into subject, verb and the rest.

use std::ops::Range;

use super::fast_path::only_possible_verb;
use super::plurality::takes_plural;
use super::readings::Cost;
use super::search::{self, Expect, Parse, Rival};
use super::state::WordRole;
use super::tokens::{Token, TokenKind, tokens};
use crate::english::words::function_words::Function;
use crate::english::words::lexicon::Lexicon;
use crate::english::words::table_format::WordClass;

/// Adverbs that go with the verb after them even when another verb comes just before.
const LEADING_ADVERBS: [&str; 36] = [
    "all",
    "each",
    "also",
    "still",
    "already",
    "always",
    "never",
    "ever",
    "often",
    "sometimes",
    "seldom",
    "now",
    "then",
    "therefore",
    "thus",
    "thereby",
    "hereby",
    "only",
    "just",
    "first",
    "later",
    "usually",
    "normally",
    "ordinarily",
    "generally",
    "currently",
    "subsequently",
    "previously",
    "reasonably",
    "actually",
    "otherwise",
    "further",
    "once",
    "both",
    "either",
    "neither",
];

/// A proposition's tokens, with its subject and main verb found.
#[derive(Debug)]
pub(crate) struct Split<'a> {
    pub(crate) tokens: Vec<Token<'a>>,
    /// The subject's tokens. Adverbs may stand between it and the verb.
    pub(crate) subject: Range<usize>,
    /// The index of the main verb's token.
    pub(crate) verb: usize,
    /// The role of each token. Empty when `fast_path` found the verb without a search.
    pub(crate) roles: Vec<WordRole>,
    /// The best reading with another main verb. `None` if the verb was known beforehand.
    pub(crate) rival: Option<Rival>,
}

/// Finds the subject and main verb of `text`. `None` if it has no verb or is already a question.
/// `verb_at` is the byte offset of the main verb, or of adverbs just before it, if that is known.
pub(crate) fn split<'a>(
    text: &'a str,
    verb_at: Option<usize>,
    lexicon: &Lexicon,
) -> Option<Split<'a>> {
    let tokens = tokens(text, lexicon);
    if verb_at.is_none() && tokens.first().is_some_and(opens_question) {
        return None;
    }
    let marked = verb_at.and_then(|at| tokens.iter().position(|token| token.start == at));
    let marked = marked
        .filter(|&index| index > 0)
        .map(|index| skip_adverbs(&tokens, index));
    let marked = marked.filter(|&index| index < tokens.len());
    if let Some(verb) =
        only_possible_verb(&tokens).filter(|&verb| marked.is_none_or(|at| at == verb))
    {
        return Some(Split {
            subject: 0..verb,
            verb,
            roles: Vec::new(),
            rival: None,
            tokens,
        });
    }
    let (verb, roles, rival) = match marked {
        Some(verb) => {
            let parse = search::parse(&tokens, Expect::VerbAt(verb)).clause;
            (
                verb,
                parse.map_or_else(|| plain_roles(&tokens), |parse| parse.roles),
                None,
            )
        }
        None => {
            let Parse { roles, rival, .. } = clause_within(&tokens, noun_phrase_margin(&tokens))?;
            (
                roles.iter().position(|&role| role == WordRole::MainVerb)?,
                roles,
                rival,
            )
        }
    };
    let start = roles[..verb]
        .iter()
        .position(|&role| role == WordRole::LateSubject)
        .map_or_else(
            || missed_opening(&tokens[..verb]),
            |start| late_subject_start(&tokens, start),
        );
    let end = predicate_start(&tokens, &roles, verb).max(start + 1);
    Some(Split {
        tokens,
        subject: start..end,
        verb,
        roles,
        rival,
    })
}

/// The length of an opening that the grammar took for part of the subject, or 0 if there is none:
/// "yesterday", "subject to section 5," or "having given notice,". `tokens` end before the verb.
fn missed_opening(tokens: &[Token]) -> usize {
    let opens_subject = |token: &Token| {
        let is_determiner_or_pronoun = matches!(
            token.function(),
            Some(
                Function::Article(_)
                    | Function::Quantifier(_)
                    | Function::Cardinal(_)
                    | Function::Nominative(_)
                    | Function::Pronoun(_)
            )
        );
        is_determiner_or_pronoun || token.is("at")
    };
    let [first, second, ..] = tokens else {
        return 0;
    };
    if first.is_any(&["yesterday", "today", "tomorrow"]) && opens_subject(second) {
        return 1;
    }
    let ago = tokens
        .windows(2)
        .take(4)
        .position(|pair| pair[0].is("ago") && opens_subject(&pair[1]));
    if let Some(ago) = ago
        && !first.is("the")
    {
        return ago + 1;
    }
    let is_opening = first.is_any(&["having", "provided", "following", "given"])
        || (first.is_any(&["subject", "pursuant", "prior", "according", "due"]) && second.is("to"))
        || (first.is_adverb() && second.is_joiner())
        || matches!(
            first.function(),
            Some(
                Function::Preposition
                    | Function::Particle
                    | Function::PrepositionOrSubordinator
                    | Function::Subordinator
            )
        );
    let mut commas = (1..tokens.len()).filter(|&at| matches!(tokens[at].kind, TokenKind::Comma));
    match (commas.next(), commas.next()) {
        (Some(comma), None) if is_opening && tokens.get(comma + 1).is_some_and(opens_subject) => {
            comma + 1
        }
        _ => 0,
    }
}

/// Where a subject after an opening phrase starts. The grammar finds its first noun phrase, at
/// `start`, but a word such as "both" or "at least" just after the comma belongs to it too.
fn late_subject_start(tokens: &[Token], start: usize) -> usize {
    const OPENERS: [&str; 16] = [
        "all", "both", "either", "neither", "half", "only", "not", "at", "least", "most", "more",
        "less", "fewer", "than", "nearly", "almost",
    ];
    let before = tokens[..start].iter().rev();
    let first = start - before.take_while(|token| token.is_any(&OPENERS)).count();
    let follows_comma = first > 0 && matches!(tokens[first - 1].kind, TokenKind::Comma);
    if follows_comma {
        first
    } else if start > 1 && tokens[start - 1].is_any(&["all", "both", "either", "neither"]) {
        start - 1
    } else {
        start
    }
}

/// Whether a name that starts with this word is a question already, or lacks its subject.
pub(crate) fn opens_question(token: &Token) -> bool {
    token.auxiliary().is_some() && !token.is_any(&["will", "can", "may"])
}

/// Whether text reads as a proposition rather than as a noun phrase.
pub(crate) fn is_clause(text: &str, lexicon: &Lexicon) -> bool {
    let tokens = tokens(text, lexicon);

    text.contains(crate::english::VERB_MARK)
        || only_possible_verb(&tokens).is_some()
        || (tokens.iter().skip(1).any(Token::can_be_finite) && clause_within(&tokens, 0).is_some())
}

/// How much likelier a noun phrase must be before a proposition is taken to have no verb.
fn noun_phrase_margin(tokens: &[Token]) -> Cost {
    // "Payment received" is shorthand for a passive, so "did payment receive" would be wrong.
    match tokens {
        [subject @ .., last]
            if last.can_be(WordClass::Participle)
                && !last.can_be(WordClass::Base)
                && subject.iter().all(|token| token.function().is_none()) =>
        {
            15
        }
        _ => 62,
    }
}

/// The best parse as a clause, unless a parse as a noun phrase is cheaper by `margin` or more.
fn clause_within(tokens: &[Token], margin: Cost) -> Option<Parse> {
    let parses = search::parse(tokens, Expect::Anything);
    let rival = parses
        .noun_phrase
        .map_or(Cost::MAX, |parse| parse.cost + margin);
    parses.clause.filter(|clause| clause.cost < rival)
}

/// The roles to use when the author marked the verb but the grammar found no parse with it.
fn plain_roles(tokens: &[Token]) -> Vec<WordRole> {
    let role = |token: &Token| {
        if token.is_adverb() {
            WordRole::Adverb
        } else {
            WordRole::Other
        }
    };
    tokens.iter().map(role).collect()
}

/// The first token from `index` on that is no adverb: past "knowingly and wilfully".
pub(crate) fn skip_adverbs(tokens: &[Token], mut index: usize) -> usize {
    let is_adverb = |at: usize| {
        tokens.get(at).is_some_and(|token| {
            // "further" and "still" are verbs too, but not before another verb.
            let leads = token.is_any(&LEADING_ADVERBS)
                && tokens.get(at + 1).is_some_and(|next| {
                    next.can_be_finite() || next.can_be(WordClass::Participle) || next.is("been")
                });
            leads || token.is_adverb() || is_ordinal_adverb(tokens, at)
        })
    };
    while is_adverb(index) {
        index += 1;
        if tokens.get(index).is_some_and(Token::is_joiner) && is_adverb(index + 1) {
            index += 1;
        }
    }
    index
}

/// Whether a token is the "last" of "last made contact", and not of "last long" or "the last set".
pub(crate) fn is_ordinal_adverb(tokens: &[Token], index: usize) -> bool {
    let is_verb = |next: &Token| {
        let costs = [WordClass::Base, WordClass::Third, WordClass::Past]
            .map(|class| next.entry().cost(class));
        let is_likely = costs.into_iter().flatten().any(|cost| cost <= 10);
        (is_likely && !next.can_be(WordClass::Adverb)) || next.is_any(&["had", "have", "has"])
    };
    index > 0
        && tokens[index].is_any(&["last", "next"])
        && !matches!(tokens[index - 1].function(), Some(Function::Article(_)))
        && !matches!(tokens[index - 1].kind, TokenKind::Possessive)
        && tokens.get(index + 1).is_some_and(is_verb)
}

/// Where the adverbs that belong to the verb begin.
fn predicate_start(tokens: &[Token], roles: &[WordRole], verb: usize) -> usize {
    let mut start = verb;
    while start > 1 {
        let (token, before) = (&tokens[start - 1], roles[start - 2]);
        let follows_verb = matches!(before, WordRole::OtherVerb | WordRole::Postmodifier);
        let is_manner = token.text.ends_with("ly") && !follows_verb;
        let is_adverb = roles[start - 1] == WordRole::Adverb;
        let leads = token.is_any(&LEADING_ADVERBS) || is_ordinal_adverb(tokens, start - 1);

        if start > 3
            && tokens[start - 3].is("at")
            && tokens[start - 2].is("any")
            && !roles[..start].contains(&WordRole::OtherVerb)
            && token.is("time")
        {
            start -= 3;
        } else if is_adverb && token.is("longer") && tokens[start - 2].is("no") {
            start -= 2;
        } else if is_adverb && (is_manner || leads)
            || (token.is_joiner() && start < verb && before == WordRole::Adverb)
        {
            start -= 1;
        } else {
            break;
        }
    }
    start
}

impl Split<'_> {
    /// The indexes of the tokens after the main verb that have this role.
    pub(crate) fn later(&self, role: WordRole) -> impl Iterator<Item = usize> {
        (self.verb + 1..self.roles.len()).filter(move |&index| self.roles[index] == role)
    }

    pub(crate) fn has_plural_subject(&self) -> bool {
        let subject = &self.tokens[self.subject.clone()];
        takes_plural(subject) || matches!(subject, [pronoun] if pronoun.is("I"))
    }
}
