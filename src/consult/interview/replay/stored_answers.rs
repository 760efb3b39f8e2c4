//! The answers that the caller keeps: reading them, and handing them back.

use foldhash::HashMap;
use serde_json::{Map, Value as Json};

use super::{Goal, Replay};
use crate::check::subjects::Role;
use crate::compile::Program;
use crate::consult::facts::saved::parse;
use crate::consult::{Consultation, Settings};
use crate::engine::{Premise, Slot};
use crate::source::abridge;
use crate::value::Value;

/// The answers that have not been asked for yet.
pub(super) struct StoredAnswers {
    order: Vec<Slot>,
    values: HashMap<Slot, Value>,
}

impl StoredAnswers {
    pub fn read(
        consultation: &Consultation,
        premises: &Map<String, Json>,
        left_out: &mut Vec<String>,
    ) -> StoredAnswers {
        let (premises, _) = consultation.read_facts(premises, None, false, left_out);
        StoredAnswers {
            order: premises.iter().map(|premise| premise.slot).collect(),
            values: premises
                .into_iter()
                .map(|Premise { slot, value }| (slot, value))
                .collect(),
        }
    }

    pub fn get(&self, slot: Slot) -> Option<&Value> {
        self.values.get(&slot)
    }

    pub fn spend(&mut self, slot: Slot) {
        self.values.remove(&slot);
    }

    /// Drops the answer that `premise` replaces. A form of address was made from the old name.
    pub fn supersede(&mut self, consultation: &Consultation, premise: &Premise) {
        let catalogue = &consultation.compiled().catalogue;
        let old = self.values.remove(&premise.slot);
        if old.is_some_and(|old| old != premise.value)
            && let Some((subject, _)) = catalogue.details(premise.slot.fact).related
            && let Some(form) = catalogue.subjects.get(subject).related(Role::FormOfAddress)
        {
            self.spend(
                consultation
                    .machine
                    .store
                    .slot(catalogue, premise.slot.scope, form),
            );
        }
    }

    fn iter(&self) -> impl Iterator<Item = (Slot, &Value)> {
        let facts = self.order.iter();
        facts.filter_map(|&slot| Some((slot, self.get(slot)?)))
    }
}

impl Replay {
    /// What the caller is to keep: the answers in force, in order, and then those in reserve.
    pub fn premises(&self) -> Map<String, Json> {
        let in_force = self.consultation.all_premises();
        let in_force = in_force.iter().map(|given| (given.slot, &given.value));
        named(&self.consultation, in_force.chain(self.reserve.iter()))
    }

    /// The facts whose answers have played no part.
    pub fn unused(&self) -> impl Iterator<Item = String> {
        let slots = self.consultation.slots();
        let facts = self.reserve.iter();
        facts.map(move |(slot, _)| slots.name(slot))
    }

    /// The facts whose stored answers differ from what the rules have concluded.
    pub fn overruled(&self) -> impl Iterator<Item = String> {
        let store = &self.consultation.machine.store;
        let differs = |&(slot, stored): &(Slot, &Value)| {
            store
                .value(slot)
                .is_some_and(|value| !value.same_as(stored))
        };
        let facts = self.reserve.iter().filter(differs);
        let slots = self.consultation.slots();
        facts.map(move |(slot, _)| slots.plain_name(slot))
    }

    /// The fact behind each of [`Consultation::premises`].
    pub fn answered_facts(&self) -> impl Iterator<Item = String> {
        let slots = self.consultation.slots();
        let facts = self.consultation.premise_facts();
        facts.map(move |slot| slots.name(slot))
    }
}

/// A file of saved facts, as far as it fits the program.
pub(crate) struct Loaded {
    pub goal: Option<Goal>,
    pub premises: Map<String, Json>,
    pub left_out: Vec<String>,
}

/// Runs no rule. The error is a sentence about the file.
pub(crate) fn read_saved(
    program: &Program,
    settings: Settings,
    json: &str,
) -> Result<Loaded, String> {
    let saved = parse(json)?;
    let idle = Settings {
        max_steps: 0,
        ..settings
    };
    let (reader, mut left_out) = (Consultation::new(program, idle), Vec::new());
    let (premises, _) = reader.read_premises(&saved, &mut left_out);
    if let ([], Some(first)) = (premises.as_slice(), left_out.first()) {
        return Err(format!("None of its facts fits this program. {first}"));
    }
    let mut goal = saved.goal.map(|(name, namesakes)| Goal { name, namesakes });
    if let Some(gone) = goal.take_if(|goal| goal.find(&program.0).is_none()) {
        left_out.push(format!(
            "Not loaded: the goal '{}', as there is no rule of that name.",
            abridge(&gone.name)
        ));
    }
    let premises = premises.iter().map(|given| (given.slot, &given.value));
    Ok(Loaded {
        goal,
        premises: named(&reader, premises),
        left_out,
    })
}

fn named<'a>(
    consultation: &Consultation,
    premises: impl Iterator<Item = (Slot, &'a Value)>,
) -> Map<String, Json> {
    let name = |slot| consultation.slots().name(slot);
    premises
        .map(|(slot, value)| (name(slot), exact(consultation, slot, value)))
        .collect()
}

/// A value as saved facts hold it, but with a number as a string, which no client will round.
pub(super) fn exact(consultation: &Consultation, slot: Slot, value: &Value) -> Json {
    fn quoted(json: Json) -> Json {
        match json {
            Json::Number(digits) => Json::String(digits.to_string()),
            Json::Array(items) => items.into_iter().map(quoted).collect(),
            other => other,
        }
    }
    quoted(consultation.stored(slot, value))
}
