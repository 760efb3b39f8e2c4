//! The ways in: each reads lines, hands them to a dialogue, and renders its events.

mod arguments;
mod command_line;
mod console;
mod conversation;
mod terminal;

pub use command_line::main;
