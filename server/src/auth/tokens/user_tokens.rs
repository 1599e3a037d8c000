//! One person's Graph token in memory, and the rule that it is renewed once at a time.

use std::sync::Arc;
use std::time::Duration;

use async_trait::async_trait;
use dayboard_entra::AccessToken;
use dayboard_graph::{TokenError, TokenSource, UserKey};
use futures::FutureExt;
use futures::future::{BoxFuture, Shared};
use jiff::{SignedDuration, Timestamp};
use parking_lot::Mutex;
use secrecy::{ExposeSecret, SecretString};
use tokio::time::{Instant, timeout_at};
use tower_sessions::Session;
use tracing::Instrument;

use super::renewer::{Renewer, Setback};
use super::{Delegation, DelegationError, TokensByScope};
use crate::storage::Grant;

/// How long a renewal holds up requests that could go on without it.
const PATIENCE: Duration = Duration::from_secs(2);
/// Pauses after a failed renewal, while the old token still works and once it does not.
const PAUSE_WITH_TOKEN: SignedDuration = SignedDuration::from_secs(30);
const PAUSE_WITHOUT_TOKEN: SignedDuration = SignedDuration::from_secs(3);
/// If Graph refuses every token, asking Entra for more only gets the app throttled.
pub const MIN_DISCARD_GAP: SignedDuration = SignedDuration::from_secs(10);
/// How often a renewal starts again because another instance changed the tokens under it.
const MOST_RESTARTS: u32 = 3;

type Outcome = Result<SecretString, TokenError>;

#[derive(Clone)]
pub struct UserTokens(Arc<Inner>);

struct Inner {
    user: UserKey,
    renewer: Arc<Renewer>,
    state: Mutex<State>,
    /// Makes this instance's renewals, sign-ins and sign-outs take turns. Between instances, the
    /// store's revisions keep them from undoing each other.
    writing: tokio::sync::Mutex<()>,
}

#[derive(Default)]
struct State {
    token: Option<AccessToken>,
    for_other_resources: TokensByScope,
    renewal: Option<Renewal>,
    last_failure: Option<(Timestamp, TokenError)>,
    last_discard: Option<(Timestamp, SecretString)>,
    /// A new stamp was seen since the stored tokens were last read.
    is_outdated: bool,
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

impl UserTokens {
    pub(super) fn new(user: UserKey, renewer: Arc<Renewer>) -> Self {
        Self(Arc::new(Inner {
            user,
            renewer,
            state: Mutex::default(),
            writing: tokio::sync::Mutex::default(),
        }))
    }

    /// Stores a new sign-in's session and tokens.
    pub async fn adopt(&self, grant: Grant, session: &Session) -> anyhow::Result<()> {
        let _writing = self.0.writing.lock().await;
        self.0.renewer.end_sessions_if_revoked(&self.0.user).await;
        // The session goes first, since clean-up removes tokens that have none.
        session.save().await?;
        let grants = &self.0.renewer.storage.grants;
        let stamp = grants.put(&self.0.user, &grant).await?;
        self.0.renewer.stamps.insert(self.0.user.clone(), stamp);
        *self.0.state.lock() = State {
            token: grant.graph,
            ..State::default()
        };
        Ok(())
    }

    /// Drops the tokens, unless the person still has a session.
    pub async fn release(&self) -> sqlx::Result<()> {
        let _writing = self.0.writing.lock().await;
        let grants = &self.0.renewer.storage.grants;
        if grants.release(&self.0.user).await? {
            *self.0.state.lock() = State::default();
        }
        Ok(())
    }

    /// Makes every other instance drop what it has cached for the person, at their next request.
    pub async fn outdate_other_instances(&self) -> sqlx::Result<()> {
        let Inner { user, renewer, .. } = &*self.0;
        let known = renewer.stamps.get(user);
        if let Some(stamp) = renewer.storage.grants.restamp(user, known).await? {
            renewer.stamps.insert(user.clone(), stamp);
        }
        Ok(())
    }

    /// Forgets the token in memory if the person has signed in or out on another instance, which
    /// the stored `stamp` tells, and says whether it did.
    pub fn catch_up(&self, stamp: i64) -> bool {
        let Inner { user, renewer, .. } = &*self.0;
        let mut state = self.0.state.lock();
        if renewer.stamps.get(user) == Some(stamp) {
            return false;
        }
        renewer.stamps.insert(user.clone(), stamp);
        state.token = None;
        state.for_other_resources = TokensByScope::default();
        state.last_failure = None;
        state.is_outdated = true;
        true
    }

    /// Whether the grant is dead. Starts a renewal if one is due, but does not wait long for it.
    pub async fn needs_sign_in(&self) -> bool {
        let outcome = match self.look_up() {
            Lookup::Settled(outcome) => Ok(outcome),
            Lookup::Renewing(renewal) => timeout_at(renewal.patience_ends, renewal.outcome).await,
        };
        matches!(outcome, Ok(Err(TokenError::SignInNeeded)))
    }

    pub(super) fn is_idle(&self) -> bool {
        Arc::strong_count(&self.0) == 1 && self.unexpired_secret().is_none()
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
            let is_overtaken = state.is_outdated || matches!(outcome, Err(Setback::Overtaken));
            if is_overtaken && restarts < MOST_RESTARTS {
                restarts += 1;
                continue;
            }
            let outcome = outcome.map_err(|setback| match setback {
                Setback::Overtaken => TokenError::Unavailable,
                Setback::Failed(error) => error,
            });
            return self.settle(&mut state, outcome);
        }
    }

    fn settle(&self, state: &mut State, outcome: Result<AccessToken, TokenError>) -> Outcome {
        let now = self.now();
        state.renewal = None;
        state.last_failure = outcome.as_ref().err().map(|error| (now, *error));
        match outcome {
            Ok(token) => Ok(state.token.insert(token).secret.clone()),
            Err(TokenError::SignInNeeded) => {
                state.token = None;
                Err(TokenError::SignInNeeded)
            }
            Err(error) => state.unexpired(now).map(|t| t.secret.clone()).ok_or(error),
        }
    }

    /// After a restart, or from another instance, the stored token may be fresh, or at least tide
    /// over an outage.
    async fn stored_or_new_token(&self) -> Result<AccessToken, Setback> {
        let Inner { user, renewer, .. } = &*self.0;
        let (revision, grant) = renewer.load(user).await?;
        if let Some(stored) = &grant.graph {
            let mut state = self.0.state.lock();
            let discard = state.last_discard.as_ref();
            if !discard.is_some_and(|(_, refused)| same(refused, &stored.secret)) {
                state.token = Some(stored.clone());
                if self.now() < stored.renew_at {
                    return Ok(stored.clone());
                }
            }
        }
        renewer.renew(user, revision, grant).await
    }
}

#[async_trait]
impl TokenSource for UserTokens {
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

    async fn discard(&self, token: &SecretString, _claims: Option<&str>) {
        let now = self.now();
        let mut state = self.0.state.lock();
        let last = state.last_discard.as_ref();
        if last.is_some_and(|(at, _)| now.duration_since(*at) < MIN_DISCARD_GAP) {
            return;
        }
        if let Some(refused) = state.token.take_if(|held| same(&held.secret, token)) {
            state.last_discard = Some((now, refused.secret));
        }
    }
}

#[async_trait]
impl Delegation for UserTokens {
    async fn token_for(&self, scope: &str) -> Result<SecretString, DelegationError> {
        let Inner {
            user,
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
        let token = renewer.delegate(user, scope).await?;
        Ok(state.lock().for_other_resources.keep(scope, token))
    }
}

fn same(one: &SecretString, other: &SecretString) -> bool {
    one.expose_secret() == other.expose_secret()
}
