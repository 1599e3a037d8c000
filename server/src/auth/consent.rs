//! Asks for a permission after sign-in: the person for themselves, or an admin for all.

use axum::extract::{Query, State};
use axum::http::{HeaderMap, StatusCode};
use axum::response::{IntoResponse, Redirect, Response};
use dayboard_config::Config;
use dayboard_config::flows::CONSENT_PREFIX;
use dayboard_entra::{OAuthError, OAuthErrorKind};
use serde::Deserialize;
use tower_sessions::Session;

use super::intent::{Intent, Purpose};
use super::login::{Prompt, current_username, send_to_entra};
use super::{ADMIN_CONSENT_PATH, AuthState, ReturnTo};
use crate::http::{NoticePage, ServerError};

/// Followed by where to return. A sign-in's own state is base64url, so never has the colon.
pub const ADMIN_STATE_PREFIX: &str = "admin-consent:";
const DECLINED: u32 = 65004;
const NEEDS_AN_ADMIN: u32 = 90094;

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct ConsentQuery {
    scope: String,
    return_to: String,
}

pub async fn ask_person(
    State(app): State<AuthState>,
    session: Session,
    headers: HeaderMap,
    Query(query): Query<ConsentQuery>,
) -> Result<Response, ServerError> {
    let return_to = ReturnTo::new(&query.return_to, &app.config.public_url);
    let Some(scope) = app.config.askable(&query.scope) else {
        return Ok(not_configured(&return_to));
    };
    let username = current_username(&session).await?;
    let intent = Intent::new(return_to, Purpose::Consent(scope), &username);
    send_to_entra(&app, &headers, intent, Prompt::IfNeeded).await
}

/// Public and without a cookie, since the link is passed on to someone else.
pub async fn ask_admin(
    State(app): State<AuthState>,
    Query(query): Query<ConsentQuery>,
) -> Response {
    let return_to = ReturnTo::new(&query.return_to, &app.config.public_url);
    let scopes = match app.config.askable(&query.scope) {
        Some(scope) => app.config.permissions_named(&scope),
        None if query.scope.is_empty() => app.config.graph_scopes.clone(),
        None => return not_configured(&return_to),
    };
    let state = format!("{ADMIN_STATE_PREFIX}{}", return_to.as_str());
    Redirect::to(app.entra.admin_consent_url(&scopes, &state).as_str()).into_response()
}

/// Anyone can forge this answer, so it only ever picks a page.
pub fn admin_answer(
    refusal: Option<OAuthError>,
    is_granted: bool,
    return_to: &ReturnTo,
) -> NoticePage {
    // A failure says `admin_consent=True` as well, so the error comes first.
    if refusal.is_some() || !is_granted {
        let explanation = "Nothing has changed. Open the link again as an administrator who may \
                           grant consent for the organisation, and accept.";
        let page = NoticePage::new(
            StatusCode::FORBIDDEN,
            "Consent was not granted",
            explanation,
        )
        .action("Go to Dayboard", return_to.as_str());
        return match refusal {
            Some(refusal) => page.detail(refusal.reference()),
            None => page,
        };
    }
    let explanation = "Microsoft reports that Dayboard now has the permissions. They apply to \
                       each person from their next sign-in.";
    let intent = Intent::new(return_to.clone(), Purpose::BasicAccess, "");
    NoticePage::new(StatusCode::OK, "Consent was granted", explanation)
        .action("Continue to Dayboard", intent.retry_href())
}

/// Leaving Entra's "Need admin approval" page comes back as a plain cancellation.
pub fn may_need_an_admin(refusal: &OAuthError) -> bool {
    let kinds = [OAuthErrorKind::ConsentNeeded, OAuthErrorKind::Cancelled];
    kinds.contains(&refusal.kind()) && refusal.code() != Some(DECLINED)
}

/// For a person who came back from Entra without the permission that they went to add.
pub fn not_given(
    config: &Config,
    intent: &Intent,
    scope: &str,
    refusal: &OAuthError,
) -> NoticePage {
    let link = format!(
        "{}{ADMIN_CONSENT_PATH}?scope={scope}",
        config.public_origin()
    );
    let permission = match scope.strip_prefix(CONSENT_PREFIX) {
        Some(flow) => format!("permission to run the flow {flow}"),
        None => format!("the {scope} permission"),
    };
    let page = if refusal.code() == Some(NEEDS_AN_ADMIN) {
        let explanation = format!(
            "Only an administrator can grant Dayboard {permission}. You are still \
             signed in. Send your IT team the link below."
        );
        NoticePage::new(
            StatusCode::FORBIDDEN,
            "An administrator must approve this",
            explanation,
        )
        .detail(&link)
    } else {
        // Leaving Entra's "Need admin approval" page looks the same as declining.
        let explanation = format!(
            "Dayboard did not get {permission}, so what needs it stays empty. You are \
             still signed in. If Microsoft asked for an administrator's approval, send your IT \
             team the admin consent link."
        );
        NoticePage::new(
            StatusCode::FORBIDDEN,
            "Permission was not given",
            explanation,
        )
        .detail(refusal.reference())
    };
    let page = match intent.handoff {
        // A popup has no page to go back to. Finishing with what was granted closes it.
        Some(_) => page.action("Continue without it", intent.basic_access_href()),
        None => page.action("Go back", intent.return_to.as_str()),
    };
    page.action("Ask again", intent.retry_href())
        .action("Admin consent link", link)
}

fn not_configured(return_to: &ReturnTo) -> Response {
    let explanation = "Dayboard only asks for the permissions that it is set up with. Whoever \
                       runs it can add this one to DAYBOARD_GRAPH_SCOPES.";
    NoticePage::new(
        StatusCode::BAD_REQUEST,
        "This permission cannot be asked for",
        explanation,
    )
    .action("Go back", return_to.as_str())
    .into_response()
}
