//! Requests that a page makes by itself. They use a session without keeping it alive.

use axum::extract::Request;
use axum::middleware::Next;
use axum::response::Response;
use dayboard_app::islands::updates::{REFRESH_HEADER, RefreshKind};
use dayboard_app::islands::{FollowRun, RenderComponent, ServerFn};
use dayboard_storage::with_attendance;

pub(super) async fn mark(request: Request, next: Next) -> Response {
    let (path, refresh) = (request.uri().path(), request.headers().get(REFRESH_HEADER));
    // A refresh can bring new faces, whose photos the browser then fetches.
    let unattended = refresh.is_some_and(|kind| kind == RefreshKind::Unattended.name())
        || path.starts_with("/photos/")
        || [RenderComponent::PATH, FollowRun::PATH, "/cards/poll"].contains(&path);
    with_attendance(!unattended, next.run(request)).await
}
