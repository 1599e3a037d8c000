//! The person card's quick message.

use axum::response::Response;
use axum::routing::post;
use axum::{Form, Router};
use dayboard_app::Feature;
use dayboard_graph::is_object_id;
use serde::Deserialize;

use super::Action;
use crate::features::pages::{PageState, Visit};

const LONGEST_MESSAGE: usize = 1000;

pub(super) fn router() -> Router<PageState> {
    Router::new().route("/actions/chat", post(send))
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Draft {
    key: String,
    to: String,
    text: String,
}

async fn send(visit: Visit, Form(draft): Form<Draft>) -> Result<Response, Response> {
    let action = Action::begin(visit, Feature::Chat, &draft.key)
        .await?
        .typed(&draft.text);
    let (me, text) = (
        action.visit.access.user.key.object_id.clone(),
        draft.text.trim(),
    );
    let fault = if !is_object_id(&draft.to) || draft.to.eq_ignore_ascii_case(&me) {
        Some("A quick message goes to one colleague. Open their card and send it from there.")
    } else if text.is_empty() {
        Some("The message is empty. Write something first.")
    } else if text.chars().count() > LONGEST_MESSAGE {
        Some("A quick message may be up to 1,000 characters long. Shorten it, or use Teams.")
    } else {
        None
    };
    if let Some(advice) = fault {
        return Err(action.refuse(advice).await);
    }
    let sent = action
        .graph()
        .send_chat_message([&me, &draft.to], text)
        .await;
    Ok(action.finish(sent.map(|()| None), "Message sent").await)
}
