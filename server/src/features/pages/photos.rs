use axum::{
    extract::{Path, RawQuery, State},
    http::{HeaderMap, StatusCode, header},
    response::{IntoResponse, Response},
};
use dayboard_app::Params;
use dayboard_graph::{Graph, Photo, PhotoOf, PhotoSize};

use crate::auth::SignedIn;

/// Lets the initials beneath it show. A 404 would do so too, but with an error in the console.
const BLANK: &str = r#"<svg xmlns="http://www.w3.org/2000/svg"/>"#;

pub(super) async fn photo(
    State(graph): State<Graph>,
    user: SignedIn,
    Path(person): Path<String>,
    RawQuery(query): RawQuery,
    headers: HeaderMap,
) -> Response {
    let size = match Params::parse(&query.unwrap_or_default()).text("size") {
        Some("large") => PhotoSize::Large,
        _ => PhotoSize::Small,
    };
    let graph = graph.loader(&user.key, user.tokens);
    let (photo, caching) = match graph.drive(graph.photo(&PhotoOf { person, size })).await {
        Ok(photo) => (photo, "private, max-age=3600"),
        Err(_) => (None, "no-store"),
    };
    let Photo {
        media_type,
        bytes,
        etag,
    } = photo.unwrap_or_else(|| Photo {
        media_type: "image/svg+xml".into(),
        bytes: BLANK.into(),
        etag: "\"none\"".into(),
    });
    let known = headers
        .get(header::IF_NONE_MATCH)
        .and_then(|tags| tags.to_str().ok());
    let unchanged = known.is_some_and(|tags| {
        tags.split(',')
            .any(|tag| tag.trim().trim_start_matches("W/") == etag)
    });
    // `Vary` keeps the next person at this browser from being shown what was fetched for this one.
    let validators = [
        (header::ETAG, etag.as_str()),
        (header::CACHE_CONTROL, caching),
        (header::VARY, "Cookie"),
    ];
    if unchanged {
        return (StatusCode::NOT_MODIFIED, validators).into_response();
    }
    (validators, [(header::CONTENT_TYPE, media_type)], bytes).into_response()
}
