//! Turns one of the site's files into a response that a browser can cache.

use std::io;
use std::path::Path;
use std::time::UNIX_EPOCH;

use axum::body::Body;
use axum::http::{HeaderMap, HeaderValue, StatusCode, header};
use axum::response::{IntoResponse, Response};
use bytes::BytesMut;
use futures::stream;
use tokio::io::AsyncReadExt;

use super::media_type::{PDF, media_type};
use super::served::ServedFile;

const ASK_EACH_TIME: &str = "private, no-cache";
const KEEP: &str = "private, max-age=31536000, immutable";
/// An SVG or HTML file opened by itself gets no script and an origin of its own.
const INERT_POLICY: &str = "sandbox; default-src 'none'; style-src 'self' 'unsafe-inline'; \
                            img-src 'self' data:; font-src 'self' data:; media-src 'self'";
const CHUNK_BYTES: usize = 64 * 1024;

/// `query` is the request's. With the file's own hash in it, the address can never mean another.
pub(super) fn from_memory(
    path: &str,
    file: &ServedFile,
    query: Option<&str>,
    request: &HeaderMap,
) -> Response {
    let is_current = query.and_then(|query| query.strip_prefix("v=")) == Some(&file.hash);
    let caching = if is_current { KEEP } else { ASK_EACH_TIME };
    respond(
        path,
        &file.hash,
        caching,
        request,
        file.bytes.clone().into_response(),
    )
}

pub(super) async fn from_disk(
    name: &str,
    path: &Path,
    request: &HeaderMap,
) -> io::Result<Response> {
    let file = tokio::fs::File::open(path).await?;
    let metadata = file.metadata().await?;
    let modified = metadata
        .modified()?
        .duration_since(UNIX_EPOCH)
        .unwrap_or_default();
    let version = format!("{:x}-{:x}", metadata.len(), modified.as_nanos());
    let chunks = stream::try_unfold(file.take(metadata.len()), async |mut file| {
        let mut chunk = BytesMut::with_capacity(CHUNK_BYTES);
        let length = file.read_buf(&mut chunk).await?;
        io::Result::Ok((length > 0).then(|| (chunk.freeze(), file)))
    });
    let content = (
        [(header::CONTENT_LENGTH, metadata.len())],
        Body::from_stream(chunks),
    );
    Ok(respond(
        name,
        &version,
        ASK_EACH_TIME,
        request,
        content.into_response(),
    ))
}

fn respond(
    name: &str,
    version: &str,
    caching: &str,
    request: &HeaderMap,
    content: Response,
) -> Response {
    let etag = format!("\"{version}\"");
    let held = request
        .get(header::IF_NONE_MATCH)
        .and_then(|value| value.to_str().ok());
    // A proxy that compresses marks the tag as weak.
    let mut held = held.unwrap_or_default().split(',');
    let is_held = held.any(|tag| tag.trim().trim_start_matches("W/") == etag);
    let content = if is_held {
        StatusCode::NOT_MODIFIED.into_response()
    } else {
        content
    };

    let media_type = media_type(name);
    let headers = [
        (header::CONTENT_TYPE, media_type),
        (header::ETAG, &etag),
        (header::CACHE_CONTROL, caching),
    ];
    let mut response = (headers, content).into_response();
    // Browsers' PDF viewers refuse to run in a sandbox, and are one themselves.
    if media_type != PDF {
        let policy = HeaderValue::from_static(INERT_POLICY);
        response
            .headers_mut()
            .insert(header::CONTENT_SECURITY_POLICY, policy);
    }
    response
}
