//! Why the machine stops.

use super::{FilledText, Slot};
use crate::source::Span;
use crate::value::{Fault, Value};

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Halt {
    /// It needs a fact, within these ranges if there are any.
    Question(Slot, Vec<Range>),
    Finished,
    Exited {
        session_only: bool,
    },
    Failed(Failure, Span),
}

/// The result of one step of the machine. `Err` stops it.
pub(super) type Step = Result<(), Halt>;

/// From `low` to `high`, or the one value `low`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Range {
    pub low: Value,
    pub high: Option<Value>,
}

impl Range {
    /// Groups the values that a question's routine pushed. `is_span` says which ranges have two bounds.
    pub fn from_bounds(
        is_span: &[bool],
        mut bounds: impl Iterator<Item = Value>,
    ) -> impl Iterator<Item = Range> {
        is_span.iter().map_while(move |&is_span| {
            Some(Range {
                low: bounds.next()?,
                high: if is_span { bounds.next() } else { None },
            })
        })
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Failure {
    Value(Fault),
    /// The program ran `ERROR`.
    Raised(FilledText),
    EndlessLoop,
    /// Too many rule sets were running at once.
    TooDeep,
    /// Too many instances were attributes of one another.
    NestedTooDeep,
    TooManyInstances,
    /// A rule that is about an instance was to run without one.
    NoInstance,
    TooManySteps,
    TooManyMessages,
    TooMuchText,
    TooMuchMemory,
    /// `Environment::is_out_of_time` said so.
    OutOfTime,
}
