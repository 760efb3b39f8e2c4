//! How far one person has got, and how that is worked out afresh when an answer or the goal
//! changes.

use super::answer_count::AnswerCount;
use super::messages::Messages;
use super::run::Run;
use crate::consult::facts::changes::ChangeTracker;
use crate::consult::facts::existence::{Existence, existence};
use crate::consult::facts::ranges::choices;
use crate::consult::facts::values::answer_kind;
use crate::consult::question::Question;
use crate::consult::text::questions::{Naming, question_text};
use crate::engine::Premise;

/// A [`Run`], with what must be remembered between a person's answers.
#[derive(Clone, Debug)]
pub(crate) struct Progress {
    pub run: Run,
    pub messages: Messages,
    /// The values whose attachments have been offered.
    pub offered: ChangeTracker,
    pub answer_count: AnswerCount,
    /// How the present question may refer to people.
    pub naming: Naming,
    /// Answers about instances whose list has been forgotten. They wait for its length to be given again.
    pub waiting: Vec<Premise>,
}

impl Progress {
    pub fn new(run: Run) -> Progress {
        Progress {
            run,
            messages: Messages::default(),
            offered: ChangeTracker::default(),
            answer_count: AnswerCount::default(),
            naming: Naming::InFull,
            waiting: Vec::new(),
        }
    }

    pub fn question(&self, naming: Naming) -> Option<Question> {
        let (slot, ranges) = self.run.question()?;
        let known = self.run.known();
        let format = known.program.catalogue.format(slot.fact);
        let info = known.program.catalogue.details(slot.fact).info.as_ref();
        Some(Question {
            number: Some(self.answer_count.get(known) + 1),
            kind: answer_kind(format.ty()),
            text: question_text(known, slot, naming),
            note: self.run.note_on_question(slot),
            info: info.map(|info| {
                self.messages
                    .markdown_narrator(&self.run)
                    .passage(slot.scope, info)
            }),
            unit: format.answer_unit(),
            choices: choices(ranges)
                .into_iter()
                .map(|choice| self.run.narrator().show(slot.fact, choice))
                .collect(),
        })
    }

    /// Takes the answer to the present question, and runs on.
    pub fn supply(&mut self, premise: Premise) {
        let count = self.run.machine.store.premises().len();
        self.run.supply(premise);
        // `FORGET` may have taken the answer away again, and then no pronoun can refer back to it.
        let is_kept = self.run.machine.store.premises().len() > count;
        self.naming = if is_kept {
            Naming::AfterLastQuestion
        } else {
            Naming::InFull
        };
    }

    /// If `premise` is the length of a list, and answers are waiting for one: takes those answers out,
    /// and returns all the premises to rebuild from.
    pub fn with_waiting_answers(&mut self, premise: &Premise) -> Option<Vec<Premise>> {
        let ty = self.run.compiled().catalogue.format(premise.slot.fact).ty();
        if self.waiting.is_empty() || !ty.is_list_of_records() {
            return None;
        }
        let mut premises = self.run.known().all_premises();
        premises.push(premise.clone());
        premises.append(&mut self.waiting);
        Some(premises)
    }

    /// Starts the goal again from these premises.
    ///
    /// If those after the first `preset` are just what the goal asks, they are given one by one, which
    /// leads to the very state that answering them did. Otherwise all are in place before any rule runs.
    pub fn rebuild(&mut self, premises: &[Premise], preset: usize) {
        self.offered = ChangeTracker::default();
        self.answer_count = AnswerCount::default();
        self.naming = Naming::InFull;
        self.messages.held.clear();
        self.messages.explained = ChangeTracker::default();
        let (premises, preset) = self.set_aside(premises, preset);
        if !self.run.restart(&premises, preset) {
            self.run.restart(&premises, premises.len());
        }
        if !premises.is_empty() {
            // These explanations were shown when the answers were first given.
            self.messages.new_explanations(&self.run);
        }
    }

    /// Moves the answers about instances whose list has no length into `waiting`, and drops those
    /// about instances that do not exist. Returns the rest, and how many of them are preset.
    fn set_aside(&mut self, premises: &[Premise], preset: usize) -> (Vec<Premise>, usize) {
        let (mut kept, mut kept_presets) = (Vec::with_capacity(premises.len()), 0);
        for (index, (premise, existence)) in premises
            .iter()
            .zip(existence(self.run.slots(), premises))
            .enumerate()
        {
            match existence {
                Existence::Certain => {
                    kept.push(premise.clone());
                    kept_presets += usize::from(index < preset);
                }
                Existence::Awaited => self.waiting.push(premise.clone()),
                Existence::RuledOut => {}
            }
        }
        (kept, kept_presets)
    }
}
