//! One tenant, or a list of them. Never everyone.

use dayboard_entra::ANY_ORGANISATION;

use crate::reader::Reader;
use crate::setting::{ALLOWED_TENANTS, TENANT_ID};
use crate::{Config, parse};

impl Config {
    pub fn is_multi_tenant(&self) -> bool {
        self.tenant == ANY_ORGANISATION
    }

    /// With a single tenant, its discovery document has already ruled out every other.
    pub fn allows_tenant(&self, tenant_id: &str) -> bool {
        let is_listed = |allowed: &String| allowed.eq_ignore_ascii_case(tenant_id);
        !self.is_multi_tenant() || self.allowed_tenants.iter().any(is_listed)
    }
}

pub(crate) fn allowed(reader: &mut Reader, tenant: Option<&str>) -> Vec<String> {
    let is_multi_tenant = tenant.map(|tenant| tenant == ANY_ORGANISATION);
    match (is_multi_tenant, reader.is_given(ALLOWED_TENANTS)) {
        (Some(true), false) => {
            let fault = "lets in every organisation, and DAYBOARD_ALLOWED_TENANTS lists none";
            reader.or_report::<()>(TENANT_ID, Err(fault.into()));
        }
        (Some(false), true) => {
            let fault = "has no effect while AZURE_TENANT_ID names one tenant";
            reader.or_report::<()>(ALLOWED_TENANTS, Err(fault.into()));
        }
        _ => {}
    }
    let tenants = reader.optional(ALLOWED_TENANTS, parse::some_guids);
    tenants.unwrap_or_default()
}
