//! Runs the app through leptos_axum, and loads its cards beside the stream.

use std::sync::Arc;

use axum::{
    body::Body,
    extract::Request,
    http::{StatusCode, Uri, header},
    response::{IntoResponse, Response},
};
use dayboard_app::{BadInput, Order, PageError, PageRequest, app::App};
use futures::StreamExt;
use leptos_axum::{render_app_to_stream_in_order_with_context, render_app_to_stream_with_context};

use crate::http::{self, NoticePage, RenderPermit};

pub(super) async fn render(
    page: Arc<PageRequest>,
    uri: Uri,
    permit: RenderPermit,
) -> Result<Response, PageError> {
    if !is_normalised(uri.path()) {
        return Err(PageError::NotFound);
    }
    // The app needs the address alone, so it is given no cookie or token.
    let mut request = Request::new(Body::empty());
    *request.uri_mut() = uri;
    let shell = match page.order() {
        Order::Arrival { .. } => render_app_to_stream_with_context(page.provider(), App)(request),
        _ => render_app_to_stream_in_order_with_context(page.provider(), App)(request),
    };
    let shell = permit.run(shell).await;
    if let Some(error) = page.take_error() {
        return Err(error);
    }

    let is_refresh = matches!(page.order(), Order::Refresh { .. });
    // Only now, so that the first batch has the calls of every card.
    let permit = Arc::new(permit);
    let turn = permit.clone();
    let rest = http::from_task(|send| async move { turn.run(page.load_cards(send)).await });
    let response = match is_refresh {
        true => ([(header::CONTENT_TYPE, "application/x-ndjson")], rest).into_response(),
        false => shell.map(|shell| {
            Body::from_stream(shell.into_data_stream().chain(rest.into_data_stream()))
        }),
    };
    Ok(http::until_sent(response, permit))
}

/// Leptos resolves dots and backslashes and axum does not, so they could choose different pages.
fn is_normalised(path: &str) -> bool {
    let path = path.to_ascii_lowercase().replace("%2e", ".");
    !path.contains('\\') && !path.split('/').any(|segment| matches!(segment, "." | ".."))
}

impl From<PageError> for NoticePage {
    fn from(error: PageError) -> Self {
        match error {
            PageError::NotFound => Self::not_found(),
            PageError::BadInput(BadInput(explanation)) => Self::new(
                StatusCode::BAD_REQUEST,
                "This address cannot be shown",
                explanation,
            )
            .action("Go to the home page", "/"),
        }
    }
}
