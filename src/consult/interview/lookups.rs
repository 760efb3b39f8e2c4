//! The parts of a consultation that the C API and the web server take one at a time, since each of
//! them has a dialogue of its own.

use serde_json::{Map, Value as Json};

use crate::check::model::RuleId;
use crate::consult::consultation::Consultation;
use crate::consult::facts::values::{answer_kind, means_uncertain};
use crate::consult::rejection::Rejection;
use crate::consult::settings::Settings;
use crate::consult::text::export::stored_facts;
use crate::consult::text::reasons::{Reasons, reason_tree};
use crate::consult::text::timeline::{Milestone, timeline};
use crate::consult::text::wording::for_value;
use crate::engine::{Premise, Slot};
use crate::source::clean;
use crate::value::{Clock, Defaults, Format, Kind, Type, Value};

impl Consultation {
    pub(crate) fn goal_rule(&self) -> RuleId {
        self.run().goal
    }

    /// The same goal with no answers, and with the clock read afresh.
    pub(crate) fn another_problem(&self) -> Consultation {
        Consultation::start(
            &self.run().program,
            self.run().settings.clone(),
            self.run().goal,
        )
    }

    /// The rules that are running, outermost first.
    pub(crate) fn running_rules(&self) -> Vec<RuleId> {
        self.run().machine.rule_stack()
    }

    pub(crate) fn asked_slot(&self) -> Option<Slot> {
        self.run().asked()
    }

    /// The facts of [`Consultation::premises`], in the same order.
    pub(crate) fn premise_facts(&self) -> impl Iterator<Item = Slot> {
        let listed = self.progress().listed_answers();
        listed.into_iter().map(|answer| answer.slot)
    }

    /// The facts of [`Consultation::conclusions`], in the same order.
    pub(crate) fn concluded_facts(&self) -> impl Iterator<Item = Slot> {
        self.known()
            .listed_conclusions()
            .map(|entry| self.run().machine.store.entry(entry).slot)
    }

    /// Answers "uncertain". Passing that word to `answer` would pick a choice that is spelt the same.
    pub(crate) fn answer_uncertain(&mut self) {
        if let Some(slot) = self.run().asked() {
            let value = Value::Uncertain;
            self.accept(Premise { slot, value });
        }
    }

    pub(crate) fn check_answer(&self, answer: &str) -> Result<(), Rejection> {
        self.run().answer_reader().read_answer(answer).map(drop)
    }

    /// The `EXPLAIN` text that this answer would bring.
    pub(crate) fn explanation_of(&self, answer: &str) -> Result<Option<String>, Rejection> {
        let Premise { slot, value } = self.run().answer_reader().read_answer(answer)?;
        let explanations = &self.compiled().catalogue.details(slot.fact).explanations;
        Ok(for_value(explanations, &value)
            .map(|text| self.run().narrator().passage(slot.scope, text)))
    }

    /// What an answer outside the present question's range is told, if it has a range.
    pub(crate) fn range_advice(&self) -> Option<String> {
        self.run().answer_reader().range_advice()
    }

    /// The answers as `save` writes them. With `conclusions`, every known fact with its present value.
    pub(crate) fn stored_facts(&self, conclusions: bool) -> Map<String, Json> {
        stored_facts(self.known(), conclusions)
    }

    /// The duties behind the conclusions that stand, and those met on the way to the next, in the
    /// order in which they arose.
    pub(crate) fn timeline(&self) -> Vec<Milestone> {
        timeline(self.known())
    }

    pub(crate) fn reasons(&self) -> Reasons {
        reason_tree(self.known(), self.run().machine.reported())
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
            .format(consultation.run().asked()?.fact);
        (answer_kind(format.ty()) == kind).then_some((consultation, format))
    });
    let (format, clock) = match asked {
        Some((consultation, _)) if consultation.check_answer(answer).is_ok() => return Ok(()),
        Some((consultation, format)) => (format.clone(), consultation.run().clock.clone()),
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
