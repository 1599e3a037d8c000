//! Answers an invitation.

use axum::response::Response;
use axum::routing::post;
use axum::{Form, Router};
use dayboard_app::{Feature, LONGEST_COMMENT};
use dayboard_graph::{MeetingResponse, Write};
use serde::Deserialize;

use super::Action;
use crate::features::pages::{PageState, Visit};

pub fn router() -> Router<PageState> {
    Router::new().route("/actions/meetings/respond", post(respond))
}

#[derive(Deserialize)]
struct Answer {
    key: String,
    event: String,
    response: MeetingResponse,
    #[serde(default)]
    comment: String,
}

async fn respond(visit: Visit, Form(form): Form<Answer>) -> Result<Response, Response> {
    let action = Action::begin(visit, Feature::MeetingReplies, &form.key).await?;
    let action = action.typed(&form.comment);
    if form.comment.chars().count() > LONGEST_COMMENT {
        let advice = format!("A comment may have {LONGEST_COMMENT} characters. Shorten it.");
        return Err(action.refuse(advice).await);
    }
    let write = Write::respond(&form.event, form.response, form.comment.trim());
    let result = action.graph().write(write).await;
    let done = match form.response {
        MeetingResponse::Accept => "Meeting accepted",
        MeetingResponse::Tentative => "Meeting tentatively accepted",
        MeetingResponse::Decline => "Meeting declined",
    };
    Ok(action.finish(result, done).await)
}
