//! Writes the English that users read: statements, negatives and questions.
//!
//! For a proposition, `forms` starts from the positive that `negation` gave:
//!
//! 1. It finds the subject and the verb, with `parse`.
//! 2. It moves or adds an auxiliary: "the ship sank" gives "the ship did not sink" and "did the
//!    ship sink".
//! 3. It reads the negative back, with `negation`, and keeps it only if it denies the same fact.
//!    Otherwise it writes "it is not the case that the ship sank", which is always right.
//!
//! `quantities` finds the subjects, such as "both parents", that always need that longer denial.
//! `affirming` takes "any" and "yet" out of a positive, and `values` asks "how much" and "when".
//!
//! The results are bare clauses, so that callers can join them. `sentences` adds the capital and
//! the final punctuation last, after `reasons` has joined a conclusion to its reasons.
//!
//! `lists` words the questions and statements about a list, and `duties` those about an act that
//! a party must or may do.

mod affirming;
pub(super) mod duties;
pub(super) mod forms;
pub(super) mod lists;
mod quantities;
pub(super) mod reasons;
pub(super) mod sentences;
pub(super) mod values;
pub(super) mod wrapped;
