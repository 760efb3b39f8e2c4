//! Notices when certain facts gain or change a value, without looking at them all after each
//! answer.

use foldhash::HashMap;

use crate::check::model::FactId;
use crate::engine::{Entry, EntryId, Mark, Slot, Store};
use crate::value::Value;

#[derive(Clone, Debug, Default)]
pub(crate) struct ChangeTracker {
    /// The values that have been noticed and still stand.
    values: HashMap<Slot, Value>,
    /// How far the store had got when it was last examined.
    looked: Option<Mark>,
}

impl ChangeTracker {
    /// The entries, in order, by which any of the sorted `facts` has a value not noticed before.
    pub fn take_new(&mut self, store: &Store, facts: &[FactId]) -> Vec<EntryId> {
        if facts.is_empty() {
            return Vec::new();
        }
        let looked = self.looked.replace(store.mark());
        let mut new: Vec<EntryId> = match looked.and_then(|mark| store.added_since(mark)) {
            Some(added) => added
                .filter(|&entry| {
                    let Entry { slot, value, .. } = store.entry(entry);
                    facts.binary_search(&slot.fact).is_ok() && self.value(*slot) != Some(value)
                })
                .collect(),
            None => {
                self.values
                    .retain(|&slot, value| store.value(slot) == Some(value));
                let of_instances = store
                    .scoped_slots()
                    .filter(|slot| facts.binary_search(&slot.fact).is_ok());
                let slots = facts.iter().copied().map(Slot::shared).chain(of_instances);
                slots
                    .filter(|slot| !self.values.contains_key(slot))
                    .filter_map(|slot| store.latest(slot))
                    .collect()
            }
        };
        new.sort_unstable();
        let entries = new.iter().map(|&entry| store.entry(entry));
        self.values
            .extend(entries.map(|entry| (entry.slot, entry.value.clone())));
        new
    }

    /// Counts a value as noticed, though the fact is only about to be given it.
    pub fn ignore(&mut self, slot: Slot, value: Value) {
        self.values.insert(slot, value);
    }

    pub fn value(&self, slot: Slot) -> Option<&Value> {
        self.values.get(&slot)
    }

    /// Makes the next call examine every fact. A mark means nothing in another store, so call this
    /// when the store is replaced.
    pub fn forget_position(&mut self) {
        self.looked = None;
    }
}
