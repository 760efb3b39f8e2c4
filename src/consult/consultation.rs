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
use crate::consult::facts::slots::Slots;
use crate::consult::facts::values::negate_if;
use crate::consult::preview::Preview;
use crate::consult::question::Question;
use crate::consult::rejection::Rejection;
use crate::consult::settings::Settings;
use crate::consult::state::answers::Answers;
use crate::consult::state::load::restore;
use crate::consult::state::progress::Progress;
use crate::consult::state::run::Run;
use crate::consult::state::save::save;
use crate::consult::status::Status;
use crate::consult::text::exact::bare_clause;
use crate::consult::text::explanations::{describe_purpose, explain_conclusion, statements};
use crate::consult::text::narrator::FENCE;
use crate::consult::text::questions::Naming;
use crate::engine::{EntryId, Premise, Purpose, Slot};
use crate::english;
use crate::value::Value;

/// A consultation: a goal, the answers so far, and all that follows from them.
#[derive(Clone, Debug)]
pub struct Consultation {
    progress: Progress,
    jobs: Jobs,
    /// Whether the driver gives each answer in reserve itself, so as to look at every step.
    is_stepped: bool,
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

    /// Drops the answer with this number in [`Consultation::premises`]. Each of the others is used
    /// again if its question is asked and it still fits. Returns false if there is no such answer.
    pub fn forget(&mut self, number: usize) -> bool {
        let listed = self.progress.listed_answers();
        let Some(answer) = number.checked_sub(1).and_then(|index| listed.get(index)) else {
            return false;
        };
        self.jobs = Jobs::default();
        self.progress.forget(answer.slot);
        self.use_reserve();
        true
    }

    /// Drops every answer and starts again.
    pub fn forget_all(&mut self) {
        self.progress.answers = Answers::default();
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

    /// The answers so far, as sentences, in the order given. They are numbered from 1. Those in reserve
    /// are among them, unless the rules or the other answers have made them untrue.
    pub fn premises(&self) -> Vec<String> {
        let (known, listed) = (self.known(), self.progress.listed_answers());
        let mut in_force = statements(known, listed.iter().filter_map(|it| it.entry)).into_iter();
        let reserved = |slot| {
            let value = self.progress.answers.earlier(known, slot)?;
            Some(english::sentence(&bare_clause(known, slot, value)))
        };
        let sentences = listed.iter().filter_map(|answer| match answer.entry {
            Some(_) => in_force.next(),
            None => reserved(answer.slot),
        });
        sentences.collect()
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
        save(&self.progress)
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
            is_stepped: false,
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

    /// Takes up answers that a client has kept. None is used until the caller passes it to
    /// [`Consultation::step`].
    pub(super) fn step_through(&mut self, answers: Answers) {
        self.progress.answers = answers;
        self.is_stepped = true;
    }

    /// Takes a new answer that has been checked, and runs on to the next question that needs one.
    pub(super) fn accept(&mut self, premise: Premise) {
        self.progress.answers.note_new(premise.slot);
        self.step(premise);
        self.use_reserve();
    }

    /// Gives the machine one answer, and runs on to its next question.
    pub(super) fn step(&mut self, premise: Premise) {
        self.progress.supply(premise);
        self.jobs.after_answer(&mut self.progress);
        self.progress.answer_count.update(self.progress.run.known());
    }

    /// Gives answers from the reserve for as long as they are asked for. Returns whether it gave any.
    fn use_reserve(&mut self) -> bool {
        if self.is_stepped {
            return false;
        }
        let mut passes = Vec::new();
        while let Some(answer) = self.progress.reserved_answer() {
            passes.push(self.take_messages());
            // The answer's own explanation was shown when it was first given.
            let explained = &mut self.progress.messages.explained;
            explained.ignore(answer.slot, answer.value.clone());
            self.step(answer);
            self.progress.naming = Naming::InFull;
        }
        self.progress.recount();
        if passes.is_empty() {
            return false;
        }
        passes.push(self.take_messages());
        self.progress.messages.hold_passes(passes);
        true
    }

    /// Numbers the answers in this order from now on.
    pub(super) fn renumber(&mut self, slots: impl IntoIterator<Item = Slot>) {
        self.progress.answers.renumber(slots);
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
        self.use_reserve();
        Ok((restored.left_out, restored.has_goal))
    }

    fn rebuild(&mut self, premises: &[Premise], preset: usize) {
        self.jobs = Jobs::default();
        self.progress.rebuild(premises, preset);
        self.use_reserve();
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
        loop {
            let mut outcome = self.jobs.produce(&mut self.progress, request);
            let has_moved = self.use_reserve();
            if let Some(Err(not_made)) = &mut outcome {
                not_made.answer = not_made.answer.and_then(|place| self.number_of(place));
            }
            if outcome.is_some() || !has_moved {
                return outcome;
            }
        }
    }

    /// The number by which a person knows the answer that has this place, from 1, among those in force.
    fn number_of(&self, place: usize) -> Option<usize> {
        let entry = self.known().listed_premises().nth(place.checked_sub(1)?)?;
        let listed = self.progress.listed_answers();
        Some(listed.iter().position(|it| it.entry == Some(entry))? + 1)
    }
}
