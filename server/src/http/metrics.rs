//! Prometheus metrics. No label takes its value from what a client wrote.

use std::sync::{Arc, LazyLock};
use std::time::Duration;

use axum::Router;
use axum::extract::State;
use axum::http::{StatusCode, header};
use axum::response::IntoResponse;
use axum::routing::get;
use dayboard_graph::{Graph, Observer, TokenError};
use prometheus_client::encoding::text::encode;
use prometheus_client::metrics::counter::Counter;
use prometheus_client::metrics::family::Family;
use prometheus_client::metrics::gauge::Gauge;
use prometheus_client::metrics::histogram::Histogram;
use prometheus_client::registry::{Metric, Registry};
use uuid::Uuid;

const MEDIA_TYPE: &str = "application/openmetrics-text; version=1.0.0; charset=utf-8";
const SECONDS: [f64; 11] = [0.005, 0.025, 0.05, 0.1, 0.25, 0.5, 1., 2.5, 5., 15., 60.];

/// The panic hook counts these, and there is one hook for the process.
pub static PANICS: LazyLock<Counter> = LazyLock::new(Counter::default);

type Labels<const N: usize> = [(&'static str, String); N];

#[derive(Debug)]
pub struct Metrics {
    registry: Registry,
    requests: Family<Labels<3>, Counter>,
    durations: Family<Labels<1>, Histogram>,
    pub(super) in_flight: Gauge,
    pub(super) shed: Counter,
    pub(super) timeouts: Counter,
    rate_limited: Family<Labels<1>, Counter>,
    graph_round_trips: Family<Labels<1>, Counter>,
    graph_durations: Histogram,
    graph_throttled: Counter,
    graph_cache: Gauge,
    request_memory: Gauge,
    request_memory_peak: Gauge,
    token_renewals: Family<Labels<1>, Counter>,
}

impl Metrics {
    pub(super) fn new() -> Self {
        fn add<M: Metric + Clone>(registry: &mut Registry, name: &str, help: &str, metric: M) -> M {
            registry.register(name, help, metric.clone());
            metric
        }
        let histogram: fn() -> Histogram = || Histogram::new(SECONDS);
        let mut registry = Registry::with_prefix("dayboard");
        let all = &mut registry;
        add(all, "panics", "Panics", PANICS.clone());
        Self {
            requests: add(
                all,
                "http_requests",
                "Requests that have ended",
                Family::default(),
            ),
            durations: add(
                all,
                "http_request_duration_seconds",
                "Time until a response has ended",
                Family::new_with_constructor(histogram),
            ),
            in_flight: add(
                all,
                "http_requests_in_flight",
                "Requests under way",
                Gauge::default(),
            ),
            shed: add(
                all,
                "http_requests_shed",
                "Requests refused for load",
                Counter::default(),
            ),
            timeouts: add(
                all,
                "http_request_timeouts",
                "Requests that took too long",
                Counter::default(),
            ),
            rate_limited: add(
                all,
                "http_requests_rate_limited",
                "Requests refused with 429",
                Family::default(),
            ),
            graph_round_trips: add(
                all,
                "graph_round_trips",
                "Requests to Graph, a batch counting once",
                Family::default(),
            ),
            graph_durations: add(
                all,
                "graph_round_trip_duration_seconds",
                "Time until Graph's reply has been read",
                histogram(),
            ),
            graph_throttled: add(
                all,
                "graph_throttled_calls",
                "Calls that Graph throttled, in batches too",
                Counter::default(),
            ),
            graph_cache: add(
                all,
                "graph_cache_bytes",
                "Estimated size of the cached replies",
                Gauge::default(),
            ),
            request_memory: add(
                all,
                "request_memory_bytes",
                "Memory charged to the requests under way",
                Gauge::default(),
            ),
            request_memory_peak: add(
                all,
                "request_memory_peak_bytes",
                "The most memory charged to requests at once since the start",
                Gauge::default(),
            ),
            token_renewals: add(
                all,
                "token_renewals",
                "Renewals of a session's Graph token",
                Family::default(),
            ),
            registry,
        }
    }

    pub(super) fn count_request(&self, method: &str, route: &str, status: u16, took: Duration) {
        let route = ("route", route.to_owned());
        let labels = [
            ("method", method.to_owned()),
            route.clone(),
            ("status", status.to_string()),
        ];
        self.requests.get_or_create(&labels).inc();
        let durations = self.durations.get_or_create(&[route]);
        durations.observe(took.as_secs_f64());
    }

    pub(super) fn count_rate_limited(&self, limit: &'static str) {
        let labels = [("limit", limit.to_owned())];
        self.rate_limited.get_or_create(&labels).inc();
    }

    pub fn count_renewal(&self, failure: Option<&TokenError>) {
        let outcome = match failure {
            None => "renewed",
            Some(TokenError::SignInNeeded) => "sign_in_needed",
            Some(TokenError::ConsentNeeded) => "consent_needed",
            Some(TokenError::Unavailable) => "unavailable",
        };
        let labels = [("outcome", outcome.to_owned())];
        self.token_renewals.get_or_create(&labels).inc();
    }
}

impl Observer for Metrics {
    fn request_id(&self) -> Uuid {
        super::request_id()
    }

    fn round_trip(&self, status: Option<u16>, took: Duration) {
        let status = status.map_or("none".to_owned(), |status| status.to_string());
        let labels = [("status", status)];
        self.graph_round_trips.get_or_create(&labels).inc();
        self.graph_durations.observe(took.as_secs_f64());
    }

    fn throttled(&self) {
        self.graph_throttled.inc();
    }
}

/// For the metrics' own address, and never part of the public router.
pub fn router(metrics: Arc<Metrics>, graph: Graph) -> Router {
    Router::new()
        .route("/metrics", get(scrape))
        .with_state((metrics, graph))
}

async fn scrape(
    State((metrics, graph)): State<(Arc<Metrics>, Graph)>,
) -> Result<impl IntoResponse, StatusCode> {
    let cached = graph.cached_bytes();
    metrics.graph_cache.set(cached.cast_signed());
    let memory = graph.memory_use();
    metrics.request_memory.set(memory.now as i64);
    metrics.request_memory_peak.set(memory.peak as i64);
    let mut text = String::new();
    encode(&mut text, &metrics.registry).map_err(|_| StatusCode::INTERNAL_SERVER_ERROR)?;
    Ok(([(header::CONTENT_TYPE, MEDIA_TYPE)], text))
}
