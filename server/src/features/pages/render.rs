//! Runs the app through leptos_axum, and loads its cards beside the stream.

use std::{any::Any, ops::Deref, sync::Arc};

use axum::{
    body::{Body, to_bytes},
    extract::{FromRef, FromRequestParts, Request},
    http::{HeaderMap, StatusCode, Uri, header, request::Parts},
    response::{AppendHeaders, IntoResponse, Response},
};
use dayboard_app::islands::updates::{NAVIGATION_HEADER, REFRESH_HEADER, RefreshKind};
use dayboard_app::{BadInput, HtmlDocument, Order, PageError, PageRequest, Params, app::App};
use futures::{StreamExt, stream};
use leptos_axum::{render_app_to_stream_in_order_with_context, render_app_to_stream_with_context};
use percent_encoding::percent_decode_str;

use super::{PageState, Renderer, safe_mode};
use crate::http::{self, NoticePage, PageDocument, RenderPermit, cookies::cookie};

/// Cleared by `head.js`.
const SCRIPT_COOKIE: &str = "dayboard-script";
/// More than any page has.
const MOST_CARDS_SHOWN: usize = 100;

/// For a handler that answers with a whole page.
pub(crate) struct PageRenderer {
    pub renderer: Renderer,
    document: HtmlDocument,
    order: Order,
    uri: Uri,
}

impl Deref for PageRenderer {
    type Target = Renderer;

    fn deref(&self) -> &Renderer {
        &self.renderer
    }
}

impl<S: Send + Sync> FromRequestParts<S> for PageRenderer
where
    PageState: FromRef<S>,
{
    type Rejection = Response;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Self, Response> {
        let renderer = Renderer::from_request_parts(parts, state).await?;
        let document = PageDocument::from_request_parts(parts, &renderer.state).await;
        let query = parts.uri.query().unwrap_or_default();
        Ok(Self {
            document: document.map_err(IntoResponse::into_response)?.0,
            order: order_for(&parts.headers, query, &renderer.params),
            uri: parts.uri.clone(),
            renderer,
        })
    }
}

impl PageRenderer {
    /// For the answer to a post, which a browser without script cannot be sent to fetch again.
    pub fn in_document_order(self) -> Self {
        let order = Order::Document;
        Self { order, ..self }
    }

    /// Runs the app, which shows the page at this address with the `data` that it takes.
    pub async fn respond(self, data: impl Any + Send) -> Response {
        let (cx, params) = (self.renderer.cx, self.renderer.params);
        let without_script = format!("{SCRIPT_COOKIE}=off; Path=/; SameSite=Lax");
        let remember = (params.text("script")).map(|_| (header::SET_COOKIE, without_script));
        let cookies = [remember, safe_mode::cookie_to_set(&params)];
        let page = PageRequest::new(cx, params, self.document, self.order, data);
        match render(page, self.uri, self.renderer.permit).await {
            Ok(page) => {
                // A page that waits for a slow reader keeps its memory.
                let page = http::until_sent(page, self.renderer.access.meter);
                (AppendHeaders(cookies.into_iter().flatten()), page).into_response()
            }
            Err(error) => NoticePage::from(error).into_response(),
        }
    }
}

/// A browser is taken to run script until its `<noscript>` has said otherwise.
fn order_for(headers: &HeaderMap, query: &str, params: &Params) -> Order {
    if let Some(kind) = headers.get(REFRESH_HEADER) {
        return Order::Refresh {
            afresh: kind == RefreshKind::Now.name(),
        };
    }
    if let Some(shown) = headers.get(NAVIGATION_HEADER) {
        let shown = shown.to_str().unwrap_or_default().split_whitespace();
        let shown = shown.take(MOST_CARDS_SHOWN).map(str::to_owned).collect();
        return Order::Navigation { shown };
    }
    let is_browser = headers
        .get("sec-fetch-dest")
        .is_some_and(|place| place == "document" || place == "iframe");
    if !is_browser || params.text("script").is_some() || cookie(headers, SCRIPT_COOKIE).is_some() {
        return Order::Document;
    }
    let separator = if query.is_empty() { "" } else { "&" };
    Order::Arrival {
        without_script: format!("?script=off{separator}{query}"),
    }
}

async fn render(
    page: Arc<PageRequest>,
    uri: Uri,
    permit: RenderPermit,
) -> Result<Response, PageError> {
    if percent_decode_str(uri.path()).decode_utf8().is_err() {
        return Err(BadInput(
            "The address is not valid UTF-8. Check that it was copied whole.".into(),
        )
        .into());
    }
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
    let is_navigation = matches!(page.order(), Order::Navigation { .. });
    // Only now, so that the first batch has the calls of every card.
    let permit = Arc::new(permit);
    let turn = permit.clone();
    let rest = http::from_task(|send| async move { turn.run(page.load_cards(send)).await });
    let as_lines =
        |lines| ([(header::CONTENT_TYPE, "application/x-ndjson")], lines).into_response();
    let response = if is_refresh {
        as_lines(rest)
    } else if is_navigation {
        let layout = stream::once(async {
            let main = to_bytes(shell.into_body(), usize::MAX).await?;
            Ok(PageRequest::layout_line(String::from_utf8_lossy(&main).into_owned()).into())
        });
        as_lines(Body::from_stream(layout.chain(rest.into_data_stream())))
    } else {
        shell
            .map(|shell| Body::from_stream(shell.into_data_stream().chain(rest.into_data_stream())))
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
