//! The routes under `/actions`: every change that Dayboard makes in Microsoft 365.

mod action;
mod chat;
mod error;
mod files;
mod mail;
mod meetings;
mod tasks;

use std::sync::Arc;

use axum::http::HeaderMap;
use axum::response::{IntoResponse, Redirect, Response};
use axum::routing::post;
use axum::{Form, Json, Router};
use dayboard_app::islands::{CallError, Outcome, PostedForm, ServerFn, Service, SubmitAction};
use serde::de::DeserializeOwned;
use serde_json::json;

use self::action::{Action, ActionResult, INCOMPLETE};
use self::error::ActionError;
use crate::features::pages::{PageState, Renderer};
use crate::http::{Problem, ServerFnCall, UPLOAD_PATH, wants_json};

/// Each form has a route for a browser without script, and is known to the server function.
macro_rules! forms {
    ($($path:literal => $act:path,)*) => {
        fn form_routes() -> Router<PageState> {
            Router::new()$(.route($path, post(async |renderer: Renderer, headers: HeaderMap, Form(form): Form<_>| {
                respond(&renderer, &headers, $act(&renderer, form).await)
            })))*
        }

        async fn act(renderer: &Renderer, form: &PostedForm) -> ActionResult {
            match form.action.as_str() {
                $($path => $act(renderer, fields_of(form)?).await,)*
                _ => Err(ActionError::bad_input(INCOMPLETE)),
            }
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
    form_routes()
        .route(UPLOAD_PATH, post(files::upload))
        .route(SubmitAction::PATH, post(submit))
}

async fn submit(renderer: Renderer, call: ServerFnCall) -> Response {
    let renderer = Arc::new(renderer);
    let service = Service::new(move |form: PostedForm| {
        let renderer = renderer.clone();
        async move {
            let done = act(&renderer, &form).await?;
            let value = done.value.map(|value| value.to_string());
            Ok(Outcome {
                message: done.message,
                value,
            })
        }
    });
    call.run(service).await
}

fn fields_of<T: DeserializeOwned>(form: &PostedForm) -> Result<T, ActionError> {
    serde_urlencoded::from_str(&form.body).map_err(|_| ActionError::bad_input(INCOMPLETE))
}

/// A plain form goes back to its page.
fn respond(renderer: &Renderer, headers: &HeaderMap, result: ActionResult) -> Response {
    let page = renderer.cx.address.as_str();
    match (result, wants_json(headers)) {
        (Ok(done), true) => {
            Json(json!({ "message": done.message, "value": done.value.as_deref() })).into_response()
        }
        (Ok(done), false) => {
            Redirect::to(done.next_page.as_deref().unwrap_or(page)).into_response()
        }
        (Err(error), true) => Problem::from(CallError::from(error)).into_response(),
        (Err(error), false) => error.into_page(page).into_response(),
    }
}
