//! Ends sessions from outside their own browser: from the settings page, or at Entra's word.

use axum::Extension;
use axum::extract::{RawQuery, State};
use axum::http::HeaderMap;
use axum::response::{IntoResponse, Redirect};
use dayboard_app::Params;
use dayboard_app::app::SETTINGS;
use dayboard_graph::UserKey;
use tower_sessions::Session;

use super::{AuthState, SignedIn, logout};
use crate::http::{FramedByAuthority, ServerError};

pub async fn end_one(
    State(app): State<AuthState>,
    user: SignedIn,
    form: String,
) -> Result<Redirect, ServerError> {
    if let Some(handle) = Params::parse(&form).text("session") {
        app.storage
            .sessions
            .remove_by_handle(&user.key, handle)
            .await?;
        tidy_up_after(&app, &user.key).await?;
    }
    Ok(Redirect::to(&format!("{}?ended=1#sessions", SETTINGS.path)))
}

pub async fn end_all(
    State(app): State<AuthState>,
    user: SignedIn,
    session: Session,
    headers: HeaderMap,
) -> Result<impl IntoResponse, ServerError> {
    app.storage.handoffs.remove_all_of(&user.key).await?;
    app.storage.sessions.sign_out_everywhere(&user.key).await?;
    logout::sign_out(app, session, &headers).await
}

/// Entra loads this in a hidden frame, which gets no cookies. The answer is the same whether or
/// not a session was found.
pub async fn front_channel_logout(
    State(app): State<AuthState>,
    RawQuery(query): RawQuery,
) -> Result<impl IntoResponse, ServerError> {
    let query = Params::parse(&query.unwrap_or_default());
    if let Some(sid) = query.text("sid") {
        let sessions = &app.storage.sessions;
        for user in sessions.remove_by_sid(sid, query.text("iss")).await? {
            tidy_up_after(&app, &user).await?;
            tracing::info!("signed out by Entra ID");
        }
    }
    Ok((Extension(FramedByAuthority), "Signed out"))
}

/// Drops the person's cached Graph data, and the tokens of their sessions that have ended.
pub async fn tidy_up_after(app: &AuthState, user: &UserKey) -> sqlx::Result<()> {
    app.tokens.release(user).await?;
    app.graph.forget(user);
    Ok(())
}
