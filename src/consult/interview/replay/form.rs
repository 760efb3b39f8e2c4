//! Checks an answer that comes from a form, and not from the prompt.

use serde_json::Value as Json;

use crate::consult::facts::ranges::choices;
use crate::consult::facts::values::{answer_kind, as_asked};
use crate::consult::state::run::Run;
use crate::engine::{Premise, Range, Slot};
use crate::source::clean;
use crate::value::{Format, Kind, Value};

/// An answer that has not been checked yet.
pub(crate) enum Reply<'a> {
    /// As a person typed it.
    Typed(&'a str),
    /// As saved facts hold it.
    Stored(&'a Json),
}

/// Checks answers to the question at which a run has stopped. Each error is a sentence.
pub(super) struct FormReader<'a> {
    pub run: &'a Run,
    /// The most that the lengths of all lists of records may add up to.
    pub most_records: i64,
}

impl FormReader<'_> {
    /// A form has its own way to say "unknown" and to pick a choice, so text is only ever text.
    pub fn read_reply(&self, slot: Slot, name: &str, reply: &Reply) -> Result<Premise, String> {
        let run = self.run;
        let value = match reply {
            Reply::Stored(json) => run
                .slots()
                .find(name, false)
                .and_then(|named| run.stored_reader().read_value(named, name, json))
                .map(|premise| premise.value)
                .map_err(|_| self.misfit(slot))?,
            Reply::Typed(text) => match clean(text).trim() {
                "" => return Err("Please give an answer.".to_owned()),
                text if run.answer_reader().is_text(slot.fact) => run
                    .answer_reader()
                    .completed(slot, Value::Text(text.into())),
                text => (run.compiled().catalogue.format(slot.fact))
                    .read(text, run.settings.date_order, &run.clock)
                    .map(|value| as_asked(&run.compiled().catalogue, slot.fact, value))
                    .map_err(|refusal| refusal.0)?,
            },
        };
        self.allow(slot, value)
    }

    /// The premise, if the present question's range allows it.
    pub fn allow(&self, slot: Slot, value: Value) -> Result<Premise, String> {
        if let Some(room) = self.room_for_records(slot)
            && matches!(value, Value::Integer(length) if length > room)
        {
            return Err(format!("There is room here for at most {room}."));
        }
        match self
            .run
            .answer_reader()
            .within_range(slot, value, self.ranges())
        {
            Ok(value) => Ok(Premise { slot, value }),
            Err(rejection) if choices(self.ranges()).is_empty() => Err(rejection.0),
            Err(_) => Err("Please choose one of the options.".to_owned()),
        }
    }

    pub fn item_format(&self, slot: Slot) -> Option<Format> {
        self.run.compiled().catalogue.format(slot.fact).value_item()
    }

    /// For a list of records, the length that the other lists leave it.
    fn room_for_records(&self, slot: Slot) -> Option<i64> {
        let catalogue = &self.run.compiled().catalogue;
        let is_list = |slot: Slot| catalogue.format(slot.fact).ty().is_list_of_records();
        is_list(slot).then(|| {
            let lengths = self
                .run
                .known()
                .all_premises()
                .into_iter()
                .map(|premise| match premise.value {
                    Value::Integer(length) if is_list(premise.slot) => length,
                    _ => 0,
                });
            self.most_records - lengths.sum::<i64>()
        })
    }

    fn misfit(&self, slot: Slot) -> String {
        let wanted = match answer_kind(self.run.compiled().catalogue.format(slot.fact).ty()) {
            Kind::Boolean => "yes or no",
            Kind::Integer => "a whole number",
            Kind::Number => "a number",
            Kind::Money => "an amount of money",
            Kind::Date => "a date in the years 1 to 9999",
            Kind::Time => "a time of day",
            Kind::Period => {
                "a period in the years 1 to 9999, in which no range ends before it starts"
            }
            Kind::Band => "a band of whole numbers",
            _ if self.item_format(slot).is_some() => {
                "a list in which every item is of the right type"
            }
            _ => "some text",
        };
        format!("Please respond with {wanted}.")
    }

    pub fn ranges(&self) -> &[Range] {
        self.run.question().map_or(&[], |(_, ranges)| ranges)
    }
}
