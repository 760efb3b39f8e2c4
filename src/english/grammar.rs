//! A weighted grammar: the moves that each reading of a word allows, and what they cost.
//!
//! This file has noun phrases and the words that link phrases; `verb_moves` has the verbs.

use super::function_words::{Auxiliary, Form, Number};
use super::layout::traits;
use super::readings::{Case, Cost, Noun, Reading, Sort, Verb};
use super::state::{ClauseKind, Conjunct, Place, Role, State};
use super::verb_moves;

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
        | Reading::Pronoun(..) => noun_phrase(state, reading, moves),
        Reading::Adjective => {
            noun_phrase(state, reading, moves);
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
                noun_phrase(state, reading, moves);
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
            number, demanded, ..
        } => match (demanded, number) {
            (Number::Singular, Number::Plural) | (Number::Plural, Number::Singular) => FAULT,
            // A singular without a determiner is rarer than a plural.
            (Number::Joint, Number::Singular) => 8,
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

fn noun_phrase(state: State, word: Reading, moves: &mut Moves) {
    continue_noun_phrase(state, word, moves);
    // `Joint` stands for the lack of a determiner.
    let mut begin = |state: Option<State>, role, cost: Cost| {
        let misfit = match (word, role) {
            (Reading::Pronoun(_, Case::Subject), Role::Object) => FAULT,
            (Reading::Pronoun(_, Case::Object), Role::Subject | Role::LateSubject) => FAULT,
            _ => 0,
        };
        if let Some((state, own)) = state.map(|state| add_word(state, Number::Joint, word)) {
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
            begin(joined_clause(state), Role::Subject, 18);
        }
        Place::Comma => {
            begin(Some(state), Role::Object, 10);
            begin(joined_clause(state), Role::Subject, 35);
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
            },
            Reading::Label(_),
        ) => {
            let labelled = Place::Noun {
                number,
                demanded: relaxed(demanded),
                sort: Sort::Name,
            };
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
            let splits_pair = demanded == Number::Joint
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

fn relaxed(demanded: Number) -> Number {
    if demanded == Number::Joint {
        Number::Either
    } else {
        demanded
    }
}

fn add_word(state: State, demanded: Number, word: Reading) -> (State, Cost) {
    match word {
        Reading::Determiner(number) => (state.at(Place::Modifier(number)), 0),
        Reading::Possessive => (state.at(Place::Modifier(Number::Either)), 0),
        Reading::Noun(Noun { number, sort, .. }) => {
            let is_agent = matches!(sort, Sort::Person | Sort::Group | Sort::Name);
            let demanded = if sort == Sort::Name {
                relaxed(demanded)
            } else {
                demanded
            };
            let place = Place::Noun {
                number,
                demanded,
                sort,
            };
            (state.headed_by(number, is_agent).at(place), 0)
        }
        Reading::Mention => {
            let person = Noun {
                number: Number::Singular,
                sort: Sort::Person,
                is_compound: false,
            };
            add_word(state, Number::Either, Reading::Noun(person))
        }
        Reading::Amount => add_word(state, demanded, Reading::Label(Number::Either)),
        Reading::Label(number) => {
            let place = Place::Noun {
                number,
                demanded: relaxed(demanded),
                sort: Sort::Name,
            };
            (state.headed_by(number, false).at(place), 0)
        }
        Reading::Pronoun(number, _) => (state.headed_by(number, true).at(Place::Phrase), 0),
        Reading::Verb(_) => (state.at(Place::Modifier(demanded)), 14),
        _ => (state.at(Place::Modifier(demanded)), 2),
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
                .map(|clause| clause.at(Place::Modifier(Number::Either)));
            moves.extend(clause.map(|clause| (clause, Role::Other, cost)));
        }
        // "whose land [the council took]" has a subject of its own to come.
        moves.push((
            ended.past_head(Place::Modifier(Number::Either)),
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
