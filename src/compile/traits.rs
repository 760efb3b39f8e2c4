//! What a rule does, itself or through the rules that it calls, that limits how it may be fired.

use super::bytecode::{Bytecode, RoutineId};
use crate::check::model::Catalogue;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Traits {
    /// It has an assignment that reads its own target, so running it twice counts twice.
    pub accumulates: bool,
    /// It sets values that it may go on to change, so they only stand once it has finished.
    pub revises: bool,
    /// It adds to the document.
    pub writes: bool,
    /// It speaks, forgets, exits or passes control on.
    pub acts: bool,
    /// It is a goal or is called by name, so its author has chosen when it acts.
    pub is_directed: bool,
    /// It assigns a fact that another rule assigns too.
    has_rival: bool,
    /// It calls a rule that has a rival. A called rule overwrites, which a silent firing may not do.
    overwrites_by_call: bool,
    /// Chaining can fire it to find a fact, so it loses nothing by not being fired silently.
    can_be_sought: bool,
}

impl Traits {
    /// Whether a plain `RULE` with these traits can be fired early without anyone noticing.
    pub fn may_fire_silently(self) -> bool {
        !(self.accumulates
            || self.writes
            || (self.acts && self.is_directed)
            || (self.overwrites_by_call && self.can_be_sought))
    }

    fn with_callee(self, callee: Traits) -> Traits {
        Traits {
            accumulates: self.accumulates || callee.accumulates,
            revises: self.revises || callee.revises,
            writes: self.writes || callee.writes,
            acts: self.acts || callee.acts,
            overwrites_by_call: self.overwrites_by_call
                || callee.overwrites_by_call
                || callee.has_rival,
            ..self
        }
    }
}

/// Gives each rule the traits of all the rules that it calls, however indirectly.
pub(super) fn spread_through_calls(code: &mut Bytecode, catalogue: &Catalogue) {
    let mut calls = Vec::new();
    for rule in catalogue.rule_ids() {
        let caller = RoutineId::from(rule);
        code.routines[caller.index()].traits.is_directed = catalogue.rule(rule).is_goal;
        for callee in code.ops_of(caller).iter().filter_map(|&op| code.callee(op)) {
            calls.push((callee.index(), caller.index()));
        }
    }
    if !calls.is_empty() {
        mark_rivals(code, catalogue);
    }
    calls.sort_unstable();
    let mut changed: Vec<usize> = calls.iter().map(|&(callee, _)| callee).collect();
    changed.dedup();
    changed
        .iter()
        .for_each(|&callee| code.routines[callee].traits.is_directed = true);
    while let Some(callee) = changed.pop() {
        let first = calls.partition_point(|&(other, _)| other < callee);
        for &(_, caller) in calls[first..]
            .iter()
            .take_while(|&&(other, _)| other == callee)
        {
            let traits = code.routines[caller]
                .traits
                .with_callee(code.routines[callee].traits);
            if std::mem::replace(&mut code.routines[caller].traits, traits) != traits {
                changed.push(caller);
            }
        }
    }
}

fn mark_rivals(code: &mut Bytecode, catalogue: &Catalogue) {
    let mut first_writers = vec![None; catalogue.facts.len()];
    for routine in catalogue.rule_ids().map(RoutineId::from) {
        for address in code.addresses_of(routine) {
            let Some(fact) = code.ops[address as usize].fact_written() else {
                continue;
            };
            code.routines[routine.index()].traits.can_be_sought = true;
            let first = *first_writers[fact.index()].get_or_insert(routine);
            if first != routine {
                code.routines[first.index()].traits.has_rival = true;
                code.routines[routine.index()].traits.has_rival = true;
            }
        }
    }
}
