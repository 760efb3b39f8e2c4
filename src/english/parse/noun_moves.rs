//! The grammar's moves for the words of a noun phrase.

use super::grammar::{Moves, UNGRAMMATICAL, end_phrase, frequency_cost};
use super::readings::{Case, Cost, Noun, NounKind, Reading, Verb};
use super::state::{Agency, ClauseKind, Conjunct, Position, State, Voice, WordRole};
use crate::english::words::function_words::{Auxiliary, Number, VerbForm};
use crate::english::words::table_format::traits;

/// Adds the moves in which `word` continues the current noun phrase, and those in which it begins a
/// new one as a subject or an object.
pub(super) fn advance(state: State, word: Reading, moves: &mut Moves) {
    continue_noun_phrase(state, word, moves);

    let mut begin = |state: Option<State>, role, cost: Cost| {
        let wrong_case = match (word, role) {
            (Reading::Pronoun(_, Case::Subject), WordRole::Object) => UNGRAMMATICAL,
            (Reading::Pronoun(_, Case::Object), WordRole::Subject | WordRole::LateSubject) => {
                UNGRAMMATICAL
            }
            _ => 0,
        };
        if let Some((state, own)) = state.map(|state| add_word(state, None, word)) {
            moves.push((state, role, cost + own + wrong_case));
        }
    };
    // The extra cost of starting a new phrase with no determiner to mark it. Such a word is more
    // often a part of the phrase before.
    let unmarked = match word {
        Reading::Determiner(_) | Reading::Pronoun(..) | Reading::Mention => 0,
        Reading::Noun(Noun {
            kind: NounKind::Name,
            ..
        })
        | Reading::Possessive => 15,
        Reading::Label(_) | Reading::Amount => 15,
        _ => 30,
    };
    match state.position {
        Position::Opening => begin(Some(state), WordRole::Subject, 0),
        Position::Preposition => begin(Some(state), WordRole::Object, 0),
        Position::Relative => begin(state.open(ClauseKind::Gapped), WordRole::Subject, 3),
        Position::Verb { verb, voice, .. } => {
            if let Some(cost) = object_cost(state, verb, voice) {
                let mut object = state;
                object.takes_second_object =
                    verb.traits & traits::DOUBLE != 0 && voice == Voice::Active;
                begin(Some(object), WordRole::Object, cost);
            }
            if verb.traits & traits::CLAUSE != 0 {
                begin(state.open(ClauseKind::Subordinate), WordRole::Subject, 14);
            }
        }
        Position::Conjunction(conjunct) => {
            let role = if state.in_head {
                WordRole::Subject
            } else {
                WordRole::Object
            };
            let unlike = match (conjunct, word) {
                (Conjunct::Verb, _) => 25,
                (Conjunct::Other, _) => 12,
                (
                    Conjunct::OtherNoun,
                    Reading::Noun(Noun {
                        number: Number::Plural,
                        ..
                    }),
                ) => 14,
                _ => 0,
            };
            begin(Some(state), role, unlike);
            begin(joined_clause(state), WordRole::Subject, 18 + unmarked / 2);
        }
        Position::Comma => {
            begin(Some(state), WordRole::Object, 10);
            begin(joined_clause(state), WordRole::Subject, 35 + unmarked / 2);
        }
        Position::Noun { .. } | Position::CompleteNounPhrase | Position::PhraseEnd => {
            if let Some((ended, cost)) = end_phrase(state) {
                let is_person = matches!(
                    state.position,
                    Position::Noun {
                        kind: NounKind::Person,
                        ..
                    } | Position::CompleteNounPhrase
                );
                let second = match (state.takes_second_object, is_person) {
                    (true, true) => 8 + unmarked / 6,
                    (true, false) => 12 + unmarked,
                    (false, _) => 42 + unmarked,
                };
                begin(
                    Some(ended.leaving_head(ended.position)),
                    WordRole::Object,
                    cost + second,
                );
                let relative = if state.position == Position::PhraseEnd {
                    35
                } else {
                    20
                };
                begin(
                    ended.open(ClauseKind::Gapped),
                    WordRole::Subject,
                    cost + relative + unmarked,
                );
            }
        }
        Position::Modifier(_) | Position::To => {}
    }
    if state.in_preamble
        && state.depth() == 1
        && let Some((mut ended, cost)) = end_phrase(state)
    {
        (ended.in_preamble, ended.in_head, ended.lower) = (false, true, None);
        let unpunctuated = if state.position == Position::Comma {
            0
        } else {
            8 + unmarked
        };
        begin(Some(ended), WordRole::LateSubject, cost + unpunctuated);
    }
}

/// Opens the clause that a subject after "and", "or" or a comma would start, if there is an earlier
/// clause to join it to.
fn joined_clause(state: State) -> Option<State> {
    match state.lower {
        Some(VerbForm::Base | VerbForm::Third | VerbForm::Plural | VerbForm::Past) => {
            state.open(ClauseKind::Subordinate)
        }
        _ if state.main.is_some() && state.depth() == 0 => state.open(ClauseKind::Joined),
        _ => None,
    }
}

/// The cost of giving `verb` an object. `None` if it cannot have one.
fn object_cost(state: State, verb: Verb, voice: Voice) -> Option<Cost> {
    let is_double = verb.traits & traits::DOUBLE != 0;
    Some(match verb.auxiliary {
        Some(Auxiliary::Modal) => return None,
        Some(Auxiliary::Do) => 18,
        Some(_) => 0,
        None if voice == Voice::Passive && is_double => 25,
        None if voice == Voice::Passive => 45,
        None if verb.traits & traits::LINKING != 0 => {
            frequency_cost(verb.transitive_percent).min(8)
        }
        None => {
            frequency_cost(verb.transitive_percent)
                + if state.needs_gap && !is_double { 8 } else { 0 }
        }
    })
}

/// Adds the move in which `word` is one more word of the current noun phrase, if it can be.
fn continue_noun_phrase(state: State, word: Reading, moves: &mut Moves) {
    let (demanded, cost) = match (state.position, word) {
        (_, Reading::Pronoun(..)) => return,
        // "all the", "such a"
        (Position::Modifier(demanded), Reading::Determiner(_)) => (demanded, 25),
        (Position::Modifier(demanded), _) => (demanded, 0),
        (Position::Noun { .. }, Reading::Determiner(_) | Reading::Mention | Reading::Amount) => {
            return;
        }
        (
            Position::Noun {
                number,
                demanded,
                kind,
                ..
            },
            Reading::Label(_),
        ) => {
            let labelled = named(number, demanded);
            let cost = if matches!(kind, NounKind::Person | NounKind::Group) {
                20
            } else {
                5
            };
            return moves.push((state.at(labelled), WordRole::Continuation, cost));
        }
        (
            Position::Noun {
                number,
                demanded,
                kind,
                ..
            },
            _,
        ) => {
            let link = match (kind, word) {
                (
                    _,
                    Reading::Noun(Noun {
                        is_compound: true, ..
                    }),
                ) => -4,
                (
                    NounKind::Name,
                    Reading::Noun(Noun {
                        kind: NounKind::Name,
                        ..
                    }),
                ) => 0,
                (
                    NounKind::Person,
                    Reading::Noun(Noun {
                        kind: NounKind::Thing | NounKind::Time,
                        ..
                    }),
                ) => 24,
                (_, Reading::Noun(_) | Reading::Possessive) => 11,
                _ => 26,
            };
            let is_odd = number == Number::Plural && kind != NounKind::Attributive;
            // "The profit and loss account" is one thing, not the profit and an account.
            let splits_pair = demanded.is_none()
                && state.in_head
                && state
                    .outermost()
                    .is_some_and(|clause| clause.number == Number::Joint);
            (
                demanded,
                link + if is_odd { 26 } else { 0 } + if splits_pair { 14 } else { 0 },
            )
        }
        _ => return,
    };
    let (state, own) = add_word(state, demanded, word);
    moves.push((state, WordRole::Continuation, cost + own));
}

/// The position after a name or label, which needs no determiner.
fn named(number: Number, demanded: Option<Number>) -> Position {
    Position::Noun {
        number,
        demanded: demanded.or(Some(Number::Either)),
        kind: NounKind::Name,
        is_countable: false,
    }
}

/// The state after `word` joins a noun phrase, and the cost of that word. `demanded` is the number
/// that the phrase's determiner requires.
fn add_word(state: State, demanded: Option<Number>, word: Reading) -> (State, Cost) {
    match word {
        Reading::Determiner(number) => (state.at(Position::Modifier(Some(number))), 0),
        Reading::Possessive => (state.at(Position::Modifier(Some(Number::Either))), 0),
        Reading::Noun(Noun {
            number,
            kind,
            is_countable,
            ..
        }) => {
            let agency = match kind {
                NounKind::Person | NounKind::Group | NounKind::Name => Agency::Agent,
                NounKind::Thing | NounKind::Time | NounKind::Attributive => Agency::Thing,
            };
            let position = match kind {
                NounKind::Name => named(number, demanded),
                _ => Position::Noun {
                    number,
                    demanded,
                    kind,
                    is_countable,
                },
            };
            (state.headed_by(number, agency).at(position), 0)
        }
        Reading::Mention => {
            let person = Noun {
                number: Number::Singular,
                kind: NounKind::Person,
                is_compound: false,
                is_countable: true,
            };
            add_word(state, Some(Number::Either), Reading::Noun(person))
        }
        Reading::Amount => add_word(state, demanded, Reading::Label(Number::Either)),
        Reading::Label(number) => {
            let position = named(number, demanded);
            (state.headed_by(number, Agency::Thing).at(position), 0)
        }
        Reading::Pronoun(number, _) => (
            state
                .headed_by(number, Agency::Agent)
                .at(Position::CompleteNounPhrase),
            0,
        ),
        Reading::Verb(_) => (state.at(Position::Modifier(demanded)), 14),
        _ => (state.at(Position::Modifier(demanded)), 2),
    }
}
