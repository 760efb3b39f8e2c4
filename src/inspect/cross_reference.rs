//! Which rules conclude each fact, and which use it.

use serde::Serialize;

use crate::check::model::{FactId, RuleId};
use crate::compile::Compiled;
use crate::syntax::tree::RuleKind;

#[derive(Debug, Serialize)]
pub(crate) struct CrossReference {
    fact: String,
    concluded_by: Vec<String>,
    used_by: Vec<String>,
}

/// Each fact, then its rules: `*` before those that conclude it and `-` before those that use it.
pub(crate) fn cross_reference(program: &Compiled) -> String {
    let mut text = String::new();
    for entry in cross_references(program) {
        text.extend([if text.is_empty() { "" } else { "\n" }, &entry.fact, "\n"]);
        for (mark, rules) in [("    * ", &entry.concluded_by), ("    - ", &entry.used_by)] {
            text.extend(rules.iter().flat_map(|rule| [mark, rule, "\n"]));
        }
    }
    text
}

/// Facts come in order of first appearance, and rules in order of declaration.
pub(crate) fn cross_references(program: &Compiled) -> impl Iterator<Item = CrossReference> {
    let (catalogue, code) = (&program.catalogue, &program.code);
    // The engine's own indexes leave out the rules that chaining never fires.
    let mut writers = vec![Vec::new(); catalogue.facts.len()];
    let mut readers = writers.clone();
    let add = |lists: &mut [Vec<RuleId>], fact: Option<FactId>, rule| {
        if let Some(fact) = fact {
            lists[fact.index()].push(rule);
        }
    };
    for rule in catalogue
        .rule_ids()
        .filter(|&rule| catalogue.rule(rule).kind != RuleKind::Example)
    {
        for op in code.ops_of(rule.into()) {
            add(&mut writers, op.fact_written(), rule);
            add(&mut readers, op.fact_read(), rule);
        }
    }
    for table in &code.example_tables {
        for example in &table.examples {
            for fact in [table.target].into_iter().chain(example.verdicts.all()) {
                add(&mut writers, Some(fact), example.rule);
            }
            for &attribute in &example.conditions {
                add(&mut readers, table.attributes[attribute], example.rule);
            }
        }
    }
    let titles = move |mut rules: Vec<RuleId>| {
        rules.sort_unstable();
        rules.dedup();
        let title = |rule| match catalogue.rule_name(rule) {
            Some(name) => program.qualified(catalogue.rule(rule).context, name),
            None => program.rule_title(rule),
        };
        rules.into_iter().map(title).collect()
    };
    catalogue
        .fact_ids()
        .zip(writers.into_iter().zip(readers))
        .filter(|(fact, _)| !catalogue.details(*fact).hidden)
        .map(move |(fact, (writers, readers))| CrossReference {
            fact: program.qualified_fact_name(fact),
            concluded_by: titles(writers),
            used_by: titles(readers),
        })
}
