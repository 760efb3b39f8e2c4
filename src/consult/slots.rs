//! Names for the facts of instances, in the language's own words: `the age of the child FOR ITEM 2
//! OF the children`. Each `FOR` names one instance, in the order in which the kinds were declared.

use crate::check::records::Kinds;
use crate::compile::{Compiled, Unmatched};
use crate::engine::{Roster, Scope, Slot};
use crate::source::{abridge, limits};
use crate::value::{Instance, Kind};

const FOR: &str = " FOR ";

#[derive(Clone, Copy)]
pub(crate) struct Slots<'a> {
    pub program: &'a Compiled,
    pub roster: &'a Roster,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct NamedSlot {
    pub slot: Slot,
    /// Whether the name was the fact's negative.
    pub negated: bool,
}

impl Slots<'_> {
    pub fn name(self, slot: Slot) -> String {
        self.program.qualified_fact_name(slot.fact) + &self.suffix(slot.scope)
    }

    /// What follows a fact's name to say which instances it is about.
    pub fn suffix(self, scope: Scope) -> String {
        if scope == Scope::SHARED {
            return String::new();
        }
        let members = self
            .roster
            .members(scope)
            .into_iter()
            .map(|instance| self.roster.origin(instance));
        members
            .map(|origin| match origin.place {
                0 => format!("{FOR}{}", self.name(origin.holder)),
                place => format!("{FOR}ITEM {place} OF {}", self.name(origin.holder)),
            })
            .collect()
    }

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
            let part = rest
                .next()
                .filter(|_| depth < limits::INSTANCE_NESTING)
                .ok_or_else(lacking)?;
            let listed = part
                .strip_prefix("ITEM ")
                .and_then(|listed| listed.split_once(" OF "));
            let (place, holder) = listed.map_or((Some(0), part), |(place, list)| {
                (place.parse().ok().filter(|&place| place > 0), list)
            });
            let holder = self.read(holder, rest, depth + 1, suggest)?.slot;
            let instance = place
                .and_then(|place| self.instance(holder, place))
                .filter(|&instance| self.roster.origin(instance).kind == kind);
            instances.push(instance.ok_or_else(lacking)?);
        }
        Ok(NamedSlot {
            slot: Slot {
                fact: named.fact,
                scope: self.roster.scope_of(instances),
            },
            negated: named.negated,
        })
    }

    /// The instance at a place in a list, from 1, or with 0 a record's own.
    pub fn instance(self, holder: Slot, place: usize) -> Option<Instance> {
        let catalogue = &self.program.catalogue;
        let ty = catalogue.format(holder.fact).ty();
        let fits = place <= limits::LIST_RECORDS && (ty.kind == Kind::Record) == (place == 0);
        let kind = ty.record_kind().filter(|_| fits)?;
        Some(
            self.roster
                .instance(&catalogue.records, kind, holder, place as u32),
        )
    }

    /// A fact of one instance, by its name or by what that adds to the kind's description: `age`
    /// for "the age of the child", and `is a student` for "the child is a student".
    pub fn attribute(
        self,
        instance: Instance,
        name: &str,
        suggest: bool,
    ) -> Result<NamedSlot, String> {
        let (program, origin) = (self.program, self.roster.origin(instance));
        let (records, kind) = (
            &program.catalogue.records,
            program.catalogue.description_of_kind(origin.kind),
        );
        let short = name.replace('_', " ");
        let short = short.strip_prefix("the ").unwrap_or(&short);
        let longer = [
            format!("the {short} of {kind}"),
            format!("{kind}'s {short}"),
            format!("{kind} {short}"),
        ];
        let mut found = std::iter::once(name)
            .chain(longer.iter().map(String::as_str))
            .map(|name| program.find_fact(name));
        let is_own =
            |kinds: Kinds| kinds.has(origin.kind) && self.roster.kinds(origin.scope).covers(kinds);
        match found.find_map(|named| {
            named
                .ok()
                .filter(|named| is_own(records.of_fact(named.fact)))
        }) {
            Some(named) => Ok(NamedSlot {
                slot: self.roster.slot(records, origin.scope, named.fact),
                negated: named.negated,
            }),
            None => Err(match program.find_fact(name) {
                Ok(_) => format!("'{}' is not a fact about {kind} alone", abridge(name)),
                Err(Unmatched::Unknown) if !suggest => {
                    format!("{kind} has no fact '{}'", abridge(name))
                }
                Err(unmatched) => program.describe_unmatched(name, unmatched, suggest),
            }),
        }
    }
}
