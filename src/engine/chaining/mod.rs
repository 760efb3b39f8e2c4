//! Decides which rule runs next, and what its assignments may change.
//!
//! A consultation goes round these steps:
//!
//! 1. `restart` begins a *pass*: one run of the goal from its top.
//! 2. A rule reads a fact that has no value, so `backward` seeks the fact: through its rules in order,
//!    then its `examples`, then a question.
//! 3. A rule reaches an assignment. `assign` decides whether it takes effect, so that an exception is
//!    never overwritten by a general rule.
//! 4. `forward` fires the rules that read each new value. They run *silently*: they stop at the first
//!    fact that has no value. A `FORWARD` rule that stops then waits on the `agenda` until it may ask.
//! 5. After an answer, `restart` begins the next pass, or resumes this one if that would be the same.
//!
//! `firing` starts and ends a rule for all of these.

pub(super) mod agenda;
pub(super) mod assign;
pub(super) mod backward;
pub(super) mod examples;
pub(super) mod firing;
pub(super) mod forward;
pub(super) mod restart;
