//! The readings of a token: each part of speech that it could be in this sentence, with a cost that
//! grows with that reading's rarity. The search tries them all.

use super::split::is_ordinal_adverb;
use super::tokens::{Token, TokenKind, lower_case};
use crate::english::words::dictionary;
use crate::english::words::function_words::{Auxiliary, Function, Number, VerbForm, is_partitive};
use crate::english::words::spelling;
use crate::english::words::table_format::{WordClass, traits};

const POSTPOSITIVES: [&str; 10] = [
    "present",
    "absent",
    "due",
    "overdue",
    "outstanding",
    "unpaid",
    "owing",
    "concerned",
    "involved",
    "alone",
];

/// Tenths of the natural logarithm of how unlikely something is.
pub(crate) type Cost = i32;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) enum Reading {
    Determiner(Number),
    Possessive,
    Noun(Noun),
    /// A number or letter, alone or after a noun: "section 12".
    Label(Number),
    /// Money or a percentage, which labels nothing.
    Amount,
    Pronoun(Number, Case),
    /// The whole description of a named subject, which acts as a determiner and a noun in one.
    Mention,
    Adjective,
    /// An adjective that is at home after its noun: "the tax payable".
    Postpositive,
    Adverb,
    Not,
    Verb(Verb),
    Preposition,
    Of,
    Particle,
    InfinitiveTo,
    And,
    Or,
    Comma,
    Relative,
    Whose,
    Subordinator,
    /// "That" before a clause: "believes that it is valid".
    Complementiser,
    Aside,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) enum Case {
    Subject,
    Object,
    Either,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) struct Noun {
    pub(crate) number: Number,
    pub(crate) kind: NounKind,
    /// Whether this noun and the word before it are a listed compound, such as "tax return".
    pub(crate) is_compound: bool,
    pub(crate) is_countable: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) enum NounKind {
    Thing,
    Person,
    Group,
    Time,
    Name,
    /// A plural that often stands before another noun: "costs order".
    Attributive,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) struct Verb {
    pub(crate) form: VerbForm,
    pub(crate) auxiliary: Option<Auxiliary>,
    pub(crate) transitive_percent: u8,
    pub(crate) traits: u16,
}

/// Replaces `readings` with those of `tokens[index]`.
pub(crate) fn read(tokens: &[Token], index: usize, readings: &mut Vec<(Reading, Cost)>) {
    readings.clear();
    let token = &tokens[index];
    if index == 0 && opens_with_time(tokens) {
        // "Last year the firm closed" is read like "in 2020 the firm closed". The bonus makes up
        // for the article that "year" lacks.
        readings.push((Reading::Preposition, -25));
    }
    match token.kind {
        TokenKind::Word(_) => read_word(tokens, index, readings),
        TokenKind::Function(function) => read_function(tokens, index, function, readings),
        TokenKind::Name => {
            let is_plain =
                token.text.starts_with(char::is_uppercase) && !spelling::has_s_ending(token.text);
            let number = if is_plain {
                Number::Singular
            } else {
                Number::Either
            };
            readings.push((noun(number, NounKind::Name), 1));
            let is_common_plural = || {
                dictionary::entry(&lower_case(token.text)).is_some_and(|entry| {
                    entry.can_be(WordClass::Plural) && !entry.can_be(WordClass::Singular)
                })
            };
            if is_common_plural() {
                readings.push((noun(Number::Plural, NounKind::Name), 0));
            }
        }
        TokenKind::Value => readings.extend([
            (Reading::Pronoun(Number::Either, Case::Either), 0),
            (noun(Number::Either, NounKind::Name), 10),
        ]),
        TokenKind::Mention => readings.push((Reading::Mention, 0)),
        TokenKind::Numeral if token.text.contains(['$', '£', '€', '¥', '%']) => {
            readings.push((Reading::Amount, 0))
        }
        TokenKind::Numeral => readings.push((Reading::Label(Number::Either), 0)),
        TokenKind::Possessive => readings.extend([
            (Reading::Possessive, 0),
            (noun(Number::Either, NounKind::Name), 45),
        ]),
        TokenKind::Aside => {
            readings.extend([(Reading::Aside, 0), (Reading::Label(Number::Either), 15)])
        }
        TokenKind::Comma => readings.push((Reading::Comma, 0)),
    }
}

/// Whether the text starts with a phrase such as "last year" or "each week", and then a subject.
fn opens_with_time(tokens: &[Token]) -> bool {
    let opens_subject = |token: &Token| match token.kind {
        TokenKind::Function(function) => matches!(
            function,
            Function::Article(_)
                | Function::Quantifier(_)
                | Function::Nominative(_)
                | Function::Pronoun(_)
                | Function::Cardinal(_)
        ),
        TokenKind::Word(_) | TokenKind::Aside | TokenKind::Numeral => false,
        _ => true,
    };
    tokens[0].is_any(&["last", "next", "this", "that", "each", "every"])
        && tokens[1..]
            .windows(2)
            .take(2)
            .any(|pair| pair[0].entry().has(traits::TIME) && opens_subject(&pair[1]))
}

/// Whether the token is the "were" of "would fail were the order made", which stands for "if".
fn opens_inverted_condition(tokens: &[Token], index: usize) -> bool {
    let is_modal = |token: &Token| token.auxiliary() == Some(Auxiliary::Modal);
    let opens_subject = |token: &Token| {
        matches!(
            token.function(),
            Some(Function::Article(_) | Function::Nominative(_) | Function::Pronoun(_))
        )
    };
    tokens[index].is_any(&["were", "had", "should"])
        && tokens.get(index + 1).is_some_and(opens_subject)
        && (index == 0 || tokens[..index].iter().any(is_modal))
}

fn noun(number: Number, kind: NounKind) -> Reading {
    Reading::Noun(Noun {
        number,
        kind,
        is_compound: false,
        is_countable: false,
    })
}

/// Adds the readings of a noun, verb, adjective or adverb, with costs adjusted for its neighbours.
fn read_word(tokens: &[Token], index: usize, readings: &mut Vec<(Reading, Cost)>) {
    let token = &tokens[index];
    let entry = token.entry();
    let kinds = [
        (traits::ATTRIBUTIVE, NounKind::Attributive),
        (traits::PERSON, NounKind::Person),
        (traits::GROUP, NounKind::Group),
        (traits::TIME, NounKind::Time),
    ];
    let kind = kinds
        .iter()
        .find(|(bit, _)| entry.has(*bit))
        .map_or(NounKind::Thing, |&(_, kind)| kind);
    let is_compound = index > 0
        && token.can_be_finite()
        && dictionary::is_compound(tokens[index - 1].text, token.text);
    let noun = |number| {
        let number = if is_partitive(token.text) {
            Number::Either
        } else {
            number
        };
        Reading::Noun(Noun {
            number,
            kind,
            is_compound,
            is_countable: entry.has(traits::COUNTABLE),
        })
    };
    let next_function = tokens
        .get(index + 1)
        .filter(|next| next.function().is_some());
    let is_phrasal = token.can_be_finite()
        && next_function.is_some_and(|next| dictionary::is_phrasal(token.text, next.text));
    // "a budget and reports": a word that ends a list is seldom a second verb.
    let ends_list = index > 0
        && tokens[index - 1].is_conjunction()
        && index + 1 == tokens.len()
        && entry.can_be(WordClass::Plural);
    let verb_bonus = match (is_phrasal, ends_list) {
        (true, _) => 7,
        (_, true) => -14,
        _ => 0,
    };
    let verb = |form| {
        let transitive_percent = if is_phrasal {
            entry.transitive_percent.clamp(20, 50)
        } else {
            entry.transitive_percent
        };
        let traits = entry.traits;
        Reading::Verb(Verb {
            form,
            auxiliary: None,
            transitive_percent,
            traits,
        })
    };
    for (class, reading) in [
        (WordClass::Singular, noun(Number::Singular)),
        (WordClass::Plural, noun(Number::Plural)),
        (WordClass::Adjective, Reading::Adjective),
        (WordClass::Adverb, Reading::Adverb),
        (WordClass::Base, verb(VerbForm::Base)),
        (WordClass::Third, verb(VerbForm::Third)),
        (WordClass::Past, verb(VerbForm::Past)),
        (WordClass::Participle, verb(VerbForm::Participle)),
        (WordClass::Ing, verb(VerbForm::Ing)),
    ] {
        let bonus = if matches!(reading, Reading::Verb(_)) {
            verb_bonus
        } else {
            0
        };
        readings.extend(
            entry
                .cost(class)
                .map(|cost| (reading, Cost::from(cost) - bonus)),
        );
    }
    // Authors use all sorts of words as nouns. A costly noun reading lets the rest of such a
    // sentence still be parsed.
    if !entry.can_be(WordClass::Singular) && !entry.can_be(WordClass::Plural) {
        let (number, cost) = if entry.can_be(WordClass::Third) {
            (Number::Plural, 65)
        } else if entry.can_be(WordClass::Ing) {
            (Number::Singular, 20)
        } else {
            (Number::Singular, 55)
        };
        readings.push((noun(number), cost));
    }
    let has_complement = tokens
        .get(index + 1)
        .and_then(Token::function)
        .is_some_and(|next| {
            matches!(
                next,
                Function::To | Function::Of | Function::Preposition | Function::Particle
            ) || tokens[index + 1].is("than")
        });
    if token.is_any(&POSTPOSITIVES)
        || (entry.cost(WordClass::Adjective) == Some(0)
            && (has_complement || token.text.ends_with("ble")))
    {
        readings.push((Reading::Postpositive, 0));
    }
    if is_ordinal_adverb(tokens, index) {
        readings.push((Reading::Adverb, 0));
    }
    if token.text.len() == 1 {
        readings.push((Reading::Label(Number::Singular), 0));
    }
    if token.is_any(&["like", "following", "pending", "past", "worth", "opposite"]) {
        readings.push((Reading::Preposition, 12));
    }
}

/// Adds the readings of a function word: those of its class, then any of its own.
fn read_function(
    tokens: &[Token],
    index: usize,
    function: Function,
    readings: &mut Vec<(Reading, Cost)>,
) {
    use Reading as R;
    let token = &tokens[index];
    let pronoun = |number| R::Pronoun(number, Case::Either);
    let next = tokens.get(index + 1);
    let options: &[(Reading, Cost)] = match function {
        // "more than are allowed": the verb that follows has no subject of its own.
        Function::PrepositionOrSubordinator
            if token.is("than")
                && next.is_some_and(|next| next.auxiliary().is_some() && !next.is("will")) =>
        {
            &[(R::Relative, 0)]
        }
        // "as a whole", "as a class"
        Function::PrepositionOrSubordinator
            if token.is("as") && next.is_some_and(|next| next.is_any(&["a", "an"])) =>
        {
            &[(R::Preposition, 0), (R::Subordinator, 45)]
        }
        Function::Article(number) => &[(R::Determiner(number), 0)],
        Function::Quantifier(number) => &[(R::Determiner(number), 0), (pronoun(number), 12)],
        Function::Nominative(number) => &[(R::Pronoun(number, Case::Subject), 0)],
        Function::Accusative => &[(R::Pronoun(Number::Either, Case::Object), 0)],
        Function::Pronoun(number) => &[(pronoun(number), 0)],
        Function::Preposition => &[(R::Preposition, 0)],
        Function::Particle => &[(R::Preposition, 0), (R::Particle, 8)],
        Function::PrepositionOrSubordinator => &[(R::Preposition, 0), (R::Subordinator, 5)],
        Function::Of => &[(R::Of, 0)],
        Function::To => &[(R::Preposition, 0), (R::InfinitiveTo, 0)],
        Function::And => &[(R::And, 0)],
        Function::Or => &[(R::Or, 0)],
        Function::Relative => &[(R::Relative, 0)],
        Function::Whose => &[(R::Whose, 0)],
        Function::That => &[
            (R::Relative, 0),
            (R::Complementiser, 0),
            (R::Determiner(Number::Singular), 8),
            (pronoun(Number::Singular), 30),
        ],
        Function::Subordinator => &[(R::Subordinator, 0)],
        Function::Adverb => &[(R::Adverb, 0)],
        Function::Not => &[(R::Not, 0)],
        Function::Cardinal(number) => &[(R::Label(number), 0)],
        Function::Verb(auxiliary, form) => &[(auxiliary_verb(auxiliary, form), 0)],
    };
    readings.extend_from_slice(options);
    let next_is = |words| next.is_some_and(|next| next.is_any(words));
    let thing = noun(Number::Singular, NounKind::Thing);
    // "knowingly and wilfully" is as good as one adverb.
    if token.is_conjunction()
        && index > 0
        && tokens[index - 1].is_adverb()
        && tokens.get(index + 1).is_some_and(Token::is_adverb)
    {
        readings.push((R::Aside, 0));
    }
    if opens_inverted_condition(tokens, index) {
        readings.push((R::Subordinator, 0));
    }
    // ", both the buyer and the seller": the first word only leads in to the noun phrase.
    if token.is_any(&["all", "both", "either", "neither", "half"])
        && index > 0
        && matches!(tokens[index - 1].kind, TokenKind::Comma)
        && matches!(next.and_then(Token::function), Some(Function::Article(_)))
    {
        readings.push((R::Aside, 0));
    }
    // "the winding up", "a handing over"
    if function == Function::Particle && index > 0 && tokens[index - 1].can_be(WordClass::Ing) {
        readings.push((R::Postpositive, 0));
    }
    readings.extend(match token.text {
        "will" => Some((thing, 10)),
        "can" | "might" | "may" | "being" | "am" => Some((thing, 40)),
        "had" => Some((auxiliary_verb(Auxiliary::Have, VerbForm::Participle), 0)),
        "I" | "a" | "A" | "v" => Some((R::Label(Number::Singular), 25)),
        // "more than $5", "at least ten": as good as a determiner of what follows.
        "more" | "less" | "fewer"
            if next_is(&["than"]) && index > 0 && tokens[index - 1].can_be_finite() =>
        {
            Some((pronoun(Number::Either), 0))
        }
        "no" if next_is(&["longer", "later", "earlier", "more", "less"]) => Some((R::Adverb, 0)),
        "more" | "less" | "most" | "much" | "both" | "either" | "neither" | "all" | "each"
        | "there" | "enough" => Some((R::Adverb, 15)),
        "himself" | "herself" | "itself" | "themselves" | "before" | "since" => {
            Some((R::Adverb, 20))
        }
        "once" | "so" => Some((R::Subordinator, 15)),
        "above" | "below" | "outside" | "inside" | "down" | "near" | "few" | "many" => {
            Some((R::Adjective, 15))
        }
        _ => None,
    });
}

fn auxiliary_verb(auxiliary: Auxiliary, form: VerbForm) -> Reading {
    Reading::Verb(Verb {
        form,
        auxiliary: Some(auxiliary),
        transitive_percent: 90,
        traits: 0,
    })
}
