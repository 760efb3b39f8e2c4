//! Runs the machine's bytecode over a block of batch rows at once, with truths as bit masks.
//!
//! 1. `plan` looks at the program once, and says whether columns can run it at all.
//! 2. The caller fills a `table`, which has a column of values for each fact.
//! 3. [`BlockRun`] runs the goal. `execute` takes each instruction once for all the rows that reach it,
//!    and a `mask` says which those are. A fact that some rows lack is sought for just those rows.
//!
//! Columns only chain backward. The machine also fires rules silently, but while no value changes, a
//! silent firing only finds early what seeking the fact would find. A row that does something for which
//! that argument fails is marked *unfit*, and the caller gives it to the machine. So is a row with a
//! fault, since the machine can describe the fault.

mod assign;
mod execute;
mod mask;
mod operand;
mod plan;
mod table;

pub(crate) use mask::{Mask, ROWS};
use operand::{Operand, SpareBuffers};
pub(crate) use plan::Plan;
pub(crate) use table::Table;

use super::{Environment, Range};
use crate::check::model::{FactId, RuleId};
use crate::compile::bytecode::{Address, RoutineId};
use crate::value::Value;

/// Unlike the machine, this recurses. Longer chains of rules are left to the machine.
const DEEPEST_CHAIN: usize = 200;

/// Why a routine is running.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum RunReason {
    Goal,
    /// A procedure that the goal has called.
    Procedure,
    Backward(FactId),
    /// Before the goal, for the rows that already know all that it reads.
    Early,
    /// To work out a fact's ranges.
    Bounds,
}

/// Rows that have jumped ahead, and wait for the others to reach them.
#[derive(Debug)]
struct Jumped {
    to: Address,
    operands: usize,
    rows: Mask,
}

/// The work on one block.
pub(crate) struct BlockRun<'a> {
    env: Environment<'a>,
    plan: &'a Plan,
    operands: Vec<Operand>,
    /// The waiting rows of each running routine, with the nearest address last.
    jumped: Vec<Jumped>,
    spares: SpareBuffers,
    running: Vec<bool>,
    depth: usize,
    /// The rows that the present task has not stopped.
    live: Mask,
    unfit: Mask,
    /// The rows in which an uncertain value was tested, or gave way to another rule.
    met_uncertainty: Mask,
    /// The rows whose goal has run to its end.
    finished: Mask,
    is_after_goal: bool,
    needs: Vec<Option<FactId>>,
}

impl<'a> BlockRun<'a> {
    pub fn new(env: Environment<'a>, plan: &'a Plan) -> BlockRun<'a> {
        BlockRun {
            env,
            plan,
            operands: Vec::new(),
            jumped: Vec::new(),
            spares: SpareBuffers::default(),
            running: vec![false; env.program.code.routines.len()],
            depth: 0,
            live: Mask::NONE,
            unfit: Mask::NONE,
            met_uncertainty: Mask::NONE,
            finished: Mask::NONE,
            is_after_goal: false,
            needs: vec![None; ROWS],
        }
    }

    /// Starts on a new block, whose facts have been supplied to `table`.
    pub fn run_goal(&mut self, table: &mut Table, rows: Mask) {
        for column in &mut table.columns {
            column.known = column.supplied;
        }
        self.needs.fill(None);
        self.met_uncertainty = Mask::NONE;
        (self.unfit, self.is_after_goal) = (Mask::NONE, false);
        for &(rule, target) in &self.plan.early {
            let place = table.place(self.env.program, target);
            self.live = rows - table.columns[place].known;
            self.execute(table, rule.into(), RunReason::Early, self.live);
            self.truncate(0);
        }
        self.live = rows;
        self.run(table, self.plan.goal.into(), RunReason::Goal, rows);
        self.truncate(0);
        (self.finished, self.is_after_goal) = (self.live, true);
    }

    /// After the goal, works a fact out wherever that takes no question.
    pub fn find(&mut self, table: &mut Table, fact: FactId, rows: Mask) {
        self.live = rows - self.unfit;
        self.seek(table, fact, self.live);
    }

    /// After the goal, gives up the rows that supplied a value outside the ranges that they imply.
    pub fn check_ranges(
        &mut self,
        table: &mut Table,
        fact: FactId,
        rows: Mask,
        allows: impl Fn(&Value, &[Range]) -> bool,
    ) {
        let program = self.env.program;
        let Some(question) = program.code.questions.get(&fact) else {
            return;
        };
        let place = table.place(program, fact);
        self.live = (rows & table.columns[place].supplied) - self.unfit;
        self.run(table, question.routine, RunReason::Bounds, self.live);
        let mut ranges = Vec::new();
        for row in self.live.rows() {
            let bounds = self.operands.iter();
            let bounds = bounds.map(|bound| bound.value(table, row).into_owned());
            ranges.clear();
            ranges.extend(Range::from_bounds(&question.is_span, bounds));
            let is_allowed = allows(&table.columns[place].value(row), &ranges);
            self.unfit.insert_if(row, !is_allowed);
        }
        self.truncate(0);
    }

    #[inline]
    pub fn is_unfit(&self, row: usize) -> bool {
        self.unfit.contains(row)
    }

    /// False only if the row has no doubts. Only the machine can say what they are.
    #[inline]
    pub fn may_have_doubts(&self, row: usize) -> bool {
        self.met_uncertainty.contains(row)
    }

    /// The fact that a row's goal stopped to ask.
    #[inline]
    pub fn needs(&self, row: usize) -> Option<FactId> {
        self.needs[row]
    }

    /// Leaves these rows for the machine.
    fn give_up(&mut self, rows: Mask) {
        self.unfit |= rows;
        self.live -= rows;
    }

    /// Leaves each of `rows` knowing the fact, or else stopped.
    fn seek(&mut self, table: &mut Table, fact: FactId, rows: Mask) {
        let program = self.env.program;
        let place = table.place(program, fact);
        let (mut lacking, mut found_uncertain) = (rows - table.columns[place].known, Mask::NONE);
        for &rule in program.code.writers.of(fact) {
            if lacking.is_empty() {
                return;
            }
            self.met_uncertainty |= lacking & found_uncertain;
            found_uncertain |= self.fire(table, rule, fact, lacking);
            lacking = (lacking & self.live) - table.columns[place].known;
        }
        if lacking.is_empty() {
            return;
        }
        let column = &mut table.columns[place];
        column.uncertain |= lacking & found_uncertain;
        column.known |= lacking & found_uncertain;
        lacking -= found_uncertain;
        if program.code.example_table_of.contains_key(&fact) {
            return self.give_up(lacking);
        }
        if let Some(question) = program.code.questions.get(&fact) {
            let height = self.operands.len();
            self.run(table, question.routine, RunReason::Bounds, lacking);
            self.truncate(height);
            self.give_up(lacking & table.columns[place].known);
            lacking &= self.live;
        }
        self.live -= lacking;
        if !self.is_after_goal {
            lacking.rows().for_each(|row| self.needs[row] = Some(fact));
        }
    }

    /// Returns the rows in which the rule made `fact` uncertain. A later rule may still make it certain.
    fn fire(&mut self, table: &mut Table, rule: RuleId, fact: FactId, rows: Mask) -> Mask {
        if rule == self.plan.goal && self.is_after_goal {
            // The goal would only do what it did before, unless it met a rule that is running now.
            if self.depth == 0 {
                self.live -= rows - self.finished;
            } else {
                self.give_up(rows - self.finished);
            }
            return Mask::NONE;
        }
        if self.plan.rules[rule.index()].is_unfit {
            self.give_up(rows);
            return Mask::NONE;
        }
        let height = self.operands.len();
        let found_uncertain = self.run(table, rule.into(), RunReason::Backward(fact), rows);
        self.truncate(height);
        found_uncertain
    }

    fn run(
        &mut self,
        table: &mut Table,
        routine: RoutineId,
        reason: RunReason,
        rows: Mask,
    ) -> Mask {
        if self.running[routine.index()] || self.depth >= DEEPEST_CHAIN {
            self.give_up(rows);
            return Mask::NONE;
        }
        self.running[routine.index()] = true;
        self.depth += 1;
        let found_uncertain = self.execute(table, routine, reason, rows);
        self.depth -= 1;
        self.running[routine.index()] = false;
        found_uncertain
    }

    #[inline]
    fn truncate(&mut self, height: usize) {
        while self.operands.len() > height {
            if let Some(Operand { storage, .. }) = self.operands.pop() {
                self.spares.keep(storage);
            }
        }
    }
}
