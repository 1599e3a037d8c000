use axum::http::HeaderMap;
use dayboard_entra::Identity;
use dayboard_storage::{Grant, SessionOrigin, SessionUser};
use tower_sessions::Session;

use super::browser_name::browser_name;
use super::{AuthState, sessions};
use crate::http;

/// Signs in someone in place of whoever the browser had.
pub(crate) async fn replace_session(
    app: &AuthState,
    session: &Session,
    headers: &HeaderMap,
    identity: Identity,
    grant: Grant,
) -> anyhow::Result<()> {
    let previous = session.get::<SessionUser>(SessionUser::FIELD).await?;
    start_session(app, session, headers, identity, grant).await?;
    if let Some(previous) = previous {
        sessions::tidy_up_after(app, &previous.key()).await?;
    }
    Ok(())
}

async fn start_session(
    app: &AuthState,
    session: &Session,
    headers: &HeaderMap,
    identity: Identity,
    grant: Grant,
) -> anyhow::Result<()> {
    let host = http::asking_host(headers);
    let browser = match (host, browser_name(headers)) {
        (Some(host), Some(browser)) => Some(format!("{} in {browser}", host.name())),
        (Some(host), None) => Some(host.name().to_owned()),
        (None, browser) => browser,
    };
    let origin = SessionOrigin {
        browser,
        host,
        entra_session: identity.session_id,
    };
    let user = SessionUser {
        tenant_id: identity.tenant_id,
        object_id: identity.object_id,
        name: identity.name,
        username: identity.username,
        logout_hint: identity.login_hint,
        roles: identity.roles,
    };
    let key = user.key();
    // Whoever knew the id from before the sign-in must gain nothing by it.
    session.clear().await;
    session.cycle_id().await?;
    session.insert(SessionUser::FIELD, user).await?;
    session.insert(SessionOrigin::FIELD, origin).await?;
    app.tokens.adopt(&key, &grant, session).await?;
    // Consent may have changed, and with it what Graph answers.
    app.graph.forget(&key);
    tracing::info!("signed in");
    Ok(())
}
