//! The ways to use the interpreter from outside Rust.
//!
//! Each front end reads its own kind of input, hands it to `consult` or `inspect`, and renders what
//! comes back. None of them evaluates a rule or words a sentence, so all give the same answers.
//!
//! `cli` reads the flags of `ys`, and then runs an author's tool or starts one of these:
//!
//! - `terminal`: a consultation as text, for a person.
//! - `protocol`: the same consultation as JSON or YAML objects, for another process.
//! - `batch`: one decision for each row of a file.
//! - `web`: a page, and the HTTP API behind it.
//!
//! The first two share the loop in `conversation`. `console` prints whatever is not part of a
//! consultation. `capi`, the C API, needs none of the above and has its own Cargo feature.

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
