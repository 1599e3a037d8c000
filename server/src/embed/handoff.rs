//! Signs a frame in through a popup or a hidden frame, which shares no cookie with it.
//!
//! The sign-in carries the frame's binding, and ends with a code for that frame to redeem.
//!
//! Entra cuts the window that visits it off from its opener. So a frame opens the relay, which
//! stays where it is, opens the sign-in in a second window, and passes on what that one broadcasts.

use axum::Extension;
use axum::extract::{Path, RawQuery, State};
use axum::http::{HeaderMap, StatusCode};
use axum::response::{IntoResponse, Response};
use dayboard_app::{Chrome, Params};
use dayboard_entra::{Challenge, Identity};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::binding::{self, is_token, new_token};
use super::framing::not_enabled;
use super::page::{HostPage, enabled_host};
use crate::auth::{self, Intent, Prompt, Purpose, ReturnTo};
use crate::config::{Config, Host};
use crate::error::ServerError;
use crate::notice::{self, NoticePage};
use crate::security::PageChrome;
use crate::state::AppState;
use crate::storage::Grant;

/// The frame that a sign-in is for, and how the result gets there.
#[derive(Clone, Deserialize, Serialize)]
pub struct Handoff {
    host: Host,
    binding: String,
    pub tenant: Option<String>,
    /// In a hidden frame, where Entra must show nothing.
    pub is_silent: bool,
    /// The frame opened the popup itself, so the result does not pass through the host.
    #[serde(default)]
    is_direct: bool,
    /// The id of the relay that waits for the result.
    relay: Option<String>,
}

impl Handoff {
    /// `None` if the address is damaged.
    fn parse(config: &Config, host: Host, params: &Params) -> Option<Self> {
        let token = |name| params.text(name).filter(|text| is_token(text));
        let tenant = params.text("tenant").and_then(|wanted| {
            let mut allowed = config.allowed_tenants.iter();
            allowed.find(|one| one.eq_ignore_ascii_case(wanted))
        });
        Some(Self {
            host,
            binding: token("binding")?.to_owned(),
            tenant: tenant.cloned(),
            is_silent: params.text("prompt") == Some("none"),
            is_direct: host == Host::PowerApps || params.text("direct").is_some(),
            relay: token("relay").map(str::to_owned),
        })
    }

    /// The address that starts this sign-in again.
    pub fn href(&self) -> String {
        let (slug, binding) = (self.host.slug(), &self.binding);
        let tenant = self.tenant.as_deref().unwrap_or_default();
        let relay = self.relay.as_deref().unwrap_or_default();
        let direct = if self.is_direct { "&direct=1" } else { "" };
        format!("/embed/{slug}/sign-in?binding={binding}&tenant={tenant}&relay={relay}{direct}")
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
        let code = new_token()?;
        let key = binding::storage_key(self.host, &self.binding, self.is_direct);
        let handoffs = &app.storage.handoffs;
        handoffs
            .put(&code, self.host, &key, identity, grant)
            .await?;
        Ok(self.last_page(&app.config, chrome, json!({ "code": code })))
    }

    /// Where the last page and its relay meet. The name holds the way out too, or a relay that
    /// reports to Teams could be handed a code that needs no token.
    fn channel(&self) -> Option<String> {
        let (slug, relay) = (self.host.slug(), self.relay.as_ref()?);
        let way = if self.is_direct { "direct" } else { "host" };
        Some(format!("dayboard-handoff {slug} {way} {relay}"))
    }

    fn last_page(&self, config: &Config, chrome: &Chrome, result: Value) -> Response {
        let page = HostPage {
            host: self.host,
            runs_library: !self.is_silent && !self.is_direct && self.relay.is_none(),
        };
        let task = json!({
            "result": result,
            "isSilent": self.is_silent,
            "isDirect": self.is_direct,
            "channel": self.channel(),
        });
        page.draw(config, chrome, ("handoff", task.to_string()))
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
        return handoff.last_page(config, chrome, json!({ "error": error }));
    }
    handoff.keep_opener(&mut response);
    response
}

/// Takes the same query as [`begin`], to which its script passes it on.
pub(super) async fn relay(
    State(app): State<AppState>,
    Path(slug): Path<String>,
    RawQuery(query): RawQuery,
    PageChrome(chrome): PageChrome,
) -> Result<Response, ServerError> {
    let config = &app.config;
    let Some(host) = enabled_host(config, &slug) else {
        return Ok(not_enabled().into_response());
    };
    let params = Params::parse(&query.unwrap_or_default());
    let Some(mut handoff) = Handoff::parse(config, host, &params) else {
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
    Ok(page.draw(config, &chrome, ("handoff", task.to_string())))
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
    Ok(hand_over_failure(config, &chrome, &handoff, response))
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
