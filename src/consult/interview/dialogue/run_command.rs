//! Carries out the commands that only show something.

use super::commands::{Command, number_or};
use crate::check::model::RuleId;
use crate::consult::consultation::Consultation;
use crate::consult::event::Event;
use crate::consult::facts::values::as_asked;
use crate::consult::preview::Preview;
use crate::consult::text::report::NO_CONCLUSIONS;
use crate::value::enumerate;

const NO_QUESTION: &str = "No fact is being asked.";

pub(super) const NO_RULE: &str = "Rule not found.";

/// The last command, if it is one that goes a step further each time, and how often it has been typed.
#[derive(Default)]
pub(super) struct Repeats(Option<(Command<'static>, usize)>);

impl Repeats {
    /// How many times in a row this command was given before, if it is one that goes further each time.
    pub fn count(&mut self, command: Command) -> usize {
        let stepping = [Command::Why, Command::Rule]
            .into_iter()
            .find(|stepping| *stepping == command);
        let earlier = self
            .0
            .filter(|(last, _)| Some(*last) == stepping)
            .map_or(0, |(_, count)| count);
        self.0 = stepping.map(|command| (command, earlier + 1));
        earlier
    }
}

/// What the replies to commands are made from. An error is a sentence.
pub(super) struct Replies<'a> {
    pub consultation: &'a Consultation,
    /// Whether the prompt is at a question about a fact, and not at a menu.
    pub is_asking: bool,
    /// False at the first menu of goals, where the default goal's conclusions must not be shown.
    pub has_started: bool,
}

impl Replies<'_> {
    pub fn what(&self) -> Result<Event, String> {
        listing(
            self.consultation.premises(),
            Event::Premises,
            "No facts have been supplied.",
        )
    }

    pub fn so(&self) -> Result<Event, String> {
        self.require_start()?;
        listing(
            self.consultation.conclusions(),
            Event::Conclusions,
            NO_CONCLUSIONS,
        )
    }

    /// With no number, explains the latest conclusion.
    pub fn how(&self, argument: &str) -> Result<Event, String> {
        self.require_start()?;
        let number = number_or(
            argument,
            self.consultation.known().listed_conclusions().count(),
        );
        number
            .and_then(|number| self.consultation.how(number))
            .map(Event::How)
            .ok_or("Bad parameter for how.".to_owned())
    }

    pub fn why(&self, level: usize) -> Event {
        let why = if self.is_asking {
            self.consultation.why(level)
        } else {
            None
        };
        Event::Why(why.unwrap_or("There are no other facts under consideration.".to_owned()))
    }

    pub fn show_rule(&self, pattern: &str) -> Result<Event, String> {
        let rule = self.consultation.compiled().find_rule(pattern, false);
        rule.map(|rule| self.source_of(rule))
            .ok_or(NO_RULE.to_owned())
    }

    pub fn rules(&self) -> Result<Event, String> {
        self.require_question()?;
        listing(
            self.consultation.rules(),
            Event::Rules,
            "There are no rules under consideration.",
        )
    }

    /// Level 0 is the innermost rule that is running.
    pub fn rule(&self, level: usize) -> Result<Event, String> {
        self.require_question()?;
        let rule = self
            .consultation
            .run()
            .machine
            .rule_stack()
            .into_iter()
            .nth_back(level);
        rule.map(|rule| self.source_of(rule))
            .ok_or("There are no other rules under consideration.".to_owned())
    }

    pub fn show_fact(&self) -> Result<Event, String> {
        self.require_question()?;
        self.consultation
            .asked_fact()
            .map(Event::Fact)
            .ok_or(NO_QUESTION.to_owned())
    }

    pub fn what_if(&self, answer: &str) -> Result<Event, String> {
        self.require_question()?;
        let preview = self.consultation.what_if(answer);
        if answer.is_empty() && preview.is_err() {
            return Err("Put an answer after what if, to see what it would lead to.".to_owned());
        }
        preview
            .map(Preview::into_event)
            .map_err(|rejection| rejection.0)
    }

    fn require_question(&self) -> Result<(), String> {
        if self.is_asking {
            Ok(())
        } else {
            Err(NO_QUESTION.to_owned())
        }
    }

    fn require_start(&self) -> Result<(), String> {
        if self.has_started {
            Ok(())
        } else {
            Err(NO_CONCLUSIONS.to_owned())
        }
    }

    fn source_of(&self, rule: RuleId) -> Event {
        Event::Rule(self.consultation.compiled().rule_source(rule).to_owned())
    }
}

/// Says which of the answers that `what` lists are in reserve, if any are.
pub(super) fn unused_answers(consultation: &Consultation) -> Option<Event> {
    let listed = consultation.progress().listed_answers();
    let unused = listed.iter().zip(1_usize..);
    let numbers: Vec<String> = unused
        .filter(|(answer, _)| answer.entry.is_none())
        .map(|(_, number)| number.to_string())
        .collect();
    Some(Event::Notice(match numbers.as_slice() {
        [] => return None,
        [only] => format!("Answer {only} is not in use. It is kept in case it is needed."),
        _ => format!(
            "Answers {} are not in use. They are kept in case they are needed.",
            enumerate(numbers)
        ),
    }))
}

/// Says why a question is being asked again, if its earlier answer is now out of range.
pub(super) fn misfit_answer(consultation: &Consultation) -> Option<Event> {
    let run = consultation.run();
    let slot = run.asked()?;
    let earlier = consultation.progress().answers.earlier(run.known(), slot)?;
    let earlier = as_asked(&run.compiled().catalogue, slot.fact, earlier.clone());
    let shown = run.narrator().show(slot.fact, &earlier);
    Some(Event::Notice(format!(
        "Your earlier answer, \"{shown}\", no longer fits."
    )))
}

fn listing(
    list: Vec<String>,
    event: fn(Vec<String>) -> Event,
    when_empty: &str,
) -> Result<Event, String> {
    if list.is_empty() {
        Err(when_empty.to_owned())
    } else {
        Ok(event(list))
    }
}
