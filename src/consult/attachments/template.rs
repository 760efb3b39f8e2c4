//! Works out the facts that a template reaches while it is being filled, so that only a question
//! makes the filling start again.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use foldhash::HashSet;

use crate::compile::AttachmentId;
use crate::consult::Consultation;
use crate::consult::facts::slots::NamedSlot;
use crate::consult::facts::values::negate_if;
use crate::document::{Facts, Field, Filled, Stop, Template};
use crate::engine::{Aim, Halt, Scope, Slot};
use crate::value::{Instance, Value};

pub(crate) enum Filling {
    Done(Result<Filled, String>),
    /// The machine has stopped short of this fact.
    Halted(Slot),
}

/// The template engine must own what it reads, so this has a copy of the consultation.
#[derive(Debug)]
struct TemplateFacts(Mutex<Search>);

#[derive(Debug)]
struct Search {
    consultation: Consultation,
    id: AttachmentId,
    sought: HashSet<Slot>,
    halted: Option<Slot>,
}

impl Consultation {
    /// `sought` has the facts sought since the last answer.
    pub(crate) fn fill(
        &mut self,
        id: AttachmentId,
        template: &Template,
        sought: &mut HashSet<Slot>,
    ) -> Filling {
        let desk = Arc::new(TemplateFacts(Mutex::new(Search {
            consultation: self.clone(),
            id,
            sought: std::mem::take(sought),
            halted: None,
        })));
        // Working one fact out may change another that has been written already.
        let outcome = loop {
            let count = desk.search().sought.len();
            let outcome = template.fill(desk.clone(), &self.clock);
            let search = desk.search();
            if search.halted.is_some() || search.sought.len() == count {
                break outcome;
            }
        };
        let mut search = desk.search();
        std::mem::swap(self, &mut search.consultation);
        std::mem::swap(sought, &mut search.sought);
        Filling::Done(match (search.halted, outcome) {
            (Some(slot), _) => return Filling::Halted(slot),
            (_, Ok(filled)) => Ok(filled),
            (_, Err(Stop::Fault(cause))) => Err(cause),
            (_, Err(Stop::Uncertain(owner, name))) => Err(match self.named_in(id, owner, &name) {
                Ok(Some(named)) => self.describe_doubt(named.slot),
                _ => name,
            }),
            (_, Err(Stop::Waiting)) => Err("a fact that it needs has no value".to_owned()),
        })
    }

    fn named_in(
        &self,
        id: AttachmentId,
        owner: Option<Instance>,
        name: &str,
    ) -> Result<Option<NamedSlot>, String> {
        if let Some(instance) = owner {
            return self.slots().attribute(instance, name, true).map(Some);
        }
        let named = self
            .compiled()
            .templates
            .get(&id)
            .and_then(|bound| bound.names.get(name));
        Ok(named.map(|named| NamedSlot {
            slot: Slot::shared(named.fact),
            negated: named.negated,
        }))
    }

    fn describe_doubt(&self, slot: Slot) -> String {
        let (mut narrator, store) = (self.narrator(), &self.machine.store);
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
        match self
            .listed_premises()
            .position(|entry| store.entry(entry).slot == slot)
        {
            Some(index) => format!(
                "{topic}, {doubt}. To answer that again, type forget {}",
                index + 1
            ),
            None => format!("{topic}, {doubt}"),
        }
    }
}

impl TemplateFacts {
    fn search(&self) -> MutexGuard<'_, Search> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Search {
    fn value(&mut self, slot: Slot, name: &str) -> Result<Value, Stop> {
        let consultation = &mut self.consultation;
        if consultation.machine.store.value(slot).is_none() && self.sought.insert(slot) {
            consultation.machine.redirect(Aim::Fact(slot));
            consultation.run();
            if consultation.halt != Halt::Finished {
                self.halted = Some(slot);
                return Err(Stop::Waiting);
            }
        }
        let value = consultation.machine.store.value(slot).cloned();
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
        let named = search.consultation.named_in(search.id, owner, name);
        let Some(NamedSlot { slot, negated }) = named.map_err(Stop::Fault)? else {
            return Ok(None);
        };
        let value = negate_if(search.value(slot, name)?, negated);
        let catalogue = &search.consultation.compiled().catalogue;
        let mut label = catalogue.fact_name(slot.fact);
        if slot.scope != Scope::SHARED && matches!(value, Value::Uncertain | Value::List(_)) {
            label = search
                .consultation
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
        if let Some(slot) = search.consultation.slots().name_of(instance) {
            search.value(slot, "name")?;
        }
        Ok(search.consultation.narrator().subjects.call(instance))
    }
}
