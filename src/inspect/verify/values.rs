//! A fact's value in all cases: from its rules in order, or else from its question.

use super::analysis::Analysis;
use super::bdd::{Bdds, CaseSet};
use super::extensions::why_fact_is_unchecked;
use super::symbolic_value::{SymbolicValue, Term};
use super::symbols::Symbols;
use super::unchecked::{Cause, Subject};
use crate::check::model::{FactId, RuleId};

#[derive(Default)]
pub(super) struct FactValue {
    pub value: SymbolicValue,
    /// The cases in which no rule gives the fact a value, so that it is asked.
    pub asked: CaseSet,
    /// The cases in which the fact's ranges allow the answer.
    pub allowed: CaseSet,
    /// The cases in which the analysis cannot tell the fact's value.
    pub unfollowed: CaseSet,
}

/// What one rule does for one fact.
#[derive(Default)]
pub(super) struct Contribution {
    pub certain: SymbolicValue,
    pub uncertain: CaseSet,
    /// The cases in which the next rule gets its turn.
    pub passes: CaseSet,
    pub unfollowed: CaseSet,
}

impl Analysis<'_> {
    pub(super) fn contribution(&self, bdds: &mut Bdds, rule: RuleId, fact: FactId) -> Contribution {
        let Some(run) = self.runs.get(&rule.into()) else {
            return Contribution {
                unfollowed: CaseSet::All,
                ..Contribution::default()
            };
        };
        let (alive, unfollowed) = (run.alive(bdds), run.unfollowed.clone());
        let assigned = run.assigned.get(&fact);
        let mut certain = assigned
            .map(|value| value.outside(bdds, &unfollowed))
            .unwrap_or_default();
        if self.program.code.routine(rule.into()).traits.revises {
            certain = certain.within(bdds, &alive);
        }
        let uncertain = certain.remove(&Term::UNCERTAIN);
        let mut ended = certain.cover(bdds);
        bdds.add(&mut ended, &unfollowed);
        let passes = bdds.minus(&alive, &ended);
        Contribution {
            passes: bdds.or(&passes, &uncertain),
            certain,
            uncertain,
            unfollowed,
        }
    }

    /// The cases in which a rule that runs out of turn might overwrite `value`.
    pub(super) fn overwrites(
        symbols: &mut Symbols,
        contribution: &Contribution,
        value: &SymbolicValue,
    ) -> CaseSet {
        let differs = symbols.differences(value, &contribution.certain);
        let bdds = &mut symbols.bdds;
        let unknown = value.within(bdds, &contribution.unfollowed).cover(bdds);
        bdds.or(&differs, &unknown)
    }

    /// Works a fact out, once its rules and its ranges have been run.
    pub(super) fn settle(&mut self, symbols: &mut Symbols, fact: FactId) {
        let mut settled = self.by_rules(symbols, fact);
        if settled.asked.is_empty() {
            // The rules decide every case, so there is no question.
        } else if let Some(cause) = self.why_question_is_unchecked(fact) {
            self.unchecked.insert((Subject::Fact(fact), cause));
            let asked = std::mem::take(&mut settled.asked);
            symbols.bdds.add(&mut settled.unfollowed, &asked);
        } else {
            self.ask(symbols, fact, &mut settled);
        }
        if symbols.bdds.take_overflow() {
            self.unchecked.insert((Subject::Fact(fact), Cause::Size));
            settled = FactValue {
                unfollowed: CaseSet::All,
                ..FactValue::default()
            };
        }
        self.facts.insert(fact, settled);
    }

    /// Why the cases in which no rule decides a fact cannot be followed, if they cannot.
    fn why_question_is_unchecked(&self, fact: FactId) -> Option<Cause> {
        if self.program.code.example_table_of.contains_key(&fact) {
            return Some(Cause::Examples);
        }
        let is_set = self.program.catalogue.format(fact).ty().is_set();
        why_fact_is_unchecked(self.program, fact).or(is_set.then_some(Cause::Sets))
    }

    fn by_rules(&mut self, symbols: &mut Symbols, fact: FactId) -> FactValue {
        let (mut value, mut remaining) = (SymbolicValue::default(), CaseSet::All);
        let (mut uncertain_by_rule, mut unfollowed, mut contested) =
            (CaseSet::Empty, CaseSet::Empty, CaseSet::Empty);
        for &rule in self.program.code.writers.of(fact) {
            let contribution = self.contribution(&mut symbols.bdds, rule, fact);
            if rule == self.goal || self.usage.runs_out_of_turn(rule) {
                let overwritten = Self::overwrites(symbols, &contribution, &value);
                symbols.bdds.add(&mut contested, &overwritten);
            }
            let bdds = &mut symbols.bdds;
            let (given, lost) = (
                contribution.certain.within(bdds, &remaining),
                bdds.and(&contribution.unfollowed, &remaining),
            );
            value.join(bdds, given);
            bdds.add(&mut unfollowed, &lost);
            bdds.add(&mut uncertain_by_rule, &contribution.uncertain);
            remaining = bdds.and(&remaining, &contribution.passes);
        }
        let bdds = &mut symbols.bdds;
        if !contested.is_empty() {
            self.unchecked
                .insert((Subject::Fact(fact), Cause::Contested));
            value = value.outside(bdds, &contested);
        }
        let uncertain = bdds.and(&remaining, &uncertain_by_rule);
        value.add(bdds, Term::UNCERTAIN, uncertain);
        FactValue {
            value,
            asked: bdds.minus(&remaining, &uncertain_by_rule),
            allowed: CaseSet::All,
            unfollowed: bdds.or(&unfollowed, &contested),
        }
    }

    fn ask(&mut self, symbols: &mut Symbols, fact: FactId, settled: &mut FactValue) {
        let program = self.program;
        let mut answer = symbols.answer(
            program.qualified_fact_name(fact),
            program.catalogue.format(fact),
        );
        let question = program.code.questions.get(&fact);
        if let Some(question) = question.filter(|question| !question.is_span.is_empty())
            && let Some(run) = self.runs.get(&question.routine)
        {
            let lost = symbols.bdds.and(&run.unfollowed, &settled.asked);
            symbols.bdds.add(&mut settled.unfollowed, &lost);
            symbols.has_guessed = false;
            answer = limited(symbols, &answer, &question.is_span, &run.stack);
            settled.allowed = answer.cover(&mut symbols.bdds);
            self.unchecked.extend(
                symbols
                    .has_guessed
                    .then_some((Subject::Fact(fact), Cause::Arithmetic)),
            );
        }
        let answer = answer.within(&mut symbols.bdds, &settled.asked);
        settled.value.join(&mut symbols.bdds, answer);
    }
}

/// The answers that some range allows. One that is a listed choice becomes that constant, so that
/// any operation on it is understood.
fn limited(
    symbols: &mut Symbols,
    answer: &SymbolicValue,
    is_span: &[bool],
    bounds: &[SymbolicValue],
) -> SymbolicValue {
    let (mut limited, mut rest, mut bounds) =
        (SymbolicValue::default(), answer.clone(), bounds.iter());
    for &is_span in is_span {
        let Some(low) = bounds.next() else { break };
        let high = if is_span { bounds.next() } else { None };
        let allowed = symbols.in_range(&rest, low, high);
        let mut taken = rest.within(&mut symbols.bdds, &allowed);
        rest = rest.outside(&mut symbols.bdds, &allowed);
        if let (None, [(choice @ Term::Known(_), _)]) = (high, low.parts()) {
            taken = symbols.map(&taken, |term| match term {
                Term::Open(_) if *choice != Term::UNCERTAIN => choice.clone(),
                _ => term.clone(),
            });
        }
        limited.join(&mut symbols.bdds, taken);
    }
    limited
}
