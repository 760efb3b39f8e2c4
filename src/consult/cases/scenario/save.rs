//! Adds the present consultation to a file of scenarios.

use std::io;
use std::path::Path;

use foldhash::HashSet;
use serde_json::{Map, Value as Json};

use super::read::read;
use super::read::records;
use crate::compile::bytecode::Op;
use crate::consult::cases::case::Case;
use crate::consult::consultation::Consultation;
use crate::consult::facts::values::means_uncertain;
use crate::consult::settings::Settings;
use crate::consult::state::overwriters::Overwriters;
use crate::consult::state::run::Run;
use crate::engine::{Slot, Source};
use crate::source::yaml::Field;
use crate::source::{Files, decode, describe_io_error, yaml};
use crate::value::{Kind, Stored, Value};

/// Returns the new scenario's name. The file is replaced in one step, and only once the scenario
/// has been read back and has passed.
pub(in crate::consult) fn append(
    consultation: &Consultation,
    files: &dyn Files,
    path: &Path,
) -> Result<String, String> {
    let shown = path.display();
    let old = match files.read(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Vec::new(),
        read => {
            read.map_err(|error| format!("Can't read {shown}: {}.", describe_io_error(&error)))?
        }
    };
    let foreign =
        || format!("{shown} holds something other than a list of scenarios, so it was left alone.");

    let old_text = decode(old.clone()).map_err(|_| foreign())?;
    let earlier = records(path, &old_text).map_err(|_| foreign())?;
    if !earlier.iter().all(|record| {
        record
            .iter()
            .any(|(key, _)| matches!(key.text.as_str(), "expect" | "asks"))
    }) {
        return Err(foreign());
    }
    if std::str::from_utf8(&old).is_err() || old.contains(&0) {
        return Err(format!("{shown} is not in UTF-8, so it was left alone."));
    }
    let is_taken = |name: &String| {
        let mut fields = earlier.iter().flatten();
        fields.any(|(_, field)| matches!(field, Field::Scalar(value) if value.text == *name))
    };
    let mut names = (earlier.len() + 1..).map(|number| format!("scenario {number}"));
    let name = names.find(|name| !is_taken(name)).unwrap_or_default();
    if consultation.is_making_attachment() {
        return Err("Finish this attachment first.".to_owned());
    }
    let scenario = write(consultation.run(), &name)?;
    confirm(consultation.run(), path, &scenario)?;

    let margin = old_text
        .lines()
        .find(|line| line.trim_start().starts_with("- "));
    let margin = margin.map_or("", |line| &line[..line.len() - line.trim_start().len()]);
    let newline = if old.windows(2).any(|pair| pair == b"\r\n") {
        "\r\n"
    } else {
        "\n"
    };
    let gap = match old_text.chars().last() {
        None => 0,
        Some('\n') => 1,
        Some(_) => 2,
    };
    let lines = scenario
        .lines()
        .map(|line| format!("{margin}{line}{newline}"));
    let addition = newline.repeat(gap) + &lines.collect::<String>();
    let new = [old, addition.into_bytes()].concat();
    let reread = decode(new.clone())
        .ok()
        .and_then(|text| records(path, &text).ok());
    if reread.is_none_or(|all| all.len() != earlier.len() + 1) {
        return Err(format!(
            "{shown} is not laid out with '- ' before each scenario, so it was left alone."
        ));
    }
    files
        .write(path, &new)
        .map_err(|error| format!("Can't write {shown}: {}.", describe_io_error(&error)))?;
    Ok(name)
}

/// Reads a scenario back and runs it, so that none is saved that would fail.
fn confirm(run: &Run, path: &Path, text: &str) -> Result<(), String> {
    let program = run.compiled();
    let settings = Settings {
        max_steps: run.settings.max_steps,
        ..Settings::default()
    };
    let faults = match read(program, path, text, program.default_goal(), &settings) {
        Ok(scenarios) => scenarios
            .iter()
            .flat_map(|scenario| scenario.run(&run.program, &mut None))
            .collect(),
        Err(errors) => errors
            .iter()
            .map(|error| match error.line() {
                Some(line) => format!("{line}: {}", error.message()),
                None => error.message().to_owned(),
            })
            .collect::<Vec<_>>(),
    };
    if faults.is_empty() {
        return Ok(());
    }
    Err(format!(
        "With all of its answers given at the start, this consultation would not pass as a test:\n{}",
        faults.join("\n")
    ))
}

fn write(run: &Run, name: &str) -> Result<String, String> {
    let program = run.compiled();
    let asked = run
        .need()
        .map_err(|error| format!("The program has stopped: {}.", error.headline()))?;
    let given = run.known().all_premises();
    let (store, mut seen) = (&run.machine.store, HashSet::default());
    let overwriters = Overwriters::new(program, run.goal);
    let is_expected = |&slot: &Slot| {
        store
            .latest(slot)
            .is_some_and(|entry| store.entry(entry).source != Source::Made)
            && !program.catalogue.details(slot.fact).hidden
            && !run.known().was_answered(slot)
            && (asked.is_none() || !overwriters.may_change(program, store, slot))
    };
    let mut expected: Vec<Slot> = run
        .machine
        .reported()
        .iter()
        .copied()
        .filter(is_expected)
        .collect();
    if expected.is_empty() {
        expected.extend(
            store
                .conclusions()
                .map(|entry| store.entry(entry).slot)
                .filter(is_expected),
        );
    }
    expected.retain(|&slot| seen.insert(slot));
    // A test is not asked for names, so its next question may come after this one.
    let mut case = Case { run: run.clone() };
    case.decide(&given);
    let asks = if asked.is_some() {
        case.run.asked()
    } else {
        None
    };
    if expected.is_empty() && asks.is_none() {
        return Err("No conclusions have been reached, so there is nothing to test.".to_owned());
    }

    let mut text = format!("- name: {name}\n");
    if run.goal != program.default_goal() || program.goals().nth(1).is_some() {
        text += &format!(
            "  goal: {}\n",
            yaml::string(&run.compiled().full_title(run.goal))
        );
    }
    text += &circumstances(run);
    let given = given
        .iter()
        .map(|premise| (premise.slot, written(run, premise.slot, &premise.value)));
    text += &table(run, "given", given);
    let outline = run.known().outline(expected.iter().map(|slot| slot.scope));
    let expected = expected
        .iter()
        .filter_map(|&slot| Some((slot, written(run, slot, store.value(slot)?))));
    text += &table(run, "expect", expected.chain(outline));
    if let Some(slot) = asks {
        text += &format!("  asks: {}\n", yaml::string(&run.slots().name(slot)));
    }
    Ok(text)
}

/// The date, time and seed, if the program uses them.
fn circumstances(run: &Run) -> String {
    let (ops, clock) = (&run.compiled().code.ops, &run.clock);
    let mut text = String::new();
    if let (true, Value::Date(today)) = (
        ops.contains(&Op::Today) || ops.contains(&Op::Now),
        clock.today(),
    ) {
        text += &format!("  today: {today}\n");
    }
    if let (true, Value::Time(now)) = (ops.contains(&Op::Now), clock.now()) {
        text += &format!(
            "  now: \"{:02}:{:02}:{:02}\"\n",
            now / 3600,
            now / 60 % 60,
            now % 60
        );
    }
    if ops.iter().any(|op| matches!(op, Op::Random(_))) {
        text += &format!("  seed: {}\n", run.seed);
    }
    text
}

/// A value as JSON whose strings are YAML scalars. A list of records stays a length, and a record
/// with its own instance stays `true`, because `Slots::nest` turns those into arrays and objects.
fn written(run: &Run, slot: Slot, value: &Value) -> Json {
    let format = run.compiled().catalogue.format(slot.fact);
    let holds_records = format.ty().record_kind().is_some();
    let format = format.item().unwrap_or_else(|| format.clone());
    Json::String(match value {
        Value::List(list) => {
            return list.iter().map(|item| written(run, slot, item)).collect();
        }
        Value::Integer(length) if holds_records => return Json::from(*length),
        Value::Boolean(true) if holds_records => return Json::Bool(true),
        Value::Record(_) => yaml::string(&run.narrator().show(slot.fact, value)),
        _ => match format.store(value, &run.clock) {
            Stored::Null | Stored::List(_) => "unknown".to_owned(),
            Stored::Boolean(truth) => if truth { "yes" } else { "no" }.to_owned(),
            Stored::Number(digits) => digits,
            Stored::Text(date) if format.ty().kind == Kind::Date => date,
            Stored::Text(text) if means_uncertain(&text) => yaml::quoted(&text),
            Stored::Text(text) => yaml::string(&text),
        },
    })
}

fn table(run: &Run, key: &str, facts: impl Iterator<Item = (Slot, Json)>) -> String {
    match mapping(&run.slots().nest(facts), "    ") {
        lines if lines.is_empty() => lines,
        lines => format!("  {key}:\n{lines}"),
    }
}

fn mapping(facts: &Map<String, Json>, margin: &str) -> String {
    let inner = format!("{margin}  ");
    let lines = facts.iter().map(|(name, json)| {
        format!(
            "{margin}{}{}",
            yaml::key_at(name, margin),
            node(json, &inner)
        )
    });
    lines.collect()
}

/// What follows a key or a dash, with `margin` for any lines under it.
fn node(json: &Json, margin: &str) -> String {
    match json {
        Json::String(scalar) => format!(" {scalar}\n"),
        Json::Object(facts) if !facts.is_empty() => format!("\n{}", mapping(facts, margin)),
        Json::Array(items) if !items.is_empty() => {
            let inner = format!("{margin}  ");
            let lines = items
                .iter()
                .map(|item| format!("{margin}- {}", node(item, &inner).trim_start()));
            format!("\n{}", lines.collect::<String>())
        }
        empty => format!(" {empty}\n"),
    }
}
