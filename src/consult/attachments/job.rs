//! Makes a report, document or attachment that may need facts of its own.
//!
//! The goal's machine is set aside and a copy does the work, so its questions are asked and
//! explained like any others. When the copy is done, the goal is given the new answers.

use std::collections::VecDeque;

use foldhash::HashSet;

use crate::check::model::RuleId;
use crate::compile::AttachmentId;
use crate::compile::bytecode::Op;
use crate::consult::Consultation;
use crate::consult::attachments::product::Product;
use crate::consult::attachments::template::Filling;
use crate::document::Document;
use crate::engine::{Aim, Halt, Machine, Slot};
use crate::syntax::tree::{AttachmentKind, RuleKind};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Request {
    Attachment(AttachmentId),
    /// What this rule writes.
    Document(RuleId),
    /// The report that this rule would have as a goal.
    Report(RuleId),
}

/// A product, or a clause that says why there is none.
pub(crate) type Outcome = Result<Product, String>;

#[derive(Clone, Debug)]
pub(crate) struct Job {
    pub request: Request,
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

impl Consultation {
    /// Makes what is asked for. `None` means that [`Consultation::question`] must be answered first,
    /// and the same request then made again.
    pub(crate) fn produce(&mut self, request: Request) -> Option<Outcome> {
        let is_begun = self
            .errand
            .as_ref()
            .is_some_and(|errand| errand.request == request)
            || self
                .produced
                .as_ref()
                .is_some_and(|(done, _)| *done == request);
        if !is_begun {
            self.produced = None;
            self.rejoin_goal();
            if self.awaits_goal(request) {
                return None;
            }
            self.begin_errand(request);
        }
        self.produced.take().map(|(_, outcome)| outcome)
    }

    /// Whether the goal is not over, and the request is for what the goal makes or may yet change.
    /// A report that names no rule does not wait: it explains its fact.
    pub(crate) fn awaits_goal(&self, request: Request) -> bool {
        if self.errand.is_some() || self.asked().is_none() {
            return false;
        }
        let program = self.compiled();
        let (rule, facts) = match self.resolve(request) {
            Request::Document(rule) | Request::Report(rule) if rule == self.goal => return true,
            Request::Document(rule) | Request::Report(rule) => (Some(rule), Vec::new()),
            Request::Attachment(id) => match program.templates.get(&id) {
                Some(bound) => (None, bound.facts().collect()),
                None => return self.attachment(id).kind != AttachmentKind::Report,
            },
        };
        program.unsettled_facts(rule, facts).next().is_some()
    }

    /// An attachment that names a rule is a request for that rule.
    fn resolve(&self, request: Request) -> Request {
        let Request::Attachment(id) = request else {
            return request;
        };
        match (self.attachment(id).kind, self.attachment(id).rule) {
            (AttachmentKind::Report, Some(rule)) => Request::Report(rule),
            (_, Some(rule)) => Request::Document(rule),
            (_, None) => request,
        }
    }

    fn begin_errand(&mut self, request: Request) {
        let writers = match self.resolve(request) {
            Request::Document(rule) | Request::Report(rule) if rule != self.goal => {
                VecDeque::from([rule])
            }
            Request::Attachment(id)
                if self.attachment(id).kind == AttachmentKind::Document
                    && self.machine.output.document().is_empty() =>
            {
                self.uncalled_documents()
            }
            _ => VecDeque::new(),
        };
        self.hold_messages();
        self.errand = Some(Box::new(Job {
            request,
            goal_machine: self.machine.clone(),
            goal_halt: self.halt.clone(),
            writers,
            document: Document::default(),
            aim: None,
            sought: HashSet::default(),
        }));
        self.follows_answer = false;
        self.advance_errand();
    }

    /// The `DOCUMENT` rules that are whole documents and not parts of one.
    fn uncalled_documents(&self) -> VecDeque<RuleId> {
        let program = self.compiled();
        let is_document = |rule: &RuleId| program.catalogue.rule(*rule).kind == RuleKind::Document;
        let documents = || program.catalogue.rule_ids().filter(is_document);
        let calls = documents().flat_map(|rule| program.code.ops_of(rule.into()));
        let called: HashSet<RuleId> = calls
            .filter_map(|op| match op {
                Op::Call { rule, .. } => Some(*rule),
                _ => None,
            })
            .collect();
        documents()
            .filter(|rule| !called.contains(rule) && *rule != self.goal)
            .collect()
    }

    /// Carries on after the machine has stopped, until it asks a question or the errand is over.
    pub(crate) fn advance_errand(&mut self) {
        let Some(mut errand) = self.errand.take() else {
            return;
        };
        let outcome = loop {
            match (&self.halt, errand.aim) {
                (_, None) | (Halt::Finished, Some(Aim::Fact(_))) => {}
                (Halt::Finished, Some(Aim::Rule(_))) => errand.document.append(self.assembled()),
                (Halt::Question(..), _) => {
                    errand.sought.clear();
                    self.errand = Some(errand);
                    return;
                }
                (Halt::Exited { .. }, _) => break Err("the program reached EXIT first".to_owned()),
                (Halt::Failed(failure, span), _) => {
                    break Err(self.describe_failure(failure, *span).headline());
                }
            }
            let aim = match self.next_step(&mut errand) {
                Next::Pursue(aim) => aim,
                Next::Halted(slot) => {
                    errand.aim = Some(Aim::Fact(slot));
                    continue;
                }
                Next::Done(outcome) => break outcome,
            };
            errand.aim = Some(aim);
            self.machine.redirect(aim);
            self.run();
        };
        let request = errand.request;
        self.errand = Some(errand);
        let has_new_answers = self.rejoin_goal();
        // The goal may conclude more from the new answers, and a template must agree with it.
        if has_new_answers && matches!(outcome, Ok(Product::File(_))) && self.halt == Halt::Finished
        {
            let said = self.held_messages.len();
            self.begin_errand(request);
            self.held_messages.truncate(said);
        } else {
            self.produced = Some((request, outcome));
        }
    }

    fn next_step(&mut self, errand: &mut Job) -> Next {
        if let Some(rule) = errand.writers.pop_front() {
            return Next::Pursue(Aim::Rule(rule));
        }
        let program = self.program.clone();
        if let Request::Attachment(id) = self.resolve(errand.request)
            && let Some(bound) = program.0.templates.get(&id)
        {
            return match self.fill(id, &bound.template, &mut errand.sought) {
                Filling::Done(outcome) => Next::Done(outcome.map(Product::File)),
                Filling::Halted(slot) => Next::Halted(slot),
            };
        }
        let document = |errand: &mut Job| match errand.aim {
            Some(_) => std::mem::take(&mut errand.document),
            None => self.assembled(),
        };
        let product = match self.resolve(errand.request) {
            Request::Report(_) => Product::Report(self.report()),
            Request::Document(_) => Product::Document(document(errand)),
            Request::Attachment(id) => {
                let attachment = self.attachment(id);
                match (&attachment.template, attachment.kind) {
                    (Some(file), _) => self.unfilled(&file.path),
                    (_, AttachmentKind::Document) => Product::Document(document(errand)),
                    _ if self.asked().is_some() => {
                        Product::Report(self.report_on(&[Slot::shared(id.fact)]))
                    }
                    _ => Product::Report(self.report()),
                }
            }
        };
        Next::Done(match product {
            Product::Report(report) if report.is_empty() => {
                Err("no conclusions have been reached".to_owned())
            }
            Product::Document(document) if document.is_empty() => {
                Err("with these answers, there is no text in it".to_owned())
            }
            product => Ok(product),
        })
    }

    /// Ends the errand, if there is one, and gives its answers to the goal. Returns whether they
    /// only added to what the goal knew.
    fn rejoin_goal(&mut self) -> bool {
        let Some(errand) = self.errand.take() else {
            return false;
        };
        self.hold_messages();
        let premises = self.all_premises();
        (self.machine, self.halt) = (errand.goal_machine, errand.goal_halt);
        self.explained.lose_place();
        self.offered.lose_place();
        self.counted = None;
        self.machine.output.verbose = self.settings.verbose;
        self.follows_answer = false;
        let Some(added) = premises.strip_prefix(self.all_premises().as_slice()) else {
            // The errand ran `FORGET`.
            let (offered, held) = (
                std::mem::take(&mut self.offered),
                std::mem::take(&mut self.held_messages),
            );
            self.rebuild(&premises, self.machine.store.preset());
            self.machine.output.take_messages();
            (self.offered, self.held_messages) = (offered, held);
            return false;
        };
        let was_over = self.asked().is_none();
        for premise in added {
            self.machine.output.take_messages();
            self.machine.supply(&self.program.0, premise.clone());
            self.run();
        }
        self.machine.output.take_traces();
        if was_over && self.asked().is_none() {
            // The goal has had its say.
            self.machine.output.take_messages();
        }
        !added.is_empty()
    }

    /// Keeps what the machine has to say from being lost or repeated when machines change places.
    fn hold_messages(&mut self) {
        self.held_messages = self.take_messages();
    }

    /// What the present errand is for, as the outermost reason for its questions.
    pub(crate) fn errand_purpose(&self) -> Option<String> {
        let title = match self.errand.as_ref()?.request {
            Request::Attachment(id) => self.describe_attachment(id),
            Request::Document(rule) | Request::Report(rule) => self.compiled().rule_title(rule),
        };
        Some(format!("This is needed for \"{title}\"."))
    }
}

enum Next {
    Pursue(Aim),
    /// The machine has already run, and stopped short of this fact.
    Halted(Slot),
    Done(Outcome),
}
