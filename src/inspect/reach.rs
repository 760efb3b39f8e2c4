//! The rules that a goal can lead to.

use foldhash::HashSet;

use crate::check::model::{FactId, RuleId};
use crate::compile::Compiled;
use crate::compile::bytecode::RoutineId;
use crate::syntax::tree::RuleKind;

/// Which uses of a rule count as reaching it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Uses {
    /// Only those that work out a fact's value.
    Reasoning,
    /// Also those that put a fact into words, limit an answer or make an attachment.
    All,
}

/// The goals and the rules under them, depth first.
pub(super) fn reached_rules(program: &Compiled, goals: Vec<RuleId>, uses: Uses) -> Vec<RuleId> {
    let (catalogue, code) = (&program.catalogue, &program.code);
    let mut setters = vec![Vec::new(); catalogue.facts.len()];
    let reacts = |rule| {
        matches!(
            catalogue.rule(rule).kind,
            RuleKind::Forward | RuleKind::Daemon
        )
    };
    for rule in catalogue.rule_ids().filter(|&rule| reacts(rule)) {
        for fact in code
            .ops_of(rule.into())
            .iter()
            .filter_map(|op| op.fact_written())
        {
            setters[fact.index()].push(rule);
        }
    }
    for rule in catalogue.rule_ids() {
        if let Some(record) = program.catalogue.records.defined_by(rule) {
            setters[record.index()].push(rule);
        }
    }
    let mut pending: Vec<Reached> = goals.into_iter().rev().map(Reached::rule).collect();
    let (mut seen, mut rules) = (HashSet::default(), Vec::new());
    while let Some(item) = pending.pop() {
        if !seen.insert(item) {
            continue;
        }
        let start = pending.len();
        match item {
            Reached::Routine(routine) => {
                let is_rule = routine.index() < catalogue.rules.len();
                rules.extend(is_rule.then_some(RuleId::new(routine.index())));
                pending.extend(code.ops_of(routine).iter().filter_map(|&op| {
                    let fact = op.fact_read().or(op.fact_written());
                    code.callee(op)
                        .map(Reached::rule)
                        .or(fact.map(Reached::Fact))
                }));
            }
            Reached::Fact(fact) => {
                let readers = code.readers.of(fact).iter().filter(|&&rule| reacts(rule));
                let writers = code.writers.of(fact).iter().chain(&setters[fact.index()]);
                pending.extend(writers.chain(readers).copied().map(Reached::rule));
                if let Some(&table) = code.example_table_of.get(&fact) {
                    let table = &code.example_tables[table as usize];
                    pending.extend(
                        table
                            .examples
                            .iter()
                            .map(|example| Reached::rule(example.rule)),
                    );
                    pending.push(Reached::Routine(table.routine));
                }
                if uses == Uses::All {
                    add_wording(program, fact, &mut pending);
                }
            }
        }
        pending[start..].reverse();
    }
    rules
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Reached {
    Routine(RoutineId),
    Fact(FactId),
}

impl Reached {
    fn rule(rule: RuleId) -> Reached {
        Reached::Routine(rule.into())
    }
}

fn add_wording(program: &Compiled, fact: FactId, pending: &mut Vec<Reached>) {
    let details = program.catalogue.details(fact);
    let question = program.code.questions.get(&fact);
    pending.extend(question.map(|question| Reached::Routine(question.routine)));
    pending.extend(
        details
            .prerequisites
            .iter()
            .map(|needed| Reached::Fact(needed.fact)),
    );
    let explained = details
        .explanations
        .iter()
        .flat_map(|(_, text)| &text.embedded);
    pending.extend(explained.copied().map(Reached::Fact));
    for (id, attachment) in program.attachments_of(fact).zip(&details.attachments) {
        pending.extend(attachment.rule.map(Reached::rule));
        let template = program.templates.get(&id);
        pending.extend(
            template
                .into_iter()
                .flat_map(|template| template.facts())
                .map(Reached::Fact),
        );
    }
}
