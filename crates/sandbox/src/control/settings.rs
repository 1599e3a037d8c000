//! The tenant's adjustable behaviour.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{ControlError, account};
use crate::entra::{Api, known_graph_scope};
use crate::{ADMIN_ROLE, MAYA_ID};

const CONSENTED_BY_DEFAULT: [&str; 11] = [
    "User.Read",
    "User.ReadBasic.All",
    "User.Read.All",
    "Presence.Read",
    "Presence.Read.All",
    "People.Read",
    "People.Read.All",
    "Mail.Read",
    "Calendars.Read",
    "MailboxSettings.Read",
    "GroupMember.Read.All",
];

#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Settings {
    /// Added once to each HTTP request to Graph, however many items it holds.
    pub latency_ms: u32,
    /// The life of tokens for the app's own API.
    pub access_token_seconds: u32,
    pub graph_token_seconds: u32,
    /// The `refresh_in` that comes with a Graph token. 0 for none.
    pub graph_refresh_seconds: u32,
    /// How far the sandbox's token clock is ahead of the real one.
    pub clock_offset_seconds: i32,
    /// The Graph scopes that have admin consent.
    pub consented_scopes: Vec<String>,
    /// The other resources that have admin consent.
    pub consented_apis: Vec<Api>,
    /// The format of tokens for the app's own API: 1 or 2.
    pub access_token_version: u8,
    /// Whether users may consent to scopes that need no administrator.
    pub user_consent: bool,
    pub step_up: StepUp,
    /// The status of Graph's challenges: 401 or 403.
    pub challenge_status: u16,
    /// Each person's app roles, by their id.
    pub app_roles: BTreeMap<String, Vec<String>>,
    pub multi_tenant: bool,
    pub front_channel_logout: bool,
}

/// Where Conditional Access demands a stronger sign-in.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum StepUp {
    None,
    Obo,
    Graph,
    /// As [`StepUp::Obo`], but no sign-in is strong enough.
    Never,
    /// Graph is called from another address than the person signed in from. It accepts only a
    /// token whose request carried its challenge.
    Location,
}

/// A change to some of the [`Settings`].
#[derive(Debug, Clone, Default, Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct SettingsPatch {
    pub latency_ms: Option<u32>,
    pub access_token_seconds: Option<u32>,
    pub graph_token_seconds: Option<u32>,
    pub graph_refresh_seconds: Option<u32>,
    pub clock_offset_seconds: Option<i32>,
    pub consented_scopes: Option<Vec<String>>,
    pub consented_apis: Option<Vec<Api>>,
    pub access_token_version: Option<u8>,
    pub user_consent: Option<bool>,
    /// `none`, `obo`, `graph`, `never` or `location`.
    pub step_up: Option<String>,
    pub challenge_status: Option<u16>,
    /// By UPN or id. Anyone left out has no role.
    pub app_roles: Option<BTreeMap<String, Vec<String>>>,
    pub multi_tenant: Option<bool>,
    pub front_channel_logout: Option<bool>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            latency_ms: 0,
            access_token_seconds: 3600,
            graph_token_seconds: 3600,
            graph_refresh_seconds: 0,
            clock_offset_seconds: 0,
            consented_scopes: CONSENTED_BY_DEFAULT.map(String::from).into(),
            consented_apis: Api::ALL.into(),
            access_token_version: 1,
            user_consent: false,
            step_up: StepUp::None,
            challenge_status: 401,
            app_roles: [(MAYA_ID.into(), vec![ADMIN_ROLE.into()])].into(),
            multi_tenant: false,
            front_channel_logout: false,
        }
    }
}

impl Settings {
    pub(super) fn apply(&mut self, patch: SettingsPatch) -> Result<(), ControlError> {
        let step_up = match patch.step_up.as_deref() {
            None => self.step_up,
            Some("none") => StepUp::None,
            Some("obo") => StepUp::Obo,
            Some("graph") => StepUp::Graph,
            Some("never") => StepUp::Never,
            Some("location") => StepUp::Location,
            Some(_) => {
                return Err(ControlError::InvalidSetting(
                    "stepUp",
                    "none, obo, graph, never or location",
                ));
            }
        };
        let version = patch
            .access_token_version
            .unwrap_or(self.access_token_version);
        if !matches!(version, 1 | 2) {
            return Err(ControlError::InvalidSetting("accessTokenVersion", "1 or 2"));
        }
        let challenge_status = patch.challenge_status.unwrap_or(self.challenge_status);
        if !matches!(challenge_status, 401 | 403) {
            return Err(ControlError::InvalidSetting(
                "challengeStatus",
                "401 or 403",
            ));
        }
        let app_roles = match patch.app_roles {
            Some(roles) => roles
                .into_iter()
                .map(|(user, roles)| Ok((account(&user)?.id.clone(), roles)))
                .collect::<Result<_, ControlError>>()?,
            None => self.app_roles.clone(),
        };
        if let Some(scopes) = patch.consented_scopes {
            self.consented_scopes = scopes
                .into_iter()
                .map(|scope| {
                    known_graph_scope(&scope)
                        .map(String::from)
                        .ok_or(ControlError::UnknownScope(scope))
                })
                .collect::<Result<_, _>>()?;
        }
        if let Some(apis) = patch.consented_apis {
            self.consented_apis = apis;
        }
        self.step_up = step_up;
        self.challenge_status = challenge_status;
        self.app_roles = app_roles;
        self.graph_refresh_seconds = patch
            .graph_refresh_seconds
            .unwrap_or(self.graph_refresh_seconds);
        self.access_token_version = version;
        self.user_consent = patch.user_consent.unwrap_or(self.user_consent);
        self.multi_tenant = patch.multi_tenant.unwrap_or(self.multi_tenant);
        self.front_channel_logout = patch
            .front_channel_logout
            .unwrap_or(self.front_channel_logout);
        self.latency_ms = patch.latency_ms.unwrap_or(self.latency_ms);
        self.access_token_seconds = patch
            .access_token_seconds
            .unwrap_or(self.access_token_seconds);
        self.graph_token_seconds = patch
            .graph_token_seconds
            .unwrap_or(self.graph_token_seconds);
        self.clock_offset_seconds = patch
            .clock_offset_seconds
            .unwrap_or(self.clock_offset_seconds);
        Ok(())
    }
}
