//! What each branch could have changed by going another way.

use std::ops::Range;

use foldhash::{HashMap, HashSet};

use super::log::Branch;
use crate::check::model::{FactId, RuleId};
use crate::compile::Compiled;
use crate::compile::bytecode::{Address, Op};
use crate::compile::footprint::{Footprint, Rebinding, Write};
use crate::engine::machine::frames::Mode;
use crate::engine::{EntryId, Scope, Store};
use crate::value::Value;

pub(super) struct Reach<'a> {
    pub branch: &'a Branch,
    /// The instructions that the branch decided on, and the instances in scope at their start.
    pub stretch: Range<Address>,
    pub scope: Scope,
    pub footprint: Footprint,
    /// Whether the stretch is all of the rule that was fired.
    pub is_whole_firing: bool,
}

/// The reach of each branch that read a *suspect* fact: one that is uncertain, that follows from a
/// suspect fact, or that such a branch could have set. No other branch can be in doubt.
pub(super) fn suspect_branches<'a>(
    program: &Compiled,
    store: &Store,
    branches: &'a [Branch],
) -> Vec<Reach<'a>> {
    let mut suspects = Vec::new();
    let mut consequences: HashMap<FactId, HashSet<FactId>> = HashMap::default();
    for entry in (0..store.len()).map(EntryId::new) {
        let fact = store.entry(entry).slot.fact;
        if store.entry(entry).value == Value::Uncertain {
            suspects.push(fact);
        }
        for reason in store.slots_of(store.own_reasons(entry)) {
            consequences.entry(reason.fact).or_default().insert(fact);
        }
    }
    let mut readers: HashMap<FactId, Vec<usize>> = HashMap::default();
    for (index, branch) in branches.iter().enumerate() {
        for slot in &branch.read {
            readers.entry(slot.fact).or_default().push(index);
        }
    }
    let (mut reaches, mut is_reached) = (Vec::new(), vec![false; branches.len()]);
    // Taking a fact's entries out of the maps is what stops it being followed twice.
    while let Some(fact) = suspects.pop() {
        suspects.extend(consequences.remove(&fact).into_iter().flatten());
        for index in readers.remove(&fact).into_iter().flatten() {
            if !std::mem::replace(&mut is_reached[index], true) {
                let reach = reach_of(program, store, &branches[index]);
                suspects.extend(reach.footprint.writes.iter().map(|write| write.fact));
                reaches.push(reach);
            }
        }
    }
    reaches
}

fn reach_of<'a>(program: &Compiled, store: &Store, branch: &'a Branch) -> Reach<'a> {
    let (catalogue, code, address) = (&program.catalogue, &program.code, branch.address);
    let over = |stretch: Range<Address>, scope| {
        let may_be_new = |fact| store.latest(store.slot(catalogue, scope, fact)).is_none();
        Reach {
            branch,
            footprint: program.footprint(stretch.clone(), may_be_new),
            stretch,
            is_whole_firing: false,
            scope,
        }
    };
    let whole_firing = || Reach {
        is_whole_firing: true,
        ..over(code.addresses_of(branch.firing), branch.home)
    };
    let op = code.ops[address as usize];
    if matches!(op, Op::Unknown(_)) {
        return whole_firing();
    }
    let Op::Guard(end) = op else {
        let mut reach = over(address..address + 1, branch.scope);
        if let Op::Weigh(table) = op {
            let table = &code.example_tables[table as usize];
            let verdicts = (table.examples.iter()).flat_map(|example| example.verdicts.all());
            let writes = verdicts.chain([table.target]).map(|fact| Write {
                fact,
                address,
                is_indirect: false,
                instances: Rebinding::default(),
            });
            reach.footprint.writes.extend(writes);
        }
        return reach;
    };
    let reach = over(program.guarded_by(address, end), branch.scope);
    // Under `FIRST` or `CYCLE`, whether one `IF` runs decides whether others do.
    let header = (catalogue.records.headers).get(&RuleId::new(branch.routine.index()));
    let controls_others = header.is_some_and(|header| header.runs_first || header.cycles);
    // An `ERROR` in a rule for a fact matters only if that fact is needed.
    let fails_its_rule =
        reach.footprint.fails && matches!(branch.mode, Mode::Backward | Mode::Silent);
    if reach.footprint.steers_rule || controls_others || fails_its_rule {
        let mut whole = whole_firing();
        // The rest of the firing has run, so only what the branch itself skipped can end the run.
        whole.footprint.steers_run = reach.footprint.steers_run;
        whole.footprint.fails = reach.footprint.fails;
        return whole;
    }
    reach
}
