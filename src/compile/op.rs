//! The machine's instructions, and the one description of what each reads, writes and does.
//!
//! To add an instruction, add its variant to [`Op`] and follow the compiler's errors. No `match` on an
//! `Op` has a catch-all arm, and code that wants a class of instructions asks [`Op::describe`].

use super::bytecode::Address;
use crate::check::model::{FactId, RuleId};
use crate::syntax::tree::{Layout, Standing};

/// One instruction. A `u32` is an index into a table of the `Bytecode`, unless its comment says otherwise.
///
/// `[a, b] → [c]` shows the top of the operand stack before and after, with the topmost value last.
/// Each operand carries its *reasons*: the entries of the store that decided it. A guard stays on the
/// stack while its branch runs, which is how it becomes a reason for what the branch concludes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Op {
    /// `[] → [constant]`
    Constant(u32),
    /// `[] → [truth]`
    Truth(bool),
    /// `[] → [date]`
    Today,
    /// `[] → [time]`
    Now,
    /// `[] → [number]`. Each use of `random` has its own number, so that its value holds still.
    Random(u32),
    /// `[] → [value]`. Seeks the fact first if it has no value.
    Load(FactId),
    /// `[] → [value]`. As `Load`, for a fact that is embedded in a text.
    Embed(FactId),
    /// `[] → []`. Seeks the fact if it has no value.
    Determine(FactId),
    /// `[] → [truth]`: whether the fact lacks a certain value. It does not seek the fact.
    Unknown(FactId),
    /// `[value] → [truth]`
    IsUncertain,
    /// `[truth] → [truth]`
    Not,
    /// `[left, right] → [truth]`, with the reasons of the sides that decided it.
    And,
    /// `[left, right] → [truth]`, with the reasons of the sides that decided it.
    Or,
    /// `[left, right] → [result]`
    Binary(u32),
    /// `[value] → [result]`
    Unary(u32),
    /// `[value] → [the value in another type or unit]`
    Convert(u32),
    /// `[embedded values…] → [string]`
    Join(u32),
    /// `[] → []`
    Jump(Address),
    /// `[truth] → [truth]`
    JumpIfFalse(Address),
    /// `[truth] → [truth]`
    JumpIfTrue(Address),
    /// `[value] → [value]`
    JumpIfUncertain(Address),
    /// `[value] → [value]`. As `JumpIfUncertain`, where the value decides whether statements run. The
    /// machine notes what was read, so that it can tell which results are in doubt.
    Guard(Address),
    /// Drops all but this many of the routine's operands.
    Leave(u32),
    /// `[] → [the store's count of changes]`
    LoopStart,
    /// `[count] → [new count]`, and jumps back. It fails if the count is the same, since a loop that
    /// changed nothing will never end.
    LoopBack(Address),
    /// `[] → []`. Seeks the names and embedded facts that the wording of this fact needs.
    Introduce(FactId),
    /// `[value] → []`. The reasons are those of every operand of the rule that was fired.
    Assign(FactId),
    /// `[value] → []`. As `Assign`, for a value that was worked out from the fact's previous value.
    Accumulate(FactId),
    /// `[] → []`. `CALL` returns and `NEXT` does not.
    Call {
        rule: RuleId,
        returns: bool,
        as_goal: bool,
    },
    /// `[] → []`. Drops the fact and all that followed it.
    Forget(FactId),
    /// Drops every answer and starts again.
    ForgetAll,
    /// Ends the consultation.
    Quit { session_only: bool },
    /// `[embedded values…] → []`. Queues a message.
    Say(u32),
    /// `[embedded values…] → []`. Adds to the document.
    Write(Layout, u32),
    /// Ends a question's routine and stops for the answer. The operands are the bounds of the ranges.
    Ask(FactId),
    /// Follows the nearest of a table's examples. The operands are their conditions and outcomes, and stay.
    Weigh(u32),
    /// Ends the routine, and drops its operands.
    Return,
    /// Ends the run with a text as its error. The text's embedded values are on top of the stack.
    Fail(u32),

    /// `[value, so many others…] → [value, others…, value]`. The copy has no reasons.
    Copy(u32),
    /// `[under, top] → [top]`, with the reasons of both.
    Merge,

    /// `[] → [value]`. The number is that of a local.
    LoadLocal(u32),
    /// `[value] → []`. The local takes the value, and the reasons of all the routine's operands.
    StoreLocal(u32),
    /// `[value] → [value]`. The local takes the value, with no reasons.
    BindLocal(u32),
    /// `[] → []`. The local gains the reasons of all the routine's operands.
    Remember(u32),
    /// `[] → [arguments…, result]`. Runs a function of the host on the first locals.
    Host(u32),
    /// `[arguments…, instance if any] → [result]`. Runs a rule set.
    Apply(u32),
    /// As `Return`, but an applied rule leaves its top operand as its result.
    Stop,

    /// `[] → [the instance of this kind that is in scope]`
    This(u8),
    /// `[instance] → [instance, old scope]`, and brings the instance into scope. The number is its
    /// kind, and is `None` for an item in a list of values.
    Enter(Option<u8>),
    /// `[instance, old scope, value] → [value]`, and restores the old scope.
    Exit,
    /// `[list] → [list, position]`. With `hides`, the list is no reason for what follows.
    EachStart { hides: bool },
    /// `[list, position, result] → [list, position + 1, result, item]`, or jumps if no item is left.
    EachNext(Address),
    /// `[result, value] → [result]`. Adds one item's value to a sum, count, minimum or maximum.
    Fold(u32),
    /// `[list, position, result] → [result]`. With `hides`, the list is a reason only if there is no other.
    EachEnd { hides: bool },
    /// `[uncertain list] → [uncertain list]`. Makes uncertain whatever the loop after `guard` would have set.
    /// `absent_kind` is the list's kind, if only an answer could have given the list any instances.
    SkipLoop {
        guard: Address,
        absent_kind: Option<u8>,
    },
    /// `[the values of a rule's notes…] → []`. They go with the next assignment.
    Annotate(u32),
    /// `[a fact's value] → [this note of that fact]`
    ReadNote(FactId),

    /// `[] → [standing]`: fulfilled, breached or pending.
    Standing(Standing),
    /// `[today, opens, deadline] → [today, opens, deadline, whether an act could count yet]`
    HasOpened,
    /// `[today, opens, deadline, act] → [date]`, and jumps to the duty's `HENCE` or `LEST`, which runs from
    /// that date. If neither applies yet, it leaves the standing in place of the date and does not jump.
    Judge(u32),
    /// `[standing] → []`. Combines the standing of one duty with the standing of its rule.
    Settle,
    /// `[standing] → [standing]`. Sets one of the rule's three facts: fulfilled, breached or pending.
    Conclude(FactId),
}

/// All that other code needs to know of an instruction without running it.
#[derive(Clone, Copy)]
pub(crate) struct Description {
    pub effect: Effect,
    /// How many operands it takes and how many it leaves, if that is the same whenever it runs.
    /// Debug builds hold the machine and the columns to this.
    pub stack: Option<(usize, usize)>,
    pub reads: Option<FactId>,
    pub writes: Option<FactId>,
    /// The rule after `CALL` or `NEXT`. `Bytecode::callee` also knows the rule after `APPLY`.
    pub calls: Option<RuleId>,
    /// For a forward jump, makes the same jump to another address.
    pub jump_to: Option<fn(Address) -> Op>,
    /// `None` if a program with no records and no duties can have this instruction.
    pub construct: Option<Construct>,
}

/// The most that an instruction changes, apart from the operand stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Effect {
    /// Nothing, though it may seek a fact or jump forward.
    Computes,
    Loops,
    /// It uses state that belongs to the running rule: its locals, its scope or its notes.
    UsesRuleState,
    /// It adds a message or a piece of the document.
    Outputs,
    /// It adds entries to the store.
    Concludes,
    Calls,
    Forgets,
    /// It ends the consultation, with or without an error.
    EndsRun,
    EndsRoutine,
}

/// The part of the records or obligations extension that an instruction comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Construct {
    ListLoop,
    For,
    Apply,
    Stop,
    Notes,
    AssignmentToLocal,
    Duty,
    /// It serves several of the others, and is never found without one.
    Supporting,
}

impl Description {
    #[inline(always)]
    const fn new(effect: Effect) -> Description {
        Description {
            effect,
            stack: None,
            reads: None,
            writes: None,
            calls: None,
            jump_to: None,
            construct: None,
        }
    }

    #[inline(always)]
    const fn stack(mut self, takes: usize, leaves: usize) -> Description {
        self.stack = Some((takes, leaves));
        self
    }

    #[inline(always)]
    const fn reads(mut self, fact: FactId) -> Description {
        self.reads = Some(fact);
        self
    }

    #[inline(always)]
    const fn writes(mut self, fact: FactId) -> Description {
        self.writes = Some(fact);
        self
    }

    #[inline(always)]
    const fn calls(mut self, rule: RuleId) -> Description {
        self.calls = Some(rule);
        self
    }

    #[inline(always)]
    const fn jumps(mut self, jump_to: fn(Address) -> Op) -> Description {
        self.jump_to = Some(jump_to);
        self
    }

    #[inline(always)]
    const fn part_of(mut self, construct: Construct) -> Description {
        self.construct = Some(construct);
        self
    }
}

impl Op {
    /// It is always inlined, so that a caller pays only for the field that it uses.
    #[inline(always)]
    pub fn describe(self) -> Description {
        use Construct::{AssignmentToLocal, Duty, For, ListLoop, Notes, Supporting};
        const COMPUTES: Description = Description::new(Effect::Computes);
        const LOOPS: Description = Description::new(Effect::Loops);
        const USES_STATE: Description = Description::new(Effect::UsesRuleState);
        const CONCLUDES: Description = Description::new(Effect::Concludes);
        const CALLS: Description = Description::new(Effect::Calls);
        const ENDS_ROUTINE: Description = Description::new(Effect::EndsRoutine);
        match self {
            Op::Constant(_) | Op::Truth(_) | Op::Today | Op::Now | Op::Random(_) => {
                COMPUTES.stack(0, 1)
            }
            Op::Load(fact) | Op::Embed(fact) | Op::Unknown(fact) => {
                COMPUTES.stack(0, 1).reads(fact)
            }
            Op::Determine(fact) => COMPUTES.stack(0, 0).reads(fact),
            Op::Introduce(_) => COMPUTES.stack(0, 0),
            Op::IsUncertain | Op::Not | Op::Unary(_) | Op::Convert(_) => COMPUTES.stack(1, 1),
            Op::And | Op::Or | Op::Binary(_) => COMPUTES.stack(2, 1),
            Op::Join(_) | Op::Leave(_) => COMPUTES,
            Op::Jump(_) => COMPUTES.stack(0, 0).jumps(Op::Jump),
            Op::JumpIfFalse(_) => COMPUTES.stack(1, 1).jumps(Op::JumpIfFalse),
            Op::JumpIfTrue(_) => COMPUTES.stack(1, 1).jumps(Op::JumpIfTrue),
            Op::JumpIfUncertain(_) => COMPUTES.stack(1, 1).jumps(Op::JumpIfUncertain),
            Op::Guard(_) => COMPUTES.stack(1, 1).jumps(Op::Guard),
            Op::LoopStart => LOOPS.stack(0, 1),
            Op::LoopBack(_) => LOOPS.stack(1, 1),
            Op::Assign(fact) | Op::Accumulate(fact) => CONCLUDES.stack(1, 0).writes(fact),
            Op::Weigh(_) => CONCLUDES,
            Op::Call { rule, .. } => CALLS.stack(0, 0).calls(rule),
            Op::Forget(_) | Op::ForgetAll => Description::new(Effect::Forgets),
            Op::Quit { .. } | Op::Fail(_) => Description::new(Effect::EndsRun),
            Op::Say(_) | Op::Write(..) => Description::new(Effect::Outputs),
            Op::Ask(_) | Op::Return => ENDS_ROUTINE,

            Op::Copy(_) | Op::This(_) => COMPUTES.stack(0, 1).part_of(Supporting),
            Op::Merge => COMPUTES.stack(2, 1).part_of(Supporting),
            Op::LoadLocal(_) => USES_STATE.stack(0, 1).part_of(Supporting),
            Op::StoreLocal(_) => USES_STATE.stack(1, 0).part_of(AssignmentToLocal),
            Op::BindLocal(_) => USES_STATE.stack(1, 1).part_of(Supporting),
            Op::Remember(_) => USES_STATE.stack(0, 0).part_of(Supporting),
            Op::Host(_) => USES_STATE.part_of(Supporting),
            Op::Apply(_) => CALLS.part_of(Construct::Apply),
            Op::Stop => ENDS_ROUTINE.part_of(Construct::Stop),
            Op::Enter(_) => USES_STATE.stack(1, 2).part_of(For),
            Op::Exit => USES_STATE.stack(3, 1).part_of(For),
            Op::EachStart { .. } => COMPUTES.stack(1, 2).part_of(ListLoop),
            Op::EachNext(_) => COMPUTES.jumps(Op::EachNext).part_of(ListLoop),
            Op::Fold(_) => COMPUTES.stack(2, 1).part_of(ListLoop),
            Op::EachEnd { .. } => COMPUTES.stack(3, 1).part_of(ListLoop),
            Op::SkipLoop { .. } => CONCLUDES.stack(1, 1).part_of(ListLoop),
            Op::Annotate(_) => USES_STATE.part_of(Notes),
            Op::ReadNote(_) => COMPUTES.stack(1, 1).part_of(Notes),

            Op::Standing(_) => COMPUTES.stack(0, 1).part_of(Duty),
            Op::HasOpened => COMPUTES.stack(3, 4).part_of(Duty),
            Op::Judge(_) => CONCLUDES.stack(4, 1).part_of(Duty),
            Op::Settle => USES_STATE.stack(1, 0).part_of(Duty),
            Op::Conclude(fact) => CONCLUDES.stack(1, 1).writes(fact).part_of(Duty),
        }
    }

    #[inline]
    pub fn effect(self) -> Effect {
        self.describe().effect
    }

    #[inline]
    pub fn fact_read(self) -> Option<FactId> {
        self.describe().reads
    }

    #[inline]
    pub fn fact_written(self) -> Option<FactId> {
        self.describe().writes
    }

    /// The fact that a report states if the goal runs this instruction.
    pub fn fact_reported(self) -> Option<FactId> {
        if let Op::Determine(fact) = self {
            return Some(fact);
        }
        self.fact_written()
    }

    /// How many operands must be on the stack for it to run, at the least.
    pub fn operands_needed(self) -> usize {
        self.describe().stack.map_or(0, |(takes, _)| takes)
    }
}
