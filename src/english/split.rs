//! Divides a proposition into subject, verb and the rest.

use std::ops::Range;

use super::evident::evident_verb;
use super::function_words::{Auxiliary, Function, Number};
use super::layout::Class;
use super::lexicon::Lexicon;
use super::readings::Cost;
use super::search::{self, Expect, Parse};
use super::state::Role;
use super::tokens::{Kind, Token, tokens};

/// How much likelier a noun phrase must be before a proposition is taken to have no verb.
const BENEFIT_OF_DOUBT: Cost = 62;

/// Adverbs that go with the verb after them even when another verb comes just before.
const LEADING_ADVERBS: [&str; 34] = [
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

/// Participles that, after "have" and before a bare noun, describe the noun: "has limited means".
const DESCRIBING_PARTICIPLES: [&str; 22] = [
    "limited",
    "written",
    "fixed",
    "impaired",
    "vested",
    "diminished",
    "specialised",
    "specialized",
    "advanced",
    "detailed",
    "informed",
    "implied",
    "shared",
    "skilled",
    "qualified",
    "restricted",
    "continued",
    "accrued",
    "reasoned",
    "unrestricted",
    "protected",
    "licensed",
];

#[derive(Debug)]
pub(super) struct Split<'a> {
    pub(super) tokens: Vec<Token<'a>>,
    /// The subject's tokens. Adverbs may stand between it and the verb.
    pub(super) subject: Range<usize>,
    pub(super) verb: usize,
    /// Empty when the sentence was simple enough to need no search.
    pub(super) roles: Vec<Role>,
}

/// `verb_at` is the byte offset of the main verb, or of adverbs just before it, if that is known.
pub(super) fn split<'a>(
    text: &'a str,
    verb_at: Option<usize>,
    lexicon: &Lexicon,
) -> Option<Split<'a>> {
    let tokens = tokens(text, lexicon);
    let marked = verb_at.and_then(|at| tokens.iter().position(|token| token.start == at));
    let marked = marked
        .filter(|&index| index > 0)
        .map(|index| past_adverbs(&tokens, index));
    let marked = marked.filter(|&index| index < tokens.len());
    if let Some(verb) = evident_verb(&tokens).filter(|&verb| marked.is_none_or(|at| at == verb)) {
        return Some(Split {
            subject: 0..verb,
            verb,
            roles: Vec::new(),
            tokens,
        });
    }
    let (verb, roles) = match marked {
        Some(verb) => {
            let parse = search::parse(&tokens, Expect::VerbAt(verb)).clause;
            (
                verb,
                parse.map_or_else(|| plain_roles(&tokens), |parse| parse.roles),
            )
        }
        None => {
            let roles = clause_within(&tokens, BENEFIT_OF_DOUBT)?.roles;
            (
                roles.iter().position(|&role| role == Role::MainVerb)?,
                roles,
            )
        }
    };
    let start = roles[..verb]
        .iter()
        .position(|&role| role == Role::LateSubject)
        .unwrap_or(0);
    let end = predicate_start(&tokens, &roles, verb).max(start + 1);
    Some(Split {
        tokens,
        subject: start..end,
        verb,
        roles,
    })
}

/// Whether text reads as a proposition rather than as a noun phrase.
pub(crate) fn is_clause(text: &str, lexicon: &Lexicon) -> bool {
    let tokens = tokens(text, lexicon);

    text.contains(super::VERB_MARK)
        || evident_verb(&tokens).is_some()
        || (tokens.iter().skip(1).any(Token::can_be_finite) && clause_within(&tokens, 0).is_some())
}

/// Whether a noun phrase takes "are".
pub(crate) fn is_plural(noun_phrase: &str) -> bool {
    let tokens = tokens(noun_phrase, &Lexicon::default());
    let parse = search::parse(&tokens, Expect::NounPhrase).noun_phrase;
    parse.is_some_and(|parse| matches!(parse.number, Number::Plural | Number::Joint))
}

fn clause_within(tokens: &[Token], margin: Cost) -> Option<Parse> {
    let parses = search::parse(tokens, Expect::Anything);
    let rival = parses
        .noun_phrase
        .map_or(Cost::MAX, |parse| parse.cost + margin);
    parses.clause.filter(|clause| clause.cost < rival)
}

fn plain_roles(tokens: &[Token]) -> Vec<Role> {
    let role = |token: &Token| {
        if token.is_adverb() {
            Role::Adverb
        } else {
            Role::Other
        }
    };
    tokens.iter().map(role).collect()
}

/// The first token from `index` on that is no adverb: past "knowingly and wilfully".
pub(super) fn past_adverbs(tokens: &[Token], mut index: usize) -> usize {
    let is_adverb = |at: usize| {
        tokens.get(at).is_some_and(|token| {
            // "further" and "still" are verbs too, but not before another verb.
            let leads = token.is_any(&LEADING_ADVERBS)
                && tokens.get(at + 1).is_some_and(|next| {
                    next.can_be_finite() || next.can_be(Class::Participle) || next.is("been")
                });
            leads || token.is_adverb()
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

/// Where the adverbs that belong to the verb begin.
fn predicate_start(tokens: &[Token], roles: &[Role], verb: usize) -> usize {
    let mut start = verb;
    while start > 1 {
        let (token, before) = (&tokens[start - 1], roles[start - 2]);
        let follows_verb = matches!(before, Role::OtherVerb | Role::Postmodifier);
        let is_manner = token.text.ends_with("ly") && !follows_verb;
        let is_adverb = roles[start - 1] == Role::Adverb;

        if is_adverb && token.is("longer") && tokens[start - 2].is("no") {
            start -= 2;
        } else if is_adverb && (is_manner || token.is_any(&LEADING_ADVERBS))
            || (token.is_joiner() && start < verb && before == Role::Adverb)
        {
            start -= 1;
        } else {
            break;
        }
    }
    start
}

impl Split<'_> {
    /// Whether the verb can go before the subject and take "not" without the help of "do".
    pub(super) fn has_auxiliary(&self) -> bool {
        let after = self.tokens.get(self.verb + 1);
        match self.tokens[self.verb].auxiliary() {
            None => false,
            Some(Auxiliary::Be | Auxiliary::Modal) => true,
            Some(_) if after.is_some_and(|token| token.is("not")) => true,
            Some(Auxiliary::Have) => self.is_perfect(),
            Some(Auxiliary::Do) => self.supported_verb().is_some(),
        }
    }

    /// The verb that a form of "do" supports, as in "did pay" but not "did twenty years".
    pub(super) fn supported_verb(&self) -> Option<usize> {
        let is_negated = self.tokens.get(self.verb + 1)?.is("not");
        let index = self.past_interruptions(self.verb + 1 + usize::from(is_negated));
        let token = self.tokens.get(index)?;
        let is_verb = match token.kind {
            Kind::Word(_) if is_negated => true,
            // "did business", "does harm to": nouns that "do" commonly takes as its object.
            Kind::Word(entry) => entry.cost(Class::Base).is_some_and(|cost| {
                let next = self.tokens.get(index + 1).and_then(Token::function);
                let has_object = matches!(next, Some(Function::Article(_)));
                let is_object =
                    token.is_any(&["harm", "damage", "time", "research", "violence", "wrong"]);
                has_object || (!is_object && (cost < 55 || !entry.can_be(Class::Singular)))
            }),
            _ => token.is_any(&["have", "do"]),
        };
        is_verb.then_some(index)
    }

    /// Steps over adverbs, brackets and a phrase between commas.
    fn past_interruptions(&self, mut index: usize) -> usize {
        let is_comma = |token: &Token| matches!(token.kind, Kind::Comma);
        loop {
            index = past_adverbs(&self.tokens, index);
            let rest = self.tokens.get(index..).unwrap_or_default();
            index += match rest {
                [
                    Token {
                        kind: Kind::Aside, ..
                    },
                    ..,
                ] => 1,
                [at, any, time, ..] if at.is("at") && any.is("any") && time.is("time") => 3,
                [first, second, ..] if first.is("in") && second.is("fact") => 2,
                [first, second, ..] if first.is("no") && second.is("longer") => 2,
                [first, rest @ ..] if is_comma(first) => match rest.iter().position(is_comma) {
                    Some(length) => length + 2,
                    None => return index,
                },
                _ => return index,
            };
        }
    }

    fn is_perfect(&self) -> bool {
        let mut index = self.past_interruptions(self.verb + 1);
        if self
            .tokens
            .get(index)
            .is_some_and(|token| token.is_any(&["all", "each", "since"]))
        {
            index += 1;
        }
        let Some(token) = self.tokens.get(index) else {
            return false;
        };
        let next = self.tokens.get(index + 1);
        let precedes_noun = next.is_some_and(|next| {
            !next.is_adverb() && (next.can_be(Class::Singular) || next.can_be(Class::Plural))
        });
        let is_only_adjective =
            token.text.starts_with("un") && token.entry().cost(Class::Participle) > Some(0);
        let describes =
            precedes_noun && (token.is_any(&DESCRIBING_PARTICIPLES) || is_only_adjective);
        token.is_any(&["been", "had"]) || (token.can_be(Class::Participle) && !describes)
    }

    /// The tokens after the main verb that have a role.
    pub(super) fn later(&self, role: Role) -> impl Iterator<Item = usize> {
        (self.verb + 1..self.roles.len()).filter(move |&index| self.roles[index] == role)
    }

    pub(super) fn has_plural_subject(&self) -> bool {
        let subject = &self.tokens[self.subject.clone()];
        let parse = search::parse(subject, Expect::NounPhrase).noun_phrase;
        parse.is_some_and(|parse| matches!(parse.number, Number::Plural | Number::Joint))
            || matches!(subject, [pronoun] if pronoun.is("I"))
    }
}
