//! The routes under `/actions`: every change that Dayboard makes in Microsoft 365.

mod action;
mod chat;
mod failure;
mod files;
mod mail;
mod meetings;
mod tasks;

use axum::Router;
use axum::http::{HeaderMap, header};

use self::action::Action;
pub(crate) use self::files::{UPLOAD_TIMEOUT, is_upload};
use crate::state::AppState;

pub fn router() -> Router<AppState> {
    Router::new()
        .merge(chat::router())
        .merge(mail::router())
        .merge(tasks::router())
        .merge(meetings::router())
        .merge(files::router())
}

/// `public/actions.js` asks for JSON; a plain form post does not.
pub(crate) fn wants_json(headers: &HeaderMap) -> bool {
    let accepted = headers.get(header::ACCEPT);
    let accepted = accepted.and_then(|value| value.to_str().ok());
    accepted.is_some_and(|types| types.starts_with("application/json"))
}
