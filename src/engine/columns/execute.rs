//! Runs one routine. All jumps are forward, so one pass serves every row, whichever way it goes.

use super::assign::RoutineRun;
use super::operand::{Operand, compare_integers};
use super::{BlockRun, Jumped, Mask, RunReason, Table};
use crate::check::model::{FactId, RuleId};
use crate::compile::bytecode::{Address, Op, RoutineId};
use crate::syntax::tree::RuleKind;
use crate::value::{Fault, Value, random};

/// What is left to do after an instruction.
enum Outcome {
    Next,
    MayHaveStoppedRows,
    Jump(Address, Jumping),
    Leave(u32),
    End,
}

/// Which rows take a jump, by their top operand.
#[derive(Clone, Copy)]
enum Jumping {
    All,
    False,
    True,
    Uncertain,
}

impl BlockRun<'_> {
    /// Returns the rows in which a backward firing made its fact uncertain.
    pub(super) fn execute(
        &mut self,
        table: &mut Table,
        routine: RoutineId,
        reason: RunReason,
        mut rows: Mask,
    ) -> Mask {
        let code = &self.env.program.code;
        let (base, outer_jumps) = (self.operands.len(), self.jumped.len());
        let mut run = RoutineRun::new(routine, reason);
        let mut address = code.routine(routine).start;
        let mut has_no_rows = rows.is_empty();
        loop {
            if let Some(jumped) = self.jumped[outer_jumps..].last()
                && (has_no_rows || jumped.to == address)
            {
                (address, has_no_rows) = (jumped.to, false);
                rows |= jumped.rows;
                self.truncate(jumped.operands);
                self.jumped.truncate(self.jumped.len() - 1);
            }
            if has_no_rows {
                break;
            }
            match self.step(table, &mut run, address, &rows) {
                Outcome::Next => {}
                Outcome::MayHaveStoppedRows => {
                    rows &= self.live;
                    has_no_rows = rows.is_empty();
                }
                Outcome::Jump(to, jumping) => {
                    let is_on_uncertain = matches!(jumping, Jumping::Uncertain);
                    let jumping = self.rows_that_jump(jumping, rows);
                    if is_on_uncertain {
                        self.met_uncertainty |= jumping;
                    }
                    self.jump(outer_jumps, to, jumping);
                    rows -= jumping;
                    has_no_rows = rows.is_empty();
                }
                Outcome::Leave(depth) => self.truncate(base + depth as usize),
                Outcome::End => break,
            }
            address += 1;
        }
        if let RunReason::Backward(_) = reason {
            // These rows stopped for a question after an assignment. On the machine a silent firing
            // may have made that assignment, and then the question would never be asked.
            self.unfit |= run.assigned - self.live;
        }
        run.found_uncertain
    }

    #[inline]
    fn rows_that_jump(&self, jumping: Jumping, rows: Mask) -> Mask {
        match (jumping, self.operands.last()) {
            (Jumping::All, _) | (_, None) => rows,
            (Jumping::False, Some(top)) => rows & top.falsity(),
            (Jumping::True, Some(top)) => rows & top.truth,
            (Jumping::Uncertain, Some(top)) => rows & top.uncertain,
        }
    }

    /// Sets rows aside until the others reach the address `to`.
    #[inline]
    fn jump(&mut self, outer_jumps: usize, to: Address, rows: Mask) {
        if rows.is_empty() {
            return;
        }
        let index = outer_jumps + self.jumped[outer_jumps..].partition_point(|other| other.to > to);
        match self.jumped.get_mut(index) {
            Some(other) if other.to == to => other.rows |= rows,
            _ => {
                let operands = self.operands.len();
                self.jumped.insert(index, Jumped { to, operands, rows });
            }
        }
    }

    /// Runs one instruction for `rows`.
    #[inline]
    fn step(
        &mut self,
        table: &mut Table,
        run: &mut RoutineRun,
        address: Address,
        rows: &Mask,
    ) -> Outcome {
        let env = self.env;
        let code = &env.program.code;
        let op = code.ops[address as usize];
        debug_assert!(
            self.operands.len() >= op.operands_needed(),
            "{op:?} lacks operands"
        );
        match op {
            Op::Constant(index) => self.push_constant(code.constants[index as usize].clone()),
            Op::Truth(truth) => self.push_constant(Value::Boolean(truth)),
            Op::Today => self.push_constant(env.clock.today()),
            Op::Now => self.push_constant(env.clock.now()),
            Op::Random(site) => self.push_constant(random(env.seed, site)),
            Op::Embed(_) if code.is_only_wording(address) => self.push_constant(Value::Uncertain),
            Op::Load(fact) => {
                let place = table.place(env.program, fact);
                let outcome = self.require(table, run, fact, place, rows);
                self.operands
                    .push(Operand::of_column(&table.columns[place], place));
                return outcome;
            }
            Op::Determine(fact) => {
                let place = table.place(env.program, fact);
                self.require(table, run, fact, place, rows);
                if run.reason == RunReason::Goal {
                    table.columns[place].reported |= *rows & self.live;
                }
                return Outcome::MayHaveStoppedRows;
            }
            // Whether any other fact is known yet depends on what has fired silently.
            Op::Unknown(fact) if !self.plan.facts[fact.index()].is_concluded => {
                let place = table.place(env.program, fact);
                let column = &table.columns[place];
                let unknown = !column.known | column.uncertain;
                self.met_uncertainty |= *rows & column.uncertain;
                self.operands.push(Operand::truths(unknown, Mask::NONE));
            }
            Op::IsUncertain => {
                if let Some(top) = self.operands.last() {
                    self.met_uncertainty |= *rows & top.uncertain;
                    self.replace(1, Operand::truths(top.uncertain, Mask::NONE));
                }
            }
            Op::Not => {
                if let Some(top) = self.operands.last_mut() {
                    top.truth = top.falsity();
                }
            }
            Op::And | Op::Or => {
                if let [.., left, right] = self.operands.as_mut_slice() {
                    left.connect(right, op == Op::Or, *rows);
                    self.operands.truncate(self.operands.len() - 1);
                }
            }
            Op::Binary(index) => return self.binary(table, index, *rows),
            Op::Unary(index) => {
                let unary = &code.unaries[index as usize];
                return self.unary(table, *rows, |value| unary.apply(value));
            }
            Op::Convert(index) => {
                let conversion = &code.conversions[index as usize];
                return self.unary(table, *rows, |value| conversion.apply(value, env.clock));
            }
            Op::Assign(fact) | Op::Accumulate(fact) => {
                self.assign(table, run, fact, *rows);
                return Outcome::MayHaveStoppedRows;
            }
            Op::Jump(to) => return Outcome::Jump(to, Jumping::All),
            Op::JumpIfFalse(to) => return Outcome::Jump(to, Jumping::False),
            Op::JumpIfTrue(to) => return Outcome::Jump(to, Jumping::True),
            Op::JumpIfUncertain(to) | Op::Guard(to) => {
                return Outcome::Jump(to, Jumping::Uncertain);
            }
            Op::Leave(depth) => return Outcome::Leave(depth),
            Op::Return | Op::Ask(_) => return Outcome::End,
            Op::Introduce(_) => {}
            Op::Say(text) | Op::Write(_, text) => {
                let embedded = code.texts[text as usize].embedded.len();
                self.truncate(self.operands.len().saturating_sub(embedded));
            }
            Op::Call {
                rule,
                returns: true,
                as_goal: false,
            } if run.is_for_goal() && self.is_procedure(rule) => {
                let height = self.operands.len();
                self.run(table, rule.into(), RunReason::Procedure, *rows);
                self.truncate(height);
                return Outcome::MayHaveStoppedRows;
            }
            // Only the machine runs these.
            Op::Embed(_)
            | Op::Unknown(_)
            | Op::Join(_)
            | Op::LoopStart
            | Op::LoopBack(_)
            | Op::Call { .. }
            | Op::Forget(_)
            | Op::ForgetAll
            | Op::Quit { .. }
            | Op::Weigh(_)
            | Op::Fail(_)
            | Op::Copy(_)
            | Op::Merge
            | Op::LoadLocal(_)
            | Op::StoreLocal(_)
            | Op::BindLocal(_)
            | Op::Remember(_)
            | Op::Host(_)
            | Op::Apply(_)
            | Op::Stop
            | Op::This(_)
            | Op::Enter(_)
            | Op::SkipLoop { .. }
            | Op::Exit
            | Op::EachStart { .. }
            | Op::EachNext(_)
            | Op::Fold(_)
            | Op::EachEnd { .. }
            | Op::Annotate(_)
            | Op::ReadNote(_)
            | Op::Standing(_)
            | Op::HasOpened
            | Op::Judge(_)
            | Op::Settle
            | Op::Conclude(_) => {
                self.give_up(*rows);
                return Outcome::MayHaveStoppedRows;
            }
        }
        Outcome::Next
    }

    fn is_procedure(&self, rule: RuleId) -> bool {
        let kind = self.env.program.catalogue.rule(rule).kind;
        matches!(kind, RuleKind::Procedure | RuleKind::Document)
    }

    /// Seeks a fact in those of `rows` that lack it.
    #[inline]
    fn require(
        &mut self,
        table: &mut Table,
        run: &RoutineRun,
        fact: FactId,
        place: usize,
        rows: &Mask,
    ) -> Outcome {
        let column = &table.columns[place];
        let lacking = *rows - column.known;
        if run.is_past_seeking {
            let ops = self.env.program.code.ops_of(run.routine);
            let is_own = ops.iter().any(|op| op.fact_written() == Some(fact));
            let sought = if is_own { lacking } else { *rows };
            self.give_up((sought & run.assigned) - column.supplied);
        } else if lacking.is_empty() {
            return Outcome::Next;
        } else if run.reason == RunReason::Early {
            self.live -= lacking;
            return Outcome::MayHaveStoppedRows;
        }
        self.seek(table, fact, lacking & self.live);
        Outcome::MayHaveStoppedRows
    }

    fn push_constant(&mut self, value: Value) {
        self.operands.push(Operand::constant(value));
    }

    fn replace(&mut self, count: usize, result: Operand) {
        self.truncate(self.operands.len() - count);
        self.operands.push(result);
    }

    #[inline(never)]
    fn binary(&mut self, table: &Table, index: u32, rows: Mask) -> Outcome {
        let binary = &self.env.program.code.binaries[index as usize];
        let [.., left, right] = self.operands.as_slice() else {
            return Outcome::Next;
        };
        if let Some(result) = compare_integers(binary, [left, right], table, rows) {
            self.replace(2, result);
            return Outcome::Next;
        }
        let clock = self.env.clock;
        let (result, failed) = self.spares.compute(rows, |row| {
            binary.apply(&left.value(table, row), &right.value(table, row), clock)
        });
        self.replace(2, result);
        self.give_up(failed);
        Outcome::MayHaveStoppedRows
    }

    #[inline(never)]
    fn unary(
        &mut self,
        table: &Table,
        rows: Mask,
        operation: impl Fn(&Value) -> Result<Value, Fault>,
    ) -> Outcome {
        let Some(top) = self.operands.last() else {
            return Outcome::Next;
        };
        let (result, failed) = self
            .spares
            .compute(rows, |row| operation(&top.value(table, row)));
        self.replace(1, result);
        self.give_up(failed);
        Outcome::MayHaveStoppedRows
    }
}
