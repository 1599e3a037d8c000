//! The pages of a frame's sign-in popup.
//!
//! Entra cuts the window that visits it off from its opener. So a frame opens the relay, which
//! stays where it is, opens the sign-in in a second window, and passes on what that one broadcasts.

use std::sync::Arc;

use axum::Extension;
use axum::extract::{Path, RawQuery, State};
use axum::http::{HeaderMap, StatusCode};
use axum::response::{IntoResponse, Response};
use dayboard_app::Params;
use dayboard_config::{Config, Host};
use dayboard_entra::Challenge;
use serde_json::json;

use super::shell::enabled_host;
use crate::auth::handoff::{hand_over_failure, new_token};
use crate::auth::{self, AuthState, Handoff, Intent, Prompt, Purpose, ReturnTo};
use crate::http::{HostPage, NoticePage, PageDocument, ServerError, not_enabled};

/// Takes the same query as [`begin`], to which its script passes it on.
pub(super) async fn relay(
    State(config): State<Arc<Config>>,
    Path(slug): Path<String>,
    RawQuery(query): RawQuery,
    PageDocument(document): PageDocument,
) -> Result<Response, ServerError> {
    let Some(host) = enabled_host(&config, &slug) else {
        return Ok(not_enabled().into_response());
    };
    let params = Params::parse(&query.unwrap_or_default());
    let Some(mut handoff) = Handoff::parse(&config, host, &params) else {
        return Ok(damaged_address(host));
    };
    // Never the one in the address, so that nobody else can have a result sent here.
    handoff.relay = Some(new_token()?);
    let page = HostPage {
        host,
        runs_library: !handoff.is_direct,
    };
    let task = json!({
        "relay": handoff.relay,
        "isDirect": handoff.is_direct,
        "channel": handoff.channel(),
    });
    Ok(page.draw(&config, &document, ("handoff", task.to_string())))
}

pub(super) async fn begin(
    State(app): State<AuthState>,
    Path(slug): Path<String>,
    RawQuery(query): RawQuery,
    PageDocument(document): PageDocument,
    headers: HeaderMap,
) -> Result<Response, ServerError> {
    let config = &app.config;
    let Some(host) = enabled_host(config, &slug) else {
        return Ok(not_enabled().into_response());
    };
    let params = Params::parse(&query.unwrap_or_default());
    let handoff = Handoff::parse(config, host, &params);
    let challenge = params.text("claims").map(Challenge::parse);
    let (Some(handoff), None | Some(Some(_))) = (handoff, &challenge) else {
        return Ok(damaged_address(host));
    };

    // `consent` is not passed on: where people may not consent, it fails even after an admin has.
    let prompt = match (params.text("prompt"), challenge.flatten()) {
        (_, Some(challenge)) => Prompt::Challenge(challenge),
        (Some("select_account"), _) => Prompt::AccountPicker,
        _ => Prompt::IfNeeded,
    };
    // The exchange yields all that was granted, so asking for more could only make these fail.
    let is_basic = handoff.is_silent
        || matches!(prompt, Prompt::Challenge(_))
        || params.text("access") == Some("basic");
    let purpose = match params.text("scope").and_then(|name| config.askable(name)) {
        _ if is_basic => Purpose::BasicAccess,
        Some(scope) => Purpose::Consent(scope),
        None => Purpose::FullAccess,
    };
    let hint = params.text("login_hint").unwrap_or_default();
    let intent = Intent {
        handoff: Some(handoff.clone()),
        ..Intent::new(ReturnTo::default(), purpose, hint)
    };
    let response = auth::send_to_entra(&app, &headers, intent, prompt).await?;
    Ok(hand_over_failure(config, &document, &handoff, response))
}

fn damaged_address(host: Host) -> Response {
    let explanation = "The address is incomplete or damaged. Close this window, and use the \
                       button in Dayboard again.";
    let page = NoticePage::new(StatusCode::BAD_REQUEST, "Sign-in cannot start", explanation);
    let host_page = HostPage {
        host,
        runs_library: false,
    };
    (Extension(host_page), page).into_response()
}
