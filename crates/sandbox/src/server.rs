//! The listeners, and the choice between the services behind them.

use std::sync::Arc;

use axum::Router;
use axum::body::Bytes;
use axum::extract::{DefaultBodyLimit, State};
use axum::http::{HeaderMap, Method, Uri};
use axum::serve::ListenerExt;
use tokio::net::TcpListener;
use tokio::sync::watch;

use crate::control::{self, Control};
use crate::flows::{self, Host};
use crate::http::{Reply, Request};
use crate::tenant::Tenant;
use crate::{entra, graph};

/// Each has an origin of its own.
#[derive(Clone, Copy)]
pub enum Site {
    Main,
    Triggers,
    Dataverse,
    Unlisted,
}

pub async fn serve(
    site: Site,
    listener: TcpListener,
    tenant: Arc<Tenant>,
    mut stopped: watch::Receiver<()>,
) {
    let listener = listener.tap_io(|connection| {
        if let Err(error) = connection.set_nodelay(true) {
            tracing::debug!(%error, "sandbox connection keeps Nagle's delay");
        }
    });
    let router = Router::new().fallback(dispatch).with_state((site, tenant));
    let router = match site {
        Site::Main => router.layer(DefaultBodyLimit::max(graph::LARGEST_UPLOAD)),
        _ => router,
    };
    let server = axum::serve(listener, router).with_graceful_shutdown(async move {
        stopped.changed().await.ok();
    });
    if let Err(error) = server.await {
        tracing::error!(%error, "the sandbox stopped serving");
    }
}

async fn dispatch(
    State((site, tenant)): State<(Site, Arc<Tenant>)>,
    method: Method,
    uri: Uri,
    headers: HeaderMap,
    body: Bytes,
) -> Reply {
    let target = uri
        .path_and_query()
        .map_or("/", |target| target.as_str())
        .to_owned();
    let request = Request {
        method,
        target,
        headers,
        body,
    };
    let first_segment = uri.path().split('/').nth(1).unwrap_or_default();
    let reply = match (site, first_segment.to_ascii_lowercase().as_str()) {
        (Site::Triggers, _) => flows::answer(&tenant, Host::Triggers, &request).await,
        (Site::Dataverse, _) => flows::answer(&tenant, Host::Dataverse, &request).await,
        (Site::Unlisted, _) => flows::answer_stray(&tenant, &request),
        (_, "providers") => flows::answer(&tenant, Host::Management, &request).await,
        (_, "favicon.ico") => Reply::empty(204),
        (_, "_sandbox") => control::answer(&Control::new(tenant), &request),
        (_, "v1.0" | "beta") => graph::answer(tenant, request).await,
        _ => entra::answer(&tenant, &request).await,
    };
    reply.with_header("X-Content-Type-Options", "nosniff")
}
