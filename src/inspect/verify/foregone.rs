//! Finds conclusions that no answers can bring about, and conditional ones that none can prevent.

use super::analysis::Analysis;
use super::logic::Logic;
use super::run::{Run, Site};
use super::split::Term;
use super::{Finding, Verification, cite};
use crate::check::model::RuleId;
use crate::compile::bytecode::Op;
use crate::consult::Consultation;
use crate::engine::Slot;
use crate::value::{Kind, Value};

const NEVER: &str = "never true";
const ALWAYS: &str = "always true";

/// A kind of finding, the value that it is about if that is fixed, and what the rule does wrong.
type Verdict = (&'static str, Option<Value>, &'static str);

pub(super) fn find(
    analysis: &Analysis,
    logic: &mut Logic,
    narrator: &Consultation,
    rule: RuleId,
    report: &mut Verification,
) {
    let program = analysis.program;
    let Some(run) = analysis.runs.get(&rule.into()) else {
        return;
    };
    if !run.beyond.is_empty() {
        report.partly_checked.push(rule);
        return;
    }
    for site in &run.sites {
        let verdict = judge(analysis, logic, run, site);
        if logic.take_overflow() {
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
            Some(value) => narrator.clause(Slot::shared(site.target), &value),
            None => format!(
                "the condition of a branch that sets {}",
                program.qualified_fact_name(site.target)
            ),
        };
        let is_whole_story = analysis.usage.assignment_count(site.target) == 1
            && analysis
                .facts
                .get(&site.target)
                .is_some_and(|fact| fact.asked.is_empty() || !analysis.usage.is_read(site.target));
        if is_statement && !is_whole_story {
            headline.push_str(", as far as this rule goes");
        }
        let detail = format!("{} {fault}.", cite(program, rule));
        report
            .findings
            .push(Finding::new(kind, headline, vec![detail]));
    }
}

fn judge(analysis: &Analysis, logic: &mut Logic, run: &Run, site: &Site) -> Option<Verdict> {
    let code = &analysis.program.code;
    let mut before = code.ops[..site.address as usize].iter().rev();
    let constant = match before.next()? {
        Op::Truth(truth) => Some(Value::Boolean(*truth)),
        Op::Constant(index) => Some(code.constants[*index as usize].clone()),
        _ => None,
    };
    let reached = site.value.cover(logic);
    if reached.is_empty() {
        return Some((
            NEVER,
            constant,
            "concludes this under a condition that can never be met",
        ));
    }
    if constant.is_none() && analysis.program.catalogue.kind(site.target) == Kind::Boolean {
        let can_be = |truth| !site.value.cases_of(&Term::truth(truth)).is_empty();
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
    if !site.is_guarded {
        return None;
    }
    let passed_by = logic.minus(&run.path, &reached);

    let is_inevitable = logic.minus(&passed_by, &run.doubted).is_empty();
    is_inevitable.then_some((
        ALWAYS,
        constant,
        "concludes this under a condition that can never fail",
    ))
}
