//! Errors as RFC 9457 problem details.

use std::sync::Arc;
use std::time::Duration;

use axum::Extension;
use axum::body::to_bytes;
use axum::extract::{Request, State};
use axum::http::{StatusCode, header};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use dayboard_app::Notice;
use dayboard_config::Config;
use serde_json::{Value, json};

use super::{Challenge, has_bearer};

const MEDIA_TYPE: &str = "application/problem+json";
const LONGEST_PLAIN_ERROR: usize = 4096;

pub(crate) struct Problem {
    status: StatusCode,
    body: Box<Value>,
    challenge: Option<Challenge>,
    retry_after: Option<Duration>,
}

impl Problem {
    pub fn new(status: StatusCode, detail: impl Into<String>) -> Self {
        let body = json!({
            "type": "about:blank",
            "title": status.canonical_reason(),
            "status": status.as_u16(),
            "detail": detail.into(),
        });
        Self {
            status,
            body: Box::new(body),
            challenge: None,
            retry_after: None,
        }
    }

    pub fn step_up(claims: &str) -> Self {
        let detail = "The tenant asks for a stronger sign-in. Sign in again with these claims.";
        Self::new(StatusCode::UNAUTHORIZED, detail)
            .with("claims", claims)
            .challenge(Challenge::InsufficientClaims(claims.to_owned()))
    }

    /// In place of the one that the status implies.
    pub fn challenge(mut self, challenge: Challenge) -> Self {
        self.challenge = Some(challenge);
        self
    }

    pub fn retry_after(mut self, wait: Option<Duration>) -> Self {
        self.retry_after = wait;
        self
    }

    pub fn with(mut self, member: &str, value: impl Into<Value>) -> Self {
        self.body[member] = value.into();
        self
    }
}

impl IntoResponse for Problem {
    fn into_response(self) -> Response {
        let content_type = [(header::CONTENT_TYPE, MEDIA_TYPE)];
        let retry_after = self.retry_after.map(|wait| {
            let seconds = wait.as_secs_f64().ceil();
            [(header::RETRY_AFTER, seconds.to_string())]
        });
        let (challenge, body) = (self.challenge.map(Extension), self.body.to_string());
        (self.status, content_type, retry_after, challenge, body).into_response()
    }
}

/// Makes each error of the API or a server function a problem, with the challenge that a 401 or 403 calls for.
pub(crate) async fn errors_as_problems(
    State(config): State<Arc<Config>>,
    request: Request,
    next: Next,
) -> Response {
    if super::is_server_fn(request.uri()) {
        return as_problem(next.run(request).await, false).await;
    }
    if !super::is_api(request.uri()) {
        return next.run(request).await;
    }
    let had_token = has_bearer(request.headers());
    let mut response = as_problem(next.run(request).await, true).await;
    let implied = match (response.status(), had_token) {
        (StatusCode::UNAUTHORIZED, false) => Some(Challenge::Missing),
        (StatusCode::UNAUTHORIZED, true) => {
            Some(Challenge::InvalidToken("Get a new token.".into()))
        }
        (StatusCode::FORBIDDEN, true) => Some(Challenge::InsufficientScope),
        _ => None,
    };
    let challenge = response.extensions_mut().remove::<Challenge>().or(implied);
    if let Some(value) = challenge.and_then(|challenge| challenge.header(&config)) {
        response
            .headers_mut()
            .insert(header::WWW_AUTHENTICATE, value);
    }
    response
}

/// Rewrites the errors of what the API shares with pages: middleware, extractors and routing.
async fn as_problem(response: Response, is_api: bool) -> Response {
    let content_type = response.headers().get(header::CONTENT_TYPE);
    let is_problem = content_type.is_some_and(|media_type| media_type == MEDIA_TYPE);
    if is_problem || response.status().as_u16() < 400 {
        return response;
    }

    let (mut parts, body) = response.into_parts();
    let detail = match (parts.status, parts.extensions.remove::<Arc<Notice>>()) {
        (StatusCode::NOT_FOUND, _) if is_api => "The API has nothing at this address.".to_owned(),
        (StatusCode::UNAUTHORIZED, _) if is_api => "Send a bearer token, or sign in.".to_owned(),
        (StatusCode::METHOD_NOT_ALLOWED, _) => "The Allow header lists the methods.".to_owned(),
        (StatusCode::PAYLOAD_TOO_LARGE, None) => super::BODY_TOO_LARGE.to_owned(),
        (_, Some(notice)) => notice.sentence(),
        (_, None) => {
            let text = to_bytes(body, LONGEST_PLAIN_ERROR).await;
            String::from_utf8_lossy(&text.unwrap_or_default()).into_owned()
        }
    };
    parts.headers.remove(header::CONTENT_LENGTH);
    parts.headers.remove(header::CONTENT_TYPE);
    let problem = Problem::new(parts.status, detail);
    (parts, problem).into_response()
}
