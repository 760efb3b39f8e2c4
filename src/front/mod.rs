//! The ways in: each reads lines, hands them to a dialogue, and renders its events.

mod about;
mod arguments;
mod assurance;
mod author;
mod batch;
mod capi;
mod command_line;
mod console;
mod conversation;
mod inputs;
mod opening;
mod output;
mod terminal;
mod web;
mod wire;

pub use command_line::main;
