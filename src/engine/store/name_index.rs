//! Finds the subjects and instances that go by a name, without a search through them all.

use std::sync::{Mutex, MutexGuard, PoisonError};

use foldhash::{HashMap, HashSet};

use crate::engine::Slot;

/// Filled in only when a text needs it. The store keeps it so that it lasts from one question to
/// the next. A name may have changed since it was added, so the reader must check what it finds.
#[derive(Debug, Default)]
pub(crate) struct NameIndex(Mutex<IndexedNames>);

#[derive(Debug, Default)]
pub(crate) struct IndexedNames {
    /// How many entries of the log have been looked at.
    pub entries_read: usize,
    /// By the hash of a name, the facts that have held it.
    holders: HashMap<u64, Vec<Slot>>,
    added: HashSet<(u64, Slot)>,
}

/// A copy starts empty, since most copies of a store never make a text.
impl Clone for NameIndex {
    fn clone(&self) -> NameIndex {
        NameIndex::default()
    }
}

impl NameIndex {
    pub fn lock(&self) -> MutexGuard<'_, IndexedNames> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Notes that only the first `length` entries of the log are as they were.
    pub(super) fn truncate(&mut self, length: usize) {
        let names = self.0.get_mut().unwrap_or_else(PoisonError::into_inner);
        if length == 0 && names.entries_read > 0 {
            *names = IndexedNames::default();
        }
        names.entries_read = names.entries_read.min(length);
    }
}

impl IndexedNames {
    pub fn add(&mut self, hash: u64, holder: Slot) {
        if self.added.insert((hash, holder)) {
            self.holders.entry(hash).or_default().push(holder);
        }
    }

    pub fn holders(&self, hash: u64) -> &[Slot] {
        self.holders.get(&hash).map_or(&[], Vec::as_slice)
    }
}
