use std::sync::Arc;

use axum::Router;
use axum::extract::State;
use axum::http::{HeaderValue, header};
use axum::middleware::{from_fn, from_fn_with_state, map_response, map_response_with_state};
use axum::response::{IntoResponse, Response};
use dayboard_config::Config;
use tower_sessions::cookie::SameSite;
use tower_sessions::{Expiry, SessionManagerLayer, session, session_store};

use super::{AuthState, account_guard, unattended};
use crate::http::{ServerError, cookies};

/// Marks the response that should take the session cookie away.
#[derive(Clone, Copy)]
pub struct RemoveSessionCookie;

/// Marks a response that came from a route, and not from tower-sessions.
#[derive(Clone, Copy)]
struct Ours;

pub fn with_sessions(routes: Router, state: &AuthState) -> Router {
    let config = &state.config;
    // The cookie is only sent at sign-in, so this is an absolute limit. The store enforces both.
    let lifetime = time::Duration::seconds(config.sessions.lifetime.as_secs());
    let sessions = SessionManagerLayer::new(state.storage.sessions.clone())
        .with_name(cookies::session_cookie_name(config))
        .with_secure(config.is_https())
        // A Strict cookie would not come along on the redirects back from Entra.
        .with_same_site(SameSite::Lax)
        .with_expiry(Expiry::OnInactivity(lifetime));
    routes
        .route_layer(from_fn_with_state(state.clone(), account_guard::check))
        .layer(map_response(mark_as_ours))
        .layer(sessions)
        .layer(map_response(explain_failed_save))
        .layer(from_fn(unattended::mark))
        .layer(map_response_with_state(
            config.clone(),
            remove_cookie_on_request,
        ))
}

async fn mark_as_ours(mut response: Response) -> Response {
    response.extensions_mut().insert(Ours);
    response
}

/// tower-sessions saves a changed session after the route has answered. If that fails, it logs
/// the cause and puts an empty 500 in the answer's place.
async fn explain_failed_save(response: Response) -> Response {
    if response.extensions().get::<Ours>().is_some() {
        return response;
    }
    let cause = session_store::Error::Backend("cannot save the session".into());
    ServerError::from(session::Error::Store(cause)).into_response()
}

/// tower-sessions removes the cookie whenever it names no session. A slow answer to an old cookie
/// would then wipe the one that another tab has just been given. Its removal also lacks `Secure`,
/// without which browsers ignore it for a `__Host-` name. So we do the removing.
async fn remove_cookie_on_request(
    State(config): State<Arc<Config>>,
    mut response: Response,
) -> Response {
    let is_requested = response.extensions().get::<RemoveSessionCookie>().is_some();
    let headers = response.headers_mut();
    if let header::Entry::Occupied(entry) = headers.entry(header::SET_COOKIE) {
        let removal = format!("{}=;", cookies::full_name(&config, cookies::SESSION));
        let kept: Vec<_> = entry
            .iter()
            .filter(|cookie| !cookie.as_bytes().starts_with(removal.as_bytes()))
            .cloned()
            .collect();
        entry.remove();
        headers.extend(kept.into_iter().map(|cookie| (header::SET_COOKIE, cookie)));
    }
    if is_requested
        && let Ok(removal) = HeaderValue::try_from(cookies::remove(&config, cookies::SESSION))
    {
        headers.append(header::SET_COOKIE, removal);
    }
    response
}
