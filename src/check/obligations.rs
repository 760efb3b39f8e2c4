//! What checking finds out for the `obligations` extension: duties, their facts, and their chains.

use std::collections::BTreeMap;

use super::model::{Catalogue, Expression, FactId, RuleId, dense_id};
use super::records::Binding;
use crate::source::Span;
use crate::syntax::tree::{Limit, Modal, Standing};

dense_id!(DutyId);

#[derive(Debug, Default)]
pub(crate) struct Obligations {
    pub duties: Vec<Duty>,
    /// The rules that have duties.
    pub chains: BTreeMap<RuleId, Chain>,
}

impl Obligations {
    pub fn duty(&self, duty: DutyId) -> &Duty {
        &self.duties[duty.index()]
    }
}

impl Catalogue {
    /// If `fact` says that a rule is fulfilled, breached or pending, that rule.
    pub fn chain_of(&self, fact: FactId) -> Option<RuleId> {
        match self.details(fact).part? {
            Part::Standing(rule, _) => Some(rule),
            Part::Record(_) => None,
        }
    }

    /// If `fact` says that a rule is fulfilled, breached or pending, all three of those facts.
    pub fn standings_beside(&self, fact: FactId) -> Option<&[FactId]> {
        Some(&self.obligations.chains.get(&self.chain_of(fact)?)?.facts)
    }
}

/// A rule that has duties.
#[derive(Debug, Default)]
pub(crate) struct Chain {
    /// The facts that the rule concludes, one for each of [`Standing::ALL`].
    pub facts: Vec<FactId>,
    /// If the rule runs only by `HENCE` or `LEST`, the rules whose chains can lead to it.
    pub origins: Vec<RuleId>,
    /// Its own `PARTY` statements, and its own `FULFILLED` and `BREACH`.
    pub openings: Vec<Opening>,
}

/// A statement that starts a chain, and what it depends on.
#[derive(Debug)]
pub(crate) struct Opening {
    pub branch: Branch,
    /// Outermost first.
    pub conditions: Vec<Condition>,
    pub upon: Option<Span>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Condition {
    If(Span),
    When(FactId, Span),
    Otherwise,
}

#[derive(Debug)]
pub(crate) struct Duty {
    pub party: String,
    pub modal: Modal,
    pub action: String,
    pub act: FactId,
    /// Whether the act is done when the fact `act` is false.
    pub is_negated: bool,
    pub date: FactId,
    /// A hidden fact, whose entries say how the duty stood.
    pub record: FactId,
    pub limit: Option<Limit>,
    /// What follows an act in time.
    pub on_act: Branch,
    /// What follows when the deadline passes.
    pub on_expiry: Branch,
    /// Where `AFTER` and the deadline are written, with their keywords left out.
    pub bounds: [Option<Span>; 2],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Branch {
    End(Standing),
    Duty(DutyId),
    /// A rule to run, and how the chain ends if that rule imposes no duty.
    Rule(RuleId, Standing, Span),
}

/// A `PARTY` statement, ready to compile.
#[derive(Clone, Debug)]
pub(crate) struct Imposition {
    pub duty: DutyId,
    /// The first day on which an act counts.
    pub opens: Option<Expression>,
    pub deadline: Option<Expression>,
    /// For [`Duty::on_act`] and [`Duty::on_expiry`].
    pub next: [Option<Sequel>; 2],
}

/// The part of a `HENCE` or `LEST` branch that needs code of its own.
#[derive(Clone, Debug)]
pub(crate) enum Sequel {
    Duty(Box<Imposition>),
    /// The instance for which the branch's rule is to run.
    Instance(Binding),
}

/// The part that a fact plays in an obligation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Part {
    Record(DutyId),
    Standing(RuleId, Standing),
}

/// The local values of a rule that has duties.
pub(crate) mod local {
    /// How the rule's duties stand so far. It starts with no value, unless a branch led to the rule.
    pub const STANDING: u32 = 0;

    /// The local that holds the start date of a duty inside `depth` branches.
    pub const fn clock(depth: u32) -> u32 {
        1 + depth
    }
}
