//! Views of a program for its author.

mod cross_reference;
mod lint;
mod pretty;
mod statistics;
mod translations;

pub(crate) use cross_reference::{cross_reference, cross_references};
pub(crate) use lint::lint;
pub(crate) use pretty::pretty;
pub(crate) use statistics::{Statistics, fact_names};
pub(crate) use translations::translations;
