//! The layers that a person may edit, and the studio's first page.

use axum::{extract::State, response::Response};
use dayboard_app::{
    Layer,
    studio::{NamedLayer, Overview},
};
use dayboard_storage::LayerKey;

use super::{StudioError, change, open_layer};
use crate::features::pages::PageRenderer;
use crate::features::saved::{Access, SavedState};

const CHANGES_SHOWN: usize = 30;

pub(super) async fn overview(
    State(app): State<SavedState>,
    renderer: PageRenderer,
) -> Result<Response, StudioError> {
    let access = &renderer.access;
    let is_admin = access.is_admin().await;
    let key = match renderer.params.text("layer") {
        None if is_admin && !app.config.personal_templates => {
            access.authorise(&Layer::Organisation).await?
        }
        _ => open_layer(access, &renderer.params).await?,
    };
    let changes = app.storage.templates.changes(&key).await?;
    let overview = Overview {
        layers: if is_admin {
            of_admin(&app, access).await?
        } else {
            Vec::new()
        },
        current: named(&app, &key).await?,
        files: app
            .storage
            .templates
            .list(&key)
            .await?
            .into_iter()
            .map(change)
            .collect(),
        new_drafts: app
            .storage
            .drafts
            .of_new_files(&access.user.key, key.layer())
            .await?,
        changes: changes
            .into_iter()
            .take(CHANGES_SHOWN)
            .map(change)
            .collect(),
    };
    Ok(renderer.respond(overview).await)
}

/// Strongest first.
pub(super) async fn of_admin(app: &SavedState, access: &Access) -> sqlx::Result<Vec<NamedLayer>> {
    let groups = app
        .storage
        .group_layers
        .list(&access.user.key.tenant_id)
        .await?;
    let groups = groups.into_iter().map(|group| NamedLayer {
        layer: Layer::Group(group.id),
        name: group.name,
    });
    let personal = app
        .config
        .personal_templates
        .then(|| with_plain_name(Layer::Personal));
    Ok(personal
        .into_iter()
        .chain(groups)
        .chain([with_plain_name(Layer::Organisation)])
        .collect())
}

pub(super) async fn named(app: &SavedState, key: &LayerKey) -> sqlx::Result<NamedLayer> {
    let mut named = with_plain_name(key.layer().clone());
    if let Layer::Group(id) = key.layer() {
        let groups = app.storage.group_layers.list(key.tenant_id()).await?;
        if let Some(group) = groups.into_iter().find(|group| group.id == *id) {
            named.name = group.name;
        }
    }
    Ok(named)
}

fn with_plain_name(layer: Layer) -> NamedLayer {
    let name = match &layer {
        Layer::Personal => "My templates".to_owned(),
        Layer::Group(id) => format!("Group {id}"),
        Layer::Organisation => "Organisation".to_owned(),
    };
    NamedLayer { layer, name }
}
