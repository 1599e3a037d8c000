//! Routes for what a signed-in person sees.

mod photos;
mod pickers;
mod render;
mod renderer;
mod safe_mode;
mod settings;
mod state;
mod viewer;

use axum::{
    Router,
    extract::Path,
    http::StatusCode,
    response::{Html, IntoResponse, Response},
    routing::{get, post},
};
use dayboard_app::{
    BadInput,
    app::{App, PAGES, SETTINGS},
    pages,
};
use leptos_axum::generate_route_list;

pub use self::state::PageState;
pub(crate) use self::{render::PageRenderer, renderer::Renderer};

const STALE: (StatusCode, &str) = (
    StatusCode::GONE,
    "This page has changed since it was loaded. Reload it.",
);

pub(crate) fn router() -> Router<PageState> {
    pages_without_server_data()
        .route(SETTINGS.path, get(settings::show).post(settings::save))
        .route("/settings/theme", post(settings::save_theme))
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

/// The other pages are mounted by the features that load their data.
fn pages_without_server_data() -> Router<PageState> {
    let needs_data = |path: &str| {
        PAGES
            .iter()
            .any(|page| page.path == path && page.has_server_data)
    };
    let listed = generate_route_list(App);
    let paths = listed
        .iter()
        .map(|route| route.path())
        .filter(|path| !needs_data(path));
    let show = async |page: PageRenderer| page.respond(()).await;
    paths.fold(Router::new(), |router, path| router.route(path, get(show)))
}

/// A card that templates may reach is asked for by POST, with its ticket as the body.
async fn person_flyout(
    Path(key): Path<String>,
    renderer: Renderer,
    ticket: String,
) -> Html<String> {
    let ticket = renderer.unseal(&ticket);
    let card = pages::person_flyout(&renderer.cx, &key, &renderer.params, ticket.as_deref());
    Html(renderer.permit.run(card).await.into_string())
}

async fn poll(
    renderer: Renderer,
    ticket: String,
) -> Result<Html<String>, (StatusCode, &'static str)> {
    let ticket = renderer.unseal(&ticket).ok_or(STALE)?;
    let content = renderer
        .permit
        .run(pages::poll(&renderer.cx, &ticket))
        .await;
    Ok(Html(content.ok_or(STALE)?.into_string()))
}

async fn chosen_tasks(renderer: Renderer, ticket: String) -> Result<Html<String>, StatusCode> {
    let ticket = renderer.unseal(&ticket).ok_or(StatusCode::GONE)?;
    let content = Box::pin(pages::chosen_tasks(&renderer.cx, &ticket, &renderer.params));
    let content = renderer.permit.run(content).await;
    Ok(Html(content.ok_or(StatusCode::GONE)?.into_string()))
}

async fn search_results(renderer: Renderer, ticket: String) -> Response {
    let ticket = renderer.unseal(&ticket).unwrap_or_default();
    let content = pages::search_results(&renderer.cx, &renderer.params, &ticket);
    match renderer.permit.run(content).await {
        Ok(Some(content)) => Html(content.into_string()).into_response(),
        Ok(None) => STALE.into_response(),
        Err(BadInput(advice)) => (StatusCode::BAD_REQUEST, advice).into_response(),
    }
}
