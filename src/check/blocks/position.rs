//! What is known at a point in a rule, from the statements before it and around it.
//!
//! Only the extensions need this: a duty depends on whether `UPON` has started its clock, and on the
//! conditions and loops that it lies within.

use crate::check::model::RuleId;
use crate::check::obligations::Condition;
use crate::check::records::Kinds;
use crate::source::Span;

/// Where in its rule a statement stands.
pub(super) struct Position {
    pub rule: RuleId,
    pub clock: ClockStarted,
    /// The date of the last `UPON`, unless that was in another branch.
    pub upon: Option<Span>,
    pub conditions: Vec<Condition>,
    pub is_in_loop: bool,
    /// The kinds that the enclosing `FOR EACH` statements go through.
    pub looped: Kinds,
}

impl Position {
    pub fn start(rule: RuleId) -> Position {
        Position {
            rule,
            clock: ClockStarted::Never,
            upon: None,
            conditions: Vec::new(),
            is_in_loop: false,
            looped: Kinds::NONE,
        }
    }
}

/// Whether the clock has been started by the time a statement is reached.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum ClockStarted {
    #[default]
    Never,
    Sometimes,
    Always,
}

impl ClockStarted {
    /// The state after a statement that may have ended in either of two states.
    pub fn or(self, other: ClockStarted) -> ClockStarted {
        if self == other {
            self
        } else {
            ClockStarted::Sometimes
        }
    }
}

/// Tracks the clock across the arms of an `IF` or `CASE`. Each arm starts from `before`, and `after`
/// merges how the arms checked so far have ended.
pub(super) struct Fork {
    pub before: ClockStarted,
    pub after: Option<ClockStarted>,
}

impl Fork {
    pub fn at(before: ClockStarted) -> Fork {
        Fork {
            before,
            after: None,
        }
    }
}
