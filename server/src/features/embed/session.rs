//! What a shell asks about its frame's session: whose it is, and to start one from a code.

use axum::Json;
use axum::extract::{Request, State};
use axum::http::{HeaderMap, StatusCode};
use axum::response::{IntoResponse, Response};
use dayboard_entra::Identity;
use dayboard_storage::SessionOrigin;
use serde_json::json;
use tower_sessions::Session;

use super::binding;
use crate::auth::{self, AuthState, handoff};
use crate::features::api;
use crate::http::{self, Problem, ServerError, asking_host, not_enabled};

/// `null` unless the frame has a session, and it is this host's.
pub(super) async fn current_user(
    State(app): State<AuthState>,
    session: Session,
    request: Request,
) -> Result<Response, ServerError> {
    let (request, _) = request.into_parts();
    let Some(host) = asking_host(&request.headers) else {
        return Ok(not_enabled().into_response());
    };
    let origin = session.get::<SessionOrigin>(SessionOrigin::FIELD).await?;
    let is_ours = origin.is_some_and(|origin| origin.host == Some(host));
    let user = auth::identify(&request, &app).await?.filter(|_| is_ours);
    let user = user.map(|user| {
        json!({
            "objectId": user.key.object_id,
            "tenantId": user.key.tenant_id,
            "username": user.username,
            "name": user.name,
        })
    });
    Ok(Json(user).into_response())
}

/// The body is the code. With the host's token as a bearer, it must be the same person's.
pub(super) async fn redeem(
    State(app): State<AuthState>,
    session: Session,
    headers: HeaderMap,
    code: String,
) -> Result<Response, ServerError> {
    let Some(host) = asking_host(&headers) else {
        return Ok(not_enabled().into_response());
    };
    let mut in_host = None;
    if http::has_bearer(&headers) {
        match api::check_for_session(&app, &headers).await? {
            Ok(bearer) => in_host = Some(bearer.identity),
            Err(problem) => return Ok(problem.into_response()),
        }
    }
    let bindings = binding::proven(&app.config, &headers);
    for binding in bindings.iter().filter(|_| handoff::is_token(&code)) {
        let key = handoff::storage_key(host, binding, in_host.is_none());
        let Some((identity, grant)) = app.storage.handoffs.take(&code, host, &key).await? else {
            continue;
        };
        if in_host.is_some_and(|in_host| !is_same_person(&in_host, &identity)) {
            tracing::warn!("refused a handoff code with another person's token");
            let detail = format!("That was another account than the one in {}.", host.name());
            let problem = Problem::new(StatusCode::FORBIDDEN, detail);
            return Ok(problem.with("code", "other_account").into_response());
        }
        auth::replace_session(&app, &session, &headers, identity, grant).await?;
        return Ok(StatusCode::NO_CONTENT.into_response());
    }
    tracing::warn!("refused a handoff code");
    let detail = "This sign-in was already used, took too long, or began somewhere else. \
                  Sign in again.";
    Ok((StatusCode::FORBIDDEN, Json(json!({ "detail": detail }))).into_response())
}

fn is_same_person(one: &Identity, other: &Identity) -> bool {
    one.tenant_id == other.tenant_id && one.object_id == other.object_id
}
