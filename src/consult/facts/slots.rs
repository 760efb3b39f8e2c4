//! Names for the facts of instances, in the language's own words: `the age of the child FOR ITEM 2
//! OF the children`. Each `FOR` names one instance, in the order in which the kinds were declared.

use crate::check::model::FactId;
use crate::check::subjects::Role;
use crate::compile::Compiled;
use crate::engine::{InstanceTable, Scope, Slot};
use crate::source::{abridge, limits};
use crate::value::{Instance, Kind};

const FOR: &str = " FOR ";

/// Turns a slot (a fact, with the instances that it is about) into a name, and a name into a slot.
#[derive(Clone, Copy)]
pub(crate) struct Slots<'a> {
    pub program: &'a Compiled,
    pub instance_table: &'a InstanceTable,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct NamedSlot {
    pub slot: Slot,
    /// Whether the name was the fact's negative.
    pub negated: bool,
}

impl Slots<'_> {
    /// The name by which files and requests give a slot, with the fact's context.
    pub fn name(self, slot: Slot) -> String {
        self.program.qualified_fact_name(slot.fact) + &self.suffix(slot.scope)
    }

    /// A name for which true means yes to the slot's question. For a ban, that is the negative.
    pub fn name_as_asked(self, slot: Slot) -> String {
        let catalogue = &self.program.catalogue;
        if !catalogue.is_asked_in_negative(slot.fact) {
            return self.name(slot);
        }
        let denial = format!("it is not the case that {}", catalogue.fact_name(slot.fact));
        self.program
            .qualified(catalogue.fact(slot.fact).context, &denial)
            + &self.suffix(slot.scope)
    }

    /// A slot's name without the fact's context, for a person to read.
    pub fn plain_name(self, slot: Slot) -> String {
        self.program.catalogue.fact_name(slot.fact) + &self.suffix(slot.scope)
    }

    /// What follows a fact's name to say which instances it is about.
    pub fn suffix(self, scope: Scope) -> String {
        if scope == Scope::SHARED {
            return String::new();
        }
        let members = self.instance_table.members(scope).into_iter();
        members
            .map(|instance| format!("{FOR}{}", self.path(instance)))
            .collect()
    }

    /// Where an instance comes from: `ITEM 2 OF the children`, or the name of its record.
    pub fn path(self, instance: Instance) -> String {
        let origin = self.instance_table.origin(instance);
        match origin.place {
            0 => self.name(origin.holder),
            place => format!("ITEM {place} OF {}", self.name(origin.holder)),
        }
    }

    /// Whether a name that fits no fact as a whole was meant for the fact of an instance.
    pub fn is_flat_name(self, name: &str) -> bool {
        let records = &self.program.catalogue.records;
        let is_meant = |(fact, rest): (&str, &str)| {
            let named = self.program.find_fact(fact);
            rest.starts_with("ITEM ") || named.is_ok_and(|it| !records.of_fact(it.fact).is_empty())
        };
        !records.is_empty() && name.split_once(FOR).is_some_and(is_meant)
    }

    /// Whether any list or record that a scope's instances come from, however deep, passes a test.
    pub fn lies_within(self, scope: Scope, test: &impl Fn(Slot) -> bool) -> bool {
        scope != Scope::SHARED
            && self
                .instance_table
                .members(scope)
                .into_iter()
                .any(|instance| {
                    let holder = self.instance_table.origin(instance).holder;
                    test(holder) || self.lies_within(holder.scope, test)
                })
    }

    /// The slot that holds `fact` for an instance and the instances that own it.
    pub fn of(self, instance: Instance, fact: FactId) -> Slot {
        let scope = self.instance_table.origin(instance).scope;
        self.instance_table
            .slot(&self.program.catalogue.records, scope, fact)
    }

    /// The fact that holds an instance's name.
    pub fn name_of(self, instance: Instance) -> Option<Slot> {
        let catalogue = &self.program.catalogue;
        let kind = &catalogue.records.kinds[usize::from(self.instance_table.origin(instance).kind)];
        let name = catalogue.subjects.get(kind.subject).related(Role::Name)?;
        Some(self.of(instance, name))
    }

    /// The slot that a name stands for.
    /// The error is a clause that says what is wrong, and with `suggest` what was probably meant.
    pub fn find(self, name: &str, suggest: bool) -> Result<NamedSlot, String> {
        let records = &self.program.catalogue.records;
        let whole = self.program.find_fact(name);
        if records.is_empty() || whole.is_ok_and(|named| records.of_fact(named.fact).is_empty()) {
            let named = whole
                .map_err(|unmatched| self.program.describe_unmatched(name, unmatched, suggest))?;
            return Ok(NamedSlot {
                slot: Slot::shared(named.fact),
                negated: named.negated,
            });
        }
        let mut parts = name.split(FOR);
        let named = self.read(parts.next().unwrap_or_default(), &mut parts, 0, suggest)?;
        match parts.next() {
            None => Ok(named),
            Some(extra) => Err(format!(
                "'{}' has no use for 'FOR {}'",
                abridge(name),
                abridge(extra)
            )),
        }
    }

    fn read<'n>(
        self,
        name: &str,
        rest: &mut impl Iterator<Item = &'n str>,
        depth: usize,
        suggest: bool,
    ) -> Result<NamedSlot, String> {
        let (program, catalogue) = (self.program, &self.program.catalogue);
        let named = program
            .find_fact(name)
            .map_err(|unmatched| program.describe_unmatched(name, unmatched, suggest))?;
        let mut instances = Vec::new();
        for kind in catalogue.records.of_fact(named.fact).iter() {
            let lacking = || {
                format!(
                    "'{}' has a value for each instance of {}; put it inside that instance, or add FOR and the instance, as in FOR ITEM 1 OF a list",
                    abridge(name),
                    catalogue.description_of_kind(kind)
                )
            };
            if depth >= limits::INSTANCE_NESTING {
                return Err(lacking());
            }
            let part = rest.next().ok_or_else(lacking)?;
            let listed = part
                .strip_prefix("ITEM ")
                .and_then(|listed| listed.split_once(" OF "));
            let (place, holder) = listed.map_or((Some(0), part), |(place, list)| {
                (place.parse().ok().filter(|&place| place > 0), list)
            });
            let holder = self.read(holder, rest, depth + 1, suggest)?.slot;
            let instance = place
                .and_then(|place| self.instance(holder, place))
                .filter(|&instance| self.instance_table.origin(instance).kind == kind);
            instances.push(instance.ok_or_else(lacking)?);
        }
        Ok(NamedSlot {
            slot: Slot {
                fact: named.fact,
                scope: self.instance_table.scope_of(instances),
            },
            negated: named.negated,
        })
    }

    /// The instance at a place in the list `holder`, counting from 1. If `holder` is a record and
    /// not a list, its one instance is at place 0.
    pub fn instance(self, holder: Slot, place: usize) -> Option<Instance> {
        let catalogue = &self.program.catalogue;
        let ty = catalogue.format(holder.fact).ty();
        let fits = place <= limits::LIST_RECORDS && (ty.kind == Kind::Record) == (place == 0);
        if !fits {
            return None;
        }
        let kind = ty.record_kind()?;
        Some(
            self.instance_table
                .instance(&catalogue.records, kind, holder, place as u32),
        )
    }

    /// The instance that is given at a place in `holder`, which was called `name`. The error is a clause.
    pub fn given_instance(
        self,
        holder: Slot,
        place: usize,
        name: &str,
    ) -> Result<Instance, String> {
        let instance = self
            .instance(holder, place)
            .ok_or_else(|| format!("'{}' has more than 100,000 items", abridge(name)))?;
        if self.instance_table.origin(instance).depth as usize >= limits::INSTANCE_NESTING {
            return Err(format!(
                "'{}' lies within more than {} records",
                abridge(name),
                limits::INSTANCE_NESTING
            ));
        }
        Ok(instance)
    }

    /// A fact of one instance, by its name or a short form of that.
    pub fn attribute(
        self,
        instance: Instance,
        name: &str,
        suggest: bool,
    ) -> Result<NamedSlot, String> {
        let named = self.program.find_attribute(
            self.instance_table.origin(instance).kind,
            name,
            suggest,
        )?;
        Ok(NamedSlot {
            slot: self.of(instance, named.fact),
            negated: named.negated,
        })
    }
}
