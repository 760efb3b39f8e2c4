//! The question that a replay has stopped at, and the checks on its answer.

use serde_json::Value as Json;

use super::stored_answers::exact;
use super::{Replay, Reply, unfenced};
use crate::consult::Question;
use crate::consult::text::questions::{answer_kind, choices};
use crate::document::Document;
use crate::engine::{Halt, Premise, Range, Slot};
use crate::source::clean;
use crate::value::{Format, Kind, Value};

/// How many steps of `why` are given.
const PURPOSES: usize = 12;

/// A question with all that a form needs in order to put it.
pub(crate) struct Prompt {
    pub fact: String,
    pub question: Question,
    /// Whether the answer is a list of values.
    pub is_list: bool,
    pub explanation: Option<Document>,
    pub info: Option<Document>,
    /// The stored form of each of the question's choices.
    pub values: Vec<Json>,
    /// Innermost first.
    pub purposes: Vec<String>,
    /// The name and source of the rule that is running.
    pub rule: Option<(String, String)>,
    pub earlier: Option<Earlier>,
}

/// The answer that was given to this question before.
pub(crate) struct Earlier {
    pub value: Json,
    pub text: String,
    /// Why it is no longer allowed, if it is not.
    pub objection: Option<String>,
}

impl Replay {
    pub fn prompt(&self) -> Option<Prompt> {
        let consultation = &self.consultation;
        let (slot, program) = (consultation.asked()?, consultation.compiled());
        let mut question = consultation.question_with_names()?;
        let info = question.info.as_deref().map(unfenced);
        question.info = info.as_ref().map(Document::as_typed);
        let stored = |value| exact(consultation, slot, value);
        Some(Prompt {
            fact: consultation.slots().name(slot),
            question,
            is_list: self.item_format(slot).is_some(),
            explanation: consultation.explanation().as_deref().map(unfenced),
            info,
            values: choices(self.ranges()).into_iter().map(stored).collect(),
            purposes: (0..PURPOSES)
                .map_while(|level| consultation.why(level))
                .collect(),
            rule: consultation.running_rules().last().map(|&rule| {
                let source = program.rule_source(rule).to_owned();
                (program.rule_title(rule), source)
            }),
            earlier: self.reserve.get(slot).map(|value| Earlier {
                value: stored(value),
                text: self.as_typed(slot, value),
                objection: self.allow(slot, value.clone()).err(),
            }),
        })
    }

    fn item_format(&self, slot: Slot) -> Option<Format> {
        self.consultation
            .compiled()
            .catalogue
            .format(slot.fact)
            .value_item()
    }

    /// The text may be edited and sent back, and "a, b and c" would then be read as one item.
    fn as_typed(&self, slot: Slot, value: &Value) -> String {
        match (value, self.item_format(slot)) {
            (Value::List(list), Some(item)) if !list.is_empty() => {
                let items = list
                    .iter()
                    .map(|value| item.show(value, &self.consultation.clock));
                self.consultation
                    .compiled()
                    .catalogue
                    .format(slot.fact)
                    .join_items(items)
            }
            _ => self.consultation.show(slot.fact, value),
        }
    }

    /// A form has its own way to say "unknown" and to pick a choice, so text is only ever text.
    pub(super) fn read_reply(
        &self,
        slot: Slot,
        name: &str,
        reply: &Reply,
    ) -> Result<Premise, String> {
        let consultation = &self.consultation;
        let value = match reply {
            Reply::Stored(json) => consultation
                .slots()
                .find(name, false)
                .and_then(|named| consultation.read_value(named, name, json))
                .map(|premise| premise.value)
                .map_err(|_| self.misfit(slot))?,
            Reply::Typed(text) => match clean(text).trim() {
                "" => return Err("Please give an answer.".to_owned()),
                text if consultation.is_text(slot.fact) => {
                    consultation.completed(slot, Value::Text(text.into()))
                }
                text => (consultation.compiled().catalogue.format(slot.fact))
                    .read(text, consultation.settings.date_order, &consultation.clock)
                    .map_err(|refusal| refusal.0)?,
            },
        };
        self.allow(slot, value)
    }

    /// The premise, if the present question's range allows it.
    pub(super) fn allow(&self, slot: Slot, value: Value) -> Result<Premise, String> {
        if let Some(room) = self.room_for_records(slot)
            && matches!(value, Value::Integer(length) if length > room)
        {
            return Err(format!("There is room here for at most {room}."));
        }
        match self.consultation.within_range(slot, value, self.ranges()) {
            Ok(value) => Ok(Premise { slot, value }),
            Err(rejection) if choices(self.ranges()).is_empty() => Err(rejection.0),
            Err(_) => Err("Please choose one of the options.".to_owned()),
        }
    }

    /// For a list of records, the length that the other lists leave it.
    fn room_for_records(&self, slot: Slot) -> Option<i64> {
        let catalogue = &self.consultation.compiled().catalogue;
        let is_list = |slot: Slot| catalogue.format(slot.fact).ty().is_list_of_records();
        is_list(slot).then(|| {
            let lengths = self
                .consultation
                .all_premises()
                .into_iter()
                .map(|premise| match premise.value {
                    Value::Integer(length) if is_list(premise.slot) => length,
                    _ => 0,
                });
            self.budget.records - lengths.sum::<i64>()
        })
    }

    fn misfit(&self, slot: Slot) -> String {
        let wanted = match answer_kind(
            self.consultation
                .compiled()
                .catalogue
                .format(slot.fact)
                .ty(),
        ) {
            Kind::Boolean => "yes or no",
            Kind::Integer => "a whole number",
            Kind::Number => "a number",
            Kind::Money => "an amount of money",
            Kind::Date => "a date in the years 1 to 9999",
            Kind::Time => "a time of day",
            Kind::Period => "a period in the years 1 to 9999",
            Kind::Band => "a band of whole numbers",
            _ if self.item_format(slot).is_some() => {
                "a list in which every item is of the right type"
            }
            _ => "some text",
        };
        format!("Please respond with {wanted}.")
    }

    fn ranges(&self) -> &[Range] {
        match &self.consultation.halt {
            Halt::Question(_, ranges) => ranges,
            _ => &[],
        }
    }
}
