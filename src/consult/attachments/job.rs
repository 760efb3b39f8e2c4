//! Makes a report, document or attachment that may need facts of its own.
//!
//! The goal's machine is set aside and a copy does the work, so its questions are asked and
//! explained like any others. When the copy is done, the goal is given the new answers.

use std::collections::VecDeque;

use foldhash::HashSet;

use super::offers::attachment;
use super::product::{NotMade, Outcome, Product};
use super::request::{Request, awaits_goal, resolve};
use super::template::{Filling, fill_template, unfilled_template};
use crate::check::model::RuleId;
use crate::consult::state::answer_count::AnswerCount;
use crate::consult::state::progress::Progress;
use crate::consult::state::run::Run;
use crate::consult::text::questions::Naming;
use crate::document::Document;
use crate::engine::{Aim, Halt, Machine, Slot};
use crate::syntax::tree::{AttachmentKind, RuleKind};

/// The job in hand, and the outcome of the last one.
#[derive(Clone, Debug, Default)]
pub(crate) struct Jobs {
    /// While there is a job, the run has the job's machine, and the job keeps the goal's.
    current: Option<Box<Job>>,
    /// What the last job made, until that is collected.
    finished: Option<(Request, Outcome)>,
}

#[derive(Clone, Debug)]
struct Job {
    request: Request,
    goal_machine: Machine,
    goal_halt: Halt,
    /// The rules that are still to write their part of `document`.
    writers: VecDeque<RuleId>,
    document: Document,
    /// What the copy is working towards.
    aim: Option<Aim>,
    /// The facts sought since the last answer.
    sought: HashSet<Slot>,
}

enum Next {
    Pursue(Aim),
    /// The machine has already run, and stopped short of this fact.
    Halted(Slot),
    Done(Outcome),
}

impl Jobs {
    /// What is being made, if anything is.
    pub fn in_hand(&self) -> Option<Request> {
        self.current.as_ref().map(|job| job.request)
    }

    /// Makes what is asked for. `None` means that the present question must be answered first, and the
    /// same request then made again.
    pub fn produce(&mut self, progress: &mut Progress, request: Request) -> Option<Outcome> {
        let is_finished = self
            .finished
            .as_ref()
            .is_some_and(|(done, _)| *done == request);
        if self.in_hand() != Some(request) && !is_finished {
            self.finished = None;
            if let Some(job) = self.current.take() {
                job.rejoin_goal(progress);
            }
            if awaits_goal(&progress.run, request) {
                return None;
            }
            self.advance(Job::begin(progress, request), progress);
        }
        self.finished.take().map(|(_, outcome)| outcome)
    }

    /// Carries on with the job in hand after an answer, which makes any earlier product out of date.
    pub fn after_answer(&mut self, progress: &mut Progress) {
        self.finished = None;
        if let Some(job) = self.current.take() {
            self.advance(*job, progress);
        }
    }

    fn advance(&mut self, mut job: Job, progress: &mut Progress) {
        let Some(outcome) = job.work(&mut progress.run) else {
            self.current = Some(Box::new(job));
            return;
        };
        let request = job.request;
        let has_new_answers = job.rejoin_goal(progress);
        // The goal may conclude more from the new answers, and a template must agree with it.
        if has_new_answers
            && matches!(outcome, Ok(Product::File(_)))
            && progress.run.halt == Halt::Finished
        {
            let said = progress.messages.held.len();
            self.advance(Job::begin(progress, request), progress);
            progress.messages.held.truncate(said);
        } else {
            self.finished = Some((request, outcome));
        }
    }
}

impl Job {
    fn begin(progress: &mut Progress, request: Request) -> Job {
        let run = &progress.run;
        let writers = match resolve(run.compiled(), request) {
            Request::Document(rule) | Request::Report(rule) if rule != run.goal => {
                VecDeque::from([rule])
            }
            Request::Attachment(id)
                if attachment(run.compiled(), id).kind == AttachmentKind::Document
                    && run.machine.output.document().is_empty() =>
            {
                uncalled_documents(run)
            }
            _ => VecDeque::new(),
        };
        hold_messages(progress);
        progress.naming = Naming::InFull;
        Job {
            request,
            goal_machine: progress.run.machine.clone(),
            goal_halt: progress.run.halt.clone(),
            writers,
            document: Document::default(),
            aim: None,
            sought: HashSet::default(),
        }
    }

    /// Carries on from where the machine stopped. `None` if it stops again at a question.
    fn work(&mut self, run: &mut Run) -> Option<Outcome> {
        loop {
            match (&run.halt, self.aim) {
                (_, None) | (Halt::Finished, Some(Aim::Fact(_))) => {}
                (Halt::Finished, Some(Aim::Rule(_))) => self.document.append(run.document()),
                (Halt::Question(..), _) => {
                    self.sought.clear();
                    return None;
                }
                (Halt::Exited { .. }, _) => {
                    return Some(Err(NotMade::because("the program reached EXIT first")));
                }
                (Halt::Failed(failure, span), _) => {
                    let fault = run.describe_failure(failure, *span);
                    return Some(Err(NotMade::because(fault.headline())));
                }
            }
            match self.next_step(run) {
                Next::Pursue(aim) => {
                    self.aim = Some(aim);
                    run.redirect(aim);
                }
                Next::Halted(slot) => self.aim = Some(Aim::Fact(slot)),
                Next::Done(outcome) => return Some(outcome),
            }
        }
    }

    fn next_step(&mut self, run: &mut Run) -> Next {
        if let Some(rule) = self.writers.pop_front() {
            return Next::Pursue(Aim::Rule(rule));
        }
        let program = run.program.clone();
        if let Request::Attachment(id) = resolve(run.compiled(), self.request)
            && let Some(bound) = program.0.templates.get(&id)
        {
            return match fill_template(run, id, &bound.template, &mut self.sought) {
                Filling::Done(outcome) => Next::Done(outcome.map(Product::File)),
                Filling::Halted(slot) => Next::Halted(slot),
            };
        }
        let document = |job: &mut Job| match job.aim {
            Some(_) => std::mem::take(&mut job.document),
            None => run.document(),
        };
        let product = match resolve(run.compiled(), self.request) {
            Request::Report(_) => Product::Report(run.report()),
            Request::Document(_) => Product::Document(document(self)),
            Request::Attachment(id) => {
                let attached = attachment(run.compiled(), id);
                match (&attached.template, attached.kind) {
                    (Some(file), _) => unfilled_template(run, &file.path),
                    (_, AttachmentKind::Document) => Product::Document(document(self)),
                    _ if run.asked().is_some() => {
                        Product::Report(run.report_on(Slot::shared(id.fact)))
                    }
                    _ => Product::Report(run.report()),
                }
            }
        };
        Next::Done(match product {
            Product::Report(report) if report.is_empty() => {
                Err(NotMade::because("no conclusions have been reached"))
            }
            Product::Document(document) if document.is_empty() => Err(NotMade::because(
                "with these answers, there is no text in it",
            )),
            product => Ok(product),
        })
    }

    /// Puts the goal's machine back, and gives it the answers that the job obtained. Returns whether
    /// there were any, and they only added to what the goal knew.
    fn rejoin_goal(self, progress: &mut Progress) -> bool {
        hold_messages(progress);
        progress.messages.explained.forget_position();
        progress.offered.forget_position();
        progress.answers.forget_position();
        progress.answer_count = AnswerCount::default();
        progress.naming = Naming::InFull;
        let run = &mut progress.run;
        let premises = run.known().all_premises();
        (run.machine, run.halt) = (self.goal_machine, self.goal_halt);
        run.machine.output.verbose = run.settings.verbose;
        let Some(added) = premises.strip_prefix(run.known().all_premises().as_slice()) else {
            // The job ran `FORGET`, so the goal must start again, but without repeating its offers or messages.
            let preset = run.machine.store.preset();
            let offered = std::mem::take(&mut progress.offered);
            let held = std::mem::take(&mut progress.messages.held);
            progress.rebuild(&premises, preset);
            progress.run.machine.output.take_messages();
            (progress.offered, progress.messages.held) = (offered, held);
            return false;
        };
        let was_over = run.asked().is_none();
        for premise in added {
            run.machine.output.take_messages();
            run.supply(premise.clone());
        }
        run.machine.output.take_traces();
        if was_over && run.asked().is_none() {
            // The goal's `SAY` messages were shown when it first finished, so these are repeats.
            run.machine.output.take_messages();
        }
        !added.is_empty()
    }
}

/// Takes the machine's messages before it is swapped for another, so that none is lost or repeated.
fn hold_messages(progress: &mut Progress) {
    progress.messages.held = progress.messages.take(&mut progress.run);
}

/// The `DOCUMENT` rules that are whole documents and not parts of one.
fn uncalled_documents(run: &Run) -> VecDeque<RuleId> {
    let program = run.compiled();
    let is_document = |rule: &RuleId| program.catalogue.rule(*rule).kind == RuleKind::Document;
    let documents = || program.catalogue.rule_ids().filter(is_document);
    let calls = documents().flat_map(|rule| program.code.ops_of(rule.into()));
    let called: HashSet<RuleId> = calls.filter_map(|op| op.describe().calls).collect();
    documents()
        .filter(|rule| !called.contains(rule) && *rule != run.goal)
        .collect()
}
