//! Finds subjects and instances that go by the same name.

use std::hash::{BuildHasher, Hash, Hasher};

use foldhash::fast::FixedState;

use super::subject_facts::{Referent, SubjectFacts};
use crate::check::subjects::Role;
use crate::engine::{EntryId, Scope, Slot};

/// Whom a name must not be confused with.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Among {
    Everyone,
    /// The other instances of one kind. A value in a document or a cell needs no more than this.
    OwnKind,
}

impl SubjectFacts<'_> {
    /// Whether someone other than `subject` goes by `name`.
    pub(super) fn has_namesake(&self, subject: Referent, name: &str, among: Among) -> bool {
        let (catalogue, store) = (self.catalogue, self.store);
        if !catalogue.subjects.may_share_names() {
            return false;
        }
        let mut index = store.name_index.lock();
        for entry in (index.entries_read..store.len()).map(EntryId::new) {
            let Some((named, holder)) = self.named_by(store.entry(entry).slot) else {
                continue;
            };
            if self.has_borrowed_name(named) {
                continue;
            }
            for name in self.names(named) {
                index.add(hash(&name, named, Among::Everyone), holder);
                if named.scope != Scope::SHARED {
                    index.add(hash(&name, named, Among::OwnKind), holder);
                }
            }
        }
        index.entries_read = store.len();
        // Two contexts may each declare "the company", and a description cannot tell those apart.
        let description = |of: Referent| &catalogue.subjects.get(of.subject).description;
        let holders = index.holders(hash(name, subject, among)).iter();
        holders
            .filter_map(|&holder| self.named_by(holder))
            .filter(|(other, _)| {
                other.scope != subject.scope || description(*other) != description(subject)
            })
            .any(|(other, _)| self.names(other).any(|own| letters(&own).eq(letters(name))))
    }

    /// The subject whose name depends on `slot`, and the fact that holds that name.
    fn named_by(&self, slot: Slot) -> Option<(Referent, Slot)> {
        let (subject, role) = self.catalogue.details(slot.fact).related?;
        if role == Role::Gender || self.catalogue.subjects.get(subject).is_pronoun() {
            return None;
        }
        let subject = self.referent(subject, slot.scope);
        Some((subject, self.related_slot(subject, Role::Name)?))
    }

    fn names(&self, subject: Referent) -> impl Iterator<Item = String> {
        self.name(subject)
            .into_iter()
            .chain(self.name_in_use(subject))
    }

    /// Whether a rule copied the name from another subject, which makes the two one person.
    pub(super) fn has_borrowed_name(&self, subject: Referent) -> bool {
        let slot = self.related_slot(subject, Role::Name);
        let Some(entry) = slot.and_then(|slot| self.store.latest(slot)) else {
            return false;
        };
        self.store.own_reasons(entry).iter().any(|&reason| {
            let reason = self.store.entry(reason);
            let related = self.catalogue.details(reason.slot.fact).related;
            matches!(related, Some((_, Role::Name)))
                && reason.value == self.store.entry(entry).value
        })
    }
}

/// What a reader goes by in a name: "Ms. Lee" and "ms lee" are the same.
fn letters(name: &str) -> impl Iterator<Item = char> {
    name.chars()
        .filter(|&character| character != '.' && !character.is_whitespace())
        .flat_map(char::to_lowercase)
}

fn hash(name: &str, subject: Referent, among: Among) -> u64 {
    let mut hasher = FixedState::default().build_hasher();
    letters(name).for_each(|letter| letter.hash(&mut hasher));
    if among == Among::OwnKind {
        subject.subject.index().hash(&mut hasher);
    }
    hasher.finish()
}
