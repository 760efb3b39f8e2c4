//! Everything that a consultation can have to say. Front ends only render these.

use crate::consult::question::Question;

/// One piece of output. Lists are numbered from 1 in the order given.
#[non_exhaustive]
#[derive(Clone, Debug, PartialEq)]
pub enum Event {
    /// A menu of reports, documents and templates.
    Attachments {
        /// The line that introduces the menu.
        text: String,
        /// What each attachment is.
        list: Vec<String>,
    },
    /// The reply to `so`.
    Conclusions(Vec<String>),
    /// An assembled document, in Markdown.
    Document(String),
    /// The uncertain facts that could change the report or document that came just before.
    Doubts {
        /// All of them, as one sentence. A report already ends with it, and a document does not.
        text: String,
        /// Each of them, as a sentence.
        list: Vec<String>,
    },
    /// A refused answer or a failed command. The consultation goes on.
    Error(String),
    /// The text of an `EXPLAIN`, `INFO` or `SAY`, in Markdown.
    Explanation(String),
    /// The reply to `show fact`.
    Fact(String),
    /// A file that has been written.
    File {
        /// Its path.
        name: String,
        /// What it is.
        text: String,
    },
    /// A menu of rules to pursue.
    Goals {
        /// The line that introduces the menu.
        text: String,
        /// The rules' names.
        list: Vec<String>,
    },
    /// The reply to `help`.
    Help(String),
    /// The reply to `how`.
    How(String),
    /// A question with choices. An [`Event::Question`] that asks for the choice follows.
    Multi(Question),
    /// A confirmation or a tip, which a program would not need.
    Notice(String),
    /// The reply to `what`.
    Premises(Vec<String>),
    /// What the next line of input is to answer. It ends each turn but the last.
    Question(Question),
    /// The conclusions and their reasons.
    Report(String),
    /// A rule's source.
    Rule(String),
    /// The names of the rules that are running, outermost first.
    Rules(Vec<String>),
    /// A template that the caller is to fill.
    Template {
        /// Its path.
        file: String,
        /// Its template language.
        format: String,
        /// Each fact's name, with underscores for spaces, and its value as text.
        facts: Vec<(String, String)>,
    },
    /// One thing that the engine did.
    Verbose {
        /// How many rules were running.
        level: usize,
        /// What was done.
        text: String,
    },
    /// Something suspect about facts that were loaded, such as one that the rules contradict.
    Warning(String),
    /// The reply to `what if`.
    WhatIf {
        /// The line that introduces the list, or that says what happens if it is empty.
        text: String,
        /// The conclusions that would be drawn.
        list: Vec<String>,
    },
    /// The reply to `why`.
    Why(String),
}

/// The label of a choice: `a` to `z`, then `aa`, `ab` and so on.
pub(crate) fn option_letter(index: usize) -> String {
    let digits = std::iter::successors(Some(index), |rest| (rest / 26).checked_sub(1));
    let letters: Vec<char> = digits
        .map(|rest| char::from(b'a' + (rest % 26) as u8))
        .collect();
    letters.into_iter().rev().collect()
}
