//! Periods, which are sets of days, and bands, which are sets of whole numbers.
//!
//! A day is held as its number, so one type, [`Ranges`], does the set algebra for both.
//!
//! 1. `constant` reads `past`, `future`, `nothing` and whole months or years. These are constants
//!    only where the extension is in use, so that older programs can still name facts with them.
//! 2. `types` says which sets and members can be mixed.
//! 3. `binary` and `property` resolve and apply the binary and unary operators.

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
