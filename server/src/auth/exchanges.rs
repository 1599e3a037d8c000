//! The Graph tokens that bearer tokens were exchanged for, in memory only.

use std::sync::Arc;
use std::time::Duration;

use async_trait::async_trait;
use aws_lc_rs::digest::{SHA256, digest};
use dayboard_entra::{AccessToken, Bearer, Challenge, Entra, Error};
use dayboard_graph::{TokenError, TokenSource};
use dayboard_model::Clock;
use jiff::{SignedDuration, Timestamp};
use moka::policy::EvictionPolicy;
use moka::sync::Cache;
use secrecy::{ExposeSecret, SecretString};
use tokio::sync::Mutex;

use super::{AuthState, Delegation, DelegationError, MIN_DISCARD_GAP, TokensByScope, token_error};

const MOST_TOKENS: u64 = 10_000;
const LONGEST_IDLE: Duration = Duration::from_secs(90 * 60);
/// How long a failure answers for further requests, so that a crowd does not repeat it.
const PAUSE: SignedDuration = SignedDuration::from_secs(2);

/// Keyed by the token's hash, not by the person: each token may have met different policies.
pub(crate) struct Exchanges(Cache<Vec<u8>, Exchange>);

impl Default for Exchanges {
    fn default() -> Self {
        let cache = Cache::builder()
            .max_capacity(MOST_TOKENS)
            // The default policy turns newcomers away when full, and every token starts as one.
            .eviction_policy(EvictionPolicy::lru())
            .time_to_idle(LONGEST_IDLE);
        Self(cache.build())
    }
}

impl Exchanges {
    pub(super) fn of(&self, app: &AuthState, bearer: &Bearer) -> Exchange {
        let hash = digest(&SHA256, bearer.token.secret.expose_secret().as_bytes());
        self.0.get_with(hash.as_ref().to_vec(), || {
            Exchange(Arc::new(Inner {
                entra: app.entra.clone(),
                clock: app.clock.clone(),
                scope: app.config.default_graph_scope(),
                bearer: bearer.clone(),
                state: Mutex::default(),
                for_other_resources: Mutex::default(),
            }))
        })
    }
}

#[derive(Clone)]
pub(super) struct Exchange(Arc<Inner>);

struct Inner {
    entra: Arc<Entra>,
    clock: Clock,
    scope: String,
    bearer: Bearer,
    /// Held over the request to Entra, so that racing requests share it.
    state: Mutex<State>,
    for_other_resources: Mutex<TokensByScope>,
}

#[derive(Default)]
struct State {
    token: Option<AccessToken>,
    last_failure: Option<(Timestamp, Arc<Error>)>,
    last_discard: Option<Timestamp>,
    /// Graph's challenge and the token that it was for, until an exchange has met it.
    challenged: Option<(Challenge, SecretString)>,
}

impl Exchange {
    pub async fn graph_token(&self) -> Result<SecretString, Arc<Error>> {
        let Inner {
            entra,
            clock,
            scope,
            bearer,
            state,
            ..
        } = &*self.0;
        let mut state = state.lock().await;
        let now = clock.now();
        if let Some(token) = state.token.as_ref().filter(|token| now < token.renew_at) {
            return Ok(token.secret.clone());
        }
        let challenge = state.challenged.as_ref().map(|(claims, _)| claims.clone());
        let assertion = &bearer.token.secret;
        let error = match &state.last_failure {
            Some((at, error)) if now.duration_since(*at) < PAUSE => error.clone(),
            _ => match entra
                .exchange(assertion, scope, challenge.as_ref(), now)
                .await
            {
                Ok(tokens) => {
                    state.challenged = None;
                    return Ok(state.token.insert(tokens.access).secret.clone());
                }
                Err(error) => {
                    tracing::warn!("cannot exchange a bearer token: {error}");
                    let error = Arc::new(error);
                    state.last_failure = Some((clock.now(), error.clone()));
                    error
                }
            },
        };
        // The old token tides over an outage, but not a refusal of this person.
        let is_usable = |token: &&AccessToken| {
            now < token.expires_at && token_error(&error) == TokenError::Unavailable
        };
        let old = state.token.as_ref().filter(is_usable);
        old.map(|token| token.secret.clone()).ok_or(error)
    }
}

#[async_trait]
impl TokenSource for Exchange {
    async fn access_token(&self) -> Result<SecretString, TokenError> {
        let outcome = self.graph_token().await;
        match outcome.map_err(|error| token_error(&error)) {
            // Graph then repeats its challenge, which is how the caller comes to hear of it.
            Err(TokenError::SignInNeeded) => {
                let challenged = self.0.state.lock().await.challenged.clone();
                let (_, token) = challenged.ok_or(TokenError::SignInNeeded)?;
                Ok(token)
            }
            outcome => outcome,
        }
    }

    async fn discard(&self, refused: &SecretString, claims: Option<&str>) {
        let mut state = self.0.state.lock().await;
        let now = self.0.clock.now();
        let last = state.last_discard;
        if last.is_some_and(|at| now.duration_since(at) < MIN_DISCARD_GAP) {
            return;
        }
        let is_refused =
            |held: &mut AccessToken| held.secret.expose_secret() == refused.expose_secret();
        if let Some(held) = state.token.take_if(is_refused) {
            let challenge = claims.and_then(Challenge::parse);
            state.challenged = challenge.map(|challenge| (challenge, held.secret));
            state.last_discard = Some(now);
        }
    }
}

#[async_trait]
impl Delegation for Exchange {
    async fn token_for(&self, scope: &str) -> Result<SecretString, DelegationError> {
        let mut held = self.0.for_other_resources.lock().await;
        let (assertion, now) = (&self.0.bearer.token.secret, self.0.clock.now());
        if let Some(token) = held.fresh(scope, now) {
            return Ok(token);
        }
        let token = self.0.entra.on_behalf_of(assertion, scope, now).await?;
        Ok(held.keep(scope, token))
    }
}
