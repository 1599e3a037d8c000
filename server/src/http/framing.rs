//! Tells a frame's requests from a tab's, and gives the two separate cookies.

use std::sync::{Arc, OnceLock};

use axum::extract::{Request, State};
use axum::http::{HeaderMap, HeaderValue, StatusCode, header};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use dayboard_config::{Config, Host};
use tower_sessions::cookie::{Cookie, SameSite};

use super::cookies::{cookie, session_cookie_name};
use super::{NoticePage, cookies};

/// The shell sends its host's slug, and a framed page [`ANY_HOST`]. Past [`partition`], every
/// framed request has it and no other does.
const HEADER: &str = "dayboard-frame";
const ANY_HOST: &str = "page";
/// Embedding needs https, so the prefix is always there.
const SESSION_COOKIE: &str = "__Host-dayboard-frame-session";

pub fn is_framed(headers: &HeaderMap) -> bool {
    headers.contains_key(HEADER)
}

/// The enabled host whose shell made the request.
pub fn asking_host(headers: &HeaderMap) -> Option<Host> {
    Host::from_slug(headers.get(HEADER)?.to_str().ok()?)
}

/// On a framed request. It learns the session's host, which decides who may frame the response.
#[derive(Clone, Default)]
pub struct Framing(Arc<OnceLock<Host>>);

impl Framing {
    pub fn of(config: &Config, headers: &HeaderMap) -> Option<Self> {
        let has = |name: &str| cookie(headers, name).is_some();
        let destination = headers.get("sec-fetch-dest").map(HeaderValue::as_bytes);
        let is_framed = match destination {
            _ if config.embed.hosts.is_empty() => false,
            _ if is_framed(headers) => true,
            Some(b"iframe" | b"frame") => true,
            Some(b"document") => false,
            // A photo does not say who shows it, but another site's frame has no ordinary cookie.
            _ => has(SESSION_COOKIE) && !has(&session_cookie_name(config)),
        };
        is_framed.then(Self::default)
    }

    pub fn belongs_to(&self, host: Host) {
        self.0.get_or_init(|| host);
    }

    /// Without a session the response is a notice about nobody, which any enabled host may show.
    pub fn hosts(&self, config: &Config) -> Vec<Host> {
        let own = self.0.get().map(|host| vec![*host]);
        own.unwrap_or_else(|| config.embed.hosts.clone())
    }
}

/// Shows the routes a frame's session cookie in place of the ordinary one, and turns every cookie
/// that they set into one that a frame can keep.
pub async fn partition(
    State(config): State<Arc<Config>>,
    mut request: Request,
    next: Next,
) -> Response {
    let named = request.headers().get(HEADER);
    let is_enabled = |host| config.embed.enabled(host);
    if named.is_some_and(|name| name != ANY_HOST)
        && !asking_host(request.headers()).is_some_and(is_enabled)
    {
        return not_enabled().into_response();
    }
    if request.extensions().get::<Framing>().is_none() {
        request.headers_mut().remove(HEADER);
        return next.run(request).await;
    }

    let ordinary = session_cookie_name(&config);
    let headers = request.headers_mut();
    let any_host = HeaderValue::from_static(ANY_HOST);
    headers.entry(HEADER).or_insert(any_host);
    let received: Vec<_> = cookies::all(headers)
        .filter(|cookie| cookie.name() != ordinary)
        .map(|cookie| match cookie.name_value() {
            (SESSION_COOKIE, value) => format!("{ordinary}={value}"),
            (name, value) => format!("{name}={value}"),
        })
        .collect();
    headers.remove(header::COOKIE);
    if let Ok(line) = HeaderValue::try_from(received.join("; ")) {
        headers.insert(header::COOKIE, line);
    }

    let mut response = next.run(request).await;
    if let header::Entry::Occupied(mut lines) = response.headers_mut().entry(header::SET_COOKIE) {
        for line in lines.iter_mut() {
            if let Some(changed) = partitioned(line, &ordinary) {
                *line = changed;
            }
        }
    }
    response
}

fn partitioned(line: &HeaderValue, ordinary_session: &str) -> Option<HeaderValue> {
    let mut cookie = Cookie::parse(line.to_str().ok()?).ok()?;
    if cookie.name() == ordinary_session {
        cookie.set_name(SESSION_COOKIE);
    }
    cookie.set_same_site(SameSite::None);
    cookie.set_secure(true);
    cookie.set_partitioned(true);
    cookie.to_string().try_into().ok()
}

pub fn not_enabled() -> NoticePage {
    let explanation = "This Dayboard is not set up to open there. Whoever runs it can list teams, \
                       office, outlook or power-apps in DAYBOARD_EMBED_HOSTS.";
    NoticePage::new(StatusCode::NOT_FOUND, "Page not found", explanation)
        .action("Go to the home page", "/")
}
