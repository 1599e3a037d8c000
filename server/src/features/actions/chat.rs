//! The person card's quick message.

use dayboard_app::Feature;
use dayboard_graph::is_object_id;
use serde::Deserialize;

use super::{Action, ActionResult};
use crate::features::pages::Renderer;

const LONGEST_MESSAGE: usize = 1000;

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct Draft {
    key: String,
    to: String,
    text: String,
}

pub(super) async fn send(renderer: &Renderer, draft: Draft) -> ActionResult {
    let action = Action::begin(renderer, Feature::Chat, &draft.key)
        .await?
        .typed(&draft.text);
    let (me, text) = (
        renderer.access.user.key.object_id.clone(),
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
        return action.refuse(advice).await;
    }
    let sent = renderer
        .graph
        .send_chat_message([&me, &draft.to], text)
        .await;
    action.finish(sent.map(|()| None), "Message sent").await
}
