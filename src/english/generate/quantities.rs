//! Finds the clauses that count or share out their subject. "Not" after the verb does not deny
//! these: if one parent refuses, "both parents consent" is false, but so is "both parents do not
//! consent".

use crate::english::parse::split::Split;
use crate::english::parse::state::WordRole;
use crate::english::parse::tokens::{Token, TokenKind};
use crate::english::words::function_words::{Auxiliary, Function, function_of, is_partitive};
use crate::english::words::table_format::{WordClass, traits};

impl Split<'_> {
    /// Whether a "not" after the verb would say more than that the clause is false.
    pub(super) fn is_quantified(&self) -> bool {
        let subject = &self.tokens[self.subject.clone()];
        self.counts_subject()
            || joins_parties(subject)
            || self.has_partial_object()
            || (holds_share(subject) && !self.is_minimum_amount(subject))
            || opening_escapes_not(&self.tokens[..self.subject.start])
            || self.has_hedging_adverb()
            || subject.iter().any(|token| token.is("either"))
            || self.has_limited_permission()
            || has_joined_adverbs(subject)
    }

    /// Whether the clause is like "may be signed only by a director". Its "may not" would read as a ban.
    fn has_limited_permission(&self) -> bool {
        let after = &self.tokens[self.verb + 1..];
        self.tokens[self.verb].is_any(&["may", "can"]) && after.iter().any(|token| token.is("only"))
    }

    /// Whether the subject is all, a number or a share of a group.
    pub(crate) fn counts_subject(&self) -> bool {
        let subject = &self.tokens[self.subject.clone()];
        opens_with_quantity(subject) && !self.is_minimum_amount(subject)
    }

    /// Whether the clause is like "at least 40% of the income is paid to the club". It sets a floor
    /// on one sum of money, and does not count the members of a group.
    fn is_minimum_amount(&self, subject: &[Token]) -> bool {
        const SUMS: [&str; 8] = [
            "amount", "income", "price", "proceeds", "profits", "revenue", "takings", "turnover",
        ];
        matches!(subject, [_, least, share, ..] if least.is("least") && share.text.ends_with('%'))
            && self.tokens[self.verb].auxiliary() == Some(Auxiliary::Be)
            && subject.iter().any(|token| token.is_any(&SUMS))
    }

    /// Whether the verb has an adverb such as "sometimes", which is true of its opposite as well.
    fn has_hedging_adverb(&self) -> bool {
        let mut around_verb = self.tokens[self.subject.end..]
            .iter()
            .take(self.verb - self.subject.end + 2);
        around_verb
            .any(|token| token.is_any(&["sometimes", "occasionally", "possibly", "probably"]))
    }

    /// Whether the object is like that of "paid some of the rent". Someone who "did not pay some
    /// of the rent" may still have paid a part.
    fn has_partial_object(&self) -> bool {
        let in_verb_group = |&index: &usize| {
            self.tokens[index].is_adverb() || self.roles.get(index) == Some(&WordRole::GovernedVerb)
        };
        let object = (self.verb + 1..self.tokens.len()).find(|index| !in_verb_group(index));
        object.is_some_and(|index| self.tokens[index].is_any(&["some", "several"]))
    }
}

/// Whether the words before the subject would stay outside a "not". "As a result of the fire, the
/// firm did not close" claims an effect, and "every month the firm does not pay" that it never does.
fn opening_escapes_not(opening: &[Token]) -> bool {
    opening
        .iter()
        .any(|token| token.is_any(&["every", "any", "some", "because"]))
        || opening
            .windows(2)
            .any(|pair| pair[0].is_any(&["result", "reason"]) && pair[1].is("of"))
}

/// Whether the words taken for the subject run on into adverbs, as in "the buyer honestly and in good
/// faith". A "not" after those would leave them standing.
fn has_joined_adverbs(subject: &[Token]) -> bool {
    (1..subject.len().saturating_sub(1)).any(|at| {
        // In "goods packed securely and sent by post", the adverb belongs to the participle.
        let follows_participle = at > 1
            && subject[at - 1].can_be(WordClass::Participle)
            && subject[at - 2].function().is_none();
        subject[at].is_adverb()
            && subject[at].text.ends_with("ly")
            && subject[at + 1].is_joiner()
            && !follows_participle
    })
}

/// Whether the subject is like "members holding 75% of the shares".
fn holds_share(subject: &[Token]) -> bool {
    subject.windows(2).any(|pair| {
        pair[1].is("of")
            && (pair[0].text.ends_with('%')
                || pair[0].is_any(&["majority", "half", "cent", "percent"]))
    })
}

/// Whether a subject starts with "all", "two", "more than half", "a majority of" or the like.
fn opens_with_quantity(subject: &[Token]) -> bool {
    const BOUNDS: [&str; 17] = [
        "at",
        "least",
        "over",
        "under",
        "up",
        "to",
        "about",
        "around",
        "nearly",
        "almost",
        "exactly",
        "approximately",
        "substantially",
        "virtually",
        "practically",
        "between",
        "just",
    ];
    const QUANTITIES: [&str; 14] = [
        "all",
        "both",
        "every",
        "each",
        "everyone",
        "everybody",
        "everything",
        "most",
        "half",
        "much",
        "more",
        "less",
        "fewer",
        "enough",
    ];
    let bounds = subject.iter().take_while(|token| token.is_any(&BOUNDS));
    match &subject[bounds.count()..] {
        [first, ..] if first.is_any(&QUANTITIES) => true,
        // "28 days have not passed" is about one length of time.
        [first, unit, ..] if is_number(first) && unit.entry().has(traits::TIME) => false,
        [first, ..] if is_number(first) => true,
        [first, of, ..] if first.is("part") && of.is("of") => true,
        [article, rest @ ..] if article.is_any(&["a", "an", "the"]) => {
            let length = rest.iter().position(|token| token.function().is_some());
            let length = length.unwrap_or(rest.len());
            match &rest[..length] {
                [.., noun] if noun.is_any(&["majority", "minority"]) => true,
                _ if !rest.get(length).is_some_and(|next| next.is("of")) => false,
                [noun] if noun.is_any(&["whole", "bulk"]) => true,
                // "The number of members" is one figure.
                [.., noun] => !article.is("the") && (is_partitive(noun.text) || noun.is("part")),
                [] => rest.first().is_some_and(is_number),
            }
        }
        _ => false,
    }
}

/// Whether a token is a count or a share: "3", "75%", "five", "two-thirds".
fn is_number(token: &Token) -> bool {
    let first_part = token.text.split('-').next().unwrap_or_default();
    match token.kind {
        TokenKind::Numeral => token
            .text
            .bytes()
            .all(|byte| byte.is_ascii_digit() || b",./%".contains(&byte)),
        TokenKind::Word(_) if first_part.len() < token.text.len() => matches!(
            function_of(&first_part.to_ascii_lowercase()),
            Some(Function::Cardinal(_))
        ),
        _ => matches!(token.function(), Some(Function::Cardinal(_))),
    }
}

/// Whether the subject is like "you or your partner" or "the buyer and the seller". Nouns that
/// share one determiner, as in "the name and address", are taken as one thing.
fn joins_parties(subject: &[Token]) -> bool {
    let Some(at) = subject.iter().position(Token::is_conjunction) else {
        return false;
    };
    let is_determiner = |token: &Token| {
        matches!(
            token.function(),
            Some(Function::Article(_) | Function::Quantifier(_))
        )
    };
    let is_pronoun = |token: &Token| {
        matches!(
            token.function(),
            Some(Function::Pronoun(_) | Function::Nominative(_))
        )
    };
    let is_in_head = subject[..at].iter().enumerate().all(|(index, token)| {
        let is_verb = token.can_be(WordClass::Participle) && index > 1;
        (token.function().is_none() && !is_verb) || is_determiner(token) || is_pronoun(token)
    });
    let is_name = |token: &Token| matches!(token.kind, TokenKind::Name | TokenKind::Value);
    is_in_head
        && subject.get(at + 1).is_some_and(|next| {
            is_determiner(next) || is_pronoun(next) || (at == 1 && is_name(next))
        })
}
