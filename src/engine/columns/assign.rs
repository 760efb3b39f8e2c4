//! Assignments, which are followed only where the order of silent firings cannot matter.

use super::operand::Storage;
use super::{BlockRun, Mask, RunReason, Table};
use crate::check::model::FactId;
use crate::compile::bytecode::RoutineId;

/// What one run of a routine has done so far.
pub(super) struct RoutineRun {
    pub routine: RoutineId,
    pub reason: RunReason,
    /// The rows that have reached an assignment.
    pub assigned: Mask,
    /// The rows in which it has given a fact its first value.
    pub concluded: Mask,
    /// The rows in which it has made the fact that is sought uncertain.
    pub found_uncertain: Mask,
    /// Whether the rows in `assigned` may now read only what they supplied.
    pub is_past_seeking: bool,
}

impl RoutineRun {
    pub fn new(routine: RoutineId, reason: RunReason) -> RoutineRun {
        RoutineRun {
            routine,
            reason,
            assigned: Mask::NONE,
            concluded: Mask::NONE,
            found_uncertain: Mask::NONE,
            is_past_seeking: false,
        }
    }

    pub fn is_for_goal(&self) -> bool {
        matches!(self.reason, RunReason::Goal | RunReason::Procedure)
    }
}

impl BlockRun<'_> {
    #[inline(never)]
    pub(super) fn assign(
        &mut self,
        table: &mut Table,
        run: &mut RoutineRun,
        target: FactId,
        rows: Mask,
    ) {
        let Some(value) = self.operands.pop() else {
            return;
        };
        let program = self.env.program;
        let (place, plan) = (table.place(program, target), self.plan);
        let (fact, column) = (plan.facts[target.index()], &table.columns[place]);
        let mut fresh = rows - column.known;
        let mut revised = Mask::NONE;
        let has_rivals = if run.is_for_goal() {
            if !fact.is_derived && !fact.is_built_on {
                revised = (rows & column.known) - column.supplied;
            }
            fact.is_derived
        } else {
            if program.code.routine(run.routine).traits.revises {
                revised = rows & run.concluded;
            }
            run.is_past_seeking = plan.rules[run.routine.index()].must_not_seek_late;
            run.reason != RunReason::Backward(target) && program.code.writers.of(target).len() > 1
        };
        let repeated = rows - fresh - revised;
        if !repeated.is_empty() {
            let mut changed = Mask::NONE;
            for row in repeated.rows() {
                changed.insert_if(row, column.value(row) != value.value(table, row));
            }
            self.give_up(changed);
        }
        if has_rivals {
            self.give_up(std::mem::replace(&mut fresh, Mask::NONE));
        } else if run.reason == RunReason::Backward(target) {
            run.found_uncertain |= fresh & value.uncertain;
            fresh -= value.uncertain;
        }
        run.assigned |= rows;
        run.concluded |= fresh;
        let (set, column) = (fresh | revised, &mut table.columns[place]);
        column.known |= set;
        column.truth.copy_within(set, value.truth);
        column.uncertain.copy_within(set, value.uncertain);
        if run.reason == RunReason::Goal {
            column.reported |= rows;
        }
        // A fact that is assigned itself keeps the values that it has.
        if !column.is_boolean
            && !matches!(value.storage, Storage::Column(source) if source == place)
        {
            column.boxed -= set;
            for row in (set - value.uncertain).rows() {
                let value = value.value(table, row).into_owned();
                table.columns[place].put(row, value);
            }
        }
        self.spares.keep(value.storage);
    }
}
