//! The answers that the caller keeps: reading them, and handing them back.

use foldhash::HashMap;
use serde_json::{Map, Value as Json};

use crate::check::subjects::Role;
use crate::compile::Program;
use crate::consult::facts::goal::Goal;
use crate::consult::facts::saved::parse_saved;
use crate::consult::input::stored::StoredReader;
use crate::consult::settings::Settings;
use crate::consult::state::run::Run;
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
        run: &Run,
        premises: &Map<String, Json>,
        left_out: &mut Vec<String>,
    ) -> StoredAnswers {
        let (premises, _) = StoredReader {
            suggests: false,
            ..run.stored_reader()
        }
        .read_facts(premises, None, left_out);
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

    pub fn remove(&mut self, slot: Slot) {
        self.values.remove(&slot);
    }

    /// Drops the answer that `premise` replaces. If that changes a subject's name, gender or the like,
    /// the subject's form of address goes too, since it was made from the old value.
    pub fn supersede(&mut self, run: &Run, premise: &Premise) {
        let catalogue = &run.compiled().catalogue;
        let old = self.values.remove(&premise.slot);
        if old.is_some_and(|old| old != premise.value)
            && let Some((subject, _)) = catalogue.details(premise.slot.fact).related
            && let Some(form) = catalogue.subjects.get(subject).related(Role::FormOfAddress)
        {
            self.remove(run.machine.store.slot(catalogue, premise.slot.scope, form));
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = (Slot, &Value)> {
        let facts = self.order.iter();
        facts.filter_map(|&slot| Some((slot, self.get(slot)?)))
    }
}

/// A file of saved facts, as far as it fits the program.
pub(crate) struct Loaded {
    pub goal: Option<Goal>,
    pub premises: Map<String, Json>,
    pub left_out: Vec<String>,
}

/// Matches a file of saved facts with the program, without running any rule.
/// The error is a sentence about the file.
pub(crate) fn read_saved(
    program: &Program,
    settings: Settings,
    json: &str,
) -> Result<Loaded, String> {
    let saved = parse_saved(json)?;
    let idle = Settings {
        max_steps: 0,
        ..settings
    };
    let (reader, mut left_out) = (
        Run::start(program, idle, program.0.default_goal()),
        Vec::new(),
    );
    let (premises, _) =
        reader
            .stored_reader()
            .read_facts(&saved.facts, saved.preset, &mut left_out);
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
        premises: by_name(&reader, premises),
        left_out,
    })
}

/// Premises as the caller keeps them: one flat object, under their full names.
pub(super) fn by_name<'a>(
    run: &Run,
    premises: impl Iterator<Item = (Slot, &'a Value)>,
) -> Map<String, Json> {
    let name = |slot| run.slots().name(slot);
    premises
        .map(|(slot, value)| (name(slot), exact(run, slot, value)))
        .collect()
}

/// A value as saved facts hold it, but with a number as a string, which no client will round.
pub(super) fn exact(run: &Run, slot: Slot, value: &Value) -> Json {
    fn quoted(json: Json) -> Json {
        match json {
            Json::Number(digits) => Json::String(digits.to_string()),
            Json::Array(items) => items.into_iter().map(quoted).collect(),
            other => other,
        }
    }
    quoted(run.known().stored(slot, value))
}
