//! A person at a terminal: line editing, history, wrapping and paging.

use std::io::{self, IsTerminal, Write};

use rustyline::config::{Behavior, CompletionType, Config};
use rustyline::error::ReadlineError;
use rustyline::history::MemHistory;
use rustyline::{Cmd, Editor, KeyEvent};

use super::PROMPT;
use super::completion::Completion;
use super::layout::EventText;
use crate::consult::{Event, Reminders};
use crate::front::console::wants_colour;
use crate::front::conversation::{Channel, Input};
use crate::source::printable;

const MORE: &str = "-- more: Space or Enter, q to skip -- ";
/// Moves up a line and clears it.
const ERASE_LAST_LINE: &str = "\x1b[A\r\x1b[2K";

pub(super) struct Interactive {
    editor: Editor<Completion, MemHistory>,
    layout: EventText,
}

impl Interactive {
    pub fn new() -> io::Result<Interactive> {
        let config = config()
            .auto_add_history(true)
            .completion_type(CompletionType::List)
            .build();
        let mut editor =
            Editor::with_history(config, MemHistory::new()).map_err(io::Error::other)?;
        editor.set_helper(Some(Completion::default()));
        let mut layout = EventText::default();
        layout.coloured = wants_colour(&io::stdout());
        Ok(Interactive { editor, layout })
    }

    fn laid_out(&mut self, events: &[Event]) -> String {
        events.iter().for_each(|event| self.layout.event(event));
        std::mem::take(&mut self.layout.text)
    }

    /// Waits between pages. False if the reader wants no more of them.
    fn wants_more(&mut self) -> io::Result<bool> {
        let mut keys: Editor<(), MemHistory> =
            Editor::with_history(config().build(), MemHistory::new()).map_err(io::Error::other)?;
        keys.bind_sequence(KeyEvent::from(' '), Cmd::AcceptLine);
        keys.bind_sequence(KeyEvent::from('q'), Cmd::Interrupt);
        let wants_more = keys.readline(MORE).is_ok();
        io::stdout().write_all(ERASE_LAST_LINE.as_bytes())?;
        Ok(wants_more)
    }
}

/// The terminal itself is read, even when standard input held the program.
fn config() -> rustyline::config::Builder {
    Config::builder().behavior(Behavior::PreferTerm)
}

impl Channel for Interactive {
    fn show(&mut self, events: &[Event]) -> io::Result<()> {
        let size = terminal_size::terminal_size_of(io::stdout());
        self.layout.width = size.map(|(width, _)| usize::from(width.0).saturating_sub(1));
        if let (Some(Event::Question(question)), Some(completion)) =
            (events.last(), self.editor.helper_mut())
        {
            completion.prepare_for(question);
        }
        // The question is shown even if the pages before it are skipped.
        let (body, question) = events.split_at(
            events.len()
                - events
                    .iter()
                    .rev()
                    .take_while(|event| matches!(event, Event::Question(_) | Event::Multi(_)))
                    .count(),
        );
        let (body, question) = (self.laid_out(body), self.laid_out(question));
        let can_page = std::env::var_os("TERM").is_none_or(|term| term != "dumb");
        let height = match size {
            Some((_, height)) if can_page => usize::from(height.0).max(4) - 1,
            _ => usize::MAX,
        };
        let lines: Vec<&str> = body.split_inclusive('\n').collect();
        let mut shown = 0;
        // The last page leaves room for the question, which would otherwise push its top away.
        while shown < lines.len() {
            let page = &lines[shown..lines.len().min(shown.saturating_add(height))];
            io::stdout().write_all(page.concat().as_bytes())?;
            shown += page.len();
            let overflows = shown < lines.len() || page.len() + question.lines().count() > height;
            if overflows && !self.flush().and_then(|()| self.wants_more())? {
                break;
            }
        }
        io::stdout().write_all(question.as_bytes())?;
        self.flush()
    }

    fn reminders(&self) -> Reminders {
        Reminders::AtNextQuestionAndAfterRefusals
    }

    fn read(&mut self) -> io::Result<Input> {
        match self.editor.readline(PROMPT) {
            Ok(line) => {
                // Output that is piped elsewhere would otherwise lack the answers.
                if !io::stdout().is_terminal() {
                    writeln!(io::stdout(), "{PROMPT}{}", printable(&line))?;
                }
                Ok(Input::Line(line))
            }
            Err(ReadlineError::Eof) => Ok(Input::Ended),
            Err(ReadlineError::Interrupted) => Ok(Input::Interrupted),
            Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                self.read()
            }
            Err(error) => Err(io::Error::other(error)),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        io::stdout().flush()
    }
}
