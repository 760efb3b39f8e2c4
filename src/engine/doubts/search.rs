//! Goes back from some results to the uncertain facts that could change them.

use foldhash::{HashMap, HashSet};

use super::reach::{Reach, suspect_branches};
use crate::check::model::{FactId, RuleId};
use crate::compile::Compiled;
use crate::compile::bytecode::{Effect, Op};
use crate::compile::footprint::Write;
use crate::engine::extensions::uncertain_lists::{Target, target_of};
use crate::engine::machine::frames::Mode;
use crate::engine::{EntryId, Machine, Slot, Source, Store};
use crate::syntax::tree::RuleKind;
use crate::value::Value;

/// What the doubts are to be about.
#[derive(Clone, Copy)]
pub(crate) enum Results<'a> {
    /// These facts, whether or not they have values.
    Facts(&'a [Slot]),
    /// All that the goal has to show: these facts, any that it might have added, and its document.
    Report(&'a [Slot]),
}

/// A branch and one of its writes, as indexes into `Search::reaches` and that reach's `writes`.
type Rival = (usize, usize);

struct Search<'a> {
    program: &'a Compiled,
    store: &'a Store,
    /// The rule that was run as the goal.
    goal: RuleId,
    reaches: Vec<Reach<'a>>,
    /// The writes that could have set each slot, and those that could have set a fact of any instance.
    rivals_of_slot: HashMap<Slot, Vec<Rival>>,
    rivals_of_fact: HashMap<FactId, Vec<Rival>>,
    /// Whether each of `reaches` has been found to bear on the results.
    is_relevant: Vec<bool>,
    seen_entries: HashSet<EntryId>,
    seen_slots: HashSet<Slot>,
    /// The slots of which an earlier value has been compared with its rivals.
    seen_revised: HashSet<Slot>,
    pending_entries: Vec<EntryId>,
    pending_slots: Vec<Slot>,
    doubts: Vec<EntryId>,
}

/// The uncertain entries that could change `results`, in the order of their facts.
pub(in crate::engine) fn doubts(
    machine: &Machine,
    program: &Compiled,
    results: Results,
) -> Vec<EntryId> {
    let store = &machine.store;
    if !store.has_uncertain_values() {
        return Vec::new();
    }
    let mut search = Search::new(machine, program);
    search.start_from(results, machine.pass.goal);
    loop {
        if let Some(entry) = search.pending_entries.pop() {
            search.examine(entry);
        } else if let Some(slot) = search.pending_slots.pop() {
            search.examine_deciding_slot(slot);
        } else {
            break;
        }
    }
    // A conclusion that has since been given a certain value is no doubt, but what it lacked still is.
    let (mut pending, mut seen, mut doubts) = (search.doubts, HashSet::default(), Vec::new());
    while let Some(id) = pending.pop() {
        let entry = store.entry(id);
        if entry.value != Value::Uncertain || !seen.insert(id) {
            continue;
        }
        if entry.source == Source::Premise || store.value(entry.slot) == Some(&Value::Uncertain) {
            doubts.push(id);
        } else {
            pending.extend(store.own_reasons(id));
        }
    }
    doubts.sort_by_key(|&entry| store.entry(entry).slot);
    doubts.dedup_by_key(|entry| store.entry(*entry).slot);
    doubts
}

impl<'a> Search<'a> {
    fn new(machine: &'a Machine, program: &'a Compiled) -> Search<'a> {
        let store = &machine.store;
        let reaches = suspect_branches(program, store, machine.branches.branches());
        let mut rivals_of_slot: HashMap<Slot, Vec<Rival>> = HashMap::default();
        let mut rivals_of_fact: HashMap<FactId, Vec<Rival>> = HashMap::default();
        for (reach_index, reach) in reaches.iter().enumerate() {
            for (write_index, write) in reach.footprint.writes.iter().enumerate() {
                let rivals = match target_of(program, store, reach.scope, write) {
                    Target::One(slot) => rivals_of_slot.entry(slot).or_default(),
                    Target::Each { .. } | Target::Needs(_) => {
                        rivals_of_fact.entry(write.fact).or_default()
                    }
                };
                rivals.push((reach_index, write_index));
            }
        }
        Search {
            program,
            store,
            goal: machine.goal,
            is_relevant: vec![false; reaches.len()],
            reaches,
            rivals_of_slot,
            rivals_of_fact,
            seen_entries: HashSet::default(),
            seen_slots: HashSet::default(),
            seen_revised: HashSet::default(),
            pending_entries: Vec::new(),
            pending_slots: Vec::new(),
            doubts: Vec::new(),
        }
    }

    /// Queues the results, and the branches that could have added to them or ended the run.
    fn start_from(&mut self, results: Results, goal: Option<RuleId>) {
        let (Results::Facts(slots) | Results::Report(slots)) = results;
        let (catalogue, store) = (&self.program.catalogue, self.store);
        for &slot in slots {
            match store.latest(slot) {
                Some(entry) => self.pending_entries.push(entry),
                None => self.explain_absence(slot),
            }
        }
        let stated: HashSet<Slot> = slots.iter().copied().collect();
        for index in 0..self.reaches.len() {
            let Reach {
                branch,
                footprint,
                scope,
                ..
            } = &self.reaches[index];
            let is_in_goal = branch.mode == Mode::Goal;
            let is_for_a_fact = matches!(branch.mode, Mode::Backward | Mode::Silent);
            let mut reports = (footprint.reports.iter())
                .filter(|&&fact| {
                    let details = catalogue.details(fact);
                    !details.system && !details.hidden && !details.unreported
                })
                .map(|&fact| store.slot(catalogue, *scope, fact));
            let is_reporting = is_in_goal && goal.is_some_and(|goal| branch.routine == goal.into());
            let adds_result = match results {
                // A goal that states nothing itself has a report on every conclusion.
                Results::Report([]) => {
                    let mut written = footprint.writes.iter().map(|write| write.fact);
                    let is_new = |fact| store.latest(store.slot(catalogue, *scope, fact)).is_none();
                    footprint.writes_document || written.any(is_new)
                }
                Results::Report(_) => {
                    footprint.writes_document
                        || (is_reporting && reports.any(|slot| !stated.contains(&slot)))
                }
                Results::Facts(_) => {
                    is_in_goal
                        && reports
                            .any(|slot| stated.contains(&slot) && store.latest(slot).is_none())
                }
            };
            if adds_result || footprint.steers_run || (footprint.fails && !is_for_a_fact) {
                self.mark_relevant(index);
            }
        }
        if matches!(results, Results::Report([])) {
            self.pending_entries.extend(store.conclusions());
        }
    }

    /// The writes that could have set a slot.
    fn rivals(&self, slot: Slot) -> impl Iterator<Item = &Rival> {
        let of_slot = self.rivals_of_slot.get(&slot).into_iter().flatten();
        let of_fact = self.rivals_of_fact.get(&slot.fact).into_iter().flatten();
        of_slot.chain(of_fact)
    }

    /// Finds the branches that kept a result from having a value. A rule that only fired silently did
    /// not: seeking the result stopped before that rule, for want of some other fact.
    fn explain_absence(&mut self, slot: Slot) {
        let mut found: Vec<usize> = self.rivals(slot).map(|&(reach, _)| reach).collect();
        found.retain(|&reach| self.reaches[reach].branch.mode != Mode::Silent);
        for reach in found {
            self.mark_relevant(reach);
        }
    }

    fn mark_relevant(&mut self, index: usize) {
        if !std::mem::replace(&mut self.is_relevant[index], true) {
            let (branch, store) = (self.reaches[index].branch, self.store);
            self.pending_slots.extend(&branch.read);
            if branch.met_uncertainty {
                let is_uncertain = |&entry: &EntryId| store.entry(entry).value == Value::Uncertain;
                let last_uncertain = |&slot| store.history(store.latest(slot)?).find(is_uncertain);
                self.doubts
                    .extend(branch.read.iter().filter_map(last_uncertain));
            }
        }
    }

    /// A slot that a relevant branch read. The log does not say which of its values, so all count.
    fn examine_deciding_slot(&mut self, slot: Slot) {
        if !self.seen_slots.insert(slot) {
            return;
        }
        let store = self.store;
        let Some(latest) = store.latest(slot) else {
            return self.challenge(slot, None);
        };
        self.pending_entries.extend(store.history(latest));
    }

    /// An entry that a result depends on.
    fn examine(&mut self, id: EntryId) {
        if !self.seen_entries.insert(id) {
            return;
        }
        let (program, store) = (self.program, self.store);
        let entry = store.entry(id);
        // A certain value rests on an uncertain one only if a rule tested for that, or passed over a
        // `STOP`. A duty is the exception: its reasons include dates that did not matter.
        let is_duty = program.catalogue.details(entry.slot.fact).part.is_some();
        for &reason in store.own_reasons(id) {
            let is_uncertain = |entry: EntryId| store.entry(entry).value == Value::Uncertain;
            if is_uncertain(reason) && !is_uncertain(id) && !is_duty {
                self.doubts.push(reason);
            }
            self.pending_entries.push(reason);
        }
        let is_latest = store.latest(entry.slot) == Some(id);
        let previous = store.history(id).nth(1);
        // A long total has many values. Comparing the first, the last and one other is enough.
        let is_compared = is_latest || previous.is_none() || self.seen_revised.insert(entry.slot);
        if is_compared {
            self.challenge(entry.slot, Some(id));
        }
        // A fact is no reason for itself, so an earlier value that the rule read is found this way.
        if let Some(previous) = previous
            && let Some(rule) = entry.source.rule()
            && (!is_compared || program.reads(rule.into(), entry.slot.fact))
        {
            self.pending_entries.push(previous);
        }
    }

    /// Finds the branches that could have given `slot` another value than `entry`, or any if it has none.
    fn challenge(&mut self, slot: Slot, entry: Option<EntryId>) {
        let prevails = |&&(reach, write): &&Rival| {
            let is_new = !self.is_relevant[reach];
            let reach = &self.reaches[reach];
            is_new
                && entry.is_none_or(|entry| {
                    self.could_prevail(reach, &reach.footprint.writes[write], entry)
                })
        };
        let found: Vec<Rival> = self.rivals(slot).filter(prevails).copied().collect();
        for &(reach, _) in &found {
            self.mark_relevant(reach);
        }
        // Each instance would otherwise go through these again.
        if !found.is_empty()
            && let Some(rivals) = self.rivals_of_fact.get_mut(&slot.fact)
        {
            rivals.retain(|&(reach, _)| !self.is_relevant[reach]);
        }
    }

    /// Whether the fact could have another value than `id`'s, had the branch gone another way.
    fn could_prevail(&self, reach: &Reach, write: &Write, id: EntryId) -> bool {
        let (code, branch, entry) = (&self.program.code, reach.branch, self.store.entry(id));
        let op = code.ops[branch.address as usize];
        let is_certain = entry.value != Value::Uncertain;
        // An uncertain value that was assigned and stands is a reason, and no hidden doubt.
        if op.fact_written().is_some() && !is_certain {
            return false;
        }
        let (rule, firing, address) = match entry.source {
            Source::Rule {
                rule,
                firing,
                address,
            } => (rule, firing, address),
            // No plain rule replaces a given. An answer would not have been asked for.
            Source::Premise if id.index() < self.store.preset() => {
                return overwrites(reach, write) && !self.gives_same(write, &entry.value);
            }
            Source::Premise | Source::Made | Source::Withdrawal => {
                return !self.gives_same(write, &entry.value);
            }
        };
        if address == write.address || reach.stretch.contains(&address) {
            return true;
        }
        if self.gives_same(write, &entry.value) {
            return false;
        }
        if firing == branch.firing {
            let is_overwritten_later = is_certain
                && branch.routine == rule.into()
                && address >= reach.stretch.end
                && !self.program.reads(branch.routine, write.fact)
                && !code
                    .ops_of(branch.routine)
                    .iter()
                    .any(|op| op.effect() == Effect::Loops || matches!(op, Op::EachStart { .. }));
            return !is_overwritten_later;
        }
        if overwrites(reach, write) {
            return true;
        }
        // The branch is in a rule for the fact, or in its examples, which come after all its rules.
        let Some(setter) = self.program.catalogue.rules.get(firing.index()) else {
            return true;
        };
        let is_chained = matches!(setter.kind, RuleKind::Plain | RuleKind::Backward)
            && firing == rule.into()
            && self.goal != rule;
        let is_earlier = branch.mode != Mode::Support
            && code.routine(branch.firing).rank < code.routine(firing).rank;
        !is_certain || (is_chained && is_earlier)
    }

    /// Whether the write assigns a constant, and that is `value`.
    fn gives_same(&self, write: &Write, value: &Value) -> bool {
        let code = &self.program.code;
        let [.., before, Op::Assign(_)] = code.ops[..=write.address as usize] else {
            return false;
        };
        code.constant(before)
            .is_some_and(|constant| constant.same_as(value))
    }
}

/// Whether the write would replace a value, whichever rule gave it.
fn overwrites(reach: &Reach, write: &Write) -> bool {
    let branch = reach.branch;
    let is_in_called_rule = branch.routine != branch.firing && !reach.is_whole_firing;
    write.is_indirect
        || is_in_called_rule
        || matches!(branch.mode, Mode::Goal | Mode::Forward | Mode::Daemon)
}
