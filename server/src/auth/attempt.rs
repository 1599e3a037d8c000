//! A sign-in under way. Each lives in its own sealed cookie, so tabs cannot overwrite each
//! other's, and a visitor who never signs in costs the database nothing.

use std::cmp::Reverse;

use axum::http::HeaderMap;
use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use dayboard_entra::PendingSignIn;
use jiff::{SignedDuration, Timestamp};
use serde::{Deserialize, Serialize};

use super::AuthState;
use super::intent::Intent;
use crate::http::cookies;

const NAME_PREFIX: &str = "sign-in-";
/// Long enough to set up multi-factor authentication on the way.
const LIFETIME: SignedDuration = SignedDuration::from_mins(20);
/// The cookie outlives the attempt, so that a late callback can be told it is late.
const COOKIE_LIFETIME: SignedDuration = SignedDuration::from_hours(1);
/// Abandoned attempts must not grow the Cookie header past the 8 KB that proxies accept.
const MAX_BYTES_OF_EARLIER_ATTEMPTS: usize = 4000;

#[derive(Deserialize, Serialize)]
pub struct Attempt {
    pub pending: PendingSignIn,
    pub intent: Intent,
    /// The fingerprint of the challenge that this attempt is to meet.
    pub challenge: Option<String>,
    pub started_at: Timestamp,
}

impl Attempt {
    /// The attempt that this browser began with the given `state` parameter.
    pub fn find(app: &AuthState, headers: &HeaderMap, state: &str) -> Option<Self> {
        let wanted = cookie_name(state);
        cookies::received(&app.config, headers)
            .iter()
            .filter(|(name, _)| *name == wanted)
            .find_map(|(name, value)| Self::open(app, name, value))
    }

    pub fn has_expired(&self, now: Timestamp) -> bool {
        now.duration_since(self.started_at) > LIFETIME
    }

    pub fn set_cookie(&self, app: &AuthState) -> anyhow::Result<String> {
        let name = cookie_name(self.pending.state());
        let value = URL_SAFE_NO_PAD.encode(app.storage.cipher.seal(&[&name], self)?);
        Ok(cookies::set(&app.config, &name, &value, COOKIE_LIFETIME))
    }

    pub fn remove_cookie(&self, app: &AuthState) -> String {
        cookies::remove(&app.config, &cookie_name(self.pending.state()))
    }

    /// Removals for the oldest attempts, once there are too many.
    pub fn remove_surplus_cookies(app: &AuthState, headers: &HeaderMap) -> Vec<String> {
        let mut attempts = cookies::received(&app.config, headers);
        attempts.retain(|(name, _)| name.starts_with(NAME_PREFIX));
        attempts.sort_by_cached_key(|(name, value)| {
            Reverse(Self::open(app, name, value).map(|attempt| attempt.started_at))
        });
        let mut bytes = 0;
        attempts
            .iter()
            .skip_while(|(name, value)| {
                bytes += name.len() + value.len();
                bytes <= MAX_BYTES_OF_EARLIER_ATTEMPTS
            })
            .map(|(name, _)| cookies::remove(&app.config, name))
            .collect()
    }

    /// The seal covers the name, and so the state: a value opens under no other.
    fn open(app: &AuthState, name: &str, value: &str) -> Option<Self> {
        let sealed = URL_SAFE_NO_PAD.decode(value).ok()?;
        app.storage.cipher.open(&[name], &sealed)
    }
}

fn cookie_name(state: &str) -> String {
    format!("{NAME_PREFIX}{state}")
}
