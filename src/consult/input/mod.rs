//! Turns what a person or a file gives into a premise, or says what is wrong with it.
//!
//! `typed` reads an answer to the present question and checks its range. `stored` reads the values
//! of saved facts; their ranges are checked later, when enough is known to work them out. Neither
//! changes anything, so refused input has no effect. This folder comes after `text` because
//! complaints show values.

pub(super) mod stored;
pub(super) mod typed;
