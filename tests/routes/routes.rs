//! Each way of putting a case to `ys`, held to the evaluator.

use std::cell::OnceCell;
use std::collections::BTreeMap;
use std::fs;

use serde_json::Value as Json;
use ys::Program;

use crate::Checked;
use crate::c_api::CApi;
use crate::expected::{Doubts, Expected};
use crate::generate::Case;
use crate::model::{Fact, Facts, Model, Slot, Value};
use crate::person::Person;
use crate::server::Server;
use crate::sessions::{Library, Piped, Session, Web};
use crate::support::{Scratch, program};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum FrontEnd {
    Library,
    Terminal,
    Protocol,
    C,
    Web,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Route {
    Answer(FrontEnd),
    SaveThenLoad(FrontEnd),
    ForgetThenAnswer(FrontEnd),
    /// A file of facts, loaded through the library.
    Load,
    FactsFlag,
    Csv,
    JsonLines,
    Scenarios,
    /// No route of its own: a certain result with no stated doubt must survive each way of settling the unknowns.
    Settling,
}

/// One program, ready to be reached by any route.
pub struct Trial<'a> {
    model: &'a Model,
    program: Program,
    scratch: Scratch,
    server: OnceCell<Server>,
    /// How often each thing of interest has happened.
    pub counts: BTreeMap<String, usize>,
}

static NO_OVERRIDES: Facts = Facts::new();

impl<'a> Trial<'a> {
    pub fn new(model: &'a Model) -> Self {
        let (source, scratch) = (model.to_string(), Scratch::new());
        scratch.write("main.ys", &source);
        Trial {
            model,
            program: program(&source),
            scratch,
            server: OnceCell::new(),
            counts: BTreeMap::new(),
        }
    }

    /// Each of these routes that gets the case wrong, with what it did.
    pub fn faults(&mut self, routes: &[Route], case: &Case) -> Vec<(Route, String)> {
        let plain = Expected::new(self.model, &case.answers, &NO_OVERRIDES);
        let overridden = Expected::new(self.model, &case.answers, &case.overrides);
        for shape in plain.shapes.union(&overridden.shapes) {
            self.count(format!("shape {shape:?}"));
        }
        let fault =
            |&route: &Route| Some((route, self.check(route, case, [&plain, &overridden]).err()?));
        routes.iter().filter_map(fault).collect()
    }

    fn check(&mut self, route: Route, case: &Case, both: [&Expected; 2]) -> Checked {
        let [plain, overridden] = both;
        match route {
            Route::Answer(front_end)
            | Route::SaveThenLoad(front_end)
            | Route::ForgetThenAnswer(front_end) => {
                let mut person = Person::new(self.model);
                let checked = self.consult(route, front_end, &mut person, case, plain);
                for fact in &person.asked_again {
                    self.count(format!("{fact:?} asked again"));
                }
                checked.map_err(|fault| {
                    format!("{fault}\nafter these steps:\n{}", person.steps.join("\n"))
                })
            }
            Route::Load => {
                let (answered, given) = (
                    self.doubts_when_answered(plain, case)?,
                    self.doubts_when_given(plain)?,
                );
                if !plain.needs_supplied_conclusion {
                    same_doubts(&given, &answered)?;
                }
                self.doubts_when_given(overridden).map(drop)
            }
            Route::FactsFlag => self.check_facts_flag(both[case.choice % 2]),
            Route::Csv => self.check_csv(&both),
            Route::JsonLines => self.check_json_lines(&both),
            Route::Scenarios => self.check_scenarios(&both),
            Route::Settling => {
                self.check_settling(plain, &self.doubts_when_answered(plain, case)?)?;
                both.iter().try_for_each(|expected| {
                    self.check_settling(expected, &self.doubts_when_given(expected)?)
                })
            }
        }
    }

    fn count(&mut self, event: String) {
        *self.counts.entry(event).or_default() += 1;
    }

    fn start(&self, front_end: FrontEnd) -> Box<dyn Session + '_> {
        match front_end {
            FrontEnd::Library => Box::new(Library::start(&self.program)),
            FrontEnd::Terminal => Box::new(Piped::start(&self.scratch.path(""), &[])),
            FrontEnd::Protocol => Box::new(Piped::start(&self.scratch.path(""), &["-j"])),
            FrontEnd::C => Box::new(CApi::start(&self.scratch.path("main.ys"))),
            FrontEnd::Web => Box::new(Web::start(
                self.server
                    .get_or_init(|| Server::start(&self.model.to_string(), &[])),
            )),
        }
    }

    fn consult(
        &self,
        route: Route,
        front_end: FrontEnd,
        person: &mut Person,
        case: &Case,
        expected: &Expected,
    ) -> Checked {
        let mut session = self.start(front_end);
        let turn = match route {
            Route::SaveThenLoad(_) => {
                // About half of the saves are made before the last question.
                person.answer_some(&mut *session, &case.answers, 1 + case.choice % 12)?;
                let file = self.scratch.path("saved.json");
                session.save(&file);
                session = self.start(front_end);
                session.load(&file);
                person.steps.push(format!(
                    "save and load {}",
                    fs::read_to_string(file).unwrap()
                ));
                let mut unsaved = case.answers.clone();
                unsaved.retain(|slot, _| !person.said.contains_key(slot));
                person.answer_all(&mut *session, &unsaved)?
            }
            Route::ForgetThenAnswer(_) => {
                person.answer_all(&mut *session, &case.mistakes)?;
                let turn = person.correct(&mut *session, &case.answers, case.choice)?;
                session.save(&self.scratch.path("saved.json"));
                person.check_dropped(
                    &serde_json::from_str(&self.scratch.read("saved.json")).unwrap(),
                )?;
                turn
            }
            _ => person.answer_all(&mut *session, &case.answers)?,
        };
        let doubts = expected.check_report(&turn)?;
        // Once loaded, an answer for a conclusion is a given, which no guard can change.
        if matches!(route, Route::SaveThenLoad(_)) && expected.needs_supplied_conclusion {
            return check_nothing_hidden(expected, &doubts);
        }
        same_doubts(&doubts, &self.doubts_when_answered(expected, case)?)
    }

    /// The library's doubts are the ones that the other routes must match.
    fn doubts_when_answered(&self, expected: &Expected, case: &Case) -> Checked<Doubts> {
        let find = || {
            let turn = Person::new(self.model)
                .answer_all(&mut Library::start(&self.program), &case.answers)?;
            expected.check_report(&turn)
        };
        expected.doubts_when_answered.get_or_init(find).clone()
    }

    fn doubts_when_given(&self, expected: &Expected) -> Checked<Doubts> {
        let find = || {
            let (mut library, json) = (
                Library::start(&self.program),
                nested(&expected.givens, Value::json),
            );
            self.scratch.write("facts.json", &json);
            library.load(&self.scratch.path("facts.json"));
            expected
                .check_report(&library.turn())
                .map_err(|fault| format!("{fault}\ngiven {json}"))
        };
        expected.doubts_when_given.get_or_init(find).clone()
    }

    fn check_settling(&mut self, expected: &Expected, doubts: &Doubts) -> Checked {
        let is_unknown =
            |(slot, value): (&Slot, &Value)| *value == Value::Uncertain && slot.0 != Fact::Name;
        if !doubts.is_empty() {
            self.count("doubt stated".to_owned());
        } else if expected.givens.iter().any(is_unknown) && !expected.results.iter().all(is_unknown)
        {
            self.count("certain in spite of an unknown".to_owned());
        }
        check_nothing_hidden(expected, doubts)
    }

    fn check_facts_flag(&self, expected: &Expected) -> Checked {
        self.scratch
            .write("givens.json", nested(&expected.givens, Value::json));
        let turn = Piped::start(&self.scratch.path(""), &["-f", "givens.json"]).turn();
        same_doubts(
            &expected.check_report(&turn)?,
            &self.doubts_when_given(expected)?,
        )
    }

    /// Runs `ys` on a file, and gives what it wrote to standard output.
    fn run_on(&self, file: &str, content: &str, flags: &str) -> String {
        self.scratch.write(file, content);
        String::from_utf8(
            self.scratch
                .run(&format!("ys main.ys {flags} {file}"), "")
                .stdout,
        )
        .unwrap()
    }

    fn check_csv(&self, cases: &[&Expected]) -> Checked {
        let mut slots = self.model.slots();
        slots.retain(|slot| cases.iter().any(|case| case.givens.contains_key(slot)));
        let line = |cell: &dyn Fn(&Slot) -> String| {
            slots.iter().map(cell).collect::<Vec<_>>().join(",") + "\n"
        };
        let mut input = line(&|slot| slot.name());
        for case in cases {
            input += &line(&|slot| {
                case.givens
                    .get(slot)
                    .map(|it| it.typed())
                    .unwrap_or_default()
            });
        }
        self.check_batch("cases.csv", &input, cases, |output| {
            let mut lines = output.lines().map(|line| line.split(','));
            let headings: Vec<&str> = lines.next().into_iter().flatten().collect();
            let member = |(heading, cell): (&&str, &str)| {
                let value = match cell {
                    "yes" | "no" => Json::from(cell == "yes"),
                    "unknown" => Json::Null,
                    _ => Json::from(cell),
                };
                (!cell.is_empty()).then(|| (heading.to_string(), value))
            };
            lines
                .map(|cells| Json::Object(headings.iter().zip(cells).filter_map(member).collect()))
                .collect()
        })
    }

    fn check_json_lines(&self, cases: &[&Expected]) -> Checked {
        let input: String = cases
            .iter()
            .map(|case| nested(&case.givens, Value::json) + "\n")
            .collect();
        self.check_batch("cases.jsonl", &input, cases, |output| {
            output
                .lines()
                .map(|line| serde_json::from_str(line).unwrap())
                .collect()
        })
    }

    /// Tries it with and without `--doubts`, which may change how rows are decided.
    fn check_batch(
        &self,
        file: &str,
        input: &str,
        cases: &[&Expected],
        read: fn(&str) -> Vec<Json>,
    ) -> Checked {
        for flags in ["--batch", "--doubts --batch"] {
            let output = self.run_on(file, input, flags);
            let explain =
                |fault| format!("{fault}\nwith {flags} of:\n{input}which gave:\n{output}");
            let rows = read(&output);
            if rows.len() != cases.len() {
                return Err(explain("rows are missing".to_owned()));
            }
            for (mut row, expected) in rows.into_iter().zip(cases) {
                let doubts = row
                    .as_object_mut()
                    .unwrap()
                    .remove("doubts")
                    .unwrap_or_default();
                let member = |(slot, value): (&Slot, &Value)| {
                    (slot.name(), serde_json::from_str(&value.json()).unwrap())
                };
                let wanted = Json::Object(expected.results.iter().map(member).collect());
                if row != wanted {
                    return Err(explain(format!("a row should be {wanted}")));
                }
                if flags.contains("--doubts") {
                    let names: Vec<&str> = match &doubts {
                        Json::Array(names) => names.iter().filter_map(Json::as_str).collect(),
                        cell => cell.as_str().unwrap_or_default().split(';').collect(),
                    };
                    let named = expected.doubts(names.into_iter()).map_err(explain)?;
                    same_doubts(&named, &self.doubts_when_given(expected)?).map_err(explain)?;
                }
            }
        }
        Ok(())
    }

    fn check_scenarios(&self, cases: &[&Expected]) -> Checked {
        // `ys` refuses a scenario that expects only what it is given.
        let mut cases = cases.to_vec();
        cases.retain(|case| {
            case.results
                .keys()
                .any(|slot| !case.givens.contains_key(slot))
        });
        let Some(first) = cases.first() else {
            return Ok(());
        };
        let scenario = |name: &str, givens: &Facts, results: &Facts| {
            format!(
                "- name: {name}\n  given: {}\n  expect: {}\n",
                nested(givens, Value::typed),
                nested(results, Value::typed)
            )
        };
        let mut input: String = (1..)
            .zip(&cases)
            .map(|(number, case): (u8, _)| {
                scenario(&format!("right {number}"), &case.givens, &case.results)
            })
            .collect();
        // One scenario expects another value, to show that scenarios can fail.
        let (&slot, &value) = first
            .results
            .iter()
            .find(|(slot, _)| !first.givens.contains_key(slot))
            .unwrap();
        let other = slot
            .0
            .choices()
            .into_iter()
            .find(|&other| other != value)
            .unwrap();
        input += &scenario("wrong", &first.givens, &Facts::from([(slot, other)]));
        let output = self.run_on("cases.yaml", &input, "--test");
        if output.contains("failed: wrong")
            && output.contains(&format!("{} passed, 1 failed", cases.len()))
        {
            return Ok(());
        }
        Err(format!(
            "only 'wrong' should fail of:\n{input}which gave:\n{output}"
        ))
    }
}

fn check_nothing_hidden(expected: &Expected, doubts: &Doubts) -> Checked {
    if !doubts.is_empty() {
        return Ok(());
    }
    match expected.possible_change() {
        Some(change) => Err(format!(
            "no doubt is stated, but {change}\ngiven {}",
            nested(&expected.givens, Value::json)
        )),
        None => Ok(()),
    }
}

fn same_doubts(stated: &Doubts, by_library: &Doubts) -> Checked {
    if stated == by_library {
        return Ok(());
    }
    Err(format!(
        "its doubts are {stated:?}, but another route's are {by_library:?}"
    ))
}

/// The facts as one JSON or YAML object, with the parcels as an array of objects.
pub fn nested(facts: &Facts, write: fn(Value) -> String) -> String {
    object_of(0, facts, write)
}

fn object_of(place: usize, facts: &Facts, write: fn(Value) -> String) -> String {
    let member = |(slot, &value): (&Slot, &Value)| {
        let written = match (slot.0, value) {
            (Fact::Parcels, Value::Count(length)) => {
                let parcels = (1..=length as usize).map(|place| object_of(place, facts, write));
                format!("[{}]", parcels.collect::<Vec<_>>().join(", "))
            }
            _ => write(value),
        };
        format!("\"{}\": {written}", slot.0.name())
    };
    let members = facts.iter().filter(|(slot, _)| slot.1 == place).map(member);
    format!("{{{}}}", members.collect::<Vec<_>>().join(", "))
}
