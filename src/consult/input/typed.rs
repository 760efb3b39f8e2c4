//! Reads what a person types as a value for the fact being asked, or says what is wrong with it.

use crate::check::model::{FactId, Selector};
use crate::consult::event::option_letter;
use crate::consult::facts::known::Known;
use crate::consult::facts::ranges::{allowed_value, choices};
use crate::consult::facts::values::{as_asked, means_uncertain, with_full_gender};
use crate::consult::rejection::Rejection;
use crate::consult::text::narrator::Narrator;
use crate::engine::{Premise, Range, Slot};
use crate::english;
use crate::source::{clean, limits};
use crate::syntax::unquote;
use crate::value::{DateOrder, Kind, Value};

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

/// Reads answers to one question, and checks values against their ranges.
#[derive(Clone, Copy)]
pub(crate) struct AnswerReader<'a> {
    pub known: Known<'a>,
    pub date_order: DateOrder,
    /// The fact being asked, if one is, and its ranges.
    pub question: Option<(Slot, &'a [Range])>,
}

impl AnswerReader<'_> {
    /// Whether the present question takes any text at all, so that commands must be told from answers.
    pub fn wants_free_text(&self) -> bool {
        let Some((slot, [])) = self.question else {
            return false;
        };
        let item = self.known.program.catalogue.format(slot.fact).ty().item();
        self.is_text(slot.fact) || item.is_some_and(|item| item.kind == Kind::String)
    }

    /// Whether `line` is exactly one of the present choices, or its letter.
    pub fn is_a_choice(&self, line: &str) -> bool {
        let Some((_, ranges)) = self.question else {
            return false;
        };
        let is_line = |(index, choice): (usize, &&Value)| {
            matches!(choice, Value::Text(text) if **text == *line) || option_letter(index) == line
        };
        choices(ranges).iter().enumerate().any(is_line)
    }

    pub fn is_text(&self, fact: FactId) -> bool {
        matches!(
            self.known.program.catalogue.kind(fact),
            Kind::String | Kind::Gender
        )
    }

    pub fn read_answer(&self, answer: &str) -> Result<Premise, Rejection> {
        let Some((slot, ranges)) = self.question else {
            return Err(Rejection("No question is being asked.".to_owned()));
        };
        check_line(answer)?;
        let answer = clean(answer);
        // In a list, quotes belong to an item.
        let is_list = self.known.program.catalogue.kind(slot.fact) == Kind::List;
        let quoted = if is_list {
            None
        } else {
            unquote(answer.trim())
        };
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
            match self.known.program.catalogue.format(slot.fact).read(
                answer,
                self.date_order,
                self.known.clock,
            ) {
                Ok(value) => {
                    let value = as_asked(&self.known.program.catalogue, slot.fact, value);
                    self.within_range(slot, self.completed(slot, value), ranges)?
                }
                Err(refusal) if options.is_empty() => return Err(Rejection(refusal.0)),
                Err(_) => return Err(self.out_of_range(slot, ranges)),
            }
        };
        Ok(Premise { slot, value })
    }

    /// Writes out a gender or form of address in full.
    pub fn completed(&self, slot: Slot, value: Value) -> Value {
        let full = match &value {
            Value::Text(form) => Narrator::new(self.known).subjects.completed(slot, form),
            _ => None,
        };
        full.map_or_else(
            || with_full_gender(&self.known.program.catalogue, slot.fact, value),
            |form| Value::Text(form.into()),
        )
    }

    /// The complaint about a value that `ranges` rule out.
    pub fn out_of_range(&self, slot: Slot, ranges: &[Range]) -> Rejection {
        let mut narrator = Narrator::new(self.known);
        if let Some(text) = narrator
            .wording(slot.fact)
            .translation(&Selector::OutOfRange)
        {
            return Rejection(english::sentence(&narrator.fill(slot, text.clone(), None)));
        }
        if self.question.is_some_and(|(asked, _)| asked == slot) {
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
        let show = |value| Narrator::new(self.known).show(slot.fact, value);
        let (least, most) = match self.known.program.catalogue.kind(slot.fact) {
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

    /// What an answer outside the present question's range is told, if it has a range.
    pub fn range_advice(&self) -> Option<String> {
        let (slot, ranges) = self.question?;
        let has_limit = ranges
            .iter()
            .any(|range| range.low != Value::Uncertain || range.high.is_some());
        has_limit.then(|| self.out_of_range(slot, ranges).0)
    }

    /// The value, spelt as its choice is, if the ranges allow it.
    pub fn within_range(
        &self,
        slot: Slot,
        value: Value,
        ranges: &[Range],
    ) -> Result<Value, Rejection> {
        allowed_value(value, ranges).ok_or_else(|| self.out_of_range(slot, ranges))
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
    if answer == letter
        && let Some(choice) = by_letter()
    {
        return Some(choice);
    }
    with_text(&|text| text == answer)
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
