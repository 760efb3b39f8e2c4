//! The facts that a block of cases supplies.

use super::shared::Caseload;
use crate::compile::Compiled;
use crate::consult::facts::slots::Slots;
use crate::engine::columns::{ROWS, Table};
use crate::engine::{InstanceTable, Premise, Scope, Slot};
use crate::value::Value;

pub(crate) struct Block<'a> {
    caseload: &'a Caseload,
    pub table: Table,
    /// Each block has its own, so that instances do not pile up from one to the next.
    pub(super) instance_table: InstanceTable,
    /// For each row, its lists of records, its records, and the facts of their instances.
    pub(super) nested: Vec<Vec<Premise>>,
}

/// Where a block keeps a fact.
#[derive(Clone, Copy)]
pub(crate) enum Storage {
    Column(usize),
    Nested(Slot),
}

impl<'a> Block<'a> {
    pub fn new(caseload: &'a Caseload) -> Block<'a> {
        let program = caseload.program();
        let rows = if program.catalogue.records.is_empty() {
            0
        } else {
            ROWS
        };
        Block {
            caseload,
            table: Table::new(program),
            instance_table: caseload.slots().instance_table.fork(),
            nested: vec![Vec::new(); rows],
        }
    }

    pub fn clear(&mut self) {
        self.table.clear();
        if !self.nested.is_empty() {
            self.nested.fill(Vec::new());
            self.instance_table = self.caseload.slots().instance_table.fork();
        }
    }

    pub fn slots(&self) -> Slots<'_> {
        Slots {
            program: self.caseload.program(),
            instance_table: &self.instance_table,
        }
    }

    pub fn place(&mut self, slot: Slot) -> Storage {
        let program = self.caseload.program();
        if is_nested(program, slot) {
            Storage::Nested(slot)
        } else {
            Storage::Column(self.table.place(program, slot.fact))
        }
    }

    #[inline]
    pub fn supply(&mut self, place: Storage, row: usize, value: Value) {
        match place {
            Storage::Column(column) => self.table.at(column).supply(row, value),
            Storage::Nested(slot) => self.nested[row].push(Premise { slot, value }),
        }
    }
}

/// Whether a fact is a record, a list of records or about an instance, none of which a column can hold.
pub(super) fn is_nested(program: &Compiled, slot: Slot) -> bool {
    slot.scope != Scope::SHARED
        || program
            .catalogue
            .format(slot.fact)
            .ty()
            .record_kind()
            .is_some()
}
