//! The dialogue as text: at a terminal, or as a transcript when answers are piped in.

mod completion;
mod interactive;
mod layout;
mod transcript;

use std::io::{self, IsTerminal};

use super::conversation::{Channel, Lines};
use interactive::Interactive;
use transcript::Transcript;

const PROMPT: &str = "** ";

/// With `input_is_spent`, the program came on standard input, so answers must come from the terminal.
pub(super) fn open(input_is_spent: bool) -> io::Result<Box<dyn Channel>> {
    let has_terminal = || std::fs::File::open("/dev/tty").is_ok();
    Ok(
        if io::stdin().is_terminal() || (input_is_spent && has_terminal()) {
            Box::new(Interactive::new()?)
        } else {
            Box::new(Transcript::new(Lines::new(io::stdin())))
        },
    )
}
