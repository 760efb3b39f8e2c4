//! Why a request was not served.

use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};
use serde_json::json;

use super::limits;
use crate::consult::replay::Abandoned;

#[derive(Debug)]
pub(super) struct Fault {
    pub status: StatusCode,
    /// For a program to act on.
    code: &'static str,
    text: String,
}

impl Fault {
    pub fn new(status: StatusCode, code: &'static str, text: impl Into<String>) -> Fault {
        let text = text.into();
        Fault { status, code, text }
    }

    pub fn malformed(text: impl Into<String>) -> Fault {
        Fault::new(StatusCode::BAD_REQUEST, "malformed", text)
    }

    /// A request that is well formed, but cannot be met.
    pub fn unmet(code: &'static str, text: impl Into<String>) -> Fault {
        Fault::new(StatusCode::UNPROCESSABLE_ENTITY, code, text)
    }

    pub fn too_slow() -> Fault {
        let seconds = limits::READ_TIME.as_secs();
        let text = format!("The request did not arrive within {seconds} seconds.");
        Fault::new(StatusCode::REQUEST_TIMEOUT, "too-slow", text)
    }

    pub fn busy() -> Fault {
        let text = "The server is busy. Please try again in a moment.";
        Fault::new(StatusCode::TOO_MANY_REQUESTS, "busy", text)
    }

    pub fn too_much_output() -> Fault {
        let limit = limits::RESPONSE_BYTES >> 20;
        let text = format!("The rules produce more than {limit} MiB with these answers.");
        Fault::unmet("too-much-output", text)
    }

    pub fn internal() -> Fault {
        let text = "Something went wrong in the server.";
        Fault::new(StatusCode::INTERNAL_SERVER_ERROR, "internal", text)
    }

    pub fn body(&self) -> String {
        json!({ "error": { "code": self.code, "text": self.text } }).to_string()
    }
}

impl From<Abandoned> for Fault {
    fn from(cause: Abandoned) -> Fault {
        match cause {
            Abandoned::OutOfTime => {
                let seconds = limits::WORK_TIME.as_secs();
                let text = format!("The rules take over {seconds} seconds with these answers.");
                Fault::unmet("too-much-work", text)
            }
            Abandoned::TooMuchText => Fault::too_much_output(),
            Abandoned::NotAsked => {
                let text = "That question is no longer being asked.";
                Fault::new(StatusCode::CONFLICT, "not-asked", text)
            }
        }
    }
}

impl IntoResponse for Fault {
    fn into_response(self) -> Response {
        let kind = [(header::CONTENT_TYPE, "application/json")];
        (self.status, kind, self.body()).into_response()
    }
}
