use std::{sync::Arc, time::Duration};

use jiff::Timestamp;
use url::{Host, Url};

use crate::{
    Loader, MemoryLimits, MemoryUse, Meter, Observer, TokenSource, UserKey, cache::Cache,
    memory::Pool, observer::Unobserved,
};

pub(crate) type Now = Arc<dyn Fn() -> Timestamp + Send + Sync>;

#[derive(Clone)]
pub struct GraphOptions {
    /// For one round trip.
    pub timeout: Duration,
    /// A longer `Retry-After` fails the call at once, so that a page does not hang on it.
    pub longest_wait: Duration,
    /// How long a card that has last data waits for newer.
    pub patience: Duration,
    /// The clock by which replies age.
    pub now: Now,
    /// Of heap, by estimate. Replies are kept compressed.
    pub cache_bytes: u64,
    /// Once a user holds this much that is fresh, their further replies are used but not kept.
    pub cache_bytes_per_user: u64,
    pub memory: MemoryLimits,
    pub observer: Arc<dyn Observer>,
}

impl Default for GraphOptions {
    fn default() -> Self {
        Self {
            timeout: Duration::from_secs(15),
            longest_wait: Duration::from_secs(5),
            patience: Duration::from_secs(3),
            now: Arc::new(Timestamp::now),
            cache_bytes: 128 << 20,
            cache_bytes_per_user: 16 << 20,
            memory: MemoryLimits::default(),
            observer: Arc::new(Unobserved),
        }
    }
}

/// The connection pool and cache that all users share.
#[derive(Clone)]
pub struct Graph(pub(crate) Arc<Shared>);

pub(crate) struct Shared {
    pub origin: Url,
    pub http: reqwest::Client,
    pub options: GraphOptions,
    pub cache: Cache,
    memory: Arc<Pool>,
}

impl Graph {
    pub fn new(origin: Url, options: GraphOptions) -> Result<Self, reqwest::Error> {
        let mut http = reqwest::Client::builder()
            // A redirect could carry the token to another origin.
            .redirect(reqwest::redirect::Policy::none())
            .timeout(options.timeout)
            .user_agent(concat!("dayboard/", env!("CARGO_PKG_VERSION")));
        // A proxy cannot reach this machine's loopback, and would see the token in the clear.
        if is_loopback(&origin) {
            http = http.no_proxy();
        }
        let http = http.build()?;
        let cache = Cache::new(&options);
        Ok(Self(Arc::new(Shared {
            origin,
            http,
            memory: Pool::new(options.memory),
            options,
            cache,
        })))
    }

    /// A loader for one incoming request.
    pub fn loader(&self, user: &UserKey, tokens: Arc<dyn TokenSource>) -> Loader {
        self.loader_on(self.meter(user), tokens)
    }

    /// A loader for a request that has a meter already.
    pub fn loader_on(&self, meter: Meter, tokens: Arc<dyn TokenSource>) -> Loader {
        let user = self.0.cache.user(meter.user());
        Loader::new(self.clone(), user, tokens, meter)
    }

    /// A meter for one incoming request.
    pub fn meter(&self, user: &UserKey) -> Meter {
        self.0.memory.meter(user)
    }

    /// Of all requests under way.
    pub fn memory_use(&self) -> MemoryUse {
        self.0.memory.usage()
    }

    /// The heap that cached replies take.
    pub fn cached_bytes(&self) -> u64 {
        self.0.cache.bytes()
    }

    /// Drops what is cached for a user.
    pub fn forget(&self, user: &UserKey) {
        self.0.cache.forget(user);
    }
}

fn is_loopback(origin: &Url) -> bool {
    match origin.host() {
        Some(Host::Ipv4(address)) => address.is_loopback(),
        Some(Host::Ipv6(address)) => address.is_loopback(),
        host => host == Some(Host::Domain("localhost")),
    }
}
