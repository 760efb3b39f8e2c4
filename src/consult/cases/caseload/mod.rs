//! Many cases for one goal. Each has the result that a `Case` with its facts would have, but most
//! are decided a block at a time, in columns, which is much faster.
//!
//! 1. `builder` settles what all the cases share (`shared`), with help from `analysis`.
//! 2. The front end reads cells with `field`, and puts their values in a `block`.
//! 3. `worker` runs the block in columns, and runs as a `Case` each row that the columns cannot
//!    decide.
//! 4. `instances` adds the outputs that are about a case's instances.
//! 5. `contradictions` finds the facts that a row gives against the rules.

mod analysis;
mod block;
mod builder;
mod contradictions;
mod field;
mod instances;
mod shared;
mod worker;

pub(crate) use block::{Block, Storage};
pub(crate) use builder::{CaseloadBuilder, Extras};
pub(crate) use field::Field;
pub(crate) use shared::Caseload;
pub(crate) use worker::{BlockWorker, CaseError, Decision};

pub(crate) use crate::consult::facts::json::Given;
pub(crate) use crate::consult::facts::saved::repeated_name;
pub(crate) use crate::consult::facts::slots::{NamedSlot, Slots};
pub(crate) use crate::engine::columns::{Mask, ROWS, Table};
