//! The home page, with the layout that is in force for its viewer.

mod customise;

use axum::Router;
use axum::extract::State;
use axum::response::Response;
use axum::routing::{get, post};
use dayboard_app::app::{CUSTOMISE, HOME};
use dayboard_app::pages::{Home, Layout};
use dayboard_storage::{LayerKey, SavedLayout};

use crate::features::pages::{PageRenderer, PageState};
use crate::features::saved::SavedState;
use crate::http::ServerError;

pub fn router() -> Router<PageState> {
    Router::new()
        .route(HOME.path, get(home))
        .route(CUSTOMISE.path, get(customise::show).post(customise::save))
        .route("/home/reset", post(customise::reset))
}

async fn home(
    State(app): State<SavedState>,
    renderer: PageRenderer,
) -> Result<Response, ServerError> {
    let layout = match renderer.cx.is_in_safe_mode() {
        true => Layout::default(),
        false => first_layout(&app, &renderer.access.own_layers().await).await?,
    };
    let may_customise = app.config.personal_templates || renderer.access.is_admin().await;
    Ok(renderer
        .respond(Home {
            layout,
            may_customise,
        })
        .await)
}

/// The layout of the first of `layers` that has one, else the built-in one.
async fn first_layout(app: &SavedState, layers: &[LayerKey]) -> sqlx::Result<Layout> {
    for key in layers {
        if let Some((layout, _)) = saved_layout(app, key).await? {
            return Ok(layout);
        }
    }
    Ok(Layout::default())
}

/// A layout in a format from a later Dayboard counts as none, and is left as it is.
async fn saved_layout(
    app: &SavedState,
    key: &LayerKey,
) -> sqlx::Result<Option<(Layout, SavedLayout)>> {
    let Some(saved) = app.storage.layouts.get(key).await? else {
        return Ok(None);
    };
    let layout = Layout::from_stored(&saved.layout);
    if layout.is_none() {
        tracing::warn!(layer = %key.layer(), "skipped a home layout in an unknown format");
    }
    Ok(layout.map(|layout| (layout, saved)))
}
