//! Matches the records of a scenario file with a program.

use std::ops::Range;
use std::path::Path;

use foldhash::HashSet;

use super::facts::TableOptions;
use super::model::{Asks, Scenario};
use super::reader::Reader;
use crate::check::model::RuleId;
use crate::check::nearest;
use crate::compile::Compiled;
use crate::consult::settings::Settings;
use crate::engine::InstanceTable;
use crate::source::yaml::{Field, Record, Scalar, read_records};
use crate::source::{Code, Diagnostic, Position, abridge, clean};
use crate::value::Clock;

const SCALARS: [&str; 6] = ["name", "goal", "today", "now", "seed", "asks"];
const TABLES: [&str; 2] = ["given", "expect"];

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
        instance_table: InstanceTable::default(),
        errors: Vec::new(),
    };
    let mut scenarios = Vec::new();
    for record in records(path, text).map_err(|error| vec![error])? {
        let blank = Scenario {
            name: format!("scenario {}", scenarios.len() + 1),
            line: first_key(&record).start.line,
            goal,
            settings: Settings {
                verbose: false,
                ..settings.clone()
            },
            instance_table: reader.instance_table.clone(),
            given: Vec::new(),
            expected: Vec::new(),
            written: Default::default(),
            asks: None,
        };
        scenarios.push(reader.scenario(&record, blank));
    }
    if reader.errors.is_empty() {
        Ok(scenarios)
    } else {
        reader.errors.sort_by_key(Diagnostic::line);
        Err(reader.errors)
    }
}

pub(super) fn records(path: &Path, text: &str) -> Result<Vec<Record>, Diagnostic> {
    read_records(path, text, &SCALARS, &TABLES)
}

/// The place that stands for a whole scenario in a message.
fn first_key(record: &Record) -> Range<Position> {
    record
        .first()
        .map_or(Position::whole_line(1), |(key, _)| key.range.clone())
}

impl Reader<'_> {
    fn scenario(&mut self, record: &Record, mut scenario: Scenario) -> Scenario {
        let (errors, mut seen, mut tables) = (self.errors.len(), HashSet::default(), Vec::new());
        for (key, field) in record {
            match field {
                _ if !seen.insert(&key.text) => self.complain(
                    Code::RepeatedKey,
                    &key.range,
                    format!("'{}' is given twice", abridge(&key.text)),
                    "start each scenario with '- '",
                ),
                Field::Table(table) if TABLES.contains(&key.text.as_str()) => {
                    tables.push((key, table))
                }
                Field::Table(_) | Field::List(_) => self.unknown_key(key),
                Field::Scalar(value) => {
                    if let Err(cause) =
                        self.set(&mut scenario, &key.text, clean(&value.text).trim())
                    {
                        self.complain(Code::BadScenarioSetting, &key.range, cause, "");
                    }
                }
            }
        }
        // A value may be `today`, so the clock comes first.
        scenario.settings.clock.get_or_insert_with(Clock::system);
        for (key, table) in tables {
            let options = TableOptions {
                settings: &scenario.settings,
                is_expected: key.text != "given",
            };
            let (premises, written) = self.premises(table, options);
            match key.text.as_str() {
                "given" => scenario.given = premises,
                _ => (scenario.expected, scenario.written) = (premises, written),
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
                Code::ExpectsNothing,
                &first_key(record),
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
            Code::UnknownScenarioKey,
            &key.range,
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
                scenario.asks = Some(if text.ends_with('?') {
                    Asks::Words(text.to_owned())
                } else {
                    Asks::Fact(self.slots().find(text, self.may_suggest())?.slot)
                });
            }
        }
        Ok(())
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
}
