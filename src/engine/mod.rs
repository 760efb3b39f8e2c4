//! The machine that runs bytecode and chains rules. It knows no names and does no I/O.
//!
//! It keeps its own stack of frames and returns whenever it needs an answer. By the language's
//! rules the goal then runs again from the top. When that could make no difference, the machine
//! picks up where it stopped, which keeps a long consultation linear.

mod chaining;
pub(crate) mod columns;
mod extensions;
mod machine;
mod store;

use chaining::agenda::Agenda;
pub(crate) use extensions::duties::{Finding, Stage};
pub(crate) use machine::coverage::Coverage;
use machine::frames::{Activation, Frame, Stack};
use machine::operands::Operands;
pub(crate) use machine::output::{Output, Trace, Utterance};
pub(crate) use machine::why::Purpose;
pub(crate) use store::instances::{Roster, Scope, Slot};
pub(crate) use store::{Annex, Entry, EntryId, Mark, Premise, Source, Store};

use crate::check::model::{FactId, RuleId};
use crate::compile::Compiled;
use crate::compile::bytecode::Op;
use crate::source::Span;
use crate::value::{Clock, Fault, Value};

/// What a run depends on besides its goal and premises.
#[derive(Clone, Copy)]
pub(crate) struct World<'a> {
    pub program: &'a Compiled,
    pub clock: &'a Clock,
    pub seed: u64,
    pub max_steps: u64,
}

/// Why the machine has stopped.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Halt {
    /// It needs a fact, within these ranges if there are any.
    Question(Slot, Vec<Range>),
    Finished,
    Exited {
        session_only: bool,
    },
    Failed(Failure, Span),
}

/// From `low` to `high`, or the one value `low`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Range {
    pub low: Value,
    pub high: Option<Value>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Failure {
    Value(Fault),
    /// The program ran `ERROR`.
    Raised(Utterance),
    EndlessLoop,
    TooDeep,
    NestedTooDeep,
    TooManyInstances,
    /// A rule that is about an instance was to run without one.
    NoInstance,
    TooManySteps,
    TooManyMessages,
    TooMuchText,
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
    aim: Aim,
    stack: Stack,
    operands: Operands,
    agenda: Agenda,
    bookmarks: machine::bookmarks::Bookmarks,
    pass: chaining::restart::Pass,
    /// For each call that the goal has made, in order, how many premises there were the first time.
    calls: Vec<(RuleId, usize)>,
    /// Facts whose readers wait until the rule that is revising them has finished.
    deferred: Vec<(Slot, bool)>,
    /// The notes for the next assignment.
    notes: Vec<(FactId, Value)>,
    /// Whether a premise would have made more instances than the limit allows.
    has_too_many: bool,
    steps: u64,
    /// Whether to do without the facts that only wording needs.
    is_unattended: bool,
    /// Reused by each assignment.
    scratch: chaining::assign::Scratch,
}

/// `Err` stops the machine.
type Step = Result<(), Halt>;

impl Machine {
    pub fn new(program: &Compiled, goal: RuleId, roster: Roster) -> Machine {
        let (facts, routines) = (program.catalogue.facts.len(), program.code.routines.len());
        Machine {
            store: Store::new(facts, routines, roster),
            output: Output::default(),
            coverage: None,
            aim: Aim::Rule(goal),
            stack: Stack::new(facts, routines),
            operands: Operands::default(),
            agenda: Agenda::default(),
            bookmarks: machine::bookmarks::Bookmarks::default(),
            pass: chaining::restart::Pass::new(Some(goal)),
            calls: Vec::new(),
            deferred: Vec::new(),
            notes: Vec::new(),
            has_too_many: false,
            steps: 0,
            is_unattended: false,
            scratch: chaining::assign::Scratch::default(),
        }
    }

    /// Runs until an answer is needed or the aim is met.
    pub fn run(&mut self, world: World) -> Halt {
        self.steps = 0;
        if self.has_too_many {
            self.end_pass();
            return self.fail(world, Failure::TooManyInstances);
        }
        loop {
            self.steps += 1;
            let step = match self.stack.top() {
                _ if self.steps > world.max_steps => Err(self.fail(world, Failure::TooManySteps)),
                None => self.begin_pass(world),
                Some(Frame::Routine(_)) => self.execute(world),
                Some(Frame::Seek(_)) => self.seek(world),
                Some(Frame::Introduce { .. }) => self.introduce(world),
                Some(Frame::Propagate(_)) => self.propagate(world),
                Some(Frame::Sweep(_)) => self.sweep(world),
                Some(Frame::Agenda) => self.fire_next_waiting(world),
                Some(Frame::Resume) => self.resume(),
                Some(Frame::Hold(..)) => {
                    self.stack.pop();
                    Ok(())
                }
                Some(Frame::Finish) => Err(Halt::Finished),
            };
            if let Err(halt) = step {
                if !matches!(halt, Halt::Question(..)) {
                    self.end_pass();
                }
                return halt;
            }
        }
    }

    /// A failure at the instruction being run, or failing that in the innermost rule.
    fn fail(&self, world: World, failure: Failure) -> Halt {
        let (catalogue, code) = (&world.program.catalogue, &world.program.code);
        // A fault in a function of the host is placed at the instruction that applied it.
        let is_host =
            |running: &Activation| matches!(code.ops[running.address as usize], Op::Host(_));
        let in_host = self.stack.activations().next_back().is_some_and(is_host);
        let mut activations = self.stack.activations().rev().skip(usize::from(in_host));
        let span = activations.find_map(|activation| {
            let rule = catalogue.rules.get(activation.routine.index());
            code.span_at(activation.address - u32::from(in_host))
                .or(rule.map(|rule| rule.span))
        });
        Halt::Failed(
            failure,
            span.unwrap_or(
                catalogue
                    .rule(self.pass.goal.unwrap_or(RuleId::new(0)))
                    .span,
            ),
        )
    }
}
