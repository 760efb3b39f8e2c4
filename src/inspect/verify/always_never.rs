//! Finds conclusions that no answers can bring about, and conditional ones that none can prevent.

use super::analysis::Analysis;
use super::bdd::Bdds;
use super::run::{Assignment, Run};
use super::symbolic_value::Term;
use super::{Finding, Verification, cite};
use crate::check::model::RuleId;
use crate::consult::Trial;
use crate::engine::Slot;
use crate::value::{Kind, Value};

const NEVER: &str = "never true";
const ALWAYS: &str = "always true";

/// A kind of finding, the value that it is about if that is fixed, and what the rule does wrong.
type Verdict = (&'static str, Option<Value>, &'static str);

pub(super) fn find(
    analysis: &Analysis,
    bdds: &mut Bdds,
    for_wording: &Trial,
    rule: RuleId,
    report: &mut Verification,
) {
    let program = analysis.program;
    let Some(run) = analysis.runs.get(&rule.into()) else {
        return;
    };
    if !run.unfollowed.is_empty() {
        report.partly_checked.push(rule);
        return;
    }
    for assignment in &run.assignments {
        let verdict = verdict_on(analysis, bdds, run, assignment);
        if bdds.take_overflow() {
            return report.unchecked.push(format!(
                "{} has too many cases to analyse",
                cite(program, rule)
            ));
        }
        let Some((kind, value, fault)) = verdict else {
            continue;
        };
        let is_statement = value.is_some();
        let mut headline = match value {
            Some(value) => for_wording.clause(Slot::shared(assignment.target), &value),
            None => format!(
                "the condition of a branch that sets {}",
                program.qualified_fact_name(assignment.target)
            ),
        };
        let is_only_source = analysis.usage.assignment_count(assignment.target) == 1
            && analysis.facts.get(&assignment.target).is_some_and(|fact| {
                fact.asked.is_empty() || !analysis.usage.is_read(assignment.target)
            });
        if is_statement && !is_only_source {
            headline.push_str(", as far as this rule goes");
        }
        let detail = format!("{} {fault}.", cite(program, rule));
        report
            .findings
            .push(Finding::new(kind, headline, vec![detail]));
    }
}

fn verdict_on(
    analysis: &Analysis,
    bdds: &mut Bdds,
    run: &Run,
    assignment: &Assignment,
) -> Option<Verdict> {
    let code = &analysis.program.code;
    let mut before = code.ops[..assignment.address as usize].iter().rev();
    let constant = code.constant(*before.next()?);
    let reached = assignment.value.cover(bdds);
    if reached.is_empty() {
        return Some((
            NEVER,
            constant,
            "concludes this under a condition that can never be met",
        ));
    }
    if constant.is_none() && analysis.program.catalogue.kind(assignment.target) == Kind::Boolean {
        let can_be = |truth| !assignment.value.cases_of(&Term::truth(truth)).is_empty();
        let positive = Some(Value::Boolean(true));
        match (can_be(true), can_be(false)) {
            (false, _) => {
                return Some((NEVER, positive, "cannot make it true, whatever the answers"));
            }
            (_, false) => {
                return Some((
                    ALWAYS,
                    positive,
                    "cannot make it false, whatever the answers",
                ));
            }
            _ => {}
        }
    }
    if !assignment.is_guarded {
        return None;
    }
    let passed_by = bdds.minus(&run.path, &reached);

    let is_inevitable = bdds.minus(&passed_by, &run.uncertain_guard).is_empty();
    is_inevitable.then_some((
        ALWAYS,
        constant,
        "concludes this under a condition that can never fail",
    ))
}
