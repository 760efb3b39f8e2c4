//! One case: a run that is given all its facts at the start, and that nobody is there to answer.

use foldhash::HashSet;

use crate::check::model::FactId;
use crate::consult::state::givens;
use crate::consult::state::run::Run;
use crate::consult::text::exact::exact_sentence;
use crate::engine::{Premise, Range, Scope, Slot};
use crate::source::{Code, Diagnostic, limits};
use crate::value::{Instance, Kind, List, Value};

/// The methods that work something out abandon the goal to do so. Take the goal's status and report
/// before calling them.
#[derive(Clone, Debug)]
pub(crate) struct Case {
    pub run: Run,
}

impl Case {
    /// Starts again with just these facts, and runs the goal as far as they allow.
    pub fn decide(&mut self, premises: &[Premise]) {
        givens::run_unattended(&mut self.run, premises);
    }

    /// A fact's value, worked out if that takes no question.
    pub fn work_out(&mut self, slot: Slot) -> Result<Option<Value>, Diagnostic> {
        givens::work_out(&mut self.run, slot)
    }

    /// A value with the name of each instance in place of that instance.
    pub fn by_name(&mut self, value: Value) -> Result<Value, Diagnostic> {
        Ok(match value {
            Value::Record(instance) => {
                if let Some(name) = self.run.slots().name_of(instance) {
                    self.work_out(name)?;
                }
                Value::Text(self.run.narrator().subjects.instance_name(instance).into())
            }
            Value::List(list) if list.iter().any(|item| matches!(item, Value::Record(_))) => {
                let names = list.iter().map(|item| self.by_name(item.clone()));
                Value::List(List::new(names.collect::<Result<Vec<_>, _>>()?))
            }
            other => other,
        })
    }

    /// A fact's ranges, or none if they take a question.
    pub fn work_out_ranges(&mut self, slot: Slot) -> Vec<Range> {
        givens::work_out_ranges(&mut self.run, slot)
    }

    /// Whether the case has all of a scope's instances.
    pub fn has_instances(&self, scope: Scope) -> bool {
        let store = &self.run.machine.store;
        scope == Scope::SHARED
            || store
                .instance_table
                .members(scope)
                .into_iter()
                .all(|instance| {
                    let (origin, own) = (
                        store.instance_table.origin(instance),
                        Value::Record(instance),
                    );
                    let is_held = match store.value(origin.holder) {
                        Some(Value::List(list)) => list.iter().any(|item| *item == own),
                        Some(value) => *value == own,
                        None => {
                            origin.place == 0
                                && !self
                                    .run
                                    .compiled()
                                    .catalogue
                                    .details(origin.holder.fact)
                                    .is_assigned
                        }
                    };
                    is_held && self.has_instances(origin.holder.scope)
                })
    }

    /// The slots of a fact: one for each choice of the case's instances that it could be about.
    pub fn slots_of(&mut self, fact: FactId) -> Result<Vec<Slot>, Diagnostic> {
        let (program, instance_table) = (
            self.run.program.clone(),
            self.run.machine.store.instance_table.clone(),
        );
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
                let joint = instance_table.bind(scope, instance);
                let members = instance_table.members(joint);
                instance_table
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
            .map(|scope| instance_table.slot(records, scope, fact))
            .collect())
    }

    /// The instances of a record kind, in the order in which the case came to have them.
    pub fn instances_of(&mut self, kind: u8) -> Result<Vec<Instance>, Diagnostic> {
        let program = self.run.program.clone();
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
            (&self.run.machine.store, Vec::new(), HashSet::default());
        for entry in store.premises().iter().copied().chain(store.conclusions()) {
            let entry = store.entry(entry);
            instances.extend(store.instance_table.members(entry.slot.scope));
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
            store.instance_table.origin(instance).kind == kind && seen.insert(instance)
        });
        Ok(instances)
    }

    /// The statement that `slot` has `value`, with the exact amount if it is shown rounded.
    pub fn exact_sentence(&self, slot: Slot, value: &Value) -> String {
        exact_sentence(self.run.known(), self.run.settings.date_order, slot, value)
    }
}
