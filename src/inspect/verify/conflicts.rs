//! Finds two rules that can give one fact different values.

use super::analysis::Analysis;
use super::bdd::CaseSet;
use super::case::{Case, Search};
use super::symbolic_value::SymbolicValue;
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
type RuleValues = (RuleId, SymbolicValue);

impl Conflicts<'_> {
    /// Reports each of a fact's rules at most once, against the first that it contradicts.
    pub fn find(&mut self, fact: FactId, report: &mut Verification) {
        let program = &self.program.0;
        let (mut sides, mut covered) = (Vec::<RuleValues>::new(), CaseSet::Empty);
        let name = program.qualified_fact_name(fact);
        for &rule in program.code.writers.of(fact) {
            let bdds = &mut self.symbols.bdds;
            let later = (rule, self.analysis.contribution(bdds, rule, fact).certain);
            let cover = later.1.cover(bdds);
            let overlaps = !bdds.and(&covered, &cover).is_empty();
            bdds.add(&mut covered, &cover);
            let mut suspect = None;
            let overlapping = if overlaps { &sides[..] } else { &[] };
            for earlier in overlapping {
                let cases = self.symbols.differences(&earlier.1, &later.1);
                if !self.symbols.bdds.afford(1) {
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
            if self.symbols.bdds.take_overflow() {
                let cause = format!(
                    "'{}' has too many cases to search for conflicts",
                    abridge(&name)
                );
                return report.unchecked.push(cause);
            }
            sides.push(later);
        }
    }

    fn confirm(
        &mut self,
        fact: FactId,
        sides: [&RuleValues; 2],
        cases: &CaseSet,
    ) -> Option<Vec<String>> {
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
        lines.push(self.consequence(sides).to_owned());
        Some(lines)
    }

    /// What a consultation makes of the conflict.
    fn consequence(&mut self, [earlier, later]: [&RuleValues; 2]) -> &'static str {
        if self.analysis.usage.runs_out_of_turn(later.0) {
            return "Which prevails depends on the order in which facts are needed.";
        } else if later.0 == self.analysis.goal {
            return "The second is the goal, so it prevails.";
        }
        let bdds = &mut self.symbols.bdds;
        let (first, second) = (earlier.1.cover(bdds), later.1.cover(bdds));
        let is_shadowed = bdds.minus(&second, &first).is_empty();
        if is_shadowed && bdds.afford(1) {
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
