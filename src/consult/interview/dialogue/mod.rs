//! A consultation as a conversation: a line of text in, events out. The terminal and the protocol
//! share it, so that they differ only in how they render events.
//!
//! 1. `turns` takes a line, and has `commands` parse it. A line that is not a command answers
//!    whatever was last asked.
//! 2. `run_command` and `save_and_load` carry out commands.
//! 3. `attachments` presents whatever has become ready, and `output_files` writes it to a file if
//!    that is wanted.
//! 4. `turns` ends the turn with the next question.

mod attachments;
mod commands;
mod output_files;
mod run_command;
mod save_and_load;
mod turns;

pub(crate) use commands::COMMAND_WORDS;
pub(crate) use save_and_load::may_replace;
pub(crate) use turns::Reminders;
pub use turns::{Dialogue, Ending};
