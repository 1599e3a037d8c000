use std::sync::Arc;

use jiff::{SignedDuration, Timestamp};
use parking_lot::Mutex;
use serde::Deserialize;
use url::Url;
use uuid::Uuid;

use crate::http::Http;
use crate::{Error, Registration, after, unverified};

/// In place of a tenant, lets the work accounts of every tenant sign in.
pub const ANY_ORGANISATION: &str = "organizations";
const ANY_TENANT_ID: &str = "{tenantid}";

const LIFETIME: SignedDuration = SignedDuration::from_hours(24);
const RETRY_AFTER: SignedDuration = SignedDuration::from_mins(5);

/// The one cloud whose issuer is on another host than its sign-in service.
const CHINA_LOGIN: &str = "https://login.chinacloudapi.cn";
const CHINA_ISSUER: &str = "https://login.partner.microsoftonline.cn";

/// The tenant's OpenID Connect discovery document.
#[derive(Debug, Deserialize)]
pub(crate) struct Metadata {
    pub issuer: String,
    pub authorization_endpoint: Url,
    pub token_endpoint: Url,
    pub jwks_uri: Url,
    pub end_session_endpoint: Option<Url>,
    /// Taken from the issuer, since the tenant may have been configured by domain. `None` for
    /// [`ANY_ORGANISATION`], whose issuer is a template.
    #[serde(skip)]
    pub tenant_id: Option<Uuid>,
}

impl Metadata {
    pub fn serves(&self, tenant_id: Uuid) -> bool {
        self.tenant_id.is_none_or(|only| only == tenant_id)
    }

    /// What `iss` must be in a token with this `tid`.
    pub fn issuer_of(&self, tenant_id: Uuid) -> String {
        self.issuer.replace(ANY_TENANT_ID, &tenant_id.to_string())
    }

    /// An exchange goes to the assertion's own tenant. At the shared endpoint, a guest would get
    /// a token for their home tenant.
    pub fn token_endpoint_for(&self, assertion: &str) -> Url {
        let mut endpoint = self.token_endpoint.clone();
        if self.tenant_id.is_none()
            && let Some(tenant_id) = tenant_named_in(assertion)
        {
            endpoint.set_path(&format!("/{tenant_id}/oauth2/v2.0/token"));
        }
        endpoint
    }
}

/// Unverified, which is enough to pick an endpoint: Entra checks the token.
fn tenant_named_in(token: &str) -> Option<Uuid> {
    let claims: serde_json::Value = unverified::claims(token)?;
    Uuid::try_parse(claims["tid"].as_str()?).ok()
}

/// Fetches the document when it is first needed, and keeps the last good one.
#[derive(Default)]
pub(crate) struct Discovery(Mutex<Option<Cached>>);

struct Cached {
    metadata: Arc<Metadata>,
    refresh_at: Timestamp,
}

impl Discovery {
    // No lock is held over the request: in an outage, callers would queue for a timeout each.
    pub async fn metadata(
        &self,
        http: &Http,
        registration: &Registration,
        now: Timestamp,
    ) -> Result<Arc<Metadata>, Error> {
        let stale = match &mut *self.0.lock() {
            Some(cached) if now < cached.refresh_at => return Ok(cached.metadata.clone()),
            Some(cached) => {
                cached.refresh_at = after(now, RETRY_AFTER);
                Some(cached.metadata.clone())
            }
            None => None,
        };
        match (fetch(http, registration).await, stale) {
            (Ok(metadata), _) => {
                let metadata = Arc::new(metadata);
                *self.0.lock() = Some(Cached {
                    metadata: metadata.clone(),
                    refresh_at: after(now, LIFETIME),
                });
                Ok(metadata)
            }
            (Err(error), Some(stale)) => {
                tracing::warn!(%error, "keeping the previous discovery document");
                Ok(stale)
            }
            (Err(error), None) => Err(error),
        }
    }
}

async fn fetch(http: &Http, registration: &Registration) -> Result<Metadata, Error> {
    let mut url = registration.authority_host.clone();
    let tenant = &registration.tenant;
    url.set_path(&format!("/{tenant}/v2.0/.well-known/openid-configuration"));
    let mut metadata: Metadata = http.get(&url).await?;

    let issuer = &metadata.issuer;
    let issuing = issuing_tenant(issuer, registration).ok_or_else(|| {
        Error::Discovery(format!(
            "its issuer {issuer:?} is not the configured tenant at the configured authority host"
        ))
    })?;
    metadata.tenant_id = Uuid::try_parse(issuing).ok();
    let elsewhere = [
        &metadata.authorization_endpoint,
        &metadata.token_endpoint,
        &metadata.jwks_uri,
    ]
    .into_iter()
    .chain(&metadata.end_session_endpoint)
    .find(|endpoint| endpoint.origin() != url.origin());
    if let Some(endpoint) = elsewhere {
        return Err(Error::Discovery(format!(
            "its endpoint {endpoint} is not on the configured authority host"
        )));
    }
    Ok(metadata)
}

/// The GUID or placeholder in `{host}/{tenant}/v2.0`, if host and tenant are the configured ones.
fn issuing_tenant<'a>(issuer: &'a str, registration: &Registration) -> Option<&'a str> {
    let (host, tenant) = issuer.strip_suffix("/v2.0")?.rsplit_once('/')?;
    let authority = registration.authority_host.origin().ascii_serialization();
    let host_fits = host == authority || (authority == CHINA_LOGIN && host == CHINA_ISSUER);
    let tenant_fits = if registration.tenant == ANY_ORGANISATION {
        tenant == ANY_TENANT_ID
    } else {
        let tenant = Uuid::try_parse(tenant).ok()?;
        let configured = Uuid::try_parse(&registration.tenant).ok();
        configured.is_none_or(|configured| configured == tenant)
    };
    (host_fits && tenant_fits).then_some(tenant)
}
