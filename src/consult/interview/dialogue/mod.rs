//! A consultation as a conversation: a line of text in, events out.

mod attachments;
pub(crate) mod commands;
mod output_files;
mod run_command;
mod save_and_load;

use std::sync::Arc;

use crate::check::model::RuleId;
use crate::compile::Program;
use crate::consult::input::typed::check_line;
use crate::consult::interview::dialogue::commands::Command;
use crate::consult::{Consultation, Event, Question, Rejection, Settings, Status};
use crate::source::{Diagnostic, Disk, Files, clean};
use crate::value::Kind;
use attachments::Handouts;
use output_files::{OutputFile, Saving};
pub(in crate::consult) use run_command::{NO_CONCLUSIONS, what_if};
pub(crate) use save_and_load::may_replace;

/// How a [`Dialogue`] ended.
#[non_exhaustive]
#[derive(Clone, Debug, PartialEq)]
pub enum Ending {
    /// The person quit or wanted no other problem, or the program ran `EXIT`.
    Done,
    /// The program went wrong.
    Failed(Diagnostic),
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
    files: Arc<dyn Files + Send + Sync>,
    awaiting: Awaiting,
    /// Whether the caller set the goal, so that another problem starts on it too.
    goal_is_fixed: bool,
    goal_is_chosen: bool,
    /// How many times `why` or `rule` has just been typed.
    repeats: Option<(Command<'static>, usize)>,
    handouts: Handouts,
    output: Option<OutputFile>,
    chooses_file_names: bool,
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
            files: Arc::new(files),
            awaiting: Awaiting::Answer,
            goal_is_fixed: false,
            goal_is_chosen: false,
            repeats: None,
            handouts: Handouts::default(),
            output: None,
            chooses_file_names: false,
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
        let fixed = self.goal_is_fixed.then_some(self.consultation.goal);
        let (left_out, has_goal) = self.consultation.load_with_goal(json, fixed)?;
        self.goal_is_chosen |= has_goal;
        Ok(left_out)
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
        ) && self.handouts.has_menu();
        let command = Command::parse(
            line,
            is_naming || (is_answering && self.consultation.wants_free_text()),
        );
        match command.filter(|_| !(is_answering && self.consultation.is_a_choice(line))) {
            _ if self.ending().is_some() => {}
            _ if complaint.is_some() => self.refuse(complaint.unwrap_or_default()),
            Some(Command::Save(name)) if is_naming => self.take_file_name(name),
            Some(Command::Save(item)) if is_choosing && number(item).is_some() => {
                self.select_attachment(item, true)
            }
            Some(command) => self.run_command(command),
            None => {
                self.repeats = None;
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
        self.handouts = Handouts::default();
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
                    Some(goal) => self.pursue(goal),
                    None => self.refuse(format!(
                        "Please respond with a number from 1 to {}.",
                        menu.len()
                    )),
                }
            }
            Awaiting::Attachment => self.select_attachment(line, false),
            Awaiting::Saving(_) => self.take_file_name(line),
            Awaiting::AnotherProblem => match line.to_ascii_lowercase().as_str() {
                "y" | "yes" => self.start_another_problem(),
                "n" | "no" => self.awaiting = Awaiting::Nothing(Ending::Done),
                _ => self.refuse("Please respond with yes or no."),
            },
            Awaiting::Nothing(_) => {}
        }
    }

    fn start_another_problem(&mut self) {
        let old = &self.consultation;
        let goal = if self.goal_is_fixed {
            old.goal
        } else {
            old.compiled().default_goal()
        };
        self.consultation = Consultation::start(&old.program, old.settings.clone(), goal);
        self.goal_is_chosen = self.goal_is_fixed;
        self.renew_output();
        self.begin();
    }

    fn offer_goals(&mut self, menu: Vec<RuleId>) {
        self.awaiting = Awaiting::Goal(menu);
        self.ask_again();
    }

    fn pursue(&mut self, goal: RuleId) {
        self.goal_is_chosen = true;
        self.consultation.pursue(goal);
        self.handouts = Handouts::default();
        self.proceed();
    }

    fn return_from_menu(&mut self) {
        self.awaiting = if self.consultation.asked().is_some() {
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
        self.ask(self.consultation.follows_answer);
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
        self.collect_attachments();
        let question = match &status {
            Status::Failed(diagnostic) => {
                Some(Awaiting::Nothing(Ending::Failed(diagnostic.clone())))
            }
            Status::Finished => self.present_results(has_spoken),
            Status::SessionEnded => self.present_nothing(),
            _ => None,
        };
        match status {
            _ if question.is_some() => question,
            _ if self.choose_attachment() => self.hand_out(),
            Status::Asking => Some(self.await_answer()),
            _ => Some(self.at_the_end()),
        }
    }

    fn await_answer(&mut self) -> Awaiting {
        self.events
            .extend(self.consultation.explanation().map(Event::Explanation));
        Awaiting::Answer
    }

    fn refuse(&mut self, complaint: impl Into<String>) {
        self.events.push(Event::Error(complaint.into()));
        self.ask_again();
    }

    /// A repeated question uses names, since other things have been said meanwhile.
    fn ask_again(&mut self) {
        self.ask(false);
    }

    fn ask(&mut self, leans_on_last: bool) {
        let question = match &self.awaiting {
            Awaiting::Answer => match self.consultation.worded_question(leans_on_last) {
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
            Awaiting::Attachment => Some(self.offer_attachments()),
            Awaiting::Saving(saving) => Some(saving.question()),
            Awaiting::AnotherProblem => Some(Question::aside("Another problem?", Kind::Boolean)),
            Awaiting::Nothing(_) => None,
        };
        self.events.extend(question.map(Event::Question));
    }
}

/// The number of an item in a list, with or without the bracket that it is shown with.
fn number(text: &str) -> Option<usize> {
    text.trim_end_matches([')', '.']).parse().ok()
}
