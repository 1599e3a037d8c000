use std::sync::Arc;

use axum::Router;
use axum::extract::State;
use axum::http::StatusCode;
use axum::routing::get;
use dayboard_storage::Storage;

pub fn router() -> Router<Arc<Storage>> {
    Router::new()
        .route("/healthz", get(async || "ok\n"))
        .route("/readyz", get(ready))
}

/// Entra and Graph are left out: taking this instance away would not bring them back.
async fn ready(State(storage): State<Arc<Storage>>) -> (StatusCode, &'static str) {
    match storage.check().await {
        Ok(()) => (StatusCode::OK, "ok\n"),
        Err(error) => {
            tracing::error!(%error, "the database is not ready");
            (StatusCode::SERVICE_UNAVAILABLE, "database unavailable\n")
        }
    }
}
