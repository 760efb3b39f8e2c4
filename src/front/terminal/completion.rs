//! Tab completion of commands and of the answers that the present question allows.

use rustyline::completion::Completer;
use rustyline::highlight::Highlighter;
use rustyline::hint::Hinter;
use rustyline::validate::Validator;
use rustyline::{Context, Helper};

use crate::consult::{COMMAND_WORDS, Question};
use crate::source::printable;
use crate::value::Kind;

#[derive(Default)]
pub(super) struct Completion {
    answers: Vec<String>,
}

impl Completion {
    pub fn prepare_for(&mut self, question: &Question) {
        self.answers = question
            .choices
            .iter()
            .map(|choice| printable(choice).into_owned())
            .collect();
        if question.kind == Kind::Boolean {
            self.answers.extend(["yes", "no"].map(str::to_owned));
        }
        if question.number.is_some() || !question.choices.is_empty() {
            self.answers.push("unknown".to_owned());
        }
    }
}

impl Completer for Completion {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        position: usize,
        _: &Context,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        let typed = line.get(..position).unwrap_or(line);
        let start = ["what if ", "whatif "]
            .into_iter()
            .find(|command| typed.starts_with(command))
            .map_or(0, str::len);
        // Only an answer can follow "what if".
        let commands: &[&str] = if start == 0 { &COMMAND_WORDS[..] } else { &[] };
        let wanted = typed[start..].to_lowercase();
        let candidates = self
            .answers
            .iter()
            .map(String::as_str)
            .chain(commands.iter().copied())
            .filter(|word| word.to_lowercase().starts_with(&wanted));
        Ok((start, candidates.map(str::to_owned).collect()))
    }
}

impl Hinter for Completion {
    type Hint = String;
}

impl Highlighter for Completion {}

impl Validator for Completion {}

impl Helper for Completion {}
