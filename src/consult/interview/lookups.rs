//! The parts of a consultation that a front end with a dialogue of its own takes one at a time.

use foldhash::HashSet;
use serde_json::{Map, Value as Json};

use crate::check::model::RuleId;
use crate::consult::facts::values::means_uncertain;
use crate::consult::text::questions::answer_kind;
use crate::consult::text::wording::for_value;
use crate::consult::{Consultation, Question, Rejection, Settings};
use crate::engine::{Halt, Premise, Slot, Source};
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

    pub(crate) fn asked_slot(&self) -> Option<Slot> {
        self.asked()
    }

    /// The facts of [`Consultation::premises`], in the same order.
    pub(crate) fn premise_facts(&self) -> impl Iterator<Item = Slot> {
        self.listed_premises()
            .map(|entry| self.machine.store.entry(entry).slot)
    }

    /// The facts of [`Consultation::conclusions`], in the same order.
    pub(crate) fn concluded_facts(&self) -> impl Iterator<Item = Slot> {
        self.listed_conclusions()
            .map(|entry| self.machine.store.entry(entry).slot)
    }

    /// The answers as `save` writes them. With `conclusions`, every known fact with its present value.
    pub(crate) fn stored_facts(&self, conclusions: bool) -> Map<String, Json> {
        let (store, narrator) = (&self.machine.store, self.narrator());
        let concluded = store.conclusions().filter(|_| conclusions);
        let mut seen = HashSet::default();
        let entries = (store.premises().iter().copied().chain(concluded))
            .map(|entry| store.entry(entry))
            .filter(|entry| {
                !self.compiled().catalogue.details(entry.slot.fact).hidden
                    && seen.insert(entry.slot)
            })
            .map(|entry| {
                store
                    .latest(entry.slot)
                    .filter(|_| conclusions)
                    .map_or(entry, |latest| store.entry(latest))
            });
        self.slots().nest(
            entries
                .filter(|entry| entry.source != Source::Made)
                .map(|entry| {
                    (
                        entry.slot,
                        self.exported(entry.slot, &narrator.as_given(entry)),
                    )
                }),
        )
    }

    /// A value as saved facts hold it, except that instances which rules have chosen go by name.
    fn exported(&self, slot: Slot, value: &Value) -> Json {
        match value {
            Value::Record(_) => self.show(slot.fact, value).into(),
            Value::List(list)
                if self
                    .compiled()
                    .catalogue
                    .format(slot.fact)
                    .ty()
                    .is_list_of_records() =>
            {
                list.iter().map(|item| self.exported(slot, item)).collect()
            }
            _ => self.stored(slot, value),
        }
    }

    /// The present question with no pronoun that leans on the last.
    pub(crate) fn question_with_names(&self) -> Option<Question> {
        self.worded_question(false)
    }

    /// Unlike the word, this cannot be taken for a choice that is spelt the same.
    pub(crate) fn answer_uncertain(&mut self) {
        if let Some(slot) = self.asked() {
            let value = Value::Uncertain;
            self.accept(Premise { slot, value });
        }
    }

    pub(crate) fn check_answer(&self, answer: &str) -> Result<(), Rejection> {
        self.read_answer(answer).map(drop)
    }

    /// The `EXPLAIN` text that this answer would bring.
    pub(crate) fn explanation_of(&self, answer: &str) -> Result<Option<String>, Rejection> {
        let Premise { slot, value } = self.read_answer(answer)?;
        let explanations = &self.compiled().catalogue.details(slot.fact).explanations;
        Ok(for_value(explanations, &value).map(|text| self.narrator().passage(slot.scope, text)))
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
            .format(consultation.asked()?.fact);
        (answer_kind(format.ty()) == kind).then_some((consultation, format))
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
