//! Saved facts: a goal and premises as JSON. `docs/saved-facts.md` describes the format.

use foldhash::{HashMap, HashSet};
use serde_json::{Map, Value as Json};

use crate::check::model::RuleId;
use crate::consult::interview::replay::Goal;
use crate::consult::state::progress::Existence;
use crate::consult::{Consultation, Rejection, Status};
use crate::engine::{Premise, Slot};
use crate::source::{abridge, clean};

const FORMAT: u64 = 1;

/// The parts of a file, before they are matched with the program.
pub(crate) struct SavedFile {
    /// The goal's name, and how many rules of that name come before it.
    pub goal: Option<(String, usize)>,
    facts: Map<String, Json>,
    /// `None` for a bare object, whose facts were never a sequence of answers.
    preset: Option<usize>,
}

impl Consultation {
    /// The goal and the answers so far, as JSON that [`Consultation::load`] reads.
    pub fn save(&self) -> String {
        let program = self.compiled();
        let premises = self.all_premises();
        let facts = premises
            .iter()
            .chain(&self.dormant)
            .map(|premise| (premise.slot, self.stored(premise.slot, &premise.value)));
        let is_implied = program.catalogue.rule_name(self.goal).is_none()
            && program.goals().nth(1).is_none()
            && self.goal == program.default_goal();
        let mut saved = Map::new();
        saved.insert("format".to_owned(), FORMAT.into());
        let Goal { name, namesakes } = Goal::of(program, self.goal);
        saved.insert("goal".to_owned(), (!is_implied).then_some(name).into());
        for (key, count) in [
            ("namesakes", namesakes),
            ("preset", self.machine.store.preset()),
        ] {
            if count > 0 {
                saved.insert(key.to_owned(), count.into());
            }
        }
        saved.insert("facts".to_owned(), Json::Object(self.slots().nest(facts)));
        format!("{:#}\n", Json::Object(saved))
    }

    /// Replaces the goal and answers with saved ones, or the answers with those of a bare
    /// `{name: value}` object. Returns a sentence for each part that no longer fits the program and
    /// was left out. If it fails, nothing changes.
    pub fn load(&mut self, json: &str) -> Result<Vec<String>, Rejection> {
        self.load_with_goal(json, None)
            .map(|(left_out, _)| left_out)
    }

    /// As `load`, with `goal` in place of the file's. Also tells whether a goal is now settled.
    pub(crate) fn load_with_goal(
        &mut self,
        json: &str,
        goal: Option<RuleId>,
    ) -> Result<(Vec<String>, bool), Rejection> {
        let saved = parse(json).map_err(Rejection)?;
        let mut left_out = Vec::new();
        let (mut premises, preset) = self.read_premises(&saved, &mut left_out);
        if premises.is_empty() && !left_out.is_empty() {
            return Err(Rejection(format!(
                "None of its facts fits this program. {}",
                left_out[0]
            )));
        }
        let goal = goal.or_else(|| {
            let (title, namesakes) = saved.goal.as_ref()?;
            self.compiled()
                .rules_titled(title)
                .nth(*namesakes)
                .or_else(|| {
                    left_out.push(format!(
                        "Not loaded: the goal '{}', as there is no rule of that name.",
                        abridge(title)
                    ));
                    None
                })
        });
        left_out.extend(self.beyond_lists(&premises));
        let mut trial = self.clone();
        trial.dormant.clear();
        trial.goal = goal.unwrap_or_else(|| {
            if saved.preset.is_some() {
                self.compiled().default_goal()
            } else {
                self.goal
            }
        });
        trial.rebuild(&premises, preset);
        if trial.drop_out_of_range(&mut premises, &mut left_out) {
            trial.dormant.clear();
            trial.rebuild(&premises, preset);
        }
        if let Status::Failed(failure) = trial.status() {
            return Err(Rejection(format!(
                "With these facts the program stops: {}.",
                failure.headline()
            )));
        }
        *self = trial;
        Ok((left_out, goal.is_some()))
    }

    pub(crate) fn read_premises(
        &self,
        saved: &SavedFile,
        left_out: &mut Vec<String>,
    ) -> (Vec<Premise>, usize) {
        self.read_facts(&saved.facts, saved.preset, true, left_out)
    }

    /// The premises that fit, each once, and how many of them were among the first `preset` given.
    pub(crate) fn read_facts(
        &self,
        facts: &Map<String, Json>,
        preset: Option<usize>,
        suggests: bool,
        left_out: &mut Vec<String>,
    ) -> (Vec<Premise>, usize) {
        let (mut premises, mut kept_presets, mut read) = (Vec::<Premise>::new(), 0, 0);
        let mut given: HashMap<Slot, usize> = HashMap::default();
        for (name, json) in facts {
            for reading in self.read_entry(name, json, suggests, left_out.len()) {
                match reading {
                    Ok((name, premise)) => match given.get(&premise.slot) {
                        Some(&earlier) if premises[earlier].value.same_as(&premise.value) => {}
                        Some(_) => left_out.push(contradiction(name)),
                        None => {
                            given.insert(premise.slot, premises.len());
                            premises.push(premise);
                            kept_presets += usize::from(preset.is_none_or(|count| read < count));
                        }
                    },
                    Err(complaint) => left_out.push(complaint),
                }
                read += 1;
            }
        }
        (premises, kept_presets)
    }

    /// A sentence for each premise about an instance that the others say is not there.
    fn beyond_lists(&self, premises: &[Premise]) -> Vec<String> {
        let beyond = premises
            .iter()
            .zip(self.existence(premises))
            .filter(|(_, existence)| *existence == Existence::RuledOut);
        let names = beyond.map(|(premise, _)| self.slots().name(premise.slot));
        names
            .map(|name| {
                format!(
                    "Not loaded: '{}', as there is no such instance.",
                    abridge(&name)
                )
            })
            .collect()
    }

    /// Drops the premises that their ranges rule out, as far as those can be worked out yet.
    fn drop_out_of_range(&self, premises: &mut Vec<Premise>, left_out: &mut Vec<String>) -> bool {
        let (count, mut scratch) = (premises.len(), self.machine.clone());
        premises.retain(|premise| {
            let ranges = scratch.known_ranges(self.world(), premise.slot);
            let rejection = self
                .within_range(premise.slot, premise.value.clone(), &ranges)
                .err();
            left_out.extend(rejection.as_ref().map(|rejection| {
                let name = self.slots().name(premise.slot);
                format!(
                    "Not loaded: {} for '{}'. {rejection}",
                    abridge(&self.show(premise.slot.fact, &premise.value)),
                    abridge(&name)
                )
            }));
            rejection.is_none()
        });
        premises.len() < count
    }
}

fn contradiction(name: &str) -> String {
    format!(
        "Not loaded: '{}', which contradicts an earlier name for the same fact.",
        abridge(name)
    )
}

/// A name that occurs twice in one object of valid JSON, where the parser would keep only the last.
pub(crate) fn repeated_name(json: &str) -> Option<String> {
    let (mut objects, mut rest) = (Vec::new(), json);
    loop {
        rest = &rest[rest.find(['{', '}', '"'])?..];
        let mut length = 1;
        match rest.as_bytes()[0] {
            b'{' => objects.push(HashSet::default()),
            b'}' => drop(objects.pop()),
            _ => {
                let mut strings = serde_json::Deserializer::from_str(rest).into_iter::<String>();
                let text = strings.next()?.ok()?;
                length = strings.byte_offset();
                if rest[length..].trim_start().starts_with(':')
                    && let Some(name) = objects.last_mut()?.replace(text)
                {
                    return Some(name);
                }
            }
        }
        rest = &rest[length..];
    }
}

pub(crate) fn parse(json: &str) -> Result<SavedFile, String> {
    // A word processor curls the quotes that JSON needs straight.
    let read = |json: &str| serde_json::from_str(json).map(|top: Json| (top, repeated_name(json)));
    let straightened = || read(&json.replace(['\u{201C}', '\u{201D}'], "\""));
    let (top, repeated) = read(json.trim_start_matches('\u{FEFF}'))
        .or_else(|error| straightened().or(Err(error)))
        .map_err(|error| format!("It is not valid JSON: {error}."))?;
    if let Some(name) = repeated {
        return Err(format!(
            "It gives '{}' twice; keep the one that is right.",
            abridge(&clean(&name))
        ));
    }
    let Json::Object(mut top) = top else {
        return Err(
            "It must hold one JSON object of names and values, in curly brackets.".to_owned(),
        );
    };
    let is_wrapped = top
        .get("facts")
        .is_some_and(|facts| facts.is_object() || top.contains_key("format"));
    if !is_wrapped {
        return Ok(SavedFile {
            goal: None,
            facts: top,
            preset: None,
        });
    }
    match top.get("format").map_or(Some(FORMAT), Json::as_u64) {
        Some(FORMAT) => {}
        Some(later) if later > FORMAT => {
            return Err(format!(
                "It is in format {later}, which needs a later release of ys."
            ));
        }
        _ => return Err(format!("Its \"format\" must be {FORMAT}.")),
    }
    let count = |key: &str| {
        top.get(key)
            .and_then(Json::as_u64)
            .map_or(0, |count| count as usize)
    };
    let (namesakes, preset) = (count("namesakes"), count("preset"));
    let goal = match top.remove("goal") {
        None | Some(Json::Null) => None,
        Some(Json::String(title)) => {
            Some((title, namesakes)).filter(|(title, _)| !title.is_empty())
        }
        Some(_) => return Err("Its \"goal\" must be the name of a rule, or null.".to_owned()),
    };
    match top.remove("facts") {
        Some(Json::Object(facts)) => Ok(SavedFile {
            goal,
            facts,
            preset: Some(preset),
        }),
        _ => Err("Its \"facts\" must be an object of names and values.".to_owned()),
    }
}
