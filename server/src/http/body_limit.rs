use axum::body::HttpBody;
use axum::extract::Request;
use axum::http::StatusCode;
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};

use super::NoticePage;

pub const MAX_BODY_BYTES: usize = 1024 * 1024;
pub const BODY_TOO_LARGE: &str = "Dayboard accepts at most 1 MB in one request.";

/// Refuses a declared length at once. axum's extractors stop a body that declares none.
pub async fn refuse_large_body(request: Request, next: Next) -> Response {
    let is_small = request.body().size_hint().lower() <= MAX_BODY_BYTES as u64;
    if is_small || super::is_upload(&request) {
        return next.run(request).await;
    }
    NoticePage::new(
        StatusCode::PAYLOAD_TOO_LARGE,
        "That is too large",
        BODY_TOO_LARGE,
    )
    .action("Go to the home page", "/")
    .into_response()
}
