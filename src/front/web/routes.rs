//! Which path does what, and the checks and headers that all share.

use std::error::Error;
use std::net::IpAddr;
use std::sync::Arc;

use axum::Router;
use axum::extract::{Request, State};
use axum::http::uri::Authority;
use axum::http::{HeaderValue, StatusCode, header};
use axum::middleware::{Next, from_fn_with_state};
use axum::response::{IntoResponse, Response};
use axum::routing::{get, post};
use tokio::time::timeout;

use super::assets::ASSETS;
use super::error::ApiError;
use super::site::Site;
use super::{api, limits};

const HEADERS: [(&str, &str); 6] = [
    (
        "content-security-policy",
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; \
         connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
    ),
    ("cache-control", "no-store"),
    ("cross-origin-opener-policy", "same-origin"),
    ("cross-origin-resource-policy", "same-origin"),
    ("referrer-policy", "no-referrer"),
    ("x-content-type-options", "nosniff"),
];

/// Turns a request's body into a response, on a worker thread.
type Endpoint = fn(&Site, &[u8]) -> Result<Response, ApiError>;

pub(super) fn router(site: Arc<Site>, is_loopback: bool) -> Router {
    let endpoints: [(&str, Endpoint); 5] = [
        ("/api/consult", api::consult),
        ("/api/preview", api::preview),
        ("/api/document", api::document),
        ("/api/save", api::save),
        ("/api/load", api::load),
    ];
    let describe = |State(site): State<Arc<Site>>| async move { api::describe(&site) };
    let mut router = Router::new().route("/api/program", get(describe));
    for (path, endpoint) in endpoints {
        let handler = move |State(site), request| work(site, request, endpoint);
        router = router.route(path, post(handler));
    }
    for &(path, kind, content) in ASSETS {
        let handler = move || async move { ([(header::CONTENT_TYPE, kind)], content) };
        router = router.route(path, get(handler));
    }
    router
        .fallback(async || {
            ApiError::new(StatusCode::NOT_FOUND, "not-found", "There is no such page.")
        })
        .method_not_allowed_fallback(async || {
            let text = "This path does not take that method.";
            ApiError::new(StatusCode::METHOD_NOT_ALLOWED, "wrong-method", text)
        })
        .layer(from_fn_with_state(is_loopback, check_host_and_add_headers))
        .with_state(site)
}

/// A server on a loopback address refuses any other `Host`. Otherwise another site could point its
/// own name at 127.0.0.1, and read what is meant for this machine.
async fn check_host_and_add_headers(
    State(is_loopback): State<bool>,
    request: Request,
    next: Next,
) -> Response {
    let mut response = if is_loopback && names_this_machine(&request) != Some(true) {
        let text = "This server answers only to localhost and loopback addresses.";
        ApiError::new(StatusCode::FORBIDDEN, "foreign-host", text).into_response()
    } else {
        next.run(request).await
    };
    for (name, value) in HEADERS {
        let value = HeaderValue::from_static(value);
        response.headers_mut().insert(name, value);
    }
    response
}

fn names_this_machine(request: &Request) -> Option<bool> {
    let authority: Authority = header_text(request, header::HOST)?.parse().ok()?;
    let host = authority.host().trim_matches(['[', ']']);
    let is_loopback = |address: IpAddr| address.to_canonical().is_loopback();
    Some(host.eq_ignore_ascii_case("localhost") || host.parse().is_ok_and(is_loopback))
}

fn header_text(request: &Request, name: header::HeaderName) -> Option<&str> {
    request.headers().get(name)?.to_str().ok()
}

async fn work(site: Arc<Site>, request: Request, endpoint: Endpoint) -> Result<Response, ApiError> {
    let body = read_body(request).await?;
    let turn = timeout(
        limits::QUEUE_TIME,
        Arc::clone(&site.workers).acquire_owned(),
    )
    .await;
    let turn = turn.ok().and_then(Result::ok).ok_or_else(ApiError::busy)?;
    let task = tokio::task::spawn_blocking(move || {
        // Held here, so that a client cannot free a busy worker by hanging up.
        let _turn = turn;
        endpoint(&site, &body)
    });
    task.await.map_err(|_| ApiError::internal())?
}

async fn read_body(request: Request) -> Result<axum::body::Bytes, ApiError> {
    let kind = header_text(&request, header::CONTENT_TYPE).and_then(|kind| kind.split(';').next());
    // No form on another site can send this type.
    if !kind.is_some_and(|kind| kind.trim().eq_ignore_ascii_case("application/json")) {
        let text = "The Content-Type must be application/json.";
        return Err(ApiError::new(
            StatusCode::UNSUPPORTED_MEDIA_TYPE,
            "not-json",
            text,
        ));
    }
    let too_large = || {
        let text = format!(
            "The request is larger than {} KiB.",
            limits::BODY_BYTES >> 10
        );
        ApiError::new(StatusCode::PAYLOAD_TOO_LARGE, "too-large", text)
    };
    let length = header_text(&request, header::CONTENT_LENGTH);
    let length = length.and_then(|digits| digits.parse::<u64>().ok());
    if length.is_some_and(|length| length > limits::BODY_BYTES as u64) {
        return Err(too_large());
    }
    let reading = axum::body::to_bytes(request.into_body(), limits::BODY_BYTES);
    let body = timeout(limits::READ_TIME, reading).await;
    body.map_err(|_| ApiError::too_slow())?.map_err(|error| {
        // An error from hyper means that the connection broke. Any other is the limit on size.
        let mut causes = std::iter::successors(Some(&error as &dyn Error), |&error| error.source());
        if causes.any(|cause| cause.is::<hyper::Error>()) {
            ApiError::malformed("The body of the request is incomplete.")
        } else {
            too_large()
        }
    })
}
