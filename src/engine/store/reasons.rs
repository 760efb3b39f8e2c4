//! Turns the entries that a rule has read into the reasons for what it concludes.

use foldhash::{HashMap, HashSet};

use super::{EntryId, Store};
use crate::engine::Slot;

/// Buffers for one list of reasons at a time.
#[derive(Clone, Debug, Default)]
pub(in crate::engine) struct ReasonList {
    reasons: Vec<EntryId>,
    /// Where each fact is in a long list.
    positions: HashMap<Slot, usize>,
}

impl ReasonList {
    /// Lists each fact once, where it was first read, with the value that it last had. The target is
    /// no reason for itself. If it was read, the reasons for its previous value come first instead.
    pub fn gather(&mut self, store: &Store, target: Slot, read: &[EntryId]) -> &[EntryId] {
        /// Up to this many reasons are quicker to search than to hash.
        const FEW: usize = 16;
        /// More reasons than this are inherited by a link to the previous entry, and not copied.
        const MANY: usize = 64;
        self.reasons.clear();
        if !self.positions.is_empty() {
            self.positions = HashMap::default();
        }
        // `FORGET` may have undone some of the entries that were read.
        let standing = read.iter().filter(|entry| entry.index() < store.len());
        let is_target = |entry: &&EntryId| store.entry(**entry).slot == target;
        // Copying the reasons of a long total at each step would take quadratic time.
        let is_long =
            |own: EntryId| store.link(own).is_some() || store.own_reasons(own).len() > MANY;
        let inherited = match standing.clone().rfind(is_target) {
            Some(own) if is_long(*own) => std::slice::from_ref(own),
            Some(&own) => store.own_reasons(own),
            None => &[],
        };
        for &entry in inherited
            .iter()
            .chain(standing.filter(|entry| !is_target(entry)))
        {
            let slot = store.entry(entry).slot;
            let mut position = self
                .reasons
                .iter()
                .take(FEW)
                .position(|&known| store.entry(known).slot == slot);
            if position.is_none() && self.reasons.len() >= FEW {
                position = Some(*self.positions.entry(slot).or_insert(self.reasons.len()));
            }
            match position.and_then(|position| self.reasons.get_mut(position)) {
                Some(known) => *known = entry.max(*known),
                None => self.reasons.push(entry),
            }
        }
        &self.reasons
    }
}

/// Each entry once, where it was first read.
pub(in crate::engine) fn distinct(read: &[EntryId]) -> Vec<EntryId> {
    if read.len() < 2 {
        return read.to_vec();
    }
    let mut seen = HashSet::default();
    let entries = read.iter().copied();
    entries.filter(|&entry| seen.insert(entry)).collect()
}
