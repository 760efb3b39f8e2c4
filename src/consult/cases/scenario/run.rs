//! Runs a scenario, and says what went wrong.

use super::model::{Asks, Scenario};
use super::places::rounded_as_written;
use crate::compile::Program;
use crate::consult::cases::case::Case;
use crate::consult::facts::existence::{describe_stray, existence};
use crate::consult::state::givens;
use crate::consult::state::overwriters::Overwriters;
use crate::consult::state::run::Run;
use crate::consult::text::exact::as_shown;
use crate::consult::text::questions::{Naming, question_text};
use crate::engine::{Coverage, Premise, Scope, Slot};
use crate::source::Diagnostic;
use crate::value::Value;

impl Scenario {
    /// The lines that explain a failure; none for a pass. Adds to `coverage` if there is one.
    pub fn run(&self, program: &Program, coverage: &mut Option<Box<Coverage>>) -> Vec<String> {
        let mut case = Case {
            run: self.blank_run(program),
        };
        case.run.machine.coverage = coverage.take();
        let strays = self
            .given
            .iter()
            .zip(existence(case.run.slots(), &self.given));
        let strays: Vec<String> = strays
            .filter_map(|(given, existence)| {
                describe_stray(case.run.slots(), given.slot, existence)
            })
            .collect();
        case.decide(&self.given);
        let faults = if strays.is_empty() {
            self.faults(&mut case)
        } else {
            Ok(strays)
        };
        *coverage = case.run.machine.coverage.take();
        faults.unwrap_or_else(|error| vec![format!("the program stops: {}", error.headline())])
    }

    /// A sentence for each given fact that the rules contradict.
    pub fn contradictions(&self, program: &Program) -> Vec<String> {
        let is_suspect = |given: &Premise| givens::may_be_contradicted(&program.0, given.slot.fact);
        if !self.given.iter().any(is_suspect) {
            return Vec::new();
        }
        givens::contradictions(&self.blank_run(program), &self.given, self.given.len())
    }

    fn blank_run(&self, program: &Program) -> Run {
        let mut run = Run::start(program, self.settings.clone(), self.goal);
        run.machine.store.instance_table = self.instance_table.clone();
        run
    }

    fn faults(&self, case: &mut Case) -> Result<Vec<String>, Diagnostic> {
        let lacking = case.run.need()?;
        let mut faults = self.wrong_question(case, lacking);
        let overwriters = lacking.map(|_| Overwriters::new(case.run.compiled(), self.goal));
        for expected in &self.expected {
            let wanted = &expected.value;
            let slot = match locate(case, expected.slot)? {
                Ok(slot) => slot,
                // An earlier fault already says that the list is not as expected.
                Err(holder)
                    if self.expected.iter().any(|other| other.slot == holder)
                        && !faults.is_empty() =>
                {
                    continue;
                }
                Err(_) => {
                    let name = case.run.slots().name(expected.slot);
                    faults.push(format!("wanted: a value for '{name}'"));
                    faults.push(match case.run.asked().or(lacking) {
                        Some(needed) => {
                            format!("got:    no such instance, as {}", lacks(case, needed))
                        }
                        None => "got:    no such instance".to_owned(),
                    });
                    continue;
                }
            };
            let so_far = case.work_out(slot)?;
            let (program, store) = (case.run.compiled(), &case.run.machine.store);
            let is_open = overwriters
                .as_ref()
                .is_some_and(|it| it.may_change(program, store, slot));
            let open = if is_open { lacking } else { None };
            let written = self
                .written
                .get(&expected.slot)
                .map_or(&[][..], Vec::as_slice);
            let got = if open.is_none() { so_far } else { None };
            if let Some(got) = &got
                && agrees(case, slot, got, wanted, written)?
            {
                continue;
            }
            faults.push(format!("wanted: {}", case.exact_sentence(slot, wanted)));
            match (got, open.or(case.run.asked())) {
                (Some(Value::List(list)), _) if matches!(wanted, Value::Integer(_)) => {
                    faults.extend(explanation(case, slot, &Value::Integer(list.len() as i64)));
                }
                (Some(got), _) => faults.extend(explanation(case, slot, &got)),
                (None, Some(needed)) if needed != slot => {
                    faults.push(format!("got:    no conclusion, as {}", lacks(case, needed)));
                }
                (None, _) => faults.push(match lacking.filter(|&needed| needed != slot) {
                    Some(needed) => format!("got:    no conclusion, as {}", lacks(case, needed)),
                    None => "got:    no conclusion, as no rule decides it in this case".to_owned(),
                }),
            }
        }
        // Checking the ranges is no part of what the scenario covers.
        let coverage = case.run.machine.coverage.take();
        let refusals: Vec<String> = self
            .given
            .iter()
            .filter_map(|given| refusal(case, given))
            .collect();
        case.run.machine.coverage = coverage;
        Ok(if refusals.is_empty() {
            faults
        } else {
            refusals
        })
    }

    fn wrong_question(&self, case: &Case, asked: Option<Slot>) -> Vec<String> {
        let question = case
            .run
            .asked()
            .map(|slot| question_text(case.run.known(), slot, Naming::InFull));
        let about = |slot| format!("a question about '{}'", case.run.slots().name(slot));
        let wanted = match &self.asks {
            Some(Asks::Fact(slot)) if asked != Some(*slot) => about(*slot),
            Some(Asks::Words(words))
                if question
                    .as_ref()
                    .is_none_or(|text| text.to_lowercase() != words.to_lowercase()) =>
            {
                words.clone()
            }
            _ => return Vec::new(),
        };
        let got = match (&self.asks, asked, question) {
            (Some(Asks::Words(_)), _, Some(text)) => text,
            (_, Some(slot), _) => about(slot),
            _ => "no question, as the consultation is over".to_owned(),
        };
        vec![format!("wanted: {wanted}"), format!("got:    {got}")]
    }
}

/// Finds the slot that an expectation means. A rule may have put other instances in a list or record
/// than those that the scenario's file numbered, so each is looked up by its place. The inner error
/// is the list or record that has no instance in that place.
fn locate(case: &mut Case, slot: Slot) -> Result<Result<Slot, Slot>, Diagnostic> {
    let (instance_table, mut scope) =
        (case.run.machine.store.instance_table.clone(), Scope::SHARED);
    let mut origins: Vec<_> = instance_table
        .members(slot.scope)
        .into_iter()
        .map(|member| instance_table.origin(member))
        .collect();
    origins.sort_by_key(|origin| origin.depth);
    for origin in origins {
        let held = match locate(case, origin.holder)? {
            Ok(holder) => case.work_out(holder)?,
            missing => return Ok(missing),
        };
        let item = match &held {
            Some(Value::List(list)) => list.get((origin.place as usize).wrapping_sub(1)),
            other => other.as_ref(),
        };
        let Some(&Value::Record(instance)) = item else {
            return Ok(Err(origin.holder));
        };
        scope = instance_table.bind(scope, instance);
    }
    Ok(Ok(instance_table.slot(
        &case.run.compiled().catalogue.records,
        scope,
        slot.fact,
    )))
}

/// `written` has the text of the expected value, or of each of its items.
fn agrees(
    case: &mut Case,
    slot: Slot,
    got: &Value,
    wanted: &Value,
    written: &[String],
) -> Result<bool, Diagnostic> {
    Ok(match (got, wanted) {
        (Value::List(list), Value::Integer(length)) => list.len() as i64 == *length,
        (Value::List(got), Value::List(wanted)) => {
            let mut holds = got.len() == wanted.len();
            for (index, (got, wanted)) in got.iter().zip(wanted.iter()).enumerate() {
                holds &= agrees(
                    case,
                    slot,
                    got,
                    wanted,
                    written.get(index..).unwrap_or_default(),
                )?;
            }
            holds
        }
        (Value::Record(instance), _) => {
            let called = case.by_name(got.clone())?;
            let name = case.run.slots().name_of(*instance);
            let name = name.and_then(|name| case.run.machine.store.value(name));
            // The name as given will do, unless words in brackets were added to tell it from a namesake.
            let is_enough = match (&called, name) {
                (Value::Text(called), Some(Value::Text(name))) => {
                    !called.ends_with(')') || called.to_lowercase().ends_with(&name.to_lowercase())
                }
                _ => false,
            };
            called.same_as(wanted) || (is_enough && name.is_some_and(|name| name.same_as(wanted)))
        }
        _ => {
            let shown = as_shown(
                case.run.known(),
                case.run.settings.date_order,
                slot.fact,
                got,
            );
            let finer = written
                .first()
                .and_then(|text| rounded_as_written(got, &shown, wanted, text));
            got.same_as(wanted) || finer.unwrap_or(shown).same_as(wanted)
        }
    })
}

fn lacks(case: &Case, slot: Slot) -> String {
    format!(
        "the scenario does not give '{}'",
        case.run.slots().name(slot)
    )
}

fn explanation(case: &Case, slot: Slot, got: &Value) -> Vec<String> {
    let (sentence, report) = (case.exact_sentence(slot, got), case.run.report_on(slot));
    let reasons = report
        .lines()
        .filter(|line| !line.is_empty() && *line != sentence);
    std::iter::once(format!("got:    {sentence}"))
        .chain(reasons.map(str::to_owned))
        .collect()
}

/// The complaint about a given value that its range rules out. No person could give that answer, so
/// the scenario would prove nothing.
fn refusal(case: &mut Case, given: &Premise) -> Option<String> {
    let rejection = givens::out_of_range(&mut case.run, given)?;
    Some(format!(
        "'{}' cannot be {}: {}",
        case.run.slots().name(given.slot),
        case.run.narrator().show(given.slot.fact, &given.value),
        rejection.as_clause()
    ))
}
