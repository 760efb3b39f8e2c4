//! The question that a replay has stopped at.

use serde_json::Value as Json;

use super::form::FormReader;
use crate::consult::consultation::Consultation;
use crate::consult::facts::ranges::choices;
use crate::consult::facts::values::as_asked;
use crate::consult::question::Question;
use crate::consult::text::narrator::FENCE;
use crate::document::{Document, Prose};
use crate::engine::Slot;
use crate::value::Value;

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
    /// The steps of the reply to `why`, innermost first.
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

pub(super) fn prompt(consultation: &Consultation, form: &FormReader) -> Option<Prompt> {
    let (slot, program) = (form.run.asked()?, consultation.compiled());
    let mut question = consultation.question_with_names()?;
    let info = question.info.as_deref().map(unfenced);
    question.info = info.as_ref().map(Document::as_typed);
    let answers = &consultation.progress().answers;
    let earlier = answers.earlier(consultation.known(), slot);
    let stored = |value: &Value| {
        let value = as_asked(&program.catalogue, slot.fact, value.clone());
        consultation.known().exact(slot, &value)
    };
    Some(Prompt {
        fact: consultation.slots().name_as_asked(slot),
        question,
        is_list: form.item_format(slot).is_some(),
        explanation: consultation.explanation().as_deref().map(unfenced),
        info,
        values: choices(form.ranges()).into_iter().map(stored).collect(),
        purposes: (0..PURPOSES)
            .map_while(|level| consultation.why(level))
            .collect(),
        rule: consultation.running_rules().last().map(|&rule| {
            let source = program.rule_source(rule).to_owned();
            (program.rule_title(rule), source)
        }),
        earlier: earlier.map(|value| Earlier {
            value: stored(value),
            text: as_typed(form, slot, value),
            objection: form.allow(slot, value.clone()).err(),
        }),
    })
}

/// A value as a person would type it. The usual "a, b and c" will not do for a list, since the text
/// may be edited and sent back, and would then be read as one item.
fn as_typed(form: &FormReader, slot: Slot, value: &Value) -> String {
    match (value, form.item_format(slot)) {
        (Value::List(list), Some(item)) if !list.is_empty() => {
            let items = list.iter().map(|value| item.show(value, &form.run.clock));
            form.run
                .compiled()
                .catalogue
                .format(slot.fact)
                .join_items(items)
        }
        _ => {
            let answer = as_asked(&form.run.compiled().catalogue, slot.fact, value.clone());
            form.run.narrator().show(slot.fact, &answer)
        }
    }
}

/// Markdown in which what lies between two fences is a value, and never markup.
pub(super) fn unfenced(text: &str) -> Document {
    let mut prose = Prose::default();
    for (index, part) in text.split(FENCE).enumerate() {
        if index % 2 == 0 {
            prose.authored(part);
        } else {
            prose.literal(part);
        }
    }
    Document::of(prose)
}
