//! `POST /auth/session`: for hosts such as Teams, which hand a page a token but allow no redirect.

use axum::extract::State;
use axum::http::{HeaderMap, StatusCode};
use axum::response::{IntoResponse, Response};
use dayboard_entra::{Bearer, Tokens};
use tower_sessions::Session;

use super::bearer;
use super::exchanges::graph_scope;
use super::problem::Problem;
use crate::auth;
use crate::error::ServerError;
use crate::state::AppState;
use crate::storage::Grant;

pub(super) const PATH: &str = "/auth/session";

pub(super) async fn start(
    State(app): State<AppState>,
    session: Session,
    headers: HeaderMap,
) -> Result<Response, Problem> {
    let bearer = bearer::check(&app, &headers).await?;
    bearer::admit(&app, &bearer).await?;
    let grant = lasting_grant(&app, &bearer).await?;
    let started = auth::replace_session(&app, &session, &headers, bearer.identity, grant).await;
    Ok(match started {
        Ok(()) => StatusCode::NO_CONTENT.into_response(),
        Err(error) => ServerError::from(error).into_response(),
    })
}

/// A refresh token is bound to the person and the app, not to Graph, so this one renews the
/// session as a sign-in's would once the caller's token has expired.
async fn lasting_grant(app: &AppState, bearer: &Bearer) -> Result<Grant, Problem> {
    let scope = format!("{} offline_access", graph_scope(&app.config));
    let exchanged = app
        .entra
        .exchange(&bearer.token.secret, &scope, app.clock.now());
    let graph = exchanged.await.map_err(|error| {
        tracing::warn!("cannot turn a bearer token into a session: {error}");
        Problem::from(&error)
    })?;
    if graph.refresh.is_none() {
        let detail = "Entra ID gave no refresh token, so a session could not last. Ask an admin \
                      to grant Dayboard offline_access.";
        return Err(Problem::new(StatusCode::FORBIDDEN, detail).with("code", "consent_required"));
    }
    Ok(Grant {
        own: Tokens {
            access: bearer.token.clone(),
            refresh: graph.refresh,
        },
        graph: Some(graph.access),
    })
}
