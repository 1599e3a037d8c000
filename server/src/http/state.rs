use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use dayboard_config::Config;
use tokio::sync::Semaphore;

use super::RateLimits;
use super::metrics::Metrics;

/// What the middleware needs. None of its counts is shared with other instances.
pub(crate) struct HttpState {
    pub config: Arc<Config>,
    pub metrics: Arc<Metrics>,
    pub rate_limits: Arc<RateLimits>,
    pub is_stopping: AtomicBool,
    /// One for each request that may be under way.
    pub(super) permits: Option<Arc<Semaphore>>,
    /// The other origins that images may come from, as the site folder lists them now.
    pub(super) image_origins: Box<dyn Fn() -> Vec<String> + Send + Sync>,
}

impl HttpState {
    pub fn new(
        config: Arc<Config>,
        image_origins: impl Fn() -> Vec<String> + Send + Sync + 'static,
    ) -> Self {
        let metrics = Arc::new(Metrics::new());
        let most_requests = config.http.max_requests;
        Self {
            rate_limits: Arc::new(RateLimits::new(&config.http, metrics.clone())),
            is_stopping: AtomicBool::new(false),
            permits: most_requests.map(|most| Arc::new(Semaphore::new(most.get() as usize))),
            image_origins: Box::new(image_origins),
            metrics,
            config,
        }
    }
}

/// Lets handlers and extractors take these parts of a state. Unlike axum's derive, it reaches
/// into nested fields.
macro_rules! from_ref {
    ($state:ty { $($($field:ident).+: $part:ty),+ $(,)? }) => {$(
        impl axum::extract::FromRef<$state> for $part {
            fn from_ref(state: &$state) -> Self {
                state$(.$field)+.clone()
            }
        }
    )+};
}
pub(crate) use from_ref;
