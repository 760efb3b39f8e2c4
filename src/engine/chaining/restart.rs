//! Passes, and going back.
//!
//! By the language's rules the goal runs again from the top after each answer. Each such run is a *pass*.
//! Conclusions stay from one pass to the next, but whatever must not happen twice, such as adding to a
//! total, is undone first. If a new pass could only arrive at the same place, the machine resumes the
//! old one instead, which keeps a long consultation linear. `FORGET` also undoes and restarts.

use foldhash::HashMap;

use super::backward;
use super::firing::fire;
use super::forward::{self, Change};
use crate::check::model::RuleId;
use crate::compile::bytecode::RoutineId;
use crate::engine::halt::Step;
use crate::engine::machine::frames::{Activation, Frame, HeldBack, Mode};
use crate::engine::machine::operands::Height;
use crate::engine::{Aim, Environment, Failure, Machine, Scope, Slot, Trace};

#[derive(Clone, Debug)]
pub(in crate::engine) struct Pass {
    /// The rule that is reported on: the goal, unless `CALL GOAL` has named another.
    pub goal: Option<RuleId>,
    /// The facts that `goal` has assigned or determined.
    pub reported: Vec<Slot>,
    /// Whether starting again could differ from carrying on.
    pub must_repeat: bool,
    /// The length of the log before the first thing that must not count twice.
    pub undo_from: Option<usize>,
    /// The length of the log when each running provisional rule started, outermost first.
    pub provisional_from: Vec<usize>,
    /// The values that rules fired backward have assigned but not stored, for when the facts are sought.
    pub held_back: HashMap<(RoutineId, Slot), HeldBack>,
    /// The length of the log when the newest of `held_back` was assigned.
    pub last_held_at: usize,
    /// How many calls the goal has made.
    pub call_count: usize,
    /// How many messages were queued before this pass began.
    pub earlier_messages: usize,
    /// The length of the log when this pass began.
    pub earlier_entries: usize,
}

impl Pass {
    pub fn new(goal: Option<RuleId>) -> Pass {
        Pass {
            goal,
            reported: Vec::new(),
            must_repeat: false,
            undo_from: None,
            provisional_from: Vec::new(),
            held_back: HashMap::default(),
            last_held_at: 0,
            call_count: 0,
            earlier_messages: 0,
            earlier_entries: 0,
        }
    }

    /// Adds a fact to the report, if the rule that assigned or determined it is the reported goal.
    #[inline]
    pub fn report_on(&mut self, running: &Activation, slot: Slot) {
        if running.mode == Mode::Goal
            && self.goal == Some(running.rule())
            && self.reported.last() != Some(&slot)
        {
            self.reported.push(slot);
        }
    }
}

pub(in crate::engine) fn begin_pass(machine: &mut Machine, env: Environment) -> Step {
    let goal = match machine.aim {
        Aim::Rule(rule) => Some(rule),
        Aim::Fact(_) => machine.pass.goal,
    };
    machine.pass = Pass {
        earlier_messages: machine.output.messages.len(),
        earlier_entries: machine.store.len(),
        ..Pass::new(goal)
    };
    // Daemons and forward rules do not fire again on a new pass, so what they wrote must stay.
    let document = &mut machine.output.document;
    document.retain(|(_, piece)| piece.reaction.is_some());
    machine.stack.push(Frame::Finish);
    match machine.aim {
        Aim::Rule(rule) => {
            if !env.program.catalogue.records.of_rule(rule).is_empty() {
                return Err(machine.fail(env, Failure::NoInstance));
            }
            fire(machine, env, rule.into(), Scope::SHARED, Mode::Goal);
        }
        Aim::Fact(slot) => backward::push_seek(machine, slot),
    }
    if !machine.agenda.is_empty() {
        machine.stack.push(Frame::Agenda);
    }
    Ok(())
}

/// Prepares for an answer about `slot`. The frames are kept under a `Resume` if a new pass would
/// arrive at the same place.
pub(in crate::engine) fn suspend_or_abandon_pass(machine: &mut Machine, slot: Slot) {
    let pass = &machine.pass;
    let may_resume = machine.stack.is_sought(slot)
        && !pass.must_repeat
        && !machine.output.verbose
        && machine.agenda.is_empty()
        && pass.undo_from.is_none()
        && pass.provisional_from.is_empty();
    if may_resume {
        machine.stack.push(Frame::Resume);
    } else {
        abandon_pass(machine);
    }
}

/// An answer has been propagated. Carries on from the lowest frame whose fact is now known, unless
/// the propagation did something that calls for a new pass.
pub(in crate::engine) fn resume(machine: &mut Machine) {
    machine.stack.pop();
    if !machine.pass.must_repeat
        && machine.agenda.is_empty()
        && let Some(index) = machine.stack.lowest_settled()
    {
        drop_frames_from(machine, index);
    } else {
        clear_stacks(machine);
    }
}

/// Drops the frames of a rule whose fact is already known, if it has gone on to need a question.
/// Returns whether there was one.
///
/// When facts come as answers, such a rule is abandoned at its next question. When they are given, it
/// runs on past that fact, and would ask for others that no consultation would have come to.
pub(super) fn drop_needless_rule(machine: &mut Machine) -> bool {
    let has_givens = machine.is_unattended || machine.store.preset() > 0;
    let Some(index) = machine.stack.lowest_settled() else {
        return false;
    };
    let must_finish = |frame: &Frame| match frame {
        Frame::Routine(running) => running.provisional || running.mode == Mode::Forward,
        _ => false,
    };
    if !has_givens
        || !machine.output.document.is_empty()
        || machine.stack.frames()[index..].iter().any(must_finish)
    {
        return false;
    }
    drop_frames_from(machine, index);
    true
}

/// Drops the `Seek` at this index, and all that it had set going.
fn drop_frames_from(machine: &mut Machine, index: usize) {
    if let Some(seek) = machine.stack.seek(index) {
        machine.operands.leave(seek.operands, 0);
    }
    machine.stack.truncate(index);
}

/// Undoes what the next pass will do again.
pub(in crate::engine) fn abandon_pass(machine: &mut Machine) {
    let provisional_from = machine.pass.provisional_from.first().copied();
    let marks = machine.pass.undo_from.into_iter().chain(provisional_from);
    if let Some(length) = marks.min() {
        undo(machine, length);
    }
    clear_stacks(machine);
}

/// Lets the conclusions of a finished pass stand. `undo_from` is kept, since a later premise would run
/// the goal again.
pub(in crate::engine) fn end_pass(machine: &mut Machine) {
    let undo_from = machine.pass.undo_from;
    clear_stacks(machine);
    machine.pass.undo_from = undo_from;
}

/// Undoes all but the first `length` entries of the log.
pub(super) fn undo(machine: &mut Machine, length: usize) {
    machine.store.truncate(length);
    machine.agenda.truncate(length);
    let pass = &mut machine.pass;
    if length < pass.last_held_at {
        pass.held_back.retain(|_, held| held.made_at <= length);
        pass.last_held_at = length;
    }
    pass.undo_from = pass.undo_from.map(|from| from.min(length));
}

/// `FORGET fact`: drops the fact and all that came after it.
pub(in crate::engine) fn forget(machine: &mut Machine, slot: Slot) {
    let latest = machine.store.latest(slot);
    let Some(first) = latest.and_then(|latest| machine.store.history(latest).last()) else {
        return;
    };
    let premises = machine.store.premises().len();
    machine.trace(Trace::Forgot(slot));
    undo(machine, first.index());
    if machine.store.premises().len() < premises {
        restart(machine);
    } else {
        // With the same premises, a restart would only arrive here again.
        machine.operands.void_reasons_from(first.index());
        machine.pass.must_repeat = true;
    }
}

/// Goes back to when there were only so many premises and entries, and starts again. If that forgets no
/// answer, the same steps would lead here for ever.
pub(in crate::engine) fn back_track(
    machine: &mut Machine,
    env: Environment,
    premises: usize,
    entries: usize,
) -> Step {
    let Some(&first) = machine.store.premises().get(premises) else {
        return Err(machine.fail(env, Failure::EndlessLoop));
    };
    for index in premises..machine.store.premises().len() {
        let slot = machine.store.entry(machine.store.premises()[index]).slot;
        machine.trace(Trace::Forgot(slot));
    }
    undo(machine, entries.min(first.index()));
    restart(machine);
    Ok(())
}

/// Starts afresh after premises have been dropped.
fn restart(machine: &mut Machine) {
    abandon_pass(machine);
    let premises = machine.store.premises().len();
    machine.goal_calls.forget_after(premises);
    // What followed from the presets came after them in the log. If that has gone, it is drawn again.
    if machine.store.len() == machine.store.preset() {
        propagate_presets(machine);
    }
}

/// Queues the propagation of each preset, so that the first is on top of the stack.
pub(in crate::engine) fn propagate_presets(machine: &mut Machine) {
    for index in (0..machine.store.preset()).rev() {
        let slot = machine.store.entry(machine.store.premises()[index]).slot;
        forward::propagate_silently(machine, slot, Change::New);
    }
}

fn clear_stacks(machine: &mut Machine) {
    machine.stack.truncate(0);
    machine.operands.leave(Height::default(), 0);
    machine.deferred.clear();
    machine.pass.undo_from = None;
    machine.pass.provisional_from.clear();
}
