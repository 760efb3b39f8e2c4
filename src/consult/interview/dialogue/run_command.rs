//! Carries out commands.

use super::{Awaiting, Dialogue, Ending, number};
use crate::check::model::RuleId;
use crate::consult::interview::dialogue::commands::{Command, HELP};
use crate::consult::{Event, Preview, Status};

pub(in crate::consult) const NO_CONCLUSIONS: &str = "No conclusions have been reached.";
const NO_QUESTION: &str = "No fact is being asked.";
const NO_RULE: &str = "Rule not found.";

impl Dialogue {
    pub(super) fn run_command(&mut self, command: Command) {
        let level = self.count_repeat(command);
        // Until a goal is chosen, what the first goal would ask or conclude is nobody's business.
        let is_unstarted = matches!(self.awaiting, Awaiting::Goal(_)) && !self.goal_is_chosen;
        let consultation = &self.consultation;
        let (program, is_asking) = (
            consultation.compiled(),
            matches!(self.awaiting, Awaiting::Answer),
        );
        let reply = match command {
            Command::Quit => return self.awaiting = Awaiting::Nothing(Ending::Done),
            Command::Forget(argument) => return self.forget(argument),
            Command::Load(path) => return self.load_file(path),
            Command::Goals { all } => return self.offer_goals(self.menu(all)),
            Command::Goal(pattern) | Command::Pursue(pattern) => {
                match program.find_rule(pattern, matches!(command, Command::Goal(_))) {
                    Some(goal) => return self.pursue(goal),
                    None => Err(NO_RULE.to_owned()),
                }
            }
            Command::Verbose => {
                let verbose = !consultation.settings.verbose;
                self.consultation.set_verbose(verbose);
                return self.ask_again();
            }
            Command::Help => Ok(Event::Help(HELP.to_owned())),
            Command::Save(path) => self.save_file(path),
            Command::SaveTest(path) => self.save_test(path),
            Command::What => listing(
                consultation.premises(),
                Event::Premises,
                "No facts have been supplied.",
            ),
            Command::So | Command::How(_) if is_unstarted => Err(NO_CONCLUSIONS.to_owned()),
            Command::So => listing(
                consultation.conclusions(),
                Event::Conclusions,
                NO_CONCLUSIONS,
            ),
            Command::How(argument) => self.how(argument),
            Command::ShowRule(pattern) => program
                .find_rule(pattern, false)
                .map(|rule| self.source_of(rule))
                .ok_or(NO_RULE.to_owned()),
            Command::Why | Command::WhyThis => {
                let why = consultation.why(level).filter(|_| is_asking);
                Ok(Event::Why(why.unwrap_or(
                    "There are no other facts under consideration.".to_owned(),
                )))
            }
            _ if !is_asking => Err(NO_QUESTION.to_owned()),
            Command::Rules => listing(
                consultation.rules(),
                Event::Rules,
                "There are no rules under consideration.",
            ),
            Command::Rule => {
                let rule = consultation
                    .machine
                    .rule_stack()
                    .into_iter()
                    .nth_back(level);
                rule.map(|rule| self.source_of(rule))
                    .ok_or("There are no other rules under consideration.".to_owned())
            }
            Command::ShowFact => consultation
                .asked_fact()
                .map(Event::Fact)
                .ok_or(NO_QUESTION.to_owned()),
            Command::WhatIf(answer) => consultation
                .what_if(answer)
                .map(what_if)
                .map_err(|rejection| rejection.0),
        };
        let needs_number = matches!(command, Command::How(_)) && reply.is_err();
        self.events.push(reply.unwrap_or_else(Event::Error));
        self.events.extend(
            needs_number.then(|| {
                Event::Notice("Type so to see the numbers of the conclusions.".to_owned())
            }),
        );
        self.ask_again();
    }

    /// How many times in a row this command was given before, if it is one that goes further each time.
    fn count_repeat(&mut self, command: Command) -> usize {
        let stepping = [Command::Why, Command::Rule]
            .into_iter()
            .find(|stepping| *stepping == command);
        let earlier = self
            .repeats
            .filter(|(last, _)| Some(*last) == stepping)
            .map_or(0, |(_, count)| count);
        self.repeats = stepping.map(|command| (command, earlier + 1));
        earlier
    }

    fn menu(&self, all: bool) -> Vec<RuleId> {
        let program = self.consultation.compiled();
        if all || program.goals().nth(1).is_none() {
            program.catalogue.possible_goals().collect()
        } else {
            program.goals().collect()
        }
    }

    fn source_of(&self, rule: RuleId) -> Event {
        Event::Rule(self.consultation.compiled().rule_source(rule).to_owned())
    }

    /// With no number, the latest conclusion.
    fn how(&self, argument: &str) -> Result<Event, String> {
        let number = number_or(argument, self.consultation.listed_conclusions().count());
        number
            .and_then(|number| self.consultation.how(number))
            .map(Event::How)
            .ok_or("Bad parameter for how.".to_owned())
    }

    /// With no number, the latest answer.
    fn forget(&mut self, argument: &str) {
        let number = number_or(argument, self.consultation.listed_premises().count());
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
}

fn number_or(argument: &str, latest: usize) -> Option<usize> {
    if argument.is_empty() {
        Some(latest)
    } else {
        number(argument)
    }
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

pub(in crate::consult) fn what_if(preview: Preview) -> Event {
    const NONE: &str = "No immediate conclusions will be drawn.";
    let Preview {
        conclusions: list,
        question,
        status,
    } = preview;
    let text = match (status, question) {
        (Status::Failed(failure), _) => {
            return Event::WhatIf {
                text: format!(
                    "The program will stop with an error: {}.",
                    failure.headline()
                ),
                list: Vec::new(),
            };
        }
        _ if list.len() == 1 => "The following conclusion will be drawn:".to_owned(),
        _ if !list.is_empty() => "The following conclusions will be drawn:".to_owned(),
        (_, Some(next)) => format!("{NONE} The system will go on to ask: {}", next.text),
        (_, None) => format!("{NONE} The consultation will finish."),
    };
    Event::WhatIf { text, list }
}
