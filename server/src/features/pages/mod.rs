//! Routes for what a signed-in person sees.

mod photos;
mod pickers;
mod safe_mode;
mod settings;
mod state;
pub(crate) mod visit;

use axum::{
    Router,
    extract::Path,
    http::StatusCode,
    response::{Html, IntoResponse, Response},
    routing::{MethodRouter, get, post},
};
use dayboard_app::{BadInput, Cx, Page, Params, pages};

pub use self::state::PageState;
pub(crate) use self::visit::Visit;

const STALE: (StatusCode, &str) = (
    StatusCode::GONE,
    "This page has changed since it was loaded. Reload it.",
);

pub(crate) fn router() -> Router<PageState> {
    Router::new()
        .route("/agenda", page(pages::agenda))
        .route("/mail", page(pages::mail))
        .route("/people", page(pages::people))
        .route("/people/on-item", page(pages::on_item))
        .route("/people/{key}", page_about(pages::person))
        .route("/tasks", page(pages::tasks))
        .route("/search", page(pages::search))
        .route("/groups", page(pages::groups))
        .route("/groups/{id}", page_about(pages::group))
        .route("/settings", get(settings::show).post(settings::save))
        .route("/settings/theme", post(settings::save_theme))
        .route("/p/{name}", get(site_page))
        .route(
            "/cards/person/{key}",
            get(person_flyout).post(person_flyout),
        )
        .route("/cards/options", post(pickers::options))
        .route("/cards/search", post(search_results))
        .route("/cards/poll", post(poll))
        .route("/cards/tasks", post(chosen_tasks))
        .route("/photos/{key}", get(photos::photo))
}

fn page(build: fn(&Cx, &Params) -> Result<Page, BadInput>) -> MethodRouter<PageState> {
    get(async move |visit: Visit| -> Response {
        let page = build(&visit.cx, &visit.params);
        visit.respond(page)
    })
}

fn page_about(
    build: fn(&Cx, String, &Params) -> Result<Page, BadInput>,
) -> MethodRouter<PageState> {
    get(
        async move |Path(key): Path<String>, visit: Visit| -> Response {
            let page = build(&visit.cx, key, &visit.params);
            visit.respond(page)
        },
    )
}

async fn site_page(Path(name): Path<String>, visit: Visit) -> Response {
    match pages::site_page(&visit.cx, &name) {
        Some(page) => visit.respond(Ok(page)),
        None => crate::http::not_found().await.into_response(),
    }
}

/// A card that templates may reach is asked for by POST, with its ticket as the body.
async fn person_flyout(Path(key): Path<String>, visit: Visit, ticket: String) -> Html<String> {
    let ticket = visit.unseal(&ticket);
    let card = pages::person_flyout(&visit.cx, &key, &visit.params, ticket.as_deref());
    Html(visit.place.run(card).await.into_string())
}

async fn poll(visit: Visit, ticket: String) -> Result<Html<String>, (StatusCode, &'static str)> {
    let ticket = visit.unseal(&ticket).ok_or(STALE)?;
    let content = visit.place.run(pages::poll(&visit.cx, &ticket)).await;
    Ok(Html(content.ok_or(STALE)?.into_string()))
}

async fn chosen_tasks(visit: Visit, ticket: String) -> Result<Html<String>, StatusCode> {
    let ticket = visit.unseal(&ticket).ok_or(StatusCode::GONE)?;
    let content = Box::pin(pages::chosen_tasks(&visit.cx, &ticket, &visit.params));
    let content = visit.place.run(content).await;
    Ok(Html(content.ok_or(StatusCode::GONE)?.into_string()))
}

async fn search_results(visit: Visit, ticket: String) -> Response {
    let ticket = visit.unseal(&ticket).unwrap_or_default();
    let content = pages::search_results(&visit.cx, &visit.params, &ticket);
    match visit.place.run(content).await {
        Ok(Some(content)) => Html(content.into_string()).into_response(),
        Ok(None) => STALE.into_response(),
        Err(BadInput(advice)) => (StatusCode::BAD_REQUEST, advice).into_response(),
    }
}
