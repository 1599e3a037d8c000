//! Keeps a Graph token ready for everyone who is signed in.

mod delegation;
mod renewer;
mod user_tokens;

use std::collections::HashMap;
use std::sync::Arc;
use std::time::Duration;

use dayboard_entra::{Entra, Tokens};
use dayboard_graph::UserKey;
use moka::sync::Cache;
use parking_lot::Mutex;

pub use self::delegation::{Delegation, DelegationError, TokensByScope};
use self::renewer::Renewer;
pub use self::renewer::token_error;
pub use self::user_tokens::MIN_DISCARD_GAP;
use self::user_tokens::UserTokens;
use crate::clock::Clock;
use crate::edge::metrics::Metrics;
use crate::storage::{Grant, Storage};

/// Longer than anything of a person's stays in other caches.
const STAMPS_KEPT_FOR: Duration = Duration::from_hours(48);

pub struct TokenCache {
    renewer: Arc<Renewer>,
    // Not an evicting cache: two live entries for one person would renew twice.
    users: Mutex<HashMap<UserKey, UserTokens>>,
}

impl TokenCache {
    pub fn new(
        entra: Arc<Entra>,
        storage: Storage,
        clock: Clock,
        graph_scope: String,
        metrics: Arc<Metrics>,
    ) -> Self {
        let renewer = Renewer {
            entra,
            storage,
            clock,
            metrics,
            stamps: Cache::builder().time_to_idle(STAMPS_KEPT_FOR).build(),
            graph_scope,
        };
        Self {
            renewer: Arc::new(renewer),
            users: Mutex::default(),
        }
    }

    pub fn of(&self, user: &UserKey) -> UserTokens {
        self.users
            .lock()
            .entry(user.clone())
            .or_insert_with(|| UserTokens::new(user.clone(), self.renewer.clone()))
            .clone()
    }

    /// Makes the first exchange during sign-in, where a refusal can be explained. Met later, it
    /// would send the person back to a sign-in that changes nothing.
    pub async fn first_grant(&self, own: Tokens) -> Result<Grant, dayboard_entra::Error> {
        let graph = match self.renewer.exchange(&own).await {
            Ok(token) => Some(token),
            Err(error) if renewer::is_passing(&error) => {
                tracing::warn!(%error, "signing in without a Graph token for now");
                None
            }
            Err(error) => return Err(error),
        };
        Ok(Grant { own, graph })
    }

    /// Frees the memory of people whose token has run out and who have no request under way.
    pub fn forget_idle(&self) {
        self.users.lock().retain(|_, tokens| !tokens.is_idle());
    }
}
