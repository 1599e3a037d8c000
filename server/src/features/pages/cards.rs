//! Parts of a page that are fetched later: by the islands' server functions, and under `/cards`
//! by `search.js`, the flyout and pages that an earlier release drew.

use std::sync::Arc;

use axum::{
    Json, Router,
    extract::Path,
    http::StatusCode,
    response::{Html, Response},
    routing::{get, post},
};
use dayboard_app::{
    BadInput, OptionsWanted,
    islands::{CallError, CardContext, ChooseTasks, FindOptions, RenderComponent, ServerFn},
    pages, picker_options,
};

use super::{PageState, Renderer};
use crate::http::ServerFnCall;

type Fragment = Result<Html<String>, (StatusCode, String)>;

pub(super) fn router() -> Router<PageState> {
    Router::new()
        .route(RenderComponent::PATH, post(call))
        .route(ChooseTasks::PATH, post(call))
        .route(FindOptions::PATH, post(call))
        .route("/cards/person/{key}", get(person).post(person))
        .route("/cards/search", post(search_results))
        .route("/cards/options", post(options))
        .route("/cards/poll", post(poll))
        .route("/cards/tasks", post(chosen_tasks))
}

async fn call(renderer: Renderer, call: ServerFnCall) -> Response {
    let (state, user) = (renderer.state.clone(), renderer.access.user.key.clone());
    let context = CardContext {
        cx: renderer.cx.clone(),
        unseal: Arc::new(move |ticket| state.unseal(&user, ticket)),
    };
    renderer.permit.run(call.run(context)).await
}

/// A card that templates may reach is asked for by POST, with its ticket as the body.
async fn person(Path(key): Path<String>, renderer: Renderer, ticket: String) -> Html<String> {
    let ticket = renderer.unseal(&ticket);
    let card = pages::person_flyout(&renderer.cx, &key, &renderer.params, ticket.as_deref());
    Html(renderer.permit.run(card).await.into_string())
}

async fn search_results(renderer: Renderer, ticket: String) -> Fragment {
    let ticket = renderer.unseal(&ticket).unwrap_or_default();
    let content = pages::search_results(&renderer.cx, &renderer.params, &ticket);
    let content = renderer.permit.run(content).await;
    unless_stale(content.map_err(|BadInput(advice)| (StatusCode::BAD_REQUEST, advice))?)
}

async fn options(renderer: Renderer, Json(wanted): Json<OptionsWanted>) -> Fragment {
    let ticket = renderer.unseal(&wanted.ticket).unwrap_or_default();
    let options = Box::pin(picker_options(&renderer.cx, &ticket, wanted));
    as_text(renderer.permit.run(options).await)
}

async fn poll(renderer: Renderer, ticket: String) -> Fragment {
    let ticket = renderer.unseal(&ticket).unwrap_or_default();
    let content = pages::poll(&renderer.cx, &ticket);
    unless_stale(renderer.permit.run(content).await)
}

async fn chosen_tasks(renderer: Renderer, ticket: String) -> Fragment {
    let ticket = renderer.unseal(&ticket).unwrap_or_default();
    let [list, bucket] = ["list", "bucket"].map(|name| renderer.params.text(name));
    let content = Box::pin(pages::chosen_tasks(&renderer.cx, &ticket, list, bucket));
    unless_stale(renderer.permit.run(content).await)
}

fn unless_stale(content: Option<dayboard_app::Html>) -> Fragment {
    as_text(content.ok_or_else(CallError::stale))
}

fn as_text(content: Result<dayboard_app::Html, CallError>) -> Fragment {
    let status = |code| StatusCode::from_u16(code).unwrap_or(StatusCode::BAD_REQUEST);
    let content = content.map_err(|error| (status(error.status), error.detail))?;
    Ok(Html(content.into_string()))
}
