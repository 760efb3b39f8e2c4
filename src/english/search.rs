//! Finds the cheapest path through the grammar, by a beam search that is linear in the words.

use super::function_words::{Auxiliary, Form, Number};
use super::grammar::{self, FAULT, Moves};
use super::layout::traits;
use super::readings::{self, Cost, Verb};
use super::state::{ClauseKind, Place, Role, State};
use super::tokens::{MAX_TOKENS, Token};
use super::verb_moves::UNUSED_GAP;

const BEAM_SIZE: usize = 96;
const BEAM_WIDTH: Cost = 110;
/// The cost of passing over a word that fits nowhere.
const SKIP: Cost = 95;

/// One reading of a whole text.
#[derive(Debug)]
pub(super) struct Parse {
    /// One for each token.
    pub(super) roles: Vec<Role>,
    pub(super) cost: Cost,
    /// The number of a noun phrase.
    pub(super) number: Number,
}

/// The best reading as a clause and the best as a noun phrase.
#[derive(Debug)]
pub(super) struct Parses {
    pub(super) clause: Option<Parse>,
    pub(super) noun_phrase: Option<Parse>,
}

/// What is known about the text beforehand.
#[derive(Clone, Copy)]
pub(super) enum Expect {
    Anything,
    NounPhrase,
    /// The main verb is this token.
    VerbAt(usize),
    /// The text follows the auxiliary of a question.
    AfterAuxiliary(Auxiliary),
}

#[derive(Clone, Copy)]
struct Path {
    state: State,
    cost: Cost,
    role: Role,
    /// The path that this extends, among those of the token before.
    parent: usize,
}

pub(super) fn parse(tokens: &[Token], expect: Expect) -> Parses {
    let first = Path {
        state: first_state(expect),
        cost: 0,
        role: Role::Other,
        parent: 0,
    };
    let mut beams = vec![vec![first]];
    let (mut readings, mut moves) = (Vec::new(), Moves::new());
    for index in 0..tokens.len() {
        readings::read(tokens, index, &mut readings);
        let mut beam = Vec::new();
        for (parent, path) in beams[index].iter().enumerate() {
            for &(reading, rarity) in &readings {
                grammar::advance(path.state, reading, &mut moves);
                beam.extend(moves.drain(..).map(|(state, role, cost)| Path {
                    state,
                    cost: path.cost + rarity + cost,
                    role,
                    parent,
                }));
            }
            beam.push(Path {
                cost: path.cost + SKIP,
                role: Role::Other,
                parent,
                ..*path
            });
        }
        match expect {
            Expect::NounPhrase => beam.retain(|path| path.role != Role::MainVerb),
            Expect::VerbAt(verb) if index <= verb => {
                force_verb(&mut beam, index == verb);
            }
            _ => {}
        }
        beams.push(prune(beam));
    }
    let is_cut_short = tokens.len() >= MAX_TOKENS;
    Parses {
        clause: best(&beams, |state| state.main.is_some(), is_cut_short),
        noun_phrase: best(&beams, |state| state.main.is_none(), is_cut_short),
    }
}

fn first_state(expect: Expect) -> State {
    match expect {
        Expect::AfterAuxiliary(Auxiliary::Be) => {
            // "is the buyer a minor" reads like a verb with two objects.
            let start = State::new(ClauseKind::Main);
            let mut state = start.close().map_or(start, |(closed, _)| closed);
            let (form, traits) = (Form::Third, traits::DOUBLE);
            let verb = Verb {
                form,
                auxiliary: None,
                transitive_percent: 100,
                traits,
            };
            state.main = Some(form);
            state.past_head(Place::Verb {
                verb,
                is_passive: false,
                is_main: true,
            })
        }
        Expect::AfterAuxiliary(_) => State::new(ClauseKind::Inverted),
        _ => State::new(ClauseKind::Main),
    }
}

fn force_verb(beam: &mut Vec<Path>, is_here: bool) {
    beam.retain(|path| (path.role == Role::MainVerb) == is_here);
}

/// Keeps the cheapest path to each state, and only the cheapest states.
fn prune(mut paths: Vec<Path>) -> Vec<Path> {
    let cheapest = paths.iter().map(|path| path.cost).min().unwrap_or(0);
    paths.retain(|path| path.cost <= cheapest + BEAM_WIDTH);
    paths.sort_by_key(|path| path.cost);
    let mut kept: Vec<Path> = Vec::with_capacity(paths.len().min(BEAM_SIZE));
    for path in paths {
        if kept.len() == BEAM_SIZE {
            break;
        }
        if kept.iter().all(|other| other.state != path.state) {
            kept.push(path);
        }
    }
    kept
}

fn best(beams: &[Vec<Path>], is_wanted: fn(&State) -> bool, is_cut_short: bool) -> Option<Parse> {
    let total = |path: &Path| {
        path.cost
            + if is_cut_short {
                0
            } else {
                ending_cost(path.state)
            }
    };
    let last = beams.last()?.iter().filter(|path| is_wanted(&path.state));
    let last = last.min_by_key(|path| total(path))?;
    let mut roles = Vec::with_capacity(beams.len());
    let mut path = last;
    for beam in beams.iter().rev().skip(1) {
        roles.push(path.role);
        path = &beam[path.parent];
    }
    roles.reverse();
    let number = last
        .state
        .outermost()
        .map_or(Number::Either, |clause| clause.number);
    Some(Parse {
        roles,
        cost: total(last),
        number,
    })
}

fn ending_cost(state: State) -> Cost {
    let unfinished = state.depth() - usize::from(state.main.is_none());
    let phrase = match grammar::end_phrase(state) {
        Some((ended, cost)) if ended.owes_gap => cost + UNUSED_GAP,
        Some((_, cost)) => cost,
        None => FAULT,
    };
    phrase + FAULT * unfinished as Cost
}
