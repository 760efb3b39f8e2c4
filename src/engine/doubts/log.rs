//! The branches that a consultation has passed, each with the facts that decided it.

use foldhash::HashMap;

use crate::compile::Compiled;
use crate::compile::bytecode::{Address, Op, RoutineId};
use crate::engine::machine::frames::{Activation, Mode};
use crate::engine::{EntryId, Scope, Slot, Store};
use crate::value::Value;

/// A guard, an assignment of an uncertain value, a weighing of examples, or an `UNKNOWN` test of a fact
/// that had no value. The instruction at `address` says which.
#[derive(Clone, Debug)]
pub(in crate::engine) struct Branch {
    pub address: Address,
    /// The routine that has the instruction, and the instances in scope there.
    pub routine: RoutineId,
    pub scope: Scope,
    /// The rule that was fired, and the instances that it was fired for.
    pub firing: RoutineId,
    pub home: Scope,
    pub mode: Mode,
    /// Slots and not entries, so that the log stays valid when the store is cut short or compacted.
    pub read: Vec<Slot>,
    /// Whether any of those was uncertain when it was read.
    pub met_uncertainty: bool,
    /// The `Activation::serial` of the firing that last passed this branch.
    serial: u32,
}

/// It has one record for each branch however often that is passed, so a loop does not make it grow.
#[derive(Clone, Debug, Default)]
pub(in crate::engine) struct BranchLog {
    branches: Vec<Branch>,
    /// The index of each branch, by its address, scope, firing and home.
    indexes: HashMap<(Address, Scope, RoutineId, Scope), usize>,
    /// For a slot that has no value, the branches whose uncertainty kept it from being assigned.
    blockers: HashMap<Slot, Vec<usize>>,
}

impl BranchLog {
    pub fn clear(&mut self) {
        if !self.branches.is_empty() {
            self.branches.clear();
            self.indexes.clear();
            self.blockers.clear();
        }
    }

    pub fn branches(&self) -> &[Branch] {
        &self.branches
    }

    /// Notes the branch at `running`'s instruction, which these entries decided. Returns its index.
    pub fn note(
        &mut self,
        running: &Activation,
        root: &Activation,
        store: &Store,
        read: &[EntryId],
    ) -> usize {
        let index = self.note_slots(running, root, store.slots_of(read));
        let is_uncertain = |entry: &EntryId| {
            entry.index() < store.len() && store.entry(*entry).value == Value::Uncertain
        };
        self.branches[index].met_uncertainty |=
            store.has_uncertain_values() && read.iter().any(is_uncertain);
        index
    }

    /// Notes that `UNKNOWN` found no value for a fact.
    pub fn note_absence(&mut self, running: &Activation, root: &Activation, slot: Slot) {
        self.note_slots(running, root, std::iter::once(slot));
    }

    fn note_slots(
        &mut self,
        running: &Activation,
        root: &Activation,
        read: impl Iterator<Item = Slot>,
    ) -> usize {
        let key = (running.address, running.scope, root.routine, root.home);
        let index = *self.indexes.entry(key).or_insert(self.branches.len());
        if index == self.branches.len() {
            self.branches.push(Branch {
                address: running.address,
                routine: running.routine,
                scope: running.scope,
                firing: root.routine,
                home: root.home,
                mode: root.mode,
                read: Vec::new(),
                met_uncertainty: false,
                serial: root.serial,
            });
        }
        let branch = &mut self.branches[index];
        // A new firing of a rule supersedes the last. Each turn of a loop counts, and so does each
        // firing of a daemon.
        if branch.serial != root.serial && !matches!(root.mode, Mode::Daemon | Mode::Forward) {
            branch.read.clear();
            branch.met_uncertainty = false;
        }
        (branch.serial, branch.mode) = (root.serial, root.mode);
        let earlier = branch.read.len();
        branch.read.extend(read);
        // Removing repeats only when the length passes a power of two keeps a long loop linear.
        if earlier > 0 && branch.read.len().ilog2() > earlier.ilog2() {
            branch.read.sort_unstable();
            branch.read.dedup();
        }
        index
    }

    /// `Op::Guard`: notes the branch, whose value and reasons are given.
    #[inline(never)]
    pub fn note_guard(
        &mut self,
        (program, store): (&Compiled, &Store),
        (running, root): (&Activation, &Activation),
        (value, reasons): (&Value, &[EntryId]),
    ) {
        if reasons.is_empty() {
            return;
        }
        let index = self.note(running, root, store, reasons);
        if *value != Value::Uncertain {
            return;
        }
        let Op::Guard(end) = program.code.ops[running.address as usize] else {
            return;
        };
        let skipped = program.guarded_by(running.address, end);
        for write in program.footprint(skipped, |_| false).writes {
            let slot = store.slot(&program.catalogue, running.scope, write.fact);
            if store.latest(slot).is_none() {
                let blockers = self.blockers.entry(slot).or_default();
                if !blockers.contains(&index) {
                    blockers.push(index);
                }
            }
        }
    }

    /// The uncertain values that kept rules from assigning a fact, so that it has to be asked.
    pub fn blockers_of(&self, store: &Store, slot: Slot) -> Vec<EntryId> {
        let Some(branches) = self.blockers.get(&slot) else {
            return Vec::new();
        };
        let mut read: Vec<Slot> = branches
            .iter()
            .flat_map(|&index| self.branches[index].read.iter().copied())
            .collect();
        read.sort_unstable();
        read.dedup();
        let entries = read.into_iter().filter_map(|slot| store.latest(slot));
        entries
            .filter(|&entry| store.entry(entry).value == Value::Uncertain)
            .collect()
    }
}
