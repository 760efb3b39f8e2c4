//! Views of a program for its author.

mod lint;
mod translations;

pub(crate) use lint::lint;
pub(crate) use translations::translations;
