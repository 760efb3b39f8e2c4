//! Where a program reads, assigns and calls, whatever the case.

use foldhash::{HashMap, HashSet};

use super::extensions::{why_fact_is_unchecked, why_targets_are_unchecked};
use super::unchecked::Cause;
use crate::check::model::{FactId, RuleId};
use crate::compile::Compiled;
use crate::compile::bytecode::{Address, RoutineId};
use crate::syntax::tree::RuleKind;

pub(super) struct Usage {
    /// The fact that each question routine asks.
    pub asked_by: HashMap<RoutineId, FactId>,
    last_assignments: HashMap<(RoutineId, FactId), Address>,
    assignment_counts: Vec<u32>,
    /// For each fact, how many routines read it, and the last of them.
    readers: Vec<(u32, Option<RoutineId>)>,
    barred: HashMap<FactId, Cause>,
    out_of_turn: HashSet<RuleId>,
}

/// Whether a rule is tried when a fact that it sets is needed.
pub(super) fn derives(program: &Compiled, rule: RuleId) -> bool {
    matches!(
        program.catalogue.rule(rule).kind,
        RuleKind::Plain | RuleKind::Backward
    )
}

impl Usage {
    pub fn of(program: &Compiled) -> Usage {
        let (code, facts) = (&program.code, program.catalogue.facts.len());
        let questions = code.questions.iter();
        let mut usage = Usage {
            asked_by: questions
                .map(|(&fact, question)| (question.routine, fact))
                .collect(),
            last_assignments: HashMap::default(),
            assignment_counts: vec![0; facts],
            readers: vec![(0, None); facts],
            barred: (program.catalogue.fact_ids())
                .filter_map(|fact| Some((fact, why_fact_is_unchecked(program, fact)?)))
                .collect(),
            out_of_turn: HashSet::default(),
        };
        for routine in (0..code.routines.len()).map(RoutineId::new) {
            let (rule, mut first_target) = (RuleId::new(routine.index()), None);
            for (&op, address) in code
                .ops_of(routine)
                .iter()
                .zip(code.routine(routine).start..)
            {
                if let Some(fact) = op.fact_read() {
                    let (count, last) = &mut usage.readers[fact.index()];
                    *count += u32::from(last.replace(routine) != Some(routine));
                }
                if let Some(fact) = op.fact_written() {
                    usage.last_assignments.insert((routine, fact), address);
                    usage.assignment_counts[fact.index()] += 1;
                    if let Some(cause) = why_targets_are_unchecked(program, rule) {
                        usage.barred.entry(fact).or_insert(cause);
                    }
                    let has_other_target = *first_target.get_or_insert(fact) != fact;
                    usage.out_of_turn.extend(has_other_target.then_some(rule));
                }
                usage.out_of_turn.extend(code.callee(op));
            }
        }
        usage
    }

    /// Whether a routine has no assignment to the fact at or after this address.
    pub fn is_past(&self, routine: RoutineId, address: Address, fact: FactId) -> bool {
        let last = self.last_assignments.get(&(routine, fact));
        last.is_none_or(|&last| last < address)
    }

    pub fn assignment_count(&self, fact: FactId) -> u32 {
        self.assignment_counts[fact.index()]
    }

    pub fn is_read(&self, fact: FactId) -> bool {
        self.readers[fact.index()].0 > 0
    }

    pub fn has_several_readers(&self, fact: FactId) -> bool {
        self.readers[fact.index()].0 > 1
    }

    /// Why a fact is not just one value that backward chaining sets, if it is not.
    pub fn why_unchecked(&self, fact: FactId) -> Option<Cause> {
        self.barred.get(&fact).copied()
    }

    /// Whether a rule may overwrite an earlier rule's conclusion, as it is called or sets other facts.
    pub fn runs_out_of_turn(&self, rule: RuleId) -> bool {
        self.out_of_turn.contains(&rule)
    }
}
