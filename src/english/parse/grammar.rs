//! A weighted grammar. For a state and one reading of the next word, it lists the moves: each state
//! that could follow, the role that the word would play, and the cost.
//!
//! A cost of 0 is for the usual thing, and every 7 more makes a move about half as likely. The
//! costs written here were adjusted against the labelled propositions in `tests/english/`.
//!
//! This file has the words that link and end phrases; `noun_moves` and `verb_moves` have the rest.

use super::readings::{Cost, Reading, Verb};
use super::state::{Agency, ClauseKind, ClauseLevel, Conjunct, Position, State, Voice, WordRole};
use super::{noun_moves, verb_moves};
use crate::english::words::function_words::{Auxiliary, Number, VerbForm};
use crate::english::words::table_format::traits;

/// The cost of something ungrammatical that a careless author might write.
pub(super) const UNGRAMMATICAL: Cost = 70;

/// The moves from one state: the next state, the word's role, and the cost of the move.
pub(super) type Moves = Vec<(State, WordRole, Cost)>;

/// Adds every move that `reading` allows from `state`. It adds none if the reading cannot come
/// next.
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
            if matches!(
                state.position,
                Position::Noun { .. } | Position::CompleteNounPhrase
            ) && let Some((ended, cost)) = end_phrase(state)
            {
                moves.push((
                    ended.leaving_head(Position::PhraseEnd),
                    WordRole::Postmodifier,
                    cost + 10,
                ));
            }
        }
        Reading::Verb(verb) => {
            verb_moves::advance(state, verb, moves);
            if verb.auxiliary.is_none() && matches!(verb.form, VerbForm::Participle | VerbForm::Ing)
            {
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
        Reading::Aside => moves.push((state, WordRole::Other, 0)),
    }
}

/// The state and cost of ending the current phrase here, if it can end.
pub(super) fn end_phrase(mut state: State) -> Option<(State, Cost)> {
    let cost = match state.position {
        Position::Noun {
            number,
            demanded,
            is_countable,
            ..
        } => match (demanded, number) {
            (Some(Number::Singular), Number::Plural) | (Some(Number::Plural), Number::Singular) => {
                UNGRAMMATICAL
            }
            // A singular without a determiner is rarer than a plural.
            (None, Number::Singular) if is_countable => 20,
            (None, Number::Singular) => 6,
            _ => 0,
        },
        Position::CompleteNounPhrase | Position::PhraseEnd | Position::Comma => 0,
        Position::Verb {
            verb,
            voice: Voice::Active,
            ..
        } if state.needs_gap => {
            state.needs_gap = false;
            match verb.auxiliary {
                None => frequency_cost(verb.transitive_percent),
                Some(Auxiliary::Modal) => UNGRAMMATICAL,
                Some(_) => 15,
            }
        }
        Position::Verb {
            voice: Voice::Passive,
            ..
        } => 0,
        Position::Verb { verb, .. } => match verb.auxiliary {
            None => frequency_cost(100 - verb.transitive_percent),
            Some(_) => 50,
        },
        Position::Preposition if state.needs_gap => {
            state.needs_gap = false;
            5
        }
        Position::Preposition => 60,
        _ => return None,
    };
    Some((state, cost))
}

/// The cost of something that happens `percent` times in a hundred.
pub(super) fn frequency_cost(percent: u8) -> Cost {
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

/// Adds the moves for an adjective that has no noun after it: "is valid".
fn predicative_adjective(state: State, moves: &mut Moves) {
    let (state, cost) = match state.position {
        Position::Verb { verb, .. } => match verb.auxiliary {
            Some(Auxiliary::Be) => (state, 0),
            None if verb.traits & traits::LINKING != 0 => (state, 3),
            None => (state, 32),
            Some(_) => return,
        },
        Position::Conjunction(_) | Position::Comma => (state, 12),
        // "the poor", "at least"
        Position::Modifier(_) | Position::Preposition => {
            let state = state.headed_by(Number::Either, Agency::Agent);
            return moves.push((
                state.at(Position::CompleteNounPhrase),
                WordRole::Continuation,
                38,
            ));
        }
        // "the tax payable"
        _ => match end_phrase(state) {
            Some((state, cost)) => (state, cost + 22),
            None => return,
        },
    };
    moves.push((
        state.leaving_head(Position::PhraseEnd),
        WordRole::Other,
        cost,
    ));
}

fn adverb(state: State, word: Reading, moves: &mut Moves) {
    let stay = match state.position {
        Position::Verb { verb, .. } if verb.auxiliary.is_some() => Some(0),
        Position::Relative | Position::Conjunction(_) | Position::Comma | Position::PhraseEnd => {
            Some(2)
        }
        Position::Modifier(_) | Position::Opening | Position::Preposition | Position::To => {
            Some(12)
        }
        Position::Verb { .. } => Some(20),
        Position::Noun { .. } | Position::CompleteNounPhrase => None,
    };
    moves.extend(stay.map(|cost| (state, WordRole::Adverb, cost)));
    if let Some((ended, cost)) = end_phrase(state) {
        let cost = cost + if word == Reading::Not { 20 } else { 5 };
        moves.push((
            ended.leaving_head(Position::PhraseEnd),
            WordRole::Adverb,
            cost,
        ));
    }
    if state.position == Position::Conjunction(Conjunct::Other) {
        moves.push((state.leaving_head(Position::PhraseEnd), WordRole::Adverb, 5));
    }
}

/// Adds the moves for the "on" of "carries on".
fn particle(state: State, moves: &mut Moves) {
    match state.position {
        Position::Verb {
            mut verb,
            voice,
            level,
        } if verb.auxiliary.is_none() => {
            // "Carry on" need not take an object as often as "carry" does, so assume nothing.
            verb.transitive_percent = 50;
            moves.push((
                state.at(Position::Verb { verb, voice, level }),
                WordRole::Other,
                0,
            ));
        }
        Position::Verb { .. } | Position::Preposition => moves.push((state, WordRole::Other, 10)),
        _ => moves.extend(end_phrase(state).map(|(end, cost)| {
            (
                end.leaving_head(Position::PhraseEnd),
                WordRole::Other,
                cost + 22,
            )
        })),
    }
}

fn preposition(mut state: State, word: Reading, moves: &mut Moves) {
    let is_infinitive = word == Reading::InfinitiveTo;
    let position = if is_infinitive {
        Position::To
    } else {
        Position::Preposition
    };
    let mut go =
        |state: State, cost| moves.push((state.leaving_head(position), WordRole::Other, cost));
    match state.position {
        // "to lie is an offence", "over 50 people attended"
        Position::Opening => {
            moves.push((state.at(position), WordRole::Subject, 25));
            if state.depth() == 1 && state.main.is_none() && !state.in_preamble {
                state.in_preamble = true;
                moves.push((state.leaving_head(position), WordRole::Other, 10));
            }
        }
        Position::Conjunction(_) | Position::Relative => go(state, 12),
        Position::Preposition => go(state, 15),
        Position::Verb { verb, voice, .. } => {
            let is_passive = voice == Voice::Passive;
            let is_expected = match verb.auxiliary {
                Some(Auxiliary::Be) => true,
                Some(_) => is_infinitive,
                None => is_passive || (is_infinitive && verb.traits & traits::INFINITIVE != 0),
            };
            let of = if word == Reading::Of { 18 } else { 0 };
            if is_passive && !is_infinitive {
                go(state, of);
                // "the words complained of"
                moves.push((state.leaving_head(Position::PhraseEnd), WordRole::Other, 18));
            } else if is_expected {
                go(state, of);
            } else if let Some((ended, cost)) = end_phrase(state) {
                go(ended, cost + of);
                if state.needs_gap {
                    go(state, frequency_cost(100 - verb.transitive_percent) + of);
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
    let conjunct = match state.position {
        Position::Verb { .. } | Position::Preposition => Conjunct::Verb,
        Position::Noun {
            number: Number::Plural,
            ..
        } => Conjunct::PluralNoun,
        Position::Noun { .. } | Position::CompleteNounPhrase | Position::Comma => {
            Conjunct::OtherNoun
        }
        _ => Conjunct::Other,
    };
    let position = match word {
        Reading::Comma => Position::Comma,
        _ => Position::Conjunction(conjunct),
    };
    match state.position {
        // "direct or indirect interest"
        Position::Modifier(_) | Position::To => moves.push((state, WordRole::Other, 5)),
        Position::Verb { verb, .. } if verb.auxiliary.is_some() => {
            if word == Reading::Comma {
                moves.push((state, WordRole::Other, 8));
            }
            moves.push((state.at(position), WordRole::Other, 10));
        }
        // "owns or controls", "by or on behalf of": the object comes later.
        Position::Verb { .. } | Position::Preposition => {
            moves.push((state.at(position), WordRole::Other, 6));
            let ended = end_phrase(state).filter(|(ended, _)| ended.needs_gap != state.needs_gap);
            moves
                .extend(ended.map(|(ended, cost)| (ended.at(position), WordRole::Other, cost + 6)));
        }
        Position::Opening if word == Reading::Comma && state.main.is_none() => {
            let mut preamble = state.leaving_head(position);
            preamble.in_preamble = true;
            moves.push((preamble, WordRole::Other, 5));
        }
        // "whether or not", "if and when"
        Position::Opening | Position::Relative | Position::Conjunction(_) => {
            moves.push((state, WordRole::Other, 15));
        }
        _ => {
            let Some((ended, cost)) = end_phrase(state) else {
                return;
            };
            let joined = match word {
                Reading::And => ended.headed_by(Number::Joint, Agency::Agent),
                _ => ended,
            };
            moves.push((joined.at(position), WordRole::Other, cost + 5));
            // "the owner of the land and the tenant", where the second phrase joins the head.
            if word == Reading::And && !ended.in_head && ended.depth() > 0 && !ended.in_preamble {
                let mut resumed = ended;
                resumed.in_head = true;
                moves.push((
                    resumed.headed_by(Number::Joint, Agency::Agent).at(position),
                    WordRole::Other,
                    cost + 15,
                ));
            }
            // "a sporting or racing event"
            if let Position::Noun { demanded, .. } = state.position {
                moves.push((state.at(Position::Modifier(demanded)), WordRole::Other, 14));
            }
        }
    }
}

/// Adds the moves for "who", "which", "whose" or a "that" which starts a relative clause.
fn relative(state: State, word: Reading, moves: &mut Moves) {
    let (ended, cost) = match state.position {
        // "in which", "to whom": nothing is left out of the clause that follows.
        Position::Preposition => {
            let clause = state.open(ClauseKind::Subordinate);
            moves.extend(clause.map(|clause| (clause, WordRole::Other, 0)));
            (state, 15)
        }
        // "what the buyer paid", "decides who pays"
        Position::Opening => (state.headed_by(Number::Either, Agency::Thing), 20),
        Position::Verb { .. } => (state, 22),
        Position::Conjunction(_) => (state, 8),
        _ => match end_phrase(state) {
            Some((ended, cost)) => (
                ended,
                cost + if state.position == Position::PhraseEnd {
                    12
                } else {
                    2
                },
            ),
            None => return,
        },
    };
    if word == Reading::Whose {
        for kind in [ClauseKind::Subordinate, ClauseKind::Gapped] {
            let clause = ended
                .open(kind)
                .map(|clause| clause.at(Position::Modifier(Some(Number::Either))));
            moves.extend(clause.map(|clause| (clause, WordRole::Other, cost)));
        }
        // "whose land [the council took]" has a subject of its own to come.
        moves.push((
            ended.leaving_head(Position::Modifier(Some(Number::Either))),
            WordRole::Other,
            cost + 5,
        ));
    } else {
        moves.push((
            ended.leaving_head(Position::Relative),
            WordRole::Other,
            cost,
        ));
    }
}

/// Adds the moves for "if", "because" and the like, or a "that" which starts a reported clause.
fn subordinator(mut state: State, word: Reading, moves: &mut Moves) {
    let is_that = word == Reading::Complementiser;
    let (ended, cost) = match state.position {
        Position::Opening if state.depth() == 1 && state.main.is_none() => {
            // "whether it applies is unclear" as well as "if it applies, the fee is due"
            let subject = state.open(ClauseKind::Subordinate);
            moves.extend(subject.map(|clause| (clause, WordRole::Other, 25)));
            state.in_preamble = true;
            (state, if is_that { UNGRAMMATICAL } else { 5 })
        }
        Position::Verb { verb, .. } if verb.traits & traits::CLAUSE != 0 => (state, 0),
        Position::Verb { verb, .. } if verb.auxiliary == Some(Auxiliary::Be) => (state, 5),
        Position::Verb { .. } if is_that => (state, 15),
        Position::Preposition | Position::Conjunction(_) | Position::Opening => (state, 10),
        _ => match end_phrase(state) {
            Some((ended, cost)) => (ended, cost + if is_that { 14 } else { 5 }),
            None => return,
        },
    };
    let clause = ended.open(ClauseKind::Subordinate);
    moves.extend(clause.map(|clause| (clause, WordRole::Other, cost)));
    if !is_that {
        // "when used", "if any", "whether to appeal": as if "it is" had been left out.
        let verb = Verb {
            form: VerbForm::Third,
            auxiliary: Some(Auxiliary::Be),
            transitive_percent: 90,
            traits: 0,
        };
        let position = Position::Verb {
            verb,
            voice: Voice::Active,
            level: ClauseLevel::Lower,
        };
        moves.push((ended.leaving_head(position), WordRole::Other, cost + 22));
    }
}
