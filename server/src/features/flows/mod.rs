//! Runs Power Automate flows as the signed-in person. See `docs/integrate/flows.md`.

mod discovery;
mod explain;
mod follow;
mod http;
mod input;
mod panels;
mod redact;
pub(crate) mod routes;
mod runs;
mod trigger;

use std::sync::Arc;

use dayboard_config::Config;
use dayboard_config::flows::CONSENT_PREFIX;
use dayboard_graph::Graph;
use dayboard_model::Clock;
use dayboard_storage::Storage;

use self::discovery::KnownUrls;
use self::http::Http;
pub use self::input::FieldProblem;
pub use self::runs::{RunPage, StartError, all_runs, runs_of, start, status};
use crate::auth::{AuthState, CONSENT_PATH, ReturnTo};
use crate::features::pages::PageState;
use crate::http::from_ref;

/// What it takes to run flows and to show their runs.
#[derive(Clone)]
pub struct FlowState {
    config: Arc<Config>,
    clock: Clock,
    graph: Graph,
    storage: Arc<Storage>,
    client: Arc<FlowClient>,
    pages: PageState,
}

from_ref!(FlowState {
    pages: PageState,
    pages.auth: AuthState,
});

impl FlowState {
    pub(crate) fn new(pages: PageState) -> reqwest::Result<Self> {
        let client = FlowClient {
            http: Http::new()?,
            known_urls: KnownUrls::default(),
        };
        Ok(Self {
            config: pages.config.clone(),
            clock: pages.clock.clone(),
            graph: pages.graph.clone(),
            storage: pages.storage.clone(),
            client: Arc::new(client),
            pages,
        })
    }
}

/// What this instance keeps for all runs.
struct FlowClient {
    http: Http,
    known_urls: KnownUrls,
}

/// Where a person grants all that the flow needs.
pub fn consent_href(name: &str, return_to: &ReturnTo) -> String {
    let name: String = url::form_urlencoded::byte_serialize(name.as_bytes()).collect();
    format!(
        "{}&scope={CONSENT_PREFIX}{name}",
        return_to.via(CONSENT_PATH)
    )
}
