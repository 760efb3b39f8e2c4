//! What an answer would lead to, and the reply to `what if` that says so.

use crate::consult::event::Event;
use crate::consult::question::Question;
use crate::consult::status::Status;

/// What an answer would lead to.
#[non_exhaustive]
#[derive(Clone, Debug, PartialEq)]
pub struct Preview {
    /// The conclusions that would be drawn at once.
    pub conclusions: Vec<String>,
    /// What would be asked next.
    pub question: Option<Question>,
    /// Where the consultation would stand.
    pub status: Status,
}

impl Preview {
    pub(crate) fn into_event(self) -> Event {
        const NONE: &str = "No immediate conclusions will be drawn.";
        let Preview {
            conclusions: list,
            question,
            status,
        } = self;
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
}
