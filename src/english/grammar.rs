//! A weighted grammar: the moves that each reading of a word allows, and what they cost.
//!
//! This file has the words that link and end phrases; `noun_moves` and `verb_moves` have the rest.

use super::function_words::{Auxiliary, Form, Number};
use super::layout::traits;
use super::readings::{Cost, Reading, Verb};
use super::state::{ClauseKind, Conjunct, Place, Role, State};
use super::{noun_moves, verb_moves};

/// The cost of something ungrammatical that a careless author might write.
pub(super) const FAULT: Cost = 70;

/// Collects the moves from one state.
pub(super) type Moves = Vec<(State, Role, Cost)>;

pub(super) fn advance(state: State, reading: Reading, moves: &mut Moves) {
    match reading {
        Reading::Determiner(_)
        | Reading::Possessive
        | Reading::Noun(_)
        | Reading::Label(_)
        | Reading::Amount
        | Reading::Mention
        | Reading::Pronoun(..) => noun_moves::advance(state, reading, moves),
        Reading::Adjective => {
            noun_moves::advance(state, reading, moves);
            predicative_adjective(state, moves);
        }
        Reading::Postpositive => {
            if matches!(state.place, Place::Noun { .. } | Place::Phrase)
                && let Some((ended, cost)) = end_phrase(state)
            {
                moves.push((ended.past_head(Place::Rest), Role::Postmodifier, cost + 10));
            }
        }
        Reading::Verb(verb) => {
            verb_moves::advance(state, verb, moves);
            if verb.auxiliary.is_none() && matches!(verb.form, Form::Participle | Form::Ing) {
                noun_moves::advance(state, reading, moves);
            }
        }
        Reading::Adverb | Reading::Not => adverb(state, reading, moves),
        Reading::Particle => particle(state, moves),
        Reading::Preposition | Reading::Of | Reading::InfinitiveTo => {
            preposition(state, reading, moves);
        }
        Reading::And | Reading::Or | Reading::Comma => conjunction(state, reading, moves),
        Reading::Relative | Reading::Whose => relative(state, reading, moves),
        Reading::Subordinator | Reading::Complementiser => subordinator(state, reading, moves),
        Reading::Aside => moves.push((state, Role::Other, 0)),
    }
}

/// The state and cost of ending the current phrase here, if it can end.
pub(super) fn end_phrase(mut state: State) -> Option<(State, Cost)> {
    let cost = match state.place {
        Place::Noun {
            number,
            demanded,
            is_countable,
            ..
        } => match (demanded, number) {
            (Some(Number::Singular), Number::Plural) | (Some(Number::Plural), Number::Singular) => {
                FAULT
            }
            // A singular without a determiner is rarer than a plural.
            (None, Number::Singular) if is_countable => 20,
            (None, Number::Singular) => 6,
            _ => 0,
        },
        Place::Phrase | Place::Rest | Place::Comma => 0,
        Place::Verb {
            verb,
            is_passive: false,
            ..
        } if state.owes_gap => {
            state.owes_gap = false;
            match verb.auxiliary {
                None => rarity(verb.transitive_percent),
                Some(Auxiliary::Modal) => FAULT,
                Some(_) => 15,
            }
        }
        Place::Verb {
            is_passive: true, ..
        } => 0,
        Place::Verb { verb, .. } => match verb.auxiliary {
            None => rarity(100 - verb.transitive_percent),
            Some(_) => 50,
        },
        Place::Preposition if state.owes_gap => {
            state.owes_gap = false;
            5
        }
        Place::Preposition => 60,
        _ => return None,
    };
    Some((state, cost))
}

/// The cost of something that happens `percent` times in a hundred.
pub(super) fn rarity(percent: u8) -> Cost {
    match percent {
        0..=2 => 34,
        3..=7 => 27,
        8..=14 => 21,
        15..=24 => 15,
        25..=39 => 10,
        40..=59 => 6,
        60..=79 => 3,
        _ => 0,
    }
}

fn predicative_adjective(state: State, moves: &mut Moves) {
    let (state, cost) = match state.place {
        Place::Verb { verb, .. } => match verb.auxiliary {
            Some(Auxiliary::Be) => (state, 0),
            None if verb.traits & traits::LINKING != 0 => (state, 3),
            None => (state, 32),
            Some(_) => return,
        },
        Place::Conjunction(_) | Place::Comma => (state, 12),
        // "the poor", "at least"
        Place::Modifier(_) | Place::Preposition => {
            let state = state.headed_by(Number::Either, true);
            return moves.push((state.at(Place::Phrase), Role::Continuation, 38));
        }
        // "the tax payable"
        _ => match end_phrase(state) {
            Some((state, cost)) => (state, cost + 22),
            None => return,
        },
    };
    moves.push((state.past_head(Place::Rest), Role::Other, cost));
}

fn adverb(state: State, word: Reading, moves: &mut Moves) {
    let stay = match state.place {
        Place::Verb { verb, .. } if verb.auxiliary.is_some() => Some(0),
        Place::Relative | Place::Conjunction(_) | Place::Comma | Place::Rest => Some(2),
        Place::Modifier(_) | Place::Opening | Place::Preposition | Place::To => Some(12),
        Place::Verb { .. } => Some(20),
        Place::Noun { .. } | Place::Phrase => None,
    };
    moves.extend(stay.map(|cost| (state, Role::Adverb, cost)));
    if let Some((ended, cost)) = end_phrase(state) {
        let cost = cost + if word == Reading::Not { 20 } else { 5 };
        moves.push((ended.past_head(Place::Rest), Role::Adverb, cost));
    }
    if state.place == Place::Conjunction(Conjunct::Other) {
        moves.push((state.past_head(Place::Rest), Role::Adverb, 5));
    }
}

fn particle(state: State, moves: &mut Moves) {
    match state.place {
        Place::Verb {
            mut verb,
            is_passive,
            is_main,
        } if verb.auxiliary.is_none() => {
            // A phrasal verb need not share the habits of the plain one.
            verb.transitive_percent = 50;
            moves.push((
                state.at(Place::Verb {
                    verb,
                    is_passive,
                    is_main,
                }),
                Role::Other,
                0,
            ));
        }
        Place::Verb { .. } | Place::Preposition => moves.push((state, Role::Other, 10)),
        _ => moves.extend(
            end_phrase(state)
                .map(|(end, cost)| (end.past_head(Place::Rest), Role::Other, cost + 22)),
        ),
    }
}

fn preposition(mut state: State, word: Reading, moves: &mut Moves) {
    let is_infinitive = word == Reading::InfinitiveTo;
    let place = if is_infinitive {
        Place::To
    } else {
        Place::Preposition
    };
    let mut go = |state: State, cost| moves.push((state.past_head(place), Role::Other, cost));
    match state.place {
        // "to lie is an offence", "over 50 people attended"
        Place::Opening => {
            moves.push((state.at(place), Role::Subject, 25));
            if state.depth() == 1 && state.main.is_none() && !state.in_preamble {
                state.in_preamble = true;
                moves.push((state.past_head(place), Role::Other, 10));
            }
        }
        Place::Conjunction(_) | Place::Relative => go(state, 12),
        Place::Preposition => go(state, 15),
        Place::Verb {
            verb, is_passive, ..
        } => {
            let is_expected = match verb.auxiliary {
                Some(Auxiliary::Be) => true,
                Some(_) => is_infinitive,
                None => is_passive || (is_infinitive && verb.traits & traits::INFINITIVE != 0),
            };
            let of = if word == Reading::Of { 18 } else { 0 };
            if is_passive && !is_infinitive {
                go(state, of);
                // "the words complained of"
                moves.push((state.past_head(Place::Rest), Role::Other, 18));
            } else if is_expected {
                go(state, of);
            } else if let Some((ended, cost)) = end_phrase(state) {
                go(ended, cost + of);
                if state.owes_gap {
                    go(state, rarity(100 - verb.transitive_percent) + of);
                }
            }
        }
        _ => {
            if let Some((ended, cost)) = end_phrase(state) {
                go(ended, cost + if word == Reading::Of { 0 } else { 5 });
            }
        }
    }
}

fn conjunction(mut state: State, word: Reading, moves: &mut Moves) {
    state.takes_second_object = false;
    let conjunct = match state.place {
        Place::Verb { .. } | Place::Preposition => Conjunct::Verb,
        Place::Noun {
            number: Number::Plural,
            ..
        } => Conjunct::PluralNoun,
        Place::Noun { .. } | Place::Phrase | Place::Comma => Conjunct::OtherNoun,
        _ => Conjunct::Other,
    };
    let place = match word {
        Reading::Comma => Place::Comma,
        _ => Place::Conjunction(conjunct),
    };
    match state.place {
        // "direct or indirect interest"
        Place::Modifier(_) | Place::To => moves.push((state, Role::Other, 5)),
        Place::Verb { verb, .. } if verb.auxiliary.is_some() => {
            if word == Reading::Comma {
                moves.push((state, Role::Other, 8));
            }
            moves.push((state.at(place), Role::Other, 10));
        }
        // "owns or controls", "by or on behalf of": the object comes later.
        Place::Verb { .. } | Place::Preposition => {
            moves.push((state.at(place), Role::Other, 6));
            let ended = end_phrase(state).filter(|(ended, _)| ended.owes_gap != state.owes_gap);
            moves.extend(ended.map(|(ended, cost)| (ended.at(place), Role::Other, cost + 6)));
        }
        Place::Opening if word == Reading::Comma && state.main.is_none() => {
            let mut preamble = state.past_head(place);
            preamble.in_preamble = true;
            moves.push((preamble, Role::Other, 5));
        }
        // "whether or not", "if and when"
        Place::Opening | Place::Relative | Place::Conjunction(_) => {
            moves.push((state, Role::Other, 15));
        }
        _ => {
            let Some((ended, cost)) = end_phrase(state) else {
                return;
            };
            let joined = match word {
                Reading::And => ended.headed_by(Number::Joint, true),
                _ => ended,
            };
            moves.push((joined.at(place), Role::Other, cost + 5));
            // "the owner of the land and the tenant", where the second phrase joins the head.
            if word == Reading::And && !ended.in_head && ended.depth() > 0 && !ended.in_preamble {
                let mut resumed = ended;
                resumed.in_head = true;
                moves.push((
                    resumed.headed_by(Number::Joint, true).at(place),
                    Role::Other,
                    cost + 15,
                ));
            }
            // "a sporting or racing event"
            if let Place::Noun { demanded, .. } = state.place {
                moves.push((state.at(Place::Modifier(demanded)), Role::Other, 14));
            }
        }
    }
}

fn relative(state: State, word: Reading, moves: &mut Moves) {
    let (ended, cost) = match state.place {
        // "in which", "to whom": nothing is left out of the clause that follows.
        Place::Preposition => {
            let clause = state.open(ClauseKind::Subordinate);
            moves.extend(clause.map(|clause| (clause, Role::Other, 0)));
            (state, 15)
        }
        // "what the buyer paid", "decides who pays"
        Place::Opening => (state.headed_by(Number::Either, false), 20),
        Place::Verb { .. } => (state, 22),
        Place::Conjunction(_) => (state, 8),
        _ => match end_phrase(state) {
            Some((ended, cost)) => (
                ended,
                cost + if state.place == Place::Rest { 12 } else { 2 },
            ),
            None => return,
        },
    };
    if word == Reading::Whose {
        for kind in [ClauseKind::Subordinate, ClauseKind::Gapped] {
            let clause = ended
                .open(kind)
                .map(|clause| clause.at(Place::Modifier(Some(Number::Either))));
            moves.extend(clause.map(|clause| (clause, Role::Other, cost)));
        }
        // "whose land [the council took]" has a subject of its own to come.
        moves.push((
            ended.past_head(Place::Modifier(Some(Number::Either))),
            Role::Other,
            cost + 5,
        ));
    } else {
        moves.push((ended.past_head(Place::Relative), Role::Other, cost));
    }
}

fn subordinator(mut state: State, word: Reading, moves: &mut Moves) {
    let is_that = word == Reading::Complementiser;
    let (ended, cost) = match state.place {
        Place::Opening if state.depth() == 1 && state.main.is_none() => {
            // "whether it applies is unclear" as well as "if it applies, the fee is due"
            let subject = state.open(ClauseKind::Subordinate);
            moves.extend(subject.map(|clause| (clause, Role::Other, 25)));
            state.in_preamble = true;
            (state, if is_that { FAULT } else { 5 })
        }
        Place::Verb { verb, .. } if verb.traits & traits::CLAUSE != 0 => (state, 0),
        Place::Verb { verb, .. } if verb.auxiliary == Some(Auxiliary::Be) => (state, 5),
        Place::Verb { .. } if is_that => (state, 15),
        Place::Preposition | Place::Conjunction(_) | Place::Opening => (state, 10),
        _ => match end_phrase(state) {
            Some((ended, cost)) => (ended, cost + if is_that { 14 } else { 5 }),
            None => return,
        },
    };
    let clause = ended.open(ClauseKind::Subordinate);
    moves.extend(clause.map(|clause| (clause, Role::Other, cost)));
    if !is_that {
        // "when used", "if any", "whether to appeal": as if "it is" had been left out.
        let verb = Verb {
            form: Form::Third,
            auxiliary: Some(Auxiliary::Be),
            transitive_percent: 90,
            traits: 0,
        };
        let place = Place::Verb {
            verb,
            is_passive: false,
            is_main: false,
        };
        moves.push((ended.past_head(place), Role::Other, cost + 22));
    }
}
