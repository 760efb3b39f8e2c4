//! The shape of each object in the protocol.

use serde_json::{Value as Json, json};

use crate::consult::{Event, Question, option_letter};
use crate::source::Diagnostic;

/// An object for each event, except that doubts become a field of the report or document before them.
pub(in crate::front) fn event_objects(events: &[Event]) -> Vec<Json> {
    let mut objects: Vec<Json> = Vec::new();
    for event in events {
        if let Event::Doubts { list, .. } = event
            && let Some(Json::Object(object)) = objects.last_mut()
            && let Some(fields) = object.values_mut().next()
        {
            fields["doubts"] = json!(list);
        }
        objects.extend(event_object(event));
    }
    objects
}

/// `None` for an event that has no object of its own.
pub(in crate::front) fn event_object(event: &Event) -> Option<Json> {
    let with_text = |name: &str, text: &str| json!({ name: { "text": text } });
    Some(match event {
        Event::Attachments { text, list } => {
            json!({ "attachments": { "text": text, "list": numbered(list) } })
        }
        Event::Conclusions(list) => json!({ "conclusions": { "list": numbered(list) } }),
        Event::Document(text) => with_text("document", text),
        Event::Error(text) | Event::Warning(text) => with_text("error", text),
        Event::Explanation(text) => with_text("explanation", text),
        Event::Fact(text) => with_text("fact", text),
        Event::File { name, text } => json!({ "file": { "name": name, "text": text } }),
        Event::Goals { text, list } => json!({ "goals": { "text": text, "list": numbered(list) } }),
        Event::Help(text) => with_text("help", text),
        Event::How(text) => with_text("how", text),
        Event::Multi(question) => {
            let option = |(index, text)| json!({ "option": option_letter(index), "text": text });
            let list: Json = question.choices.iter().enumerate().map(option).collect();
            let mut fields = json!({ "text": question.text, "list": list });
            if let Some(note) = &question.note {
                fields["note"] = json!(note);
            }
            json!({ "multi": fields })
        }
        Event::Doubts { .. } | Event::Notice(_) => return None,
        Event::Premises(list) => json!({ "premises": { "list": numbered(list) } }),
        Event::Question(question) => json!({ "question": question_fields(question) }),
        Event::Report(text) => with_text("report", text),
        Event::Rule(text) => with_text("rule", text),
        Event::Rules(names) => {
            let levels = (0..names.len()).rev().zip(names);
            let list: Json = levels
                .map(|(level, text)| json!({ "level": level, "text": text }))
                .collect();
            json!({ "rules": { "list": list } })
        }
        Event::Template {
            file,
            format,
            facts,
        } => {
            let facts: Json = facts
                .iter()
                .map(|(name, value)| (name.as_str(), value.as_str()))
                .collect();
            json!({ "template": { "file": file, "format": format, "facts": facts } })
        }
        Event::Verbose { level, text } => json!({ "verbose": { "level": level, "text": text } }),
        Event::WhatIf { text, list } => match list.as_slice() {
            [] => with_text("whatif", text),
            [only] => with_text("whatif", only),
            _ => json!({ "whatif": { "text": text, "list": list } }),
        },
        Event::Why(text) => with_text("why", text),
    })
}

pub(in crate::front) fn diagnostic_object(diagnostic: &Diagnostic) -> Json {
    let mut fields = json!({ "text": diagnostic.headline() });
    let extras = [
        ("file", json!(diagnostic.file())),
        ("line", json!(diagnostic.line())),
        ("hint", json!(diagnostic.advice())),
    ];
    for (key, value) in extras.into_iter().filter(|(_, value)| !value.is_null()) {
        fields[key] = value;
    }
    json!({ "error": fields })
}

fn question_fields(question: &Question) -> Json {
    let number = question.number.map_or(json!(-1), |number| json!(number));
    let mut fields = json!({ "number": number, "type": question.kind.name() });
    for (key, text) in [
        ("note", &question.note),
        ("info", &question.info),
        ("unit", &question.unit),
    ] {
        if let Some(text) = text {
            fields[key] = json!(text);
        }
    }
    fields["text"] = json!(question.text);
    fields
}

fn numbered(list: &[String]) -> Json {
    list.iter()
        .zip(1_usize..)
        .map(|(text, number)| json!({ "number": number, "text": text }))
        .collect()
}
