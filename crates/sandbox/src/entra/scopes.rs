//! The `scope` parameter: which resources it names, and whether they have consent.

use super::{Api, Refusal};
use crate::CLIENT_ID;
use crate::company::Person;
use crate::tenant::Tenant;

pub const OWN_SCOPE: &str = "access_as_user";
const GRAPH_APP_ID: &str = "00000003-0000-0000-c000-000000000000";
const OIDC_SCOPES: [&str; 4] = ["openid", "profile", "email", "offline_access"];
const GRAPH_SCOPES: &str = "User.Read User.ReadBasic.All User.Read.All Directory.Read.All \
    Presence.Read Presence.Read.All People.Read People.Read.All Mail.ReadBasic Mail.Read \
    Mail.ReadWrite Mail.Send Calendars.Read Calendars.ReadWrite MailboxSettings.Read \
    GroupMember.Read.All Group.Read.All Member.Read.Hidden Device.Read.All OrgContact.Read.All \
    Files.Read Files.Read.All Sites.Read.All Tasks.Read Team.ReadBasic.All Channel.ReadBasic.All \
    Files.ReadWrite Tasks.ReadWrite TermStore.Read.All Chat.Create ChatMessage.Send";
const ADMIN_ONLY_SCOPES: &str = "User.Read.All Directory.Read.All People.Read.All \
    GroupMember.Read.All Group.Read.All Member.Read.Hidden Device.Read.All OrgContact.Read.All \
    TermStore.Read.All";

pub fn needs_admin(scope: &str) -> bool {
    ADMIN_ONLY_SCOPES
        .split_whitespace()
        .any(|known| known == scope)
}

/// The Graph scopes that an administrator or the user has consented to.
fn consented(tenant: &Tenant, user: &Person) -> Vec<String> {
    let mut scopes = tenant.settings.lock().consented_scopes.clone();
    let mut own = tenant.grants.lock().consent_of(user);
    own.retain(|scope| {
        known_graph_scope(scope).is_some() && !scopes.iter().any(|given| given == scope)
    });
    scopes.extend(own.into_iter().map(String::from));
    scopes
}

/// The usual spelling of a Graph scope given in any case.
pub fn known_graph_scope(name: &str) -> Option<&'static str> {
    GRAPH_SCOPES
        .split_whitespace()
        .find(|known| known.eq_ignore_ascii_case(name))
}

/// How the app named its own API.
#[derive(Clone, Copy, PartialEq)]
pub enum OwnApi {
    ByGuid,
    ByUri,
}

impl OwnApi {
    pub fn identifier(self) -> String {
        match self {
            Self::ByGuid => CLIENT_ID.to_owned(),
            Self::ByUri => format!("api://{CLIENT_ID}"),
        }
    }
}

#[derive(Clone, Default)]
pub struct Scopes {
    pub oidc: Vec<&'static str>,
    pub own_api: Option<OwnApi>,
    pub graph: Vec<&'static str>,
    pub graph_default: bool,
    /// Each with its identifier as the app spelled it, which becomes the token's audience.
    pub apis: Vec<(Api, String)>,
}

impl Scopes {
    pub fn parse(tenant: &Tenant, text: &str) -> Result<Self, Refusal> {
        let invalid = |reason: String| Refusal::new("invalid_scope", 70011, reason);
        let mut scopes = Self::default();
        let (mut has_default, mut has_named) = (false, false);
        for scope in text.split(' ').filter(|scope| !scope.is_empty()) {
            if let Some(oidc) = OIDC_SCOPES
                .into_iter()
                .find(|oidc| oidc.eq_ignore_ascii_case(scope))
            {
                scopes.oidc.push(oidc);
                continue;
            }
            let (resource, name) = scope.rsplit_once('/').unwrap_or((GRAPH_APP_ID, scope));
            let is_default = name == ".default";
            has_default |= is_default;
            has_named |= !is_default;
            let unknown = || invalid(format!("The scope '{scope}' does not exist."));
            let own_api = [OwnApi::ByGuid, OwnApi::ByUri]
                .into_iter()
                .find(|own| own.identifier().eq_ignore_ascii_case(resource));
            if own_api.is_some() {
                if !is_default && !name.eq_ignore_ascii_case(OWN_SCOPE) {
                    return Err(unknown());
                }
                scopes.own_api = own_api;
            } else if let Some(api) = Api::named(tenant, resource) {
                if !is_default && !name.eq_ignore_ascii_case(api.permission()) {
                    return Err(unknown());
                }
                scopes.apis.push((api, resource.to_owned()));
            } else if resource != GRAPH_APP_ID && resource != tenant.graph_origin {
                let message =
                    format!("The resource principal '{resource}' was not found in the tenant.");
                return Err(Refusal::new("invalid_resource", 500011, message));
            } else if is_default {
                scopes.graph_default = true;
            } else {
                scopes
                    .graph
                    .push(known_graph_scope(name).ok_or_else(unknown)?);
            }
        }
        if has_default && has_named {
            return Err(invalid(
                "The .default scope cannot be combined with named scopes.".into(),
            ));
        }
        Ok(scopes)
    }

    pub fn has(&self, oidc_scope: &str) -> bool {
        self.oidc.contains(&oidc_scope)
    }

    /// What a consent page lists when it lists everything asked for.
    pub fn named(&self) -> Vec<&'static str> {
        let others = self.apis.iter().map(|(api, _)| api.consent_name());
        self.graph.iter().copied().chain(others).collect()
    }

    pub fn check_one_resource(&self) -> Result<(), Refusal> {
        let names_graph = self.graph_default || !self.graph.is_empty();
        if usize::from(self.own_api.is_some()) + usize::from(names_graph) + self.apis.len() > 1 {
            let message = "The scope is not valid because it names more than one resource.";
            return Err(Refusal::new("invalid_request", 28000, message));
        }
        Ok(())
    }

    /// The named Graph scopes, and the permissions of other resources, that still need consent.
    pub fn without_consent(&self, tenant: &Tenant, user: &Person) -> Vec<&'static str> {
        let consented = consented(tenant, user);
        let mut missing = self.graph.clone();
        missing.retain(|scope| !consented.iter().any(|given| given == scope));
        let for_everyone = tenant.settings.lock().consented_apis.clone();
        let own = tenant.grants.lock().consent_of(user);
        for (api, _) in &self.apis {
            if !for_everyone.contains(api) && !own.contains(api.consent_name()) {
                missing.push(api.consent_name());
            }
        }
        missing
    }

    /// The Graph scopes a token would carry. Missing consent is refused as `error`.
    pub fn consented_graph_scopes(
        &self,
        tenant: &Tenant,
        user: &Person,
        error: &str,
    ) -> Result<Vec<String>, Refusal> {
        let consented = consented(tenant, user);
        let missing = self.without_consent(tenant, user).first().copied();
        if let Some(scope) =
            missing.or((self.graph_default && consented.is_empty()).then_some(".default"))
        {
            let message = format!(
                "The user or administrator has not consented to '{scope}' for this application."
            );
            return Err(Refusal::new(error, 65001, message));
        }
        Ok(if self.graph_default {
            consented
        } else {
            self.graph.iter().map(|&scope| scope.into()).collect()
        })
    }
}
