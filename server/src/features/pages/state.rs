use std::sync::Arc;

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use dayboard_app::Deployment;
use dayboard_config::Config;
use dayboard_graph::{Graph, UserKey};
use dayboard_model::Clock;
use dayboard_storage::Storage;

use crate::auth::AuthState;
use crate::features::saved::SavedState;
use crate::features::site::LiveSite;
use crate::http::{HttpState, Renders, from_ref};

/// What it takes to render a page for someone.
#[derive(Clone)]
pub struct PageState {
    pub(crate) config: Arc<Config>,
    pub(super) deployment: Arc<Deployment>,
    pub(crate) clock: Clock,
    pub(crate) graph: Graph,
    pub(crate) storage: Arc<Storage>,
    pub(crate) site: LiveSite,
    pub(crate) renders: Arc<Renders>,
    pub(crate) auth: AuthState,
    pub(crate) saved: SavedState,
}

from_ref!(PageState {
    config: Arc<Config>,
    graph: Graph,
    storage: Arc<Storage>,
    auth: AuthState,
    saved: SavedState,
});

impl PageState {
    pub(crate) fn new(http: &HttpState, auth: AuthState, saved: SavedState) -> Self {
        let renders = Renders::new(http.config.http.renders_per_user, http.metrics.clone());
        let deployment = Deployment {
            features: http.config.features,
            askable_scopes: http.config.graph_scopes.clone(),
            largest_upload: http.config.http.largest_upload,
        };
        Self {
            deployment: Arc::new(deployment),
            config: saved.config.clone(),
            clock: saved.clock.clone(),
            graph: saved.graph.clone(),
            storage: saved.storage.clone(),
            site: saved.site.clone(),
            renders: Arc::new(renders),
            auth,
            saved,
        }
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
}

/// A label of its own, so that what is stored for the same person never opens as page state.
fn page_state_of(user: &UserKey) -> [&str; 3] {
    ["page state", &user.tenant_id, &user.object_id]
}
