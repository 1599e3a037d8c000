//! One renewal: refresh the token for our own API, then exchange it for Graph's.

use std::sync::Arc;

use dayboard_entra::{AccessToken, Challenge, Entra, Error, OAuthErrorKind, Tokens};
use dayboard_graph::TokenError;
use dayboard_model::Clock;
use dayboard_storage::{Grant, Revision, SessionKey, Storage};

use super::DelegationError;
use crate::http::metrics::Metrics;

pub struct Renewer {
    pub entra: Arc<Entra>,
    pub storage: Arc<Storage>,
    pub clock: Clock,
    pub metrics: Arc<Metrics>,
    pub graph_scope: String,
}

/// A session's tokens as they were read, and as a renewal leaves them.
pub struct Loaded<'a> {
    session: &'a SessionKey,
    revision: Revision,
    pub grant: Grant,
}

pub enum RenewalError {
    /// Another instance changed the stored tokens meanwhile, and those count.
    Overtaken,
    Failed(TokenError),
}

impl From<TokenError> for RenewalError {
    fn from(error: TokenError) -> Self {
        Self::Failed(error)
    }
}

impl Renewer {
    pub async fn exchange(
        &self,
        own: &Tokens,
        challenge: Option<&Challenge>,
    ) -> Result<AccessToken, Error> {
        let (assertion, now) = (&own.access.secret, self.clock.now());
        let exchange = self
            .entra
            .exchange(assertion, &self.graph_scope, challenge, now);
        Ok(exchange.await?.access)
    }

    pub async fn load<'a>(&self, session: &'a SessionKey) -> Result<Loaded<'a>, RenewalError> {
        match self.storage.grants.load(session).await {
            Ok(Some((revision, Some(grant)))) => Ok(Loaded {
                session,
                revision,
                grant,
            }),
            Ok(Some((revision, None))) => Err(self.end_session(session, &revision).await),
            Ok(None) => Err(TokenError::SignInNeeded.into()),
            Err(error) => {
                tracing::error!(%error, "cannot read stored tokens");
                Err(TokenError::Unavailable.into())
            }
        }
    }

    /// `challenge` is what Graph refused the last token with.
    pub async fn renew(
        &self,
        loaded: &mut Loaded<'_>,
        challenge: Option<Challenge>,
    ) -> Result<AccessToken, RenewalError> {
        let outcome = self.ask_and_save(loaded, challenge).await;
        match &outcome {
            Ok(_) => self.metrics.count_renewal(None),
            Err(RenewalError::Failed(error)) => self.metrics.count_renewal(Some(error)),
            Err(RenewalError::Overtaken) => {}
        }
        match outcome {
            Err(RenewalError::Failed(TokenError::SignInNeeded)) => {
                Err(self.end_session(loaded.session, &loaded.revision).await)
            }
            outcome => outcome,
        }
    }

    async fn ask_and_save(
        &self,
        loaded: &mut Loaded<'_>,
        challenge: Option<Challenge>,
    ) -> Result<AccessToken, RenewalError> {
        // Even if our own token is still good: only a refresh shows a revocation or new roles.
        self.refresh(loaded).await.map_err(|error| match error {
            DelegationError::Entra(error) => report(&error),
            DelegationError::SignedOut => TokenError::SignInNeeded,
            DelegationError::Unavailable => TokenError::Unavailable,
        })?;
        // Saved now, so that a failed exchange loses neither the refresh token nor the roles.
        self.save(loaded).await?;

        let grant = &mut loaded.grant;
        let was_unmet = grant.unmet_challenge.is_some();
        let challenge = challenge.or_else(|| grant.unmet_challenge.clone());
        let outcome = self.graph_token(grant, challenge).await;
        let (token, unmet_challenge) = outcome.map_err(|error| report(&error))?;
        (grant.graph, grant.unmet_challenge) = (Some(token.clone()), unmet_challenge);
        self.save(loaded).await?;

        if loaded.grant.unmet_challenge.is_some() != was_unmet
            && let Err(error) = self
                .storage
                .grants
                .restamp(&loaded.session.user, None)
                .await
        {
            tracing::warn!(%error, "cannot tell other instances of a challenge");
        }
        Ok(token)
    }

    /// Hands `challenge` back if Entra refuses it. The session then goes on with a token that Graph
    /// challenges, so that cards can offer the step-up. A plain sign-in would change nothing.
    async fn graph_token(
        &self,
        grant: &Grant,
        challenge: Option<Challenge>,
    ) -> Result<(AccessToken, Option<Challenge>), Error> {
        match self.exchange(&grant.own, challenge.as_ref()).await {
            Err(error) if challenge.is_some() && !is_passing(&error) => {
                tracing::info!("Graph's challenge needs a step-up: {error}");
                let token = match grant.graph.clone() {
                    Some(token) if self.clock.now() < token.renew_at => token,
                    _ => self.exchange(&grant.own, None).await?,
                };
                Ok((token, challenge))
            }
            outcome => Ok((outcome?, None)),
        }
    }

    /// Exchanges the session's sign-in for a token to another resource than Graph.
    pub async fn delegate(
        &self,
        loaded: &mut Loaded<'_>,
        scope: &str,
    ) -> Result<AccessToken, DelegationError> {
        let now = self.clock.now();
        if now >= loaded.grant.own.access.renew_at {
            self.refresh(loaded).await?;
            // If another instance was first, its tokens stay, and these still serve this once.
            self.save(loaded).await.ok();
        }
        let assertion = &loaded.grant.own.access.secret;
        Ok(self.entra.on_behalf_of(assertion, scope, now).await?)
    }

    /// Without a refresh token, the session lasts as long as our own token does.
    async fn refresh(&self, loaded: &mut Loaded<'_>) -> Result<(), DelegationError> {
        let (Loaded { session, grant, .. }, now) = (loaded, self.clock.now());
        let Tokens { access, refresh } = &grant.own;
        let refreshed = match refresh {
            Some(refresh) => self.entra.refresh(refresh, &access.secret, now).await?,
            None if now < access.renew_at => return Ok(()),
            None => return Err(DelegationError::SignedOut),
        };
        if let Some(identity) = refreshed.identity {
            let user = &session.user;
            if identity.tenant_id != user.tenant_id || identity.object_id != user.object_id {
                tracing::warn!("a refresh answered for another account");
                return Err(DelegationError::SignedOut);
            }
            grant.roles = Some(identity.roles);
        }
        grant.own = refreshed.tokens;
        Ok(())
    }

    /// The token in hand is good whether or not this works, and so is the old refresh token.
    async fn save(&self, loaded: &mut Loaded<'_>) -> Result<(), RenewalError> {
        let Loaded {
            session,
            revision,
            grant,
        } = loaded;
        match self.storage.grants.replace(session, revision, grant).await {
            Ok(true) => {}
            Ok(false) => return Err(RenewalError::Overtaken),
            Err(error) => tracing::error!("cannot store renewed tokens: {error:#}"),
        }
        Ok(())
    }

    async fn end_session(&self, session: &SessionKey, dead: &Revision) -> RenewalError {
        match self.storage.grants.revoke(session, dead).await {
            Ok(true) => {}
            Ok(false) => return RenewalError::Overtaken,
            Err(error) => tracing::error!(%error, "cannot remove the session of a dead grant"),
        }
        TokenError::SignInNeeded.into()
    }
}

/// Whether the same request may work later with nothing changed.
pub fn is_passing(error: &Error) -> bool {
    matches!(error, Error::Unavailable(_) | Error::BadReply(_))
        || error.refusal_kind() == Some(OAuthErrorKind::Temporary)
}

fn report(error: &Error) -> TokenError {
    tracing::warn!("cannot renew tokens: {error}");
    token_error(error)
}

/// Only a refusal of this sign-in ends it; an outage or an expired client secret does not.
pub fn token_error(error: &Error) -> TokenError {
    match error.refusal_kind() {
        Some(
            OAuthErrorKind::SignInNeeded | OAuthErrorKind::Blocked | OAuthErrorKind::Cancelled,
        ) => TokenError::SignInNeeded,
        Some(OAuthErrorKind::ConsentNeeded) => TokenError::ConsentNeeded,
        Some(OAuthErrorKind::Temporary | OAuthErrorKind::Misconfigured) | None => {
            TokenError::Unavailable
        }
    }
}
