//! Runs a compiled program: it finds the facts that the goal needs, draws conclusions from each new
//! value, and keeps the reasons. It knows no names and no English, and does no I/O.
//!
//! A caller makes a [`Machine`], runs it until it [`Halt`]s, supplies the answer that it stopped for, and
//! runs it again. The folders, from the most basic:
//!
//! - `store` is the log of every value with its source and reasons. Undoing is cutting the log short.
//! - `machine` has the stacks and runs instructions. It never recurses, so rules can chain to any depth.
//! - `chaining` decides which rule runs next, and what an assignment is allowed to change.
//! - `extensions` has the instructions of records, rule sets and duties.
//! - `doubts` finds the uncertain facts that could change a result.
//! - `columns` is a second, faster way to run the same bytecode, over many batch cases at once.
//!
//! `docs/architecture.md` has a glossary, and follows one consultation through the machine.

mod chaining;
pub(crate) mod columns;
mod doubts;
mod extensions;
mod halt;
mod machine;
mod store;

pub(crate) use doubts::search::Results;
pub(crate) use extensions::duties::{DutyOutcome, DutyStage};
pub(crate) use halt::{Failure, Halt, Range};
pub(crate) use machine::coverage::Coverage;
pub(crate) use machine::output::{FilledText, Trace};
pub(crate) use machine::why::Purpose;
pub(crate) use machine::{Aim, Environment, Machine};
pub(crate) use store::instances::{InstanceTable, Scope, Slot};
pub(crate) use store::{Entry, EntryId, Extra, Mark, Premise, Source, Store};
