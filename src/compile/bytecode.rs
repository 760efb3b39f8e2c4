//! A compiled program's instructions, and the tables that they point into.

use std::ops::Range;

use foldhash::{HashMap, HashSet};

use super::Function;
use super::coverage::CoveragePoint;
use super::index::Index;
pub(crate) use super::op::{Construct, Effect, Op};
use super::traits::Traits;
use crate::check::model::{FactId, RuleId, Text, Verdicts, dense_id};
use crate::check::obligations::DutyId;
use crate::source::Span;
use crate::value::{Binary, Conversion, Fold, Unary, Value};

dense_id!(
    /// A routine is a run of instructions with one entry point. Each rule is the routine with the
    /// rule's own number. The routines for questions and for sets of examples follow the rules.
    RoutineId
);

impl From<RuleId> for RoutineId {
    fn from(rule: RuleId) -> RoutineId {
        RoutineId::new(rule.index())
    }
}

/// An index into [`Bytecode::ops`].
pub(crate) type Address = u32;

#[derive(Debug, PartialEq)]
pub(crate) struct Routine {
    pub start: Address,
    /// A rule's place in the firing order.
    pub rank: u32,
    pub traits: Traits,
}

/// How to work out the ranges of a fact before it is asked.
#[derive(Debug, PartialEq)]
pub(crate) struct Question {
    pub routine: RoutineId,
    /// For each range, whether it has two bounds and not one value.
    pub is_span: Vec<bool>,
}

/// All the examples that conclude one fact. `routine` pushes their conditions and outcomes.
#[derive(Debug, PartialEq)]
pub(crate) struct ExampleTable {
    pub routine: RoutineId,
    pub target: FactId,
    /// The fact that each attribute is about.
    pub attributes: Vec<Option<FactId>>,
    pub examples: Vec<Example>,
}

#[derive(Debug, PartialEq)]
pub(crate) struct Example {
    pub rule: RuleId,
    /// The attribute that each condition tests. The example's outcome follows them on the stack.
    pub conditions: Vec<usize>,
    /// For each condition that is a lone proposition, the truth that meets it.
    pub truths: Vec<Option<bool>>,
    pub verdicts: Verdicts,
}

/// One use of `APPLY`.
#[derive(Debug, PartialEq)]
pub(crate) struct Application {
    pub rule: RuleId,
    pub arguments: u32,
    /// Whether the instance after `FOR` is on the stack, above the arguments.
    pub has_instance: bool,
    /// Whether this is `STOP APPLY`, whose result is the caller's, so the caller's frame can go.
    pub is_transfer: bool,
}

/// One `PARTY` statement.
#[derive(Debug, PartialEq)]
pub(crate) struct Judgment {
    pub duty: DutyId,
    /// Where to go after an act in time, and after the deadline.
    pub branches: [Address; 2],
}

#[derive(Debug, Default)]
pub(crate) struct Bytecode {
    pub ops: Vec<Op>,
    pub routines: Vec<Routine>,
    pub constants: Vec<Value>,
    pub binaries: Vec<Binary>,
    pub unaries: Vec<Unary>,
    pub conversions: Vec<Conversion>,
    pub texts: Vec<Text>,
    pub applications: Vec<Application>,
    pub judgments: Vec<Judgment>,
    pub folds: Vec<Fold>,
    pub notes: Vec<Vec<FactId>>,
    pub functions: Vec<Function>,
    /// The rule in a `DEFINE` that sets an attribute, by that attribute and the defined record.
    pub definitions: HashMap<(FactId, FactId), RuleId>,
    /// The instructions that read or set a fact of an instance other than their rule's own.
    pub distant: HashSet<Address>,
    /// The source of each instruction that can fail, by address.
    pub spans: Vec<(Address, Span)>,
    /// What rule tests should exercise, in order of address. Empty unless the loader was asked for it.
    pub coverage_points: Vec<(Address, CoveragePoint)>,
    pub questions: HashMap<FactId, Question>,
    pub example_tables: Vec<ExampleTable>,
    /// The table that decides a fact, whether as its target or as a verdict on one example.
    pub example_table_of: HashMap<FactId, u32>,
    /// The rules that a new or changed value fires, in firing order.
    pub readers: Index,
    /// The rules that read a fact for an instance other than their own, or through a rule set.
    pub distant_readers: Index,
    /// The rules that a needed fact fires, in firing order.
    pub writers: Index,
    /// Whether any rule is a `DAEMON` or `FORWARD`.
    pub has_daemons: bool,
}

impl Bytecode {
    pub fn routine(&self, routine: RoutineId) -> &Routine {
        &self.routines[routine.index()]
    }

    pub fn ops_of(&self, routine: RoutineId) -> &[Op] {
        let end = self
            .routines
            .get(routine.index() + 1)
            .map_or(self.ops.len(), |next| next.start as usize);
        &self.ops[self.routine(routine).start as usize..end]
    }

    pub fn addresses_of(&self, routine: RoutineId) -> Range<Address> {
        let start = self.routine(routine).start;
        start..start + self.ops_of(routine).len() as Address
    }

    /// The rule that an instruction calls or applies.
    pub fn callee(&self, op: Op) -> Option<RuleId> {
        if let Op::Apply(number) = op {
            return Some(self.applications[number as usize].rule);
        }
        op.describe().calls
    }

    /// Whether an operator or conversion is one of those for periods and bands. `None` for any other
    /// kind of instruction.
    pub fn operator_works_on_sets(&self, op: Op) -> Option<bool> {
        if let Op::Binary(index) = op {
            Some(self.binaries[index as usize].works_on_sets())
        } else if let Op::Unary(index) = op {
            Some(self.unaries[index as usize].works_on_sets())
        } else if let Op::Convert(index) = op {
            Some(self.conversions[index as usize].works_on_sets())
        } else {
            None
        }
    }

    /// The value that an instruction pushes, if it is always the same.
    pub fn constant(&self, op: Op) -> Option<Value> {
        if let Op::Constant(index) = op {
            Some(self.constants[index as usize].clone())
        } else if let Op::Truth(truth) = op {
            Some(Value::Boolean(truth))
        } else {
            None
        }
    }

    /// Whether the `Embed` at this address is for a message or a question, and not for a string value.
    pub fn is_only_wording(&self, address: Address) -> bool {
        let mut ahead = self.ops[address as usize..].iter();
        let user = ahead.find(|op| !matches!(op, Op::Embed(_)));
        !matches!(user, Some(Op::Join(_)))
    }

    /// The coverage points of one routine.
    pub fn coverage_points_of(&self, routine: RoutineId) -> &[(Address, CoveragePoint)] {
        let Range { start, end } = self.addresses_of(routine);
        let index_of = |address| {
            self.coverage_points
                .partition_point(|(at, _)| *at < address)
        };
        &self.coverage_points[index_of(start)..index_of(end)]
    }

    /// A routine's instructions, each with whether it is about another instance than the routine's own.
    pub fn placed_ops(&self, routine: RoutineId) -> impl Iterator<Item = (Op, bool)> {
        let addresses = self.routine(routine).start..;
        let is_distant = |address| !self.distant.is_empty() && self.distant.contains(&address);
        self.ops_of(routine)
            .iter()
            .zip(addresses)
            .map(move |(&op, address)| (op, is_distant(address)))
    }

    /// The source of an instruction that can fail.
    pub fn span_at(&self, address: Address) -> Option<Span> {
        let index = self
            .spans
            .binary_search_by_key(&address, |&(at, _)| at)
            .ok()?;
        Some(self.spans[index].1)
    }
}
