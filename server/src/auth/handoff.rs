//! Signs a frame in through a popup or a hidden frame, which shares no cookie with it.
//!
//! The sign-in carries the frame's binding, and ends with a code for that frame to redeem.

use axum::response::Response;
use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use dayboard_app::{HtmlDocument, Params};
use dayboard_config::{Config, Host};
use dayboard_entra::Identity;
use dayboard_storage::Grant;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::AuthState;
use crate::http::{HostPage, ServerError, notice, random};

/// Of a secret, a binding, a code or a relay's id.
const TOKEN_BYTES: usize = 32;
/// In base64url.
const TOKEN_LENGTH: usize = (TOKEN_BYTES * 4).div_ceil(3);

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
    pub is_direct: bool,
    /// The id of the relay that waits for the result.
    pub relay: Option<String>,
}

impl Handoff {
    /// `None` if the address is damaged.
    pub fn parse(config: &Config, host: Host, params: &Params) -> Option<Self> {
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
        app: &AuthState,
        document: &HtmlDocument,
        identity: Identity,
        grant: &Grant,
    ) -> Result<Response, ServerError> {
        let code = new_token()?;
        let key = storage_key(self.host, &self.binding, self.is_direct);
        let handoffs = &app.storage.handoffs;
        handoffs
            .put(&code, self.host, &key, identity, grant)
            .await?;
        Ok(self.last_page(&app.config, document, json!({ "code": code })))
    }

    /// Where the last page and its relay meet. The name holds the way out too, or a relay that
    /// reports to Teams could be handed a code that needs no token.
    pub fn channel(&self) -> Option<String> {
        let (slug, relay) = (self.host.slug(), self.relay.as_ref()?);
        let way = if self.is_direct { "direct" } else { "host" };
        Some(format!("dayboard-handoff {slug} {way} {relay}"))
    }

    fn last_page(&self, config: &Config, document: &HtmlDocument, result: Value) -> Response {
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
        page.draw(config, document, ("handoff", task.to_string()))
    }
}

/// Has the frame say what a notice would have said in the popup.
pub fn hand_over_failure(
    config: &Config,
    document: &HtmlDocument,
    handoff: &Handoff,
    mut response: Response,
) -> Response {
    if let Some(notice) = notice::take(&mut response) {
        let detail = notice.detail.as_ref().map(|detail| format!(" ({detail})"));
        let detail = detail.unwrap_or_default();
        let error = format!("{}. {}{detail}", notice.title, notice.explanation);
        return handoff.last_page(config, document, json!({ "error": error }));
    }
    handoff.keep_opener(&mut response);
    response
}

/// What a code is stored under. Anyone can make a binding, and Teams gives a popup's result to
/// whichever app opened it. So a code that passes through Teams is kept apart from one that does
/// not, where only a request with a token looks. Office delivers to our own origin alone.
pub fn storage_key(host: Host, binding: &str, is_direct: bool) -> String {
    if host == Host::Teams && is_direct {
        format!("{binding} direct")
    } else {
        binding.to_owned()
    }
}

pub fn new_token() -> anyhow::Result<String> {
    random::token::<TOKEN_BYTES>()
}

pub fn is_token(text: &str) -> bool {
    text.len() == TOKEN_LENGTH && URL_SAFE_NO_PAD.decode(text).is_ok()
}
