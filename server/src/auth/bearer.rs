//! Turns a bearer token into the person behind a request.

use std::sync::Arc;

use axum::http::{HeaderMap, StatusCode};
use axum::response::{IntoResponse, Response};
use dayboard_entra::{Bearer, BearerError, Error, Identity, OAuthErrorKind};
use dayboard_graph::UserKey;
use secrecy::SecretString;

use super::exchanges::Exchange;
use super::{AuthState, SignedIn, admission};
use crate::http::{self, Challenge, Problem};

pub(crate) async fn identify_bearer(
    app: &AuthState,
    headers: &HeaderMap,
) -> Result<SignedIn, Response> {
    let identified = async { admit(app, &check(app, headers).await?).await };
    identified.await.map_err(IntoResponse::into_response)
}

pub(crate) async fn check(app: &AuthState, headers: &HeaderMap) -> Result<Bearer, Problem> {
    let tokens: Vec<_> = http::bearer_tokens(headers)
        .map(SecretString::from)
        .collect();
    let token = match &tokens[..] {
        [token] => token,
        [] => {
            let detail = "Send an access token for Dayboard as Authorization: Bearer.";
            return Err(Problem::new(StatusCode::UNAUTHORIZED, detail));
        }
        _ => {
            let problem = Problem::new(StatusCode::BAD_REQUEST, "Send one bearer token only.");
            return Err(problem.challenge(Challenge::InvalidRequest));
        }
    };
    let bearer = app.entra.check_bearer(token, app.clock.now()).await?;
    if !app.config.allows_tenant(&bearer.identity.tenant_id) {
        return Err(invalid_token("its tenant is not one that Dayboard serves"));
    }
    Ok(bearer)
}

/// Exchanges the token even if the Graph cache could answer, so that the tenant's policies
/// have their say on every token.
pub(crate) async fn admit(app: &AuthState, bearer: &Bearer) -> Result<SignedIn, Problem> {
    let exchange = app.exchanges.of(app, bearer);
    let outcome = exchange.graph_token().await;
    outcome.map_err(|error| Problem::from(&*error))?;

    let person = person(&bearer.identity, Arc::new(exchange));
    if app.tokens.follows_other_step_up(&person.key, None) {
        app.graph.forget(&person.key);
    }
    if !admission::admits(app, &person, &person.roles).await? {
        let detail = "This account lacks the app role or group that Dayboard is limited to. \
                      Ask whoever runs Dayboard for access.";
        return Err(Problem::new(StatusCode::FORBIDDEN, detail));
    }
    Ok(person)
}

fn person(identity: &Identity, tokens: Arc<Exchange>) -> SignedIn {
    SignedIn {
        key: UserKey {
            tenant_id: identity.tenant_id.clone(),
            object_id: identity.object_id.clone(),
        },
        name: identity.name.clone(),
        username: identity.username.clone(),
        roles: identity.roles.clone(),
        delegation: tokens.clone(),
        tokens,
    }
}

pub(crate) fn invalid_token(reason: &str) -> Problem {
    let detail = format!("The bearer token was refused: {reason}.");
    Problem::new(StatusCode::UNAUTHORIZED, &detail).challenge(Challenge::InvalidToken(detail))
}

impl From<BearerError> for Problem {
    fn from(error: BearerError) -> Self {
        tracing::debug!("refused a bearer token: {error}");
        match error {
            BearerError::MissingScope => Self::new(
                StatusCode::FORBIDDEN,
                "The bearer token lacks the access_as_user scope. Ask for a token with it.",
            ),
            BearerError::KeysUnavailable => Self::new(
                StatusCode::SERVICE_UNAVAILABLE,
                "Dayboard cannot fetch the keys to check tokens with. Try again in a moment.",
            ),
            defect => invalid_token(&defect.to_string()),
        }
    }
}

/// A failed On-Behalf-Of exchange.
impl From<&Error> for Problem {
    fn from(error: &Error) -> Self {
        let unavailable = "Entra ID is not answering. Try again in a moment.";
        let Error::Refused(refusal) = error else {
            return Self::new(StatusCode::SERVICE_UNAVAILABLE, unavailable);
        };
        let problem = match (refusal.kind(), &refusal.claims) {
            (OAuthErrorKind::ConsentNeeded, _) => Self::new(
                StatusCode::FORBIDDEN,
                "Dayboard lacks consent to read Microsoft 365 for this account. Sign in to it \
                 once in a browser, or ask an admin to grant consent.",
            )
            .with("code", "consent_required"),
            (OAuthErrorKind::Blocked, _) => Self::new(
                StatusCode::FORBIDDEN,
                "A rule of the tenant keeps this account out. Give the reference to an admin.",
            ),
            (_, Some(claims)) => Self::step_up(claims),
            (OAuthErrorKind::SignInNeeded | OAuthErrorKind::Cancelled, None) => {
                invalid_token("Entra ID no longer accepts it, so get a new one")
            }
            (OAuthErrorKind::Temporary, None) => {
                Self::new(StatusCode::SERVICE_UNAVAILABLE, unavailable)
            }
            (OAuthErrorKind::Misconfigured, None) => Self::new(
                StatusCode::BAD_GATEWAY,
                "Entra ID refused Dayboard itself. Give the reference to whoever runs it.",
            ),
        };
        problem.with("reference", refusal.reference())
    }
}
