//! Routes for what a signed-in person sees.

mod cards;
mod photos;
mod render;
mod renderer;
mod safe_mode;
mod settings;
mod state;
mod viewer;

use axum::{
    Router,
    routing::{get, post},
};
use dayboard_app::app::{App, PAGES, SETTINGS};
use leptos_axum::generate_route_list;

pub use self::state::PageState;
pub(crate) use self::{render::PageRenderer, renderer::Renderer};

pub(crate) fn router() -> Router<PageState> {
    pages_without_server_data()
        .route(SETTINGS.path, get(settings::show).post(settings::save))
        .route("/settings/theme", post(settings::save_theme))
        .merge(cards::router())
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
