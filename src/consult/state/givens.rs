//! Givens: facts that are all in place before any rule runs. `load`, `-f`, batch rows and scenarios
//! supply facts in this way, and use these steps so that the same facts give each the same result.
//!
//! No plain rule replaces a given, so a given can hide what the rules would have said. [`GivenChecker`]
//! finds where that happens: it takes away one given at a time, and works that fact out from the others.

use super::overwriters::Overwriters;
use super::run::Run;
use crate::check::model::{FactId, RuleId};
use crate::compile::Compiled;
use crate::compile::bytecode::Op;
use crate::consult::facts::ranges::choices;
use crate::consult::rejection::Rejection;
use crate::consult::text::exact::{as_shown, bare_clause};
use crate::engine::{Aim, Premise, Range, Slot};
use crate::english;
use crate::source::{Diagnostic, abridge};
use crate::syntax::tree::RuleKind;
use crate::value::{Value, is_uncertain_word};

/// Checking one given runs the case again with all the others. This bounds the givens checked times
/// the givens in all, which would otherwise grow as a square.
const MOST_CHECKING: usize = 4_000_000;

/// Starts again with just these facts, one premise to a fact, and runs the goal as far as they allow.
/// Names, genders and other facts that only wording needs are not asked for.
pub(crate) fn run_unattended(run: &mut Run, givens: &[Premise]) {
    run.machine
        .start_unattended(&run.program.0, run.goal, givens);
    run.resume();
}

/// A fact's value, worked out if that takes no question. Working it out abandons the goal.
pub(crate) fn work_out(run: &mut Run, slot: Slot) -> Result<Option<Value>, Diagnostic> {
    if run.machine.store.latest(slot).is_none() {
        run.redirect(Aim::Fact(slot));
        run.need()?;
    }
    Ok(run.machine.store.value(slot).cloned())
}

/// A fact's ranges, or none if they take a question.
pub(crate) fn work_out_ranges(run: &mut Run, slot: Slot) -> Vec<Range> {
    let program = run.program.clone();
    for fact in program.0.facts_in_ranges(slot.fact) {
        let bound = (run.machine.store).slot(&program.0.catalogue, slot.scope, fact);
        if !matches!(work_out(run, bound), Ok(Some(_))) {
            return Vec::new();
        }
    }
    let (machine, env) = run.machine_and_env();
    machine.known_ranges(env, slot)
}

/// Why a given's ranges rule it out, if they do and can be worked out with no question.
pub(crate) fn out_of_range(run: &mut Run, given: &Premise) -> Option<Rejection> {
    let ranges = work_out_ranges(run, given.slot);
    let reader = run.answer_reader();
    reader
        .within_range(given.slot, given.value.clone(), &ranges)
        .err()
}

/// Reads the texts of a file written by hand as those of a batch row are read. A text loses the spaces at
/// its ends, a blank one is not supplied, a choice gets the program's spelling, and otherwise "unknown"
/// is uncertain. Returns a warning for each fact that could have had that very word.
pub(crate) fn read_texts_as_cells(run: &Run, givens: &mut Vec<Premise>) -> Vec<String> {
    let (mut warnings, mut scratch) = (Vec::new(), None);
    givens.retain(|given| !matches!(&given.value, Value::Text(text) if text.trim().is_empty()));
    for given in givens {
        let Value::Text(text) = &given.value else {
            continue;
        };
        let text = text.to_string();
        let ranges = work_out_ranges(scratch.get_or_insert_with(|| run.clone()), given.slot);
        if let Some(choice) = choices(&ranges)
            .into_iter()
            .find(|choice| choice.same_as(&given.value))
        {
            given.value = choice.clone();
        } else if is_uncertain_word(&text) {
            given.value = Value::Uncertain;
            if ranges.is_empty() {
                warnings.push(format!(
                    "\"{text}\" for '{}' is taken as uncertain. Write null to say so, or put the facts inside {{\"facts\": …}} to keep the word.",
                    abridge(&run.slots().name(given.slot))
                ));
            }
        }
    }
    warnings
}

/// Whether some rule assigns the fact, so that a given value could differ from the rules'. A record or
/// a list of records does not count, as it is given by its instances and not by a value.
pub(crate) fn may_be_contradicted(program: &Compiled, fact: FactId) -> bool {
    program.assigns(fact) && program.catalogue.format(fact).ty().record_kind().is_none()
}

/// Whether a concluded value is at odds with a given one. An uncertain conclusion is at odds with
/// nothing, and an amount may be given as it is shown.
pub(crate) fn contradicts(run: &Run, fact: FactId, concluded: &Value, given: &Value) -> bool {
    let shown = || as_shown(run.known(), run.settings.date_order, fact, concluded);
    let is_amount = matches!(concluded, Value::Money(_) | Value::Number(_));
    *concluded != Value::Uncertain
        && !concluded.same_as(given)
        && !(is_amount && shown().same_as(given))
}

/// A sentence for each of the first `checked` premises that the rules contradict, from all the others.
pub(crate) fn contradictions(run: &Run, premises: &[Premise], checked: usize) -> Vec<String> {
    let mut suspects = (0..checked)
        .filter(|&index| may_be_contradicted(run.compiled(), premises[index].slot.fact))
        .peekable();
    if suspects.peek().is_none() {
        return Vec::new();
    }
    let mut checker = GivenChecker::new(run);
    let mut sentences: Vec<String> = (suspects.by_ref().take(most_checked(premises)))
        .filter_map(|index| checker.check(premises, index))
        .map(|clause| english::sentence(&clause))
        .collect();
    let unchecked = suspects.count();
    if unchecked > 0 {
        sentences.push(format!(
            "So many of the facts are ones that rules conclude that the last {unchecked} were not checked against the rules."
        ));
    }
    sentences
}

/// How many of one case's givens are checked.
pub(crate) fn most_checked(givens: &[Premise]) -> usize {
    MOST_CHECKING.div_ceil(givens.len().max(1))
}

/// Checks givens against the rules, on a run of its own.
pub(crate) struct GivenChecker {
    pub run: Run,
    /// Found when a goal first stops at a question.
    overwriters: Option<Overwriters>,
    others: Vec<Premise>,
}

impl GivenChecker {
    /// Takes the goal, clock, seed and instances of `run`.
    pub fn new(run: &Run) -> GivenChecker {
        GivenChecker {
            run: run.clone(),
            overwriters: None,
            others: Vec::new(),
        }
    }

    /// If the other givens make the rules conclude something else for the one at `index`, a clause
    /// that says what was given, what is concluded, and by which rule.
    pub fn check(&mut self, givens: &[Premise], index: usize) -> Option<String> {
        let (run, given) = (&mut self.run, &givens[index]);
        self.others.clear();
        self.others.extend_from_slice(&givens[..index]);
        self.others.extend_from_slice(&givens[index + 1..]);
        run_unattended(run, &self.others);
        let is_unfinished = !matches!(run.need(), Ok(None));
        let concluded = work_out(run, given.slot).ok()??;
        if !contradicts(run, given.slot.fact, &concluded, &given.value) {
            return None;
        }
        let (program, store) = (run.compiled(), &run.machine.store);
        let rule = store.entry(store.latest(given.slot)?).source.rule()?;
        if is_only_a_fallback(program, rule, given.slot.fact) {
            return None;
        }
        if is_unfinished {
            let overwriters =
                (self.overwriters).get_or_insert_with(|| Overwriters::new(program, run.goal));
            if overwriters.may_change(program, store, given.slot) {
                return None;
            }
        }
        let clause = |value| bare_clause(run.known(), given.slot, value);
        Some(format!(
            "it is given that {}, but from the other facts {} concludes that {}",
            english::mid_sentence(&clause(&given.value)),
            match program.catalogue.rule_name(rule) {
                Some(name) => format!("the rule '{name}'"),
                None => program.rule_title(rule),
            },
            english::mid_sentence(&clause(&concluded)),
        ))
    }
}

/// Whether a rule is meant only for when the fact is not supplied: it is an example, or it tests
/// whether the fact is `UNKNOWN`.
fn is_only_a_fallback(program: &Compiled, rule: RuleId, fact: FactId) -> bool {
    program.catalogue.rule(rule).kind == RuleKind::Example
        || program
            .code
            .ops_of(rule.into())
            .contains(&Op::Unknown(fact))
}
