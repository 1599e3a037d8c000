//! The resources besides Graph and the app's own API.

use serde::{Deserialize, Serialize};

use crate::tenant::Tenant;
use crate::{BACKEND_API, FLOW_AUDIENCE};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Api {
    Flow,
    Dataverse,
    /// The fictional inventory API behind a flow.
    Backend,
}

impl Api {
    pub const ALL: [Self; 3] = [Self::Flow, Self::Dataverse, Self::Backend];

    /// Entra finds a resource with or without its trailing slash.
    pub(super) fn named(tenant: &Tenant, resource: &str) -> Option<Self> {
        let resource = resource.strip_suffix('/').unwrap_or(resource);
        Self::ALL.into_iter().find(|api| {
            let identifier = match api {
                Self::Flow => FLOW_AUDIENCE.trim_end_matches('/'),
                Self::Dataverse => &tenant.flows.origins.dataverse,
                Self::Backend => BACKEND_API,
            };
            identifier.eq_ignore_ascii_case(resource)
        })
    }

    /// Its one delegated permission.
    pub(super) fn permission(self) -> &'static str {
        match self {
            Self::Flow => "User",
            Self::Dataverse => "user_impersonation",
            Self::Backend => "Orders.Write",
        }
    }

    /// The permission as the consent page lists it.
    pub(super) fn consent_name(self) -> &'static str {
        match self {
            Self::Flow => "Power Automate: User",
            Self::Dataverse => "Dataverse: user_impersonation",
            Self::Backend => "Larkspur inventory: Orders.Write",
        }
    }
}
