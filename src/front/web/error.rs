//! Why a request was not served.

use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};
use serde_json::json;

use super::limits;
use crate::consult::replay::Abandoned;

#[derive(Debug)]
pub(super) struct ApiError {
    pub status: StatusCode,
    /// For a program to act on.
    code: &'static str,
    text: String,
}

impl ApiError {
    pub fn new(status: StatusCode, code: &'static str, text: impl Into<String>) -> ApiError {
        let text = text.into();
        ApiError { status, code, text }
    }

    pub fn malformed(text: impl Into<String>) -> ApiError {
        ApiError::new(StatusCode::BAD_REQUEST, "malformed", text)
    }

    /// A request that is well formed, but cannot be met.
    pub fn unmet(code: &'static str, text: impl Into<String>) -> ApiError {
        ApiError::new(StatusCode::UNPROCESSABLE_ENTITY, code, text)
    }

    pub fn too_slow() -> ApiError {
        let seconds = limits::READ_TIME.as_secs();
        let text = format!("The request did not arrive within {seconds} seconds.");
        ApiError::new(StatusCode::REQUEST_TIMEOUT, "too-slow", text)
    }

    pub fn busy() -> ApiError {
        let text = "The server is busy. Please try again in a moment.";
        ApiError::new(StatusCode::TOO_MANY_REQUESTS, "busy", text)
    }

    pub fn too_much_output() -> ApiError {
        let limit = limits::RESPONSE_BYTES >> 20;
        let text = format!("The rules produce more than {limit} MiB with these answers.");
        ApiError::unmet("too-much-output", text)
    }

    pub fn internal() -> ApiError {
        let text = "Something went wrong in the server.";
        ApiError::new(StatusCode::INTERNAL_SERVER_ERROR, "internal", text)
    }

    pub fn body(&self) -> String {
        json!({ "error": { "code": self.code, "text": self.text } }).to_string()
    }
}

impl From<Abandoned> for ApiError {
    fn from(cause: Abandoned) -> ApiError {
        match cause {
            Abandoned::OutOfTime => {
                let seconds = limits::WORK_TIME.as_secs();
                let text = format!("The rules take over {seconds} seconds with these answers.");
                ApiError::unmet("too-much-work", text)
            }
            Abandoned::TooMuchText => ApiError::too_much_output(),
            Abandoned::NotAsked => {
                let text = "That question is no longer being asked.";
                ApiError::new(StatusCode::CONFLICT, "not-asked", text)
            }
        }
    }
}

impl IntoResponse for ApiError {
    fn into_response(self) -> Response {
        let kind = [(header::CONTENT_TYPE, "application/json")];
        (self.status, kind, self.body()).into_response()
    }
}
