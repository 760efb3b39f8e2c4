//! What a client sends: a whole consultation, every time.

use std::hash::{BuildHasher, RandomState};
use std::sync::Arc;
use std::time::Instant;

use axum::http::StatusCode;
use chrono::{DateTime, Datelike, SecondsFormat, SubsecRound, Utc};
use serde::{Deserialize, Deserializer};
use serde_json::{Map, Value as Json, json};

use super::error::ApiError;
use super::limits;
use super::site::{LoadedProgram, Site};
use crate::check::model::RuleId;
use crate::consult::replay::{Budget, Goal, Kept, Move, Replay, Reply};
use crate::consult::{Settings, TimeLimit};
use crate::source::abridge;
use crate::value::Clock;

/// A misspelt key is refused, since ignoring it would answer another question than was meant.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct Request {
    pub goal: Option<String>,
    pub namesakes: usize,
    pub premises: Map<String, Json>,
    pub about: Map<String, Json>,
    clock: Option<String>,
    seed: Option<u32>,
    pub answer: Option<Answer>,
    revisit: Option<String>,
    pub document: Option<usize>,
    pub format: Option<String>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Answer {
    pub fact: String,
    text: Option<String>,
    #[serde(default, deserialize_with = "even_null")]
    value: Option<Json>,
}

/// Tells `"value": null`, which is an uncertain answer, from a missing `value`.
fn even_null<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<Json>, D::Error> {
    Json::deserialize(deserializer).map(Some)
}

impl Answer {
    pub fn reply(&self) -> Result<Reply<'_>, ApiError> {
        match (&self.text, &self.value) {
            (Some(text), None) => Ok(Reply::Typed(text)),
            (None, Some(value)) => Ok(Reply::Stored(value)),
            _ => Err(ApiError::malformed(
                "An answer has either a text or a value.",
            )),
        }
    }
}

/// A request with its goal found and its clock and seed settled.
pub(super) struct ReadyRequest<'a> {
    pub loaded_program: &'a LoadedProgram,
    pub request: Request,
    /// `None` if there is a choice, and it has not been made.
    pub goal: Option<RuleId>,
    pub settings: Settings,
    instant: DateTime<Utc>,
    seed: u32,
}

impl Request {
    pub fn kept(&self) -> Kept {
        Kept {
            premises: self.premises.clone(),
            about: self.about.clone(),
        }
    }

    pub fn read(body: &[u8]) -> Result<Request, ApiError> {
        // serde would take an array for the fields in order.
        if !body.trim_ascii_start().starts_with(b"{") {
            return Err(ApiError::malformed("The request must be a JSON object."));
        }
        serde_json::from_slice(body)
            .map_err(|error| ApiError::malformed(format!("The request can't be read: {error}.")))
    }
}

impl<'a> ReadyRequest<'a> {
    pub fn new(
        site: &Site,
        loaded_program: &'a LoadedProgram,
        request: Request,
    ) -> Result<ReadyRequest<'a>, ApiError> {
        if count_facts(&request.premises) > limits::PREMISES {
            let text = format!("There are more than {} answers.", limits::PREMISES);
            return Err(ApiError::new(
                StatusCode::PAYLOAD_TOO_LARGE,
                "too-large",
                text,
            ));
        }
        let instant = match &request.clock {
            Some(text) => read_instant(text)?,
            None => Utc::now().trunc_subsecs(0),
        };
        let draw = || RandomState::new().hash_one(0) as u32;
        let seed = request.seed.unwrap_or_else(draw);
        let flags = site.settings.clone();
        Ok(ReadyRequest {
            goal: find_goal(loaded_program, &request)?,
            settings: Settings {
                clock: Some(flags.clock.unwrap_or_else(Clock::system).at(instant)),
                seed: flags.seed.or(Some(seed.into())),
                ..flags
            },
            loaded_program,
            request,
            instant,
            seed,
        })
    }

    /// Replays the consultation, and then gives the new answer or goes back to the fact to revisit.
    pub fn replay(&self) -> Result<Replay, ApiError> {
        self.replay_to(&match (&self.request.answer, &self.request.revisit) {
            (None, None) => Move::Resume,
            (Some(answer), None) => Move::Answer(&answer.fact, answer.reply()?),
            (None, Some(fact)) => Move::Revisit(fact),
            _ => return Err(ApiError::malformed("Send answer or revisit, but not both.")),
        })
    }

    pub fn replay_to(&self, next: &Move) -> Result<Replay, ApiError> {
        let unchosen = || ApiError::unmet("no-goal", "Please choose a goal first.");
        let budget = Budget {
            message_bytes: limits::RESPONSE_BYTES,
            records: limits::RECORDS,
        };
        Ok(Replay::run(
            &self.loaded_program.program,
            with_time_limit(&self.settings),
            self.goal.ok_or_else(unchosen)?,
            &self.request.kept(),
            next,
            budget,
        )?)
    }

    /// What the client is to send next time.
    pub fn state_to_resend(&self, kept: Kept) -> Json {
        let mut state = json!({
            "goal": self.request.goal,
            "namesakes": self.request.namesakes,
            "premises": kept.premises,
            "clock": self.instant.to_rfc3339_opts(SecondsFormat::Secs, true),
            "seed": self.seed,
        });
        if !kept.about.is_empty() {
            state["about"] = kept.about.into();
        }
        state
    }
}

/// Settings under which the rules stop once the time allowed for them, counted from now, has passed.
pub(super) fn with_time_limit(settings: &Settings) -> Settings {
    let deadline = Instant::now() + limits::WORK_TIME;
    Settings {
        time_limit: Some(TimeLimit(Arc::new(move || Instant::now() > deadline))),
        ..settings.clone()
    }
}

/// Counts the facts, with those inside instances. The JSON parser limits the depth of recursion.
fn count_facts(facts: &Map<String, Json>) -> usize {
    fn inside(json: &Json) -> usize {
        match json {
            Json::Object(facts) => count_facts(facts),
            Json::Array(items) => items.iter().map(inside).sum(),
            _ => 0,
        }
    }
    facts.len() + facts.values().map(inside).sum::<usize>()
}

fn read_instant(text: &str) -> Result<DateTime<Utc>, ApiError> {
    let instant = DateTime::parse_from_rfc3339(text).ok();
    let instant = instant.map(|instant| instant.to_utc().trunc_subsecs(0));
    instant
        .filter(|instant| (1970..9999).contains(&instant.year()))
        .ok_or_else(|| {
            ApiError::malformed("The clock must be a time such as 2025-07-01T09:30:00Z.")
        })
}

fn find_goal(
    loaded_program: &LoadedProgram,
    request: &Request,
) -> Result<Option<RuleId>, ApiError> {
    let program = &loaded_program.program.0;
    let Some(name) = request.goal.clone() else {
        let only = loaded_program
            .menu
            .is_empty()
            .then(|| program.default_goal());
        return Ok(loaded_program.fixed_goal.or(only));
    };
    let text = format!("There is no goal called '{}' here.", abridge(&name));
    let namesakes = request.namesakes;
    let found = Goal { name, namesakes }.find(program);
    let allowed = found.filter(|&rule| loaded_program.fixed_goal.is_none_or(|fixed| fixed == rule));
    allowed
        .map(Some)
        .ok_or_else(|| ApiError::unmet("no-goal", text))
}
