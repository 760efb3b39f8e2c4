//! The grammar's moves for verbs.

use super::grammar::{Moves, UNGRAMMATICAL, end_phrase, frequency_cost};
use super::readings::{Cost, NounKind, Verb};
use super::state::{
    Agency, ClauseKind, ClauseLevel, Conjunct, Position, State, Voice, WaitingClause, WordRole,
};
use crate::english::words::function_words::{Auxiliary, Number, VerbForm};
use crate::english::words::table_format::traits;

/// The cost of a relative clause that leaves nothing out.
pub(super) const UNUSED_GAP: Cost = 28;

/// Adds the moves in which `verb` is the verb of a waiting subject, and those in which it depends
/// on the word before: an auxiliary, a noun, "to", "who" or a conjunction.
pub(super) fn advance(state: State, verb: Verb, moves: &mut Moves) {
    verb_of_waiting_subject(state, verb, moves);
    // In a list of nouns, a word that could be a present-tense verb is usually one more noun.
    let bare = if verb.auxiliary.is_none() && matches!(verb.form, VerbForm::Base | VerbForm::Third)
    {
        12
    } else {
        0
    };
    match state.position {
        Position::Relative if is_finite(verb.form) => {
            moves.push(lower_verb(state, verb, Voice::Active, 0))
        }
        Position::To if matches!(verb.form, VerbForm::Base | VerbForm::Infinitive) => {
            let infinitive = Verb {
                form: VerbForm::Infinitive,
                ..verb
            };
            moves.push(lower_verb(state, infinitive, Voice::Active, 0));
        }
        Position::Verb {
            verb: before,
            level,
            ..
        } => after_verb(state, before, level, verb, moves),
        Position::Preposition if verb.form == VerbForm::Ing => {
            moves.push(lower_verb(state, verb, Voice::Active, 5));
        }
        Position::Opening if verb.form == VerbForm::Ing => {
            moves.push(lower_verb(
                state.headed_by(Number::Singular, Agency::Thing),
                verb,
                Voice::Active,
                12,
            ));
        }
        Position::Conjunction(conjunct) => {
            let cost = match (conjunct, verb.form) {
                (Conjunct::Verb, _) => 0,
                (Conjunct::Other, _) | (Conjunct::OtherNoun, VerbForm::Third) => 7,
                _ => 10 + bare,
            };
            joined_verb(state, verb, cost, moves);
        }
        Position::Comma => {
            joined_verb(state, verb, 14 + bare, moves);
            after_noun(state, verb, moves);
        }
        Position::Noun { .. } | Position::CompleteNounPhrase | Position::PhraseEnd => {
            after_noun(state, verb, moves)
        }
        _ => {}
    }
}

fn is_finite(form: VerbForm) -> bool {
    matches!(
        form,
        VerbForm::Base | VerbForm::Third | VerbForm::Plural | VerbForm::Past
    )
}

/// The state just after `verb`.
fn enter(state: State, verb: Verb, voice: Voice, level: ClauseLevel) -> State {
    state.leaving_head(Position::Verb { verb, voice, level })
}

/// The move for a verb that is not the main clause's.
fn lower_verb(mut state: State, verb: Verb, voice: Voice, cost: Cost) -> (State, WordRole, Cost) {
    // `lower` keeps a finite verb's form through the participles and infinitives that follow it, so
    // that a later "and" can join another finite verb to it.
    if is_finite(verb.form) || !state.lower.is_some_and(is_finite) {
        state.lower = Some(verb.form);
    }
    (
        enter(state, verb, voice, ClauseLevel::Lower),
        WordRole::OtherVerb,
        cost + voice_cost(verb, voice),
    )
}

/// The cost of the voice. Only a verb that takes an object has a passive, so a passive is as rare
/// as the verb's objects are.
fn voice_cost(verb: Verb, voice: Voice) -> Cost {
    if voice == Voice::Passive {
        frequency_cost(verb.transitive_percent)
    } else {
        0
    }
}

/// Adds the move in which `verb` ends the innermost waiting subject and is that clause's verb.
fn verb_of_waiting_subject(state: State, verb: Verb, moves: &mut Moves) {
    let Some((ended, mut cost)) = end_phrase(state) else {
        return;
    };
    let Some((mut next, clause)) = ended.close() else {
        return;
    };
    let level = match clause.kind {
        ClauseKind::Main | ClauseKind::Inverted => ClauseLevel::Main,
        ClauseKind::Joined | ClauseKind::Gapped | ClauseKind::Subordinate => ClauseLevel::Lower,
    };
    let Some(disagreement) = agreement(clause, verb.form) else {
        return;
    };
    if level == ClauseLevel::Main && state.in_preamble {
        return;
    }
    cost += disagreement + if ended.needs_gap { UNUSED_GAP } else { 0 };
    // "the amount paid" is less often about an amount that pays than "the buyer paid" is.
    if verb.form == VerbForm::Past && verb.auxiliary.is_none() && clause.agency == Agency::Thing {
        let is_time = matches!(
            state.position,
            Position::Noun {
                kind: NounKind::Time,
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
    next.needs_gap = clause.kind == ClauseKind::Gapped;

    let role = match clause.kind {
        ClauseKind::Main | ClauseKind::Inverted => WordRole::MainVerb,
        ClauseKind::Joined => WordRole::JoinedVerb,
        ClauseKind::Gapped | ClauseKind::Subordinate => WordRole::OtherVerb,
    };
    match level {
        ClauseLevel::Main => (next.main, next.lower) = (Some(verb.form), None),
        ClauseLevel::Lower => next.lower = Some(verb.form),
    }
    moves.push((enter(next, verb, Voice::Active, level), role, cost));
}

/// The cost of a verb in this form after the clause's subject. `None` if the form cannot be a
/// clause's verb.
fn agreement(clause: WaitingClause, form: VerbForm) -> Option<Cost> {
    match (clause.kind, clause.number, form) {
        (ClauseKind::Inverted, _, VerbForm::Base | VerbForm::Infinitive | VerbForm::Participle) => {
            Some(0)
        }
        (ClauseKind::Inverted, ..) => None,
        (_, _, VerbForm::Infinitive | VerbForm::Participle | VerbForm::Ing) => None,
        (_, Number::Singular, VerbForm::Base) => Some(UNGRAMMATICAL),
        (_, Number::Singular, VerbForm::Plural) => Some(35),
        (_, Number::Plural, VerbForm::Third) => Some(55),
        (_, Number::Joint, VerbForm::Third) => Some(18),
        (_, Number::Either, VerbForm::Base) => Some(8),
        _ => Some(0),
    }
}

/// Adds the move for a verb straight after another, `before`: "has paid", "keeps working".
fn after_verb(mut state: State, before: Verb, level: ClauseLevel, verb: Verb, moves: &mut Moves) {
    let (voice, cost) = match (before.auxiliary, verb.form) {
        (Some(Auxiliary::Be), VerbForm::Participle) => (Voice::Passive, 0),
        (Some(Auxiliary::Be), VerbForm::Ing) => (Voice::Active, 3),
        (Some(Auxiliary::Have), VerbForm::Participle) => (Voice::Active, 0),
        (Some(Auxiliary::Modal), VerbForm::Base | VerbForm::Infinitive) => (Voice::Active, 0),
        (Some(Auxiliary::Do), VerbForm::Base) if is_finite(before.form) => (Voice::Active, 0),
        (None, VerbForm::Ing) => return moves.push(lower_verb(state, verb, Voice::Active, 16)),
        (None, VerbForm::Participle) => {
            let cost = if before.traits & traits::LINKING != 0 {
                10
            } else {
                40
            };
            return moves.push(lower_verb(state, verb, Voice::Passive, cost));
        }
        _ => return,
    };
    let form = if verb.form == VerbForm::Base {
        VerbForm::Infinitive
    } else {
        verb.form
    };
    if level == ClauseLevel::Main {
        state.governed = Some(form);
    }
    let role = if level == ClauseLevel::Main {
        WordRole::GovernedVerb
    } else {
        WordRole::OtherVerb
    };
    // An auxiliary is strong evidence that the next word is a verb, so the move gets a bonus and an
    // unusual passive costs only half as much.
    let cost = cost + voice_cost(verb, voice) / 2 - 4;
    moves.push((
        enter(state, Verb { form, ..verb }, voice, level),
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
        state.position,
        Position::Noun {
            kind: NounKind::Person,
            ..
        }
    );
    let (voice, own) = match verb.form {
        VerbForm::Participle if verb.auxiliary.is_none() => {
            (Voice::Passive, if is_person { 18 } else { 13 })
        }
        VerbForm::Ing => (Voice::Active, 12),
        // "let the tenant stay", and the verb of "may, by writing, delegate"
        VerbForm::Base | VerbForm::Infinitive if state.main.is_some() || state.lower.is_some() => {
            let cost = cost
                + if state.position == Position::Comma {
                    20
                } else {
                    55
                };
            let infinitive = Verb {
                form: VerbForm::Infinitive,
                ..verb
            };
            return moves.push(lower_verb(ended, infinitive, Voice::Active, cost));
        }
        _ => return,
    };
    let after_pronoun = if state.position == Position::CompleteNounPhrase {
        12
    } else {
        0
    };
    let (next, _, cost) = lower_verb(ended, verb, voice, cost + own + after_pronoun);
    moves.push((next, WordRole::Postmodifier, cost));
}

/// A verb after "and", "or" or a comma, which needs an earlier verb like it.
fn joined_verb(state: State, verb: Verb, cost: Cost, moves: &mut Moves) {
    let likeness = |earlier: Option<VerbForm>| match (earlier?, verb.form) {
        (VerbForm::Infinitive, VerbForm::Base) => Some(0),
        (earlier, form) if earlier == form => Some(0),
        (VerbForm::Base, VerbForm::Plural) | (VerbForm::Plural, VerbForm::Base) => Some(3),
        (VerbForm::Past, VerbForm::Base) if verb.auxiliary.is_none() => Some(35),
        (VerbForm::Past, form) | (form, VerbForm::Past)
            if is_finite(form) && is_finite(verb.form) =>
        {
            Some(if verb.auxiliary.is_some() { 12 } else { 18 })
        }
        _ => None,
    };
    let non_finite = match verb.form {
        VerbForm::Base => Verb {
            form: VerbForm::Infinitive,
            ..verb
        },
        _ => verb,
    };
    let voice = if verb.form == VerbForm::Participle {
        Voice::Passive
    } else {
        Voice::Active
    };
    if let Some(own) = likeness(state.lower) {
        let verb = if state.lower == Some(VerbForm::Infinitive) {
            non_finite
        } else {
            verb
        };
        moves.push(lower_verb(state, verb, voice, cost + own));
    } else if !is_finite(non_finite.form) {
        let own = if verb.form == VerbForm::Base {
            40
        } else if state.lower.is_some() {
            8
        } else {
            22
        };
        moves.push(lower_verb(state, non_finite, voice, cost + own));
    }
    // In "land that he owns or controls", the verb just before is the one that is joined.
    let follows_lower_verb =
        state.lower.is_some() && state.position == Position::Conjunction(Conjunct::Verb);
    if state.depth() > 0 || follows_lower_verb {
        return;
    }
    // A verb is more often joined to the nearest verb than to the main one.
    let cost = cost + if state.lower.is_some() { 6 } else { 0 };
    let mut next = state;
    (next.lower, next.needs_gap) = (None, false);
    let cost = cost + if state.needs_gap { UNUSED_GAP } else { 0 };
    if !is_finite(non_finite.form)
        && let Some(own) = likeness(state.governed)
    {
        moves.push((
            enter(next, non_finite, Voice::Active, ClauseLevel::Main),
            WordRole::GovernedVerb,
            cost + own,
        ));
        if voice == Voice::Passive {
            moves.push((
                enter(next, verb, Voice::Passive, ClauseLevel::Main),
                WordRole::GovernedVerb,
                cost + own,
            ));
        }
    }
    if let Some(own) = likeness(state.main) {
        moves.push((
            enter(next, verb, Voice::Active, ClauseLevel::Main),
            WordRole::JoinedVerb,
            cost + own + 3,
        ));
    }
}
