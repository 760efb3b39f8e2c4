//! Gathers each fact's ranges, which limit the answers that a person may give.

use std::collections::BTreeMap;

use crate::check::model::{Catalogue, Expression, FactId, Range};
use crate::english::is_clause;
use crate::value::Value;

#[derive(Default)]
pub(super) struct Ranges {
    /// The ranges that `RANGE` gives.
    declared: BTreeMap<FactId, Vec<Range>>,
    /// The `WHEN` values of each `CASE` that has no `ELSE`.
    implied: BTreeMap<FactId, Vec<Range>>,
}

impl Ranges {
    pub fn declare(&mut self, fact: FactId, range: Range) {
        self.declared.entry(fact).or_default().push(range);
    }

    /// Offers a `WHEN` value as a choice, unless the fact declares its own.
    pub fn imply(&mut self, fact: FactId, value: Value) {
        self.implied.entry(fact).or_default().push(Range {
            low: Expression::Constant(value),
            high: None,
        });
    }

    /// Each fact's ranges, in the order of the facts. This also marks the strings that offer "yes"
    /// and "no", which are worded as propositions.
    pub fn finish(mut self, catalogue: &mut Catalogue) -> Vec<(FactId, Vec<Range>)> {
        let mut all = self.implied;
        all.append(&mut self.declared);
        for (&fact, ranges) in &all {
            let offers = |word: &str| {
                ranges.iter().any(|range| matches!(&range.low, Expression::Constant(Value::Text(text)) if text.eq_ignore_ascii_case(word)))
            };
            if offers("yes")
                && offers("no")
                && is_clause(catalogue.marked_name(fact), &catalogue.lexicon)
            {
                catalogue.facts[fact.index()].details_mut().is_yes_or_no = true;
            }
        }
        all.into_iter().collect()
    }
}
