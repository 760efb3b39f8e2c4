//! The machine: its state, the loop that drives it, and all that other layers can ask of it.
//!
//! Work in progress is a stack of `frames`. Each turn of [`Machine::run`] takes one step of the frame on
//! top. If that is a routine, the `interpreter` runs its instructions on the stack of `operands`, until one
//! needs a fact or another change of frames. Other frames are stepped by the modules of `chaining`.
//! Because the stack is data and not Rust's own, the machine can stop at any depth to ask a question,
//! be cloned for "what if", and say `why` it is asking.

pub(super) mod bookmarks;
pub(super) mod calls;
pub(super) mod coverage;
pub(super) mod frames;
pub(super) mod interpreter;
mod memory;
pub(super) mod operands;
pub(super) mod output;
mod requests;
mod texts;
pub(super) mod why;

use bookmarks::Bookmarks;
use calls::GoalCalls;
use frames::{Activation, Frame, Mode, Stack};
use interpreter::Request;
use operands::{Height, Operands};
use output::Output;

use super::chaining::agenda::Agenda;
use super::chaining::forward::Change;
use super::chaining::restart::{self, Pass};
use super::chaining::{backward, forward};
use super::doubts::log::BranchLog;
use super::doubts::search::{self, Results};
use super::extensions::records;
use super::halt::Step;
use super::store::reasons::ReasonList;
use super::{
    Coverage, EntryId, Failure, Halt, InstanceTable, Premise, Purpose, Range, Scope, Slot, Source,
    Store, Trace,
};
use crate::check::model::{FactId, RuleId};
use crate::compile::Compiled;
use crate::compile::bytecode::{Op, RoutineId};
use crate::value::{Clock, Value};

/// What a run depends on besides its goal and premises.
#[derive(Clone, Copy)]
pub(crate) struct Environment<'a> {
    pub program: &'a Compiled,
    pub clock: &'a Clock,
    pub seed: u64,
    pub max_steps: u64,
    /// Asked every few thousand steps. The engine has no clock of its own.
    pub is_out_of_time: Option<&'a dyn Fn() -> bool>,
}

/// What the machine is working towards.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Aim {
    Rule(RuleId),
    Fact(Slot),
}

#[derive(Clone, Debug)]
pub(crate) struct Machine {
    pub store: Store,
    pub output: Output,
    /// Kept only when rules are being tested.
    pub coverage: Option<Box<Coverage>>,
    /// The rule that the machine was started on. `aim` is another while it does a side task.
    pub(super) goal: RuleId,
    /// Set by `FORGET ALL`, for a caller that keeps answers of its own.
    pub has_forgotten_all: bool,
    pub(super) aim: Aim,
    pub(super) stack: Stack,
    pub(super) operands: Operands,
    pub(super) agenda: Agenda,
    pub(super) bookmarks: Bookmarks,
    pub(super) branches: BranchLog,
    pub(super) pass: Pass,
    pub(super) goal_calls: GoalCalls,
    /// The facts that provisional rules have set. Their readers fire when the rule has finished.
    pub(super) deferred: Vec<(Slot, Change)>,
    /// The notes that go with the next assignment.
    pub(super) notes: Vec<(FactId, Value)>,
    /// Whether a premise would have made more instances than the limit allows.
    pub(super) has_too_many_instances: bool,
    /// The work done since the last question.
    pub(super) steps: u64,
    /// The count of steps after which the limits on work and time are next checked.
    next_check: u64,
    /// How many rules have been fired.
    pub(super) firings: u32,
    /// Whether to do without the facts that only wording needs, as nobody will read the wording.
    pub(super) is_unattended: bool,
    /// A buffer that each assignment reuses.
    pub(super) reason_list: ReasonList,
}

impl Machine {
    pub fn new(program: &Compiled, goal: RuleId, instance_table: InstanceTable) -> Machine {
        let (facts, routines) = (program.catalogue.facts.len(), program.code.routines.len());
        Machine {
            store: Store::new(facts, routines, instance_table),
            output: Output::default(),
            coverage: None,
            goal,
            has_forgotten_all: false,
            aim: Aim::Rule(goal),
            stack: Stack::new(facts, routines),
            operands: Operands::default(),
            agenda: Agenda::default(),
            bookmarks: Bookmarks::default(),
            branches: BranchLog::default(),
            pass: Pass::new(Some(goal)),
            goal_calls: GoalCalls::default(),
            deferred: Vec::new(),
            notes: Vec::new(),
            has_too_many_instances: false,
            steps: 0,
            next_check: 0,
            firings: 0,
            is_unattended: false,
            reason_list: ReasonList::default(),
        }
    }

    /// Gives a new machine premises that are all in place before any rule runs.
    pub fn preset(&mut self, program: &Compiled, premises: &[Premise]) {
        for premise in premises {
            records::record_premise(self, program, premise.clone());
        }
        self.store.mark_premises_as_preset();
        restart::propagate_presets(self);
    }

    /// Starts a new case with these presets, reusing the machine's buffers. From then on it seeks no
    /// fact for the sake of wording alone.
    pub fn start_unattended(&mut self, program: &Compiled, goal: RuleId, premises: &[Premise]) {
        self.is_unattended = true;
        self.store.clear();
        self.output = Output::default();
        (self.goal, self.aim) = (goal, Aim::Rule(goal));
        self.branches.clear();
        self.stack.truncate(0);
        self.operands.leave(Height::default(), 0);
        self.agenda = Agenda::default();
        self.pass = Pass::new(Some(goal));
        self.goal_calls.clear();
        self.deferred.clear();
        self.has_too_many_instances = false;
        self.preset(program, premises);
    }

    /// Takes an answer. It need not be to the question that stopped the machine.
    pub fn supply(&mut self, program: &Compiled, premise: Premise) {
        let slot = premise.slot;
        restart::suspend_or_abandon_pass(self, slot);
        records::record_premise(self, program, premise);
        self.stack.note_known(slot);
        self.trace(Trace::Determined(slot));
        forward::propagate_silently(self, slot, Change::New);
    }

    /// Turns the machine to a side task, with all that it knows so far.
    pub fn redirect(&mut self, aim: Aim) {
        // The old aim will not run again, so the totals that it has worked out stand.
        self.pass.undo_from = None;
        restart::abandon_pass(self);
        self.aim = aim;
        self.goal_calls.clear();
        self.output.document.clear();
    }

    /// Runs until an answer is needed or the aim is met.
    pub fn run(&mut self, env: Environment) -> Halt {
        (self.steps, self.next_check) = (0, 0);
        if self.has_too_many_instances {
            restart::end_pass(self);
            return self.fail(env, Failure::TooManyInstances);
        }
        loop {
            if let Err(halt) = self.step(env) {
                if !matches!(halt, Halt::Question(..)) {
                    restart::end_pass(self);
                }
                return halt;
            }
        }
    }

    #[inline]
    fn step(&mut self, env: Environment) -> Step {
        self.steps += 1;
        if let Err(failure) = self.check_work(env) {
            return Err(self.fail(env, failure));
        }
        match self.stack.top() {
            None => return restart::begin_pass(self, env),
            Some(&Frame::Routine(running)) => return requests::run_routine(self, env, running),
            Some(Frame::Seek(_)) => return backward::seek(self, env),
            Some(&Frame::Introduce { slot, next }) => backward::introduce(self, env, slot, next),
            Some(Frame::Propagate(_)) => forward::fire_next_reader(self, env),
            Some(Frame::FireForEach(_)) => forward::fire_for_next_instance(self, env),
            Some(Frame::Agenda) => forward::fire_next_waiting(self, env),
            Some(Frame::Resume) => restart::resume(self),
            Some(Frame::Block(..)) => self.stack.pop(),
            Some(Frame::Finish) => return Err(Halt::Finished),
        }
        Ok(())
    }

    /// Fails if the run has taken too many steps or too long.
    #[inline]
    fn check_work(&mut self, env: Environment) -> Result<(), Failure> {
        const STEPS_BETWEEN_CHECKS: u64 = 4_096;
        if self.steps <= self.next_check {
            return Ok(());
        }
        if self.steps > env.max_steps {
            return Err(Failure::TooManySteps);
        }
        if env
            .is_out_of_time
            .is_some_and(|is_out_of_time| is_out_of_time())
        {
            return Err(Failure::OutOfTime);
        }
        self.next_check = env.max_steps.min(self.steps + STEPS_BETWEEN_CHECKS);
        Ok(())
    }

    /// The uncertain values that could change these results.
    pub fn doubts(&self, program: &Compiled, results: Results) -> Vec<EntryId> {
        search::doubts(self, program, results)
    }

    /// The uncertain values that kept the rules from deciding a fact.
    pub fn blockers_of(&self, slot: Slot) -> Vec<EntryId> {
        self.branches.blockers_of(&self.store, slot)
    }

    /// A fact's ranges if they can be worked out from what is known now, and otherwise none.
    pub fn known_ranges(&mut self, env: Environment, Slot { fact, scope }: Slot) -> Vec<Range> {
        let Some(question) = env.program.code.questions.get(&fact) else {
            return Vec::new();
        };
        let mut running = self.activation(env, question.routine, scope, Mode::Support);
        let ranges = match interpreter::run_plainly(self, env, &mut running) {
            Ok(Request::Ask(_)) => requests::ranges(&self.operands, env, running, fact),
            _ => Vec::new(),
        };
        self.operands.leave(running.operands, 0);
        ranges
    }

    /// What the present question is for, innermost purpose first.
    pub fn purposes(&self, program: &Compiled) -> Vec<Purpose> {
        why::purposes(self.stack.frames(), &self.store, program)
    }

    /// The rules that are running, outermost first.
    pub fn rule_stack(&self) -> Vec<RuleId> {
        let activations = self.stack.activations();
        let rules = activations.filter(|running| running.mode != Mode::Support);
        rules.map(Activation::rule).collect()
    }

    /// The rule that a report is about.
    pub fn reported_goal(&self) -> Option<RuleId> {
        self.pass.goal
    }

    /// The facts that the reported goal assigned or determined, in order and perhaps more than once.
    pub fn reported(&self) -> &[Slot] {
        &self.pass.reported
    }

    /// A routine that is about to start on top of the present stacks, as its own root.
    pub(super) fn activation(
        &self,
        env: Environment,
        routine: RoutineId,
        scope: Scope,
        mode: Mode,
    ) -> Activation {
        Activation {
            routine,
            address: env.program.code.routine(routine).start,
            mode,
            home: scope,
            scope,
            root: self.stack.len() as u32,
            callers_bytes: 0,
            serial: self.firings,
            returns: true,
            is_applied: false,
            locals: self.stack.locals.len() as u32,
            withheld: false,
            provisional: false,
            operands: self.operands.height(),
            entries: self.store.len() as u32,
            deferred: self.deferred.len() as u32,
            premises: self.store.premises().len() as u32,
        }
    }

    pub(super) fn enter(&mut self, activation: Activation) {
        self.stack.push(Frame::Routine(activation));
        if activation.mode != Mode::Support {
            self.trace(Trace::Firing(activation.rule()));
        }
    }

    /// Gives a fact a value. The caller must then propagate it.
    pub(super) fn conclude(
        &mut self,
        slot: Slot,
        value: Value,
        source: Source,
        reasons: &[EntryId],
    ) -> EntryId {
        if self.store.latest(slot).is_some() {
            self.pass.must_repeat = true;
            self.trace(Trace::Changed(slot));
        } else {
            self.trace(Trace::Determined(slot));
        }
        self.stack.note_known(slot);
        self.store.record(slot, value, source, reasons)
    }

    pub(super) fn trace(&mut self, trace: Trace) {
        if self.output.verbose {
            self.output.trace(self.stack.depth(), trace);
        }
    }

    /// Places a failure at the instruction being run, or else at the innermost rule.
    pub(super) fn fail(&self, env: Environment, failure: Failure) -> Halt {
        let (catalogue, code) = (&env.program.catalogue, &env.program.code);
        // A function of the host has no source, so its fault is placed at the `APPLY` in its caller.
        let is_host =
            |running: &Activation| matches!(code.ops[running.address as usize], Op::Host(_));
        let in_host = self.stack.activations().next_back().is_some_and(is_host);
        let mut activations = self.stack.activations().rev().skip(usize::from(in_host));
        let span = activations.find_map(|activation| {
            let rule = catalogue.rules.get(activation.routine.index());
            code.span_at(activation.address - u32::from(in_host))
                .or(rule.map(|rule| rule.span))
        });
        let goal = self.pass.goal.unwrap_or(RuleId::new(0));
        Halt::Failed(failure, span.unwrap_or(catalogue.rule(goal).span))
    }
}
