//! The operations that `openapi.json` describes.

use std::path::Path;

use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};
use serde_json::{Value as Json, json};

use super::error::ApiError;
use super::request::{ReadyRequest, Request, with_time_limit};
use super::site::Site;
use super::{limits, turn};
use crate::consult::replay::{Move, read_saved};
use crate::consult::{Event, Status};
use crate::front::protocol::event_object;
use crate::source::{Diagnostic, decode};

const JSON: &str = "application/json";
/// How many of a broken program's errors the page is given.
const SHOWN_ERRORS: usize = 50;

pub(super) fn describe(site: &Site) -> Result<Response, ApiError> {
    let (version, published) = site.published();
    let shown = |diagnostic: &Diagnostic| json!({ "text": diagnostic.headline(), "details": diagnostic.details(false) });
    let errors: Vec<Json> = (published.as_ref().err().into_iter())
        .flat_map(|diagnostics| diagnostics.iter().filter(|found| found.is_error()))
        .take(SHOWN_ERRORS)
        .map(shown)
        .collect();
    let description = json!({
        "title": site.title, "watched": site.is_watched, "version": version, "errors": errors,
    });
    respond(StatusCode::OK, &description)
}

pub(super) fn consult(site: &Site, body: &[u8]) -> Result<Response, ApiError> {
    let loaded_program = site.current()?;
    let case = ReadyRequest::new(site, &loaded_program, Request::read(body)?)?;
    if case.goal.is_none() {
        return respond(StatusCode::OK, &turn::choosing(&case));
    }
    let replay = case.replay()?;
    let status = match replay.consultation().status() {
        Status::Failed(_) => StatusCode::UNPROCESSABLE_ENTITY,
        _ => StatusCode::OK,
    };
    respond(status, &turn::describe(&case, &replay))
}

pub(super) fn preview(site: &Site, body: &[u8]) -> Result<Response, ApiError> {
    let loaded_program = site.current()?;
    let case = ReadyRequest::new(site, &loaded_program, Request::read(body)?)?;
    let answer = case.request.answer.as_ref();
    let answer = answer.ok_or_else(|| ApiError::malformed("A preview needs an answer."))?;
    let replay = case.replay_to(&Move::Revisit(&answer.fact))?;
    let preview = match replay.preview(&answer.fact, &answer.reply()?)? {
        Ok((preview, event)) => json!({
            "events": [event_object(&event)],
            "refusal": null,
            "status": turn::status_name(&preview.status),
            "conclusions": preview.conclusions,
            "next": preview.question.map(|question| question.text),
        }),
        Err(refusal) => json!({
            "events": [event_object(&Event::Error(refusal.clone()))],
            "refusal": refusal,
            "status": "asking",
            "conclusions": [],
            "next": null,
        }),
    };
    respond(StatusCode::OK, &preview)
}

pub(super) fn document(site: &Site, body: &[u8]) -> Result<Response, ApiError> {
    let loaded_program = site.current()?;
    let case = ReadyRequest::new(site, &loaded_program, Request::read(body)?)?;
    let (Some(index), Some(format)) = (case.request.document, &case.request.format) else {
        return Err(ApiError::malformed(
            "A download needs a document and a format.",
        ));
    };
    let missing = || ApiError::unmet("no-document", "These answers give no such document.");
    let paper = case.replay()?.documents().into_iter().nth(index);
    let paper = paper.filter(|paper| turn::formats(&paper.product).contains(&format.as_str()));
    let paper = paper.ok_or_else(missing)?;
    // The name only tells the format. Nothing is written.
    let name = Path::new("document").with_extension(format);
    let bytes = paper.product.to_file(&name, &paper.title);
    download(
        "application/octet-stream",
        bytes.map_err(|cause| ApiError::unmet("no-document", cause))?,
    )
}

pub(super) fn save(site: &Site, body: &[u8]) -> Result<Response, ApiError> {
    let loaded_program = site.current()?;
    let case = ReadyRequest::new(site, &loaded_program, Request::read(body)?)?;
    download(JSON, case.replay()?.consultation().save().into_bytes())
}

pub(super) fn load(site: &Site, body: &[u8]) -> Result<Response, ApiError> {
    let loaded_program = site.current()?;
    let unfit =
        |cause: &str| ApiError::unmet("bad-file", format!("That file can't be opened. {cause}"));
    let text = decode(body.to_vec()).map_err(|_| unfit("It does not hold saved answers."))?;
    let loaded = read_saved(
        &loaded_program.program,
        with_time_limit(&site.settings),
        &text,
    );
    let loaded = loaded.map_err(|cause| unfit(&cause))?;
    let mut request = Request::default();
    (request.premises, request.about) = (loaded.kept.premises, loaded.kept.about);
    if loaded_program.fixed_goal.is_none()
        && let Some(goal) = loaded.goal
    {
        (request.goal, request.namesakes) = (Some(goal.name), goal.namesakes);
    }
    let case = ReadyRequest::new(site, &loaded_program, request)?;
    let mut notices = loaded.left_out;
    if case.goal.is_some() {
        notices.extend(case.replay()?.overruled().map(|fact| {
            format!("Not used: the answer for '{fact}', as the rules work out a different one.")
        }));
    }
    let state = case.state_to_resend(case.request.kept());
    respond(
        StatusCode::OK,
        &json!({ "state": state, "notices": notices }),
    )
}

fn respond(status: StatusCode, body: &Json) -> Result<Response, ApiError> {
    let body = within_limit(body.to_string().into_bytes())?;
    Ok((status, [(header::CONTENT_TYPE, JSON)], body).into_response())
}

/// Sends a file with no name, and leaves the page to name it: a title may hold an answer, and
/// headers tend to be logged.
fn download(kind: &'static str, bytes: Vec<u8>) -> Result<Response, ApiError> {
    let headers = [
        (header::CONTENT_TYPE, kind),
        (header::CONTENT_DISPOSITION, "attachment"),
    ];
    Ok((headers, within_limit(bytes)?).into_response())
}

fn within_limit(bytes: Vec<u8>) -> Result<Vec<u8>, ApiError> {
    if bytes.len() > limits::RESPONSE_BYTES {
        return Err(ApiError::too_much_output());
    }
    Ok(bytes)
}
