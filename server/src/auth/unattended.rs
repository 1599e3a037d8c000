//! Requests that a page makes by itself. They use a session without keeping it alive.

use axum::extract::Request;
use axum::middleware::Next;
use axum::response::Response;
use dayboard_storage::with_attendance;

/// Sent by `refresh.js`: `unattended`, `attended` if the person has used the page since the last
/// refresh, or `now` if they asked for this one.
pub const REFRESH_HEADER: &str = "dayboard-refresh";

pub(super) async fn mark(request: Request, next: Next) -> Response {
    let (path, refresh) = (request.uri().path(), request.headers().get(REFRESH_HEADER));
    // A refresh can bring new faces, whose photos the browser then fetches.
    let unattended = refresh.is_some_and(|kind| kind == "unattended")
        || path.starts_with("/photos/")
        || path == "/cards/poll";
    with_attendance(!unattended, next.run(request)).await
}
