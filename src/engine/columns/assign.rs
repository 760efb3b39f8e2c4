//! Assignments, which are followed only where the order of silent firings cannot matter.

use super::operand::Rest;
use super::{Mask, Role, Sweep, Table};
use crate::check::model::FactId;
use crate::compile::bytecode::RoutineId;

/// What one run of a routine has done so far.
pub(super) struct Firing {
    pub routine: RoutineId,
    pub role: Role,
    /// The rows that have reached an assignment.
    pub assigned: Mask,
    /// The rows in which it has given a fact its first value.
    pub concluded: Mask,
    /// The rows in which it has made the fact that is sought uncertain.
    pub doubtful: Mask,
    /// Whether the rows in `assigned` may now read only what they supplied.
    pub is_past_seeking: bool,
}

impl Firing {
    pub fn new(routine: RoutineId, role: Role) -> Firing {
        Firing {
            routine,
            role,
            assigned: Mask::NONE,
            concluded: Mask::NONE,
            doubtful: Mask::NONE,
            is_past_seeking: false,
        }
    }

    pub fn is_for_goal(&self) -> bool {
        matches!(self.role, Role::Goal | Role::Procedure)
    }
}

impl Sweep<'_> {
    #[inline(never)]
    pub(super) fn assign(
        &mut self,
        table: &mut Table,
        firing: &mut Firing,
        target: FactId,
        rows: Mask,
    ) {
        let Some(value) = self.operands.pop() else {
            return;
        };
        let program = self.world.program;
        let (place, plan) = (table.place(program, target), self.plan);
        let (fact, column) = (plan.facts[target.index()], &table.columns[place]);
        let mut fresh = rows - column.known;
        let mut revised = Mask::NONE;
        let has_rivals = if firing.is_for_goal() {
            if !fact.is_derived && !fact.is_built_on {
                revised = (rows & column.known) - column.supplied;
            }
            fact.is_derived
        } else {
            if program.code.routine(firing.routine).traits.revises {
                revised = rows & firing.concluded;
            }
            firing.is_past_seeking = plan.rules[firing.routine.index()].must_not_seek_late;
            firing.role != Role::Backward(target) && program.code.writers.of(target).len() > 1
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
        } else if firing.role == Role::Backward(target) {
            firing.doubtful |= fresh & value.uncertain;
            fresh -= value.uncertain;
        }
        firing.assigned |= rows;
        firing.concluded |= fresh;
        let (set, column) = (fresh | revised, &mut table.columns[place]);
        column.known |= set;
        column.truth.copy_within(set, value.truth);
        column.uncertain.copy_within(set, value.uncertain);
        if firing.role == Role::Goal {
            column.reported |= rows;
        }
        // A fact that is assigned itself keeps the values that it has.
        if !column.is_boolean && !matches!(value.rest, Rest::Column(source) if source == place) {
            column.boxed -= set;
            for row in (set - value.uncertain).rows() {
                let value = value.value(table, row).into_owned();
                table.columns[place].put(row, value);
            }
        }
        self.spares.keep(value.rest);
    }
}
