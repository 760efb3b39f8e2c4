//! Instances of record kinds, and the scopes in which facts have their values.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use foldhash::HashMap;

use crate::check::model::FactId;
use crate::check::records::{Kinds, Records};
use crate::value::Instance;

/// The instances that a fact or a running rule is about: at most one of each kind.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Scope(pub(in crate::engine) u32);

impl Scope {
    /// The scope with no instances, which is the only one in a program that has no records.
    pub const SHARED: Scope = Scope(0);
}

/// A fact, for the instances that it is about. Each has one value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Slot {
    pub fact: FactId,
    pub scope: Scope,
}

impl Slot {
    pub const fn shared(fact: FactId) -> Slot {
        Slot {
            fact,
            scope: Scope::SHARED,
        }
    }
}

/// Where an instance comes from. Two instances with the same holder and place are the same instance.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Origin {
    pub kind: u8,
    /// The list or record that made it.
    pub holder: Slot,
    /// Its position in a list, from 1. It is 0 for the instance of a record.
    pub place: u32,
    /// How many instances it is an attribute of.
    pub depth: u32,
    /// The scope of the instance itself and of the instances that it is an attribute of: its *owners*.
    pub scope: Scope,
}

/// Numbers instances and scopes. It is only added to, and every copy of a consultation shares it,
/// so that a premise means the same after the consultation has been rebuilt.
#[derive(Clone, Debug, Default)]
pub(crate) struct InstanceTable(Arc<Mutex<Tables>>);

#[derive(Clone, Debug, Default)]
struct Tables {
    origins: Vec<Origin>,
    instances: HashMap<(Slot, u32), Instance>,
    /// Each scope but the shared one: its kinds, and its instances sorted by kind.
    scopes: Vec<(Kinds, Box<[Instance]>)>,
    numbers: HashMap<Box<[Instance]>, Scope>,
}

impl InstanceTable {
    /// A table with the same numbers so far, which shares nothing that is added later.
    pub fn fork(&self) -> InstanceTable {
        InstanceTable(Arc::new(Mutex::new(self.tables().clone())))
    }

    fn tables(&self) -> MutexGuard<'_, Tables> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    #[inline]
    pub fn slot(&self, records: &Records, scope: Scope, fact: FactId) -> Slot {
        match scope {
            Scope::SHARED => Slot::shared(fact),
            _ => Slot {
                fact,
                scope: self.select(scope, records.of_fact(fact)),
            },
        }
    }

    /// Narrows a scope to these kinds, taking instances from its members' owners where need be.
    #[inline]
    pub fn select(&self, scope: Scope, kinds: Kinds) -> Scope {
        if scope == Scope::SHARED || kinds.is_empty() {
            return Scope::SHARED;
        }
        self.tables().select(scope, kinds)
    }

    /// The kinds of a scope's members and of their owners.
    pub fn kinds(&self, scope: Scope) -> Kinds {
        if scope == Scope::SHARED {
            return Kinds::NONE;
        }
        let tables = self.tables();
        let owners = tables
            .members(scope)
            .1
            .iter()
            .map(|&member| tables.members(tables.origin(member).scope).0);
        owners.fold(Kinds::NONE, |all, more| all | more)
    }

    pub fn members(&self, scope: Scope) -> Vec<Instance> {
        self.tables().members(scope).1.to_vec()
    }

    pub fn member(&self, scope: Scope, kind: u8) -> Option<Instance> {
        self.members(self.select(scope, Kinds::one(kind))).pop()
    }

    /// A scope with `instance` and its owners in place of any others of their kinds.
    pub fn bind(&self, scope: Scope, instance: Instance) -> Scope {
        let mut tables = self.tables();
        let own = tables.origin(instance).scope;
        tables.overlay(own, scope)
    }

    pub fn scope_of(&self, instances: Vec<Instance>) -> Scope {
        self.tables().number(instances)
    }

    pub fn origin(&self, instance: Instance) -> Origin {
        self.tables().origin(instance)
    }

    /// The member of a scope whose owners include all the other members, if there is one.
    pub fn principal(&self, scope: Scope) -> Option<Instance> {
        let tables = self.tables();
        let members = tables.members(scope).1;
        members.iter().copied().find(|&member| {
            let implied = tables.members(tables.origin(member).scope).1;
            members.iter().all(|other| implied.contains(other))
        })
    }

    /// The instance at a place in a list, or with 0 the one that a record makes.
    pub fn instance(&self, records: &Records, kind: u8, holder: Slot, place: u32) -> Instance {
        let mut tables = self.tables();
        if let Some(&known) = tables.instances.get(&(holder, place)) {
            return known;
        }
        let instance = Instance(tables.origins.len() as u32);
        let depths = tables
            .members(holder.scope)
            .1
            .iter()
            .map(|&member| tables.origin(member).depth + 1);
        let depth = depths.max().unwrap_or(0);
        tables.origins.push(Origin {
            kind,
            holder,
            place,
            depth,
            scope: Scope::SHARED,
        });
        let (own, owners) = (
            tables.number(vec![instance]),
            tables.select(holder.scope, records.owners(Kinds::one(kind))),
        );
        tables.origins[instance.0 as usize].scope = tables.overlay(own, owners);
        tables.instances.insert((holder, place), instance);
        instance
    }
}

impl Tables {
    fn origin(&self, instance: Instance) -> Origin {
        self.origins[instance.0 as usize]
    }

    fn members(&self, scope: Scope) -> (Kinds, &[Instance]) {
        let found = self.scopes.get((scope.0 as usize).wrapping_sub(1));
        found.map_or((Kinds::NONE, &[]), |(kinds, members)| (*kinds, members))
    }

    fn select(&mut self, scope: Scope, kinds: Kinds) -> Scope {
        let (own, members) = self.members(scope);
        if own == kinds {
            return scope;
        }
        let owners = members
            .iter()
            .flat_map(|&member| self.members(self.origin(member).scope).1);
        let wanted = members
            .iter()
            .chain(owners)
            .filter(|&&member| kinds.has(self.origin(member).kind));
        self.number(wanted.copied().collect())
    }

    /// The members of `top`, with those of `under` for the kinds that `top` lacks.
    fn overlay(&mut self, top: Scope, under: Scope) -> Scope {
        let ((kinds, members), (other_kinds, others)) = (self.members(top), self.members(under));
        if kinds.covers(other_kinds) {
            return top;
        }
        self.number([members, others].concat())
    }

    /// The scope with these members. Of several instances of one kind, only the first is kept.
    fn number(&mut self, mut members: Vec<Instance>) -> Scope {
        members.sort_by_key(|&member| self.origin(member).kind);
        members.dedup_by_key(|member| self.origin(*member).kind);
        if members.is_empty() {
            return Scope::SHARED;
        }
        if let Some(&known) = self.numbers.get(members.as_slice()) {
            return known;
        }
        let kinds = members
            .iter()
            .map(|&member| self.origin(member).kind)
            .collect();
        self.scopes.push((kinds, members.clone().into()));
        let scope = Scope(self.scopes.len() as u32);
        self.numbers.insert(members.into(), scope);
        scope
    }
}
