//! The dialogue as text: at a terminal, or as a transcript when answers are piped in.
//!
//! [`open`] chooses a channel by where the answers come from. `interactive` adds line editing,
//! `completion` and paging. `transcript` echoes each answer, since no terminal will. Both have
//! `layout` turn events into lines, so a saved transcript has the words that a person would see.

mod completion;
mod interactive;
mod layout;
mod transcript;

use std::io::{self, IsTerminal};

use super::conversation::{Channel, Lines};
use interactive::Interactive;
use transcript::Transcript;

const PROMPT: &str = "** ";

/// Opens the channel for answers. If the program came on standard input, that has been read to its
/// end, so the terminal is used if there is one.
pub(super) fn open(program_was_piped: bool) -> io::Result<Box<dyn Channel>> {
    let has_terminal = || std::fs::File::open("/dev/tty").is_ok();
    Ok(
        if io::stdin().is_terminal() || (program_was_piped && has_terminal()) {
            Box::new(Interactive::new()?)
        } else {
            Box::new(Transcript::new(Lines::new(io::stdin())))
        },
    )
}
