//! Decides when putting "not" after the verb would fail to say the opposite.

use crate::english::parse::split::Split;
use crate::english::parse::state::WordRole;
use crate::english::parse::tokens::{Token, TokenKind};
use crate::english::words::function_words::{Auxiliary, Function};

const NEGATIVE_SUBJECTS: [&str; 8] = [
    "no", "not", "none", "nobody", "nothing", "no-one", "neither", "few",
];
const NEGATIVE_ADVERBS: [&str; 8] = [
    "not", "never", "no", "neither", "hardly", "scarcely", "seldom", "rarely",
];
const NEGATIVE_OBJECTS: [&str; 6] = ["no", "none", "nobody", "nothing", "no-one", "neither"];
/// "Some are" and "some are not" can both be true.
const PARTIAL_SUBJECTS: [&str; 12] = [
    "some",
    "someone",
    "somebody",
    "something",
    "several",
    "many",
    "any",
    "anyone",
    "anybody",
    "anything",
    "either",
    "only",
];
/// Adverbs that mean the same on either side of "not".
const NEUTRAL_ADVERBS: [&str; 7] = [
    "currently",
    "presently",
    "now",
    "then",
    "therefore",
    "thus",
    "also",
];

impl Split<'_> {
    /// Whether the negative word at `index` denies the whole clause and does nothing more.
    pub(crate) fn is_plain_negation(&self, index: usize) -> bool {
        let after = &self.tokens[index + 1..];
        let is_not_only = after
            .first()
            .is_some_and(|next| next.is_any(&["only", "just"]))
            && after.iter().any(|token| token.is("also"));
        !(is_not_only
            || self.is_inherently_negative(index + 1)
            || self.has_partial_subject()
            || self.has_adverb_outside_negation()
            || self.has_second_predicate()
            || self.has_contrast(index + 1))
    }

    /// Whether the clause has a negative word that is not simply the main verb's "not".
    /// `from` is the first token after the verb to look at.
    pub(crate) fn is_inherently_negative(&self, from: usize) -> bool {
        let before = &self.tokens[self.subject.end..self.verb];
        let after = self.tokens.get(from..).unwrap_or_default();
        let in_verb_group = |(offset, token): &(usize, &Token)| {
            token.is_adverb()
                || matches!(token.function(), Some(Function::Verb(..)))
                || self.roles.get(from + offset) == Some(&WordRole::GovernedVerb)
        };
        let group = after.iter().enumerate().take_while(in_verb_group).count();
        self.tokens[self.subject.start].is_any(&NEGATIVE_SUBJECTS)
            || before
                .iter()
                .chain(&after[..group])
                .any(|token| token.is_any(&NEGATIVE_ADVERBS))
            || after.get(group).is_some_and(|token| {
                (token.is("not") && !self.negates_infinitive(from + group))
                    || token.is_any(&NEGATIVE_OBJECTS)
            })
    }

    /// Whether the "not" at `index` belongs to what follows, as in "chose not to sue".
    fn negates_infinitive(&self, index: usize) -> bool {
        let verb = self.tokens[..index]
            .iter()
            .rfind(|token| !token.is_adverb());
        self.tokens.get(index + 1).is_some_and(|next| next.is("to"))
            && verb.is_some_and(|verb| {
                matches!(verb.kind, TokenKind::Word(_)) && !verb.is_any(&["used", "need", "dare"])
            })
    }

    /// Whether the subject picks out only some of a group.
    fn has_partial_subject(&self) -> bool {
        let is_count = |token: &Token| match token.kind {
            TokenKind::Numeral => token.text.bytes().all(|byte| byte.is_ascii_digit()),
            _ => matches!(token.function(), Some(Function::Cardinal(_))),
        };
        match &self.tokens[self.subject.clone()] {
            [first, ..] if first.is_any(&PARTIAL_SUBJECTS) => true,
            [one, next, ..] if one.is("one") && next.is_any(&["of", "or"]) => true,
            [_, bound, count, rest @ ..] if bound.is_any(&["least", "than"]) && is_count(count) => {
                !rest
                    .first()
                    .is_some_and(|unit| unit.is_any(&["per", "percent"]))
            }
            _ => false,
        }
    }

    /// Whether an adverb stands before the auxiliary, where "not" does not apply to it.
    /// "Deliberately did not pay" is not the opposite of "deliberately paid".
    fn has_adverb_outside_negation(&self) -> bool {
        !self.tokens[self.subject.end..self.verb]
            .iter()
            .all(is_neutral_adverb)
    }

    /// Whether the subject has a second finite verb, to which a "not" after the first would not
    /// apply: "is not licensed and works alone".
    pub(crate) fn has_second_predicate(&self) -> bool {
        self.later(WordRole::JoinedVerb).next().is_some()
    }

    /// Whether a second predicate is one that "do" cannot share with the first.
    pub(crate) fn has_unlike_predicate(&self) -> bool {
        self.later(WordRole::JoinedVerb).any(|index| {
            let before = (0..index)
                .rev()
                .find(|&at| self.roles[at] != WordRole::Adverb);
            let has_own_subject = before.is_some_and(|at| !self.tokens[at].is_joiner());
            let next = self.roles.get(index + 1);
            let is_auxiliary = match self.tokens[index].auxiliary() {
                Some(Auxiliary::Have | Auxiliary::Do) => {
                    matches!(next, Some(WordRole::GovernedVerb | WordRole::Adverb))
                }
                other => other.is_some(),
            };
            has_own_subject || is_auxiliary || self.tokens[index - 1].is_any(&NEGATIVE_ADVERBS)
        })
    }

    /// Whether "but", "unless" or "and no", at or after token `from`, starts a part of the clause
    /// to which the negation does not apply.
    fn has_contrast(&self, from: usize) -> bool {
        let after = self.tokens.get(from..).unwrap_or_default();
        let is_lower_verb = |index: &usize| {
            self.roles.get(from + index) == Some(&WordRole::OtherVerb)
                && after[*index].can_be_finite()
        };
        let end = (0..after.len()).find(is_lower_verb).unwrap_or(after.len());
        after[..end].windows(2).any(|pair| {
            pair[0].is_any(&["but", "nor", "unless"])
                || (pair[0].is_joiner() && pair[1].is_any(&["no", "not"]))
        })
    }
}

pub(crate) fn is_neutral_adverb(token: &Token) -> bool {
    token.is_any(&NEUTRAL_ADVERBS)
}
