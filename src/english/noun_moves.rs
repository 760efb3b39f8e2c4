//! The grammar's moves for the words of a noun phrase.

use super::function_words::{Auxiliary, Form, Number};
use super::grammar::{FAULT, Moves, end_phrase, rarity};
use super::layout::traits;
use super::readings::{Case, Cost, Noun, Reading, Sort, Verb};
use super::state::{ClauseKind, Conjunct, Place, Role, State};

pub(super) fn advance(state: State, word: Reading, moves: &mut Moves) {
    continue_noun_phrase(state, word, moves);

    let mut begin = |state: Option<State>, role, cost: Cost| {
        let misfit = match (word, role) {
            (Reading::Pronoun(_, Case::Subject), Role::Object) => FAULT,
            (Reading::Pronoun(_, Case::Object), Role::Subject | Role::LateSubject) => FAULT,
            _ => 0,
        };
        if let Some((state, own)) = state.map(|state| add_word(state, None, word)) {
            moves.push((state, role, cost + own + misfit));
        }
    };
    // A phrase that opens with a bare noun is easily mistaken for more of the one before.
    let unmarked = match word {
        Reading::Determiner(_) | Reading::Pronoun(..) | Reading::Mention => 0,
        Reading::Noun(Noun {
            sort: Sort::Name, ..
        })
        | Reading::Possessive => 15,
        Reading::Label(_) | Reading::Amount => 15,
        _ => 30,
    };
    match state.place {
        Place::Opening => begin(Some(state), Role::Subject, 0),
        Place::Preposition => begin(Some(state), Role::Object, 0),
        Place::Relative => begin(state.open(ClauseKind::Gapped), Role::Subject, 3),
        Place::Verb {
            verb, is_passive, ..
        } => {
            if let Some(cost) = object_cost(state, verb, is_passive) {
                let mut object = state;
                object.takes_second_object = verb.traits & traits::DOUBLE != 0 && !is_passive;
                begin(Some(object), Role::Object, cost);
            }
            if verb.traits & traits::CLAUSE != 0 {
                begin(state.open(ClauseKind::Subordinate), Role::Subject, 14);
            }
        }
        Place::Conjunction(conjunct) => {
            let role = if state.in_head {
                Role::Subject
            } else {
                Role::Object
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
            begin(joined_clause(state), Role::Subject, 18 + unmarked / 2);
        }
        Place::Comma => {
            begin(Some(state), Role::Object, 10);
            begin(joined_clause(state), Role::Subject, 35 + unmarked / 2);
        }
        Place::Noun { .. } | Place::Phrase | Place::Rest => {
            if let Some((ended, cost)) = end_phrase(state) {
                let is_person = matches!(
                    state.place,
                    Place::Noun {
                        sort: Sort::Person,
                        ..
                    } | Place::Phrase
                );
                let second = match (state.takes_second_object, is_person) {
                    (true, true) => 8 + unmarked / 6,
                    (true, false) => 12 + unmarked,
                    (false, _) => 42 + unmarked,
                };
                begin(
                    Some(ended.past_head(ended.place)),
                    Role::Object,
                    cost + second,
                );
                let relative = if state.place == Place::Rest { 35 } else { 20 };
                begin(
                    ended.open(ClauseKind::Gapped),
                    Role::Subject,
                    cost + relative + unmarked,
                );
            }
        }
        Place::Modifier(_) | Place::To => {}
    }
    if state.in_preamble
        && state.depth() == 1
        && let Some((mut ended, cost)) = end_phrase(state)
    {
        (ended.in_preamble, ended.in_head, ended.lower) = (false, true, None);
        let unpunctuated = if state.place == Place::Comma {
            0
        } else {
            8 + unmarked
        };
        begin(Some(ended), Role::LateSubject, cost + unpunctuated);
    }
}

fn joined_clause(state: State) -> Option<State> {
    match state.lower {
        Some(Form::Base | Form::Third | Form::Plural | Form::Past) => {
            state.open(ClauseKind::Subordinate)
        }
        _ if state.main.is_some() && state.depth() == 0 => state.open(ClauseKind::Joined),
        _ => None,
    }
}

fn object_cost(state: State, verb: Verb, is_passive: bool) -> Option<Cost> {
    let is_double = verb.traits & traits::DOUBLE != 0;
    Some(match verb.auxiliary {
        Some(Auxiliary::Modal) => return None,
        Some(Auxiliary::Do) => 18,
        Some(_) => 0,
        None if is_passive => match is_double {
            true => 25,
            false => 45,
        },
        None if verb.traits & traits::LINKING != 0 => rarity(verb.transitive_percent).min(8),
        None => rarity(verb.transitive_percent) + if state.owes_gap && !is_double { 8 } else { 0 },
    })
}

fn continue_noun_phrase(state: State, word: Reading, moves: &mut Moves) {
    let (demanded, cost) = match (state.place, word) {
        (_, Reading::Pronoun(..)) => return,
        // "all the", "such a"
        (Place::Modifier(demanded), Reading::Determiner(_)) => (demanded, 25),
        (Place::Modifier(demanded), _) => (demanded, 0),
        (Place::Noun { .. }, Reading::Determiner(_) | Reading::Mention | Reading::Amount) => return,
        (
            Place::Noun {
                number,
                demanded,
                sort,
                ..
            },
            Reading::Label(_),
        ) => {
            let labelled = named(number, demanded);
            let cost = if matches!(sort, Sort::Person | Sort::Group) {
                20
            } else {
                5
            };
            return moves.push((state.at(labelled), Role::Continuation, cost));
        }
        (
            Place::Noun {
                number,
                demanded,
                sort,
                ..
            },
            _,
        ) => {
            let link = match (sort, word) {
                (
                    _,
                    Reading::Noun(Noun {
                        is_compound: true, ..
                    }),
                ) => -4,
                (
                    Sort::Name,
                    Reading::Noun(Noun {
                        sort: Sort::Name, ..
                    }),
                ) => 0,
                (
                    Sort::Person,
                    Reading::Noun(Noun {
                        sort: Sort::Thing | Sort::Time,
                        ..
                    }),
                ) => 24,
                (_, Reading::Noun(_) | Reading::Possessive) => 11,
                _ => 26,
            };
            let is_odd = number == Number::Plural && sort != Sort::Attributive;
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
    moves.push((state, Role::Continuation, cost + own));
}

/// The place after a name or label, which needs no determiner.
fn named(number: Number, demanded: Option<Number>) -> Place {
    Place::Noun {
        number,
        demanded: demanded.or(Some(Number::Either)),
        sort: Sort::Name,
        is_countable: false,
    }
}

fn add_word(state: State, demanded: Option<Number>, word: Reading) -> (State, Cost) {
    match word {
        Reading::Determiner(number) => (state.at(Place::Modifier(Some(number))), 0),
        Reading::Possessive => (state.at(Place::Modifier(Some(Number::Either))), 0),
        Reading::Noun(Noun {
            number,
            sort,
            is_countable,
            ..
        }) => {
            let is_agent = matches!(sort, Sort::Person | Sort::Group | Sort::Name);
            let place = match sort {
                Sort::Name => named(number, demanded),
                _ => Place::Noun {
                    number,
                    demanded,
                    sort,
                    is_countable,
                },
            };
            (state.headed_by(number, is_agent).at(place), 0)
        }
        Reading::Mention => {
            let person = Noun {
                number: Number::Singular,
                sort: Sort::Person,
                is_compound: false,
                is_countable: true,
            };
            add_word(state, Some(Number::Either), Reading::Noun(person))
        }
        Reading::Amount => add_word(state, demanded, Reading::Label(Number::Either)),
        Reading::Label(number) => {
            let place = named(number, demanded);
            (state.headed_by(number, false).at(place), 0)
        }
        Reading::Pronoun(number, _) => (state.headed_by(number, true).at(Place::Phrase), 0),
        Reading::Verb(_) => (state.at(Place::Modifier(demanded)), 14),
        _ => (state.at(Place::Modifier(demanded)), 2),
    }
}
