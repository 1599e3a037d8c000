//! The studio's routes. Whatever names a layer goes through [`Access::authorise`] first.

mod editing;
mod form;
mod groups;
mod history;
mod layers;
mod live;
mod transfer;

use axum::{
    Router,
    http::StatusCode,
    response::{IntoResponse, Response},
    routing::{get, post},
};
use dayboard_app::{
    Layer, Params,
    app::{STUDIO, STUDIO_EDITOR, STUDIO_GROUPS, STUDIO_HISTORY},
    studio::Change,
};
use dayboard_storage::{LayerKey, Summary};

use crate::features::pages::PageState;
use crate::features::saved::{Access, TemplateError, file_name};
use crate::http::NoticePage;

pub fn router() -> Router<PageState> {
    Router::new()
        .route(STUDIO.path, get(layers::overview))
        .route(STUDIO_EDITOR.path, get(editing::open).post(editing::submit))
        .route("/studio/preview", post(live::preview))
        .route("/studio/save", post(live::save))
        .route(STUDIO_HISTORY.path, get(history::show))
        .route("/studio/restore", post(history::restore))
        .route("/studio/delete", post(history::delete))
        .route("/studio/export", get(transfer::export))
        .route("/studio/import", post(transfer::import))
        .route(STUDIO_GROUPS.path, get(groups::show).post(groups::change))
}

struct StudioError {
    status: StatusCode,
    explanation: String,
}

impl StudioError {
    fn bad_request(explanation: impl Into<String>) -> Self {
        Self {
            status: StatusCode::BAD_REQUEST,
            explanation: explanation.into(),
        }
    }
}

impl From<TemplateError> for StudioError {
    fn from(error: TemplateError) -> Self {
        let status = match error {
            // The API's 412 answers an `If-Match`, which a form does not send.
            TemplateError::Stale { .. } => StatusCode::CONFLICT,
            _ => error.status(),
        };
        Self {
            status,
            explanation: error.explanation(),
        }
    }
}

impl From<sqlx::Error> for StudioError {
    fn from(error: sqlx::Error) -> Self {
        TemplateError::from(error).into()
    }
}

impl IntoResponse for StudioError {
    fn into_response(self) -> Response {
        NoticePage::new(self.status, "The studio cannot do that", self.explanation)
            .action("Back to the studio", STUDIO.path)
            .action("Go to the home page", "/")
            .into_response()
    }
}

async fn open_layer(access: &Access, params: &Params) -> Result<LayerKey, StudioError> {
    let layer: Layer = params
        .text("layer")
        .unwrap_or("personal")
        .parse()
        .map_err(StudioError::bad_request)?;
    Ok(access.authorise(&layer).await?)
}

fn name_in(params: &Params) -> Result<String, TemplateError> {
    file_name(params.text("name").unwrap_or_default())
}

fn number_in(params: &Params, field: &str) -> Result<Option<u64>, StudioError> {
    let number = params.text(field).map(str::parse).transpose();
    number.map_err(|_| StudioError::bad_request("A version is a whole number."))
}

fn change(summary: Summary) -> Change {
    Change {
        name: summary.name,
        version: summary.version,
        by: summary.saved_by,
        at: summary.saved_at,
        deleted: summary.is_deletion,
    }
}
