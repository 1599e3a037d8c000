use std::sync::Arc;

use anyhow::Context;
use axum::extract::{FromRef, FromRequestParts};
use axum::http::request::Parts;
use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Redirect, Response};
use dayboard_graph::{TokenSource, UserKey};
use dayboard_storage::{SessionKey, SessionOrigin, SessionStore, SessionUser};
use tower_sessions::{Session, session, session_store};

use super::account_guard::SessionUnreadable;
use super::admission::{self, Exclusion};
use super::error::SignInError;
use super::intent::{Intent, Purpose};
use super::step_up::SteppedUp;
use super::{AuthState, Delegation, LOGOUT_EVERYWHERE_PATH, ReturnTo, loop_guard, sessions};
use crate::http::{self, Framing, NoticePage, ServerError, cookies};

/// The person behind a request. A handler that takes this runs only for someone signed in:
/// anyone else's page request goes through sign-in and back, and their other requests get 401.
#[derive(Clone)]
pub struct SignedIn {
    pub key: UserKey,
    pub name: String,
    pub username: String,
    /// The app roles as of the session's latest renewal, or those in the bearer token.
    pub roles: Vec<String>,
    pub tokens: Arc<dyn TokenSource>,
    pub(crate) delegation: Arc<dyn Delegation>,
}

impl<S: Send + Sync> FromRequestParts<S> for SignedIn
where
    AuthState: FromRef<S>,
{
    type Rejection = Response;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Self, Response> {
        let app = &AuthState::from_ref(state);
        let found = Self::find(parts, app).await;
        if let Ok(person) = &found {
            http::charge_bodies_to(parts, &app.graph, &person.key);
        }
        let counts = match &found {
            // Or a stolen session could use up the allowance, and so keep itself from being ended.
            Ok(_) => parts.uri.path() != LOGOUT_EVERYWHERE_PATH,
            // An outage makes everyone unknown, which must not count against their office's address.
            Err(refusal) => !refusal.status().is_server_error(),
        };
        if counts {
            let user = found.as_ref().ok().map(|person| &person.key);
            let counted = app.rate_limits.count(parts, user);
            counted.map_err(IntoResponse::into_response)?;
        }
        found
    }
}

impl SignedIn {
    async fn find(parts: &Parts, app: &AuthState) -> Result<Self, Response> {
        if http::goes_by_bearer(&parts.uri, &parts.headers) {
            return super::bearer::identify_bearer(app, &parts.headers).await;
        }
        match identify(parts, app).await {
            Ok(Some(person)) => match admission::check(app, &person, &person.roles).await {
                Ok(()) => Ok(person),
                Err(exclusion) => Err(turn_away(parts, app, &person, exclusion)
                    .await
                    .into_response()),
            },
            Ok(None) => Err(ask_to_sign_in(parts, app)),
            Err(error) => Err(ServerError::from(error).into_response()),
        }
    }
}

/// Who has the session, whether or not they are admitted.
pub async fn identify(parts: &Parts, app: &AuthState) -> anyhow::Result<Option<SignedIn>> {
    if let Some(SessionUnreadable(cause)) = parts.extensions.get().cloned() {
        return Err(session::Error::Store(session_store::Error::Backend(cause)).into());
    }
    let session = parts.extensions.get::<Session>();
    let session = session.context("the route is outside the session layer")?;
    let Some(user) = session.get::<SessionUser>(SessionUser::FIELD).await? else {
        return Ok(None);
    };
    let origin = session.get::<SessionOrigin>(SessionOrigin::FIELD).await?;
    let host = origin.and_then(|origin| origin.host);
    // A session works only where it began: in a tab, or in the frame of a host that is enabled.
    match (parts.extensions.get::<Framing>(), host) {
        (None, None) => {}
        (Some(framing), Some(host)) if app.config.embed.enabled(host) => framing.belongs_to(host),
        _ => return Ok(None),
    }
    let key = user.key();
    let id = session.id().context("a stored session has no ID")?;
    let tokens = app.tokens.of(SessionKey::new(key.clone(), &id));
    if let Some(stamp) = session.get(SessionStore::STAMP_FIELD).await? {
        tokens.catch_up(stamp);
        if app.tokens.is_new_stamp(&key, stamp) {
            app.graph.forget(&key);
        }
    }
    // Found out now, because a page that has begun to stream can no longer redirect.
    if tokens.needs_sign_in().await {
        return Ok(None);
    }
    let Some(standing) = tokens.standing().await? else {
        return Ok(None);
    };
    // The cache is the person's, so it may hold what Graph gives only to another of their sessions.
    let step_up = session.get::<SteppedUp>(SteppedUp::FIELD).await?;
    let step_up = step_up.map(|met| met.challenge);
    if app.tokens.follows_other_step_up(&key, step_up) || standing.is_refused {
        app.graph.forget(&key);
    }
    Ok(Some(SignedIn {
        key,
        name: user.name,
        username: user.username,
        roles: standing.roles.unwrap_or(user.roles),
        delegation: Arc::new(tokens.clone()),
        tokens: Arc::new(tokens),
    }))
}

/// Ends the session too, so that no tokens are kept for someone who may not use them.
async fn turn_away(
    parts: &Parts,
    app: &AuthState,
    person: &SignedIn,
    exclusion: Exclusion,
) -> Result<Response, ServerError> {
    tracing::warn!("not admitted: {exclusion}");
    if exclusion.is_certain()
        && let Some(session) = parts.extensions.get::<Session>()
    {
        session.flush().await?;
        sessions::tidy_up_after(app, &person.key).await?;
    }
    let page = exclusion.page(&person.username, &place_to_return_to(parts, app));
    Ok((cookies::headers([loop_guard::reset(app)]), page).into_response())
}

fn is_navigation(parts: &Parts) -> bool {
    let destination = parts.headers.get("sec-fetch-dest");
    !http::is_api(&parts.uri)
        && !http::is_server_fn(&parts.uri)
        && destination.is_none_or(|place| place == "document" || place == "iframe")
}

fn place_to_return_to(parts: &Parts, app: &AuthState) -> ReturnTo {
    // A form's target or a photo is nowhere to come back to; the page that held it is.
    let wanted = if is_navigation(parts) && parts.method.is_safe() {
        parts.uri.path_and_query().map(|path| path.as_str())
    } else {
        let referrer = parts.headers.get(header::REFERER);
        referrer.and_then(|referrer| referrer.to_str().ok())
    };
    ReturnTo::new(wanted.unwrap_or("/"), &app.config.public_url)
}

pub(super) fn signed_out(return_to: &ReturnTo) -> Response {
    let explanation = "Your session has ended. Sign in to go on.";
    NoticePage::new(StatusCode::UNAUTHORIZED, "You are signed out", explanation)
        .action("Sign in", return_to.login_href())
        .into_response()
}

fn ask_to_sign_in(parts: &Parts, app: &AuthState) -> Response {
    let return_to = place_to_return_to(parts, app);
    if !is_navigation(parts) || http::is_framed(&parts.headers) {
        signed_out(&return_to)
    } else if loop_guard::is_tripped(app, &parts.headers) {
        let intent = Intent::new(return_to, Purpose::FullAccess, "");
        let page = SignInError::SessionNotKept.explain(&app.config, &intent);
        (cookies::headers([loop_guard::reset(app)]), page).into_response()
    } else {
        Redirect::to(&return_to.login_href()).into_response()
    }
}
