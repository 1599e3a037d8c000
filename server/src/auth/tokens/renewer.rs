//! One renewal: refresh the token for our own API if need be, then exchange it for Graph's.

use std::sync::Arc;

use dayboard_entra::{AccessToken, Entra, Error, RefusalKind, Tokens};
use dayboard_graph::{TokenError, UserKey};
use moka::sync::Cache;

use super::DelegationError;
use crate::clock::Clock;
use crate::edge::metrics::Metrics;
use crate::storage::{Grant, Revision, Storage};

pub struct Renewer {
    pub entra: Arc<Entra>,
    pub storage: Storage,
    pub clock: Clock,
    pub metrics: Arc<Metrics>,
    pub graph_scope: String,
    /// The stamp of each person's stored tokens, as this instance last saw it.
    pub stamps: Cache<UserKey, i64>,
}

pub enum Setback {
    /// Another instance changed the stored tokens meanwhile, and those count.
    Overtaken,
    Failed(TokenError),
}

impl From<TokenError> for Setback {
    fn from(error: TokenError) -> Self {
        Self::Failed(error)
    }
}

impl Renewer {
    pub async fn exchange(&self, own: &Tokens) -> Result<AccessToken, Error> {
        self.entra
            .on_behalf_of(&own.access.secret, &self.graph_scope, self.clock.now())
            .await
    }

    pub async fn load(&self, user: &UserKey) -> Result<(Revision, Grant), Setback> {
        match self.storage.grants.load(user).await {
            Ok(Some((revision, Some(grant)))) => Ok((revision, grant)),
            Ok(Some((revision, None))) => Err(self.end_sessions(user, &revision).await),
            Ok(None) => Err(TokenError::SignInNeeded.into()),
            Err(error) => {
                tracing::error!(%error, "cannot read stored tokens");
                Err(TokenError::Unavailable.into())
            }
        }
    }

    pub async fn renew(
        &self,
        user: &UserKey,
        mut revision: Revision,
        grant: Grant,
    ) -> Result<AccessToken, Setback> {
        let outcome = self.ask_and_save(user, &mut revision, grant).await;
        match &outcome {
            Ok(_) => self.metrics.count_renewal(None),
            Err(Setback::Failed(error)) => self.metrics.count_renewal(Some(error)),
            Err(Setback::Overtaken) => {}
        }
        match outcome {
            Err(Setback::Failed(TokenError::SignInNeeded)) => {
                Err(self.end_sessions(user, &revision).await)
            }
            outcome => outcome,
        }
    }

    async fn ask_and_save(
        &self,
        user: &UserKey,
        revision: &mut Revision,
        mut grant: Grant,
    ) -> Result<AccessToken, Setback> {
        let token = match self.exchange_if_fresh(&grant.own).await {
            Some(outcome) => outcome,
            None => {
                let refresh_token = grant.own.refresh.ok_or(TokenError::SignInNeeded)?;
                let refreshed = self
                    .entra
                    .refresh(&refresh_token, &grant.own.access.secret, self.clock.now())
                    .await;
                grant.own = refreshed.map_err(|error| report(&error))?;
                // Saved now, so that a failed exchange does not lose the new refresh token.
                self.save(user, revision, &grant).await?;
                self.exchange(&grant.own).await
            }
        };
        let token = token.map_err(|error| report(&error))?;
        grant.graph = Some(token.clone());
        self.save(user, revision, &grant).await?;
        Ok(token)
    }

    /// Exchanges the stored sign-in for a token to another resource than Graph.
    pub async fn delegate(
        &self,
        user: &UserKey,
        scope: &str,
    ) -> Result<AccessToken, DelegationError> {
        let (mut revision, mut grant) = self.load(user).await.map_err(|setback| match setback {
            Setback::Failed(TokenError::SignInNeeded) => DelegationError::SignedOut,
            _ => DelegationError::Unavailable,
        })?;
        let now = self.clock.now();
        if now >= grant.own.access.renew_at {
            let refresh_token = grant.own.refresh.ok_or(DelegationError::SignedOut)?;
            let access = &grant.own.access.secret;
            grant.own = self.entra.refresh(&refresh_token, access, now).await?;
            // If another instance was first, its tokens stay, and these still serve this once.
            self.save(user, &mut revision, &grant).await.ok();
        }
        let assertion = &grant.own.access.secret;
        Ok(self.entra.on_behalf_of(assertion, scope, now).await?)
    }

    /// `None` if our own token is due, or Entra no longer takes it: a refresh may still work.
    async fn exchange_if_fresh(&self, own: &Tokens) -> Option<Result<AccessToken, Error>> {
        if self.clock.now() >= own.access.renew_at {
            return None;
        }
        match self.exchange(own).await {
            Err(error) if error.refusal_kind() == Some(RefusalKind::SignInNeeded) => None,
            outcome => Some(outcome),
        }
    }

    /// The token in hand is good whether or not this works, and so is the old refresh token.
    async fn save(
        &self,
        user: &UserKey,
        revision: &mut Revision,
        grant: &Grant,
    ) -> Result<(), Setback> {
        match self.storage.grants.replace(user, revision, grant).await {
            Ok(true) => {}
            Ok(false) => return Err(Setback::Overtaken),
            Err(error) => tracing::error!("cannot store renewed tokens: {error:#}"),
        }
        Ok(())
    }

    /// All of a person's sessions share one grant, so a new sign-in would revive those that Entra
    /// has revoked but that have not been used since.
    pub async fn end_sessions_if_revoked(&self, user: &UserKey) {
        let Ok(Some((revision, Some(Grant { own, .. })))) = self.storage.grants.load(user).await
        else {
            return;
        };
        let Some(refresh_token) = &own.refresh else {
            return;
        };
        let refreshed = self
            .entra
            .refresh(refresh_token, &own.access.secret, self.clock.now())
            .await;
        if refreshed.is_err_and(|error| report(&error) == TokenError::SignInNeeded) {
            self.end_sessions(user, &revision).await;
        }
    }

    /// Ends every session of the person. One left behind would come back to life with their next
    /// sign-in, and it may be the reason the grant was revoked.
    async fn end_sessions(&self, user: &UserKey, dead: &Revision) -> Setback {
        match self.storage.grants.revoke(user, dead).await {
            Ok(true) => {}
            Ok(false) => return Setback::Overtaken,
            Err(error) => tracing::error!(%error, "cannot remove the sessions of a dead grant"),
        }
        TokenError::SignInNeeded.into()
    }
}

/// Whether the same request may work later with nothing changed.
pub fn is_passing(error: &Error) -> bool {
    matches!(error, Error::Unavailable(_) | Error::BadReply(_))
        || error.refusal_kind() == Some(RefusalKind::Temporary)
}

fn report(error: &Error) -> TokenError {
    tracing::warn!("cannot renew tokens: {error}");
    token_error(error)
}

/// Only a refusal of this person signs them out; an outage or an expired client secret does not.
pub fn token_error(error: &Error) -> TokenError {
    match error.refusal_kind() {
        Some(RefusalKind::SignInNeeded | RefusalKind::Blocked | RefusalKind::Cancelled) => {
            TokenError::SignInNeeded
        }
        Some(RefusalKind::ConsentNeeded) => TokenError::ConsentNeeded,
        Some(RefusalKind::Temporary | RefusalKind::Misconfigured) | None => TokenError::Unavailable,
    }
}
