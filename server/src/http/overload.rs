//! Turns requests away while too many are under way, and load balancers while stopping.

use std::sync::Arc;
use std::sync::atomic::Ordering;

use axum::extract::{Request, State};
use axum::http::{StatusCode, header};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};

use super::streamed::until_sent;
use super::{HttpState, NoticePage};

pub async fn shed_load(
    State(app): State<Arc<HttpState>>,
    request: Request,
    next: Next,
) -> Response {
    let path = request.uri().path();
    if path == "/readyz" && app.is_stopping.load(Ordering::Relaxed) {
        return (StatusCode::SERVICE_UNAVAILABLE, "stopping\n").into_response();
    }
    let Some(permits) = app.permits.clone().filter(|_| !super::is_routine(path)) else {
        return next.run(request).await;
    };
    let Ok(permit) = permits.try_acquire_owned() else {
        app.metrics.shed.inc();
        return busy("It is answering as many requests as it can.");
    };
    until_sent(next.run(request).await, permit)
}

pub(super) fn busy(cause: &str) -> Response {
    let explanation = format!("{cause} Try again in a few seconds.");
    let status = StatusCode::SERVICE_UNAVAILABLE;
    let page = NoticePage::new(status, "Dayboard is busy", explanation)
        .with_reference()
        .action("Go to the home page", "/");
    ([(header::RETRY_AFTER, "5")], page).into_response()
}
