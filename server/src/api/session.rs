//! `POST /auth/session`: for hosts such as Teams, which hand a page a token but allow no redirect.

use axum::extract::State;
use axum::http::{HeaderMap, StatusCode};
use axum::response::{IntoResponse, Response};
use dayboard_entra::{Bearer, Tokens};
use tower_sessions::Session;

use super::bearer;
use super::problem::Problem;
use crate::auth;
use crate::embed;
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
    if embed::is_framed(&headers) && embed::asking_host(&headers).is_none() {
        let detail = "A frame's session starts in its shell, at /embed/{host}.";
        return Err(Problem::new(StatusCode::BAD_REQUEST, detail));
    }
    // First, since admission may ask Graph, which would hide that consent is what is missing.
    let grant = lasting_grant(&app, &bearer).await?;
    bearer::admit(&app, &bearer).await?;
    let started = auth::replace_session(&app, &session, &headers, bearer.identity, grant).await;
    Ok(match started {
        Ok(()) => StatusCode::NO_CONTENT.into_response(),
        Err(error) => ServerError::from(error).into_response(),
    })
}

/// Entra writes scopes bare or after the resource, and may repeat `.default`.
fn is_for_sign_in(scope: &str) -> bool {
    let name = scope.rsplit('/').next().unwrap_or(scope);
    let names = [
        "openid",
        "profile",
        "email",
        "offline_access",
        ".default",
        "",
    ];
    names.iter().any(|one| one.eq_ignore_ascii_case(name))
}

/// A refresh token is bound to the person and the app, not to Graph, so this one renews the
/// session as a sign-in's would once the caller's token has expired.
async fn lasting_grant(app: &AppState, bearer: &Bearer) -> Result<Grant, Problem> {
    let scope = format!("{} offline_access", app.config.default_graph_scope());
    let exchanged = app
        .entra
        .exchange_with_scopes(&bearer.token.secret, &scope, app.clock.now());
    let (graph, granted) = exchanged.await.map_err(|error| {
        tracing::warn!("cannot turn a bearer token into a session: {error}");
        Problem::from(&error)
    })?;
    // Teams gets consent for the sign-in scopes alone, and `.default` then yields just those.
    if granted.is_some_and(|scopes| scopes.iter().all(|scope| is_for_sign_in(scope))) {
        let detail = "Dayboard lacks consent to read Microsoft 365 for this account.";
        return Err(Problem::new(StatusCode::FORBIDDEN, detail).with("code", "consent_required"));
    }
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

#[cfg(test)]
mod tests {
    use super::is_for_sign_in;

    #[test]
    fn only_a_graph_permission_counts_as_consent() {
        assert!(is_for_sign_in("openid"));
        assert!(is_for_sign_in("https://graph.example/Profile"));
        assert!(is_for_sign_in("https://graph.example/.default"));
        assert!(!is_for_sign_in("https://graph.example/User.Read"));
        assert!(!is_for_sign_in("user.read"));
    }
}
