//! Where a consultation stands: the protocol's events, and beside them what a page needs.

use serde_json::{Value as Json, json};

use super::markup::html;
use super::request::ReadyRequest;
use crate::consult::replay::{Prompt, Reasons, Replay, TitledProduct};
use crate::consult::{Event, Milestone, Product, Question, Status};
use crate::document::Document;
use crate::front::protocol::{diagnostic_object, event_objects};
use crate::value::{Clock, Kind, Value};

/// The turn before a goal has been chosen.
pub(super) fn choosing(case: &ReadyRequest) -> Json {
    let menu = case.loaded_program.menu.iter();
    let events = [
        Event::Goals {
            text: "The following goals are defined:".to_owned(),
            list: menu
                .map(|(rule, _)| case.loaded_program.program.0.rule_title(*rule))
                .collect(),
        },
        Event::Question(Question::aside("Please select a goal?", Kind::Integer)),
    ];
    let mut turn = blank(case);
    turn["state"] = case.state_to_resend(case.request.kept());
    turn["events"] = event_objects(&events).into();
    turn
}

pub(super) fn describe(case: &ReadyRequest, replay: &Replay) -> Json {
    let consultation = replay.consultation();
    let (status, prompt, papers) = (consultation.status(), replay.prompt(), replay.documents());
    let (answers, reasons) = (replay.answered(), consultation.reasons());
    let messages: Vec<Document> = replay.messages().collect();
    let notices: Vec<&String> = replay.left_out.iter().chain(replay.failures()).collect();

    let complaints = notices.iter().copied().chain(&replay.refusal);
    let mut events: Vec<Event> = complaints.cloned().map(Event::Error).collect();
    let conclusions = reasons.conclusions.iter();
    events.extend([
        Event::Premises(answers.iter().map(|(_, text)| text.clone()).collect()),
        Event::Conclusions(
            conclusions
                .map(|&at| reasons.steps[at].text.clone())
                .collect(),
        ),
    ]);
    events.extend(
        messages
            .iter()
            .map(|text| Event::Explanation(text.as_typed())),
    );
    events.extend(document_events(&papers));
    if status == Status::Finished && papers.is_empty() && messages.is_empty() {
        events.push(Replay::no_conclusions());
    }
    events.extend(prompt.iter().flat_map(question_events));
    replay.add_doubts(&mut events);
    let mut objects = event_objects(&events);

    let mut turn = blank(case);
    if let Status::Failed(diagnostic) = &status {
        objects.push(diagnostic_object(diagnostic));
        turn["failure"] =
            json!({ "text": diagnostic.headline(), "details": diagnostic.details(false) });
    }
    turn["status"] = status_name(&status).into();
    turn["state"] = case.state_to_resend(replay.kept());
    turn["events"] = objects.into();
    turn["refusal"] = json!(replay.refusal);
    turn["notices"] = json!(notices);
    turn["messages"] = messages.iter().map(html).collect();
    turn["question"] = prompt.map(question).into();
    turn["answers"] = answers
        .into_iter()
        .map(|(fact, text)| json!({ "fact": fact, "text": text }))
        .collect();
    turn["unused"] = replay.unused().collect();
    turn["reasons"] = tree(reasons);
    turn["doubts"] = consultation.doubts().into();
    turn["timeline"] = consultation.timeline().into_iter().map(milestone).collect();
    turn["documents"] = papers.iter().map(document).collect();
    turn
}

fn blank(case: &ReadyRequest) -> Json {
    let program = &case.loaded_program.program.0;
    let goals = case.loaded_program.menu.iter().map(|(rule, goal)| {
        json!({ "goal": goal.name, "namesakes": goal.namesakes, "title": program.rule_title(*rule) })
    });
    let today = match case.settings.clock.as_ref().map(Clock::today) {
        Some(Value::Date(date)) => date.to_string(),
        _ => String::new(),
    };
    json!({
        "status": "choosing",
        "state": null,
        "events": [],
        "title": case.goal.and_then(|goal| program.catalogue.rule_name(goal)),
        "today": today,
        "goals": goals.collect::<Json>(),
        "refusal": null,
        "failure": null,
        "notices": [],
        "messages": [],
        "question": null,
        "answers": [],
        "unused": [],
        "reasons": { "steps": [], "rules": [], "outcomes": [], "conclusions": [] },
        "doubts": [],
        "timeline": [],
        "documents": [],
    })
}

pub(super) fn status_name(status: &Status) -> &'static str {
    match status {
        Status::Asking => "asking",
        Status::Finished => "finished",
        Status::SessionEnded | Status::Exited => "ended",
        Status::Failed(_) => "failed",
    }
}

fn question_events(prompt: &Prompt) -> Vec<Event> {
    let explanation = prompt.explanation.iter().map(Document::as_typed);
    let mut events: Vec<Event> = explanation.map(Event::Explanation).collect();
    let question = prompt.question.clone();
    if question.choices.is_empty() {
        events.push(Event::Question(question));
    } else {
        let selection = Question {
            info: question.info.clone(),
            unit: question.unit.clone(),
            ..Question::aside("Please select?", Kind::String)
        };
        events.extend([Event::Multi(question), Event::Question(selection)]);
    }
    events
}

fn document_events(papers: &[TitledProduct]) -> Vec<Event> {
    let shown = papers
        .iter()
        .filter(|paper| paper.is_displayed || paper.is_result);
    let mut events: Vec<Event> = shown
        .filter_map(|paper| match &paper.product {
            Product::Report(report) => Some(Event::Report(report.clone())),
            Product::Document(document) => Some(Event::Document(document.as_typed())),
            Product::File(filled) => filled.readable.clone().map(Event::Document),
            Product::Unfilled { .. } => None,
        })
        .collect();
    for paper in papers {
        if let Product::Unfilled { file, facts } = paper.product.clone() {
            let format = "DataLex".to_owned();
            events.push(Event::Template {
                file,
                format,
                facts,
            });
        }
    }
    if papers.iter().any(|paper| !paper.is_result) {
        events.push(Event::Attachments {
            text: "The following documents are available:".to_owned(),
            list: papers.iter().map(|paper| paper.title.clone()).collect(),
        });
    }
    events
}

fn question(prompt: Prompt) -> Json {
    let choices = prompt.question.choices.iter().zip(prompt.values);
    json!({
        "fact": prompt.fact,
        "number": prompt.question.number,
        "type": prompt.question.kind.name(),
        "list": prompt.is_list,
        "text": prompt.question.text,
        "note": prompt.question.note,
        "unit": prompt.question.unit,
        "choices": choices.map(|(text, value)| json!({ "text": text, "value": value })).collect::<Json>(),
        "explanation": prompt.explanation.as_ref().map(html),
        "info": prompt.info.as_ref().map(html),
        "why": prompt.purposes,
        "rule": prompt.rule.map(rule),
        "earlier": prompt.earlier.map(|earlier| {
            json!({ "value": earlier.value, "text": earlier.text, "objection": earlier.objection })
        }),
    })
}

fn rule((name, source): (String, String)) -> Json {
    json!({ "name": name, "source": source })
}

fn tree(reasons: Reasons) -> Json {
    let steps = (reasons.steps.into_iter())
        .map(|step| json!({ "text": step.text, "rule": step.rule, "reasons": step.reasons }));
    let mut tree = json!({ "outcomes": reasons.outcomes, "conclusions": reasons.conclusions });
    tree["steps"] = steps.collect();
    tree["rules"] = reasons.rules.into_iter().map(rule).collect();
    tree
}

fn milestone(milestone: Milestone) -> Json {
    let [opens, deadline, acted] = milestone
        .dates
        .map(|date| date.map(|(date, text)| json!({ "date": date.to_string(), "text": text })));
    json!({ "text": milestone.text, "state": milestone.state, "opens": opens, "deadline": deadline, "acted": acted })
}

fn document(paper: &TitledProduct) -> Json {
    let (kind, markup, text) = match &paper.product {
        Product::Report(report) => ("report", None, Some(report)),
        Product::Document(document) => ("document", Some(html(document)), None),
        Product::File(filled) => ("file", None, filled.readable.as_ref()),
        Product::Unfilled { .. } => ("template", None, None),
    };
    json!({
        "title": paper.title,
        "kind": kind,
        "result": paper.is_result,
        "displayed": paper.is_displayed,
        "html": markup,
        "text": text,
        "formats": formats(&paper.product),
    })
}

/// The extensions of the formats that a product can be downloaded in.
pub(super) fn formats(product: &Product) -> Vec<&str> {
    match product {
        Product::Report(_) | Product::Document(_) => vec!["docx", "html", "md", "txt"],
        Product::File(filled) => vec![&filled.extension],
        Product::Unfilled { .. } => Vec::new(),
    }
}
