//! Finds two rules that can give one fact different values.

use super::analysis::Analysis;
use super::case::{Case, Search};
use super::logic::Set;
use super::split::Split;
use super::symbols::Symbols;
use super::{Finding, Verification, cite};
use crate::check::model::{FactId, RuleId};
use crate::compile::Program;
use crate::engine::Slot;
use crate::source::abridge;
use crate::value::Value;

pub(super) struct Conflicts<'a> {
    pub program: &'a Program,
    pub analysis: &'a Analysis<'a>,
    pub symbols: &'a mut Symbols,
    pub search: Search<'a>,
}

/// A rule and the certain values that it gives the fact.
type Side = (RuleId, Split);

impl Conflicts<'_> {
    /// Reports each of a fact's rules at most once, against the first that it contradicts.
    pub fn find(&mut self, fact: FactId, report: &mut Verification) {
        let program = &self.program.0;
        let (mut sides, mut covered) = (Vec::<Side>::new(), Set::Empty);
        let name = program.qualified_fact_name(fact);
        for &rule in program.code.writers.of(fact) {
            let logic = &mut self.symbols.logic;
            let later = (rule, self.analysis.offer(logic, rule, fact).certain);
            let cover = later.1.cover(logic);
            let overlaps = !logic.and(&covered, &cover).is_empty();
            logic.add(&mut covered, &cover);
            let mut suspect = None;
            for earlier in sides.iter().take_while(|_| overlaps) {
                let cases = self.symbols.differences(&earlier.1, &later.1);
                if !self.symbols.logic.afford(1) {
                    break;
                } else if cases.is_empty() {
                    continue;
                }
                suspect.get_or_insert(earlier.0);
                if let Some(details) = self.confirm(fact, [earlier, &later], &cases) {
                    report
                        .findings
                        .push(Finding::new("conflict", name.clone(), details));
                    suspect = None;
                    break;
                }
            }
            report.unchecked.extend(suspect.map(|earlier| {
                format!(
                    "{} and {} may disagree on '{}', but no such case was confirmed",
                    cite(program, earlier),
                    cite(program, rule),
                    abridge(&name)
                )
            }));
            if self.symbols.logic.take_overflow() {
                let cause = format!(
                    "'{}' has too many cases to search for conflicts",
                    abridge(&name)
                );
                return report.unchecked.push(cause);
            }
            sides.push(later);
        }
    }

    fn confirm(&mut self, fact: FactId, sides: [&Side; 2], cases: &Set) -> Option<Vec<String>> {
        let program = self.program;
        let (case, sentences) = self.search.confirm(self.symbols, cases, |case| {
            let (first, one) = conclusion(program, case, sides[0].0, fact)?;
            let (second, other) = conclusion(program, case, sides[1].0, fact)?;
            (!first.same_as(&second)).then_some([one, other])
        })?;
        let mut lines = case.lines("In this case:");
        for (side, sentence) in sides.iter().zip(sentences) {
            lines.push(format!("{} concludes:", cite(&program.0, side.0)));
            lines.push(format!("  {sentence}"));
        }
        lines.push(self.upshot(sides).to_owned());
        Some(lines)
    }

    /// What a consultation makes of the conflict.
    fn upshot(&mut self, [earlier, later]: [&Side; 2]) -> &'static str {
        if self.analysis.usage.runs_out_of_turn(later.0) {
            return "Which prevails depends on the order in which facts are needed.";
        } else if later.0 == self.analysis.goal {
            return "The second is the goal, so it prevails.";
        }
        let logic = &mut self.symbols.logic;
        let (first, second) = (earlier.1.cover(logic), later.1.cover(logic));
        let is_shadowed = logic.minus(&second, &first).is_empty();
        if is_shadowed && logic.afford(1) {
            "The first applies whenever the second does, so the second never gets its turn."
        } else {
            "The first outranks the second. If it is an exception, join them with ELSE."
        }
    }
}

/// The certain value that a rule gives a fact when it is run as the goal, and the sentence for it.
fn conclusion(
    program: &Program,
    case: &mut Case,
    rule: RuleId,
    fact: FactId,
) -> Option<(Value, String)> {
    let mut trial = case.start(program, rule)?;
    let revises = program.0.code.routine(rule.into()).traits.revises;
    case.answer(program, &mut trial, |trial| {
        !revises && trial.has_reported(Slot::shared(fact))
    })?;
    let value = trial
        .value_of(fact)
        .filter(|&value| *value != Value::Uncertain)?;
    trial.has_reported(Slot::shared(fact)).then(|| {
        (
            value.clone(),
            trial.exact_sentence(Slot::shared(fact), value),
        )
    })
}
