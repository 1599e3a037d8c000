//! Signs a frame in through a popup or a hidden frame, which shares no cookie with it.
//!
//! The frame keeps a secret in a cookie. The secret's hash, the binding, goes through the sign-in,
//! which ends with a code that only a request with that cookie can redeem.

use aws_lc_rs::digest::{SHA256, digest};
use axum::extract::{Path, RawQuery, Request, State};
use axum::http::{HeaderMap, StatusCode};
use axum::response::{IntoResponse, Response};
use axum::{Extension, Json};
use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use dayboard_app::{Chrome, Params};
use dayboard_entra::{Challenge, Identity};
use serde::{Deserialize, Serialize};
use serde_json::json;
use tower_sessions::Session;

use super::framing::{asking_host, not_enabled};
use super::page::{HostPage, enabled_host};
use crate::auth::{self, Intent, Prompt, Purpose, ReturnTo, cookies};
use crate::config::{Config, Host};
use crate::error::ServerError;
use crate::notice::{self, NoticePage};
use crate::random;
use crate::security::PageChrome;
use crate::state::AppState;
use crate::storage::{Grant, SessionOrigin};

/// Followed by the start of the binding, so that frames that ask at once do not collide.
const SECRET_COOKIE: &str = "frame-secret-";
const MOST_SECRETS: usize = 32;
/// Of a secret, a binding or a code.
const TOKEN_BYTES: usize = 32;
/// In base64url.
const TOKEN_LENGTH: usize = (TOKEN_BYTES * 4).div_ceil(3);

/// The frame that a sign-in is for.
#[derive(Clone, Deserialize, Serialize)]
pub struct Handoff {
    host: Host,
    binding: String,
    pub tenant: Option<String>,
    /// In a hidden frame, where Entra must show nothing.
    pub is_silent: bool,
}

impl Handoff {
    /// The address that starts this sign-in again.
    pub fn href(&self) -> String {
        let (slug, binding) = (self.host.slug(), &self.binding);
        let tenant = self.tenant.as_deref().unwrap_or_default();
        format!("/embed/{slug}/sign-in?binding={binding}&tenant={tenant}")
    }

    /// For a response on the way, which runs nothing of the host's.
    pub fn keep_opener(&self, response: &mut Response) {
        response.extensions_mut().get_or_insert(HostPage {
            host: self.host,
            runs_library: false,
        });
    }

    pub async fn finish(
        &self,
        app: &AppState,
        chrome: &Chrome,
        identity: Identity,
        grant: &Grant,
    ) -> Result<Response, ServerError> {
        let (code, handoffs) = (random::token::<TOKEN_BYTES>()?, &app.storage.handoffs);
        handoffs
            .put(&code, self.host, &self.binding, identity, grant)
            .await?;
        let result = json!({ "code": code });
        Ok(self.last_page().hand_over(&app.config, chrome, result))
    }

    fn last_page(&self) -> HostPage {
        HostPage {
            host: self.host,
            runs_library: !self.is_silent,
        }
    }
}

/// Has the frame say what a notice would have said in the popup.
pub fn hand_over_failure(
    config: &Config,
    chrome: &Chrome,
    handoff: &Handoff,
    mut response: Response,
) -> Response {
    if let Some(notice) = notice::take(&mut response) {
        let detail = notice.detail.as_ref().map(|detail| format!(" ({detail})"));
        let detail = detail.unwrap_or_default();
        let error = format!("{}. {}{detail}", notice.title, notice.explanation);
        let result = json!({ "error": error });
        return handoff.last_page().hand_over(config, chrome, result);
    }
    handoff.keep_opener(&mut response);
    response
}

/// `null` unless the frame has a session, and it is this host's.
pub(super) async fn current_user(
    State(app): State<AppState>,
    session: Session,
    request: Request,
) -> Result<Response, ServerError> {
    let (request, _) = request.into_parts();
    let Some(host) = asking_host(&request.headers) else {
        return Ok(not_enabled().into_response());
    };
    let origin = session.get::<SessionOrigin>(SessionOrigin::FIELD).await?;
    let is_ours = origin.is_some_and(|origin| origin.host == Some(host));
    let user = auth::identify(&request, &app).await?.filter(|_| is_ours);
    let user = user.map(|user| {
        json!({
            "objectId": user.key.object_id,
            "tenantId": user.key.tenant_id,
            "username": user.username,
            "name": user.name,
        })
    });
    Ok(Json(user).into_response())
}

/// `isKept` says that the secret came with the request, so the browser keeps a frame's cookies.
pub(super) async fn bind(
    State(app): State<AppState>,
    headers: HeaderMap,
) -> Result<Response, ServerError> {
    if asking_host(&headers).is_none() {
        return Ok(not_enabled().into_response());
    }
    let kept = secrets(&app.config, &headers).next();
    let is_kept = kept.is_some();
    let secret = kept.map_or_else(random::token::<TOKEN_BYTES>, Ok)?;
    let binding = binding_of(&secret);
    let name = format!("{SECRET_COOKIE}{}", &binding[..8]);
    // The button that uses it may wait a long time for its click.
    let cookie = cookies::set(&app.config, &name, &secret, app.config.sessions.lifetime);
    let answer = Json(json!({ "binding": binding, "isKept": is_kept }));
    Ok((cookies::headers([cookie]), answer).into_response())
}

pub(super) async fn begin(
    State(app): State<AppState>,
    Path(slug): Path<String>,
    RawQuery(query): RawQuery,
    PageChrome(chrome): PageChrome,
    headers: HeaderMap,
) -> Result<Response, ServerError> {
    let config = &app.config;
    let Some(host) = enabled_host(config, &slug) else {
        return Ok(not_enabled().into_response());
    };
    let params = Params::parse(&query.unwrap_or_default());
    let binding = params.text("binding").filter(|text| is_token(text));
    let challenge = params.text("claims").map(Challenge::parse);
    let (Some(binding), None | Some(Some(_))) = (binding, &challenge) else {
        let explanation = "The address is incomplete or damaged. Close this window, and use the \
                           button in Dayboard again.";
        let page = NoticePage::new(StatusCode::BAD_REQUEST, "Sign-in cannot start", explanation);
        let host_page = HostPage {
            host,
            runs_library: false,
        };
        return Ok((Extension(host_page), page).into_response());
    };

    let prompt = match (params.text("prompt"), challenge.flatten()) {
        (_, Some(challenge)) => Prompt::Challenge(challenge),
        (Some("consent"), _) => Prompt::Consent,
        (Some("select_account"), _) => Prompt::AccountPicker,
        _ => Prompt::IfNeeded,
    };
    let is_named = |wanted: &str, one: &str| one.eq_ignore_ascii_case(wanted);
    let listed = |name, list: &[String]| {
        let wanted = params.text(name)?;
        list.iter().find(|one| is_named(wanted, one)).cloned()
    };
    let handoff = Handoff {
        host,
        binding: binding.to_owned(),
        tenant: listed("tenant", &config.allowed_tenants),
        is_silent: params.text("prompt") == Some("none"),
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
    Ok(hand_over_failure(config, &chrome, &handoff, response))
}

/// The body is the code.
pub(super) async fn redeem(
    State(app): State<AppState>,
    session: Session,
    headers: HeaderMap,
    code: String,
) -> Result<Response, ServerError> {
    let Some(host) = asking_host(&headers) else {
        return Ok(not_enabled().into_response());
    };
    let secrets = secrets(&app.config, &headers).filter(|_| is_token(&code));
    for binding in secrets.map(|secret| binding_of(&secret)) {
        if let Some((identity, grant)) = app.storage.handoffs.take(&code, host, &binding).await? {
            auth::replace_session(&app, &session, &headers, identity, grant).await?;
            return Ok(StatusCode::NO_CONTENT.into_response());
        }
    }
    tracing::warn!("refused a handoff code");
    let detail = "This sign-in was already used, took too long, or began somewhere else. \
                  Sign in again.";
    Ok((StatusCode::FORBIDDEN, Json(json!({ "detail": detail }))).into_response())
}

fn secrets(config: &Config, headers: &HeaderMap) -> impl Iterator<Item = String> + use<> {
    let received = cookies::received(config, headers).into_iter();
    received
        .filter(|(name, value)| name.starts_with(SECRET_COOKIE) && is_token(value))
        .map(|(_, value)| value)
        .take(MOST_SECRETS)
}

fn binding_of(secret: &str) -> String {
    URL_SAFE_NO_PAD.encode(digest(&SHA256, secret.as_bytes()))
}

fn is_token(text: &str) -> bool {
    text.len() == TOKEN_LENGTH && URL_SAFE_NO_PAD.decode(text).is_ok()
}
