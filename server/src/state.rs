use std::ops::Deref;
use std::sync::Arc;

use anyhow::Context;
use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use dayboard_entra::{Entra, Registration};
use dayboard_graph::{Graph, GraphOptions, UserKey};

use crate::api::Exchanges;
use crate::auth::{CALLBACK_PATH, TokenCache};
use crate::clock::Clock;
use crate::config::Config;
use crate::edge::Edge;
use crate::flows::FlowClient;
use crate::saved::CompiledFiles;
use crate::site::LiveSite;
use crate::storage::{
    DraftStore, GroupLayerStore, LayoutStore, PreferenceStore, Storage, TemplateStore,
};

/// What every handler shares. Cloning it copies one pointer.
#[derive(Clone)]
pub struct AppState(Arc<Services>);

pub struct Services {
    pub config: Config,
    pub clock: Clock,
    pub graph: Graph,
    pub preferences: PreferenceStore,
    pub site: LiveSite,
    pub templates: TemplateStore,
    pub group_layers: GroupLayerStore,
    pub drafts: DraftStore,
    pub layouts: LayoutStore,
    pub(crate) compiled_files: CompiledFiles,
    pub(crate) edge: Edge,
    pub(crate) entra: Arc<Entra>,
    pub(crate) exchanges: Exchanges,
    pub(crate) flows: FlowClient,
    pub(crate) storage: Storage,
    pub(crate) tokens: TokenCache,
}

impl AppState {
    /// Opens the database and the site. Entra and Graph are not contacted until a request needs them.
    pub async fn new(config: Config, clock: Clock) -> anyhow::Result<Self> {
        let storage = Storage::open(&config, clock.clone()).await?;
        let entra = Entra::new(Registration {
            authority_host: config.authority_host.clone(),
            tenant: config.tenant.clone(),
            client_id: config.client_id.clone(),
            credential: config.credential.clone(),
            redirect_uri: config.public_address(CALLBACK_PATH),
        })
        .map(|entra| Arc::new(entra.with_continuous_access(config.continuous_access)))
        .context("cannot set up the HTTP client for Entra ID")?;
        let edge = Edge::new(&config.edge);
        let graph_clock = clock.clone();
        let graph_options = GraphOptions {
            timeout: config.graph_timeout,
            cache_bytes: config.cache_bytes,
            memory: config.edge.memory,
            now: Arc::new(move || graph_clock.now()),
            observer: edge.metrics.clone(),
            ..GraphOptions::default()
        };
        let graph = Graph::new(config.graph_url.clone(), graph_options)
            .context("cannot set up the HTTP client for Graph")?;
        let tokens = TokenCache::new(
            entra.clone(),
            storage.clone(),
            clock.clone(),
            config.default_graph_scope(),
            edge.metrics.clone(),
        );
        let site = LiveSite::open(&config).await?;
        Ok(Self(Arc::new(Services {
            preferences: storage.preferences.clone(),
            templates: storage.templates.clone(),
            group_layers: storage.group_layers.clone(),
            drafts: storage.drafts.clone(),
            layouts: storage.layouts.clone(),
            compiled_files: CompiledFiles::default(),
            exchanges: Exchanges::default(),
            flows: FlowClient::new().context("cannot set up the HTTP client for flows")?,
            config,
            clock,
            graph,
            site,
            edge,
            entra,
            storage,
            tokens,
        })))
    }

    /// Encrypts bytes that a page hands to this person's browser and gets back later.
    pub fn seal(&self, user: &UserKey, bytes: &[u8]) -> Option<String> {
        let cipher = &self.storage.cipher;
        let sealed = cipher.seal_bytes(&page_state_of(user), bytes.to_vec());
        Some(URL_SAFE_NO_PAD.encode(sealed.ok()?))
    }

    /// `None` unless [`Self::seal`] made `text` for this same person.
    pub fn unseal(&self, user: &UserKey, text: &str) -> Option<Vec<u8>> {
        let sealed = URL_SAFE_NO_PAD.decode(text).ok()?;
        self.storage
            .cipher
            .open_bytes(&page_state_of(user), &sealed)
    }

    pub fn database(&self) -> &crate::storage::Database {
        &self.storage.database
    }

    /// Removes expired sessions, old flow runs, and the tokens that no session uses.
    pub async fn remove_expired(&self) -> sqlx::Result<()> {
        self.tokens.forget_idle();
        self.storage.sessions.remove_expired().await?;
        self.storage.handoffs.remove_expired().await?;
        let now = self.clock.now();
        self.storage.action_keys.remove_expired(now).await?;
        self.storage.flow_runs.remove_old(now).await?;
        self.storage.grants.remove_all_unused().await
    }
}

/// A label of its own, so that what is stored for the same person never opens as page state.
fn page_state_of(user: &UserKey) -> [&str; 3] {
    ["page state", &user.tenant_id, &user.object_id]
}

impl Deref for AppState {
    type Target = Services;

    fn deref(&self) -> &Services {
        &self.0
    }
}
