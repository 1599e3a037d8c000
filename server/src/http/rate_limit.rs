//! How often a person may ask, and how often an address may before anyone is signed in.

use std::hash::Hash;
use std::net::{IpAddr, Ipv6Addr};
use std::num::NonZeroU32;
use std::sync::Arc;
use std::time::Duration;

use axum::extract::{MatchedPath, Request, State};
use axum::http::request::Parts;
use axum::http::{Extensions, StatusCode, header};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use dayboard_config::HttpConfig;
use dayboard_graph::UserKey;
use governor::clock::Clock;
use governor::{DefaultDirectRateLimiter, Quota, RateLimiter};
use moka::policy::EvictionPolicy;
use moka::sync::Cache;

use super::caller::Caller;
use super::metrics::Metrics;
use super::{HttpState, NoticePage};

/// Past this many, the caller who has been quiet longest starts afresh.
const MOST_CALLERS: u64 = 50_000;
/// An allowance that is left alone for this long is whole again.
const WINDOW: Duration = Duration::from_secs(60);
/// One page can show hundreds of faces.
const FILES_PER_REQUEST: NonZeroU32 = NonZeroU32::new(10).unwrap();
const FILE_PATHS: [&str; 4] = ["/photos/", "/assets/", "/p/assets/", "/scripts/"];
/// These work for anyone. Other routes count once they know who is calling.
const OPEN_ROUTES: [&str; 14] = [
    "/auth/login",
    "/auth/consent",
    "/auth/admin-consent",
    "/auth/step-up",
    "/auth/callback",
    "/auth/session",
    "/auth/frame/user",
    "/auth/frame/binding",
    "/auth/frame/redeem",
    "/embed/{host}",
    "/embed/{host}/relay",
    "/embed/{host}/sign-in",
    "/auth/signed-out",
    "/auth/frontchannel-logout",
];

pub struct RateLimits {
    users: Option<Allowances<UserKey>>,
    files: Option<Allowances<UserKey>>,
    addresses: Option<Allowances<IpAddr>>,
    metrics: Arc<Metrics>,
}

/// Keeps a request from counting again for each extractor that asks who made it.
#[derive(Clone, Copy)]
struct Counted;

impl RateLimits {
    pub fn new(config: &HttpConfig, metrics: Arc<Metrics>) -> Self {
        let per_user = config.user_rate_limit;
        let files = per_user.map(|most| most.saturating_mul(FILES_PER_REQUEST));
        Self {
            users: per_user.map(Allowances::new),
            files: files.map(Allowances::new),
            addresses: config.address_rate_limit.map(Allowances::new),
            metrics,
        }
    }

    /// Counts a request against its person, or against its address if it has none.
    pub fn count(&self, request: &mut Parts, user: Option<&UserKey>) -> Result<(), TooMany> {
        if request.extensions.insert(Counted).is_some() {
            return Ok(());
        }
        let Some(user) = user else {
            return self.count_address(&request.extensions);
        };
        let path = request.uri.path();
        if FILE_PATHS.iter().any(|start| path.starts_with(start)) {
            self.take(&self.files, user, "files")
        } else {
            self.take(&self.users, user, "user")
        }
    }

    fn count_address(&self, request: &Extensions) -> Result<(), TooMany> {
        request.get::<Caller>().map_or(Ok(()), |caller| {
            self.take(&self.addresses, &network_of(caller.address), "address")
        })
    }

    fn take<K: Key>(
        &self,
        allowances: &Option<Allowances<K>>,
        key: &K,
        limit: &'static str,
    ) -> Result<(), TooMany> {
        let taken = allowances.as_ref().map_or(Ok(()), |all| all.take(key));
        taken.inspect_err(|_| self.metrics.count_rate_limited(limit))
    }
}

pub async fn limit_sign_in(
    State(app): State<Arc<HttpState>>,
    request: Request,
    next: Next,
) -> Response {
    let route = request.extensions().get::<MatchedPath>();
    if route.is_none_or(|route| OPEN_ROUTES.contains(&route.as_str()))
        && let Err(refusal) = app.rate_limits.count_address(request.extensions())
    {
        return refusal.into_response();
    }
    next.run(request).await
}

/// One IPv6 subscriber has a whole /64 to choose from.
fn network_of(address: IpAddr) -> IpAddr {
    match address {
        IpAddr::V4(_) => address,
        IpAddr::V6(address) => Ipv6Addr::from_bits((address.to_bits() >> 64) << 64).into(),
    }
}

trait Key: Clone + Eq + Hash + Send + Sync + 'static {}
impl Key for UserKey {}
impl Key for IpAddr {}

/// A minute's requests for each key, which may come all at once and are given back evenly.
struct Allowances<K> {
    quota: Quota,
    // governor's own keyed store has no upper bound.
    by_key: Cache<K, Arc<DefaultDirectRateLimiter>>,
}

impl<K: Key> Allowances<K> {
    fn new(per_minute: NonZeroU32) -> Self {
        Self {
            quota: Quota::per_minute(per_minute),
            by_key: Cache::builder()
                .max_capacity(MOST_CALLERS)
                .eviction_policy(EvictionPolicy::lru())
                .time_to_idle(WINDOW)
                .build(),
        }
    }

    fn take(&self, key: &K) -> Result<(), TooMany> {
        let whole = || Arc::new(RateLimiter::direct(self.quota));
        let allowance = self.by_key.get_with_by_ref(key, whole);
        allowance.check().map_err(|not_until| TooMany {
            wait: not_until.wait_time_from(allowance.clock().now()),
        })
    }
}

pub struct TooMany {
    pub(super) wait: Duration,
}

impl IntoResponse for TooMany {
    fn into_response(self) -> Response {
        let seconds = self.wait.as_secs() + 1;
        let wait = match seconds {
            1 => "a moment".to_owned(),
            _ => format!("{seconds} seconds"),
        };
        let explanation = format!(
            "Dayboard has had too many requests from your account or your network. Wait {wait} \
             and try again."
        );
        let page = NoticePage::new(
            StatusCode::TOO_MANY_REQUESTS,
            "Too many requests",
            explanation,
        );
        let retry_after = [(header::RETRY_AFTER, seconds.to_string())];
        let page = page.with_reference().action("Go to the home page", "/");
        (retry_after, page).into_response()
    }
}

#[cfg(test)]
mod tests {
    use std::net::Ipv4Addr;

    use super::*;
    use dayboard_config::{DEFAULT_ADDRESS_RATE_LIMIT, DEFAULT_USER_RATE_LIMIT};

    #[test]
    fn the_defaults_allow_for_an_office_signing_in_and_a_page_of_photos() {
        let office = Allowances::new(DEFAULT_ADDRESS_RATE_LIMIT.parse().unwrap());
        let address = IpAddr::from([203, 0, 113, 9]);
        // The page that was asked for, the start of the sign-in, and its callback.
        assert!((0..4000 * 3).all(|_| office.take(&address).is_ok()));

        let per_user: NonZeroU32 = DEFAULT_USER_RATE_LIMIT.parse().unwrap();
        let photos = Allowances::new(per_user.saturating_mul(FILES_PER_REQUEST));
        assert!((0..2000).all(|_| photos.take(&address).is_ok()));
    }

    #[test]
    fn ever_new_addresses_do_not_grow_the_table() {
        let allowances = Allowances::<IpAddr>::new(NonZeroU32::MIN);
        for number in 0..MOST_CALLERS as u32 + 1000 {
            assert!(allowances.take(&Ipv4Addr::from_bits(number).into()).is_ok());
        }
        allowances.by_key.run_pending_tasks();
        assert!(allowances.by_key.entry_count() <= MOST_CALLERS);
    }
}
