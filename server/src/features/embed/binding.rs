//! Ties a handoff's code to the frame that asked for it.
//!
//! The frame keeps a secret in a cookie. The secret's hash, the binding, goes through the sign-in,
//! and only a request with that cookie can redeem the code.

use std::sync::Arc;

use aws_lc_rs::digest::{SHA256, digest};
use axum::Json;
use axum::extract::State;
use axum::http::HeaderMap;
use axum::response::{IntoResponse, Response};
use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use dayboard_config::Config;
use serde_json::json;

use crate::auth::handoff::{is_token, new_token};
use crate::http::{ServerError, asking_host, cookies, not_enabled};

/// Followed by the start of the binding, so that frames that ask at once do not collide.
const SECRET_COOKIE: &str = "frame-secret-";
const MOST_SECRETS: usize = 32;

/// `isKept` says that the secret came with the request, so the browser keeps a frame's cookies.
pub(super) async fn bind(
    State(config): State<Arc<Config>>,
    headers: HeaderMap,
) -> Result<Response, ServerError> {
    if asking_host(&headers).is_none() {
        return Ok(not_enabled().into_response());
    }
    let kept = secrets(&config, &headers).next();
    let is_kept = kept.is_some();
    let secret = kept.map_or_else(new_token, Ok)?;
    let binding = binding_of(&secret);
    let name = format!("{SECRET_COOKIE}{}", &binding[..8]);
    // The button that uses it may wait a long time for its click.
    let cookie = cookies::set(&config, &name, &secret, config.sessions.lifetime);
    let answer = Json(json!({ "binding": binding, "isKept": is_kept }));
    Ok((cookies::headers([cookie]), answer).into_response())
}

/// The bindings whose secrets came with a request.
pub(super) fn proven(config: &Config, headers: &HeaderMap) -> Vec<String> {
    let secrets = secrets(config, headers);
    secrets.map(|secret| binding_of(&secret)).collect()
}

fn secrets(config: &Config, headers: &HeaderMap) -> impl Iterator<Item = String> + use<> {
    let received = cookies::received(config, headers).into_iter();
    received
        .filter(|(name, value)| name.starts_with(SECRET_COOKIE) && is_token(value))
        .map(|(_, value)| value)
        .take(MOST_SECRETS)
}

fn binding_of(secret: &str) -> String {
    URL_SAFE_NO_PAD.encode(digest(&SHA256, secret.as_bytes()))
}
