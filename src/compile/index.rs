//! A list of rules for each fact, all in one allocation.

use crate::check::model::{FactId, RuleId};

#[derive(Debug, Default)]
pub(crate) struct Index {
    /// Where each fact's rules start and end.
    bounds: Vec<(u32, u32)>,
    rules: Vec<RuleId>,
}

impl Index {
    /// Keeps the order of `pairs`, in which each rule's pairs must stand together.
    pub fn new(fact_count: usize, pairs: &[(FactId, RuleId)]) -> Index {
        let mut bounds = vec![(0, 0); fact_count];
        for (fact, _) in pairs {
            bounds[fact.index()].1 += 1;
        }
        let mut start = 0;
        for bound in &mut bounds {
            let count = bound.1;
            *bound = (start, start);
            start += count;
        }
        let mut rules = vec![RuleId::new(0); pairs.len()];
        for &(fact, rule) in pairs {
            let (start, end) = &mut bounds[fact.index()];
            if start == end || rules[*end as usize - 1] != rule {
                rules[*end as usize] = rule;
                *end += 1;
            }
        }
        Index { bounds, rules }
    }

    pub fn of(&self, fact: FactId) -> &[RuleId] {
        let (start, end) = self.bounds.get(fact.index()).copied().unwrap_or_default();
        &self.rules[start as usize..end as usize]
    }
}
