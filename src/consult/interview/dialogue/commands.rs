//! The commands that can be typed at any question. Every front end parses them here.

/// What tab completion offers.
pub(crate) const COMMAND_WORDS: [&str; 22] = [
    "forget",
    "forget all",
    "goal",
    "goals",
    "goals all",
    "help",
    "how",
    "load",
    "quit",
    "rule",
    "rules",
    "rules all",
    "save",
    "save test",
    "show fact",
    "show rule",
    "so",
    "verbose",
    "what",
    "what if",
    "why",
    "why this",
];

pub(super) const REMINDER: &str = "Type help for the commands, or unknown if you cannot answer.";

pub(crate) const HELP: &str = "\
Answer the question, or type unknown if you cannot. Other valid responses are:

why              why this is asked; repeat it to go further
why this         only the first reason
what if ANSWER   what an answer would lead to
what             your answers so far
forget N         take back answer N; forget all starts again
so               the conclusions so far
how N            the reasons for conclusion N
rule, rules      the rule being applied, or all of them
show fact        the fact being asked, as the program names it
show rule NAME   any rule
goals            choose another goal; goals all offers every rule
goal NAME        go straight to a goal; rule NAME to any rule
save FILE        keep your answers in a file; load FILE takes them up
save test FILE   add this consultation to a file of test scenarios
verbose          show or hide each step of the reasoning
quit             leave

To give one of these words as an answer, put it in quotes.";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Command<'a> {
    Forget(&'a str),
    Goal(&'a str),
    Goals {
        all: bool,
    },
    Help,
    How(&'a str),
    Load(&'a str),
    Quit,
    /// `rule` alone.
    Rule,
    /// `rule` with a name, which makes that rule the goal.
    RuleAsGoal(&'a str),
    Rules,
    Save(&'a str),
    SaveTest(&'a str),
    ShowFact,
    ShowRule(&'a str),
    So,
    Verbose,
    What,
    WhatIf(&'a str),
    Why,
    WhyThis,
}

impl<'a> Command<'a> {
    /// With `lower_case_only`, `Save the Whales` is an answer and not a command.
    pub fn parse(line: &'a str, lower_case_only: bool) -> Option<Command<'a>> {
        // These are most of the lines in a consultation.
        if matches!(line, "y" | "n" | "yes" | "no") {
            return None;
        }
        let split = |text: &'a str| {
            let (word, rest) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
            let word = word
                .strip_suffix('?')
                .filter(|word| rest.is_empty() && !word.is_empty())
                .unwrap_or(word);
            (
                if lower_case_only {
                    word.to_owned()
                } else {
                    word.to_ascii_lowercase()
                },
                rest.trim(),
            )
        };
        let (first, rest) = split(line);
        let (second, tail) = split(rest);
        Some(match (first.as_str(), second.as_str(), tail) {
            ("help" | "?", "", _) => Command::Help,
            ("quit", "", _) => Command::Quit,
            ("so", "", _) => Command::So,
            ("verbose", "", _) => Command::Verbose,
            ("what", "", _) => Command::What,
            ("why", "", _) => Command::Why,
            ("rules", "", _) => Command::Rules,
            ("rule", "", _) | ("show", "rule", "") => Command::Rule,
            ("goal" | "goals", "", _) => Command::Goals { all: false },
            ("goals" | "rules", "all", "") => Command::Goals { all: true },
            ("why", "this", "") => Command::WhyThis,
            ("what", "if", answer) => Command::WhatIf(answer),
            ("whatif", ..) => Command::WhatIf(rest),
            ("show", "fact", "") => Command::ShowFact,
            ("show", "rule", pattern) => Command::ShowRule(pattern),
            ("forget", ..) => Command::Forget(rest),
            ("how", ..) => Command::How(rest),
            ("goal", ..) => Command::Goal(rest),
            ("rule", ..) => Command::RuleAsGoal(rest),
            ("save", "test", path) if !path.is_empty() => Command::SaveTest(path),
            ("save", ..) => Command::Save(rest),
            ("load", ..) => Command::Load(rest),
            _ => return None,
        })
    }
}

/// The number of an item in a list, with or without the bracket that it is shown with.
pub(super) fn number(text: &str) -> Option<usize> {
    text.trim_end_matches([')', '.']).parse().ok()
}

/// The number given to a command, or `latest` if none was.
pub(super) fn number_or(argument: &str, latest: usize) -> Option<usize> {
    if argument.is_empty() {
        Some(latest)
    } else {
        number(argument)
    }
}
