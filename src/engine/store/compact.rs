//! Drops the earlier values that a loop has left in the log.
//!
//! An entry can go when another has replaced it, nothing that stands gives it as a reason, and no undo
//! could make it the latest again. An entry that stays may have had it as a reason. That entry takes over
//! the dropped entry's reasons instead, so it still leads back to the same answers.

use super::{Entry, EntryId, Extra, Source, Store, heap_bytes};

/// Maps the entries and lengths of a log to those after it was compacted.
pub(in crate::engine) struct Renumbering {
    /// For each old position, and for the end, how many of the entries before it were kept.
    kept_before: Vec<u32>,
}

impl Renumbering {
    pub fn length(&self, length: usize) -> usize {
        let last = self.kept_before.len() - 1;
        self.kept_before[length.min(last)] as usize
    }

    /// Renumbers entries that were kept. One that is past the end of the log stays so.
    pub fn entries(&self, entries: &mut [EntryId]) {
        for entry in entries {
            if entry.index() + 1 < self.kept_before.len() {
                *entry = EntryId::new(self.length(entry.index()));
            }
        }
    }
}

/// How much has been replaced, against how much the store held when it was last compacted.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Waste {
    pub replaced_bytes: usize,
    bytes_after_compacting: usize,
}

impl Store {
    /// Waiting until the waste equals the rest keeps the total cost of compacting linear.
    #[inline]
    pub(in crate::engine) fn is_worth_compacting(&self) -> bool {
        /// Up to about ten thousand earlier values are left alone, so `how` can show each.
        const LEAST_WASTE: usize = 1 << 20;
        let waste = self.waste;
        waste.replaced_bytes > LEAST_WASTE
            && waste.replaced_bytes > waste.bytes_after_compacting
            && waste.replaced_bytes * 2 > self.bytes()
    }

    /// `in_use` are the entries that the machine holds as reasons, and `marks` are the lengths to which
    /// it may yet cut the log. `None` if nothing was changed.
    #[cold]
    pub(in crate::engine) fn compact(
        &mut self,
        in_use: &[EntryId],
        marks: Vec<usize>,
    ) -> Option<Renumbering> {
        let is_kept = self.entries_to_keep(in_use, marks);
        let renumbering = self
            .reasons_without(&is_kept)
            .map(|reasons| self.keep(&is_kept, reasons));
        self.waste = Waste {
            replaced_bytes: 0,
            bytes_after_compacting: self.bytes(),
        };
        renumbering
    }

    fn entries_to_keep(&self, in_use: &[EntryId], mut marks: Vec<usize>) -> Vec<bool> {
        marks.sort_unstable();
        let marks_up_to = |index: usize| marks.partition_point(|&mark| mark <= index);
        let mut is_kept = vec![true; self.len()];
        for (index, entry) in self.entries.iter().enumerate() {
            let Some(replaced) = entry.previous else {
                continue;
            };
            let old = self.entry(replaced);
            // A fact's first entry stays, for `FORGET` to go back to and to stand for the dropped ones.
            is_kept[replaced.index()] = old.previous.is_none()
                || !matches!(old.source, Source::Rule { .. })
                || matches!(self.extra(replaced), Some(Extra::Duty(_)))
                || marks_up_to(replaced.index()) != marks_up_to(index);
        }
        let standing = (0..self.len())
            .map(EntryId::new)
            .filter(|&entry| self.is_latest(entry));
        let cited = standing.flat_map(|entry| self.own_reasons(entry));
        for entry in cited.chain(in_use) {
            if let Some(is_kept) = is_kept.get_mut(entry.index()) {
                *is_kept = true;
            }
        }
        is_kept
    }

    /// The reasons of each kept entry, with no dropped entry among them. `None` if that would take more
    /// than linear work, as when thousands of kept entries each rest on a different step of one total.
    fn reasons_without(&self, is_kept: &[bool]) -> Option<Vec<Vec<EntryId>>> {
        let mut firsts: Vec<EntryId> = Vec::with_capacity(self.len());
        for (index, entry) in self.entries.iter().enumerate() {
            firsts.push(
                entry
                    .previous
                    .map_or(EntryId::new(index), |previous| firsts[previous.index()]),
            );
        }
        let mut budget = 32 * (self.len() + self.reasons.len());
        // For each entry, the last kept entry whose search reached it.
        let mut reached_from = vec![usize::MAX; self.len()];
        let mut all = Vec::new();
        for index in (0..self.len()).filter(|&index| is_kept[index]) {
            let id = EntryId::new(index);
            let (mut reasons, mut link) = (Vec::new(), None);
            let mut pending: Vec<EntryId> = self.own_reasons(id).iter().rev().copied().collect();
            while let Some(reason) = pending.pop() {
                budget = budget.checked_sub(1)?;
                if std::mem::replace(&mut reached_from[reason.index()], index) == index {
                    continue;
                }
                if !is_kept[reason.index()] {
                    pending.extend(self.own_reasons(reason).iter().rev());
                    pending.push(firsts[reason.index()]);
                } else if self.entry(reason).slot == self.entry(id).slot {
                    link = link.max(Some(reason));
                } else {
                    reasons.push(reason);
                }
            }
            if let Some(link) = link
                && self.link(id).is_some()
            {
                reasons.insert(0, link);
            }
            all.push(reasons);
        }
        Some(all)
    }

    /// Drops the entries that are not kept, and gives the others these reasons.
    fn keep(&mut self, is_kept: &[bool], reasons: Vec<Vec<EntryId>>) -> Renumbering {
        let mut kept_before = vec![0];
        for (index, &is_kept) in is_kept.iter().enumerate() {
            kept_before.push(kept_before[index] + u32::from(is_kept));
        }
        let renumbering = Renumbering { kept_before };
        let mut reasons = reasons.into_iter();
        // For each old entry, its new number, or if it is dropped that of its fact's last kept entry.
        let mut stands_as: Vec<Option<EntryId>> = Vec::with_capacity(self.len());
        self.reasons.clear();
        for (entry, &is_kept) in std::mem::take(&mut self.entries).into_iter().zip(is_kept) {
            let previous = entry
                .previous
                .and_then(|previous| stands_as[previous.index()]);
            if !is_kept {
                self.heap_bytes -= heap_bytes(&entry.value);
                self.text_bytes -= super::text_bytes(&entry.value);
                stands_as.push(previous);
                continue;
            }
            stands_as.push(Some(EntryId::new(self.len())));
            let start = self.reasons.len();
            self.reasons.extend(reasons.next().unwrap_or_default());
            renumbering.entries(&mut self.reasons[start..]);
            let latest = if entry.source == Source::Withdrawal {
                0
            } else {
                self.len() as u32 + 1
            };
            self.latest
                .set(entry.slot.fact.index(), entry.slot.scope, latest);
            self.entries.push(Entry {
                previous,
                reasons: start as u32..self.reasons.len() as u32,
                ..entry
            });
        }
        renumbering.entries(&mut self.premises);
        self.extras.retain(|(entry, _)| is_kept[entry.index()]);
        for (entry, _) in &mut self.extras {
            renumbering.entries(std::slice::from_mut(entry));
        }
        for (.., length) in &mut self.decisions {
            *length = renumbering.length(*length);
        }
        for (_, length) in self.instances.iter_mut().flatten() {
            *length = renumbering.length(*length);
        }
        self.era += 1;
        self.name_index.truncate(0);
        renumbering
    }
}
