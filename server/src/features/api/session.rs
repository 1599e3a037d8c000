//! `POST /auth/session`: for hosts such as Teams, which hand a page a token but allow no redirect.

use axum::extract::State;
use axum::http::{HeaderMap, StatusCode};
use axum::response::{IntoResponse, Response};
use dayboard_entra::{Bearer, Tokens};
use dayboard_graph::UserKey;
use dayboard_storage::Grant;
use serde_json::json;
use tower_sessions::Session;

use crate::auth::{self, AuthState, bearer};
use crate::http::{self, Problem, SESSION_PATH, ServerError};

/// Turn a bearer token into a session
#[utoipa::path(post, path = SESSION_PATH, operation_id = "startSession", security(("bearer" = [])),
    responses((status = 204, description = "The session is in Set-Cookie")))]
pub(super) async fn start(
    State(app): State<AuthState>,
    session: Session,
    headers: HeaderMap,
) -> Result<Response, ServerError> {
    let bearer = match check_for_session(&app, &headers).await? {
        Ok(bearer) => bearer,
        Err(problem) => return Ok(problem.into_response()),
    };
    let grant = match admitted_grant(&app, &bearer).await {
        Ok(grant) => grant,
        Err(problem) => return Ok(problem.into_response()),
    };
    auth::replace_session(&app, &session, &headers, bearer.identity.clone(), grant).await?;
    // Again, since a sign-out during the exchange found no session to end.
    if let Some(problem) = signed_out_since(&app, &bearer).await? {
        session.flush().await?;
        auth::tidy_up_after(&app, &user_of(&bearer)).await?;
        return Ok(problem.into_response());
    }
    Ok(StatusCode::NO_CONTENT.into_response())
}

/// The request's token, if it may start a session: here, or beside a frame's code.
pub(crate) async fn check_for_session(
    app: &AuthState,
    headers: &HeaderMap,
) -> sqlx::Result<Result<Bearer, Problem>> {
    Ok(match check(app, headers).await {
        Ok(bearer) => signed_out_since(app, &bearer)
            .await?
            .map_or(Ok(bearer), Err),
        refused => refused,
    })
}

async fn check(app: &AuthState, headers: &HeaderMap) -> Result<Bearer, Problem> {
    let bearer = bearer::check(app, headers).await?;
    if http::is_framed(headers) && http::asking_host(headers).is_none() {
        let detail = "A frame's session starts in its shell, at /embed/{host}.";
        return Err(Problem::new(StatusCode::BAD_REQUEST, detail));
    }
    let (listed, client) = (&app.config.session_clients, bearer.client_id.as_ref());
    if !listed.is_empty() && !client.is_some_and(|client| listed.contains(client)) {
        let detail = format!(
            "The app that asked for this token ({}) may not start a session. Whoever runs \
             Dayboard can add it to DAYBOARD_SESSION_CLIENTS.",
            client.map_or("it names none", String::as_str)
        );
        return Err(Problem::new(StatusCode::FORBIDDEN, detail).with("code", "client_not_allowed"));
    }
    Ok(bearer)
}

/// Times are whole seconds, so a token from the very second of the sign-out counts as older.
async fn signed_out_since(app: &AuthState, bearer: &Bearer) -> sqlx::Result<Option<Problem>> {
    let sessions = &app.storage.sessions;
    let signed_out_at = sessions.signed_out_everywhere_at(&user_of(bearer)).await?;
    Ok(signed_out_at
        .filter(|at| bearer.issued_at <= *at)
        .map(|at| {
            // Hosts keep a token until it expires, unless they are asked with claims.
            let not_before =
                json!({ "essential": true, "value": (at.as_second() + 1).to_string() });
            let claims = json!({ "access_token": { "nbf": not_before } });
            bearer::invalid_token("it is from before you signed out everywhere, so get a new one")
                .with("code", "signed_out")
                .with("claims", claims.to_string())
        }))
}

fn user_of(bearer: &Bearer) -> UserKey {
    UserKey {
        tenant_id: bearer.identity.tenant_id.clone(),
        object_id: bearer.identity.object_id.clone(),
    }
}

async fn admitted_grant(app: &AuthState, bearer: &Bearer) -> Result<Grant, Problem> {
    // First, since admission may ask Graph, which would hide that consent is what is missing.
    let grant = lasting_grant(app, bearer).await?;
    bearer::admit(app, bearer).await?;
    Ok(grant)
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
async fn lasting_grant(app: &AuthState, bearer: &Bearer) -> Result<Grant, Problem> {
    let scope = format!("{} offline_access", app.config.default_graph_scope());
    let exchanged =
        app.entra
            .exchange_with_scopes(&bearer.token.secret, &scope, None, app.clock.now());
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
    let own = Tokens {
        access: bearer.token.clone(),
        refresh: graph.refresh,
    };
    Ok(Grant::new(own, Some(graph.access)))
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
