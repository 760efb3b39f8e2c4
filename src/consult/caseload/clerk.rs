//! Decides one block of cases after another, on one thread.

use std::borrow::Cow;

use super::{Caseload, Mask, Table};
use crate::check::model::FactId;
use crate::consult::Consultation;
use crate::engine::columns::Sweep;
use crate::engine::{Premise, Slot};
use crate::source::Diagnostic;
use crate::value::Value;

/// What became of one case.
#[derive(Debug, Default)]
pub(crate) struct Decision {
    /// One for each of the caseload's outputs.
    pub values: Vec<Option<Value>>,
    pub needs: Option<FactId>,
    pub report: String,
    pub is_from_columns: bool,
}

#[derive(Debug)]
pub(crate) enum Trouble {
    /// The rest of the case rules out a value: the fact, the value as shown, and why.
    OutOfRange(FactId, String, String),
    Failed(Diagnostic),
}

pub(crate) struct Clerk<'a> {
    caseload: &'a Caseload,
    /// The facts of the present block.
    pub table: Table,
    sweep: Option<Sweep<'a>>,
    /// The facts whose ranges depend on other facts, in order.
    limited: Vec<FactId>,
    /// For each fact, whether it has a default.
    has_default: Vec<bool>,
    consultation: Consultation,
    premises: Vec<Premise>,
    decision: Decision,
}

impl<'a> Clerk<'a> {
    pub fn new(caseload: &'a Caseload) -> Clerk<'a> {
        let program = caseload.program();
        let mut limited: Vec<FactId> = program.code.questions.keys().copied().collect();
        limited.retain(|&fact| program.facts_in_ranges(fact).next().is_some());
        limited.sort_unstable();
        let mut has_default = vec![false; program.catalogue.facts.len()];
        for default in &caseload.defaults {
            has_default[default.slot.fact.index()] = true;
        }
        let sweep = |plan| Sweep::new(caseload.blank.world(), plan);
        Clerk {
            caseload,
            table: Table::new(program),
            sweep: caseload.plan.as_ref().map(sweep),
            limited,
            has_default,
            consultation: caseload.blank.clone(),
            premises: Vec::new(),
            decision: Decision::default(),
        }
    }

    /// Does all that can be done for these rows of the table at once.
    pub fn begin_block(&mut self, rows: Mask) {
        let (caseload, table) = (self.caseload, &mut self.table);
        for default in &caseload.defaults {
            let place = table.place(caseload.program(), default.slot.fact);
            table.fill(place, rows, &default.value);
        }
        let Some(sweep) = &mut self.sweep else {
            return;
        };
        sweep.run_goal(table, rows);
        if caseload.seeks_outputs {
            let mut wanted = Mask::NONE;
            for row in rows.rows() {
                wanted.insert_if(row, caseload.shows_values(sweep.needs(row)));
            }
            for &fact in &caseload.outputs {
                sweep.find(table, fact, wanted);
            }
        }
        for &fact in &self.limited {
            sweep.check_ranges(table, fact, rows, |value, ranges| {
                caseload.within_range(fact, value.clone(), ranges).is_ok()
            });
        }
    }

    /// Decides one row of the block. `order` has each fact that it may have supplied, once.
    #[inline]
    pub fn decide(&mut self, row: usize, order: &[FactId]) -> Result<&Decision, Trouble> {
        let (caseload, decision) = (self.caseload, &mut self.decision);
        decision.values.clear();
        let Some(sweep) = self.sweep.as_ref().filter(|sweep| !sweep.is_unfit(row)) else {
            return self.consult(row, order).map(|()| &self.decision);
        };
        (decision.needs, decision.is_from_columns) = (sweep.needs(row), true);
        let shows_values = caseload.shows_values(decision.needs);
        for &fact in &caseload.outputs {
            let column = self.table.column(fact).filter(|column| {
                shows_values && (caseload.seeks_outputs || column.is_reported(row))
            });
            let value = column.and_then(|column| column.known(row));
            decision.values.push(value.map(Cow::into_owned));
        }
        Ok(&self.decision)
    }

    #[inline(never)]
    fn consult(&mut self, row: usize, order: &[FactId]) -> Result<(), Trouble> {
        let caseload = self.caseload;
        let defaults = caseload.defaults.iter().map(|default| default.slot.fact);
        let others = order.iter().filter(|fact| !self.has_default[fact.index()]);
        let supplied = |fact| Some(self.table.column(fact)?.supplied(row)?.into_owned());
        self.premises.clear();
        self.premises
            .extend(defaults.chain(others.copied()).filter_map(|fact| {
                supplied(fact).map(|value| Premise {
                    slot: Slot::shared(fact),
                    value,
                })
            }));
        self.consultation.decide(&self.premises);
        let outcome = self.collect();
        // A value that is out of range may be the cause of a fault, so it is the one to report.
        for &fact in &self.limited {
            let Some(value) = self.table.column(fact).and_then(|it| it.supplied(row)) else {
                continue;
            };
            let ranges = self.consultation.work_out_ranges(Slot::shared(fact));
            if let Err(cause) = caseload.within_range(fact, value.as_ref().clone(), &ranges) {
                let shown = caseload.blank.show(fact, &value);
                return Err(Trouble::OutOfRange(fact, shown, cause));
            }
        }
        outcome.map_err(Trouble::Failed)
    }

    fn collect(&mut self) -> Result<(), Diagnostic> {
        let (caseload, decision) = (self.caseload, &mut self.decision);
        let consultation = &mut self.consultation;
        decision.is_from_columns = false;
        decision.needs = consultation.need()?.map(|slot| slot.fact);
        decision.report.clear();
        if caseload.explains && decision.needs.is_none() {
            decision.report = consultation.report();
        }
        if !caseload.shows_values(decision.needs) {
            decision.values.resize(caseload.outputs.len(), None);
            return Ok(());
        }
        let machine = &consultation.machine;
        decision.values.extend(caseload.outputs.iter().map(|fact| {
            let is_shown =
                caseload.seeks_outputs || machine.reported().contains(&Slot::shared(*fact));
            machine
                .store
                .value(Slot::shared(*fact))
                .filter(|_| is_shown)
                .cloned()
        }));
        for (value, &fact) in decision.values.iter_mut().zip(&caseload.outputs) {
            if caseload.seeks_outputs && value.is_none() {
                *value = consultation.work_out(Slot::shared(fact))?;
            }
        }
        Ok(())
    }
}

impl Caseload {
    /// A case that stopped at a question shows nothing that the answer might change.
    #[inline]
    fn shows_values(&self, needs: Option<FactId>) -> bool {
        needs.is_none() || self.keeps_early_values
    }
}
