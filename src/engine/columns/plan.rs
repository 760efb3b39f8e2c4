//! What can be told before any row is read about where columns and the machine might part ways.

use crate::check::model::{FactId, RuleId};
use crate::compile::Compiled;
use crate::compile::bytecode::Op;
use crate::syntax::tree::RuleKind;
use crate::value::Kind;

/// Each of these facts may take a block's worth of values on every thread.
const MOST_VALUED_FACTS: usize = 1_000;

#[derive(Debug)]
pub(crate) struct Plan {
    pub(super) goal: RuleId,
    pub(super) rules: Vec<RulePlan>,
    pub(super) facts: Vec<FactPlan>,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct RulePlan {
    /// It revises one of several targets, so a silent firing may withdraw another.
    pub is_unfit: bool,
    /// Whatever it seeks after an assignment may read that assignment too soon.
    pub must_not_seek_late: bool,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct FactPlan {
    /// Some statement or example can set it.
    pub is_concluded: bool,
    /// Chaining can set it, other than through the goal.
    pub is_derived: bool,
    /// A rule that chaining can fire reads it, other than the goal.
    pub is_built_on: bool,
}

impl Plan {
    /// `None` if a silent firing could do more than work out early what would be sought anyway.
    pub fn new(program: &Compiled, goal: RuleId) -> Option<Plan> {
        let (catalogue, code) = (&program.catalogue, &program.code);
        let is_valued = |fact: &FactId| catalogue.kind(*fact) != Kind::Boolean;
        if catalogue.fact_ids().filter(is_valued).count() > MOST_VALUED_FACTS {
            return None;
        }
        let mut facts = vec![FactPlan::default(); catalogue.facts.len()];
        for fact in catalogue.fact_ids() {
            let is_derived = code.example_table_of.contains_key(&fact)
                || code.writers.of(fact).iter().any(|&rule| rule != goal);
            facts[fact.index()].is_derived = is_derived;
            facts[fact.index()].is_concluded = is_derived;
        }
        let mut rules = Vec::new();
        let above_circle = rules_above_circles(program, goal);
        for rule in catalogue.rule_ids() {
            let (ops, traits) = (code.ops_of(rule.into()), code.routine(rule.into()).traits);
            let kind = catalogue.rule(rule).kind;
            if rule != goal && interferes(kind, traits.may_fire_silently(), ops) {
                return None;
            }
            let is_chained = rule != goal && matches!(kind, RuleKind::Plain | RuleKind::Backward);
            for fact in ops.iter().filter_map(|op| op.fact_read()) {
                facts[fact.index()].is_built_on |= is_chained;
            }
            let targets = || ops.iter().filter_map(|op| op.fact_written());
            targets().for_each(|fact| facts[fact.index()].is_concluded = true);
            let first = targets().next();
            let is_watched = |fact| {
                let mut readers = code.readers.of(fact).iter();
                readers.any(|&reader| reader != rule && reader != goal)
            };
            rules.push(RulePlan {
                is_unfit: traits.revises && targets().any(|fact| Some(fact) != first),
                must_not_seek_late: above_circle[rule.index()]
                    || (traits.revises && first.is_some_and(is_watched)),
            });
        }
        Some(Plan { goal, rules, facts })
    }
}

/// Whether a rule can act without being sought or called.
fn interferes(kind: RuleKind, may_fire_silently: bool, ops: &[Op]) -> bool {
    let acts = |op: &Op| {
        matches!(
            op,
            Op::Call { .. } | Op::Forget(_) | Op::ForgetAll | Op::Exit { .. } | Op::LoopStart
        )
    };
    match kind {
        RuleKind::Forward | RuleKind::Daemon => true,
        RuleKind::Plain => may_fire_silently && ops.iter().any(acts),
        _ => false,
    }
}

/// Peels off the rules that rest only on peeled rules. Those left are in a circle or rest on one.
fn rules_above_circles(program: &Compiled, goal: RuleId) -> Vec<bool> {
    let (catalogue, code) = (&program.catalogue, &program.code);
    let writers = |fact| code.writers.of(fact).iter().filter(|&&rule| rule != goal);
    let mut waiting_writers: Vec<usize> = catalogue
        .fact_ids()
        .map(|fact| writers(fact).count())
        .collect();
    let mut targets = vec![Vec::new(); catalogue.rules.len()];
    for fact in catalogue.fact_ids() {
        writers(fact).for_each(|rule| targets[rule.index()].push(fact));
    }
    let mut readers = vec![Vec::new(); catalogue.facts.len()];
    let mut waiting_reads = vec![0_usize; catalogue.rules.len()];
    for rule in catalogue.rule_ids() {
        let ops = code.ops_of(rule.into()).iter();
        for fact in ops.filter_map(|op| op.fact_read()) {
            if writers(fact).any(|&writer| writer != rule) {
                readers[fact.index()].push(rule);
                waiting_reads[rule.index()] += 1;
            }
        }
    }
    let mut ready: Vec<RuleId> = catalogue
        .rule_ids()
        .filter(|rule| waiting_reads[rule.index()] == 0)
        .collect();
    while let Some(rule) = ready.pop() {
        for fact in &targets[rule.index()] {
            waiting_writers[fact.index()] -= 1;
            if waiting_writers[fact.index()] > 0 {
                continue;
            }
            for &reader in &readers[fact.index()] {
                waiting_reads[reader.index()] -= 1;
                if waiting_reads[reader.index()] == 0 {
                    ready.push(reader);
                }
            }
        }
    }
    waiting_reads.iter().map(|&count| count > 0).collect()
}
