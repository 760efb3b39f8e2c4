//! Works out the facts that a template reaches while it is being filled, so that only a question
//! makes the filling start again.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use foldhash::HashSet;

use super::product::{NotMade, Product};
use crate::compile::AttachmentId;
use crate::consult::facts::slots::NamedSlot;
use crate::consult::facts::values::negate_if;
use crate::consult::state::run::Run;
use crate::document::{Facts, Field, Filled, Stop, Template};
use crate::engine::{Aim, Halt, Scope, Slot};
use crate::value::{Instance, Value};

pub(crate) enum Filling {
    Done(Result<Filled, NotMade>),
    /// The machine has stopped short of this fact.
    Halted(Slot),
}

/// The template engine must own what it reads, so this has a copy of the run.
#[derive(Debug)]
struct TemplateFacts(Mutex<Search>);

#[derive(Debug)]
struct Search {
    run: Run,
    id: AttachmentId,
    /// The facts sought since the last answer. Seeking one twice could go on for ever.
    sought: HashSet<Slot>,
    /// The fact for which the machine stopped, at a question or a fault.
    halted: Option<Slot>,
}

/// Fills a template, working out each fact as it is reached.
/// `sought` has the facts sought since the last answer.
pub(crate) fn fill_template(
    run: &mut Run,
    id: AttachmentId,
    template: &Template,
    sought: &mut HashSet<Slot>,
) -> Filling {
    let facts = Arc::new(TemplateFacts(Mutex::new(Search {
        run: run.clone(),
        id,
        sought: std::mem::take(sought),
        halted: None,
    })));
    // Working one fact out may change another that has been written already.
    let outcome = loop {
        let count = facts.search().sought.len();
        let outcome = template.fill(facts.clone(), &run.clock);
        let search = facts.search();
        if search.halted.is_some() || search.sought.len() == count {
            break outcome;
        }
    };
    let mut search = facts.search();
    std::mem::swap(run, &mut search.run);
    std::mem::swap(sought, &mut search.sought);
    Filling::Done(match (search.halted, outcome) {
        (Some(slot), _) => return Filling::Halted(slot),
        (_, Ok(filled)) => Ok(filled),
        (_, Err(Stop::Fault(cause))) => Err(NotMade::because(cause)),
        (_, Err(Stop::Uncertain(owner, name))) => Err(match named_in(run, id, owner, &name) {
            Ok(Some(named)) => describe_uncertainty(run, named.slot),
            _ => NotMade::because(name),
        }),
        (_, Err(Stop::Waiting)) => Err(NotMade::because("a fact that it needs has no value")),
    })
}

fn named_in(
    run: &Run,
    id: AttachmentId,
    owner: Option<Instance>,
    name: &str,
) -> Result<Option<NamedSlot>, String> {
    if let Some(instance) = owner {
        return run.slots().attribute(instance, name, true).map(Some);
    }
    let named = run
        .compiled()
        .templates
        .get(&id)
        .and_then(|bound| bound.names.get(name));
    Ok(named.map(|named| NamedSlot {
        slot: Slot::shared(named.fact),
        negated: named.negated,
    }))
}

fn describe_uncertainty(run: &Run, slot: Slot) -> NotMade {
    let (mut narrator, store) = (run.narrator(), &run.machine.store);
    let wording = narrator.wording(slot.fact);
    let lead = if wording.is_proposition() {
        "its wording depends on whether or not"
    } else {
        "its wording depends on"
    };
    let topic = narrator.fill(slot, wording.after(lead), None);
    let doubt = match store.value(slot) {
        Some(Value::List(_)) => "of which one is uncertain",
        _ => "which is uncertain",
    };
    let index = run
        .known()
        .listed_premises()
        .position(|entry| store.entry(entry).slot == slot);
    NotMade {
        cause: format!("{topic}, {doubt}"),
        answer: index.map(|index| index + 1),
    }
}

/// A DataLex template with each certain fact, under its name and under its alias.
pub(crate) fn unfilled_template(run: &Run, file: &str) -> Product {
    let catalogue = &run.compiled().catalogue;
    let mut facts = Vec::new();
    for fact in catalogue.named_facts() {
        let Some(value) = run
            .machine
            .store
            .value(Slot::shared(fact))
            .filter(|value| **value != Value::Uncertain)
        else {
            continue;
        };
        let names = [
            Some(run.compiled().qualified_fact_name(fact)),
            catalogue.details(fact).alias.clone(),
        ];
        facts.extend(
            names
                .into_iter()
                .flatten()
                .map(|name| (name.replace(' ', "_"), run.narrator().show(fact, value))),
        );
    }
    Product::Unfilled {
        file: file.to_owned(),
        facts,
    }
}

impl TemplateFacts {
    fn search(&self) -> MutexGuard<'_, Search> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Search {
    fn value(&mut self, slot: Slot, name: &str) -> Result<Value, Stop> {
        let run = &mut self.run;
        if run.machine.store.value(slot).is_none() && self.sought.insert(slot) {
            run.redirect(Aim::Fact(slot));
            if run.halt != Halt::Finished {
                self.halted = Some(slot);
                return Err(Stop::Waiting);
            }
        }
        let value = run.machine.store.value(slot).cloned();
        value.ok_or_else(|| {
            Stop::Fault(format!(
                "it needs '{name}', which the rules keep forgetting"
            ))
        })
    }
}

impl Facts for TemplateFacts {
    fn field(&self, owner: Option<Instance>, name: &str) -> Result<Option<Field>, Stop> {
        let mut search = self.search();
        let named = named_in(&search.run, search.id, owner, name);
        let Some(NamedSlot { slot, negated }) = named.map_err(Stop::Fault)? else {
            return Ok(None);
        };
        let value = negate_if(search.value(slot, name)?, negated);
        let catalogue = &search.run.compiled().catalogue;
        let mut label = catalogue.fact_name(slot.fact);
        if slot.scope != Scope::SHARED && matches!(value, Value::Uncertain | Value::List(_)) {
            label = search
                .run
                .narrator()
                .subjects
                .refer(slot, &label)
                .into_owned();
        }
        let format = catalogue.format(slot.fact).clone();
        Ok(Some(Field {
            value,
            format,
            label,
        }))
    }

    fn call(&self, instance: Instance) -> Result<String, Stop> {
        let mut search = self.search();
        if let Some(slot) = search.run.slots().name_of(instance) {
            search.value(slot, "name")?;
        }
        Ok(search.run.narrator().subjects.instance_name(instance))
    }
}
