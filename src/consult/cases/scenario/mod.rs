//! Test scenarios: facts to give, and conclusions to expect. `docs/assurance.md` has the format.

mod facts;
mod model;
mod read;
mod reader;
mod run;
mod save;

pub(crate) use read::read;
pub(in crate::consult) use save::append;
