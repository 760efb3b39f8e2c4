//! The parts of a consultation that a front end with a dialogue of its own takes one at a time.

use foldhash::HashSet;
use serde_json::Value as Json;

use super::answers::means_uncertain;
use super::saved::to_json;
use super::wording::for_value;
use super::{Consultation, Question, Rejection, Settings};
use crate::check::model::{FactId, RuleId};
use crate::engine::{Halt, Premise};
use crate::source::clean;
use crate::value::{Clock, Defaults, Format, Kind, Type, Value};

impl Consultation {
    pub(crate) fn goal_rule(&self) -> RuleId {
        self.goal
    }

    pub(crate) fn set_goal_rule(&mut self, goal: RuleId) {
        self.pursue(goal);
    }

    /// The same goal with no answers, and with the clock read afresh.
    pub(crate) fn another_problem(&self) -> Consultation {
        Consultation::start(&self.program, self.settings.clone(), self.goal)
    }

    /// The rules that are running, outermost first.
    pub(crate) fn running_rules(&self) -> Vec<RuleId> {
        self.machine.rule_stack()
    }

    pub(crate) fn asked_fact_id(&self) -> Option<FactId> {
        self.asked()
    }

    /// The facts of [`Consultation::premises`], in the same order.
    pub(crate) fn premise_facts(&self) -> impl Iterator<Item = FactId> {
        self.listed_premises()
            .map(|entry| self.machine.store.entry(entry).fact)
    }

    /// The facts of [`Consultation::conclusions`], in the same order.
    pub(crate) fn concluded_facts(&self) -> impl Iterator<Item = FactId> {
        self.listed_conclusions()
            .map(|entry| self.machine.store.entry(entry).fact)
    }

    /// The answers as `save` writes them. With `conclusions`, every known fact with its present value.
    pub(crate) fn stored_facts(&self, conclusions: bool) -> Vec<(FactId, Json)> {
        let store = &self.machine.store;
        let concluded = store.conclusions().filter(|_| conclusions);
        let mut seen = HashSet::default();
        (store.premises().iter().copied().chain(concluded))
            .map(|entry| store.entry(entry))
            .filter(|entry| seen.insert(entry.fact))
            .map(|entry| {
                let present = store.value(entry.fact).filter(|_| conclusions);
                let format = self.compiled().catalogue.format(entry.fact);
                let stored = format.store(present.unwrap_or(&entry.value), &self.clock);
                (entry.fact, to_json(stored))
            })
            .collect()
    }

    /// The present question with no pronoun that leans on the last.
    pub(crate) fn question_with_names(&self) -> Option<Question> {
        self.worded_question(false)
    }

    /// Unlike the word, this cannot be taken for a choice that is spelt the same.
    pub(crate) fn answer_uncertain(&mut self) {
        if let Some(fact) = self.asked() {
            let value = Value::Uncertain;
            self.accept(Premise { fact, value });
        }
    }

    pub(crate) fn check_answer(&self, answer: &str) -> Result<(), Rejection> {
        self.read_answer(answer).map(drop)
    }

    /// The `EXPLAIN` text that this answer would bring.
    pub(crate) fn explanation_of(&self, answer: &str) -> Result<Option<String>, Rejection> {
        let Premise { fact, value } = self.read_answer(answer)?;
        let explanations = &self.compiled().catalogue.details(fact).explanations;
        Ok(for_value(explanations, &value).map(|text| self.narrator().passage(text)))
    }

    /// What an answer outside the present question's range is told, if it has a range.
    pub(crate) fn range_advice(&self) -> Option<String> {
        let Halt::Question(fact, ranges) = &self.halt else {
            return None;
        };
        let has_limit = ranges
            .iter()
            .any(|range| range.low != Value::Uncertain || range.high.is_some());
        has_limit.then(|| self.out_of_range(*fact, ranges).0)
    }
}

/// Whether an answer reads as this kind, whatever its range. If the question being asked is of that
/// kind, its unit, style and choices count.
pub(crate) fn check_kind(
    answer: &str,
    kind: Kind,
    asking: Option<&Consultation>,
    settings: &Settings,
) -> Result<(), Rejection> {
    let asked = asking.and_then(|consultation| {
        let format = consultation
            .compiled()
            .catalogue
            .format(consultation.asked()?);
        (format.ty().kind == kind).then_some((consultation, format))
    });
    let (format, clock) = match asked {
        Some((consultation, _)) if consultation.check_answer(answer).is_ok() => return Ok(()),
        Some((consultation, format)) => (format.clone(), consultation.clock.clone()),
        None => {
            let plain = Format::new(Type::plain(kind), None, &Defaults::default());
            let unreadable = |_| Rejection(format!("A {} can't be read here.", kind.name()));
            (plain.map_err(unreadable)?, Clock::system())
        }
    };
    let answer = clean(answer);
    match format.read(answer.trim(), settings.date_order, &clock) {
        Err(refusal) if !means_uncertain(answer.trim()) => Err(Rejection(refusal.0)),
        _ => Ok(()),
    }
}
