use axum::extract::{Query, RawQuery, State};
use axum::http::{HeaderMap, header};
use axum::response::{IntoResponse, Redirect, Response};
use dayboard_config::Config;
use dayboard_entra::{Challenge, SignInOptions, is_loopback};
use dayboard_storage::SessionUser;
use serde::Deserialize;
use tower_sessions::Session;
use url::Url;

use super::attempt::Attempt;
use super::error::SignInError;
use super::intent::{Intent, Purpose};
use super::{AuthState, LOGIN_PATH, ReturnTo, signed_in, step_up};
use crate::http::{self, ServerError, cookies};

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct LoginQuery {
    return_to: String,
    login_hint: String,
    /// `basic` asks for `User.Read` only.
    access: String,
    /// `select_account` shows the account picker.
    prompt: String,
    /// Present once [`move_to_public_host`] has acted.
    moved: Option<String>,
}

pub async fn login(
    State(app): State<AuthState>,
    Query(query): Query<LoginQuery>,
    RawQuery(raw_query): RawQuery,
    headers: HeaderMap,
) -> Result<Response, ServerError> {
    if query.moved.is_none()
        && let Some(redirect) = move_to_public_host(&app.config, &headers, raw_query)
    {
        return Ok(redirect.into_response());
    }

    let return_to = ReturnTo::new(&query.return_to, &app.config.public_url);
    let purpose = match query.access.as_str() {
        "basic" => Purpose::BasicAccess,
        _ => Purpose::FullAccess,
    };
    let prompt = match query.prompt.as_str() {
        "select_account" => Prompt::AccountPicker,
        _ => Prompt::IfNeeded,
    };
    let intent = Intent::new(return_to, purpose, &query.login_hint);
    send_to_entra(&app, &headers, intent, prompt).await
}

/// What Entra is to put before the person.
pub enum Prompt {
    IfNeeded,
    AccountPicker,
    Challenge(Challenge),
}

pub async fn send_to_entra(
    app: &AuthState,
    headers: &HeaderMap,
    intent: Intent,
    prompt: Prompt,
) -> Result<Response, ServerError> {
    let handoff = intent.handoff.as_ref();
    // Entra refuses to be framed, and the shell knows what to do instead.
    if handoff.is_none() && http::is_framed(headers) {
        return Ok(signed_in::signed_out(&intent.return_to));
    }
    let challenge = match &prompt {
        Prompt::Challenge(challenge) => Some(challenge),
        _ => None,
    };
    let options = SignInOptions {
        downstream_scopes: &intent.scopes(&app.config),
        login_hint: intent.login_hint.as_deref(),
        select_account: matches!(prompt, Prompt::AccountPicker),
        challenge,
        silent: handoff.is_some_and(|handoff| handoff.is_silent),
        tenant: handoff.and_then(|handoff| handoff.tenant.as_deref()),
    };
    let started_at = app.clock.now();
    let (url, pending) = match app.entra.begin_sign_in(options, started_at).await {
        Ok(begun) => begun,
        Err(error) => return Ok(SignInError::from(error).explain(&app.config, &intent)),
    };
    let attempt = Attempt {
        pending,
        intent,
        challenge: challenge.map(step_up::fingerprint),
        started_at,
    };
    let mut changes = Attempt::remove_surplus_cookies(app, headers);
    changes.push(attempt.set_cookie(app)?);
    Ok((cookies::headers(changes), Redirect::to(url.as_str())).into_response())
}

/// Names the account of this browser's session, so that Entra need not ask which is meant.
pub async fn current_username(session: &Session) -> Result<String, ServerError> {
    let user = session.get::<SessionUser>(SessionUser::FIELD).await?;
    Ok(user.map(|user| user.username).unwrap_or_default())
}

/// `localhost` and `127.0.0.1` reach the same server but do not share cookies, so an attempt
/// begun under one name could not finish under the other.
fn move_to_public_host(
    config: &Config,
    headers: &HeaderMap,
    query: Option<String>,
) -> Option<Redirect> {
    let host = headers.get(header::HOST)?.to_str().ok()?;
    let (used, public) = (
        Url::parse(&format!("http://{host}")).ok()?,
        &config.public_url,
    );
    let is_other_name = is_loopback(&used)
        && is_loopback(public)
        && used.port() == public.port()
        && used.host() != public.host();
    is_other_name.then(|| {
        let mut url = config.public_address(LOGIN_PATH);
        url.set_query(query.as_deref());
        url.query_pairs_mut().append_pair("moved", "1");
        Redirect::to(url.as_str())
    })
}
