//! What the editor's script asks for. Answers are JSON, and refusals plain text.

use axum::{Json, extract::State, http::StatusCode};
use dayboard_app::{Diagnostic, Severity, studio::problems_as_json};
use serde_json::{Value, json};

use super::{StudioError, editing::address_after_saving, form, open_layer};
use crate::features::pages::Renderer;
use crate::features::saved::{self, Access, SavedState};

pub(super) const NO_ROOM_TO_PREVIEW: &str = "The preview needs more memory than Dayboard can spare. \
    Your draft is kept. Shorten your files, or try again in a moment.";

type Answer = Result<Json<Value>, (StatusCode, String)>;

fn answer(result: Result<Value, StudioError>) -> Answer {
    result
        .map(Json)
        .map_err(|error| (error.status, error.explanation))
}

pub(super) fn is_broken(problems: &[Diagnostic]) -> bool {
    problems
        .iter()
        .any(|problem| problem.severity == Severity::Broken)
}

pub(super) async fn preview(
    State(app): State<SavedState>,
    renderer: Renderer,
    body: String,
) -> Answer {
    answer(renderer.permit.run(previewed(&app, &renderer, &body)).await)
}

async fn previewed(
    app: &SavedState,
    renderer: &Renderer,
    body: &str,
) -> Result<Value, StudioError> {
    let (params, text) = form::read(body)?;
    let key = open_layer(&renderer.access, &params).await?;
    form::keep_draft(app, &renderer.access, &key, &text).await?;
    let (saved, problems) =
        saved::with_draft(app, &renderer.access, key.layer(), &text.name, &text.markup).await?;
    if saved.draft.is_none() {
        return Err(StudioError {
            status: StatusCode::SERVICE_UNAVAILABLE,
            explanation: NO_ROOM_TO_PREVIEW.into(),
        });
    }
    let html = match is_broken(&problems) {
        true => None,
        false => Some(
            dayboard_app::preview(&renderer.cx_with(saved), &text.scene)
                .await
                .into_string(),
        ),
    };
    Ok(json!({ "problems": problems_as_json(&problems), "html": html }))
}

pub(super) async fn save(State(app): State<SavedState>, access: Access, body: String) -> Answer {
    answer(saved(&app, &access, &body).await)
}

async fn saved(app: &SavedState, access: &Access, body: &str) -> Result<Value, StudioError> {
    let (params, text) = form::read(body)?;
    let key = open_layer(access, &params).await?;
    let version = form::save(app, access, &key, &text).await?;
    Ok(json!({ "version": version.number, "address": address_after_saving(key.layer(), &text) }))
}
