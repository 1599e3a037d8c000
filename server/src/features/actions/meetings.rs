//! Answers an invitation.

use dayboard_app::{Feature, LONGEST_COMMENT};
use dayboard_graph::{MeetingResponse, Write};
use serde::Deserialize;

use super::{Action, ActionResult};
use crate::features::pages::Renderer;

#[derive(Deserialize)]
pub(super) struct Answer {
    key: String,
    event: String,
    response: MeetingResponse,
    #[serde(default)]
    comment: String,
}

pub(super) async fn respond(renderer: &Renderer, form: Answer) -> ActionResult {
    let action = Action::begin(renderer, Feature::MeetingReplies, &form.key).await?;
    let action = action.typed(&form.comment);
    if form.comment.chars().count() > LONGEST_COMMENT {
        let advice = format!("A comment may have {LONGEST_COMMENT} characters. Shorten it.");
        return action.refuse(advice).await;
    }
    let write = Write::respond(&form.event, form.response, form.comment.trim());
    let result = renderer.graph.write(write).await;
    let done = match form.response {
        MeetingResponse::Accept => "Meeting accepted",
        MeetingResponse::Tentative => "Meeting tentatively accepted",
        MeetingResponse::Decline => "Meeting declined",
    };
    action.finish(result, done).await
}
