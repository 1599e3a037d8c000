//! Keeps a Graph token ready for every session.

mod delegation;
mod renewer;
mod session_tokens;

use std::collections::HashMap;
use std::sync::Arc;
use std::time::Duration;

use anyhow::Context;
use dayboard_entra::{Challenge, Entra, Tokens};
use dayboard_graph::UserKey;
use dayboard_model::Clock;
use dayboard_storage::{Grant, SessionKey, Storage};
use moka::sync::Cache;
use parking_lot::Mutex;
use tower_sessions::Session;

pub use self::delegation::{Delegation, DelegationError, TokensByScope};
use self::renewer::Renewer;
pub use self::renewer::token_error;
pub use self::session_tokens::MIN_DISCARD_GAP;
use self::session_tokens::SessionTokens;
use crate::http::metrics::Metrics;

/// Longer than anything of a person's stays in other caches.
const STAMPS_KEPT_FOR: Duration = Duration::from_hours(48);
/// Of one person. Past it, those with no request under way go, and are read again when needed.
const MOST_SESSIONS_IN_MEMORY: usize = 32;

pub struct TokenCache {
    renewer: Arc<Renewer>,
    /// Each person's stamp, as this instance last saw it.
    stamps: Cache<UserKey, i64>,
    /// The challenge that was met by the last session to use each person's Graph cache, if any.
    step_ups: Cache<UserKey, String>,
    // Not an evicting cache: two live entries for one session would renew twice.
    sessions: Mutex<HashMap<UserKey, HashMap<Vec<u8>, SessionTokens>>>,
}

impl TokenCache {
    pub fn new(
        entra: Arc<Entra>,
        storage: Arc<Storage>,
        clock: Clock,
        graph_scope: String,
        metrics: Arc<Metrics>,
    ) -> Self {
        let renewer = Renewer {
            entra,
            storage,
            clock,
            metrics,
            graph_scope,
        };
        Self {
            renewer: Arc::new(renewer),
            stamps: Cache::builder().time_to_idle(STAMPS_KEPT_FOR).build(),
            step_ups: Cache::builder().time_to_idle(STAMPS_KEPT_FOR).build(),
            sessions: Mutex::default(),
        }
    }

    pub fn of(&self, session: SessionKey) -> SessionTokens {
        let mut sessions = self.sessions.lock();
        let of_user = sessions.entry(session.user.clone()).or_default();
        if let Some(tokens) = of_user.get(&session.id_hash) {
            return tokens.clone();
        }
        if of_user.len() >= MOST_SESSIONS_IN_MEMORY {
            of_user.retain(|_, tokens| tokens.is_in_use());
        }
        let id_hash = session.id_hash.clone();
        let tokens = SessionTokens::new(session, self.renewer.clone());
        of_user.insert(id_hash, tokens.clone());
        tokens
    }

    /// Makes the first exchange during sign-in, where a refusal can be explained. Met later, it
    /// would send the person back to a sign-in that changes nothing.
    pub async fn first_grant(
        &self,
        own: Tokens,
        challenge: Option<&Challenge>,
    ) -> Result<Grant, dayboard_entra::Error> {
        let graph = match self.renewer.exchange(&own, challenge).await {
            Ok(token) => Some(token),
            Err(error) if renewer::is_passing(&error) => {
                tracing::warn!(%error, "signing in without a Graph token for now");
                None
            }
            Err(error) => return Err(error),
        };
        Ok(Grant::new(own, graph))
    }

    /// Stores a new sign-in's session and tokens.
    pub async fn adopt(
        &self,
        user: &UserKey,
        grant: &Grant,
        session: &Session,
    ) -> anyhow::Result<()> {
        // The session goes first, since clean-up removes tokens that have none.
        session.save().await?;
        let id = session.id().context("a saved session has no ID")?;
        let key = SessionKey::new(user.clone(), &id);
        let stamp = self.renewer.storage.grants.put(&key, grant).await?;
        self.stamps.insert(user.clone(), stamp);
        Ok(())
    }

    /// Drops the tokens of the person's sessions that have ended.
    pub async fn release(&self, user: &UserKey) -> sqlx::Result<()> {
        // Which have ended is not known here. The others are read again when needed.
        if let Some(of_user) = self.sessions.lock().get_mut(user) {
            of_user.retain(|_, tokens| tokens.is_in_use());
        }
        self.renewer.storage.grants.release(user).await
    }

    /// Makes every other instance drop what it has cached for the person, at their next request.
    pub async fn outdate_other_instances(&self, user: &UserKey) -> sqlx::Result<()> {
        let grants = &self.renewer.storage.grants;
        if let Some(stamp) = grants.restamp(user, self.stamps.get(user)).await? {
            self.stamps.insert(user.clone(), stamp);
        }
        Ok(())
    }

    /// Notes the person's stored stamp, and says whether this instance had not seen it.
    pub fn is_new_stamp(&self, user: &UserKey, stamp: i64) -> bool {
        let is_new = self.stamps.get(user) != Some(stamp);
        if is_new {
            self.stamps.insert(user.clone(), stamp);
        }
        is_new
    }

    /// Notes that a caller who has met the challenge `step_up` is about to use the person's Graph
    /// cache, and says whether that holds replies which took another step-up to get.
    pub fn follows_other_step_up(&self, user: &UserKey, step_up: Option<String>) -> bool {
        let last = self.step_ups.get(user);
        if last == step_up {
            return false;
        }
        match step_up {
            Some(step_up) => self.step_ups.insert(user.clone(), step_up),
            None => self.step_ups.invalidate(user),
        }
        last.is_some()
    }

    /// Frees the memory of sessions whose token has run out and that have no request under way.
    pub fn forget_idle(&self) {
        self.sessions.lock().retain(|_, of_user| {
            of_user.retain(|_, tokens| !tokens.is_idle());
            !of_user.is_empty()
        });
    }
}
