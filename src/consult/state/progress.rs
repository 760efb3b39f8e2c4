//! How far one person has got, and how that is worked out afresh when an answer or the goal
//! changes.

use foldhash::HashSet;

use super::answer_count::AnswerCount;
use super::answers::{Answers, Listed};
use super::messages::Messages;
use super::run::Run;
use super::topic::topic_facts;
use crate::consult::facts::changes::ChangeTracker;
use crate::consult::facts::existence::{Existence, existence};
use crate::consult::facts::ranges::{allowed_value, choices};
use crate::consult::facts::values::{answer_kind, as_asked};
use crate::consult::question::Question;
use crate::consult::text::questions::{Naming, question_text};
use crate::engine::{Premise, Slot};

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
    pub answers: Answers,
}

impl Progress {
    pub fn new(run: Run) -> Progress {
        Progress {
            run,
            messages: Messages::default(),
            offered: ChangeTracker::default(),
            answer_count: AnswerCount::default(),
            naming: Naming::InFull,
            answers: Answers::default(),
        }
    }

    pub fn question(&self, naming: Naming) -> Option<Question> {
        let (slot, ranges) = self.run.question()?;
        let known = self.run.known();
        let format = known.program.catalogue.format(slot.fact);
        let info = known.program.catalogue.details(slot.fact).info.as_ref();
        Some(Question {
            number: Some(self.answer_count.get(known) + self.answers.listed_in_reserve(slot) + 1),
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
                .map(|choice| as_asked(&known.program.catalogue, slot.fact, choice.clone()))
                .map(|choice| self.run.narrator().show(slot.fact, &choice))
                .collect(),
        })
    }

    /// The numbered list of answers that a person is shown.
    pub fn listed_answers(&self) -> Vec<Listed> {
        self.answers.listed(self.run.known(), self.run.asked())
    }

    /// The answer in reserve for the present question, if it is about the same thing and in range.
    pub fn reserved_answer(&self) -> Option<Premise> {
        let (slot, ranges) = self.run.question()?;
        let earlier = self.answers.earlier(self.run.known(), slot)?;
        let value = allowed_value(earlier.clone(), ranges)?;
        Some(Premise { slot, value })
    }

    /// Takes the answer to the present question, whether new or from the reserve, and runs on.
    pub fn supply(&mut self, premise: Premise) {
        let count = self.run.machine.store.premises().len();
        self.answers.remove(premise.slot);
        self.answers.note_topic(self.run.known(), premise.slot);
        self.run.supply(premise);
        self.heed_forget_all();
        // `FORGET` may have taken the answer away again, and then no pronoun can refer back to it.
        let is_kept = self.run.machine.store.premises().len() > count;
        self.naming = if is_kept {
            Naming::AfterLastQuestion
        } else {
            Naming::InFull
        };
    }

    /// `FORGET ALL` may be making way for another person, so nothing is kept in reserve.
    fn heed_forget_all(&mut self) {
        if std::mem::take(&mut self.run.machine.has_forgotten_all) {
            self.answers.empty_reserve();
        }
    }

    /// Brings the numbers of the answers up to date, once the machine has stopped.
    pub fn recount(&mut self) {
        self.answer_count.update(self.run.known());
        self.answers.review(self.run.known());
    }

    /// Drops one answer or given, and starts again.
    pub fn forget(&mut self, forgotten: Slot) {
        self.answers.remove(forgotten);
        let (mut givens, mut answers) = (Vec::new(), Vec::new());
        for (index, premise) in self.run.known().all_premises().into_iter().enumerate() {
            if premise.slot == forgotten {
                continue;
            }
            if index >= self.run.machine.store.preset() {
                answers.push(premise);
            } else if self.may_depend_on(premise.slot, forgotten) {
                // As an answer, it is checked again when it is asked for.
                self.answers.note_topic(self.run.known(), premise.slot);
                answers.push(premise);
            } else {
                givens.push(premise);
            }
        }
        let preset = givens.len();
        givens.append(&mut answers);
        self.rebuild(&givens, preset);
    }

    /// Whether a new value for `changed` may alter the topic or range of a given. A given that rules could
    /// conclude would lose its place to them as an answer, so for it only a direct link counts.
    fn may_depend_on(&self, given: Slot, changed: Slot) -> bool {
        let (known, program) = (self.run.known(), self.run.compiled());
        let bounds = program.facts_in_ranges(given.fact);
        let mut facts = topic_facts(known.slots(), given);
        facts.extend(bounds.map(|fact| known.store.slot(&program.catalogue, given.scope, fact)));
        let is_indirect = |fact: &Slot| !known.was_answered(*fact);
        facts.contains(&changed)
            || (facts.iter().any(is_indirect) && program.code.writers.of(given.fact).is_empty())
    }

    /// Starts the goal again. The first `preset` premises are givens. The others go into reserve, and
    /// are given back in silence for as long as they are asked for.
    pub fn rebuild(&mut self, premises: &[Premise], preset: usize) {
        self.offered = ChangeTracker::default();
        self.answer_count = AnswerCount::default();
        self.messages.held.clear();
        self.messages.explained = ChangeTracker::default();
        self.answers.forget_position();
        let existences = existence(self.run.slots(), &premises[..preset]);
        let mut givens = Vec::new();
        for (index, premise) in premises.iter().cloned().enumerate() {
            if existences.get(index) == Some(&Existence::Certain) {
                givens.push(premise);
            } else {
                self.answers.put_in_reserve(premise);
            }
        }
        self.run.restart(&givens);
        self.heed_forget_all();
        let seen: HashSet<Slot> = premises.iter().map(|premise| premise.slot).collect();
        while let Some(answer) = self.reserved_answer()
            && seen.contains(&answer.slot)
        {
            self.run.machine.output.take_messages();
            self.run.machine.output.take_traces();
            self.supply(answer);
        }
        if !premises.is_empty() {
            // These explanations were shown when the answers were first given.
            self.messages.new_explanations(&self.run);
        }
        self.naming = Naming::InFull;
        self.recount();
    }
}
