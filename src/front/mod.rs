//! The ways in: each reads lines, hands them to a dialogue, and renders its events.

mod batch;
mod capi;
mod cli;
mod console;
mod conversation;
mod protocol;
mod terminal;
mod web;
mod wrap;

pub use cli::main;
