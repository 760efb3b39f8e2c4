//! Turns what is known into English. It only reads facts, so asking for a text never changes a
//! consultation.
//!
//! A sentence is made in three steps. Values go in last, so that an answer is never taken for
//! grammar.
//!
//! 1. `wording` (and for a duty, `duties`) gives a fact's words, with marks where values will go.
//! 2. `subject_names` replaces descriptions such as "the applicant" with names and pronouns.
//!    It reads them with `subject_facts`, and lengthens any that `namesakes` finds to be shared.
//! 3. `narrator` puts the values in, and joins clauses into sentences.
//!
//! Each of the other files uses the narrator to make one kind of text.

pub(super) mod doubts;
pub(super) mod duties;
pub(super) mod exact;
pub(super) mod explanations;
pub(super) mod export;
pub(super) mod failure;
mod namesakes;
pub(super) mod narrator;
pub(super) mod questions;
pub(super) mod reasons;
pub(super) mod report;
mod subject_facts;
pub(super) mod subject_names;
pub(super) mod timeline;
pub(super) mod trace;
pub(super) mod wording;
