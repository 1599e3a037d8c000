//! Looking back, restoring and deleting.

use axum::{
    extract::State,
    response::{Redirect, Response},
};
use dayboard_app::{
    Params,
    studio::{History, Text, layer_address},
};
use dayboard_storage::Expect;

use super::{StudioError, change, editing, layers, name_in, number_in, open_layer};
use crate::features::pages::PageRenderer;
use crate::features::saved::{self, Access, SavedState, TemplateError};

pub(super) async fn show(
    State(app): State<SavedState>,
    renderer: PageRenderer,
) -> Result<Response, StudioError> {
    let key = open_layer(&renderer.access, &renderer.params).await?;
    let (name, wanted) = (
        name_in(&renderer.params)?,
        number_in(&renderer.params, "version")?,
    );
    let changes: Vec<_> = app
        .storage
        .templates
        .history(&key, &name)
        .await?
        .into_iter()
        .map(change)
        .collect();
    let shown = changes
        .iter()
        .find(|change| wanted.is_none_or(|number| number == change.version));
    let shown = shown.ok_or(TemplateError::NotFound)?.clone();
    let after = app
        .storage
        .templates
        .version(&key, &name, shown.version)
        .await?;
    let before = app
        .storage
        .templates
        .version(&key, &name, shown.version.saturating_sub(1))
        .await?;
    let history = History {
        layer: layers::named(&app, &key).await?,
        markup: after.map(|version| version.markup).unwrap_or_default(),
        earlier_markup: before.map(|version| version.markup).unwrap_or_default(),
        current_version: changes
            .first()
            .filter(|latest| !latest.deleted)
            .map(|latest| latest.version),
        shown,
        changes,
    };
    Ok(renderer.respond(history).await)
}

pub(super) async fn restore(
    State(app): State<SavedState>,
    renderer: PageRenderer,
    body: String,
) -> Result<Response, StudioError> {
    let params = Params::parse(&body);
    let key = open_layer(&renderer.access, &params).await?;
    let (name, number) = (
        name_in(&params)?,
        number_in(&params, "version")?.ok_or(TemplateError::NotFound)?,
    );
    let version = app
        .storage
        .templates
        .version(&key, &name, number)
        .await?
        .ok_or(TemplateError::NotFound)?;
    let text = Text {
        name,
        markup: version.markup,
        based_on: number_in(&params, "based_on")?,
        scene: String::new(),
    };
    editing::save_or_show(&app, renderer, &key, text).await
}

pub(super) async fn delete(
    State(app): State<SavedState>,
    access: Access,
    body: String,
) -> Result<Redirect, StudioError> {
    let params = Params::parse(&body);
    let key = open_layer(&access, &params).await?;
    let expect = number_in(&params, "based_on")?.map_or(Expect::Anything, Expect::Version);
    saved::delete(&app, &access, key.layer(), &name_in(&params)?, expect).await?;
    Ok(Redirect::to(&layer_address(key.layer())))
}
