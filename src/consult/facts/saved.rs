//! Saved facts: a goal and premises as JSON. `docs/saved-facts.md` describes the format.

use foldhash::HashSet;
use serde_json::{Map, Value as Json};

use super::goal::Goal;
use super::known::Known;
use crate::check::model::RuleId;
use crate::source::{abridge, clean};

const FORMAT: u64 = 1;

/// The parts of a file, before they are matched with the program.
pub(crate) struct SavedFile {
    /// The goal's name, and how many rules of that name come before it.
    pub goal: Option<(String, usize)>,
    pub facts: Map<String, Json>,
    /// How many of the facts were in place before any rule ran.
    /// `None` for a bare object, whose facts were never a sequence of answers.
    pub preset: Option<usize>,
    pub history: Option<History>,
}

/// What a file needs besides its facts when those are not simply what the goal asked, in order.
#[derive(Default)]
pub(crate) struct History {
    /// The name of each given, and then of each answer in the order given.
    pub order: Vec<String>,
    /// The answers that are not in force.
    pub reserve: Map<String, Json>,
    /// For an answer, the values that were embedded in its question.
    pub about: Map<String, Json>,
}

/// The file for a goal and its premises.
pub(crate) fn write_saved(known: Known, goal: RuleId, history: Option<History>) -> String {
    let program = known.program;
    let premises = known.all_premises();
    let facts = premises
        .iter()
        .map(|premise| (premise.slot, known.stored(premise.slot, &premise.value)));
    let is_implied = program.catalogue.rule_name(goal).is_none()
        && program.goals().nth(1).is_none()
        && goal == program.default_goal();
    let mut saved = Map::new();
    saved.insert("format".to_owned(), FORMAT.into());
    let Goal { name, namesakes } = Goal::of(program, goal);
    saved.insert("goal".to_owned(), (!is_implied).then_some(name).into());
    for (key, count) in [("namesakes", namesakes), ("preset", known.store.preset())] {
        if count > 0 {
            saved.insert(key.to_owned(), count.into());
        }
    }
    saved.insert("facts".to_owned(), Json::Object(known.slots().nest(facts)));
    if let Some(history) = history {
        for (key, object) in [("reserve", history.reserve), ("about", history.about)] {
            if !object.is_empty() {
                saved.insert(key.to_owned(), Json::Object(object));
            }
        }
        saved.insert("order".to_owned(), history.order.into());
    }
    format!("{:#}\n", Json::Object(saved))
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

/// The error is a sentence about the file.
pub(crate) fn parse_saved(json: &str) -> Result<SavedFile, String> {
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
            history: None,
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
            history: take_history(&mut top)?,
        }),
        _ => Err("Its \"facts\" must be an object of names and values.".to_owned()),
    }
}

fn take_history(top: &mut Map<String, Json>) -> Result<Option<History>, String> {
    if !top.contains_key("order") && !top.contains_key("reserve") {
        return Ok(None);
    }
    let mut object = |key: &str| match top.remove(key) {
        None => Ok(Map::new()),
        Some(Json::Object(object)) => Ok(object),
        Some(_) => Err(format!("Its \"{key}\" must be an object.")),
    };
    let (reserve, about) = (object("reserve")?, object("about")?);
    let order = top.remove("order").map(serde_json::from_value).transpose();
    let order = order.map_err(|_| "Its \"order\" must be an array of names.".to_owned())?;
    Ok(Some(History {
        order: order.unwrap_or_default(),
        reserve,
        about,
    }))
}
