//! The ways in: each reads lines, hands them to a dialogue, and renders its events.

#[cfg(feature = "cli")]
mod batch;
#[cfg(feature = "capi")]
mod capi;
#[cfg(feature = "cli")]
mod cli;
#[cfg(feature = "cli")]
mod console;
#[cfg(feature = "cli")]
mod conversation;
mod locale;
#[cfg(feature = "cli")]
mod protocol;
#[cfg(feature = "cli")]
mod terminal;
#[cfg(feature = "cli")]
mod web;
mod wrap;

#[cfg(feature = "cli")]
pub use cli::main;
