//! The drivers that supply facts as answers: each is given when the engine asks for it.
//!
//! All but `trial`, which never changes an answer, go through a `Consultation`. So they share the
//! one reserve of answers in `state`.
//!
//! - `dialogue` takes lines from the terminal or the protocol.
//! - `replay` gives the answers that a web request holds.
//! - `trial` gives the answers that the verifier picks.
//! - The C API is a driver of its own, in `front`. It shares `lookups` and `collector` with
//!   `replay`.
//!
//! This folder comes after `cases` because `save test` writes a scenario, and a trial starts as a
//! case.

pub(crate) mod collector;
pub(crate) mod dialogue;
pub(crate) mod lookups;
pub(crate) mod replay;
pub(crate) mod trial;
