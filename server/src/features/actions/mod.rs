//! The routes under `/actions`: every change that Dayboard makes in Microsoft 365.

mod action;
mod chat;
mod error;
mod files;
mod mail;
mod meetings;
mod tasks;

use axum::http::HeaderMap;
use axum::response::{IntoResponse, Redirect, Response};
use axum::routing::post;
use axum::{Form, Json, Router};
use serde_json::json;

use self::action::{Action, ActionResult};
use crate::features::pages::{PageState, Renderer};
use crate::http::{UPLOAD_PATH, wants_json};

macro_rules! forms {
    ($($path:literal => $act:path,)*) => {
        fn form_routes() -> Router<PageState> {
            Router::new()$(.route($path, post(async |renderer: Renderer, headers: HeaderMap, Form(form): Form<_>| {
                respond(&renderer, &headers, $act(&renderer, form).await)
            })))*
        }
    };
}

forms! {
    "/actions/chat" => chat::send,
    "/actions/mail/mark" => mail::mark,
    "/actions/mail/reply" => mail::reply,
    "/actions/mail/send" => mail::send,
    "/actions/meetings/respond" => meetings::respond,
    "/actions/tasks/add" => tasks::add,
    "/actions/tasks/edit" => tasks::edit,
}

pub fn router() -> Router<PageState> {
    form_routes().route(UPLOAD_PATH, post(files::upload))
}

/// A plain form goes back to its page.
fn respond(renderer: &Renderer, headers: &HeaderMap, result: ActionResult) -> Response {
    let page = renderer.cx.address.as_str();
    match (result, wants_json(headers)) {
        (Ok(done), true) => {
            Json(json!({ "message": done.message, "value": done.value.as_deref() })).into_response()
        }
        (Ok(done), false) => Redirect::to(done.next_page.unwrap_or(page)).into_response(),
        (Err(error), true) => error.into_problem().into_response(),
        (Err(error), false) => error.into_page(page).into_response(),
    }
}
