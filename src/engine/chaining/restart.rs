//! One run of the goal from the top, and what happens between one run and the next.

use foldhash::HashMap;

use crate::check::model::RuleId;
use crate::compile::Compiled;
use crate::compile::bytecode::RoutineId;
use crate::engine::machine::frames::{Frame, Mode};
use crate::engine::machine::operands::Height;
use crate::engine::{
    Aim, EntryId, Failure, Machine, Premise, Scope, Slot, Source, Step, Trace, World,
};

#[derive(Clone, Debug)]
pub(in crate::engine) struct Pass {
    /// The rule that is reported on: the goal, unless `CALL GOAL` has named another.
    pub goal: Option<RuleId>,
    /// The facts that that rule has assigned or determined.
    pub reported: Vec<Slot>,
    /// Whether starting again could differ from carrying on.
    pub must_repeat: bool,
    /// The length of the log before the first thing that must not count twice.
    pub undo_from: Option<usize>,
    /// The same for each provisional rule that is running, outermost first.
    pub provisional_from: Vec<usize>,
    /// The uncertain values that backward rules have assigned, in case they read them back.
    pub doubts: HashMap<(RoutineId, Slot), (Source, Vec<EntryId>)>,
    pub calls: usize,
    /// The messages that were queued before this pass began.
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
            doubts: HashMap::default(),
            calls: 0,
            earlier_messages: 0,
            earlier_entries: 0,
        }
    }
}

impl Machine {
    /// Gives a new machine premises that are all in place before any rule runs.
    pub fn preset(&mut self, program: &Compiled, premises: &[Premise]) {
        for premise in premises {
            self.record_premise(program, premise.clone());
        }
        self.store.mark_premises_as_preset();
        self.propagate_presets();
    }

    /// Takes an answer. It need not be to the question that stopped the machine.
    pub fn supply(&mut self, program: &Compiled, premise: Premise) {
        let slot = premise.slot;
        let may_resume = self.stack.is_sought(slot)
            && !self.pass.must_repeat
            && !self.output.verbose
            && self.agenda.is_empty()
            && self.pass.undo_from.is_none()
            && self.pass.provisional_from.is_empty();
        if may_resume {
            self.stack.push(Frame::Resume);
        } else {
            self.abandon_pass();
        }
        self.record_premise(program, premise);
        self.stack.note_known(slot);
        self.trace(Trace::Determined(slot));
        self.push_reaction(slot, false, false);
    }

    /// Turns the machine to a side task, with all that it knows so far.
    pub fn redirect(&mut self, aim: Aim) {
        // The old aim will not run again, so the totals that it has worked out stand.
        self.pass.undo_from = None;
        self.abandon_pass();
        self.aim = aim;
        self.calls.clear();
        self.output.document.clear();
    }

    pub(in crate::engine) fn begin_pass(&mut self, world: World) -> Step {
        let goal = match self.aim {
            Aim::Rule(rule) => Some(rule),
            Aim::Fact(_) => self.pass.goal,
        };
        self.pass = Pass {
            earlier_messages: self.output.messages.len(),
            earlier_entries: self.store.len(),
            ..Pass::new(goal)
        };
        self.output
            .document
            .retain(|(_, piece)| piece.reaction.is_some());
        self.stack.push(Frame::Finish);
        match self.aim {
            Aim::Rule(rule) if self.scope_for(world, rule, Scope::SHARED).is_none() => {
                return Err(self.fail(world, Failure::NoInstance));
            }
            Aim::Rule(rule) => self.fire(world, rule.into(), Scope::SHARED, Mode::Goal),
            Aim::Fact(slot) => self.push_seek(slot),
        }
        if !self.agenda.is_empty() {
            self.stack.push(Frame::Agenda);
        }
        Ok(())
    }

    /// Carries on from the lowest frame whose fact is now known, if that is safe.
    pub(in crate::engine) fn resume(&mut self) -> Step {
        self.stack.pop();
        let may_resume = !self.pass.must_repeat && self.agenda.is_empty();
        let settled = self.stack.lowest_settled().filter(|_| may_resume);
        match settled.and_then(|index| Some((index, self.stack.seek(index)?.operands))) {
            Some((index, operands)) => {
                self.stack.truncate(index);
                self.operands.leave(operands, 0);
            }
            None => self.clear_stacks(),
        }
        Ok(())
    }

    /// Undoes what the next pass will do again.
    fn abandon_pass(&mut self) {
        let from = self
            .pass
            .undo_from
            .into_iter()
            .chain(self.pass.provisional_from.first().copied())
            .min();
        if let Some(length) = from {
            self.undo(length);
        }
        self.clear_stacks();
    }

    /// Conclusions stand once the pass is over. What counts only once stays marked, as a later
    /// premise runs the goal again.
    pub(in crate::engine) fn end_pass(&mut self) {
        let undo_from = self.pass.undo_from;
        self.clear_stacks();
        self.pass.undo_from = undo_from;
    }

    pub(in crate::engine) fn undo(&mut self, length: usize) {
        self.store.truncate(length);
        self.agenda.truncate(length);
        self.pass
            .doubts
            .retain(|_, (_, reasons)| reasons.iter().all(|reason| reason.index() < length));
        self.pass.undo_from = self.pass.undo_from.map(|from| from.min(length));
    }

    /// Starts afresh after premises have been dropped.
    pub(in crate::engine) fn restart(&mut self) {
        self.abandon_pass();
        let premises = self.store.premises().len();
        self.calls
            .truncate(self.calls.partition_point(|&(_, first)| first <= premises));
        // All that followed from the presets came after them in the log, and has gone too.
        if self.store.len() == self.store.preset() {
            self.propagate_presets();
        }
    }

    fn clear_stacks(&mut self) {
        self.stack.truncate(0);
        self.operands.leave(Height::default(), 0);
        self.deferred.clear();
        self.pass.undo_from = None;
        self.pass.provisional_from.clear();
    }

    fn propagate_presets(&mut self) {
        for index in (0..self.store.preset()).rev() {
            self.push_reaction(
                self.store.entry(self.store.premises()[index]).slot,
                false,
                false,
            );
        }
    }

    pub(in crate::engine) fn trace(&mut self, trace: Trace) {
        if self.output.verbose {
            self.output.trace(self.stack.depth(), trace);
        }
    }
}
