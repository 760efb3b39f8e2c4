//! Keeps a consultation's memory within bounds: compacts the store, and fails if it is still too large.

use foldhash::HashSet;

use crate::compile::bytecode::Op;
use crate::engine::halt::Step;
use crate::engine::{EntryId, Environment, Failure, Machine};
use crate::source::limits;

/// Follows each assignment.
#[inline]
pub(super) fn keep_within_limits(machine: &mut Machine, env: Environment) -> Step {
    if machine.store.is_worth_compacting() {
        compact(machine, env);
    }
    if machine.store.text_bytes() > limits::WORKING_TEXT_BYTES {
        return Err(machine.fail(env, Failure::TooMuchText));
    }
    if machine.store.bytes() > limits::WORKING_BYTES {
        return Err(machine.fail(env, Failure::TooMuchMemory));
    }
    Ok(())
}

#[cold]
fn compact(machine: &mut Machine, env: Environment) {
    let mut in_use = Vec::new();
    visit_reasons(machine, &mut |reasons| in_use.extend_from_slice(reasons));
    let mut marks = forgetting_marks(machine, env);
    visit_marks(machine, &mut |length| marks.push(*length));
    if let Some(renumbering) = machine.store.compact(&in_use, marks) {
        visit_reasons(machine, &mut |reasons| renumbering.entries(reasons));
        visit_marks(machine, &mut |length| *length = renumbering.length(*length));
        machine.agenda.renumber(&renumbering);
        for held in machine.pass.held_back.values_mut() {
            held.made_at = renumbering.length(held.made_at);
        }
        machine.pass.last_held_at = renumbering.length(machine.pass.last_held_at);
    }
}

/// Every list of entries outside the store. Bookmarks are left out, as compacting makes them lapse.
fn visit_reasons(machine: &mut Machine, visit: &mut dyn FnMut(&mut [EntryId])) {
    visit(machine.operands.all_reasons());
    machine.stack.visit_reasons(visit);
    for held in machine.pass.held_back.values_mut() {
        visit(&mut held.reasons);
    }
}

/// Every length of the log that the machine has noted, and may go back to.
fn visit_marks(machine: &mut Machine, visit: &mut dyn FnMut(&mut usize)) {
    let pass = &mut machine.pass;
    pass.undo_from.iter_mut().for_each(&mut *visit);
    pass.provisional_from.iter_mut().for_each(&mut *visit);
    visit(&mut pass.earlier_entries);
    for running in machine.stack.activations_mut() {
        let mut length = running.entries as usize;
        visit(&mut length);
        running.entries = length as u32;
    }
}

/// The lengths that `FORGET` and back-tracking could cut the log to.
fn forgetting_marks(machine: &Machine, env: Environment) -> Vec<usize> {
    let mut forgettable = HashSet::default();
    for op in &env.program.code.ops {
        if let Op::Forget(fact) = op {
            forgettable.insert(*fact);
        }
    }
    let store = &machine.store;
    let is_mark = |&entry: &EntryId| {
        forgettable.contains(&store.entry(entry).slot.fact) && store.history(entry).nth(1).is_none()
    };
    let firsts = (0..store.len()).map(EntryId::new).filter(is_mark);
    let marks = firsts.chain(store.premises().iter().copied());
    marks.map(EntryId::index).collect()
}
