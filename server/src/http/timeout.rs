//! Limits how long a request may take once its headers have arrived.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use axum::body::{Body, HttpBody};
use axum::extract::{Request, State};
use axum::http::StatusCode;
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use axum_server::ConnectionShutdown;
use futures::{StreamExt, stream};
use tokio::task::JoinSet;
use tracing::Instrument;

use super::streamed::{is_streamed, until_sent};
use super::{HttpState, NoticePage};

/// A page's cards may wait for several round trips to Graph, one after another.
const TIMEOUTS_FOR_A_STREAM: u32 = 2;

pub async fn time_out(State(app): State<Arc<HttpState>>, request: Request, next: Next) -> Response {
    let limit = match super::is_upload(&request) {
        true => super::UPLOAD_TIMEOUT,
        false => app.config.http.request_timeout,
    };
    let connection = request.extensions().get::<ConnectionShutdown>().cloned();
    let awaits_client = Arc::new(AtomicBool::new(false));
    let request = request.map(|body| noting_waits(body, awaits_client.clone()));

    let Ok(response) = tokio::time::timeout(limit, next.run(request)).await else {
        app.metrics.timeouts.inc();
        return too_slow(awaits_client.load(Ordering::Relaxed)).into_response();
    };
    let Some(connection) = connection.filter(|_| is_streamed(&response)) else {
        return response;
    };
    // A body that nobody reads is never polled, so it cannot end itself.
    let cut_off = async move {
        tokio::time::sleep(limit * TIMEOUTS_FOR_A_STREAM).await;
        tracing::warn!("closing a connection whose response is still not sent");
        app.metrics.timeouts.inc();
        connection.shutdown();
    };
    let mut ends_when_dropped = JoinSet::new();
    ends_when_dropped.spawn(cut_off.in_current_span());
    until_sent(response, ends_when_dropped)
}

fn noting_waits(body: Body, is_waiting: Arc<AtomicBool>) -> Body {
    if body.is_end_stream() {
        return body;
    }
    let mut pieces = body.into_data_stream();
    Body::from_stream(stream::poll_fn(move |task| {
        let piece = pieces.poll_next_unpin(task);
        is_waiting.store(piece.is_pending(), Ordering::Relaxed);
        piece
    }))
}

fn too_slow(awaits_client: bool) -> NoticePage {
    let (status, explanation) = if awaits_client {
        let explanation = "The request did not arrive in full, so nothing was changed. Check \
                           your connection and try again.";
        (StatusCode::REQUEST_TIMEOUT, explanation)
    } else {
        let explanation = "Dayboard gave up waiting for a service that it depends on. If you \
                           were saving something, check whether it was saved. Then try again.";
        (StatusCode::GATEWAY_TIMEOUT, explanation)
    };
    NoticePage::new(status, "That took too long", explanation)
        .with_reference()
        .action("Go to the home page", "/")
}
