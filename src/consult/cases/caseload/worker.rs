//! Decides one block of cases after another, on one thread.

use std::borrow::Cow;

use super::instances::Breakdown;
use super::{Block, Caseload, Mask};
use crate::check::model::FactId;
use crate::consult::Consultation;
use crate::engine::columns::Sweep;
use crate::engine::{Premise, Slot};
use crate::source::Diagnostic;
use crate::value::Value;

/// What became of one case.
#[derive(Debug, Default)]
pub(crate) struct Decision {
    /// One for each of the caseload's outputs, with instances by name.
    pub values: Vec<Option<Value>>,
    pub breakdown: Breakdown,
    pub needs: Option<FactId>,
    /// What follows the name of that fact to say which instances it is about.
    pub needs_for: String,
    pub report: String,
    pub is_from_columns: bool,
}

#[derive(Debug)]
pub(crate) enum CaseError {
    /// The rest of the case rules out a value: the fact, the value as shown, and why.
    OutOfRange(Slot, String, String),
    /// Its lists and the facts of their instances do not agree.
    Misfit(String),
    Failed(Diagnostic),
}

pub(crate) struct BlockWorker<'a> {
    caseload: &'a Caseload,
    pub block: Block<'a>,
    sweep: Option<Sweep<'a>>,
    /// The facts whose ranges depend on other facts, in order.
    limited: Vec<FactId>,
    /// For each fact, whether it has a default.
    has_default: Vec<bool>,
    consultation: Consultation,
    premises: Vec<Premise>,
    decision: Decision,
}

impl<'a> BlockWorker<'a> {
    pub fn new(caseload: &'a Caseload) -> BlockWorker<'a> {
        let program = caseload.program();
        let mut limited: Vec<FactId> = program.code.questions.keys().copied().collect();
        limited.retain(|&fact| program.facts_in_ranges(fact).next().is_some());
        limited.sort_unstable();
        let mut has_default = vec![false; program.catalogue.facts.len()];
        for default in &caseload.defaults {
            has_default[default.slot.fact.index()] = true;
        }
        let sweep = |plan| Sweep::new(caseload.blank.world(), plan);
        BlockWorker {
            caseload,
            block: Block::new(caseload),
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
        let (caseload, table) = (self.caseload, &mut self.block.table);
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
            for output in &caseload.outputs {
                sweep.find(table, output.fact, wanted);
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
    pub fn decide(&mut self, row: usize, order: &[FactId]) -> Result<&Decision, CaseError> {
        let (caseload, decision) = (self.caseload, &mut self.decision);
        decision.values.clear();
        let Some(sweep) = self.sweep.as_ref().filter(|sweep| !sweep.is_unfit(row)) else {
            return self.consult(row, order).map(|()| &self.decision);
        };
        (decision.needs, decision.is_from_columns) = (sweep.needs(row), true);
        let shows_values = caseload.shows_values(decision.needs);
        for &Slot { fact, .. } in &caseload.outputs {
            let column = self.block.table.column(fact).filter(|column| {
                shows_values && (caseload.seeks_outputs || column.is_reported(row))
            });
            let value = column.and_then(|column| column.known(row));
            decision.values.push(value.map(Cow::into_owned));
        }
        Ok(&self.decision)
    }

    #[inline(never)]
    fn consult(&mut self, row: usize, order: &[FactId]) -> Result<(), CaseError> {
        let caseload = self.caseload;
        let defaults = caseload.defaults.iter().map(|default| default.slot.fact);
        let others = order.iter().filter(|fact| !self.has_default[fact.index()]);
        let supplied = |fact| Some(self.block.table.column(fact)?.supplied(row)?.into_owned());
        self.premises.clear();
        self.premises
            .extend(defaults.chain(others.copied()).filter_map(|fact| {
                supplied(fact).map(|value| Premise {
                    slot: Slot::shared(fact),
                    value,
                })
            }));
        if let Some(own) = self.block.nested.get(row) {
            self.consultation.machine.store.roster = self.block.roster.clone();
            let nested = caseload.with_nested_defaults(&self.consultation, own);
            self.premises.extend(nested.map_err(CaseError::Misfit)?);
        }
        self.consultation.decide(&self.premises);
        let outcome = self.collect();
        // A value that is out of range may be the cause of a fault, so it is the one to report.
        let is_limited =
            |premise: &&Premise| self.limited.binary_search(&premise.slot.fact).is_ok();
        let mut limited: Vec<&Premise> = self.premises.iter().filter(is_limited).collect();
        limited.sort_by_key(|premise| premise.slot.fact);
        for Premise { slot, value } in limited {
            let ranges = self.consultation.work_out_ranges(*slot);
            if let Err(cause) = caseload.within_range(slot.fact, value.clone(), &ranges) {
                let shown = caseload.blank.show(slot.fact, value);
                return Err(CaseError::OutOfRange(*slot, shown, cause));
            }
        }
        outcome.map_err(CaseError::Failed)
    }

    fn collect(&mut self) -> Result<(), Diagnostic> {
        let (caseload, decision) = (self.caseload, &mut self.decision);
        let consultation = &mut self.consultation;
        decision.is_from_columns = false;
        let needs = consultation.need()?;
        decision.needs = needs.map(|slot| slot.fact);
        decision.needs_for = needs
            .map(|slot| consultation.slots().suffix(slot.scope))
            .unwrap_or_default();
        decision.breakdown.shares.clear();
        decision.report.clear();
        if caseload.explains && decision.needs.is_none() {
            decision.report = consultation.report();
        }
        if !caseload.shows_values(decision.needs) {
            decision.values.resize(caseload.outputs.len(), None);
            return Ok(());
        }
        let machine = &consultation.machine;
        decision
            .values
            .extend(caseload.outputs.iter().map(|output| {
                let is_shown = caseload.seeks_outputs || machine.reported().contains(output);
                machine.store.value(*output).filter(|_| is_shown).cloned()
            }));
        let has_records = !caseload.program().catalogue.records.is_empty();
        let reported = has_records.then(|| machine.reported().to_vec());
        for (value, &output) in decision.values.iter_mut().zip(&caseload.outputs) {
            if caseload.seeks_outputs
                && value.is_none()
                && !caseload.is_for_each(output)
                && consultation.has_instances(output.scope)
            {
                *value = consultation.work_out(output)?;
            }
        }
        if let Some(reported) = reported {
            decision.breakdown = caseload.break_down(consultation, &reported)?;
            for value in decision.values.iter_mut().flatten() {
                *value = consultation.by_name(value.clone())?;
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
