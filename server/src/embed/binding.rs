//! Ties a handoff's code to the frame that asked for it.
//!
//! The frame keeps a secret in a cookie. The secret's hash, the binding, goes through the sign-in,
//! and only a request with that cookie can redeem the code.

use aws_lc_rs::digest::{SHA256, digest};
use axum::Json;
use axum::extract::State;
use axum::http::HeaderMap;
use axum::response::{IntoResponse, Response};
use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use serde_json::json;

use super::framing::{asking_host, not_enabled};
use crate::auth::cookies;
use crate::config::{Config, Host};
use crate::error::ServerError;
use crate::random;
use crate::state::AppState;

/// Followed by the start of the binding, so that frames that ask at once do not collide.
const SECRET_COOKIE: &str = "frame-secret-";
const MOST_SECRETS: usize = 32;
/// Of a secret, a binding, a code or a relay's id.
const TOKEN_BYTES: usize = 32;
/// In base64url.
const TOKEN_LENGTH: usize = (TOKEN_BYTES * 4).div_ceil(3);

/// `isKept` says that the secret came with the request, so the browser keeps a frame's cookies.
pub(super) async fn bind(
    State(app): State<AppState>,
    headers: HeaderMap,
) -> Result<Response, ServerError> {
    if asking_host(&headers).is_none() {
        return Ok(not_enabled().into_response());
    }
    let kept = secrets(&app.config, &headers).next();
    let is_kept = kept.is_some();
    let secret = kept.map_or_else(new_token, Ok)?;
    let binding = binding_of(&secret);
    let name = format!("{SECRET_COOKIE}{}", &binding[..8]);
    // The button that uses it may wait a long time for its click.
    let cookie = cookies::set(&app.config, &name, &secret, app.config.sessions.lifetime);
    let answer = Json(json!({ "binding": binding, "isKept": is_kept }));
    Ok((cookies::headers([cookie]), answer).into_response())
}

/// The bindings whose secrets came with a request.
pub(super) fn proven(config: &Config, headers: &HeaderMap) -> Vec<String> {
    let secrets = secrets(config, headers);
    secrets.map(|secret| binding_of(&secret)).collect()
}

/// What a code is stored under. Anyone can make a binding, and Teams gives a popup's result to
/// whichever app opened it. So a code that passes through Teams is kept apart from one that does
/// not, where only a request with a token looks. Office delivers to our own origin alone.
pub(super) fn storage_key(host: Host, binding: &str, is_direct: bool) -> String {
    if host == Host::Teams && is_direct {
        format!("{binding} direct")
    } else {
        binding.to_owned()
    }
}

pub(super) fn new_token() -> anyhow::Result<String> {
    random::token::<TOKEN_BYTES>()
}

pub(super) fn is_token(text: &str) -> bool {
    text.len() == TOKEN_LENGTH && URL_SAFE_NO_PAD.decode(text).is_ok()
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
