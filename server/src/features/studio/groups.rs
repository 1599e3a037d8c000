//! Admins add, order and remove the groups that have a layer.

use axum::{
    extract::State,
    http::StatusCode,
    response::{Redirect, Response},
};
use dayboard_app::{Layer, Params};

use super::{StudioError, layers, open_layer};
use crate::features::pages::PageRenderer;
use crate::features::saved::{Access, SavedState};

pub(super) async fn show(
    State(app): State<SavedState>,
    renderer: PageRenderer,
) -> Result<Response, StudioError> {
    renderer.access.authorise(&Layer::Organisation).await?;
    let layers = layers::of_admin(&app, &renderer.access).await?;
    Ok(renderer.respond(layers).await)
}

pub(super) async fn change(
    State(app): State<SavedState>,
    access: Access,
    body: String,
) -> Result<Redirect, StudioError> {
    let params = Params::parse(&body);
    let key = open_layer(&access, &params).await?;
    let (Layer::Group(id), tenant) = (key.layer(), key.tenant_id()) else {
        return Err(StudioError::bad_request("That layer is not a group's."));
    };
    let intent = params.text("intent").unwrap_or_default();
    match intent {
        "add" => {
            app.storage
                .group_layers
                .add(tenant, id, &name_of(&app, &access, id).await?)
                .await?
        }
        "up" => app.storage.group_layers.move_by(tenant, id, -1).await?,
        "down" => app.storage.group_layers.move_by(tenant, id, 1).await?,
        "remove" => app.storage.group_layers.remove(tenant, id).await?,
        _ => {
            return Err(StudioError::bad_request(
                "A group can be added, moved up or down, or removed.",
            ));
        }
    }
    tracing::info!(group = id, intent, "changed the group layers");
    Ok(Redirect::to(dayboard_app::app::STUDIO_GROUPS.path))
}

async fn name_of(app: &SavedState, access: &Access, id: &str) -> Result<String, StudioError> {
    let graph = app
        .graph
        .loader(&access.user.key, access.user.tokens.clone());
    let group = graph
        .drive(graph.group(id))
        .await
        .map_err(|error| StudioError {
            status: StatusCode::UNPROCESSABLE_ENTITY,
            explanation: format!(
                "The group was not added, because it could not be read: {}.",
                error.kind
            ),
        })?;
    Ok(group.display_name.clone().unwrap_or_else(|| id.to_owned()))
}
