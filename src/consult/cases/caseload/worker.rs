//! Decides one block of cases after another, on one thread.

use std::borrow::Cow;

use super::block::Block;
use super::contradictions::{Contradiction, ContradictionFinder};
use super::instances::{Breakdown, break_down, with_nested_defaults};
use super::shared::Caseload;
use crate::check::model::FactId;
use crate::consult::cases::case::Case;
use crate::consult::state::givens::out_of_range;
use crate::consult::state::run::Run;
use crate::engine::columns::{BlockRun, Mask};
use crate::engine::{EntryId, Premise, Slot};
use crate::source::{Diagnostic, abridge};
use crate::value::Value;

/// What became of one case.
#[derive(Debug, Default)]
pub(crate) struct Decision {
    /// The value of each of the caseload's outputs, with instances replaced by their names.
    pub values: Vec<Option<Value>>,
    pub breakdown: Breakdown,
    /// The fact that the case would have to be asked for.
    pub needs: Option<FactId>,
    /// The words after the name of `needs` that say which instances it is about.
    pub needs_for: String,
    pub report: String,
    /// The names of the uncertain facts that could change what is shown.
    pub doubts: Vec<String>,
    pub contradictions: Vec<Contradiction>,
    pub is_from_columns: bool,
}

#[derive(Debug)]
pub(crate) enum CaseError {
    /// The rest of the case rules out a value: the fact, the value as shown, and why.
    OutOfRange(Slot, String, String),
    /// The case's lists and the facts of their instances do not agree.
    Misfit(String),
    Failed(Diagnostic),
}

pub(crate) struct BlockWorker<'a> {
    caseload: &'a Caseload,
    pub block: Block<'a>,
    block_run: Option<BlockRun<'a>>,
    /// The facts whose ranges depend on other facts, in order.
    limited: Vec<FactId>,
    /// For each fact, whether it has a default.
    has_default: Vec<bool>,
    case: Case,
    finder: ContradictionFinder<'a>,
    /// Whether doubts are still of use: they are listed, or this worker has yet to find one to warn of.
    wants_doubts: bool,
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
        let block_run = |plan| BlockRun::new(caseload.blank.run.env(), plan);
        BlockWorker {
            caseload,
            block: Block::new(caseload),
            block_run: caseload.plan.as_ref().map(block_run),
            limited,
            has_default,
            case: caseload.blank.clone(),
            finder: ContradictionFinder::new(caseload),
            wants_doubts: true,
            premises: Vec::new(),
            decision: Decision::default(),
        }
    }

    /// Fills in the defaults for these rows. If the program suits columns, also runs the goal, works out
    /// the outputs and checks the ranges for all the rows at once.
    pub fn begin_block(&mut self, rows: Mask) {
        let (caseload, table) = (self.caseload, &mut self.block.table);
        for default in &caseload.defaults {
            let place = table.place(caseload.program(), default.slot.fact);
            table.fill(place, rows, &default.value);
        }
        self.finder.begin_block(table, rows);
        let Some(block_run) = &mut self.block_run else {
            return;
        };
        block_run.run_goal(table, rows);
        if caseload.seeks_outputs {
            let mut wanted = Mask::NONE;
            for row in rows.rows() {
                wanted.insert_if(row, caseload.shows_values(block_run.needs(row)));
            }
            for output in &caseload.outputs {
                block_run.find(table, output.fact, wanted);
            }
        }
        for &fact in &self.limited {
            block_run.check_ranges(table, fact, rows, |value, ranges| {
                caseload.within_range(fact, value.clone(), ranges).is_ok()
            });
        }
    }

    /// Decides one row of the block. `order` lists, once each, the facts that the row may supply.
    #[inline]
    pub fn decide(&mut self, row: usize, order: &[FactId]) -> Result<&Decision, CaseError> {
        let (caseload, decision) = (self.caseload, &mut self.decision);
        decision.values.clear();
        decision.contradictions.clear();
        decision.doubts.clear();
        let Some(block_run) = self
            .block_run
            .as_ref()
            .filter(|block_run| !block_run.is_unfit(row))
            .filter(|block_run| !(self.wants_doubts && block_run.may_have_doubts(row)))
        else {
            self.consult(row, order)?;
            return Ok(self.shown_decision());
        };
        (decision.needs, decision.is_from_columns) = (block_run.needs(row), true);
        let shows_values = caseload.shows_values(decision.needs);
        for &Slot { fact, .. } in &caseload.outputs {
            let column = self.block.table.column(fact).filter(|column| {
                shows_values && (caseload.seeks_outputs || column.is_reported(row))
            });
            let value = column.and_then(|column| column.known(row));
            decision.values.push(value.map(Cow::into_owned));
        }
        if self.finder.suspect_rows.contains(row) {
            self.gather_premises(row, order)?;
            self.find_contradictions(row);
        }
        Ok(self.shown_decision())
    }

    /// The decision, with the opposite value for each output that is shown in the negative.
    #[inline]
    fn shown_decision(&mut self) -> &Decision {
        let (caseload, decision) = (self.caseload, &mut self.decision);
        for &negative in &caseload.negatives {
            let own = (caseload.outputs.iter().zip(&mut decision.values))
                .filter_map(|(slot, value)| Some((slot.fact, value.as_mut()?)));
            let shares = (decision.breakdown.shares.iter_mut())
                .map(|share| (share.slot.fact, &mut share.value));
            for (fact, value) in own.chain(shares) {
                if let Value::Boolean(truth) = value {
                    *truth ^= fact == negative;
                }
            }
        }
        decision
    }

    #[inline(never)]
    fn find_contradictions(&mut self, row: usize) {
        let (instance_table, found) = (
            &self.block.instance_table,
            &mut self.decision.contradictions,
        );
        self.finder.find(row, &self.premises, instance_table, found);
    }

    /// Puts a row's facts, with the defaults, in `premises`.
    #[inline(never)]
    fn gather_premises(&mut self, row: usize, order: &[FactId]) -> Result<(), CaseError> {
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
            self.case.run.machine.store.instance_table = self.block.instance_table.clone();
            let nested = with_nested_defaults(caseload, &self.case, own);
            self.premises.extend(nested.map_err(CaseError::Misfit)?);
        }
        Ok(())
    }

    /// Runs a row that the columns could not decide as a case of its own.
    #[inline(never)]
    fn consult(&mut self, row: usize, order: &[FactId]) -> Result<(), CaseError> {
        self.gather_premises(row, order)?;
        self.case.decide(&self.premises);
        let outcome = self.collect();
        // A value that is out of range may be the cause of a fault, so it is the one to report.
        let is_limited =
            |premise: &&Premise| self.limited.binary_search(&premise.slot.fact).is_ok();
        let mut limited: Vec<&Premise> = self.premises.iter().filter(is_limited).collect();
        limited.sort_by_key(|premise| premise.slot.fact);
        for given in limited {
            if let Some(rejection) = out_of_range(&mut self.case.run, given) {
                let narrator = self.caseload.blank.run.narrator();
                let shown = narrator.show(given.slot.fact, &given.value);
                let cause = abridge(&rejection.as_clause()).into_owned();
                return Err(CaseError::OutOfRange(given.slot, shown, cause));
            }
        }
        outcome.map_err(CaseError::Failed)?;
        self.find_contradictions(row);
        Ok(())
    }

    /// Fills in `decision` from the case that has just been run.
    fn collect(&mut self) -> Result<(), Diagnostic> {
        let (caseload, decision) = (self.caseload, &mut self.decision);
        let case = &mut self.case;
        decision.is_from_columns = false;
        let needs = case.run.need()?;
        decision.needs = needs.map(|slot| slot.fact);
        decision.needs_for = needs
            .map(|slot| case.run.slots().suffix(slot.scope))
            .unwrap_or_default();
        decision.breakdown.shares.clear();
        decision.report.clear();
        if caseload.explains && decision.needs.is_none() {
            decision.report = case.run.report();
        }
        if !caseload.shows_values(decision.needs) {
            decision.values.resize(caseload.outputs.len(), None);
            return Ok(());
        }
        let is_whole_report = !caseload.seeks_outputs && needs.is_none();
        if self.wants_doubts && is_whole_report {
            decision.doubts = names_of(&case.run, case.run.doubts());
        }
        let machine = &case.run.machine;
        decision
            .values
            .extend(caseload.outputs.iter().map(|output| {
                let is_shown = caseload.seeks_outputs || machine.reported().contains(output);
                if is_shown {
                    machine.store.value(*output).cloned()
                } else {
                    None
                }
            }));
        let has_records = !caseload.program().catalogue.records.is_empty();
        let reported = has_records.then(|| machine.reported().to_vec());
        for (value, &output) in decision.values.iter_mut().zip(&caseload.outputs) {
            if caseload.seeks_outputs
                && value.is_none()
                && !caseload.is_for_each(output)
                && case.has_instances(output.scope)
            {
                *value = case.work_out(output)?;
            }
        }
        if let Some(reported) = reported {
            decision.breakdown = break_down(caseload, case, &reported)?;
            for value in decision.values.iter_mut().flatten() {
                *value = case.by_name(value.clone())?;
            }
        }
        if self.wants_doubts && !is_whole_report {
            let shares = decision.breakdown.shares.iter().map(|share| share.slot);
            // In a row that needs a fact, that need already explains an empty cell.
            let outputs = caseload.outputs.iter().zip(&decision.values);
            let outputs = outputs.filter(|(_, value)| value.is_some() || needs.is_none());
            let shown: Vec<Slot> = outputs.map(|(&slot, _)| slot).chain(shares).collect();
            if !shown.is_empty() {
                decision.doubts = names_of(&case.run, case.run.doubts_about(&shown));
            }
        }
        self.wants_doubts &= caseload.lists_doubts || decision.doubts.is_empty();
        Ok(())
    }
}

/// The facts of these entries, by the names under which a row could supply them.
fn names_of(run: &Run, entries: Vec<EntryId>) -> Vec<String> {
    let slots = entries
        .into_iter()
        .map(|entry| run.machine.store.entry(entry).slot);
    slots.map(|slot| run.slots().name(slot)).collect()
}
