//! Finds, before any row is read, the rules and facts on which columns could disagree with the machine.

use std::cmp::Ordering;

use crate::check::model::{FactId, RuleId};
use crate::compile::Compiled;
use crate::compile::bytecode::{Effect, Op};
use crate::syntax::tree::RuleKind;
use crate::value::{Kind, Value};

/// Each of these facts may take a block's worth of values on every thread.
const MOST_VALUED_FACTS: usize = 1_000;

#[derive(Debug)]
pub(crate) struct Plan {
    pub(super) goal: RuleId,
    /// Rules so cheap that it is quicker to try each once for every row than for each group of rows
    /// that comes to need it. Each has its target, and follows the rules that it rests on.
    pub(super) early: Vec<(RuleId, FactId)>,
    pub(super) rules: Vec<RulePlan>,
    pub(super) facts: Vec<FactPlan>,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct RulePlan {
    /// It revises one of several targets, so a silent firing may withdraw another.
    pub is_unfit: bool,
    /// A fact that it seeks after an assignment may depend on that assignment, which is not yet final.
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
        if exceeds_columns(program) {
            return None;
        }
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
        let layered = rules_from_the_bottom_up(program, goal);
        let mut above_circle = vec![true; catalogue.rules.len()];
        for rule in &layered {
            above_circle[rule.index()] = false;
        }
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
        let reached = program.reach(vec![goal], Vec::new(), true).0;
        let early = (layered.into_iter())
            .filter(|rule| *rule != goal && reached.contains(rule))
            .filter_map(|rule| Some((rule, plain_logic_target(program, rule)?)))
            .collect();
        Some(Plan {
            goal,
            early,
            rules,
            facts,
        })
    }
}

/// Columns know nothing of instances, lists, rule sets, notes or duties. Giving up a row on reaching
/// one would not do, as the machine might have fired that rule silently.
fn exceeds_columns(program: &Compiled) -> bool {
    let catalogue = &program.catalogue;
    let is_foreign = |op: &Op| op.describe().construct.is_some();
    !catalogue.records.is_empty()
        || catalogue
            .fact_ids()
            .any(|fact| catalogue.kind(fact) == Kind::List)
        || program.code.ops.iter().any(is_foreign)
}

/// The fact that a rule alone defines, if it does nothing but logic and comparison of integers.
fn plain_logic_target(program: &Compiled, rule: RuleId) -> Option<FactId> {
    let (catalogue, code) = (&program.catalogue, &program.code);
    let [formula @ .., Op::Assign(target), Op::Return] = code.ops_of(rule.into()) else {
        return None;
    };
    let is_cheap = |(index, &op): (usize, &Op)| {
        if let Op::Load(fact) = op {
            matches!(catalogue.kind(fact), Kind::Boolean | Kind::Integer)
        } else if let Op::Constant(constant) = op {
            matches!(code.constants[constant as usize], Value::Integer(_))
        } else if let Op::Binary(binary) = op {
            let is_comparison = code.binaries[binary as usize]
                .compares_as(Ordering::Equal)
                .is_some();
            is_comparison && matches!(formula[..index], [.., Op::Load(_), Op::Constant(_)])
        } else {
            // An instruction that is left out of this list only makes its rule wait until it is needed.
            matches!(
                op,
                Op::Truth(_)
                    | Op::Not
                    | Op::And
                    | Op::Or
                    | Op::Introduce(_)
                    | Op::JumpIfFalse(_)
                    | Op::JumpIfTrue(_)
            )
        }
    };
    let is_plain = code.writers.of(*target) == [rule] && catalogue.kind(*target) == Kind::Boolean;
    (is_plain && formula.iter().enumerate().all(is_cheap)).then_some(*target)
}

/// Whether a rule can act without being sought or called.
fn interferes(kind: RuleKind, may_fire_silently: bool, ops: &[Op]) -> bool {
    // `ERROR` does not count, since it only stops a silent firing.
    let acts = |op: &Op| match op.effect() {
        Effect::Calls | Effect::Forgets | Effect::Loops => true,
        Effect::EndsRun => !matches!(op, Op::Fail(_)),
        Effect::Computes
        | Effect::UsesRuleState
        | Effect::Outputs
        | Effect::Concludes
        | Effect::EndsRoutine => false,
    };
    match kind {
        RuleKind::Forward | RuleKind::Daemon => true,
        RuleKind::Plain => may_fire_silently && ops.iter().any(acts),
        _ => false,
    }
}

/// Sorts the rules so that each follows the rules for the facts that it reads. Rules in a circle, or
/// that depend on one, are left out.
fn rules_from_the_bottom_up(program: &Compiled, goal: RuleId) -> Vec<RuleId> {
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
    let mut layered = Vec::new();
    while let Some(rule) = ready.pop() {
        layered.push(rule);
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
    layered
}
