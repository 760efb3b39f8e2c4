//! Tells the auxiliaries "have" and "do" from the main verbs of the same spelling.

use super::split::{Split, skip_adverbs};
use super::state::WordRole;
use super::tokens::{Token, TokenKind};
use crate::english::words::function_words::{Auxiliary, Function};
use crate::english::words::table_format::{WordClass, traits};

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

impl Split<'_> {
    /// Whether the verb can go before the subject and take "not" without the help of "do".
    pub(crate) fn has_auxiliary(&self) -> bool {
        let after = self.tokens.get(self.verb + 1);
        match self.tokens[self.verb].auxiliary() {
            None => false,
            Some(Auxiliary::Be | Auxiliary::Modal) => true,
            Some(_) if after.is_some_and(|token| token.is("not")) => true,
            Some(Auxiliary::Have) => self.is_perfect(),
            Some(Auxiliary::Do) => self.supported_verb().is_some(),
        }
    }

    /// Whether a passive is joined to a verb that may be active, as in "was warned and paid the
    /// arrears". The auxiliary would then belong to the first verb alone.
    pub(crate) fn may_mix_voices(&self) -> bool {
        let is_passive = self.tokens[self.verb].auxiliary() == Some(Auxiliary::Be)
            || self
                .tokens
                .get(self.verb + 1)
                .is_some_and(|next| next.is("been"));
        let has_own_verb = |&index: &usize| {
            self.roles[index] == WordRole::OtherVerb && self.tokens[index].auxiliary().is_some()
                || matches!(
                    self.tokens[index].function(),
                    Some(Function::Relative | Function::That | Function::Subordinator)
                )
        };
        let may_be_active = |joiner: usize| {
            let index = skip_adverbs(&self.tokens, joiner + 1);
            let Some(verb) = self
                .tokens
                .get(index)
                .filter(|verb| verb.can_be(WordClass::Past))
            else {
                return false;
            };
            match self.roles[index] {
                WordRole::GovernedVerb | WordRole::OtherVerb => {
                    self.roles.get(index + 1) == Some(&WordRole::Object)
                        || verb.entry().transitive_percent < 40
                }
                // The grammar took "stopped work" for a noun phrase.
                WordRole::Object => {
                    self.tokens[joiner].is("and")
                        || self.roles[joiner - 1] == WordRole::GovernedVerb
                }
                // It took "hospital and received treatment" for one, as it would "signed and sealed deed".
                WordRole::Continuation => {
                    let before = &self.tokens[joiner - 1];
                    self.tokens[joiner].is("and")
                        && !before.can_be(WordClass::Participle)
                        && !before.can_be(WordClass::Adjective)
                }
                _ => false,
            }
        };
        is_passive
            && (self.verb + 2..self.roles.len())
                .take_while(|index| !has_own_verb(index))
                .any(|index| self.tokens[index].is_conjunction() && may_be_active(index))
    }

    /// The verb that a form of "do" supports, as in "did pay" but not "did twenty years".
    pub(crate) fn supported_verb(&self) -> Option<usize> {
        let is_negated = self.tokens.get(self.verb + 1)?.is("not");
        let index = self.skip_interruptions(self.verb + 1 + usize::from(is_negated));
        let token = self.tokens.get(index)?;
        let is_verb = match token.kind {
            TokenKind::Word(_) if is_negated => true,
            // "did business", "does harm to": nouns that "do" commonly takes as its object.
            TokenKind::Word(entry) => entry.cost(WordClass::Base).is_some_and(|cost| {
                let next = self.tokens.get(index + 1).and_then(Token::function);
                let has_object = matches!(next, Some(Function::Article(_)));
                let is_object =
                    token.is_any(&["harm", "damage", "time", "research", "violence", "wrong"]);
                has_object || (!is_object && (cost < 55 || !entry.can_be(WordClass::Singular)))
            }),
            _ => token.is_any(&["have", "do"]),
        };
        is_verb.then_some(index)
    }

    /// Steps over adverbs, phrases of time, brackets and a phrase between commas.
    fn skip_interruptions(&self, mut index: usize) -> usize {
        let is_comma = |token: &Token| matches!(token.kind, TokenKind::Comma);
        loop {
            index = skip_adverbs(&self.tokens, index);
            let rest = self.tokens.get(index..).unwrap_or_default();
            index += match rest {
                [
                    Token {
                        kind: TokenKind::Aside,
                        ..
                    },
                    ..,
                ] => 1,
                [first, ..] if is_preposition(first) => match adverbial_length(rest) {
                    Some(length) => length,
                    None => return index,
                },
                [first, second, ..] if first.is("no") && second.is("longer") => 2,
                [first, rest @ ..] if is_comma(first) => match rest.iter().position(is_comma) {
                    Some(length) => length + 2,
                    None => return index,
                },
                _ => return index,
            };
        }
    }

    /// Whether the main verb "have" makes a perfect tense, as in "has paid", and does not mean to
    /// possess.
    fn is_perfect(&self) -> bool {
        let mut index = self.skip_interruptions(self.verb + 1);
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
            !next.is_adverb()
                && (next.can_be(WordClass::Singular) || next.can_be(WordClass::Plural))
        });
        let is_only_adjective =
            token.text.starts_with("un") && token.entry().cost(WordClass::Participle) > Some(0);
        let describes =
            precedes_noun && (token.is_any(&DESCRIBING_PARTICIPLES) || is_only_adjective);
        token.is_any(&["been", "had"]) || (token.can_be(WordClass::Participle) && !describes)
    }
}

fn is_preposition(token: &Token) -> bool {
    matches!(
        token.function(),
        Some(Function::Preposition | Function::Particle | Function::PrepositionOrSubordinator)
    )
}

/// The length of a phrase such as "in the last 5 years" or "in any way" that a verb follows.
fn adverbial_length(tokens: &[Token]) -> Option<usize> {
    let ends_phrase = |token: &Token| {
        token.entry().has(traits::TIME)
            || token.is_any(&[
                "fact",
                "way",
                "stage",
                "point",
                "law",
                "substance",
                "occasion",
            ])
    };
    let is_verb = |token: &Token| {
        token.can_be(WordClass::Base)
            || token.can_be(WordClass::Participle)
            || token.is_any(&["have", "had", "do"])
    };
    let pairs = tokens
        .windows(2)
        .take(10)
        .take_while(|pair| pair[0].auxiliary().is_none());
    let mut pairs =
        pairs.map(|pair| pair[1].is("been") || (ends_phrase(&pair[0]) && is_verb(&pair[1])));
    pairs.position(|is_end| is_end).map(|last| last + 1)
}
