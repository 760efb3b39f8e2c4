//! The answers that the caller keeps: reading them, and handing them back.

use foldhash::HashMap;
use serde_json::{Map, Value as Json};

use super::{Goal, Replay};
use crate::check::model::FactId;
use crate::check::subjects::Role;
use crate::compile::Program;
use crate::consult::saved::{parse, to_json};
use crate::consult::{Consultation, Settings};
use crate::engine::Premise;
use crate::source::abridge;
use crate::value::Value;

/// The answers that have not been asked for yet.
pub(super) struct Reserve {
    order: Vec<FactId>,
    values: HashMap<FactId, Value>,
}

impl Reserve {
    pub fn read(
        consultation: &Consultation,
        premises: &Map<String, Json>,
        left_out: &mut Vec<String>,
    ) -> Reserve {
        let (mut order, mut values) = (Vec::new(), HashMap::<FactId, Value>::default());
        for (name, json) in premises {
            match consultation.read_premise(name, json, false) {
                Ok(Premise { fact, value }) => match values.get(&fact) {
                    Some(earlier) if earlier.same_as(&value) => {}
                    Some(_) => left_out.push(format!(
                        "Not loaded: '{}', which contradicts an earlier name for the same fact.",
                        abridge(name)
                    )),
                    None => {
                        order.push(fact);
                        values.insert(fact, value);
                    }
                },
                Err(complaint) => left_out.push(complaint),
            }
        }
        Reserve { order, values }
    }

    pub fn get(&self, fact: FactId) -> Option<&Value> {
        self.values.get(&fact)
    }

    pub fn spend(&mut self, fact: FactId) {
        self.values.remove(&fact);
    }

    /// Drops the answer that `premise` replaces. A form of address was made from the old name.
    pub fn supersede(&mut self, consultation: &Consultation, premise: &Premise) {
        let catalogue = &consultation.compiled().catalogue;
        let old = self.values.remove(&premise.fact);
        if old.is_some_and(|old| old != premise.value)
            && let Some((subject, _)) = catalogue.details(premise.fact).related
            && let Some(form) = catalogue.subjects.get(subject).related(Role::FormOfAddress)
        {
            self.spend(form);
        }
    }

    fn iter(&self) -> impl Iterator<Item = (FactId, &Value)> {
        let facts = self.order.iter();
        facts.filter_map(|&fact| Some((fact, self.get(fact)?)))
    }
}

impl Replay {
    /// What the caller is to keep: the answers in force, in order, and then those in reserve.
    pub fn premises(&self) -> Map<String, Json> {
        let in_force = self.consultation.all_premises();
        let in_force = in_force.iter().map(|given| (given.fact, &given.value));
        named(&self.consultation, in_force.chain(self.reserve.iter()))
    }

    /// The facts whose answers have played no part.
    pub fn unused(&self) -> impl Iterator<Item = String> {
        let program = self.consultation.compiled();
        let facts = self.reserve.iter();
        facts.map(|(fact, _)| program.qualified_fact_name(fact))
    }

    /// The facts whose stored answers differ from what the rules have concluded.
    pub fn overruled(&self) -> impl Iterator<Item = String> {
        let (program, store) = (
            self.consultation.compiled(),
            &self.consultation.machine.store,
        );
        let differs = |&(fact, stored): &(FactId, &Value)| {
            store
                .value(fact)
                .is_some_and(|value| !value.same_as(stored))
        };
        let facts = self.reserve.iter().filter(differs);
        facts.map(|(fact, _)| program.catalogue.fact_name(fact))
    }

    /// The fact behind each of [`Consultation::premises`].
    pub fn answered_facts(&self) -> impl Iterator<Item = String> {
        let program = self.consultation.compiled();
        let facts = self.consultation.premise_facts();
        facts.map(|fact| program.qualified_fact_name(fact))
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
    let premises = premises.iter().map(|given| (given.fact, &given.value));
    Ok(Loaded {
        goal,
        premises: named(&reader, premises),
        left_out,
    })
}

fn named<'a>(
    consultation: &Consultation,
    premises: impl Iterator<Item = (FactId, &'a Value)>,
) -> Map<String, Json> {
    let name = |fact| consultation.compiled().qualified_fact_name(fact);
    premises
        .map(|(fact, value)| (name(fact), exact(consultation, fact, value)))
        .collect()
}

/// A value as saved facts hold it, but with a number as a string, which no client will round.
pub(super) fn exact(consultation: &Consultation, fact: FactId, value: &Value) -> Json {
    let format = consultation.compiled().catalogue.format(fact);
    match to_json(format.store(value, &consultation.clock)) {
        Json::Number(digits) => Json::String(digits.to_string()),
        other => other,
    }
}
