use std::sync::Arc;

use axum::extract::{Request, State};
use axum::http::{HeaderMap, StatusCode, header};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use dayboard_config::Config;

use super::NoticePage;

/// Lets a request change state only if the browser says that one of our pages made it.
pub async fn check_origin(
    State(config): State<Arc<Config>>,
    request: Request,
    next: Next,
) -> Response {
    if request.method().is_safe() || super::is_unforgeable(request.uri(), request.headers()) {
        return next.run(request).await;
    }
    let (headers, own_origin) = (request.headers(), config.public_origin());
    if is_from(&own_origin, headers) {
        return next.run(request).await;
    }
    tracing::warn!(
        origin = ?headers.get(header::ORIGIN),
        fetch_site = ?headers.get("sec-fetch-site"),
        "refused a change that did not come from {own_origin} (DAYBOARD_PUBLIC_URL)"
    );
    let explanation = format!(
        "Nothing was changed, because the request did not come from a page at {own_origin}. \
         Open Dayboard at that address and try again."
    );
    NoticePage::new(StatusCode::FORBIDDEN, "Request refused", explanation)
        .action("Open Dayboard", own_origin)
        .into_response()
}

/// One of the two headers must vouch for the request, and neither may speak against it.
fn is_from(own_origin: &str, headers: &HeaderMap) -> bool {
    let by_origin = headers
        .get(header::ORIGIN)
        // Privacy settings blank the origin of a page's own posts too, so `null` says nothing.
        .filter(|origin| *origin != "null")
        .map(|origin| origin == own_origin);
    let by_fetch_site = headers
        .get("sec-fetch-site")
        .map(|site| site == "same-origin");
    matches!(
        (by_origin, by_fetch_site),
        (Some(true), Some(true) | None) | (None, Some(true))
    )
}
