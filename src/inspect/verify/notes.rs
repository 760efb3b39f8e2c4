//! Notes on what may be a mistake but is often meant: rules that no goal reaches, and conclusions
//! that can end up being asked.

use super::analysis::Analysis;
use super::bdd::Bdds;
use super::{cite, place};
use crate::check::model::{FactId, RuleId};
use crate::compile::Compiled;
use crate::inspect::reach::{Uses, reached_rules};
use crate::source::abridge;
use crate::value::Kind;

pub(super) fn unreached_rules(program: &Compiled, goal: RuleId) -> Vec<String> {
    let goals = program.goals().chain([goal]);
    let mut is_reached = vec![false; program.catalogue.rules.len()];
    for rule in reached_rules(program, goals.collect(), Uses::All) {
        is_reached[rule.index()] = true;
    }
    let unreached = program
        .catalogue
        .rule_ids()
        .filter(|rule| !is_reached[rule.index()]);
    let mut notes: Vec<String> = unreached
        .map(|rule| format!("no goal reaches {}", cite(program, rule)))
        .collect();
    // One `DEFINE` is a rule for each of its values.
    notes.dedup();
    notes
}

pub(super) fn asked_conclusions(analysis: &Analysis, bdds: &mut Bdds) -> Vec<String> {
    let program = analysis.program;
    let note = |fact: FactId| {
        // Any condition may be uncertain, so that alone is not worth a note.
        let runs = program
            .code
            .writers
            .of(fact)
            .iter()
            .filter_map(|&rule| analysis.runs.get(&rule.into()));
        let asked = runs.fold(analysis.facts.get(&fact)?.asked.clone(), |asked, run| {
            bdds.minus(&asked, &run.uncertain_guard)
        });
        let is_asked = !bdds.take_overflow() && analysis.usage.is_read(fact) && !asked.is_empty();
        // Declaring a fact's question shows that it is meant to be asked.
        if !is_asked || program.catalogue.details(fact).prompt.is_some() {
            return None;
        }
        let name = program.qualified_fact_name(fact);
        let cause = match program.code.writers.of(fact) {
            [] if program.catalogue.kind(fact) == Kind::Boolean && names_a_provision(&name) => {
                let place = place(program, program.catalogue.fact(fact).first_seen);
                format!("({place}) is asked, as no rule concludes it")
            }
            [] => return None,
            [rule] => format!("is asked when {} does not decide it", cite(program, *rule)),
            [rule, ..] => format!(
                "is asked when neither {} nor a later rule decides it",
                cite(program, *rule)
            ),
        };
        Some(format!("'{}' {cause}", abridge(&name)))
    };
    program.catalogue.fact_ids().filter_map(note).collect()
}

/// Whether a name is like "section 5(2) is satisfied", which the public could not be expected to answer.
fn names_a_provision(name: &str) -> bool {
    const PROVISIONS: [&str; 8] = [
        "section",
        "paragraph",
        "clause",
        "regulation",
        "article",
        "rule",
        "schedule",
        "part",
    ];
    const VERDICTS: [&str; 4] = [" applies", " is satisfied", " is met", " is complied with"];
    let name = name.to_lowercase();
    let first = name.split(' ').next().unwrap_or_default();
    PROVISIONS.contains(&first.trim_start_matches("sub").trim_start_matches('-'))
        && VERDICTS.iter().any(|verdict| name.ends_with(verdict))
}
