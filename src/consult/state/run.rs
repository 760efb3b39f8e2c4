//! The engine's machine, with all that it needs in order to run.

use std::hash::{BuildHasher, RandomState};

use crate::check::model::RuleId;
use crate::compile::{Compiled, Program};
use crate::consult::facts::known::Known;
use crate::consult::facts::slots::Slots;
use crate::consult::input::stored::StoredReader;
use crate::consult::input::typed::AnswerReader;
use crate::consult::settings::Settings;
use crate::consult::status::Status;
use crate::consult::text::doubts::{question_note, stated_doubts};
use crate::consult::text::failure::describe_failure;
use crate::consult::text::narrator::Narrator;
use crate::consult::text::report::report_on;
use crate::document::Document;
use crate::engine::{
    Aim, EntryId, Environment, Failure, Halt, InstanceTable, Machine, Premise, Range, Results, Slot,
};
use crate::source::{Diagnostic, Span};
use crate::value::Clock;

/// One goal being worked out. It knows nothing of messages, attachments or who supplies the facts.
#[derive(Clone, Debug)]
pub(crate) struct Run {
    pub program: Program,
    pub settings: Settings,
    pub clock: Clock,
    pub seed: u64,
    pub goal: RuleId,
    pub machine: Machine,
    /// Why the machine last stopped.
    pub halt: Halt,
}

impl Run {
    /// Runs the goal as far as its first question.
    pub fn start(program: &Program, settings: Settings, goal: RuleId) -> Run {
        let mut run = Run {
            program: program.clone(),
            clock: settings.clock.clone().unwrap_or_else(Clock::system),
            seed: settings
                .seed
                .unwrap_or_else(|| RandomState::new().hash_one(0)),
            goal,
            machine: Machine::new(&program.0, goal, InstanceTable::default()),
            halt: Halt::Finished,
            settings,
        };
        run.machine.output.verbose = run.settings.verbose;
        run.resume();
        run
    }

    pub fn known(&self) -> Known<'_> {
        Known {
            program: &self.program.0,
            store: &self.machine.store,
            clock: &self.clock,
        }
    }

    pub fn slots(&self) -> Slots<'_> {
        self.known().slots()
    }

    pub fn narrator(&self) -> Narrator<'_> {
        Narrator::new(self.known())
    }

    pub fn answer_reader(&self) -> AnswerReader<'_> {
        AnswerReader {
            known: self.known(),
            date_order: self.settings.date_order,
            question: self.question(),
        }
    }

    pub fn stored_reader(&self) -> StoredReader<'_> {
        StoredReader {
            known: self.known(),
            date_order: self.settings.date_order,
            point: None,
            suggests: true,
            warnings: Default::default(),
        }
    }

    /// The fact being asked, and its ranges.
    pub fn question(&self) -> Option<(Slot, &[Range])> {
        match &self.halt {
            Halt::Question(slot, ranges) => Some((*slot, ranges)),
            _ => None,
        }
    }

    /// The fact that the machine stopped to ask, if it did, or else the fault that stopped it.
    pub fn need(&self) -> Result<Option<Slot>, Diagnostic> {
        match &self.halt {
            Halt::Failed(failure, span) => Err(self.describe_failure(failure, *span)),
            _ => Ok(self.asked()),
        }
    }

    pub fn describe_failure(&self, failure: &Failure, span: Span) -> Diagnostic {
        describe_failure(self.known(), failure, span, self.settings.max_steps)
    }

    pub fn report(&self) -> String {
        report_on(self.known(), self.machine.reported(), &self.doubts())
    }

    /// A report on one fact alone.
    pub fn report_on(&self, slot: Slot) -> String {
        report_on(self.known(), &[slot], &self.doubts_about(&[slot]))
    }

    /// The uncertain values that could change the goal's report or document. While there are still
    /// questions to come, anything could change, and none is singled out.
    pub fn doubts(&self) -> Vec<EntryId> {
        if self.asked().is_some() {
            return Vec::new();
        }
        let results = Results::Report(self.machine.reported());
        stated_doubts(self.known(), self.machine.doubts(self.compiled(), results))
    }

    /// The uncertain values that could change these facts, or give them values.
    pub fn doubts_about(&self, slots: &[Slot]) -> Vec<EntryId> {
        let results = Results::Facts(slots);
        stated_doubts(self.known(), self.machine.doubts(self.compiled(), results))
    }

    /// Says so if the fact has to be asked because an uncertain value kept its rules from deciding it.
    pub fn note_on_question(&self, slot: Slot) -> Option<String> {
        let blockers = self.machine.blockers_of(slot);
        if blockers.is_empty() {
            return None;
        }
        question_note(self.known(), &stated_doubts(self.known(), blockers))
    }

    /// Runs the machine until it next stops.
    pub fn resume(&mut self) {
        let (machine, env) = self.machine_and_env();
        self.halt = machine.run(env);
    }

    /// Gives the machine an answer, and runs on.
    pub fn supply(&mut self, premise: Premise) {
        self.machine.supply(&self.program.0, premise);
        self.resume();
    }

    /// Abandons the goal, keeps the facts, and runs towards `aim` instead.
    pub fn redirect(&mut self, aim: Aim) {
        self.machine.redirect(aim);
        self.resume();
    }

    pub fn compiled(&self) -> &Compiled {
        &self.program.0
    }

    pub fn asked(&self) -> Option<Slot> {
        match self.halt {
            Halt::Question(slot, _) => Some(slot),
            _ => None,
        }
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

    pub fn env(&self) -> Environment<'_> {
        env(&self.program, &self.clock, self.seed, &self.settings)
    }

    /// Borrows the machine mutably together with the program, clock and seed that it runs with.
    pub fn machine_and_env(&mut self) -> (&mut Machine, Environment<'_>) {
        let env = env(&self.program, &self.clock, self.seed, &self.settings);
        (&mut self.machine, env)
    }

    /// Whether the goal rule has itself assigned or determined the fact.
    pub fn has_reported(&self, slot: Slot) -> bool {
        self.machine.reported().contains(&slot)
    }

    /// What `PARAGRAPH`, `LINE` and `TEXT` have written.
    pub fn document(&self) -> Document {
        let (mut document, narrator) = (Document::default(), self.narrator());
        for (layout, piece) in self.machine.output.document() {
            let text = &self.program.0.code.texts[piece.text as usize];
            document.add(
                *layout,
                narrator.prose(&text.marked, &text.embedded, &piece.values),
            );
        }
        document
    }

    /// Starts the goal again, with only these facts in place.
    pub fn restart(&mut self, givens: &[Premise]) {
        let program = &self.program.0;
        self.machine = Machine::new(
            program,
            self.goal,
            self.machine.store.instance_table.clone(),
        );
        self.machine.output.verbose = self.settings.verbose;
        self.machine.preset(program, givens);
        self.resume();
    }
}

fn env<'a>(
    program: &'a Program,
    clock: &'a Clock,
    seed: u64,
    settings: &'a Settings,
) -> Environment<'a> {
    Environment {
        program: &program.0,
        clock,
        seed,
        max_steps: settings.max_steps,
        is_out_of_time: (settings.time_limit.as_ref()).map(|limit| &*limit.0 as &dyn Fn() -> bool),
    }
}
