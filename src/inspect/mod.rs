//! Tools that tell an author about a program. Each returns text or data, and leaves I/O to `front`.
//!
//! From the simplest:
//!
//! - `statistics`, `translations` and `cross_reference` list what a compiled program holds.
//! - `pretty` lays out one file, from its tokens alone.
//! - `lint` gives the warnings that are too slow or too doubtful for every load.
//! - `schema` describes the facts as types, and `graph` draws the rules under a goal.
//! - `coverage` lists what a set of scenarios left untested.
//! - `verify` reasons about every possible set of answers.
//!
//! Those that follow rules read the bytecode and not the syntax tree, so that they see what the engine
//! runs. `reach` finds the rules under a goal for them, and `citation` names a rule in a report.

mod citation;
mod coverage;
mod cross_reference;
pub(crate) mod graph;
mod lint;
mod pretty;
mod reach;
mod schema;
mod statistics;
mod translations;
#[cfg(feature = "cli")]
pub(crate) mod verify;

pub(crate) use citation::{cite, counted, place};
pub(crate) use coverage::coverage;
pub(crate) use cross_reference::{cross_reference, cross_references};
pub(crate) use lint::lint;
pub(crate) use pretty::pretty;
pub(crate) use schema::Schema;
pub(crate) use statistics::{Statistics, fact_names};
pub(crate) use translations::translations;
