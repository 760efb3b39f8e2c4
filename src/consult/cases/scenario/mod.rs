//! Test scenarios: facts to give, and conclusions to expect. `docs/assurance.md` has the format.
//!
//! 1. `read` matches a file with the program, with `facts` for its tables, and collects the errors in
//!    `reader`. A whole file is checked before any of it runs, so that a misspelt name is an error and
//!    not a failed test.
//! 2. `run` decides each scenario (`model`) as a case, and compares the results with those expected.
//!    `places` rounds an amount as the expected one is written.
//! 3. `save` goes the other way, and writes a consultation as a scenario.

mod facts;
mod model;
mod places;
mod read;
mod reader;
mod run;
pub(in crate::consult) mod save;

pub(crate) use read::read;
