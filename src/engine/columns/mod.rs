//! Runs the machine's bytecode over a block of rows at once, with truths as bit masks.
//!
//! It chains backward. The machine also fires rules silently, but while no value changes, a
//! silent firing only finds early what seeking the fact would find, and with no question. So each
//! row is followed until it does something for which that argument fails. It is then *unfit*, and
//! is left for the machine. So is a row with a fault, which the machine can describe.

mod assign;
mod execute;
mod mask;
mod operand;
mod plan;
mod table;

pub(crate) use mask::{Mask, ROWS};
use operand::{Operand, Spares};
pub(crate) use plan::Plan;
pub(crate) use table::Table;

use super::{Range, World};
use crate::check::model::{FactId, RuleId};
use crate::compile::bytecode::{Address, RoutineId};
use crate::value::Value;

/// Unlike the machine, this recurses. Longer chains of rules are left to the machine.
const DEEPEST_CHAIN: usize = 200;

/// Why a routine is running.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Role {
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
pub(crate) struct Sweep<'a> {
    world: World<'a>,
    plan: &'a Plan,
    operands: Vec<Operand>,
    /// Those of each running routine, nearest last.
    jumped: Vec<Jumped>,
    spares: Spares,
    running: Vec<bool>,
    depth: usize,
    /// The rows that the present task has not stopped.
    live: Mask,
    unfit: Mask,
    /// The rows whose goal has run to its end.
    finished: Mask,
    is_after_goal: bool,
    needs: Vec<Option<FactId>>,
}

impl<'a> Sweep<'a> {
    pub fn new(world: World<'a>, plan: &'a Plan) -> Sweep<'a> {
        Sweep {
            world,
            plan,
            operands: Vec::new(),
            jumped: Vec::new(),
            spares: Spares::default(),
            running: vec![false; world.program.code.routines.len()],
            depth: 0,
            live: Mask::NONE,
            unfit: Mask::NONE,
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
        (self.unfit, self.is_after_goal) = (Mask::NONE, false);
        for &(rule, target) in &self.plan.early {
            let place = table.place(self.world.program, target);
            self.live = rows - table.columns[place].known;
            self.execute(table, rule.into(), Role::Early, self.live);
            self.truncate(0);
        }
        self.live = rows;
        self.run(table, self.plan.goal.into(), Role::Goal, rows);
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
        let program = self.world.program;
        let Some(question) = program.code.questions.get(&fact) else {
            return;
        };
        let place = table.place(program, fact);
        self.live = (rows & table.columns[place].supplied) - self.unfit;
        self.run(table, question.routine, Role::Bounds, self.live);
        let mut ranges = Vec::new();
        for row in self.live.rows() {
            let bounds = self.operands.iter();
            let mut bounds = bounds.map(|bound| bound.value(table, row).into_owned());
            ranges.clear();
            ranges.extend(question.is_span.iter().filter_map(|&is_span| {
                Some(Range {
                    low: bounds.next()?,
                    high: if is_span { bounds.next() } else { None },
                })
            }));
            let is_allowed = allows(&table.columns[place].value(row), &ranges);
            self.unfit.insert_if(row, !is_allowed);
        }
        self.truncate(0);
    }

    #[inline]
    pub fn is_unfit(&self, row: usize) -> bool {
        self.unfit.contains(row)
    }

    /// The fact that a row's goal stopped to ask.
    #[inline]
    pub fn needs(&self, row: usize) -> Option<FactId> {
        self.needs[row]
    }

    fn give_up(&mut self, rows: Mask) {
        self.unfit |= rows;
        self.live -= rows;
    }

    /// Leaves each of `rows` knowing the fact, or else stopped.
    fn seek(&mut self, table: &mut Table, fact: FactId, rows: Mask) {
        let program = self.world.program;
        let place = table.place(program, fact);
        let (mut lacking, mut doubtful) = (rows - table.columns[place].known, Mask::NONE);
        for &rule in program.code.writers.of(fact) {
            if lacking.is_empty() {
                return;
            }
            doubtful |= self.fire(table, rule, fact, lacking);
            lacking = (lacking & self.live) - table.columns[place].known;
        }
        if lacking.is_empty() {
            return;
        }
        let column = &mut table.columns[place];
        column.uncertain |= lacking & doubtful;
        column.known |= lacking & doubtful;
        lacking -= doubtful;
        if program.code.example_table_of.contains_key(&fact) {
            return self.give_up(lacking);
        }
        if let Some(question) = program.code.questions.get(&fact) {
            let height = self.operands.len();
            self.run(table, question.routine, Role::Bounds, lacking);
            self.truncate(height);
            self.give_up(lacking & table.columns[place].known);
            lacking &= self.live;
        }
        self.live -= lacking;
        if !self.is_after_goal {
            lacking.rows().for_each(|row| self.needs[row] = Some(fact));
        }
    }

    /// Returns the rows in which the rule made `fact` uncertain, for a later rule to better.
    fn fire(&mut self, table: &mut Table, rule: RuleId, fact: FactId, rows: Mask) -> Mask {
        if rule == self.plan.goal && self.is_after_goal {
            // It would only do what it did before, unless it met a rule that is now running.
            match self.depth {
                0 => self.live -= rows - self.finished,
                _ => self.give_up(rows - self.finished),
            }
            return Mask::NONE;
        }
        if self.plan.rules[rule.index()].is_unfit {
            self.give_up(rows);
            return Mask::NONE;
        }
        let height = self.operands.len();
        let doubtful = self.run(table, rule.into(), Role::Backward(fact), rows);
        self.truncate(height);
        doubtful
    }

    fn run(&mut self, table: &mut Table, routine: RoutineId, role: Role, rows: Mask) -> Mask {
        if self.running[routine.index()] || self.depth >= DEEPEST_CHAIN {
            self.give_up(rows);
            return Mask::NONE;
        }
        self.running[routine.index()] = true;
        self.depth += 1;
        let doubtful = self.execute(table, routine, role, rows);
        self.depth -= 1;
        self.running[routine.index()] = false;
        doubtful
    }

    #[inline]
    fn truncate(&mut self, height: usize) {
        while self.operands.len() > height {
            if let Some(Operand { rest, .. }) = self.operands.pop() {
                self.spares.keep(rest);
            }
        }
    }
}
