//! Matches the records of a scenario file with a program.

use std::path::Path;

use foldhash::{HashMap, HashSet};

use super::{Asks, Scenario};
use crate::check::model::{FactId, RuleId};
use crate::check::nearest;
use crate::compile::Compiled;
use crate::consult::answers::means_uncertain;
use crate::consult::consultation::negate_if;
use crate::consult::slots::{NamedSlot, Slots};
use crate::consult::{Rejection, Settings};
use crate::engine::{Premise, Roster};
use crate::english;
use crate::source::yaml::{Field, Record, Scalar, read_records};
use crate::source::{Diagnostic, abridge, clean};
use crate::syntax::unquote;
use crate::value::{Clock, Kind, Stored, Value};

const SCALARS: [&str; 6] = ["name", "goal", "today", "now", "seed", "asks"];
const TABLES: [&str; 2] = ["given", "expect"];
/// How many errors in one file are reported.
const MOST_ERRORS: usize = 20;

struct Reader<'a> {
    program: &'a Compiled,
    path: &'a Path,
    roster: Roster,
    /// Each with its line.
    errors: Vec<(usize, Diagnostic)>,
}

/// The scenarios in a file. `goal` and `settings` serve for those that do not give their own.
pub(crate) fn read(
    program: &Compiled,
    path: &Path,
    text: &str,
    goal: RuleId,
    settings: &Settings,
) -> Result<Vec<Scenario>, Vec<Diagnostic>> {
    let mut reader = Reader {
        program,
        path,
        roster: Roster::default(),
        errors: Vec::new(),
    };
    let mut scenarios = Vec::new();
    for record in records(path, text).map_err(|error| vec![error])? {
        let blank = Scenario {
            name: format!("scenario {}", scenarios.len() + 1),
            line: record.first().map_or(1, |(key, _)| key.line),
            goal,
            settings: Settings {
                verbose: false,
                ..settings.clone()
            },
            roster: reader.roster.clone(),
            given: Vec::new(),
            expected: Vec::new(),
            asks: None,
        };
        scenarios.push(reader.scenario(&record, blank));
    }
    if reader.errors.is_empty() {
        Ok(scenarios)
    } else {
        reader.errors.sort_by_key(|&(line, _)| line);
        Err(reader.errors.into_iter().map(|(_, error)| error).collect())
    }
}

pub(super) fn records(path: &Path, text: &str) -> Result<Vec<Record>, Diagnostic> {
    read_records(path, text, &SCALARS, &TABLES)
}

impl Reader<'_> {
    fn complain(&mut self, line: usize, message: String, hint: &str) {
        if self.errors.len() < MOST_ERRORS {
            let error = Diagnostic::about_line(self.path, line, message);
            self.errors.push((
                line,
                if hint.is_empty() {
                    error
                } else {
                    error.hint(hint)
                },
            ));
        }
    }

    fn scenario(&mut self, record: &Record, mut scenario: Scenario) -> Scenario {
        let (errors, mut seen, mut tables) = (self.errors.len(), HashSet::default(), Vec::new());
        for (key, field) in record {
            match field {
                _ if !seen.insert(&key.text) => self.complain(
                    key.line,
                    format!("'{}' is given twice", abridge(&key.text)),
                    "start each scenario with '- '",
                ),
                Field::Table(table) if TABLES.contains(&key.text.as_str()) => {
                    tables.push((key, table))
                }
                Field::Table(_) => self.unknown_key(key),
                Field::Scalar(value) => {
                    if let Err(cause) =
                        self.set(&mut scenario, &key.text, clean(&value.text).trim())
                    {
                        self.complain(key.line, cause, "");
                    }
                }
            }
        }
        // A value may be `today`, so the clock comes first.
        scenario.settings.clock.get_or_insert_with(Clock::system);
        for (key, table) in tables {
            let premises = self.premises(table, &scenario.settings);
            match key.text.as_str() {
                "given" => scenario.given = premises,
                _ => scenario.expected = premises,
            }
        }
        let tests_something = scenario.asks.is_some()
            || scenario
                .expected
                .iter()
                .any(|expected| !scenario.given.contains(expected));
        if !tests_something && self.errors.len() == errors {
            let beyond = if scenario.expected.is_empty() {
                ""
            } else {
                " but what it is given"
            };
            self.complain(
                scenario.line,
                format!("'{}' expects nothing{beyond}", abridge(&scenario.name)),
                "list conclusions under 'expect', or name the next question with 'asks'",
            );
        }
        scenario
    }

    fn unknown_key(&mut self, key: &Scalar) {
        let keys = SCALARS.into_iter().chain(TABLES);
        let advice =
            nearest(&key.text, keys.clone()).map(|near| format!("; did you mean '{near}'?"));
        self.complain(
            key.line,
            format!(
                "there is no key '{}'{}",
                abridge(&key.text),
                advice.unwrap_or_default()
            ),
            &format!(
                "the keys are {}; indent facts under the last two",
                keys.collect::<Vec<_>>().join(", ")
            ),
        );
    }

    fn set(&self, scenario: &mut Scenario, key: &str, text: &str) -> Result<(), String> {
        let settings = &mut scenario.settings;
        let clock = || settings.clock.clone().unwrap_or_else(Clock::system);
        let about = |cause| format!("'{key}': {cause}");
        match key {
            _ if text.is_empty() => return Err(format!("'{key}' has no value")),
            "name" => scenario.name = text.to_owned(),
            "goal" => scenario.goal = self.goal(text)?,
            "today" => settings.clock = Some(clock().with_today(text).map_err(about)?),
            "now" => settings.clock = Some(clock().with_now(text).map_err(about)?),
            "seed" => settings.seed = Some(text.parse().or(Err("'seed' needs a whole number"))?),
            _ => {
                scenario.asks = Some(match text.ends_with('?') {
                    true => Asks::Words(text.to_owned()),
                    false => Asks::Fact(self.find(text)?.slot),
                });
            }
        }
        Ok(())
    }

    fn find(&self, name: &str) -> Result<NamedSlot, String> {
        let slots = Slots {
            program: self.program,
            roster: &self.roster,
        };
        slots.find(name, self.may_suggest())
    }

    fn may_suggest(&self) -> bool {
        self.errors.len() < MOST_ERRORS
    }

    fn goal(&self, pattern: &str) -> Result<RuleId, String> {
        self.program.find_rule(pattern, true).ok_or_else(|| {
            let catalogue = &self.program.catalogue;
            let names = catalogue
                .rule_ids()
                .filter_map(|rule| catalogue.rule_name(rule));
            let near = self
                .may_suggest()
                .then(|| nearest(pattern, names))
                .flatten();
            let advice = near.map(|near| format!("; did you mean '{near}'?"));
            format!(
                "there is no rule '{}'{}",
                abridge(pattern),
                advice.unwrap_or_default()
            )
        })
    }

    /// A table's own entries replace those that it merges in. The library bounds the nesting.
    fn premises(&mut self, table: &Record, settings: &Settings) -> Vec<Premise> {
        let (mut merged, mut own, mut lines) = (Vec::new(), Vec::new(), HashMap::default());
        for (name, field) in table {
            match field {
                Field::Table(inner) => merged.extend(self.premises(inner, settings)),
                Field::Scalar(value) => match self.premise(name, value, settings) {
                    Err(cause) => self.complain(name.line, cause, ""),
                    Ok(premise) => match lines.insert(premise.slot, name.line) {
                        Some(line) => self.complain(
                            name.line,
                            format!("'{}' repeats the fact on line {line}", abridge(&name.text)),
                            "",
                        ),
                        None => own.push(premise),
                    },
                },
            }
        }
        merged.retain(|premise| lines.insert(premise.slot, 0).is_none());
        merged.extend(own);
        merged
    }

    fn premise(
        &self,
        name: &Scalar,
        value: &Scalar,
        settings: &Settings,
    ) -> Result<Premise, String> {
        let name = clean(&name.text);
        let named = self.find(&name)?;
        let value = self
            .value(named.slot.fact, value, settings)
            .map_err(|cause| format!("'{}' {cause}", abridge(&name)))?;
        Ok(Premise {
            slot: named.slot,
            value: negate_if(value, named.negated),
        })
    }

    fn value(&self, fact: FactId, scalar: &Scalar, settings: &Settings) -> Result<Value, String> {
        let (catalogue, text) = (&self.program.catalogue, clean(&scalar.text));
        let kind = catalogue.kind(fact);
        // YAML knows nothing of the curly quotes that a word processor makes.
        let inner = unquote(&text).filter(|_| !scalar.is_quoted);
        let is_literal =
            (scalar.is_quoted || inner.is_some()) && matches!(kind, Kind::String | Kind::Gender);
        let text = inner.unwrap_or(if is_literal { &text } else { text.trim() });
        let text = match text.to_ascii_lowercase().as_str() {
            _ if is_literal => text,
            "" => return Err("has no value; write unknown if it is uncertain".to_owned()),
            word if means_uncertain(word) || matches!(word, "~" | "null") => {
                return Ok(Value::Uncertain);
            }
            "y" | "true" if catalogue.details(fact).is_yes_or_no => "yes",
            "n" | "false" if catalogue.details(fact).is_yes_or_no => "no",
            _ => text,
        };
        let clock = settings.clock.clone().unwrap_or_else(Clock::system);
        match catalogue.format(fact).restore(
            &Stored::Text(text.to_owned()),
            settings.date_order,
            &clock,
        ) {
            Ok(Value::Text(gender)) if kind == Kind::Gender => {
                Ok(Value::Text(english::gender(&gender).into()))
            }
            Ok(value) => Ok(value),
            Err(refusal) => Err(format!(
                "cannot be '{}': {}",
                abridge(text),
                Rejection(refusal.0).as_clause()
            )),
        }
    }
}
