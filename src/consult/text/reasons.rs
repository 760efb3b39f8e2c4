//! Conclusions with their reasons and the rule behind each.
//!
//! The tree is kept as a flat list whose steps point to one another, so that a shared reason is
//! stated once and no depth can overflow a stack.

use foldhash::{HashMap, HashSet};

use super::duties::duty_of;
use super::narrator::Narrator;
use crate::check::model::RuleId;
use crate::consult::facts::known::Known;
use crate::engine::{EntryId, Slot, Source};

/// The numbers here are places in `steps`, or for a step's rule in `rules`.
pub(crate) struct Reasons {
    pub steps: Vec<Step>,
    /// The name and source of each rule.
    pub rules: Vec<(String, String)>,
    /// What the report would be about.
    pub outcomes: Vec<usize>,
    /// As `Consultation::conclusions` lists them.
    pub conclusions: Vec<usize>,
}

pub(crate) struct Step {
    pub text: String,
    /// The rule that concluded it. `None` for an answer.
    pub rule: Option<usize>,
    pub reasons: Vec<usize>,
}

/// Numbers things in the order in which they are first met.
struct Numbering<T> {
    order: Vec<T>,
    numbers: HashMap<T, usize>,
}

impl<T: Copy + Eq + std::hash::Hash> Numbering<T> {
    fn new() -> Numbering<T> {
        Numbering {
            order: Vec::new(),
            numbers: HashMap::default(),
        }
    }

    fn number(&mut self, item: T) -> usize {
        *self.numbers.entry(item).or_insert_with(|| {
            self.order.push(item);
            self.order.len() - 1
        })
    }
}

/// `reported` are the facts that the goal has assigned or determined.
pub(crate) fn reason_tree(known: Known, reported: &[Slot]) -> Reasons {
    let (program, store) = (known.program, known.store);
    let (mut entries, mut rules) = (Numbering::<EntryId>::new(), Numbering::<RuleId>::new());
    let mut seen = HashSet::default();
    let outcomes = (known.outcomes(reported).into_iter())
        .filter(|&entry| seen.insert(entry))
        .map(|entry| entries.number(entry))
        .collect();
    let conclusions = known.listed_conclusions();
    let conclusions = conclusions.map(|entry| entries.number(entry)).collect();
    let (mut steps, mut narrator) = (Vec::new(), Narrator::new(known));
    while let Some(&entry) = entries.order.get(steps.len()) {
        steps.push(Step {
            text: narrator.statement(entry),
            rule: match store.entry(entry).source {
                Source::Rule { rule, .. } => Some(rules.number(rule)),
                _ => None,
            },
            reasons: (known.final_reasons(entry).iter())
                .filter(|&&reason| known.is_reported(reason) || duty_of(known, reason).is_some())
                .map(|&reason| entries.number(reason))
                .collect(),
        });
    }
    let describe = |rule| (program.rule_title(rule), program.rule_source(rule).into());
    Reasons {
        steps,
        rules: rules.order.into_iter().map(describe).collect(),
        outcomes,
        conclusions,
    }
}
