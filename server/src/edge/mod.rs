//! What stands between the network and the routes. `docs/operate/monitoring.md` is the manual.

mod bodies;
mod caller;
pub mod listener;
pub(crate) mod metrics;
mod observe;
mod overload;
pub mod proxies;
mod rate_limit;
mod renders;
mod streamed;
mod timeout;
pub mod tls;

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use tokio::sync::Semaphore;

pub(crate) use self::bodies::{charge_bodies, charge_bodies_to};
pub(crate) use self::caller::request_id;
use self::metrics::Metrics;
pub(crate) use self::observe::observe;
pub(crate) use self::overload::shed_load;
use self::rate_limit::RateLimits;
pub(crate) use self::rate_limit::limit_sign_in;
pub(crate) use self::renders::RenderPlace;
use self::renders::Renders;
pub(crate) use self::streamed::{from_task, until_sent};
pub(crate) use self::timeout::time_out;
use crate::config::EdgeConfig;

/// One instance's counts. None of them is shared with other instances.
pub(crate) struct Edge {
    pub metrics: Arc<Metrics>,
    pub rate_limits: RateLimits,
    pub renders: Renders,
    pub is_stopping: AtomicBool,
    /// One for each request that may be under way.
    places: Option<Arc<Semaphore>>,
}

impl Edge {
    pub fn new(config: &EdgeConfig) -> Self {
        let metrics = Arc::new(Metrics::new());
        let places = config.max_requests;
        Self {
            rate_limits: RateLimits::new(config, metrics.clone()),
            renders: Renders::new(config.renders_per_user, metrics.clone()),
            is_stopping: AtomicBool::new(false),
            places: places.map(|most| Arc::new(Semaphore::new(most.get() as usize))),
            metrics,
        }
    }
}

fn is_health_check(path: &str) -> bool {
    matches!(path, "/healthz" | "/readyz")
}

/// Health checks and the embedded files, which take next to no work.
fn is_routine(path: &str) -> bool {
    is_health_check(path) || path.starts_with(crate::assets::PREFIX)
}
