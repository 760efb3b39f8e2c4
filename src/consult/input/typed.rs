//! Reads what a person types as a value for the fact being asked, or says what is wrong with it.

use std::cmp::Ordering;

use crate::check::model::{FactId, Selector};
use crate::consult::Consultation;
use crate::consult::event::option_letter;
use crate::consult::facts::values::means_uncertain;
use crate::consult::rejection::Rejection;
use crate::consult::text::questions::choices;

use crate::engine::{Halt, Premise, Range, Slot};
use crate::english;
use crate::source::{clean, limits};
use crate::syntax::unquote;
use crate::value::{Kind, Value, compare};

/// Refuses a line that may have been cut short on its way here.
pub(crate) fn check_line(line: &str) -> Result<(), Rejection> {
    if line.len() > limits::ANSWER_BYTES {
        return Err(Rejection(format!(
            "Please respond with less than {} MiB of text.",
            limits::ANSWER_BYTES >> 20
        )));
    }
    Ok(())
}

impl Consultation {
    /// Answers the present question as a person would, and runs on to the next.
    /// If the answer is rejected, nothing changes.
    pub fn answer(&mut self, answer: &str) -> Result<(), Rejection> {
        let premise = self.read_answer(answer)?;
        self.accept(premise);
        Ok(())
    }

    pub(crate) fn accept(&mut self, premise: Premise) {
        if self.awaken(&premise) {
            return;
        }
        let count = self.machine.store.premises().len();
        self.machine.supply(&self.program.0, premise);
        self.run();
        // `FORGET` may have taken the answer away again.
        self.follows_answer = self.machine.store.premises().len() > count;
        self.produced = None;
        self.advance_errand();
        self.counted = Some((self.machine.store.mark(), self.count_listed_premises()));
    }

    /// Whether the present question takes any text at all, so that commands must be told from answers.
    pub(crate) fn wants_free_text(&self) -> bool {
        matches!(&self.halt, Halt::Question(slot, ranges) if ranges.is_empty() && (self.is_text(slot.fact) || self.compiled().catalogue.format(slot.fact).ty().item().is_some_and(|item| item.kind == Kind::String)))
    }

    /// Whether `line` is exactly one of the present choices, or its letter.
    pub(crate) fn is_a_choice(&self, line: &str) -> bool {
        let Halt::Question(_, ranges) = &self.halt else {
            return false;
        };
        let is_line = |(index, choice): (usize, &&Value)| {
            matches!(choice, Value::Text(text) if **text == *line) || option_letter(index) == line
        };
        choices(ranges).iter().enumerate().any(is_line)
    }

    pub(crate) fn is_text(&self, fact: FactId) -> bool {
        matches!(
            self.compiled().catalogue.kind(fact),
            Kind::String | Kind::Gender
        )
    }

    pub(crate) fn read_answer(&self, answer: &str) -> Result<Premise, Rejection> {
        let Halt::Question(slot, ranges) = &self.halt else {
            return Err(Rejection("No question is being asked.".to_owned()));
        };
        check_line(answer)?;
        let (slot, answer) = (*slot, clean(answer));
        // In a list, quotes belong to an item.
        let quoted = unquote(answer.trim())
            .filter(|_| self.compiled().catalogue.kind(slot.fact) != Kind::List);
        let (answer, options) = (quoted.unwrap_or(answer.trim()), choices(ranges));
        let is_literal =
            quoted.is_some() || (self.wants_free_text() && answer.contains(char::is_uppercase));
        let value = if let Some(choice) = chosen(&options, answer, quoted.is_none()) {
            choice.clone()
        } else if (answer.is_empty() && quoted.is_none() && self.is_text(slot.fact))
            || (!is_literal && means_uncertain(answer))
        {
            Value::Uncertain
        } else {
            match self.compiled().catalogue.format(slot.fact).read(
                answer,
                self.settings.date_order,
                &self.clock,
            ) {
                Ok(value) => self.within_range(slot, self.completed(slot, value), ranges)?,
                Err(refusal) if options.is_empty() => return Err(Rejection(refusal.0)),
                Err(_) => return Err(self.out_of_range(slot, ranges)),
            }
        };
        Ok(Premise { slot, value })
    }

    /// Writes out a gender or form of address in full.
    pub(crate) fn completed(&self, slot: Slot, value: Value) -> Value {
        let full = match &value {
            Value::Text(form) => self.narrator().subjects.completed(slot, form),
            _ => None,
        };
        full.map_or_else(
            || self.with_full_gender(slot.fact, value),
            |form| Value::Text(form.into()),
        )
    }

    pub(crate) fn with_full_gender(&self, fact: FactId, value: Value) -> Value {
        match &value {
            Value::Text(gender) if self.compiled().catalogue.kind(fact) == Kind::Gender => {
                Value::Text(english::gender(gender).into())
            }
            _ => value,
        }
    }

    /// The value, spelt as its choice is, if the ranges allow it.
    pub(crate) fn within_range(
        &self,
        slot: Slot,
        value: Value,
        ranges: &[Range],
    ) -> Result<Value, Rejection> {
        if let Some(choice) = choices(ranges)
            .into_iter()
            .find(|choice| choice.same_as(&value))
        {
            return Ok(choice.clone());
        }
        // An uncertain bound rules nothing out.
        let allows = |range: &Range| match &range.high {
            Some(high) => {
                compare(&value, &range.low) != Some(Ordering::Less)
                    && compare(&value, high) != Some(Ordering::Greater)
            }
            None => range.low.same_as(&value),
        };
        let is_unlimited = ranges
            .iter()
            .all(|range| range.low == Value::Uncertain && range.high.is_none());
        let is_allowed = || match &value {
            Value::Set(set) => {
                let spans = ranges
                    .iter()
                    .filter_map(|range| Some([&range.low, range.high.as_ref()?]));
                spans.clone().next().is_some() && set.lies_within(spans)
            }
            _ => ranges.iter().any(allows),
        };
        if is_unlimited || value == Value::Uncertain || is_allowed() {
            Ok(value)
        } else {
            Err(self.out_of_range(slot, ranges))
        }
    }

    pub(crate) fn out_of_range(&self, slot: Slot, ranges: &[Range]) -> Rejection {
        let mut narrator = self.narrator();
        if let Some(text) = narrator
            .wording(slot.fact)
            .translation(&Selector::OutOfRange)
        {
            return Rejection(english::sentence(&narrator.fill(slot, text.clone(), None)));
        }
        if self.asked() == Some(slot) {
            match choices(ranges).len() {
                0 => {}
                1 => {
                    return Rejection(
                        "Please respond with the letter a, which is the only choice.".to_owned(),
                    );
                }
                count => {
                    return Rejection(format!(
                        "Please respond with a letter from a to {}.",
                        option_letter(count - 1)
                    ));
                }
            }
        }
        let show = |value| self.show(slot.fact, value);
        let (least, most) = match self.compiled().catalogue.kind(slot.fact) {
            Kind::Date | Kind::Time | Kind::Period => ("no earlier than", "no later than"),
            _ => ("at least", "at most"),
        };
        let allowed = ranges
            .iter()
            .filter_map(|range| match (&range.low, &range.high) {
                (Value::Uncertain, None) => None,
                (only, None) => Some(show(only)),
                (Value::Uncertain, Some(high)) => Some(format!("{most} {}", show(high))),
                (low, Some(Value::Uncertain)) => Some(format!("{least} {}", show(low))),
                (low, Some(high)) => Some(format!("between {} to {}", show(low), show(high))),
            });
        Rejection(english::sentence(&format!(
            "The value must be {}",
            allowed.collect::<Vec<_>>().join(" or ")
        )))
    }
}

/// The choice that an answer names by its letter or its text.
fn chosen<'a>(options: &[&'a Value], answer: &str, may_be_letter: bool) -> Option<&'a Value> {
    if options.is_empty() {
        return None;
    }
    let with_text = |fits: &dyn Fn(&str) -> bool| {
        options
            .iter()
            .copied()
            .find(|option| matches!(option, Value::Text(text) if fits(text)))
    };
    let letter = answer
        .trim_start_matches('(')
        .trim_end_matches([')', '.'])
        .to_ascii_lowercase();
    let by_letter = || {
        (0..options.len())
            .find(|&index| may_be_letter && option_letter(index) == letter)
            .map(|index| options[index])
    };
    // With the choices "B" and "A", typing a picks the first and typing A the second.
    by_letter()
        .filter(|_| answer == letter)
        .or_else(|| with_text(&|text| text == answer))
        .or_else(by_letter)
        .or_else(|| with_text(&|text| text.eq_ignore_ascii_case(answer)))
        .or_else(|| {
            with_text(&|text| {
                [("y", "yes"), ("n", "no")]
                    .iter()
                    .any(|(short, long)| letter == *short && text.eq_ignore_ascii_case(long))
            })
        })
}
