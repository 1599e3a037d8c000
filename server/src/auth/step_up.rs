//! Meets a claims challenge from Graph with one more sign-in. The callback meets the exchange's.

use aws_lc_rs::digest::{SHA256, digest};
use axum::extract::{Query, State};
use axum::http::{HeaderMap, StatusCode};
use axum::response::{IntoResponse, Response};
use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use dayboard_entra::Challenge;
use jiff::{SignedDuration, Timestamp};
use serde::{Deserialize, Serialize};
use tower_sessions::Session;

use super::intent::{Intent, Purpose};
use super::login::{Prompt, current_username, send_to_entra};
use super::{AuthState, ReturnTo};
use crate::http::{NoticePage, ServerError};

/// The same challenge again within this time means that signing in does not meet it.
const TOO_SOON: SignedDuration = SignedDuration::from_mins(5);

/// Kept in a session that began with a step-up.
#[derive(Deserialize, Serialize)]
pub struct SteppedUp {
    pub challenge: String,
    pub at: Timestamp,
}

impl SteppedUp {
    /// Its key in the session's data.
    pub const FIELD: &str = "stepped-up";
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct StepUpQuery {
    claims: String,
    return_to: String,
}

pub async fn step_up(
    State(app): State<AuthState>,
    session: Session,
    headers: HeaderMap,
    Query(query): Query<StepUpQuery>,
) -> Result<Response, ServerError> {
    let return_to = ReturnTo::new(&query.return_to, &app.config.public_url);
    let Some(challenge) = Challenge::parse(&query.claims) else {
        let explanation = "The address is incomplete or damaged. Go back and use the link again.";
        let page = NoticePage::new(
            StatusCode::BAD_REQUEST,
            "The check cannot start",
            explanation,
        );
        return Ok(page.action("Go back", return_to.as_str()).into_response());
    };
    let last = session.get::<SteppedUp>(SteppedUp::FIELD).await?;
    if last.is_some_and(|last| {
        last.challenge == fingerprint(&challenge)
            && app.clock.now().duration_since(last.at) < TOO_SOON
    }) {
        tracing::warn!("Graph repeats a claims challenge straight after a step-up");
        let page = not_enough().action("Go back", return_to.as_str());
        return Ok(page.into_response());
    }
    let intent = Intent::new(
        return_to,
        Purpose::StepUp,
        &current_username(&session).await?,
    );
    send_to_entra(&app, &headers, intent, Prompt::Challenge(challenge)).await
}

/// A challenge itself could overfill a cookie.
pub fn fingerprint(challenge: &Challenge) -> String {
    URL_SAFE_NO_PAD.encode(digest(&SHA256, challenge.to_string().as_bytes()))
}

pub fn not_enough() -> NoticePage {
    NoticePage::new(
        StatusCode::FORBIDDEN,
        "The extra check was not enough",
        "You signed in again, but a Conditional Access policy still keeps Dayboard from your \
         data. Ask your IT team to look for the policy in the sign-in logs.",
    )
}
