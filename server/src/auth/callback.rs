use std::time::Duration;

use axum::extract::rejection::QueryRejection;
use axum::extract::{Query, State};
use axum::http::HeaderMap;
use axum::response::{IntoResponse, Redirect, Response};
use dayboard_app::HtmlDocument;
use dayboard_config::Config;
use dayboard_entra::{Error, Identity, OAuthError, OAuthErrorKind, Tokens};
use dayboard_storage::{Grant, SessionUser};
use serde::Deserialize;
use tower_sessions::Session;

use super::admission::Exclusion;
use super::attempt::Attempt;
use super::error::SignInError;
use super::handoff::hand_over_failure;
use super::intent::Intent;
use super::login::{Prompt, send_to_entra};
use super::step_up::SteppedUp;
use super::{AuthState, ReturnTo, consent, loop_guard, replace_session};
use crate::http::{NoticePage, PageDocument, ServerError, cookies};

const CONSENT_PAUSES: [u64; 3] = [1, 2, 4];

#[derive(Deserialize)]
pub struct CallbackQuery {
    state: Option<String>,
    code: Option<String>,
    error: Option<String>,
    error_description: Option<String>,
    admin_consent: Option<String>,
}

impl CallbackQuery {
    fn refusal(&self) -> Option<OAuthError> {
        let description = self.error_description.as_deref();
        Some(OAuthError::from_callback(
            self.error.as_deref()?,
            description,
        ))
    }

    fn failure(&self) -> Option<SignInError> {
        Some(SignInError::Entra(self.refusal()?.into()))
    }

    /// The page for an answer to the admin consent link, which comes to the same address.
    fn admin_answer(&self, config: &Config) -> Option<NoticePage> {
        let place = self
            .state
            .as_ref()?
            .strip_prefix(consent::ADMIN_STATE_PREFIX)?;
        let is_granted = self
            .admin_consent
            .as_ref()
            .is_some_and(|flag| flag.eq_ignore_ascii_case("true"));
        let return_to = ReturnTo::new(place, &config.public_url);
        Some(consent::admin_answer(
            self.refusal(),
            is_granted,
            &return_to,
        ))
    }
}

/// Every failure ends on a page, except that an attempt's first challenge goes back to Entra. So
/// a failure cannot loop.
pub async fn callback(
    State(app): State<AuthState>,
    session: Session,
    PageDocument(document): PageDocument,
    headers: HeaderMap,
    query: Result<Query<CallbackQuery>, QueryRejection>,
) -> Result<Response, ServerError> {
    if let Some(page) = query
        .as_ref()
        .ok()
        .and_then(|query| query.admin_answer(&app.config))
    {
        return Ok(page.into_response());
    }
    let (attempt, query) = match find_attempt(&app, &headers, query) {
        Ok(found) => found,
        Err(failure) => return Ok(failure.explain(&app.config, &Intent::default())),
    };
    let mut response = match redeem(&app, &attempt, &query).await {
        Ok((identity, own)) => {
            complete(&app, &session, &headers, &document, &attempt, identity, own).await?
        }
        Err(failure) => failure.explain(&app.config, &attempt.intent),
    };
    // The popup stays open for these, since their page has links that lead on.
    let may_need_an_admin = attempt.challenge.is_none()
        && query
            .refusal()
            .as_ref()
            .is_some_and(consent::may_need_an_admin);
    let response = match &attempt.intent.handoff {
        Some(handoff) if may_need_an_admin && !handoff.is_silent => {
            handoff.keep_opener(&mut response);
            response
        }
        Some(handoff) => hand_over_failure(&app.config, &document, handoff, response),
        None => response,
    };
    Ok((cookies::headers([attempt.remove_cookie(&app)]), response).into_response())
}

/// Goes from knowing who signed in to their session.
async fn complete(
    app: &AuthState,
    session: &Session,
    headers: &HeaderMap,
    document: &HtmlDocument,
    attempt: &Attempt,
    identity: Identity,
    own: Tokens,
) -> Result<Response, ServerError> {
    let Intent {
        return_to,
        purpose,
        handoff,
        ..
    } = &attempt.intent;
    if !app.config.allows_tenant(&identity.tenant_id) {
        tracing::warn!(
            tenant = identity.tenant_id,
            "not admitted: {}",
            Exclusion::Tenant
        );
        return Ok(Exclusion::Tenant
            .page(&identity.username, return_to)
            .into_response());
    }
    let grant = match first_grant(app, attempt, own).await {
        Ok(grant) => grant,
        Err(error) => {
            let intent = Intent {
                handoff: handoff.clone(),
                ..Intent::new(return_to.clone(), purpose.clone(), &identity.username)
            };
            let failure = match (error.challenge(), &attempt.challenge) {
                (Some(challenge), None) => {
                    return send_to_entra(app, headers, intent, Prompt::Challenge(challenge)).await;
                }
                (Some(_), Some(_)) => SignInError::StillChallenged(error),
                (None, _) => SignInError::Entra(error),
            };
            return Ok(failure.explain(&app.config, &intent));
        }
    };

    if let Some(handoff) = handoff {
        return handoff.finish(app, document, identity, &grant).await;
    }
    let previous = session.get::<SessionUser>(SessionUser::FIELD).await?;
    replace_session(app, session, headers, identity, grant).await?;
    if let Some(challenge) = attempt.challenge.clone() {
        let at = app.clock.now();
        session
            .insert(SteppedUp::FIELD, SteppedUp { challenge, at })
            .await?;
    }
    let count = previous.is_none().then(|| loop_guard::count(app, headers));
    Ok((cookies::headers(count), Redirect::to(return_to.as_str())).into_response())
}

/// A popup is mostly opened to give consent, which takes some seconds to reach the exchange.
async fn first_grant(app: &AuthState, attempt: &Attempt, own: Tokens) -> Result<Grant, Error> {
    let (intent, challenge) = (&attempt.intent, attempt.pending.challenge());
    let is_popup = intent.handoff.as_ref().is_some_and(|to| !to.is_silent);
    for seconds in CONSENT_PAUSES.into_iter().filter(|_| is_popup) {
        match app.tokens.first_grant(own.clone(), challenge).await {
            Err(error) if error.refusal_kind() == Some(OAuthErrorKind::ConsentNeeded) => {
                tokio::time::sleep(Duration::from_secs(seconds)).await;
            }
            outcome => return outcome,
        }
    }
    app.tokens.first_grant(own, challenge).await
}

fn find_attempt(
    app: &AuthState,
    headers: &HeaderMap,
    query: Result<Query<CallbackQuery>, QueryRejection>,
) -> Result<(Attempt, CallbackQuery), SignInError> {
    let Query(query) = query.map_err(|_| SignInError::RepeatedParameter)?;
    let Some(state) = &query.state else {
        // Entra does not promise to return the state with an error.
        return Err(query.failure().unwrap_or(SignInError::MissingState));
    };
    let attempt = Attempt::find(app, headers, state).ok_or(SignInError::UnknownAttempt)?;
    Ok((attempt, query))
}

async fn redeem(
    app: &AuthState,
    attempt: &Attempt,
    query: &CallbackQuery,
) -> Result<(Identity, Tokens), SignInError> {
    if let Some(failure) = query.failure() {
        return Err(failure);
    }
    let now = app.clock.now();
    if attempt.has_expired(now) {
        return Err(SignInError::ExpiredAttempt);
    }
    let code = query.code.as_deref().filter(|code| !code.is_empty());
    let code = code.ok_or(SignInError::MissingCode)?;
    Ok(app
        .entra
        .finish_sign_in(&attempt.pending, code, now)
        .await?)
}
