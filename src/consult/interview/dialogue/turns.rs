//! Takes each line, decides what it is for, and goes on to the next thing to ask.

use std::path::PathBuf;
use std::sync::Arc;

use super::attachments::Presenter;
use super::commands::{Command, HELP, REMINDER, number, number_or};
use super::output_files::{AfterReply, FileSaver, Saving};
use super::run_command::{NO_RULE, Repeats, Replies, misfit_answer, unused_answers};
use super::save_and_load::{load_file, save_file, save_test};
use crate::check::model::RuleId;
use crate::compile::Program;
use crate::consult::attachments::offers::Offer;
use crate::consult::attachments::queue::Queue;
use crate::consult::attachments::request::Request;
use crate::consult::consultation::Consultation;
use crate::consult::event::Event;
use crate::consult::input::typed::check_line;
use crate::consult::question::Question;
use crate::consult::rejection::Rejection;
use crate::consult::settings::Settings;
use crate::consult::status::Status;
use crate::consult::text::questions::Naming;
use crate::source::{Diagnostic, Disk, Files, clean};
use crate::value::Kind;

/// How a [`Dialogue`] ended.
#[non_exhaustive]
#[derive(Clone, Debug, PartialEq)]
pub enum Ending {
    /// The person quit or wanted no other problem, or the program ran `EXIT`.
    Done,
    /// The program went wrong.
    Failed(Diagnostic),
}

/// When a dialogue says that `help` and `unknown` exist.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reminders {
    Never,
    AfterRefusals,
    AtNextQuestionAndAfterRefusals,
}

/// What the next line is for.
#[derive(Clone, Debug)]
enum Awaiting {
    Answer,
    Goal(Vec<RuleId>),
    Attachment,
    Saving(Box<Saving>),
    AnotherProblem,
    Nothing(Ending),
}

/// A [`Consultation`] with the menus and commands of the `ys` prompt.
///
/// ```
/// use ys::{Dialogue, Event, Loader, Settings};
///
/// let program = Loader::new().text("fee.ys", "RULE PROVIDES the fee is waived ONLY IF you are a student").load()?;
/// let mut dialogue = Dialogue::new(&program, Settings::default());
/// dialogue.start();
/// let why = "This will help determine whether or not the fee is waived.";
/// assert_eq!(dialogue.respond("why")[0], Event::Why(why.to_owned()));
/// # Ok::<(), ys::Diagnostics>(())
/// ```
pub struct Dialogue {
    consultation: Consultation,
    saver: FileSaver,
    awaiting: Awaiting,
    /// Whether the caller set the goal, so that another problem starts on it too.
    goal_is_fixed: bool,
    goal_is_chosen: bool,
    repeats: Repeats,
    reminders: Reminders,
    presenter: Presenter,
    /// The turn so far.
    events: Vec<Event>,
}

impl Dialogue {
    /// A dialogue whose `save` and `load` use the machine's file system.
    pub fn new(program: &Program, settings: Settings) -> Dialogue {
        Dialogue::with_files(program, settings, Disk)
    }

    /// A dialogue whose `save` and `load`, and whose attachments when they are saved, use `files`.
    pub fn with_files(
        program: &Program,
        settings: Settings,
        files: impl Files + Send + Sync + 'static,
    ) -> Dialogue {
        Dialogue {
            consultation: Consultation::new(program, settings),
            saver: FileSaver::new(Arc::new(files)),
            awaiting: Awaiting::Answer,
            goal_is_fixed: false,
            goal_is_chosen: false,
            repeats: Repeats::default(),
            reminders: Reminders::Never,
            presenter: Presenter::default(),

            events: Vec::new(),
        }
    }

    /// Before [`Dialogue::start`]: sets the goal as [`Consultation::set_goal`] does, so that no menu is shown.
    pub fn set_goal(&mut self, pattern: &str) -> bool {
        let found = self.consultation.set_goal(pattern);
        self.goal_is_fixed |= found;
        self.goal_is_chosen |= found;
        found
    }

    /// Before [`Dialogue::start`]: loads facts as [`Consultation::load`] does. A goal that has been set stays.
    pub fn load(&mut self, json: &str) -> Result<Vec<String>, Rejection> {
        let fixed = self.goal_is_fixed.then_some(self.consultation.run().goal);
        let (left_out, has_goal) = self.consultation.load_with_goal(json, fixed)?;
        self.goal_is_chosen |= has_goal;
        Ok(left_out)
    }

    /// Before [`Dialogue::start`]: has each finished consultation's document, or else its report,
    /// written to this file on disk. The caller has made sure that the file may be replaced.
    pub(crate) fn set_output(&mut self, path: PathBuf) {
        self.saver.set_output(path);
    }

    /// Before [`Dialogue::start`]: has attachments saved under new names, without a question.
    pub(crate) fn choose_file_names(&mut self) {
        self.saver.chooses_file_names = true;
    }

    pub(crate) fn set_reminders(&mut self, reminders: Reminders) {
        self.reminders = reminders;
    }

    /// The first turn.
    pub fn start(&mut self) -> Vec<Event> {
        self.begin();
        std::mem::take(&mut self.events)
    }

    /// Takes an answer or a command, and returns the next turn.
    pub fn respond(&mut self, line: &str) -> Vec<Event> {
        let complaint = check_line(line)
            .err()
            .map(|rejection| rejection.0)
            .or_else(|| {
                let is_damaged = line.contains(char::REPLACEMENT_CHARACTER);
                is_damaged.then(|| {
                    "Please respond in UTF-8. Some characters could not be read.".to_owned()
                })
            });
        let line = clean(line);
        let line = line.trim();
        let is_answering = matches!(self.awaiting, Awaiting::Answer);
        let is_naming =
            matches!(&self.awaiting, Awaiting::Saving(saving) if saving.taken.is_none());
        let is_choosing = matches!(
            self.awaiting,
            Awaiting::Attachment | Awaiting::AnotherProblem
        ) && self.presenter.has_menu();
        let reader = self.consultation.run().answer_reader();
        let command = if is_answering && reader.is_a_choice(line) {
            None
        } else {
            Command::parse(
                line,
                is_naming || (is_answering && reader.wants_free_text()),
            )
        };
        match command {
            _ if self.ending().is_some() => {}
            _ if complaint.is_some() => self.refuse(complaint.unwrap_or_default()),
            Some(Command::Save(name)) if is_naming => self.take_file_name(name),
            Some(Command::Save(item)) if is_choosing && number(item).is_some() => {
                self.select_attachment(item, Queue::add_for_saving)
            }
            Some(command) => self.run_command(command),
            None => {
                self.repeats = Repeats::default();
                self.take_reply(line);
            }
        }
        std::mem::take(&mut self.events)
    }

    /// How it ended, once it has.
    pub fn ending(&self) -> Option<&Ending> {
        match &self.awaiting {
            Awaiting::Nothing(ending) => Some(ending),
            _ => None,
        }
    }

    /// Whether the consultation is still short of its end.
    pub fn is_unfinished(&self) -> bool {
        matches!(self.awaiting, Awaiting::Answer | Awaiting::Goal(_))
    }

    /// The consultation as it stands.
    pub fn consultation(&self) -> &Consultation {
        &self.consultation
    }

    fn begin(&mut self) {
        self.presenter = Presenter::default();
        let program = self.consultation.compiled();
        if self.goal_is_chosen || program.goals().nth(1).is_none() {
            self.proceed();
        } else {
            self.offer_goals(program.goals().collect());
        }
    }

    fn take_reply(&mut self, line: &str) {
        match &self.awaiting {
            Awaiting::Answer => match self.consultation.answer(line) {
                Ok(()) => self.proceed(),
                Err(rejection) => {
                    self.events.push(Event::Error(rejection.0));
                    self.events.extend(
                        self.consultation
                            .question()
                            .and_then(|question| question.info)
                            .map(Event::Explanation),
                    );
                    if self.reminders != Reminders::Never {
                        self.remind();
                    }
                    self.ask_again();
                }
            },
            Awaiting::Goal(_) if line.is_empty() && self.goal_is_chosen => self.return_from_menu(),
            Awaiting::Goal(menu) => {
                let by_name = || {
                    self.consultation
                        .compiled()
                        .find_rule(line, true)
                        .filter(|rule| !line.is_empty() && menu.contains(rule))
                };
                match number(line)
                    .map_or_else(by_name, |number| menu.get(number.checked_sub(1)?).copied())
                {
                    Some(goal) => self.change_goal(goal),
                    None => self.refuse(format!(
                        "Please respond with a number from 1 to {}.",
                        menu.len()
                    )),
                }
            }
            Awaiting::Attachment => self.select_attachment(line, Queue::add),
            Awaiting::Saving(_) => self.take_file_name(line),
            Awaiting::AnotherProblem => match line.to_ascii_lowercase().as_str() {
                "y" | "yes" => self.start_another_problem(),
                "n" | "no" => self.awaiting = Awaiting::Nothing(Ending::Done),
                _ => self.refuse("Please respond with yes or no."),
            },
            Awaiting::Nothing(_) => {}
        }
    }

    fn select_attachment(&mut self, reply: &str, add: fn(&mut Queue, Offer)) {
        match self.presenter.select(reply, add) {
            Ok(()) => self.proceed(),
            Err(complaint) => self.refuse(complaint),
        }
    }

    fn take_file_name(&mut self, reply: &str) {
        let Awaiting::Saving(saving) = &mut self.awaiting else {
            return;
        };
        match self.saver.take_file_name(saving, reply, &mut self.events) {
            AfterReply::Proceed => self.proceed(),
            AfterReply::AskAgain => self.ask_again(),
            AfterReply::Refuse(complaint) => self.refuse(complaint),
        }
    }

    fn run_command(&mut self, command: Command) {
        let level = self.repeats.count(command);
        let (consultation, files) = (&self.consultation, self.saver.files.as_ref());
        let replies = Replies {
            consultation,
            is_asking: matches!(self.awaiting, Awaiting::Answer),
            has_started: self.goal_is_chosen || !matches!(self.awaiting, Awaiting::Goal(_)),
        };
        let reply = match command {
            Command::Quit => return self.awaiting = Awaiting::Nothing(Ending::Done),
            Command::Forget(argument) => return self.forget(argument),
            Command::Load(path) => return self.load_file(path),
            Command::Goals { all } => {
                let program = consultation.compiled();
                let menu = if all || program.goals().nth(1).is_none() {
                    program.catalogue.possible_goals().collect()
                } else {
                    program.goals().collect()
                };
                return self.offer_goals(menu);
            }
            Command::Goal(pattern) | Command::RuleAsGoal(pattern) => {
                let prefers_goals = matches!(command, Command::Goal(_));
                match consultation.compiled().find_rule(pattern, prefers_goals) {
                    Some(goal) => return self.change_goal(goal),
                    None => Err(NO_RULE.to_owned()),
                }
            }
            Command::Verbose => {
                let verbose = !consultation.run().settings.verbose;
                self.consultation.set_verbose(verbose);
                return self.ask_again();
            }
            Command::Help => Ok(Event::Help(HELP.to_owned())),
            Command::Save(path) => save_file(consultation, files, path),
            Command::SaveTest(path) => save_test(consultation, files, path),
            Command::What => replies.what(),
            Command::So => replies.so(),
            Command::How(argument) => replies.how(argument),
            Command::ShowRule(pattern) => replies.show_rule(pattern),
            Command::Why | Command::WhyThis => Ok(replies.why(level)),
            Command::Rules => replies.rules(),
            Command::Rule => replies.rule(level),
            Command::ShowFact => replies.show_fact(),
            Command::WhatIf(answer) => replies.what_if(answer),
        };
        match (reply, command) {
            (Ok(event), Command::What) => {
                self.events.push(event);
                self.events.extend(unused_answers(&self.consultation));
            }
            (Ok(event), _) => self.events.push(event),
            // Clients of the protocol match on these first words, so the cause is an event of its own.
            (Err(cause), Command::Save(_) | Command::SaveTest(_)) => self
                .events
                .extend([Event::Error("Save failed.".to_owned()), Event::Error(cause)]),
            (Err(cause), Command::How(_)) => self.events.extend([
                Event::Error(cause),
                Event::Notice("Type so to see the numbers of the conclusions.".to_owned()),
            ]),
            (Err(cause), _) => self.events.push(Event::Error(cause)),
        }
        self.ask_again();
    }

    /// With no number, forgets the latest answer.
    fn forget(&mut self, argument: &str) {
        let number = number_or(argument, self.consultation.premise_facts().count());
        if argument.eq_ignore_ascii_case("all") {
            self.consultation.forget_all();
        } else if !number.is_some_and(|number| self.consultation.forget(number)) {
            self.events
                .push(Event::Error("Bad parameter for forget.".to_owned()));
            self.events.push(Event::Notice(
                "Type what to see the numbers of your answers.".to_owned(),
            ));
            return self.ask_again();
        }
        self.begin();
    }

    fn load_file(&mut self, argument: &str) {
        match load_file(&mut self.consultation, self.saver.files.as_ref(), argument) {
            Ok((left_out, has_goal)) => {
                self.goal_is_chosen |= has_goal;
                self.events.extend(left_out.into_iter().map(Event::Error));
                self.begin();
            }
            Err(cause) => {
                self.events.push(Event::Error("Load failed.".to_owned()));
                self.refuse(cause);
            }
        }
    }

    fn start_another_problem(&mut self) {
        let old = self.consultation.run();
        let goal = if self.goal_is_fixed {
            old.goal
        } else {
            old.compiled().default_goal()
        };
        self.consultation = Consultation::start(&old.program, old.settings.clone(), goal);
        self.goal_is_chosen = self.goal_is_fixed;
        self.saver.renew_output();
        self.begin();
    }

    fn offer_goals(&mut self, menu: Vec<RuleId>) {
        self.awaiting = Awaiting::Goal(menu);
        self.ask_again();
    }

    fn change_goal(&mut self, goal: RuleId) {
        self.goal_is_chosen = true;
        self.consultation.set_goal_rule(goal);
        self.presenter = Presenter::default();
        self.proceed();
    }

    fn return_from_menu(&mut self) {
        self.awaiting = if self.consultation.run().asked().is_some() {
            Awaiting::Answer
        } else {
            self.at_the_end()
        };
        self.ask_again();
    }

    /// Says all that has come of the last change, and asks what comes next.
    fn proceed(&mut self) {
        self.awaiting = loop {
            if let Some(awaiting) = self.step() {
                break awaiting;
            }
        };
        self.ask(self.consultation.progress().naming);
    }

    /// Goes as far as the next attachment. `None` if that has been handed over with no question.
    fn step(&mut self) -> Option<Awaiting> {
        let (status, messages) = (
            self.consultation.status(),
            self.consultation.take_messages(),
        );
        let has_spoken = messages
            .iter()
            .any(|event| matches!(event, Event::Explanation(_)));
        if status == Status::Exited {
            return Some(Awaiting::Nothing(Ending::Done));
        }
        self.events.extend(messages);
        self.presenter.take_offers(&mut self.consultation);
        let (run, saver, events) = (self.consultation.run(), &mut self.saver, &mut self.events);
        let saving = match &status {
            Status::Failed(fault) => return Some(Awaiting::Nothing(Ending::Failed(fault.clone()))),
            Status::Finished => self
                .presenter
                .present_results(run, saver, has_spoken, events),
            Status::SessionEnded => self.presenter.present_nothing(run, saver, events),
            Status::Asking | Status::Exited => None,
        };
        if let Some(saving) = saving {
            return Some(Awaiting::Saving(Box::new(saving)));
        }
        let is_ready = |offer: &Offer| !self.consultation.awaits_goal(offer);
        match self.presenter.queue.choose(is_ready) {
            Some(request) => self.make_attachment(request),
            None if status == Status::Asking => Some(self.await_answer()),
            None => Some(self.at_the_end()),
        }
    }

    /// Makes an attachment and presents it. Returns what must be asked, if anything must.
    fn make_attachment(&mut self, request: Request) -> Option<Awaiting> {
        let outcome = self.consultation.produce(request);
        self.events.extend(self.consultation.take_messages());
        let Some(outcome) = outcome else {
            return Some(self.await_answer());
        };
        let saving = self
            .presenter
            .present_attachment(outcome, &self.saver, &mut self.events)?;
        Some(Awaiting::Saving(Box::new(saving)))
    }

    /// What is asked when the consultation is over.
    fn at_the_end(&self) -> Awaiting {
        if self.presenter.shows_menu() {
            Awaiting::Attachment
        } else {
            Awaiting::AnotherProblem
        }
    }

    fn await_answer(&mut self) -> Awaiting {
        self.events.extend(misfit_answer(&self.consultation));
        self.events
            .extend(self.consultation.explanation().map(Event::Explanation));
        if self.reminders == Reminders::AtNextQuestionAndAfterRefusals {
            self.remind();
        }
        Awaiting::Answer
    }

    fn remind(&mut self) {
        self.reminders = Reminders::AfterRefusals;
        self.events.push(Event::Notice(REMINDER.to_owned()));
    }

    fn refuse(&mut self, complaint: impl Into<String>) {
        self.events.push(Event::Error(complaint.into()));
        self.ask_again();
    }

    /// A repeated question uses names, since other things have been said meanwhile.
    fn ask_again(&mut self) {
        self.ask(Naming::InFull);
    }

    fn ask(&mut self, naming: Naming) {
        let question = match &self.awaiting {
            Awaiting::Answer => match self.consultation.progress().question(naming) {
                Some(question) if !question.choices.is_empty() => {
                    let selection = Question {
                        number: None,
                        kind: Kind::String,
                        text: "Please select?".to_owned(),
                        ..question.clone()
                    };
                    self.events.push(Event::Multi(question));
                    Some(selection)
                }
                question => question,
            },
            Awaiting::Goal(menu) => {
                let list = menu
                    .iter()
                    .map(|&rule| self.consultation.compiled().rule_title(rule))
                    .collect();
                self.events.push(Event::Goals {
                    text: "The following goals are defined:".to_owned(),
                    list,
                });
                Some(Question::aside("Please select a goal?", Kind::Integer))
            }
            Awaiting::Attachment => Some(self.presenter.offer_menu(&mut self.events)),
            Awaiting::Saving(saving) => Some(saving.question()),
            Awaiting::AnotherProblem => Some(Question::aside("Another problem?", Kind::Boolean)),
            Awaiting::Nothing(_) => None,
        };
        self.events.extend(question.map(Event::Question));
    }
}
