//! Uploads. The request's body is the file, and goes on to Graph piece by piece.

use std::io;
use std::sync::Arc;
use std::time::Duration;

use axum::body::Body;
use axum::extract::Query;
use axum::http::{HeaderMap, StatusCode, header};
use axum::response::Response;
use dayboard_app::Feature;
use dayboard_graph::{IfTaken, Write};
use futures::{StreamExt, stream};
use serde::Deserialize;
use serde_json::json;

use super::{Action, ActionResult};
use crate::features::pages::Renderer;

const LONGEST_NAME: usize = 255;
const NOT_IN_NAMES: [char; 9] = ['"', '*', ':', '<', '>', '?', '/', '\\', '|'];

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct Target {
    key: String,
    drive: String,
    folder: String,
    name: String,
    if_taken: IfTaken,
}

pub(super) async fn upload(
    renderer: Renderer,
    Query(target): Query<Target>,
    headers: HeaderMap,
    body: Body,
) -> Response {
    let result = store(&renderer, &target, &headers, body).await;
    super::respond(&renderer, &headers, result)
}

async fn store(
    renderer: &Renderer,
    target: &Target,
    headers: &HeaderMap,
    body: Body,
) -> ActionResult {
    let limits = &renderer.state.config.http;
    let (largest, patience) = (limits.largest_upload, limits.request_timeout);
    let action = Action::begin(renderer, Feature::FileUpload, &target.key).await?;
    let length = headers.get(header::CONTENT_LENGTH);
    let Some(length) = length.and_then(|text| text.to_str().ok()?.parse::<u64>().ok()) else {
        let advice = "The upload did not state its size. Send a Content-Length header.";
        return action
            .refuse_with(StatusCode::LENGTH_REQUIRED, advice)
            .await;
    };
    if length > largest {
        let advice = format!(
            "The file is larger than {} MB. Upload it in OneDrive.",
            largest >> 20
        );
        return action
            .refuse_with(StatusCode::PAYLOAD_TOO_LARGE, advice)
            .await;
    }
    if let Some(advice) = objection(target) {
        return action.refuse(advice).await;
    }
    let (folder, content) = ((&*target.drive, &*target.folder), passed_on(body, patience));
    let result = match Write::upload(folder, &target.name, target.if_taken, length, content) {
        Ok(write) => renderer.graph.write(write).await,
        Err(error) => Err(error),
    };
    let stored = result
        .as_ref()
        .ok()
        .and_then(|item| item.as_ref()?["name"].as_str());
    let done = match stored.filter(|name| *name != target.name) {
        Some(name) => format!("Uploaded as {name}"),
        None => "Uploaded".to_owned(),
    };
    let result = result.map(|item| item.map(|item| Arc::new(json!({ "id": item["id"] }))));
    action.finish(result, &done).await
}

fn objection(
    Target {
        drive,
        folder,
        name,
        ..
    }: &Target,
) -> Option<&'static str> {
    if drive.is_empty() || folder.is_empty() {
        Some("The upload names no folder. Reload the page and try again.")
    } else if name.contains(NOT_IN_NAMES) || name.contains(char::is_control) {
        Some(r#"OneDrive allows none of " * : < > ? / \ | in a name. Rename the file."#)
    } else if name.is_empty() || name.trim() != name || name.ends_with('.') {
        Some(
            "A name cannot be empty, begin or end with a space, or end with a dot. Rename the file.",
        )
    } else if name.chars().count() > LONGEST_NAME {
        Some("A name can have up to 255 characters. Rename the file.")
    } else {
        None
    }
}

/// Breaks off if the sender falls silent, which leaves Graph short of the length it was promised.
fn passed_on(body: Body, patience: Duration) -> reqwest::Body {
    let pieces = stream::unfold(body.into_data_stream(), move |mut pieces| async move {
        let piece = match tokio::time::timeout(patience, pieces.next()).await {
            Ok(piece) => piece?.map_err(io::Error::other),
            Err(elapsed) => Err(elapsed.into()),
        };
        Some((piece, pieces))
    });
    reqwest::Body::wrap_stream(pieces)
}
