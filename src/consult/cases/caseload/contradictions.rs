//! Finds the rows that give a fact for which their other facts make the rules conclude something else.
//!
//! For each such fact that a block supplies, the block is run again in columns without it. The machine
//! checks only the rows that the columns cannot decide, and the first row that needs a message.

use foldhash::HashSet;

use super::shared::Caseload;
use crate::check::model::FactId;
use crate::consult::state::givens::{GivenChecker, contradicts, may_be_contradicted, most_checked};
use crate::engine::columns::{BlockRun, Mask, Table};
use crate::engine::{InstanceTable, Premise};

/// A fact that one row gives against the rules.
#[derive(Debug)]
pub(crate) struct Contradiction {
    pub fact: FactId,
    /// What was given and what is concluded. A worker is sure to say so only the first time for each fact.
    pub clause: Option<String>,
}

/// What the columns found for one fact in the present block.
struct Finding {
    fact: FactId,
    contradicted: Mask,
    undecided: Mask,
}

pub(super) struct ContradictionFinder<'a> {
    caseload: &'a Caseload,
    /// The facts that rules conclude.
    concluded: Vec<FactId>,
    /// Made when first needed, as most caseloads give no such fact.
    checker: Option<GivenChecker>,
    columns: Option<(BlockRun<'a>, Table)>,
    findings: Vec<Finding>,
    /// The rows that any of `findings` has.
    pub suspect_rows: Mask,
    described: HashSet<FactId>,
}

impl<'a> ContradictionFinder<'a> {
    pub fn new(caseload: &'a Caseload) -> ContradictionFinder<'a> {
        let program = caseload.program();
        let facts = program.catalogue.fact_ids();
        ContradictionFinder {
            caseload,
            concluded: facts
                .filter(|&fact| may_be_contradicted(program, fact))
                .collect(),
            checker: None,
            columns: None,
            findings: Vec::new(),
            suspect_rows: Mask::NONE,
            described: HashSet::default(),
        }
    }

    /// Checks these rows of a new block in columns, if the program suits them.
    pub fn begin_block(&mut self, table: &Table, rows: Mask) {
        let (caseload, program) = (self.caseload, self.caseload.program());
        self.findings.clear();
        self.suspect_rows = Mask::NONE;
        let Some(plan) = &caseload.plan else {
            return;
        };
        for &fact in &self.concluded {
            let Some(given) = table.column(fact) else {
                continue;
            };
            let rows = rows & given.supplied_rows();
            if rows.is_empty() {
                continue;
            }
            let (block_run, others) = self.columns.get_or_insert_with(|| {
                (
                    BlockRun::new(caseload.blank.run.env(), plan),
                    Table::new(program),
                )
            });
            others.copy_supplied_except(program, table, fact);
            block_run.run_goal(others, rows);
            block_run.find(others, fact, rows);
            let (mut contradicted, mut undecided) = (Mask::NONE, Mask::NONE);
            for row in rows.rows() {
                if block_run.is_unfit(row) {
                    undecided.insert(row);
                } else if let Some(concluded) = others.column(fact).and_then(|it| it.known(row))
                    && let Some(given) = given.supplied(row)
                    && contradicts(&caseload.blank.run, fact, &concluded, &given)
                {
                    let is_final = caseload.shows_values(block_run.needs(row));
                    contradicted.insert_if(row, is_final);
                    undecided.insert_if(row, !is_final);
                }
            }
            self.suspect_rows |= contradicted | undecided;
            self.findings.push(Finding {
                fact,
                contradicted,
                undecided,
            });
        }
    }

    /// Adds what is contradicted in one row, whose facts are `givens`.
    pub fn find(
        &mut self,
        row: usize,
        givens: &[Premise],
        instance_table: &InstanceTable,
        found: &mut Vec<Contradiction>,
    ) {
        let caseload = self.caseload;
        let suspects = givens.iter().map(|given| given.slot.fact).enumerate();
        let suspects = suspects.filter(|&(_, fact)| may_be_contradicted(caseload.program(), fact));
        for (index, fact) in suspects.take(most_checked(givens)) {
            // A row counts once for a fact, however many of its instances have it.
            if found.iter().any(|earlier| earlier.fact == fact) {
                continue;
            }
            if let Some(finding) = self.findings.iter().find(|finding| finding.fact == fact)
                && !finding.undecided.contains(row)
            {
                if !finding.contradicted.contains(row) {
                    continue;
                }
                if self.described.contains(&fact) {
                    found.push(Contradiction { fact, clause: None });
                    continue;
                }
            }
            let checker =
                (self.checker).get_or_insert_with(|| GivenChecker::new(&caseload.blank.run));
            checker.run.machine.store.instance_table = instance_table.clone();
            let clause = checker.check(givens, index);
            if clause.is_some() {
                self.described.insert(fact);
                found.push(Contradiction { fact, clause });
            }
        }
    }
}
