//! Lets pages at the listed origins call the API, with a bearer token only.

use std::sync::Arc;

use axum::extract::{Request, State};
use axum::http::{HeaderValue, Method, StatusCode, header};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use dayboard_config::Config;

use crate::http;

const PREFLIGHT_HEADERS: [(&str, &str); 3] = [
    ("access-control-allow-methods", "GET, HEAD, PUT, DELETE"),
    (
        "access-control-allow-headers",
        "Authorization, Content-Type, If-Match, If-None-Match",
    ),
    ("access-control-max-age", "600"),
];
const EXPOSED_HEADERS: HeaderValue =
    HeaderValue::from_static("ETag, Location, Retry-After, WWW-Authenticate");

pub(crate) async fn allow_listed_origins(
    State(config): State<Arc<Config>>,
    mut request: Request,
    next: Next,
) -> Response {
    let listed = &config.cors_origins;
    if listed.is_empty() || !http::is_below_api(request.uri()) {
        return next.run(request).await;
    }
    let origin = request.headers().get(header::ORIGIN).cloned();
    let origin = origin.filter(|origin| {
        *origin != config.public_origin() && listed.iter().any(|one| origin == one)
    });
    let is_preflight = request.method() == Method::OPTIONS;

    let mut response = if origin.is_some() && is_preflight {
        (StatusCode::NO_CONTENT, PREFLIGHT_HEADERS).into_response()
    } else {
        if origin.is_some() {
            request.headers_mut().remove(header::COOKIE);
        }
        next.run(request).await
    };
    let headers = response.headers_mut();
    headers.append(header::VARY, HeaderValue::from_static("Origin"));
    if let Some(origin) = origin {
        headers.insert(header::ACCESS_CONTROL_ALLOW_ORIGIN, origin);
        headers.insert(header::ACCESS_CONTROL_EXPOSE_HEADERS, EXPOSED_HEADERS);
    }
    response
}
