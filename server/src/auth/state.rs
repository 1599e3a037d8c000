use std::sync::Arc;

use anyhow::Context;
use dayboard_config::Config;
use dayboard_entra::{Entra, Registration};
use dayboard_graph::Graph;
use dayboard_model::Clock;
use dayboard_storage::Storage;

use super::exchanges::Exchanges;
use super::{CALLBACK_PATH, TokenCache};
use crate::http::{HttpState, RateLimits, from_ref};

/// What it takes to sign someone in, and to tell who is calling.
#[derive(Clone)]
pub(crate) struct AuthState {
    pub config: Arc<Config>,
    pub clock: Clock,
    pub graph: Graph,
    pub storage: Arc<Storage>,
    pub entra: Arc<Entra>,
    pub tokens: Arc<TokenCache>,
    pub(super) exchanges: Arc<Exchanges>,
    pub(super) rate_limits: Arc<RateLimits>,
}

from_ref!(AuthState { config: Arc<Config> });

impl AuthState {
    pub fn new(
        http: &HttpState,
        clock: Clock,
        graph: Graph,
        storage: Arc<Storage>,
    ) -> anyhow::Result<Self> {
        let config = http.config.clone();
        let entra = Entra::new(Registration {
            authority_host: config.authority_host.clone(),
            tenant: config.tenant.clone(),
            client_id: config.client_id.clone(),
            credential: config.credential.clone(),
            redirect_uri: config.public_address(CALLBACK_PATH),
        })
        .map(|entra| Arc::new(entra.with_continuous_access(config.continuous_access)))
        .context("cannot set up the HTTP client for Entra ID")?;
        let tokens = TokenCache::new(
            entra.clone(),
            storage.clone(),
            clock.clone(),
            config.default_graph_scope(),
            http.metrics.clone(),
        );
        Ok(Self {
            config,
            clock,
            graph,
            storage,
            entra,
            tokens: Arc::new(tokens),
            exchanges: Arc::default(),
            rate_limits: http.rate_limits.clone(),
        })
    }
}
