//! A value in all cases at once.

use super::bdd::{Bdds, CaseSet};
use super::symbols::SymbolId;
use crate::value::Value;

/// The most values that one expression may have.
const MOST_PARTS: usize = 2_048;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Term {
    /// A constant. True, false and uncertain always take this form, and are never `Open`.
    Known(Value),
    /// A certain value that depends on the answers.
    Open(SymbolId),
}

impl Term {
    pub const UNCERTAIN: Term = Term::Known(Value::Uncertain);

    pub const fn truth(truth: bool) -> Term {
        Term::Known(Value::Boolean(truth))
    }
}

/// Each value with the cases that give it. No case is in two parts. A case is in none if it leaves
/// a question unanswered or has an answer that is refused.
#[derive(Clone, Debug, Default)]
pub(super) struct SymbolicValue(Vec<(Term, CaseSet)>);

impl SymbolicValue {
    pub fn of(term: Term, cases: &CaseSet) -> SymbolicValue {
        SymbolicValue(Vec::from_iter(
            (!cases.is_empty()).then(|| (term, cases.clone())),
        ))
    }

    pub fn parts(&self) -> &[(Term, CaseSet)] {
        &self.0
    }

    pub fn cases_of(&self, wanted: &Term) -> CaseSet {
        let part = self.0.iter().find(|(term, _)| term == wanted);
        part.map(|(_, cases)| cases.clone()).unwrap_or_default()
    }

    /// Takes out one value, and returns its cases.
    pub fn remove(&mut self, wanted: &Term) -> CaseSet {
        let index = self.0.iter().position(|(term, _)| term == wanted);
        index.map_or(CaseSet::Empty, |index| self.0.remove(index).1)
    }

    pub fn add(&mut self, bdds: &mut Bdds, term: Term, cases: CaseSet) {
        if cases.is_empty() || !bdds.afford(self.0.len() / 8) {
            return;
        }
        match self.0.iter().position(|(known, _)| *known == term) {
            Some(index) => bdds.add(&mut self.0[index].1, &cases),
            None if self.0.len() < MOST_PARTS => self.0.push((term, cases)),
            None => bdds.overflow(),
        }
    }

    pub fn join(&mut self, bdds: &mut Bdds, other: SymbolicValue) {
        for (term, cases) in other.0 {
            self.add(bdds, term, cases);
        }
    }

    /// The cases in which there is any value at all.
    pub fn cover(&self, bdds: &mut Bdds) -> CaseSet {
        let sets = self.0.iter().map(|(_, cases)| cases);
        sets.fold(CaseSet::Empty, |all, cases| bdds.or(&all, cases))
    }

    pub fn within(&self, bdds: &mut Bdds, limit: &CaseSet) -> SymbolicValue {
        self.narrowed(|cases| bdds.and(cases, limit))
    }

    pub fn outside(&self, bdds: &mut Bdds, limit: &CaseSet) -> SymbolicValue {
        self.narrowed(|cases| bdds.minus(cases, limit))
    }

    fn narrowed(&self, mut narrow: impl FnMut(&CaseSet) -> CaseSet) -> SymbolicValue {
        let parts = self.0.iter().filter_map(|(term, cases)| {
            let cases = narrow(cases);
            (!cases.is_empty()).then(|| (term.clone(), cases))
        });
        SymbolicValue(parts.collect())
    }

    /// Each pair of values that the two have in some case, with those cases.
    pub fn pairs<'a>(
        &'a self,
        bdds: &mut Bdds,
        other: &'a SymbolicValue,
    ) -> Vec<(&'a Term, &'a Term, CaseSet)> {
        let mut pairs = Vec::new();
        if bdds.afford(self.0.len() * other.0.len() * 4) {
            for (left, left_cases) in &self.0 {
                for (right, right_cases) in &other.0 {
                    let cases = bdds.and(left_cases, right_cases);
                    pairs.extend((!cases.is_empty()).then_some((left, right, cases)));
                }
            }
        }
        pairs
    }
}
