//! Runs a scenario, and says what went wrong.

use super::model::{Asks, Scenario};
use crate::compile::Program;
use crate::consult::Consultation;
use crate::engine::{Coverage, Premise, Scope, Slot};
use crate::source::Diagnostic;
use crate::value::Value;

impl Scenario {
    /// The lines that explain a failure; none for a pass. Adds to `coverage` if there is one.
    pub fn run(&self, program: &Program, coverage: &mut Option<Box<Coverage>>) -> Vec<String> {
        let mut trial = Consultation::start(program, self.settings.clone(), self.goal);
        trial.machine.coverage = coverage.take();
        trial.machine.store.roster = self.roster.clone();
        let strays = self.given.iter().zip(trial.existence(&self.given));
        let strays: Vec<String> = strays
            .filter_map(|(given, existence)| trial.describe_stray(given.slot, existence))
            .collect();
        trial.decide(&self.given);
        let faults = match strays.is_empty() {
            true => self.faults(&mut trial),
            false => Ok(strays),
        };
        *coverage = trial.machine.coverage.take();
        faults.unwrap_or_else(|error| vec![format!("the program stops: {}", error.headline())])
    }

    fn faults(&self, trial: &mut Consultation) -> Result<Vec<String>, Diagnostic> {
        let lacking = trial.need()?;
        let mut faults = self.wrong_question(trial, lacking);
        // Working a fact out sets the goal aside, so note first which ones it has left open.
        let is_open = |expected: &Premise| lacking.filter(|_| may_change(trial, expected.slot));
        let open: Vec<Option<Slot>> = self.expected.iter().map(is_open).collect();
        for (expected, open) in self.expected.iter().zip(open) {
            let wanted = &expected.value;
            let slot = match locate(trial, expected.slot)? {
                Ok(slot) => slot,
                // What is wrong with the list has been said.
                Err(holder)
                    if self.expected.iter().any(|other| other.slot == holder)
                        && !faults.is_empty() =>
                {
                    continue;
                }
                Err(_) => {
                    let name = trial.slots().name(expected.slot);
                    faults.push(format!("wanted: a value for '{name}'"));
                    faults.push(match trial.asked().or(lacking) {
                        Some(needed) => {
                            format!("got:    no such instance, as {}", lacks(trial, needed))
                        }
                        None => "got:    no such instance".to_owned(),
                    });
                    continue;
                }
            };
            let got = trial.work_out(slot)?.filter(|_| open.is_none());
            if let Some(got) = &got
                && agrees(trial, slot, got, wanted)?
            {
                continue;
            }
            faults.push(format!("wanted: {}", trial.exact_sentence(slot, wanted)));
            match (got, open.or(trial.asked())) {
                (Some(Value::List(list)), _) if matches!(wanted, Value::Integer(_)) => {
                    faults.extend(explanation(trial, slot, &Value::Integer(list.len() as i64)));
                }
                (Some(got), _) => faults.extend(explanation(trial, slot, &got)),
                (None, Some(needed)) if needed != slot => {
                    faults.push(format!(
                        "got:    no conclusion, as {}",
                        lacks(trial, needed)
                    ));
                }
                (None, _) => faults.push(match lacking.filter(|&needed| needed != slot) {
                    Some(needed) => format!("got:    no conclusion, as {}", lacks(trial, needed)),
                    None => "got:    no conclusion, as no rule decides it in this case".to_owned(),
                }),
            }
        }
        // Checking the ranges is no part of what the scenario covers.
        let coverage = trial.machine.coverage.take();
        let refusals: Vec<String> = self
            .given
            .iter()
            .filter_map(|given| refusal(trial, given))
            .collect();
        trial.machine.coverage = coverage;
        Ok(if refusals.is_empty() {
            faults
        } else {
            refusals
        })
    }

    fn wrong_question(&self, trial: &Consultation, asked: Option<Slot>) -> Vec<String> {
        let question = trial.worded_question(false).map(|question| question.text);
        let about = |slot| format!("a question about '{}'", trial.slots().name(slot));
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

/// The same fact for the instances that its lists and records turn out to hold, which rules may have
/// put there. The error is the list or record that has none in that place.
fn locate(trial: &mut Consultation, slot: Slot) -> Result<Result<Slot, Slot>, Diagnostic> {
    let (roster, mut scope) = (trial.machine.store.roster.clone(), Scope::SHARED);
    let mut origins: Vec<_> = roster
        .members(slot.scope)
        .into_iter()
        .map(|member| roster.origin(member))
        .collect();
    origins.sort_by_key(|origin| origin.depth);
    for origin in origins {
        let held = match locate(trial, origin.holder)? {
            Ok(holder) => trial.work_out(holder)?,
            missing => return Ok(missing),
        };
        let item = match &held {
            Some(Value::List(list)) => list.get((origin.place as usize).wrapping_sub(1)),
            other => other.as_ref(),
        };
        let Some(&Value::Record(instance)) = item else {
            return Ok(Err(origin.holder));
        };
        scope = roster.bind(scope, instance);
    }
    Ok(Ok(roster.slot(
        &trial.compiled().catalogue.records,
        scope,
        slot.fact,
    )))
}

fn agrees(
    trial: &mut Consultation,
    slot: Slot,
    got: &Value,
    wanted: &Value,
) -> Result<bool, Diagnostic> {
    Ok(match (got, wanted) {
        (Value::List(list), Value::Integer(length)) => list.len() as i64 == *length,
        (Value::List(got), Value::List(wanted)) => {
            let mut holds = got.len() == wanted.len();
            for (got, wanted) in got.iter().zip(wanted.iter()) {
                holds &= agrees(trial, slot, got, wanted)?;
            }
            holds
        }
        (Value::Record(instance), _) => {
            let called = trial.by_name(got.clone())?;
            // The name as given will do, unless it takes more to tell the instance from a namesake.
            let is_enough = !matches!(&called, Value::Text(called) if called.ends_with(')'));
            let name = trial
                .slots()
                .name_of(*instance)
                .and_then(|name| trial.machine.store.value(name));
            called.same_as(wanted)
                || (is_enough
                    && name.is_some_and(|name| *name != Value::Uncertain && name.same_as(wanted)))
        }
        _ => got.same_as(wanted) || trial.as_shown(slot.fact, got).same_as(wanted),
    })
}

/// Whether a goal that has stopped to ask could yet give the fact another value.
pub(super) fn may_change(trial: &Consultation, slot: Slot) -> bool {
    let (program, goal) = (trial.compiled(), trial.goal.into());
    let is_set_by_goal = program
        .code
        .ops_of(goal)
        .iter()
        .any(|op| op.fact_written() == Some(slot.fact));
    let is_final = trial.has_reported(slot) && !program.code.routine(goal).traits.revises;
    (is_set_by_goal && !is_final)
        || program
            .unsettled_facts(None, vec![slot.fact])
            .next()
            .is_some()
}

fn lacks(trial: &Consultation, slot: Slot) -> String {
    format!("the scenario does not give '{}'", trial.slots().name(slot))
}

fn explanation(trial: &Consultation, slot: Slot, got: &Value) -> Vec<String> {
    let (sentence, report) = (trial.exact_sentence(slot, got), trial.report_on(&[slot]));
    let reasons = report
        .lines()
        .filter(|line| !line.is_empty() && *line != sentence);
    std::iter::once(format!("got:    {sentence}"))
        .chain(reasons.map(str::to_owned))
        .collect()
}

/// A scenario that no person could give proves nothing.
fn refusal(trial: &mut Consultation, given: &Premise) -> Option<String> {
    let ranges = trial.work_out_ranges(given.slot);
    let rejection = trial
        .within_range(given.slot, given.value.clone(), &ranges)
        .err()?;
    Some(format!(
        "'{}' cannot be {}: {}",
        trial.slots().name(given.slot),
        trial.show(given.slot.fact, &given.value),
        rejection.as_clause()
    ))
}
