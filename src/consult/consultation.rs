//! The public face of one person's consultation. Each method hands its work to the folder that does
//! it.

use crate::check::model::RuleId;
use crate::compile::{Compiled, Program};
use crate::consult::attachments::job::Jobs;
use crate::consult::attachments::offers::{Offer, take_offers};
use crate::consult::attachments::product::Outcome;
use crate::consult::attachments::request::{Request, awaits_goal, describe_request};
use crate::consult::event::Event;
use crate::consult::facts::known::Known;
use crate::consult::facts::saved::write_saved;
use crate::consult::facts::slots::Slots;
use crate::consult::facts::values::negate_if;
use crate::consult::preview::Preview;
use crate::consult::question::Question;
use crate::consult::rejection::Rejection;
use crate::consult::settings::Settings;
use crate::consult::state::load::restore;
use crate::consult::state::progress::Progress;
use crate::consult::state::run::Run;
use crate::consult::status::Status;
use crate::consult::text::explanations::{describe_purpose, explain_conclusion, statements};
use crate::consult::text::narrator::FENCE;
use crate::consult::text::questions::Naming;
use crate::engine::{EntryId, Premise, Purpose};
use crate::value::Value;

/// A consultation: a goal, the answers so far, and all that follows from them.
#[derive(Clone, Debug)]
pub struct Consultation {
    progress: Progress,
    jobs: Jobs,
}

impl Consultation {
    /// Starts on the program's first `GOAL`, or if it has none its first rule.
    pub fn new(program: &Program, settings: Settings) -> Consultation {
        Consultation::start(program, settings, program.0.default_goal())
    }

    /// Whether it is asking, over, or has failed.
    pub fn status(&self) -> Status {
        self.run().status()
    }

    /// What must be answered next, if anything.
    pub fn question(&self) -> Option<Question> {
        self.progress.question(self.progress.naming)
    }

    /// The `EXPLAIN` text to show before the present question, in Markdown.
    pub fn explanation(&self) -> Option<String> {
        self.progress.messages.before_question(self.run())
    }

    /// Answers the present question as a person would, and runs on to the next.
    /// If the answer is rejected, nothing changes.
    pub fn answer(&mut self, answer: &str) -> Result<(), Rejection> {
        let premise = self.run().answer_reader().read_answer(answer)?;
        self.accept(premise);
        Ok(())
    }

    /// What there has been to say since this was last called: verbose events, explanations of new
    /// values, and `SAY` messages.
    pub fn take_messages(&mut self) -> Vec<Event> {
        self.progress.messages.take(&mut self.progress.run)
    }

    /// What the goal has concluded and why, one sentence to a paragraph. Empty if nothing has been.
    pub fn report(&self) -> String {
        self.run().report()
    }

    /// The uncertain facts that could change the report or the document, as sentences.
    pub fn doubts(&self) -> Vec<String> {
        statements(self.known(), self.run().doubts().into_iter())
    }

    /// What `PARAGRAPH`, `LINE` and `TEXT` have written: the author's Markdown, with each value as
    /// it was typed. Empty if nothing has been written.
    pub fn document(&self) -> String {
        self.run().document().as_typed()
    }

    /// The value that a fact has now, in the fact's own unit. `None` if it has none yet, or there
    /// is no such fact. The name may be an alias, have underscores, or be in the negative. For
    /// an instance's fact, add the instance, as in `the age of the child FOR ITEM 2 OF the children`.
    pub fn value(&self, name: &str) -> Option<Value> {
        let named = self.slots().find(name, false).ok()?;
        self.known()
            .store
            .value(named.slot)
            .map(|value| negate_if(value.clone(), named.negated))
    }

    /// The name of the goal rule.
    pub fn goal(&self) -> String {
        self.compiled().rule_title(self.run().goal)
    }

    /// Keeps the answers and pursues the rule with this name, or else the first whose name holds
    /// it. Returns false, and changes nothing, if there is none.
    pub fn set_goal(&mut self, pattern: &str) -> bool {
        let found = self.compiled().find_rule(pattern, true);
        found.inspect(|&goal| self.set_goal_rule(goal)).is_some()
    }

    /// Drops the answer with this number in [`Consultation::premises`], and keeps the others.
    /// Returns false if there is none.
    pub fn forget(&mut self, number: usize) -> bool {
        let Some(entry) = number
            .checked_sub(1)
            .and_then(|index| self.known().listed_premises().nth(index))
        else {
            return false;
        };
        let slot = self.known().store.entry(entry).slot;
        let mut premises = self.known().all_premises();
        let was_preset = premises
            .iter()
            .take(self.known().store.preset())
            .any(|premise| premise.slot == slot);
        premises.retain(|premise| premise.slot != slot);
        self.rebuild(
            &premises,
            self.known().store.preset() - usize::from(was_preset),
        );
        true
    }

    /// Drops every answer and starts again.
    pub fn forget_all(&mut self) {
        self.progress.waiting.clear();
        self.rebuild(&[], 0);
    }

    /// Turns verbose events on or off.
    pub fn set_verbose(&mut self, verbose: bool) {
        self.progress.run.settings.verbose = verbose;
        self.progress.run.machine.output.verbose = verbose;
    }

    /// The names of the rules that are running, outermost first.
    pub fn rules(&self) -> Vec<String> {
        self.run()
            .machine
            .rule_stack()
            .into_iter()
            .map(|rule| self.compiled().rule_title(rule))
            .collect()
    }

    /// The name of the fact being asked, as the program has it.
    pub fn asked_fact(&self) -> Option<String> {
        self.run().asked().map(|slot| self.slots().plain_name(slot))
    }

    /// The answers so far, as sentences. They are numbered from 1.
    pub fn premises(&self) -> Vec<String> {
        statements(self.known(), self.known().listed_premises())
    }

    /// The conclusions so far, as sentences. They are numbered from 1.
    pub fn conclusions(&self) -> Vec<String> {
        statements(self.known(), self.known().listed_conclusions())
    }

    /// The reasons for the conclusion with this number.
    pub fn how(&self, number: usize) -> Option<String> {
        explain_conclusion(self.known(), number)
    }

    /// What the present question is for. Level 0 is its immediate purpose, level 1 the purpose of
    /// that, and so on.
    pub fn why(&self, level: usize) -> Option<String> {
        let catalogue = &self.compiled().catalogue;
        let mut purposes = self.run().machine.purposes(self.compiled());
        purposes.retain(|purpose| match purpose {
            Purpose::Determine(slot) => !catalogue.details(slot.fact).system,
            Purpose::Mention(_) => true,
        });
        if level == purposes.len() {
            return Some(describe_request(self.run(), self.jobs.in_hand()?));
        }
        Some(describe_purpose(self.known(), *purposes.get(level)?))
    }

    /// Tries an answer without giving it.
    pub fn what_if(&self, answer: &str) -> Result<Preview, Rejection> {
        Ok(self.preview(self.run().answer_reader().read_answer(answer)?))
    }

    /// The goal and the answers so far, as JSON that [`Consultation::load`] reads.
    pub fn save(&self) -> String {
        write_saved(self.known(), self.run().goal, &self.progress.waiting)
    }

    /// Replaces the goal and answers with saved ones, or the answers with those of a bare
    /// `{name: value}` object. Returns a sentence for each part that no longer fits the program and
    /// was left out. If it fails, nothing changes.
    pub fn load(&mut self, json: &str) -> Result<Vec<String>, Rejection> {
        self.load_with_goal(json, None)
            .map(|(left_out, _)| left_out)
    }
}

// What the drivers in `cases` and `interview` need besides the public methods.
impl Consultation {
    pub(crate) fn start(program: &Program, settings: Settings, goal: RuleId) -> Consultation {
        Consultation::at(Progress::new(Run::start(program, settings, goal)))
    }

    fn at(progress: Progress) -> Consultation {
        Consultation {
            progress,
            jobs: Jobs::default(),
        }
    }

    pub(super) fn progress(&self) -> &Progress {
        &self.progress
    }

    pub(super) fn run(&self) -> &Run {
        &self.progress.run
    }

    pub(super) fn known(&self) -> Known<'_> {
        self.run().known()
    }

    pub(super) fn compiled(&self) -> &Compiled {
        self.run().compiled()
    }

    pub(crate) fn slots(&self) -> Slots<'_> {
        self.run().slots()
    }

    /// Puts [`FENCE`] on each side of every value in `EXPLAIN`, `INFO` and `SAY` text.
    pub(super) fn fence_values(&mut self) {
        self.progress.messages.fence = FENCE;
    }

    /// Takes an answer that has been checked, and runs on to the next question.
    pub(super) fn accept(&mut self, premise: Premise) {
        if let Some(premises) = self.progress.with_waiting_answers(&premise) {
            return self.rebuild(&premises, 0);
        }
        self.progress.supply(premise);
        self.jobs.after_answer(&mut self.progress);
        self.progress.answer_count.update(self.progress.run.known());
    }

    /// What [`Consultation::accept`] would lead to.
    pub(super) fn preview(&self, premise: Premise) -> Preview {
        let mut copy = self.clone();
        copy.accept(premise);
        let (before, after) = (self.known(), copy.known());
        let is_new = |&entry: &EntryId| {
            let entry = after.store.entry(entry);
            before.store.value(entry.slot) != Some(&entry.value)
        };
        Preview {
            conclusions: statements(after, after.listed_conclusions().filter(is_new)),
            question: copy.question_with_names(),
            status: copy.status(),
        }
    }

    /// The present question, worded to make sense without the one before it.
    pub(crate) fn question_with_names(&self) -> Option<Question> {
        self.progress.question(Naming::InFull)
    }

    /// Keeps the answers, and starts again on another goal.
    pub(crate) fn set_goal_rule(&mut self, goal: RuleId) {
        self.progress.run.goal = goal;
        self.rebuild(&self.known().all_premises(), self.known().store.preset());
    }

    /// As [`Consultation::load`], with `goal` in place of the file's. Also tells whether either chose a goal.
    pub(super) fn load_with_goal(
        &mut self,
        json: &str,
        goal: Option<RuleId>,
    ) -> Result<(Vec<String>, bool), Rejection> {
        let restored = restore(&self.progress, json, goal)?;
        *self = Consultation::at(restored.progress);
        Ok((restored.left_out, restored.has_goal))
    }

    fn rebuild(&mut self, premises: &[Premise], preset: usize) {
        self.jobs = Jobs::default();
        self.progress.rebuild(premises, preset);
    }

    pub(super) fn is_making_attachment(&self) -> bool {
        self.jobs.in_hand().is_some()
    }

    /// The attachments that have become available. There are none while another is being made.
    pub(super) fn take_offers(&mut self) -> Vec<Offer> {
        if self.is_making_attachment() {
            return Vec::new();
        }
        take_offers(&mut self.progress)
    }

    /// Whether an attachment cannot be made until the goal is over.
    pub(super) fn awaits_goal(&self, offer: &Offer) -> bool {
        !self.is_making_attachment() && awaits_goal(self.run(), Request::Attachment(offer.id))
    }

    /// See [`Jobs::produce`].
    pub(crate) fn produce(&mut self, request: Request) -> Option<Outcome> {
        self.jobs.produce(&mut self.progress, request)
    }
}
