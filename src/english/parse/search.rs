//! Finds the cheapest path through the grammar, by a beam search that is linear in the words.

use super::grammar::{self, Moves, UNGRAMMATICAL};
use super::readings::{self, Cost, Verb};
use super::state::{ClauseKind, ClauseLevel, Position, State, Voice, WordRole};
use super::tokens::{MAX_TOKENS, Token};
use super::verb_moves::UNUSED_GAP;
use crate::english::words::function_words::{Auxiliary, Number, VerbForm};
use crate::english::words::table_format::traits;

/// The most partial parses that are kept after each token.
const BEAM_SIZE: usize = 96;
/// A partial parse that costs this much more than the cheapest is dropped.
const BEAM_COST_MARGIN: Cost = 110;
/// The cost of passing over a word that fits nowhere.
const SKIP: Cost = 95;

/// One way to parse a whole text.
#[derive(Debug)]
pub(crate) struct Parse {
    /// The role of each token.
    pub(crate) roles: Vec<WordRole>,
    pub(crate) cost: Cost,
    /// Whether the text is singular or plural, when it is parsed as a noun phrase.
    pub(crate) number: Number,
    pub(crate) rival: Option<Rival>,
}

/// The cheapest parse that takes another token as the main verb.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Rival {
    /// How much more it costs than the parse that beat it.
    pub(crate) margin: u8,
    /// The index of its main verb's token.
    pub(crate) verb: u8,
}

/// The cheapest parse that has a main verb, and the cheapest that has none.
#[derive(Debug)]
pub(crate) struct Parses {
    pub(crate) clause: Option<Parse>,
    pub(crate) noun_phrase: Option<Parse>,
}

/// What is known about the text beforehand.
#[derive(Clone, Copy)]
pub(crate) enum Expect {
    Anything,
    NounPhrase,
    /// The main verb is this token.
    VerbAt(usize),
    /// The text follows the auxiliary of a question.
    AfterAuxiliary(Auxiliary),
}

/// A parse of the tokens so far. `role` is that of the latest token, and `cost` is the total.
#[derive(Clone, Copy)]
struct PartialParse {
    state: State,
    cost: Cost,
    role: WordRole,
    /// The index of the partial parse that this one extends, in the beam of the token before.
    parent: u8,
    /// The index of the main verb's token, or 0 before it is reached.
    verb: u8,
    rival: Option<Rival>,
}

impl PartialParse {
    /// Remembers a parse that lost to this one by `margin`, if it has another main verb.
    fn note_loser(&mut self, loser: &PartialParse, margin: Cost) {
        let margin = u8::try_from(margin).unwrap_or(u8::MAX);
        let rival = if loser.verb == self.verb {
            loser.rival.map(|rival| Rival {
                margin: rival.margin.saturating_add(margin),
                ..rival
            })
        } else {
            Some(Rival {
                margin,
                verb: loser.verb,
            })
        };
        self.rival = self.rival.into_iter().chain(rival).min();
    }
}

pub(crate) fn parse(tokens: &[Token], expect: Expect) -> Parses {
    let first = PartialParse {
        state: first_state(expect),
        cost: 0,
        role: WordRole::Other,
        parent: 0,
        verb: 0,
        rival: None,
    };
    let mut beams = Vec::with_capacity(tokens.len() + 1);
    beams.push(vec![first]);
    let (mut readings, mut moves) = (Vec::new(), Moves::new());
    let mut candidates = Candidates::default();
    for index in 0..tokens.len() {
        readings::read(tokens, index, &mut readings);
        let allows = |role: WordRole| match expect {
            Expect::NounPhrase => role != WordRole::MainVerb,
            Expect::VerbAt(verb) if index <= verb => {
                (role == WordRole::MainVerb) == (index == verb)
            }
            _ => true,
        };
        for (parent, path) in beams[index].iter().enumerate() {
            let mut offer = |state: &State, role: WordRole, cost: Cost| {
                if allows(role) {
                    candidates.offer(path.cost + cost, || PartialParse {
                        state: *state,
                        cost: path.cost + cost,
                        role,
                        parent: parent as u8,
                        verb: if role == WordRole::MainVerb {
                            index as u8
                        } else {
                            path.verb
                        },
                        rival: path.rival,
                    });
                }
            };
            for &(reading, rarity) in &readings {
                moves.clear();
                grammar::advance(path.state, reading, &mut moves);
                for (state, role, cost) in &moves {
                    offer(state, *role, rarity + cost);
                }
            }
            offer(&path.state, WordRole::Other, SKIP);
        }
        beams.push(candidates.prune());
    }
    // The last token of a text that was cut short need not end a phrase.
    let ending_cost: fn(State) -> Cost = if tokens.len() >= MAX_TOKENS {
        |_| 0
    } else {
        ending_cost
    };
    Parses {
        clause: best(&beams, |state| state.main.is_some(), ending_cost),
        noun_phrase: best(&beams, |state| state.main.is_none(), ending_cost),
    }
}

fn first_state(expect: Expect) -> State {
    match expect {
        Expect::AfterAuxiliary(Auxiliary::Be) => {
            // "is the buyer a minor" reads like a verb with two objects.
            let start = State::new(ClauseKind::Main);
            let mut state = start.close().map_or(start, |(closed, _)| closed);
            let (form, traits) = (VerbForm::Third, traits::DOUBLE);
            let verb = Verb {
                form,
                auxiliary: None,
                transitive_percent: 100,
                traits,
            };
            state.main = Some(form);
            state.leaving_head(Position::Verb {
                verb,
                voice: Voice::Active,
                level: ClauseLevel::Main,
            })
        }
        Expect::AfterAuxiliary(_) => State::new(ClauseKind::Inverted),
        _ => State::new(ClauseKind::Main),
    }
}

/// The partial parses that end at one token, before they are pruned.
#[derive(Default)]
struct Candidates {
    paths: Vec<PartialParse>,
    /// A sort key for each of `paths`: its cost in the high 32 bits and its index in the low 32, so
    /// that ties stay in the order in which they were offered.
    ranks: Vec<i64>,
    cheapest: Option<Cost>,
}

impl Candidates {
    #[inline]
    fn offer(&mut self, cost: Cost, path: impl FnOnce() -> PartialParse) {
        let cheapest = self.cheapest.map_or(cost, |cheapest| cheapest.min(cost));
        self.cheapest = Some(cheapest);
        if cost <= cheapest + BEAM_COST_MARGIN {
            self.ranks
                .push(i64::from(cost) << 32 | self.paths.len() as i64);
            self.paths.push(path());
        }
    }

    /// Returns the next beam: the cheapest partial parse for each state, up to `BEAM_SIZE` of them.
    /// Leaves the candidates empty for the next token.
    fn prune(&mut self) -> Vec<PartialParse> {
        let cost_limit = i64::from(self.cheapest.take().unwrap_or(0) + BEAM_COST_MARGIN);
        self.ranks.retain(|rank| rank >> 32 <= cost_limit);
        self.ranks.sort_unstable();
        let mut kept: Vec<PartialParse> = Vec::with_capacity(self.ranks.len().min(BEAM_SIZE));
        // A hash table of indexes into `kept`, to find repeated states. It has more slots than
        // `BEAM_SIZE`, so probing always ends.
        let mut slots = [u8::MAX; 1 << u8::BITS];
        for &rank in &self.ranks {
            let path = &self.paths[rank as u32 as usize];
            let mut slot = path.state.quick_hash();
            while let Some(other) = kept.get(usize::from(slots[usize::from(slot)]))
                && other.state != path.state
            {
                slot = slot.wrapping_add(1);
            }
            if let Some(winner) = kept.get_mut(usize::from(slots[usize::from(slot)])) {
                winner.note_loser(path, path.cost - winner.cost);
            } else {
                slots[usize::from(slot)] = kept.len() as u8;
                kept.push(*path);
            }
            if kept.len() == BEAM_SIZE {
                break;
            }
        }
        self.paths.clear();
        self.ranks.clear();
        kept
    }
}

/// Picks the cheapest finished parse whose state `is_wanted`, and follows its parents back to
/// collect the roles.
fn best(
    beams: &[Vec<PartialParse>],
    is_wanted: fn(&State) -> bool,
    ending_cost: fn(State) -> Cost,
) -> Option<Parse> {
    let total = |path: &PartialParse| path.cost + ending_cost(path.state);
    let finished = beams.last()?.iter().filter(|path| is_wanted(&path.state));
    let mut last = *finished.clone().min_by_key(|path| total(path))?;
    let cost = total(&last);
    if last.state.main.is_some() {
        finished.for_each(|other| last.note_loser(other, total(other) - cost));
    }
    let mut roles = Vec::with_capacity(beams.len());
    let mut path = &last;
    for beam in beams.iter().rev().skip(1) {
        roles.push(path.role);
        path = &beam[usize::from(path.parent)];
    }
    roles.reverse();
    let number = last
        .state
        .outermost()
        .map_or(Number::Either, |clause| clause.number);
    Some(Parse {
        roles,
        cost,
        number,
        rival: last.rival,
    })
}

/// The cost of ending the text in this state, with a phrase unfinished or a clause still lacking
/// its verb.
fn ending_cost(state: State) -> Cost {
    let unfinished = state.depth() - usize::from(state.main.is_none());
    let phrase = match grammar::end_phrase(state) {
        Some((ended, cost)) if ended.needs_gap => cost + UNUSED_GAP,
        Some((_, cost)) => cost,
        None => UNGRAMMATICAL,
    };
    phrase + UNGRAMMATICAL * unfinished as Cost
}
