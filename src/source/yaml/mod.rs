//! YAML, for the protocol and for test scenarios. Nothing else uses the YAML library.

mod read;
mod shape;
mod write;

pub(crate) use read::{Field, MERGE, Record, SHAPE_HINT, Scalar, read_records};
pub(crate) use write::{key_at, quoted, string, write_document};
