//! Which facts a rule may have assigned by the time it reaches a statement.

use foldhash::HashMap;

use crate::check::model::FactId;
use crate::value::Value;

/// A fact and the constant that it was given, or `None` for a value that is not known yet.
type Assignment = (FactId, Option<Value>);

#[derive(Default)]
pub(super) struct Assigned {
    values: HashMap<FactId, Option<Value>>,
    /// The facts in `values`, in the order added.
    log: Vec<FactId>,
}

impl Assigned {
    /// Notes an assignment, and tells whether it might change what an earlier one gave.
    pub fn add(&mut self, (fact, constant): Assignment) -> bool {
        match self.values.get_mut(&fact) {
            Some(earlier) if earlier.is_some() && *earlier == constant => false,
            Some(earlier) => {
                *earlier = None;
                true
            }
            None => {
                self.values.insert(fact, constant);
                self.log.push(fact);
                false
            }
        }
    }

    pub fn len(&self) -> usize {
        self.log.len()
    }

    /// Takes back all but the first `length` facts. An `ELSE` never follows the assignments of its `IF`.
    pub fn split_off(&mut self, length: usize) -> impl Iterator<Item = Assignment> {
        self.log
            .drain(length..)
            .filter_map(|fact| self.values.remove_entry(&fact))
    }
}
