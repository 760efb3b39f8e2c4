//! Periods, which are sets of days, and bands, which are sets of whole numbers.

mod binary;
mod constant;
mod property;
mod ranges;
mod types;

pub(super) use binary::SetOperation;
pub(crate) use constant::{EXTENSION_MARK, is_nothing, marked_constant};
pub(super) use constant::{open_end_named, read_marked, read_year};
pub(crate) use property::Property;
pub use ranges::Ranges;
pub(super) use ranges::{FUTURE, Members, PAST};
