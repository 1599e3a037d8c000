//! The options of a picker, for `public/picker.js`.

use axum::{Json, http::StatusCode, response::Html};
use dayboard_app::{OptionsWanted, picker_options};

use super::{Renderer, STALE};

pub(super) async fn options(
    renderer: Renderer,
    Json(wanted): Json<OptionsWanted>,
) -> Result<Html<String>, (StatusCode, &'static str)> {
    if let Some(fault) = wanted.fault() {
        return Err((StatusCode::BAD_REQUEST, fault));
    }
    let ticket = renderer.unseal(&wanted.ticket).ok_or(STALE)?;
    let options = Box::pin(picker_options(&renderer.cx, &ticket, &wanted));
    let options = renderer.permit.run(options).await;
    Ok(Html(options.ok_or(STALE)?.into_string()))
}
