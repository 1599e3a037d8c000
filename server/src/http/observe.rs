//! Gives each request its id, its line in the log and its place in the metrics.

use std::sync::Arc;
use std::time::Instant;

use axum::extract::{MatchedPath, Request, State};
use axum::http::{HeaderValue, Method};
use axum::middleware::Next;
use axum::response::Response;
use tracing::{Instrument, Span};

use super::HttpState;
use super::caller::{Caller, REQUEST_ID, REQUEST_ID_HEADER};
use super::metrics::Metrics;
use super::streamed::{is_streamed, until_sent};

/// nginx's status for a client that left before its answer began.
const CLIENT_LEFT: u16 = 499;

pub async fn observe(
    State(app): State<Arc<HttpState>>,
    mut request: Request,
    next: Next,
) -> Response {
    let caller = Caller::of(&request, &app.config.http.trusted_proxies);
    request.extensions_mut().insert(caller);
    let id = caller.request_id;
    let mut record = Record::begin(&request, caller, app.metrics.clone());

    let answer = REQUEST_ID.scope(id, next.run(request));
    let mut response = answer.instrument(record.span.clone()).await;
    record.status = response.status().as_u16();
    if let Ok(id) = HeaderValue::try_from(id.to_string()) {
        response.headers_mut().insert(REQUEST_ID_HEADER, id);
    }
    if is_streamed(&response) {
        let no = HeaderValue::from_static("no");
        response.headers_mut().insert("x-accel-buffering", no);
    }
    until_sent(response, record)
}

/// Written when dropped, so that a request counts however it ends.
struct Record {
    metrics: Arc<Metrics>,
    span: Span,
    method: &'static str,
    /// The pattern, since the path can name a person or a message.
    route: String,
    is_routine: bool,
    status: u16,
    started: Instant,
}

impl Record {
    fn begin(request: &Request, caller: Caller, metrics: Arc<Metrics>) -> Self {
        let route = request.extensions().get::<MatchedPath>();
        let route = route.map_or("unknown", MatchedPath::as_str);
        let (method, request_id) = (name_of(request.method()), caller.request_id);
        metrics.in_flight.inc();
        Self {
            // At the highest level, so that no filter parts a message from its id.
            span: tracing::error_span!("request", %request_id, method, route),
            is_routine: super::is_routine(route),
            route: route.to_owned(),
            status: CLIENT_LEFT,
            started: Instant::now(),
            method,
            metrics,
        }
    }
}

impl Drop for Record {
    fn drop(&mut self) {
        let (status, elapsed) = (self.status, self.started.elapsed());
        self.metrics.in_flight.dec();
        self.metrics
            .count_request(self.method, &self.route, status, elapsed);
        let duration_ms = elapsed.as_micros() as f64 / 1000.0;
        let _entered = self.span.enter();
        if self.is_routine && status < 400 {
            tracing::debug!(status, duration_ms, "answered");
        } else {
            tracing::info!(status, duration_ms, "answered");
        }
    }
}

/// A client can make up any method, and each would become a label.
fn name_of(method: &Method) -> &'static str {
    let known = ["GET", "HEAD", "POST", "PUT", "DELETE", "OPTIONS", "PATCH"];
    let name = known.into_iter().find(|name| *name == method.as_str());
    name.unwrap_or("other")
}
