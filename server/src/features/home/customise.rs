//! Shows, saves and resets the layout of one layer.

use axum::extract::{RawQuery, State};
use axum::http::StatusCode;
use axum::response::{IntoResponse, Redirect, Response};
use dayboard_app::pages::{Audience, Customising, Layout};
use dayboard_app::{BadInput, Layer, Params};
use dayboard_storage::{LayerKey, SavedLayout};

use super::{first_layout, saved_layout};
use crate::features::pages::PageRenderer;
use crate::features::saved::{Access, SavedState, TemplateError, files_of};
use crate::http::NoticePage;

pub(super) async fn show(
    State(app): State<SavedState>,
    RawQuery(query): RawQuery,
    renderer: PageRenderer,
) -> Result<Response, HomeError> {
    let access = &renderer.access;
    let (key, audience) = chosen_layer(&app, access, &renderer.params).await?;
    let layers = match key.layer() {
        Layer::Personal => access.own_layers().await,
        Layer::Group(_) => vec![key.clone(), access.authorise(&Layer::Organisation).await?],
        Layer::Organisation => vec![key.clone()],
    };
    // Without script, each button sends the whole unsaved layout back here.
    let layout = match renderer.params.text("do") {
        Some(_) => Layout::from_form(&query.unwrap_or_default(), key.layer())?,
        None => first_layout(&app, &layers).await?,
    };
    let saved = saved_layout(&app, &key).await?;
    let state = Customising {
        audience,
        audiences: audiences(&app, access, access.is_admin().await).await?,
        layout,
        files: files_of(&app, &renderer.access, &layers).await?,
        saved: saved.map(|(_, saved)| (saved.saved_by, saved.saved_at)),
    };
    Ok(renderer.respond(state).await)
}

pub(super) async fn save(
    State(app): State<SavedState>,
    access: Access,
    form: String,
) -> Result<Redirect, HomeError> {
    let (key, _) = chosen_layer(&app, &access, &Params::parse(&form)).await?;
    let saved = SavedLayout {
        layout: Layout::from_form(&form, key.layer())?.to_stored(),
        saved_by: access.user.name.clone(),
        saved_at: app.clock.now(),
    };
    app.storage.layouts.put(&key, &saved).await?;
    Ok(after_changing(&key))
}

pub(super) async fn reset(
    State(app): State<SavedState>,
    access: Access,
    form: String,
) -> Result<Redirect, HomeError> {
    let (key, _) = chosen_layer(&app, &access, &Params::parse(&form)).await?;
    app.storage.layouts.remove(&key).await?;
    Ok(after_changing(&key))
}

/// An admin's own home page may not show the default they changed, so they stay with it.
fn after_changing(key: &LayerKey) -> Redirect {
    let layer = key.layer();
    if *layer == Layer::Personal {
        return Redirect::to("/");
    }
    tracing::info!(%layer, "a default home layout was changed");
    Redirect::to(&format!(
        "{}?layer={layer}",
        dayboard_app::app::CUSTOMISE.path
    ))
}

async fn chosen_layer(
    app: &SavedState,
    access: &Access,
    params: &Params,
) -> Result<(LayerKey, Audience), HomeError> {
    let layer = match params.text("layer") {
        Some(text) => text.parse().map_err(BadInput)?,
        None if !app.config.personal_templates && access.is_admin().await => Layer::Organisation,
        None => Layer::Personal,
    };
    let key = access.authorise(&layer).await?;
    let audiences = audiences(app, access, layer != Layer::Personal).await?;
    let audience = audiences.into_iter().find(|one| one.layer == layer);
    let no_layer = "This group has no layer. Add one in the studio first.";
    Ok((
        key,
        audience.ok_or_else(|| HomeError(StatusCode::NOT_FOUND, no_layer.into()))?,
    ))
}

async fn audiences(
    app: &SavedState,
    access: &Access,
    with_shared: bool,
) -> sqlx::Result<Vec<Audience>> {
    let mut all = Vec::new();
    if app.config.personal_templates {
        all.push((Layer::Personal, "Mine".to_owned()));
    }
    if with_shared {
        all.push((Layer::Organisation, "Organisation".to_owned()));
        let groups = app
            .storage
            .group_layers
            .list(&access.user.key.tenant_id)
            .await?;
        all.extend(
            groups
                .into_iter()
                .map(|group| (Layer::Group(group.id), group.name)),
        );
    }
    Ok(all
        .into_iter()
        .map(|(layer, name)| Audience { layer, name })
        .collect())
}

pub(super) struct HomeError(StatusCode, String);

impl From<TemplateError> for HomeError {
    fn from(error: TemplateError) -> Self {
        Self(error.status(), error.explanation())
    }
}

impl From<sqlx::Error> for HomeError {
    fn from(error: sqlx::Error) -> Self {
        TemplateError::from(error).into()
    }
}

impl From<BadInput> for HomeError {
    fn from(BadInput(explanation): BadInput) -> Self {
        Self(StatusCode::BAD_REQUEST, explanation)
    }
}

impl IntoResponse for HomeError {
    fn into_response(self) -> Response {
        NoticePage::new(self.0, "The home page was not changed", self.1)
            .action("Go to the home page", "/")
            .into_response()
    }
}
