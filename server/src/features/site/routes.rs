//! The addresses of the site's files. All of them are for signed-in people only.

use axum::Router;
use axum::extract::{FromRequestParts, Path, Request, State};
use axum::http::StatusCode;
use axum::response::{IntoResponse, Response};
use axum::routing::get;

use super::{LiveSite, assets};
use crate::auth::{AuthState, SignedIn};

#[derive(Clone)]
pub(crate) struct SiteState {
    pub auth: AuthState,
    pub site: LiveSite,
}

pub(crate) fn router() -> Router<SiteState> {
    Router::new()
        .route(
            "/site.css",
            get(async |app, request| file(app, "/site.css", request).await),
        )
        .route(
            "/client.js",
            get(async |app, request| file(app, "/client.js", request).await),
        )
        .route("/scripts/{name}", get(page_script))
        .route("/assets/{*path}", get(asset))
        // Where a page's or a page script's relative links lead.
        .route("/p/assets/{*path}", get(asset))
        .route("/scripts/assets/{*path}", get(asset))
}

async fn page_script(
    app: State<SiteState>,
    Path(name): Path<String>,
    request: Request,
) -> Response {
    file(app, &format!("/scripts/{name}"), request).await
}

async fn asset(app: State<SiteState>, Path(path): Path<String>, request: Request) -> Response {
    // An earlier build's own files were public, and are no reason to start a sign-in.
    let is_build_hash =
        |name: &str| name.len() == 16 && name.bytes().all(|b| b.is_ascii_hexdigit());
    if path
        .split_once('/')
        .is_some_and(|(folder, _)| is_build_hash(folder))
    {
        return StatusCode::NOT_FOUND.into_response();
    }
    file(app, &format!("/assets/{path}"), request).await
}

async fn file(State(app): State<SiteState>, path: &str, request: Request) -> Response {
    let (mut request, _) = request.into_parts();
    if let Err(refusal) = SignedIn::from_request_parts(&mut request, &app.auth).await {
        return refusal;
    }
    let (version, path) = (app.site.version(), path.to_lowercase());
    if let Some(file) = version.served.get(&path) {
        return assets::from_memory(&path, file, request.uri.query(), &request.headers);
    }
    let listed = path
        .strip_prefix("/assets/")
        .and_then(|key| version.assets.get(key));
    let Some(on_disk) = listed else {
        return StatusCode::NOT_FOUND.into_response();
    };
    let response = assets::from_disk(&path, on_disk, &request.headers).await;
    response.unwrap_or_else(|error| {
        tracing::warn!("{}: cannot be read: {error}", on_disk.display());
        StatusCode::NOT_FOUND.into_response()
    })
}
