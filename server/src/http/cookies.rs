//! Reads and writes our cookies, all with the same attributes. `partition` changes a frame's.

use axum::http::{HeaderMap, HeaderName, header};
use axum::response::AppendHeaders;
use dayboard_config::Config;
use jiff::SignedDuration;
use tower_sessions::cookie::{Cookie, SameSite};

pub const SESSION: &str = "session";

pub fn session_cookie_name(config: &Config) -> String {
    full_name(config, SESSION)
}

/// `__Host-` keeps sibling subdomains and plain http from planting a cookie of this name.
pub fn full_name(config: &Config, name: &str) -> String {
    let prefix = if config.is_https() { "__Host-" } else { "" };
    format!("{prefix}dayboard-{name}")
}

/// Our cookies in a request, as short name and value.
pub fn received(config: &Config, headers: &HeaderMap) -> Vec<(String, String)> {
    let prefix = full_name(config, "");
    let ours = all(headers).filter_map(|cookie| {
        let name = cookie.name().strip_prefix(&prefix)?;
        Some((name.to_owned(), cookie.value().to_owned()))
    });
    ours.collect()
}

/// The value of the cookie with exactly this name.
pub fn cookie(headers: &HeaderMap, name: &str) -> Option<String> {
    let found = all(headers).find(|cookie| cookie.name() == name)?;
    Some(found.value().to_owned())
}

pub fn all(headers: &HeaderMap) -> impl Iterator<Item = Cookie<'_>> {
    let lines = headers.get_all(header::COOKIE).iter();
    // Other apps on this host may set cookies that are not ASCII.
    lines.flat_map(|line| Cookie::split_parse(String::from_utf8_lossy(line.as_bytes())).flatten())
}

pub fn set(config: &Config, name: &str, value: &str, lifetime: SignedDuration) -> String {
    Cookie::build((full_name(config, name), value))
        .path("/")
        .http_only(true)
        .same_site(SameSite::Lax)
        .secure(config.is_https())
        .max_age(time::Duration::seconds(lifetime.as_secs()))
        .to_string()
}

pub fn remove(config: &Config, name: &str) -> String {
    set(config, name, "", SignedDuration::ZERO)
}

pub fn headers(
    cookies: impl IntoIterator<Item = String>,
) -> AppendHeaders<Vec<(HeaderName, String)>> {
    let headers = cookies.into_iter().map(|value| (header::SET_COOKIE, value));
    AppendHeaders(headers.collect())
}
