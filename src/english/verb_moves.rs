//! The grammar's moves for verbs.

use super::function_words::{Auxiliary, Form, Number};
use super::grammar::{FAULT, Moves, end_phrase, rarity};
use super::layout::traits;
use super::readings::{Cost, Sort, Verb};
use super::state::{Clause, ClauseKind, Conjunct, Place, Role, State};

/// The cost of a relative clause that leaves nothing out.
pub(super) const UNUSED_GAP: Cost = 28;

pub(super) fn advance(state: State, verb: Verb, moves: &mut Moves) {
    verb_of_waiting_subject(state, verb, moves);
    // In a list of nouns, a word that could be a present-tense verb is usually one more noun.
    let bare = if verb.auxiliary.is_none() && matches!(verb.form, Form::Base | Form::Third) {
        12
    } else {
        0
    };
    match state.place {
        Place::Relative if is_finite(verb.form) => moves.push(lower_verb(state, verb, false, 0)),
        Place::To if matches!(verb.form, Form::Base | Form::Infinitive) => {
            let infinitive = Verb {
                form: Form::Infinitive,
                ..verb
            };
            moves.push(lower_verb(state, infinitive, false, 0));
        }
        Place::Verb {
            verb: before,
            is_main,
            ..
        } => after_verb(state, before, is_main, verb, moves),
        Place::Preposition if verb.form == Form::Ing => {
            moves.push(lower_verb(state, verb, false, 5));
        }
        Place::Opening if verb.form == Form::Ing => {
            moves.push(lower_verb(
                state.headed_by(Number::Singular, false),
                verb,
                false,
                12,
            ));
        }
        Place::Conjunction(conjunct) => {
            let cost = match (conjunct, verb.form) {
                (Conjunct::Verb, _) => 0,
                (Conjunct::Other, _) | (Conjunct::OtherNoun, Form::Third) => 7,
                _ => 10 + bare,
            };
            joined_verb(state, verb, cost, moves);
        }
        Place::Comma => {
            joined_verb(state, verb, 14 + bare, moves);
            after_noun(state, verb, moves);
        }
        Place::Noun { .. } | Place::Phrase | Place::Rest => after_noun(state, verb, moves),
        _ => {}
    }
}

fn is_finite(form: Form) -> bool {
    matches!(form, Form::Base | Form::Third | Form::Plural | Form::Past)
}

fn enter(state: State, verb: Verb, is_passive: bool, is_main: bool) -> State {
    state.past_head(Place::Verb {
        verb,
        is_passive,
        is_main,
    })
}

fn lower_verb(mut state: State, verb: Verb, is_passive: bool, cost: Cost) -> (State, Role, Cost) {
    // A finite verb stays on record through the participles and infinitives that follow it.
    if is_finite(verb.form) || !state.lower.is_some_and(is_finite) {
        state.lower = Some(verb.form);
    }
    (
        enter(state, verb, is_passive, false),
        Role::OtherVerb,
        cost + voice(verb, is_passive),
    )
}

/// Only a verb that takes an object has a passive.
fn voice(verb: Verb, is_passive: bool) -> Cost {
    if is_passive {
        rarity(verb.transitive_percent)
    } else {
        0
    }
}

fn verb_of_waiting_subject(state: State, verb: Verb, moves: &mut Moves) {
    let Some((ended, mut cost)) = end_phrase(state) else {
        return;
    };
    let Some((mut next, clause)) = ended.close() else {
        return;
    };
    let is_main = matches!(clause.kind, ClauseKind::Main | ClauseKind::Inverted);
    let Some(disagreement) = agreement(clause, verb.form) else {
        return;
    };
    if is_main && state.in_preamble {
        return;
    }
    cost += disagreement + if ended.owes_gap { UNUSED_GAP } else { 0 };
    // "the amount paid" is less often about an amount that pays than "the buyer paid" is.
    if verb.form == Form::Past && verb.auxiliary.is_none() && !clause.is_agent {
        let is_time = matches!(
            state.place,
            Place::Noun {
                sort: Sort::Time,
                ..
            }
        );
        cost += if is_time { 22 } else { 6 };
        cost += if verb.traits & traits::PERSONAL != 0 {
            10
        } else {
            0
        };
    }
    next.owes_gap = clause.kind == ClauseKind::Gapped;
    next.lower = Some(verb.form).filter(|_| !is_main);
    let role = match clause.kind {
        ClauseKind::Main | ClauseKind::Inverted => Role::MainVerb,
        ClauseKind::Joined => Role::JoinedVerb,
        ClauseKind::Gapped | ClauseKind::Subordinate => Role::OtherVerb,
    };
    if is_main {
        next.main = Some(verb.form);
    }
    moves.push((enter(next, verb, false, is_main), role, cost));
}

fn agreement(clause: Clause, form: Form) -> Option<Cost> {
    match (clause.kind, clause.number, form) {
        (ClauseKind::Inverted, _, Form::Base | Form::Infinitive | Form::Participle) => Some(0),
        (ClauseKind::Inverted, ..) => None,
        (_, _, Form::Infinitive | Form::Participle | Form::Ing) => None,
        (_, Number::Singular, Form::Base) => Some(FAULT),
        (_, Number::Singular, Form::Plural) => Some(35),
        (_, Number::Plural, Form::Third) => Some(55),
        (_, Number::Joint, Form::Third) => Some(18),
        (_, Number::Either, Form::Base) => Some(8),
        _ => Some(0),
    }
}

fn after_verb(mut state: State, before: Verb, is_main: bool, verb: Verb, moves: &mut Moves) {
    let (is_passive, cost) = match (before.auxiliary, verb.form) {
        (Some(Auxiliary::Be), Form::Participle) => (true, 0),
        (Some(Auxiliary::Be), Form::Ing) => (false, 3),
        (Some(Auxiliary::Have), Form::Participle) => (false, 0),
        (Some(Auxiliary::Modal), Form::Base | Form::Infinitive) => (false, 0),
        (Some(Auxiliary::Do), Form::Base) if is_finite(before.form) => (false, 0),
        (None, Form::Ing) => return moves.push(lower_verb(state, verb, false, 16)),
        (None, Form::Participle) => {
            let cost = if before.traits & traits::LINKING != 0 {
                10
            } else {
                40
            };
            return moves.push(lower_verb(state, verb, true, cost));
        }
        _ => return,
    };
    let form = if verb.form == Form::Base {
        Form::Infinitive
    } else {
        verb.form
    };
    if is_main {
        state.governed = Some(form);
    }
    let role = if is_main {
        Role::GovernedVerb
    } else {
        Role::OtherVerb
    };
    // An auxiliary vouches for its verb, whatever that verb's habits.
    let cost = cost + voice(verb, is_passive) / 2 - 4;
    moves.push((
        enter(state, Verb { form, ..verb }, is_passive, is_main),
        role,
        cost,
    ));
}

/// A participle that describes the noun before it: "the fee paid", "the person making the claim".
fn after_noun(state: State, verb: Verb, moves: &mut Moves) {
    let Some((ended, cost)) = end_phrase(state) else {
        return;
    };
    let is_person = matches!(
        state.place,
        Place::Noun {
            sort: Sort::Person,
            ..
        }
    );
    let (is_passive, own) = match verb.form {
        Form::Participle if verb.auxiliary.is_none() => (true, if is_person { 18 } else { 13 }),
        Form::Ing => (false, 12),
        // "let the tenant stay", and the verb of "may, by writing, delegate"
        Form::Base | Form::Infinitive if state.main.is_some() || state.lower.is_some() => {
            let cost = cost + if state.place == Place::Comma { 20 } else { 55 };
            let infinitive = Verb {
                form: Form::Infinitive,
                ..verb
            };
            return moves.push(lower_verb(ended, infinitive, false, cost));
        }
        _ => return,
    };
    let after_pronoun = if state.place == Place::Phrase { 12 } else { 0 };
    let (next, _, cost) = lower_verb(ended, verb, is_passive, cost + own + after_pronoun);
    moves.push((next, Role::Postmodifier, cost));
}

/// A verb after "and", "or" or a comma, which needs an earlier verb like it.
fn joined_verb(state: State, verb: Verb, cost: Cost, moves: &mut Moves) {
    let likeness = |earlier: Option<Form>| match (earlier?, verb.form) {
        (Form::Infinitive, Form::Base) => Some(0),
        (earlier, form) if earlier == form => Some(0),
        (Form::Base, Form::Plural) | (Form::Plural, Form::Base) => Some(3),
        (Form::Past, Form::Base) if verb.auxiliary.is_none() => Some(35),
        (Form::Past, form) | (form, Form::Past) if is_finite(form) && is_finite(verb.form) => {
            Some(if verb.auxiliary.is_some() { 12 } else { 18 })
        }
        _ => None,
    };
    let non_finite = match verb.form {
        Form::Base => Verb {
            form: Form::Infinitive,
            ..verb
        },
        _ => verb,
    };
    let is_participle = verb.form == Form::Participle;
    if let Some(own) = likeness(state.lower) {
        let verb = if state.lower == Some(Form::Infinitive) {
            non_finite
        } else {
            verb
        };
        moves.push(lower_verb(state, verb, is_participle, cost + own));
    } else if !is_finite(non_finite.form) {
        let own = if verb.form == Form::Base {
            40
        } else if state.lower.is_some() {
            8
        } else {
            22
        };
        moves.push(lower_verb(state, non_finite, is_participle, cost + own));
    }
    // In "land that he owns or controls", the verb just before is the one that is joined.
    let follows_lower_verb =
        state.lower.is_some() && state.place == Place::Conjunction(Conjunct::Verb);
    if state.depth() > 0 || follows_lower_verb {
        return;
    }
    // The nearest verb has the first claim.
    let cost = cost + if state.lower.is_some() { 6 } else { 0 };
    let mut next = state;
    (next.lower, next.owes_gap) = (None, false);
    let cost = cost + if state.owes_gap { UNUSED_GAP } else { 0 };
    if let Some(own) = likeness(state.governed).filter(|_| !is_finite(non_finite.form)) {
        moves.push((
            enter(next, non_finite, false, true),
            Role::GovernedVerb,
            cost + own,
        ));
        if is_participle {
            moves.push((
                enter(next, verb, true, true),
                Role::GovernedVerb,
                cost + own,
            ));
        }
    }
    if let Some(own) = likeness(state.main) {
        moves.push((
            enter(next, verb, false, true),
            Role::JoinedVerb,
            cost + own + 3,
        ));
    }
}
