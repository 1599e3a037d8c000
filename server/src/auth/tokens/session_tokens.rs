//! One session's Graph token in memory, and the rule that it is renewed once at a time.

use std::sync::Arc;
use std::time::Duration;

use async_trait::async_trait;
use dayboard_entra::{AccessToken, Challenge};
use dayboard_graph::{TokenError, TokenSource};
use dayboard_storage::{Grant, SessionKey};
use futures::FutureExt;
use futures::future::{BoxFuture, Shared};
use jiff::{SignedDuration, Timestamp};
use parking_lot::Mutex;
use secrecy::{ExposeSecret, SecretString};
use tokio::time::{Instant, timeout_at};
use tracing::Instrument;

use super::renewer::{RenewalError, Renewer};
use super::{Delegation, DelegationError, TokensByScope};

/// How long a renewal holds up requests that could go on without it.
const PATIENCE: Duration = Duration::from_secs(2);
/// Pauses after a failed renewal, while the old token still works and once it does not.
const PAUSE_WITH_TOKEN: SignedDuration = SignedDuration::from_secs(30);
const PAUSE_WITHOUT_TOKEN: SignedDuration = SignedDuration::from_secs(3);
/// If Graph refuses every token, asking Entra for more only gets the app throttled.
pub const MIN_DISCARD_GAP: SignedDuration = SignedDuration::from_secs(10);
/// The same, once Entra has said that only a step-up helps.
const DISCARD_GAP_WHILE_UNMET: SignedDuration = SignedDuration::from_mins(1);
/// How often a renewal starts again because another instance changed the tokens under it.
const MOST_RESTARTS: u32 = 3;

type Outcome = Result<SecretString, TokenError>;

#[derive(Clone)]
pub struct SessionTokens(Arc<Inner>);

struct Inner {
    session: SessionKey,
    renewer: Arc<Renewer>,
    state: Mutex<State>,
    /// Makes this instance's refreshes take turns. Between instances, the store's revisions keep
    /// them from undoing each other.
    writing: tokio::sync::Mutex<()>,
}

#[derive(Default)]
struct State {
    token: Option<AccessToken>,
    for_other_resources: TokensByScope,
    renewal: Option<Renewal>,
    last_failure: Option<(Timestamp, TokenError)>,
    last_discard: Option<Timestamp>,
    /// The token that Graph refused, and with what challenge, until a renewal has answered that.
    refused: Option<(SecretString, Option<Challenge>)>,
    /// `None` until the stored tokens have been read.
    standing: Option<Standing>,
    stamp: Option<i64>,
    /// A new stamp or challenge was seen since the stored tokens were last read.
    is_outdated: bool,
}

/// What Entra last said of the sign-in.
#[derive(Clone)]
pub struct Standing {
    /// `None` while they are still those of the sign-in.
    pub roles: Option<Vec<String>>,
    /// Graph has turned the session away, and no new token has put that right.
    pub is_refused: bool,
}

impl From<&Grant> for Standing {
    fn from(grant: &Grant) -> Self {
        Self {
            roles: grant.roles.clone(),
            is_refused: grant.unmet_challenge.is_some(),
        }
    }
}

#[derive(Clone)]
struct Renewal {
    outcome: Shared<BoxFuture<'static, Outcome>>,
    patience_ends: Instant,
}

enum Lookup {
    Settled(Outcome),
    Renewing(Renewal),
}

impl State {
    fn unexpired(&self, now: Timestamp) -> Option<&AccessToken> {
        self.token.as_ref().filter(|token| now < token.expires_at)
    }
}

impl SessionTokens {
    pub(super) fn new(session: SessionKey, renewer: Arc<Renewer>) -> Self {
        Self(Arc::new(Inner {
            session,
            renewer,
            state: Mutex::default(),
            writing: tokio::sync::Mutex::default(),
        }))
    }

    /// Has the stored tokens read again if the person's `stamp` has changed.
    pub fn catch_up(&self, stamp: i64) {
        let mut state = self.0.state.lock();
        if state.stamp.replace(stamp) != Some(stamp) {
            state.token = None;
            state.for_other_resources = TokensByScope::default();
            state.last_failure = None;
            state.standing = None;
            state.is_outdated = true;
        }
    }

    /// Fails rather than guess, since the sign-in may name a role that has been withdrawn since.
    /// `None` if the session has no tokens.
    pub async fn standing(&self) -> sqlx::Result<Option<Standing>> {
        let known = self.0.state.lock().standing.clone();
        let standing = match known {
            Some(standing) => Some(standing),
            None => {
                let stored = self.0.renewer.storage.grants.load(&self.0.session).await?;
                stored.and_then(|(_, grant)| grant.as_ref().map(Standing::from))
            }
        };
        let awaits_new_token = self.0.state.lock().refused.is_some();
        Ok(standing.map(|standing| Standing {
            is_refused: standing.is_refused || awaits_new_token,
            ..standing
        }))
    }

    /// Whether the grant is dead. Starts a renewal if one is due, but does not wait long for it.
    pub async fn needs_sign_in(&self) -> bool {
        let outcome = match self.look_up() {
            Lookup::Settled(outcome) => Ok(outcome),
            Lookup::Renewing(renewal) => timeout_at(renewal.patience_ends, renewal.outcome).await,
        };
        matches!(outcome, Ok(Err(TokenError::SignInNeeded)))
    }

    pub(super) fn is_in_use(&self) -> bool {
        Arc::strong_count(&self.0) > 1
    }

    pub(super) fn is_idle(&self) -> bool {
        !self.is_in_use() && self.unexpired_secret().is_none()
    }

    fn now(&self) -> Timestamp {
        self.0.renewer.clock.now()
    }

    fn unexpired_secret(&self) -> Option<SecretString> {
        let state = self.0.state.lock();
        Some(state.unexpired(self.now())?.secret.clone())
    }

    fn look_up(&self) -> Lookup {
        let now = self.now();
        let mut state = self.0.state.lock();
        let current = state.unexpired(now);
        if let Some(token) = current.filter(|token| now < token.renew_at) {
            return Lookup::Settled(Ok(token.secret.clone()));
        }
        let pause = current.map_or(PAUSE_WITHOUT_TOKEN, |_| PAUSE_WITH_TOKEN);
        if let Some((failed_at, error)) = state.last_failure
            && now.duration_since(failed_at) < pause
        {
            return Lookup::Settled(current.map(|token| token.secret.clone()).ok_or(error));
        }
        // A finished renewal is only still here if its task panicked.
        state
            .renewal
            .take_if(|renewal| renewal.outcome.peek().is_some());
        Lookup::Renewing(
            state
                .renewal
                .get_or_insert_with(|| self.start_renewal())
                .clone(),
        )
    }

    /// In a task of its own, so that a dropped request cannot lose a new refresh token.
    fn start_renewal(&self) -> Renewal {
        let task = tokio::spawn(self.clone().renew().in_current_span());
        let outcome = task.map(|joined| joined.unwrap_or(Err(TokenError::Unavailable)));
        Renewal {
            outcome: outcome.boxed().shared(),
            patience_ends: Instant::now() + PATIENCE,
        }
    }

    async fn renew(self) -> Outcome {
        let _writing = self.0.writing.lock().await;
        let mut restarts = 0;
        loop {
            self.0.state.lock().is_outdated = false;
            let outcome = self.stored_or_new_token().await;
            let mut state = self.0.state.lock();
            let is_overtaken = state.is_outdated || matches!(outcome, Err(RenewalError::Overtaken));
            if is_overtaken && restarts < MOST_RESTARTS {
                restarts += 1;
                continue;
            }
            let outcome = outcome.map_err(|error| match error {
                RenewalError::Overtaken => TokenError::Unavailable,
                RenewalError::Failed(error) => error,
            });
            return self.settle(&mut state, outcome);
        }
    }

    fn settle(&self, state: &mut State, outcome: Result<AccessToken, TokenError>) -> Outcome {
        let now = self.now();
        state.renewal = None;
        state.last_failure = outcome.as_ref().err().map(|error| (now, *error));
        match outcome {
            Ok(token) => {
                state.refused = None;
                Ok(state.token.insert(token).secret.clone())
            }
            Err(TokenError::SignInNeeded) => {
                state.token = None;
                Err(TokenError::SignInNeeded)
            }
            Err(error) => state.unexpired(now).map(|t| t.secret.clone()).ok_or(error),
        }
    }

    /// After a restart, or from another instance, the stored token may be fresh, or at least tide
    /// over an outage.
    async fn stored_or_new_token(&self) -> Result<AccessToken, RenewalError> {
        let Inner {
            session,
            renewer,
            state,
            ..
        } = &*self.0;
        let mut loaded = renewer.load(session).await?;
        let challenge = {
            let mut state = state.lock();
            state.standing = Some(Standing::from(&loaded.grant));
            let (refused, challenge) = state.refused.clone().unzip();
            let challenge = challenge.flatten();
            let is_refused = |stored: &AccessToken| {
                challenge.is_some()
                    || refused
                        .as_ref()
                        .is_some_and(|one| same(one, &stored.secret))
            };
            if let Some(stored) = loaded.grant.graph.as_ref().filter(|one| !is_refused(one)) {
                state.token = Some(stored.clone());
                if self.now() < stored.renew_at {
                    return Ok(stored.clone());
                }
            }
            challenge
        };
        let outcome = renewer.renew(&mut loaded, challenge).await;
        state.lock().standing = Some(Standing::from(&loaded.grant));
        outcome
    }
}

#[async_trait]
impl TokenSource for SessionTokens {
    async fn access_token(&self) -> Outcome {
        let renewal = match self.look_up() {
            Lookup::Settled(outcome) => return outcome,
            Lookup::Renewing(renewal) => renewal,
        };
        if let Ok(outcome) = timeout_at(renewal.patience_ends, renewal.outcome.clone()).await {
            return outcome;
        }
        match self.unexpired_secret() {
            Some(secret) => Ok(secret),
            None => renewal.outcome.await,
        }
    }

    async fn discard(&self, token: &SecretString, claims: Option<&str>) {
        let now = self.now();
        let mut state = self.0.state.lock();
        let gap = match &state.standing {
            Some(standing) if standing.is_refused && claims.is_some() => DISCARD_GAP_WHILE_UNMET,
            _ => MIN_DISCARD_GAP,
        };
        if state
            .last_discard
            .is_some_and(|at| now.duration_since(at) < gap)
        {
            return;
        }
        if let Some(held) = state.token.take_if(|held| same(&held.secret, token)) {
            let challenge = claims.and_then(Challenge::parse);
            // A renewal that is under way was begun without it.
            state.is_outdated |= challenge.is_some();
            state.refused = Some((held.secret, challenge));
            state.last_discard = Some(now);
        }
    }
}

#[async_trait]
impl Delegation for SessionTokens {
    async fn token_for(&self, scope: &str) -> Result<SecretString, DelegationError> {
        let Inner {
            session,
            renewer,
            state,
            writing,
        } = &*self.0;
        let held = || state.lock().for_other_resources.fresh(scope, self.now());
        if let Some(token) = held() {
            return Ok(token);
        }
        let _writing = writing.lock().await;
        if let Some(token) = held() {
            return Ok(token);
        }
        let mut loaded = renewer.load(session).await.map_err(|error| match error {
            RenewalError::Failed(TokenError::SignInNeeded) => DelegationError::SignedOut,
            _ => DelegationError::Unavailable,
        })?;
        let outcome = renewer.delegate(&mut loaded, scope).await;
        let mut state = state.lock();
        state.standing = Some(Standing::from(&loaded.grant));
        Ok(state.for_other_resources.keep(scope, outcome?))
    }
}

fn same(one: &SecretString, other: &SecretString) -> bool {
    one.expose_secret() == other.expose_secret()
}
