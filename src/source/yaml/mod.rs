//! YAML: read for test scenarios, and written for scenarios and the protocol.
//!
//! Reading takes two steps. `parse` turns the text into nodes that know their places. `read` then
//! follows the aliases among those nodes, within limits, and checks that they form a list of records.
//! Neither gives a value a type, because only the fact that it is for can say what `no` or `0.10` means.
//! `commas` finds a number that YAML has split at its own comma.
//!
//! `write` is separate, and quotes whatever a reader of YAML 1.1 would mistake.

mod commas;
mod parse;
mod read;
mod write;

pub(crate) use parse::Scalar;
pub(crate) use read::{Field, MERGE, Record, SHAPE_HINT, read_records};
pub(crate) use write::{key_at, quoted, string, write_document};
