//! Runs Power Automate flows as the signed-in person. See `docs/integrate/flows.md`.

mod audience;
mod discovery;
mod explain;
mod follow;
mod http;
mod input;
mod redact;
pub(crate) mod routes;
mod runs;
mod trigger;

pub use self::audience::available;
use self::discovery::KnownUrls;
use self::http::Http;
pub use self::input::FieldProblem;
pub use self::runs::{Refusal, RunPage, all_runs, runs_of, start, status};
use crate::auth::{CONSENT_PATH, ReturnTo};
use crate::config::flows::CONSENT_PREFIX;

/// What this instance keeps for all runs.
pub(crate) struct FlowClient {
    http: Http,
    known_urls: KnownUrls,
}

impl FlowClient {
    pub fn new() -> reqwest::Result<Self> {
        Ok(Self {
            http: Http::new()?,
            known_urls: KnownUrls::default(),
        })
    }
}

/// Where a person grants all that the flow needs.
pub fn consent_href(name: &str, return_to: &ReturnTo) -> String {
    let name: String = url::form_urlencoded::byte_serialize(name.as_bytes()).collect();
    format!(
        "{}&scope={CONSENT_PREFIX}{name}",
        return_to.via(CONSENT_PATH)
    )
}
