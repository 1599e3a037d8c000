//! The kinds of request that middleware treats differently.

use std::time::Duration;

use axum::extract::Request;
use axum::http::{HeaderMap, Method, Uri, header};

pub const UPLOAD_PATH: &str = "/actions/files/upload";
/// Where a bearer token is turned into a session.
pub const SESSION_PATH: &str = "/auth/session";
/// In place of the request timeout. A little longer than the Graph client waits, which explains itself.
pub const UPLOAD_TIMEOUT: Duration = Duration::from_secs(610);

/// Such a request has limits of its own, for size and for time.
pub fn is_upload(request: &Request) -> bool {
    request.method() == Method::POST && request.uri().path() == UPLOAD_PATH
}

/// Script asks for JSON; a plain form post does not.
pub fn wants_json(headers: &HeaderMap) -> bool {
    let accepted = headers.get(header::ACCEPT);
    let accepted = accepted.and_then(|value| value.to_str().ok());
    accepted.is_some_and(|types| types.starts_with("application/json"))
}

/// Whether the caller is a program, which wants problem details and no redirect.
pub fn is_api(uri: &Uri) -> bool {
    is_below_api(uri) || uri.path() == SESSION_PATH
}

/// An island's call. It wants problem details too, but only a session says who is calling.
pub fn is_server_fn(uri: &Uri) -> bool {
    uri.path().starts_with("/islands/")
}

/// Whether a bearer token alone says who is calling. The cookie then counts for nothing.
pub fn goes_by_bearer(uri: &Uri, headers: &HeaderMap) -> bool {
    is_below_api(uri) && has_bearer(headers)
}

pub fn is_below_api(uri: &Uri) -> bool {
    uri.path() == "/api" || uri.path().starts_with("/api/")
}

/// Whether a request has no need of the origin check, since no other site can have forged it.
///
/// `/auth/session` sets a cookie, so there a token excuses only a caller that is no browser.
pub fn is_unforgeable(uri: &Uri, headers: &HeaderMap) -> bool {
    let is_from_browser = headers.contains_key("origin") || headers.contains_key("sec-fetch-site");
    goes_by_bearer(uri, headers) || (uri.path() == SESSION_PATH && !is_from_browser)
}

/// Other schemes do not count: a browser adds `Basic` and `Negotiate` by itself, as it does cookies.
pub fn has_bearer(headers: &HeaderMap) -> bool {
    bearer_tokens(headers).next().is_some()
}

pub fn bearer_tokens(headers: &HeaderMap) -> impl Iterator<Item = String> {
    let lines = headers.get_all(header::AUTHORIZATION).iter();
    lines.filter_map(|line| {
        let line = String::from_utf8_lossy(line.as_bytes());
        let (scheme, token) = line.split_once([' ', '\t']).unwrap_or((&line, ""));
        let is_bearer = scheme.eq_ignore_ascii_case("Bearer");
        is_bearer.then(|| token.trim().to_owned())
    })
}
