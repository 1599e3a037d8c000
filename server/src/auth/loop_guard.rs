//! Stops the redirects when sign-in keeps succeeding and the session keeps being gone.
//!
//! Entra signs a known browser in without showing a page, so nothing else would stop them. A
//! short-lived cookie counts the sign-ins that began without a session.

use axum::http::HeaderMap;
use jiff::SignedDuration;

use super::AuthState;
use crate::http::cookies;

const COOKIE: &str = "recent-sign-ins";
const WINDOW: SignedDuration = SignedDuration::from_secs(30);
const MAX_SIGN_INS: u8 = 2;

/// The cookie that counts one more sign-in.
pub fn count(app: &AuthState, headers: &HeaderMap) -> String {
    let count = recent(app, headers).saturating_add(1);
    let until = app.clock.now().as_second() + WINDOW.as_secs();
    cookies::set(&app.config, COOKIE, &format!("{count}-{until}"), WINDOW)
}

pub fn is_tripped(app: &AuthState, headers: &HeaderMap) -> bool {
    recent(app, headers) >= MAX_SIGN_INS
}

/// The cookie that starts the count again.
pub fn reset(app: &AuthState) -> String {
    cookies::remove(&app.config, COOKIE)
}

fn recent(app: &AuthState, headers: &HeaderMap) -> u8 {
    let read = |value: &str| {
        let (count, until) = value.split_once('-')?;
        let is_current = app.clock.now().as_second() < until.parse().ok()?;
        count.parse().ok().filter(|_| is_current)
    };
    cookies::received(&app.config, headers)
        .iter()
        .filter(|(name, _)| name == COOKIE)
        .find_map(|(_, value)| read(value))
        .unwrap_or(0)
}
