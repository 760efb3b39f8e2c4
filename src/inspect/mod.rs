//! Views of a program for its author.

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
