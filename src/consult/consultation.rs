//! One person's progress through a program.

use std::hash::{BuildHasher, RandomState};

use crate::check::model::RuleId;
use crate::check::subjects::Role;
use crate::compile::{Compiled, Program};
use crate::consult::attachments::job::{Job, Outcome, Request};
use crate::consult::facts::changes::ChangeTracker;
use crate::consult::facts::slots::Slots;
use crate::consult::facts::values::negate_if;
use crate::consult::{Event, Settings};
use crate::engine::{EntryId, Failure, Halt, Machine, Mark, Premise, Roster, Slot, Source, World};
use crate::source::{Code, Diagnostic, Span, limits};
use crate::syntax::tree::RuleKind;
use crate::value::{Clock, Fault, Value};

/// Where a [`Consultation`] stands.
#[non_exhaustive]
#[derive(Clone, Debug, PartialEq)]
pub enum Status {
    /// It needs an answer to [`Consultation::question`].
    Asking,
    /// The goal has run to its end, and [`Consultation::report`] is complete.
    Finished,
    /// The program ran `EXIT SESSION`.
    SessionEnded,
    /// The program ran `EXIT`.
    Exited,
    /// The program went wrong, for instance by dividing by zero. Answers can still be saved or
    /// forgotten.
    Failed(Diagnostic),
}

/// A consultation: a goal, the answers so far, and all that follows from them.
#[derive(Clone, Debug)]
pub struct Consultation {
    pub(crate) program: Program,
    pub(crate) settings: Settings,
    pub(crate) clock: Clock,
    seed: u64,
    pub(crate) goal: RuleId,
    pub(crate) machine: Machine,
    pub(crate) halt: Halt,
    /// Whether the last premise answers the question before this one, so that a pronoun can lean
    /// on it.
    pub(crate) follows_answer: bool,
    /// The answers about instances whose list has been forgotten, until its length is given again.
    pub(crate) dormant: Vec<Premise>,
    /// The values whose explanations have been given.
    pub(crate) explained: ChangeTracker,
    /// The values whose attachments have been offered.
    pub(crate) offered: ChangeTracker,
    /// How many premises were listed when they were last counted.
    pub(crate) counted: Option<(Mark, usize)>,
    /// While there is one, `machine` and `halt` are the errand's, and it holds the goal's.
    pub(crate) errand: Option<Box<Job>>,
    /// What the last errand made, until that is collected.
    pub(crate) produced: Option<(Request, Outcome)>,
    /// What machines that have been set aside had still to say.
    pub(crate) held_messages: Vec<Event>,
    /// What goes on each side of a value in `EXPLAIN`, `INFO` and `SAY` text.
    pub(crate) fence: &'static str,
}

impl Consultation {
    /// Starts on the program's first `GOAL`, or if it has none its first rule.
    pub fn new(program: &Program, settings: Settings) -> Consultation {
        Consultation::start(program, settings, program.0.default_goal())
    }

    pub(crate) fn start(program: &Program, settings: Settings, goal: RuleId) -> Consultation {
        let mut consultation = Consultation {
            program: program.clone(),
            clock: settings.clock.clone().unwrap_or_else(Clock::system),
            seed: settings
                .seed
                .unwrap_or_else(|| RandomState::new().hash_one(0)),
            goal,
            machine: Machine::new(&program.0, goal, Roster::default()),
            halt: Halt::Finished,
            follows_answer: false,
            dormant: Vec::new(),
            explained: ChangeTracker::default(),
            offered: ChangeTracker::default(),
            counted: None,
            errand: None,
            produced: None,
            held_messages: Vec::new(),
            fence: "",
            settings,
        };
        consultation.machine.output.verbose = consultation.settings.verbose;
        consultation.run();
        consultation
    }

    /// Whether it is asking, over, or has failed.
    pub fn status(&self) -> Status {
        match &self.halt {
            Halt::Question(..) => Status::Asking,
            Halt::Finished => Status::Finished,
            Halt::Exited { session_only: true } => Status::SessionEnded,
            Halt::Exited {
                session_only: false,
            } => Status::Exited,
            Halt::Failed(failure, span) => Status::Failed(self.describe_failure(failure, *span)),
        }
    }

    /// The value that a fact has now, in the fact's own unit. `None` if it has none yet, or there
    /// is no such fact. The name may be an alias, have underscores, or be in the negative. That of
    /// an instance's fact goes on as in `the age of the child FOR ITEM 2 OF the children`.
    pub fn value(&self, name: &str) -> Option<Value> {
        let named = self.slots().find(name, false).ok()?;
        self.machine
            .store
            .value(named.slot)
            .map(|value| negate_if(value.clone(), named.negated))
    }

    /// The name of the goal rule.
    pub fn goal(&self) -> String {
        self.compiled().rule_title(self.goal)
    }

    /// Keeps the answers and pursues the rule with this name, or else the first whose name holds
    /// it. Returns false, and changes nothing, if there is none.
    pub fn set_goal(&mut self, pattern: &str) -> bool {
        let found = self.compiled().find_rule(pattern, true);
        found.inspect(|&goal| self.pursue(goal)).is_some()
    }

    /// Drops the answer with this number in [`Consultation::premises`], and keeps the others.
    /// Returns false if there is none.
    pub fn forget(&mut self, number: usize) -> bool {
        let Some(entry) = number
            .checked_sub(1)
            .and_then(|index| self.listed_premises().nth(index))
        else {
            return false;
        };
        let slot = self.machine.store.entry(entry).slot;
        let mut premises = self.all_premises();
        let was_preset = premises
            .iter()
            .take(self.machine.store.preset())
            .any(|premise| premise.slot == slot);
        premises.retain(|premise| premise.slot != slot);
        self.rebuild(
            &premises,
            self.machine.store.preset() - usize::from(was_preset),
        );
        true
    }

    /// Drops every answer and starts again.
    pub fn forget_all(&mut self) {
        self.dormant.clear();
        self.rebuild(&[], 0);
    }

    /// Turns verbose events on or off.
    pub fn set_verbose(&mut self, verbose: bool) {
        self.settings.verbose = verbose;
        self.machine.output.verbose = verbose;
    }

    pub(crate) fn compiled(&self) -> &Compiled {
        &self.program.0
    }

    pub(crate) fn slots(&self) -> Slots<'_> {
        Slots {
            program: &self.program.0,
            roster: &self.machine.store.roster,
        }
    }

    pub(crate) fn world(&self) -> World<'_> {
        world(&self.program, &self.clock, self.seed, &self.settings)
    }

    /// The machine, to change, beside what it runs in.
    pub(crate) fn machine_in_world(&mut self) -> (&mut Machine, World<'_>) {
        let world = world(&self.program, &self.clock, self.seed, &self.settings);
        (&mut self.machine, world)
    }

    pub(crate) fn run(&mut self) {
        let (machine, world) = self.machine_in_world();
        self.halt = machine.run(world);
    }

    pub(crate) fn pursue(&mut self, goal: RuleId) {
        self.goal = goal;
        self.rebuild(&self.all_premises(), self.machine.store.preset());
    }

    pub(crate) fn asked(&self) -> Option<Slot> {
        match self.halt {
            Halt::Question(slot, _) => Some(slot),
            _ => None,
        }
    }

    pub(crate) fn all_premises(&self) -> Vec<Premise> {
        let entries = self
            .machine
            .store
            .premises()
            .iter()
            .map(|&entry| self.machine.store.entry(entry));
        entries
            .map(|entry| Premise {
                slot: entry.slot,
                value: self.narrator().as_given(entry).into_owned(),
            })
            .collect()
    }

    /// The premises that a person is shown, which leaves out `SYSTEM` facts.
    pub(crate) fn listed_premises(&self) -> impl Iterator<Item = EntryId> {
        self.machine
            .store
            .premises()
            .iter()
            .copied()
            .filter(|&entry| self.is_listed(entry))
    }

    pub(crate) fn count_listed_premises(&self) -> usize {
        let store = &self.machine.store;
        if !self.compiled().has_system_facts {
            return store.premises().len();
        }
        let is_counted = |&entry: &EntryId| {
            store.entry(entry).source == Source::Premise && self.is_listed(entry)
        };
        self.counted
            .and_then(|(mark, count)| {
                Some(count + store.added_since(mark)?.filter(is_counted).count())
            })
            .unwrap_or_else(|| self.listed_premises().count())
    }

    pub(crate) fn is_listed(&self, entry: EntryId) -> bool {
        let (catalogue, entry) = (&self.compiled().catalogue, self.machine.store.entry(entry));
        let details = catalogue.details(entry.slot.fact);
        // That a record has an instance, and that a `DEFINE` names it, go without saying.
        let is_evident = match entry.source {
            Source::Made => true,
            Source::Rule { rule, .. } => {
                matches!(details.related, Some((_, Role::Name)))
                    && catalogue.rule(rule).kind == RuleKind::Definition
            }
            _ => false,
        };
        !details.system && !details.hidden && !is_evident
    }

    pub(crate) fn describe_failure(&self, failure: &Failure, span: Span) -> Diagnostic {
        let (message, hint) = match failure {
            Failure::Value(fault @ Fault::TextTooLong) => (fault.to_string(), "look for text that grows in a loop".to_owned()),
            Failure::Value(fault @ Fault::EmptyList) => (fault.to_string(), "test first that the COUNT OF the list is greater than 0".to_owned()),
            Failure::Value(fault @ Fault::FractionOfDay) => (fault.to_string(), "add whole days, or add the hours to a time and that time to the date".to_owned()),
            Failure::Value(fault) => (fault.to_string(), "test for this case with IF, or limit the answers with RANGE".to_owned()),
            Failure::Raised(utterance) => {
let message = self.narrator().utterance(&self.compiled().code, utterance);
return Diagnostic::error(Code::RaisedByProgram, span, message).locate(&self.compiled().sources);
}
Failure::TooDeep => (
"maximum recursion level reached".to_owned(),
format!("{} rules were applied within one another; make sure that each step comes nearer to a case that stops", limits::APPLY_DEPTH),
),
            Failure::NestedTooDeep => (
                format!("records nested more than {} deep", limits::INSTANCE_NESTING),
                "test whether there is a next record before using it".to_owned(),
            ),
            Failure::TooManyInstances => (
                format!("more than {} instances", limits::INSTANCES),
                "divide the case into smaller ones".to_owned(),
            ),
            Failure::NoInstance => (
                "no instance is in scope".to_owned(),
                "this rule is about one instance of a record kind, so run it from FOR EACH, or with FOR".to_owned(),
            ),
            Failure::EndlessLoop => (
                "maximum recursion level reached".to_owned(),
                "nothing changes from one turn of this loop to the next; to ask a question again, FORGET its fact inside the loop".to_owned(),
            ),
            Failure::TooManySteps => (
                "maximum recursion level reached".to_owned(),
                format!("{} steps passed without a question; look for a loop that never ends, or raise --max-steps", self.settings.max_steps),
            ),
            Failure::TooManyMessages => (
                format!("more than {} messages and paragraphs are waiting", limits::QUEUED_MESSAGES),
                "look for a SAY or PARAGRAPH in a loop that never ends".to_owned(),
            ),
            Failure::TooMuchText => (
                format!("more than {} MiB of text has been made", limits::WORKING_TEXT_BYTES >> 20),
                "look for text that grows in a loop".to_owned(),
            ),
        };
        Diagnostic::error(failure_code(failure), span, message)
            .hint(hint)
            .locate(&self.compiled().sources)
    }
}

fn failure_code(failure: &Failure) -> Code {
    match failure {
        Failure::Value(_) => Code::CalculationFailed,
        Failure::Raised(_) => Code::RaisedByProgram,
        Failure::NoInstance => Code::NoInstanceInScope,
        Failure::TooDeep | Failure::EndlessLoop | Failure::TooManySteps => Code::EndlessRun,
        Failure::NestedTooDeep
        | Failure::TooManyInstances
        | Failure::TooManyMessages
        | Failure::TooMuchText => Code::RunLimitExceeded,
    }
}

fn world<'a>(program: &'a Program, clock: &'a Clock, seed: u64, settings: &Settings) -> World<'a> {
    World {
        program: &program.0,
        clock,
        seed,
        max_steps: settings.max_steps,
    }
}
