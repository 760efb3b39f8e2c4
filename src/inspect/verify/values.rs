//! A fact's value in all cases: from its rules in order, or else from its question.

use super::analysis::Analysis;
use super::extensions::bar_to_fact;
use super::gaps::{Gap, Subject};
use super::logic::{Logic, Set};
use super::split::{Split, Term};
use super::symbols::Symbols;
use crate::check::model::{FactId, RuleId};

#[derive(Default)]
pub(super) struct FactValue {
    pub value: Split,
    /// The cases in which no rule gives it anything.
    pub asked: Set,
    /// The cases in which its ranges allow the answer.
    pub allowed: Set,
    pub beyond: Set,
}

/// What one rule does for one fact.
#[derive(Default)]
pub(super) struct Offer {
    pub certain: Split,
    pub uncertain: Set,
    /// The cases in which the next rule gets its turn.
    pub passes: Set,
    pub beyond: Set,
}

impl Analysis<'_> {
    pub(super) fn offer(&self, logic: &mut Logic, rule: RuleId, fact: FactId) -> Offer {
        let Some(run) = self.runs.get(&rule.into()) else {
            return Offer {
                beyond: Set::All,
                ..Offer::default()
            };
        };
        let (alive, beyond) = (run.alive(logic), run.beyond.clone());
        let assigned = run.assigned.get(&fact);
        let mut certain = assigned
            .map(|value| value.outside(logic, &beyond))
            .unwrap_or_default();
        if self.program.code.routine(rule.into()).traits.revises {
            certain = certain.within(logic, &alive);
        }
        let uncertain = certain.remove(&Term::UNCERTAIN);
        let mut ended = certain.cover(logic);
        logic.add(&mut ended, &beyond);
        let passes = logic.minus(&alive, &ended);
        Offer {
            passes: logic.or(&passes, &uncertain),
            certain,
            uncertain,
            beyond,
        }
    }

    /// The cases in which a rule that runs out of turn might overwrite `value`.
    pub(super) fn overwrites(symbols: &mut Symbols, offer: &Offer, value: &Split) -> Set {
        let differs = symbols.differences(value, &offer.certain);
        let logic = &mut symbols.logic;
        let unknown = value.within(logic, &offer.beyond).cover(logic);
        logic.or(&differs, &unknown)
    }

    /// Works a fact out, once its rules and its ranges have been run.
    pub(super) fn settle(&mut self, symbols: &mut Symbols, fact: FactId) {
        let mut settled = self.by_rules(symbols, fact);
        if settled.asked.is_empty() {
        } else if let Some(gap) = self.bar_to_asking(fact) {
            self.gaps.insert((Subject::Fact(fact), gap));
            let asked = std::mem::take(&mut settled.asked);
            symbols.logic.add(&mut settled.beyond, &asked);
        } else {
            self.ask(symbols, fact, &mut settled);
        }
        if symbols.logic.take_overflow() {
            self.gaps.insert((Subject::Fact(fact), Gap::Size));
            settled = FactValue {
                beyond: Set::All,
                ..FactValue::default()
            };
        }
        self.facts.insert(fact, settled);
    }

    /// Why the cases in which no rule decides a fact cannot be followed, if they cannot.
    fn bar_to_asking(&self, fact: FactId) -> Option<Gap> {
        if self.program.code.example_table_of.contains_key(&fact) {
            return Some(Gap::Examples);
        }
        let is_set = self.program.catalogue.format(fact).ty().is_set();
        bar_to_fact(self.program, fact).or(is_set.then_some(Gap::Sets))
    }

    fn by_rules(&mut self, symbols: &mut Symbols, fact: FactId) -> FactValue {
        let (mut value, mut remaining) = (Split::default(), Set::All);
        let (mut doubted, mut beyond, mut contested) = (Set::Empty, Set::Empty, Set::Empty);
        for &rule in self.program.code.writers.of(fact) {
            let offer = self.offer(&mut symbols.logic, rule, fact);
            if rule == self.goal || self.usage.runs_out_of_turn(rule) {
                let overwritten = Self::overwrites(symbols, &offer, &value);
                symbols.logic.add(&mut contested, &overwritten);
            }
            let logic = &mut symbols.logic;
            let (given, lost) = (
                offer.certain.within(logic, &remaining),
                logic.and(&offer.beyond, &remaining),
            );
            value.join(logic, given);
            logic.add(&mut beyond, &lost);
            logic.add(&mut doubted, &offer.uncertain);
            remaining = logic.and(&remaining, &offer.passes);
        }
        let logic = &mut symbols.logic;
        if !contested.is_empty() {
            self.gaps.insert((Subject::Fact(fact), Gap::Contested));
            value = value.outside(logic, &contested);
        }
        let uncertain = logic.and(&remaining, &doubted);
        value.add(logic, Term::UNCERTAIN, uncertain);
        FactValue {
            value,
            asked: logic.minus(&remaining, &doubted),
            allowed: Set::All,
            beyond: logic.or(&beyond, &contested),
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
            let lost = symbols.logic.and(&run.beyond, &settled.asked);
            symbols.logic.add(&mut settled.beyond, &lost);
            symbols.has_guessed = false;
            answer = limited(symbols, &answer, &question.is_span, &run.stack);
            settled.allowed = answer.cover(&mut symbols.logic);
            self.gaps.extend(
                symbols
                    .has_guessed
                    .then_some((Subject::Fact(fact), Gap::Arithmetic)),
            );
        }
        let answer = answer.within(&mut symbols.logic, &settled.asked);
        settled.value.join(&mut symbols.logic, answer);
    }
}

/// The answers that some range allows. One that is a listed choice becomes that constant, so that
/// any operation on it is understood.
fn limited(symbols: &mut Symbols, answer: &Split, is_span: &[bool], bounds: &[Split]) -> Split {
    let (mut limited, mut rest, mut bounds) = (Split::default(), answer.clone(), bounds.iter());
    for &is_span in is_span {
        let Some(low) = bounds.next() else { break };
        let high = if is_span { bounds.next() } else { None };
        let allowed = symbols.in_range(&rest, low, high);
        let mut taken = rest.within(&mut symbols.logic, &allowed);
        rest = rest.outside(&mut symbols.logic, &allowed);
        if let (None, [(choice @ Term::Known(_), _)]) = (high, low.parts()) {
            taken = symbols.map(&taken, |term| match term {
                Term::Open(_) if *choice != Term::UNCERTAIN => choice.clone(),
                _ => term.clone(),
            });
        }
        limited.join(&mut symbols.logic, taken);
    }
    limited
}
