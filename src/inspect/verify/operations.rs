//! The machine's operators, applied to all cases at once.

use std::cmp::Ordering;

use super::bdd::CaseSet;
use super::symbolic_value::{SymbolicValue, Term};
use super::symbols::Symbols;
use crate::value::{Binary, Clock, Fault, Value};

/// A value, and the cases in which working it out stops the program.
#[derive(Default)]
pub(super) struct Evaluated {
    pub value: SymbolicValue,
    pub faults: CaseSet,
}

impl Symbols {
    /// An operation on one value. `name` tells it from all others.
    pub fn unary(
        &mut self,
        operand: &SymbolicValue,
        name: &dyn std::fmt::Debug,
        apply: impl Fn(&Value, &Clock) -> Result<Value, Fault>,
    ) -> Evaluated {
        let mut evaluated = Evaluated::default();
        for (term, cases) in operand.parts() {
            let result = match term {
                Term::Known(value) => apply(value, &self.clock).map(Term::Known),
                Term::Open(_) => Ok(self.result(name, &[term])),
            };
            self.record(&mut evaluated, result, cases.clone());
        }
        evaluated
    }

    /// Replaces each value by another, as `NOT` does.
    pub fn map(
        &mut self,
        operand: &SymbolicValue,
        replace: impl Fn(&Term) -> Term,
    ) -> SymbolicValue {
        let mut result = SymbolicValue::default();
        for (term, cases) in operand.parts() {
            result.add(&mut self.bdds, replace(term), cases.clone());
        }
        result
    }

    /// Three-valued `OR`, whose deciding value is true, or `AND`, whose deciding value is false.
    pub fn connect(
        &mut self,
        left: &SymbolicValue,
        right: &SymbolicValue,
        deciding: bool,
    ) -> SymbolicValue {
        let (mut result, deciding) = (SymbolicValue::default(), Term::truth(deciding));
        for (left, right, cases) in left.pairs(&mut self.bdds, right) {
            let term = if *left == deciding || *right == deciding {
                deciding.clone()
            } else if left == right {
                left.clone()
            } else {
                Term::UNCERTAIN
            };
            result.add(&mut self.bdds, term, cases);
        }
        result
    }

    pub fn binary(
        &mut self,
        binary: &Binary,
        left: &SymbolicValue,
        right: &SymbolicValue,
    ) -> Evaluated {
        let mut evaluated = Evaluated::default();
        for (left, right, mut cases) in left.pairs(&mut self.bdds, right) {
            let result = match (left, right) {
                (Term::Known(left), Term::Known(right)) => {
                    binary.apply(left, right, &self.clock).map(Term::Known)
                }
                _ if [left, right].contains(&&Term::UNCERTAIN) => Ok(Term::UNCERTAIN),
                _ if binary.gives_truth() => {
                    let holds = self.holds(binary, left, right);
                    let passed = self.bdds.and(&cases, &holds);
                    evaluated
                        .value
                        .add(&mut self.bdds, Term::truth(true), passed);
                    cases = self.bdds.minus(&cases, &holds);
                    Ok(Term::truth(false))
                }
                _ => {
                    if binary.divides() {
                        let zero = Term::Known(Value::Integer(0));
                        let is_zero = self.ordered(right, &zero, &Ordering::is_eq);
                        let faults = self.bdds.and(&cases, &is_zero);
                        self.bdds.add(&mut evaluated.faults, &faults);
                        cases = self.bdds.minus(&cases, &is_zero);
                    }
                    Ok(self.result(binary, &[left, right]))
                }
            };
            self.record(&mut evaluated, result, cases);
        }
        evaluated
    }

    fn holds(&mut self, binary: &Binary, left: &Term, right: &Term) -> CaseSet {
        if binary.truth_for(Ordering::Equal).is_some() {
            return self.ordered(left, right, &|order| binary.truth_for(order) == Some(true));
        }
        let clock = self.clock.clone();
        let passes = |left: &Value, right: &Value| {
            binary.apply(left, right, &clock) == Ok(Value::Boolean(true))
        };
        let across_units = match (left, right) {
            (Term::Open(symbol), Term::Known(known)) => binary
                .left_turning_point(known)
                .and_then(|point| self.test(*symbol, &point, |sample| passes(sample, known))),
            (Term::Known(known), Term::Open(symbol)) => binary
                .right_turning_point(known)
                .and_then(|point| self.test(*symbol, &point, |sample| passes(known, sample))),
            _ => None,
        };
        across_units.unwrap_or_else(|| self.guess(binary, &[left, right]))
    }

    /// The cases in which an answer is within a range, or is the one value `low`.
    /// An uncertain bound rules nothing out.
    pub fn in_range(
        &mut self,
        answer: &SymbolicValue,
        low: &SymbolicValue,
        high: Option<&SymbolicValue>,
    ) -> CaseSet {
        let Some(high) = high else {
            return self.bounded(answer, low, Ordering::is_eq);
        };
        let above = self.bounded(answer, low, Ordering::is_ge);
        let below = self.bounded(answer, high, Ordering::is_le);
        self.bdds.and(&above, &below)
    }

    fn bounded(
        &mut self,
        answer: &SymbolicValue,
        bound: &SymbolicValue,
        passes: fn(Ordering) -> bool,
    ) -> CaseSet {
        let mut allowed = CaseSet::Empty;
        for (answer, bound, mut cases) in answer.pairs(&mut self.bdds, bound) {
            if ![answer, bound].contains(&&Term::UNCERTAIN) {
                let passed = self.ordered(answer, bound, &passes);
                cases = self.bdds.and(&cases, &passed);
            }
            self.bdds.add(&mut allowed, &cases);
        }
        allowed
    }

    fn record(&mut self, evaluated: &mut Evaluated, result: Result<Term, Fault>, cases: CaseSet) {
        match result {
            Ok(term) => evaluated.value.add(&mut self.bdds, term, cases),
            Err(_) => self.bdds.add(&mut evaluated.faults, &cases),
        }
    }
}
