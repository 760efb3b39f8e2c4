//! The places in a rule that its tests should exercise. The emitter records them as it compiles,
//! since afterwards the bytecode cannot tell what the author wrote from what the compiler added.

use super::op::Op;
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
    /// `ANY` or `ALL`.
    Aggregate,
    /// An `APPLY` whose result is tested. The result is there only when the next instruction starts.
    Application,
    /// A note that is tested, by its hidden fact.
    Note(FactId),
    /// A proposition that is assigned a calculated truth.
    Conclusion(FactId),
    /// Any other assignment.
    Assignment(FactId),
    /// A `STOP`.
    Stop,
}

impl CoveragePoint {
    /// The point for an instruction whose result is not always a truth, where that result is tested.
    pub fn of_tested(op: Op) -> Option<CoveragePoint> {
        if let Op::ReadNote(note) = op {
            Some(CoveragePoint::Note(note))
        } else if matches!(op, Op::Apply(_)) {
            Some(CoveragePoint::Application)
        } else if matches!(op, Op::EachEnd { .. }) {
            Some(CoveragePoint::Aggregate)
        } else if matches!(op, Op::Binary(_) | Op::Unary(_) | Op::Convert(_)) {
            Some(CoveragePoint::Comparison)
        } else {
            None
        }
    }

    /// Whether tests should make it both true and false. Otherwise they need only reach it.
    pub fn needs_both_truths(self) -> bool {
        !matches!(self, CoveragePoint::Assignment(_) | CoveragePoint::Stop)
    }

    /// Whether it is something that a rule tests, as opposed to something that the rule does.
    pub fn is_condition(self) -> bool {
        self.needs_both_truths() && !matches!(self, CoveragePoint::Conclusion(_))
    }
}
