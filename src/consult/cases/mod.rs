//! The drivers that supply facts as givens: all are in place before any rule runs, and nobody is
//! there to answer a question.
//!
//! `case` runs one such case, and works out the facts that are wanted from it. `caseload` does that
//! for the rows of a batch, and `scenario` for an author's tests. Both use `case` so that they
//! agree.

pub(crate) mod case;
pub(crate) mod caseload;
pub(crate) mod scenario;
