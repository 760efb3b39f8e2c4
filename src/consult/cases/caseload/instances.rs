//! What goes into a case and comes out of it for each of its instances.

use foldhash::HashSet;
use serde_json::{Map, Value as Json};

use super::{Caseload, Slots};
use crate::check::model::FactId;
use crate::consult::Consultation;
use crate::consult::state::progress::Existence;
use crate::engine::{Premise, Roster, Scope, Slot};
use crate::source::{Code, Diagnostic, limits};
use crate::value::{Instance, Kind, Value};

/// The outputs of a case that are about its instances.
#[derive(Debug, Default)]
pub(crate) struct Breakdown {
    pub shares: Vec<Share>,
    /// The lists and records that those lie within, and the names of their instances.
    outline: Vec<(Slot, Json)>,
    roster: Roster,
}

/// The value that an output has for one instance, or for several together.
#[derive(Debug)]
pub(crate) struct Share {
    /// Its position among the caseload's outputs.
    pub output: usize,
    pub slot: Slot,
    pub whose: Vec<String>,
    pub value: Value,
}

impl Breakdown {
    /// Puts each fact inside its instance.
    pub fn nest(
        &self,
        caseload: &Caseload,
        facts: impl Iterator<Item = (Slot, Json)>,
    ) -> Map<String, Json> {
        let slots = Slots {
            program: caseload.program(),
            roster: &self.roster,
        };
        let (names, holders): (Vec<_>, Vec<_>) = self
            .outline
            .iter()
            .cloned()
            .partition(|(_, json)| json.is_string());
        slots.nest(names.into_iter().chain(facts).chain(holders))
    }
}

impl Caseload {
    /// Whether an output stands for a fact in all the instances that have it.
    pub fn is_for_each(&self, output: Slot) -> bool {
        let records = &self.program().catalogue.records;
        output.scope == Scope::SHARED && !records.of_fact(output.fact).is_empty()
    }

    /// A row's nested facts, after the defaults that it leaves standing. A list of its own has other
    /// instances than the default list has, so it takes none of their facts. The error is a clause.
    pub(super) fn with_nested_defaults(
        &self,
        trial: &Consultation,
        own: &[Premise],
    ) -> Result<Vec<Premise>, String> {
        let (slots, mut given) = (trial.slots(), HashSet::default());
        if let Some(repeated) = own.iter().find(|premise| !given.insert(premise.slot)) {
            return Err(format!("'{}' is given twice", slots.name(repeated.slot)));
        }
        let is_own_list = |holder: Slot| {
            given.contains(&holder) && self.program().catalogue.kind(holder.fact) == Kind::List
        };
        let defaults = self.nested_defaults.iter().filter(|default| {
            !given.contains(&default.slot) && !slots.lies_within(default.slot.scope, &is_own_list)
        });
        let all: Vec<Premise> = defaults.chain(own).cloned().collect();
        let mut kept = Vec::with_capacity(all.len());
        for (existence, premise) in trial.existence(&all).into_iter().zip(all) {
            if existence == Existence::Certain {
                kept.push(premise);
            } else if given.contains(&premise.slot) {
                return Err(trial
                    .describe_stray(premise.slot, existence)
                    .unwrap_or_default());
            }
        }
        Ok(kept)
    }

    /// `reported` is what the goal reported, which working anything out would lose.
    pub(super) fn break_down(
        &self,
        trial: &mut Consultation,
        reported: &[Slot],
    ) -> Result<Breakdown, Diagnostic> {
        let (mut shares, mut names, mut named) = (Vec::new(), Vec::new(), HashSet::default());
        let outputs = self.outputs.iter().enumerate();
        for (output, &Slot { fact, .. }) in outputs.filter(|(_, output)| self.is_for_each(**output))
        {
            let (mut slots, mut seen) = match self.seeks_outputs {
                true => (trial.slots_of(fact)?, HashSet::default()),
                false => (reported.to_vec(), HashSet::default()),
            };
            slots.retain(|&slot| slot.fact == fact && seen.insert(slot));
            for slot in slots {
                let Some(value) = trial.work_out(slot)? else {
                    continue;
                };
                let (roster, mut whose) = (trial.machine.store.roster.clone(), Vec::new());
                for instance in roster.members(slot.scope) {
                    let name = trial.by_name(Value::Record(instance))?;
                    whose.push(trial.show(fact, &name));
                    if named.insert(instance) {
                        names.extend(trial.slots().name_of(instance));
                    }
                }
                let value = trial.by_name(value)?;
                shares.push(Share {
                    output,
                    slot,
                    whose,
                    value,
                });
            }
        }
        let store = &trial.machine.store;
        let names = names
            .into_iter()
            .filter_map(|slot| match store.value(slot)? {
                Value::Text(name) => Some((slot, Json::from(&**name))),
                _ => None,
            });
        let mut outline: Vec<_> = names.collect();
        let slots =
            (shares.iter().map(|share| share.slot)).chain(outline.iter().map(|(slot, _)| *slot));
        outline.extend(trial.outline(slots.map(|slot| slot.scope)));
        Ok(Breakdown {
            shares,
            outline,
            roster: store.roster.clone(),
        })
    }
}

impl Consultation {
    /// Whether the case has all of a scope's instances.
    pub(super) fn has_instances(&self, scope: Scope) -> bool {
        let store = &self.machine.store;
        scope == Scope::SHARED
            || store.roster.members(scope).into_iter().all(|instance| {
                let (origin, own) = (store.roster.origin(instance), Value::Record(instance));
                let is_held = match store.value(origin.holder) {
                    Some(Value::List(list)) => list.iter().any(|item| *item == own),
                    Some(value) => *value == own,
                    None => {
                        origin.place == 0
                            && !self
                                .compiled()
                                .catalogue
                                .details(origin.holder.fact)
                                .is_assigned
                    }
                };
                is_held && self.has_instances(origin.holder.scope)
            })
    }

    /// A fact for each choice of the case's instances that it could be about.
    fn slots_of(&mut self, fact: FactId) -> Result<Vec<Slot>, Diagnostic> {
        let (program, roster) = (self.program.clone(), self.machine.store.roster.clone());
        let records = &program.0.catalogue.records;
        let (kinds, mut scopes) = (records.of_fact(fact), vec![Scope::SHARED]);
        for kind in (kinds - records.owners(kinds)).iter() {
            let instances = self.instances_of(kind)?;
            if scopes.len().saturating_mul(instances.len()) > limits::INSTANCES {
                return Err(Diagnostic::general(
                    Code::RunLimitExceeded,
                    format!(
                        "'{}' has more than {} values to show",
                        program.0.qualified_fact_name(fact),
                        limits::INSTANCES
                    ),
                ));
            }
            // Instances with different owners of one kind do not go together.
            let join = |scope: Scope, instance: Instance| {
                let joint = roster.bind(scope, instance);
                let members = roster.members(joint);
                roster
                    .members(scope)
                    .iter()
                    .all(|member| members.contains(member))
                    .then_some(joint)
            };
            scopes = (scopes.iter())
                .flat_map(|&scope| {
                    instances
                        .iter()
                        .filter_map(move |&instance| join(scope, instance))
                })
                .collect();
        }
        Ok(scopes
            .into_iter()
            .map(|scope| roster.slot(records, scope, fact))
            .collect())
    }

    /// In the order in which the case came to have them.
    fn instances_of(&mut self, kind: u8) -> Result<Vec<Instance>, Diagnostic> {
        let program = self.program.clone();
        let catalogue = &program.0.catalogue;
        // A record has no instance until something needs it.
        for fact in catalogue.named_facts() {
            let ty = catalogue.format(fact).ty();
            if ty.kind == Kind::Record
                && ty.record_kind() == Some(kind)
                && catalogue.records.of_fact(fact).is_empty()
            {
                self.work_out(Slot::shared(fact))?;
            }
        }
        let (store, mut instances, mut seen) =
            (&self.machine.store, Vec::new(), HashSet::default());
        for entry in store.premises().iter().copied().chain(store.conclusions()) {
            let entry = store.entry(entry);
            instances.extend(store.roster.members(entry.slot.scope));
            match &entry.value {
                Value::Record(instance) => instances.push(*instance),
                Value::List(list) => instances.extend(list.iter().filter_map(|item| match item {
                    Value::Record(instance) => Some(*instance),
                    _ => None,
                })),
                _ => {}
            }
        }
        instances.retain(|&instance| {
            store.roster.origin(instance).kind == kind && seen.insert(instance)
        });
        Ok(instances)
    }
}
