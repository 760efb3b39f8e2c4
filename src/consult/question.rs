//! A question, as front ends receive it.

use crate::value::Kind;

/// Something to ask a person.
#[non_exhaustive]
#[derive(Clone, Debug, PartialEq)]
pub struct Question {
    /// The number that the answer will have as a premise. `None` if it is not about a fact.
    pub number: Option<usize>,
    /// The kind of answer that is wanted.
    pub kind: Kind,
    /// The question, as a sentence.
    pub text: String,
    /// A sentence to show under the question, if it is asked only because an uncertain fact kept the
    /// rules from deciding it.
    pub note: Option<String>,
    /// The fact's `INFO`, in Markdown.
    pub info: Option<String>,
    /// The unit, currency or zone that an answer is in if it names none.
    pub unit: Option<String>,
    /// The only answers allowed, if there is such a list.
    pub choices: Vec<String>,
}

impl Question {
    /// A question about the consultation itself.
    pub(crate) fn aside(text: &str, kind: Kind) -> Question {
        Question {
            number: None,
            kind,
            text: text.to_owned(),
            note: None,
            info: None,
            unit: None,
            choices: Vec::new(),
        }
    }
}
