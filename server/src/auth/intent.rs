//! What a trip to Entra is for.

use dayboard_config::Config;
use serde::{Deserialize, Serialize};
use url::form_urlencoded;

use super::{CONSENT_PATH, Handoff, ReturnTo};

/// The one Graph permission that people can nearly always grant for themselves.
const BASIC_SCOPE: &str = "User.Read";
/// The hint has to fit in the attempt's cookie.
const MAX_HINT_LENGTH: usize = 256;

#[derive(Clone, Default, Deserialize, Serialize)]
pub struct Intent {
    pub return_to: ReturnTo,
    pub purpose: Purpose,
    pub login_hint: Option<String>,
    /// The frame that gets the session, in place of the window that signs in.
    pub handoff: Option<Handoff>,
}

#[derive(Clone, Default, PartialEq, Eq, Deserialize, Serialize)]
pub enum Purpose {
    #[default]
    FullAccess,
    BasicAccess,
    /// Adding one of the configured Graph permissions, or those of a flow.
    Consent(String),
    /// Meeting a challenge from Graph.
    StepUp,
}

impl Intent {
    pub fn new(return_to: ReturnTo, purpose: Purpose, login_hint: &str) -> Self {
        let hint = login_hint.trim();
        let is_usable = (1..=MAX_HINT_LENGTH).contains(&hint.len());
        Self {
            return_to,
            purpose,
            login_hint: is_usable.then(|| hint.to_owned()),
            handoff: None,
        }
    }

    /// What was granted before need not be named: the exchange yields all of it.
    pub fn scopes(&self, config: &Config) -> Vec<String> {
        match &self.purpose {
            Purpose::FullAccess => config.graph_scopes.clone(),
            Purpose::BasicAccess | Purpose::StepUp => vec![BASIC_SCOPE.to_owned()],
            Purpose::Consent(scope) => config.permissions_named(scope),
        }
    }

    pub fn retry_href(&self) -> String {
        match &self.purpose {
            Purpose::FullAccess => self.hinted_login_href(),
            Purpose::BasicAccess | Purpose::StepUp => self.basic_access_href(),
            Purpose::Consent(scope) if self.handoff.is_some() => {
                format!("{}&scope={scope}", self.hinted_login_href())
            }
            Purpose::Consent(scope) => {
                format!("{}&scope={scope}", self.return_to.via(CONSENT_PATH))
            }
        }
    }

    pub fn basic_access_href(&self) -> String {
        format!("{}&access=basic", self.hinted_login_href())
    }

    pub fn switch_account_href(&self) -> String {
        format!("{}&prompt=select_account", self.login_href())
    }

    fn login_href(&self) -> String {
        let for_frame = self.handoff.as_ref().map(Handoff::href);
        for_frame.unwrap_or_else(|| self.return_to.login_href())
    }

    fn hinted_login_href(&self) -> String {
        let mut href = self.login_href();
        if let Some(hint) = &self.login_hint {
            href.push_str("&login_hint=");
            href.extend(form_urlencoded::byte_serialize(hint.as_bytes()));
        }
        href
    }
}
