//! The instructions of the chaining machine, and the tables that they point into.

use foldhash::{HashMap, HashSet};

use super::Function;
use super::index::Index;
use super::traits::Traits;
use crate::check::model::{FactId, RuleId, Text, Verdicts, dense_id};
use crate::check::obligations::DutyId;
use crate::source::Span;
use crate::syntax::tree::{Layout, Standing};
use crate::value::{Binary, Conversion, Fold, Unary, Value};

dense_id!(
    /// Rules come first, with their own numbers. Then come routines for questions and examples.
    RoutineId
);

impl From<RuleId> for RoutineId {
    fn from(rule: RuleId) -> RoutineId {
        RoutineId::new(rule.index())
    }
}

/// An index into [`Bytecode::ops`].
pub(crate) type Address = u32;

/// Each operand on the machine's stack carries the facts that decided it. A guard stays on the
/// stack while its branch runs, which is how it becomes a reason for what the branch concludes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Op {
    Constant(u32),
    Truth(bool),
    Today,
    Now,
    /// The number of this use of `random`.
    Random(u32),
    /// Pushes a fact's value, seeking it first if need be.
    Load(FactId),
    /// As `Load`, for a fact that is wanted to word some text.
    Embed(FactId),
    /// Seeks a fact without pushing it.
    Determine(FactId),
    /// Pushes whether a fact lacks a certain value, without seeking it.
    Unknown(FactId),
    IsUncertain,
    Not,
    And,
    Or,
    Binary(u32),
    Unary(u32),
    Convert(u32),
    /// Pops a text's embedded values and pushes it as a string.
    Join(u32),
    Jump(Address),
    /// The conditional jumps leave their operand on the stack.
    JumpIfFalse(Address),
    JumpIfTrue(Address),
    JumpIfUncertain(Address),
    /// Drops all but this many of the routine's operands.
    Leave(u32),
    /// Pushes a count of changes, by which `LoopBack` knows a loop that will never end.
    LoopStart,
    LoopBack(Address),
    /// Seeks the named subjects and embedded facts of a fact that is about to be assigned.
    Introduce(FactId),
    Assign(FactId),
    /// An assignment whose value was worked out from the fact's last.
    Accumulate(FactId),
    Call {
        rule: RuleId,
        returns: bool,
        as_goal: bool,
    },
    Forget(FactId),
    ForgetAll,
    Quit {
        session_only: bool,
    },
    Say(u32),
    Write(Layout, u32),
    /// Stops for an answer. The routine's operands are the bounds of the fact's ranges.
    Ask(FactId),
    /// Follows the nearest of a table's examples. The operands are their conditions and outcomes.
    Weigh(u32),
    Return,
    /// Pops a text's embedded values and ends the run with that text as an error.
    Fail(u32),

    /// Pushes the value that lies under so many others, without its reasons.
    Copy(u32),
    /// Drops the value under the top one, which gains its reasons.
    Merge,

    LoadLocal(u32),
    StoreLocal(u32),
    /// Copies the top value into a local.
    BindLocal(u32),
    /// Adds the reasons that are on the stack to those of a local.
    Remember(u32),
    /// Pushes what a function of the host makes of the first locals.
    Host(u32),
    /// Runs a rule on the values on top of the stack, and leaves its result.
    Apply(u32),
    /// As `Return`, with the top value as the result.
    Stop,

    /// Pushes the instance of this kind that is in scope.
    This(u8),
    /// Brings the instance on top of the stack into scope, and pushes the scope that there was.
    Enter,
    /// Restores that scope. The value above it takes the place of the instance.
    Exit,
    /// Pushes a place in the list that is on top. With `hides`, the list is no reason for what follows.
    EachStart {
        hides: bool,
    },
    /// Pushes the next item above what has been gathered, or jumps if there is none.
    EachNext(Address),
    /// Pops a value into what has been gathered.
    Fold(u32),
    /// Leaves what has been gathered in place of the list.
    EachEnd {
        hides: bool,
    },
    /// Pops the values of these notes, for the next assignment.
    Annotate(u32),
    /// Replaces a fact's value with one of its notes.
    ReadNote(FactId),

    /// Pushes where a chain of duties ends.
    Standing(Standing),
    /// With today and a duty's two bounds on the stack, pushes whether an act could count yet.
    HasOpened,
    /// With the act above those, decides the duty and goes to the branch that applies.
    Judge(u32),
    /// Pops the end of one duty into the end of its rule.
    Settle,
    /// Sets one of a rule's three facts from the end of its chain, which stays on the stack.
    Conclude(FactId),
}

impl Op {
    pub fn fact_read(self) -> Option<FactId> {
        match self {
            Op::Load(fact) | Op::Embed(fact) | Op::Determine(fact) | Op::Unknown(fact) => {
                Some(fact)
            }
            _ => None,
        }
    }

    pub fn fact_written(self) -> Option<FactId> {
        match self {
            Op::Assign(fact) | Op::Accumulate(fact) | Op::Conclude(fact) => Some(fact),
            _ => None,
        }
    }
}

#[derive(Debug, PartialEq)]
pub(crate) struct Routine {
    pub start: Address,
    /// A rule's place in the firing order.
    pub rank: u32,
    pub traits: Traits,
}

#[derive(Debug, PartialEq)]
pub(crate) struct Question {
    pub routine: RoutineId,
    /// For each range, whether it has two bounds and not one value.
    pub is_span: Vec<bool>,
}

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
    pub verdicts: Verdicts,
}

#[derive(Debug, PartialEq)]
pub(crate) struct Application {
    pub rule: RuleId,
    pub arguments: u32,
    /// Whether an instance lies above them.
    pub has_instance: bool,
    /// Whether its result is the caller's, so that the caller need not stay.
    pub is_transfer: bool,
}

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
    /// By a fact and the record that a `DEFINE` makes, the rule that gives that its value.
    pub definitions: HashMap<(FactId, FactId), RuleId>,
    /// The instructions that read or set a fact of an instance other than their rule's own.
    pub distant: HashSet<Address>,
    /// The source of each instruction that can fail, by address.
    pub spans: Vec<(Address, Span)>,
    pub questions: HashMap<FactId, Question>,
    pub example_tables: Vec<ExampleTable>,
    /// The table that decides a fact, whether as its target or as a verdict on one example.
    pub example_table_of: HashMap<FactId, u32>,
    /// The rules that a new or changed value fires, in firing order.
    pub readers: Index,
    /// Those that read it for another instance than their own, or through a rule set.
    pub distant_readers: Index,
    /// The rules that a needed fact fires, in firing order.
    pub writers: Index,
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

    /// The rule that an instruction calls or applies.
    pub fn callee(&self, op: Op) -> Option<RuleId> {
        match op {
            Op::Call { rule, .. } => Some(rule),
            Op::Apply(number) => Some(self.applications[number as usize].rule),
            _ => None,
        }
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

    pub fn span_at(&self, address: Address) -> Option<Span> {
        let index = self
            .spans
            .binary_search_by_key(&address, |&(at, _)| at)
            .ok()?;
        Some(self.spans[index].1)
    }
}
