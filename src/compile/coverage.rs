//! The places in a rule that its tests should exercise. The emitter records them as it compiles,
//! since afterwards the bytecode cannot tell what the author wrote from what the compiler added.

use crate::check::model::FactId;

/// What there is to cover at one instruction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum CoveragePoint {
    /// A proposition that is read.
    Proposition(FactId),
    /// `UNKNOWN fact`.
    Unknown(FactId),
    /// `… EQUALS unknown`, with the fact if a lone fact is tested.
    IsUncertain(Option<FactId>),
    /// An operator that gives a truth.
    Comparison,
    /// A proposition that is assigned a calculated truth.
    Conclusion(FactId),
    /// Any other assignment.
    Assignment(FactId),
    /// A `STOP`.
    Stop,
}

impl CoveragePoint {
    /// Whether tests should make it both true and false. Otherwise they need only reach it.
    pub fn needs_both_truths(self) -> bool {
        !matches!(self, CoveragePoint::Assignment(_) | CoveragePoint::Stop)
    }

    /// Whether it is something that a rule tests, as opposed to something that the rule does.
    pub fn is_condition(self) -> bool {
        self.needs_both_truths() && !matches!(self, CoveragePoint::Conclusion(_))
    }
}
