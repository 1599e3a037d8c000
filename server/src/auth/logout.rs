use axum::Extension;
use axum::extract::{RawQuery, State};
use axum::http::request::Parts;
use axum::http::{HeaderMap, StatusCode};
use axum::response::{IntoResponse, Redirect, Response};
use dayboard_storage::SessionUser;
use tower_sessions::Session;

use super::session_layer::RemoveSessionCookie;
use super::{AuthState, LOGIN_PATH, SIGNED_OUT_PATH, loop_guard, sessions};
use crate::http::{NoticePage, ServerError, cookies};

/// The signed-out page's query when Entra's session could not be ended.
const ONLY_HERE: &str = "only=here";

/// No limit keeps a session from being ended. A request without one counts against its address.
pub async fn logout(
    State(app): State<AuthState>,
    session: Session,
    mut request: Parts,
) -> Result<Response, ServerError> {
    let user = session.get::<SessionUser>(SessionUser::FIELD).await?;
    if user.is_none()
        && let Err(refusal) = app.rate_limits.count(&mut request, None)
    {
        return Ok(refusal.into_response());
    }
    sign_out(app, session, &request.headers).await
}

/// Goes on to Entra even without a session of ours, which may have expired while Entra's lives.
pub async fn sign_out(
    app: AuthState,
    session: Session,
    headers: &HeaderMap,
) -> Result<Response, ServerError> {
    let user = session.get::<SessionUser>(SessionUser::FIELD).await?;
    if let Some(user) = &user {
        let key = user.key();
        session.flush().await?;
        sessions::tidy_up_after(&app, &key).await?;
        tracing::info!("signed out");
    }
    // Entra's session is the host's too, and its sign-out page cannot be framed.
    if crate::http::is_framed(headers) {
        let next = Redirect::to(SIGNED_OUT_PATH);
        return Ok((Extension(RemoveSessionCookie), next).into_response());
    }

    let signed_out = app.config.public_address(SIGNED_OUT_PATH);
    let hint = user.and_then(|user| user.logout_hint);
    let at_entra = app
        .entra
        .logout_url(&signed_out, hint.as_deref(), app.clock.now());
    let next = at_entra.await.map(String::from).unwrap_or_else(|error| {
        tracing::warn!(%error, "cannot sign out at Entra ID");
        format!("{SIGNED_OUT_PATH}?{ONLY_HERE}")
    });
    Ok((
        Extension(RemoveSessionCookie),
        cookies::headers([loop_guard::reset(&app)]),
        Redirect::to(&next),
    )
        .into_response())
}

/// Public, since any other page would start the next sign-in.
pub async fn signed_out(RawQuery(query): RawQuery) -> NoticePage {
    let explanation = if query.as_deref() == Some(ONLY_HERE) {
        "Your Dayboard session has ended, but Microsoft could not be reached, so this browser \
         may still be signed in there. On a shared computer, close the browser."
    } else {
        "Your Dayboard session in this browser has ended."
    };
    NoticePage::new(StatusCode::OK, "You are signed out", explanation)
        .action("Sign in again", LOGIN_PATH)
}
