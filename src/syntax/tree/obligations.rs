//! The statements of the `obligations` extension.

use super::{Expression, Name};
use crate::source::Span;

#[derive(Clone, Debug)]
pub(crate) enum Obligation {
    Upon(Expression),
    Duty(Box<Duty>),
    /// `FULFILLED` or `BREACH`.
    End(Standing, Span),
    /// The facts that the rule concludes, one for each of [`Standing::ALL`]. `check` adds this.
    Conclude(Box<[Name; 3]>),
}

/// The outcome of a chain of duties.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Standing {
    Fulfilled,
    Breached,
    Pending,
}

impl Standing {
    pub const ALL: [Standing; 3] = [Standing::Fulfilled, Standing::Breached, Standing::Pending];

    pub fn word(self) -> &'static str {
        match self {
            Standing::Fulfilled => "fulfilled",
            Standing::Breached => "breached",
            Standing::Pending => "pending",
        }
    }
}

/// A `PARTY` statement.
#[derive(Clone, Debug)]
pub(crate) struct Duty {
    pub party: Name,
    pub modal: Modal,
    pub action: Name,
    /// The facts that say whether the act was done, and when. `check` names them.
    pub act: Option<[Name; 2]>,
    pub after: Option<Expression>,
    pub limit: Option<(Limit, Expression)>,
    pub hence: Option<Branch>,
    pub lest: Option<Branch>,
    /// From `PARTY` to the end of the action.
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Modal {
    Must,
    May,
    Shant,
}

/// The keyword that gives a duty its deadline.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Limit {
    Within,
    By,
    Until,
    Before,
}

/// What follows `HENCE` or `LEST`.
#[derive(Clone, Debug)]
pub(crate) enum Branch {
    End(Standing),
    Duty(Box<Duty>),
    Rule {
        rule: Name,
        from: Option<Name>,
        instance: Option<Expression>,
    },
}

impl Duty {
    pub fn branches(&self) -> impl Iterator<Item = &Branch> {
        self.hence.iter().chain(&self.lest)
    }

    /// Visits this duty, and then those in its branches.
    pub fn each_duty(&mut self, visit: &mut impl FnMut(&mut Duty)) {
        visit(self);
        for branch in self.hence.iter_mut().chain(&mut self.lest) {
            if let Branch::Duty(next) = branch {
                next.each_duty(visit);
            }
        }
    }
}
