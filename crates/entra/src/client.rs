use std::sync::Arc;

use jiff::Timestamp;
use url::Url;

use crate::bearer::Issuers;
use crate::discovery::{Discovery, Metadata};
use crate::http::Http;
use crate::keys::KeyCache;
use crate::{Credential, Error};

/// The app as it is registered in a tenant.
#[derive(Clone, Debug)]
pub struct Registration {
    /// The origin of the cloud's sign-in service.
    pub authority_host: Url,
    /// The tenant's GUID or one of its domains, in lower case.
    pub tenant: String,
    /// The application's GUID, in lower case.
    pub client_id: String,
    pub credential: Credential,
    pub redirect_uri: Url,
}

/// A client for one app in one tenant.
pub struct Entra {
    pub(crate) registration: Registration,
    pub(crate) http: Http,
    pub(crate) keys: KeyCache,
    pub(crate) issuers: Issuers,
    pub(crate) continuous_access: bool,
    discovery: Discovery,
}

impl Entra {
    /// Makes no request, so a server can start while Entra is down.
    pub fn new(registration: Registration) -> Result<Self, reqwest::Error> {
        Ok(Self {
            http: Http::new(&registration.authority_host)?,
            keys: KeyCache::default(),
            issuers: Issuers::default(),
            discovery: Discovery::default(),
            continuous_access: true,
            registration,
        })
    }

    /// Whether to declare `cp1`, which opts in to continuous access evaluation. On by default.
    pub fn with_continuous_access(self, continuous_access: bool) -> Self {
        Self {
            continuous_access,
            ..self
        }
    }

    /// Where to send the browser to end its session with Entra.
    ///
    /// `return_to` must be a registered redirect URI. `logout_hint` is [`Identity::login_hint`],
    /// which spares the person an account picker.
    ///
    /// [`Identity::login_hint`]: crate::Identity::login_hint
    pub async fn logout_url(
        &self,
        return_to: &Url,
        logout_hint: Option<&str>,
        now: Timestamp,
    ) -> Result<Url, Error> {
        let mut url = self
            .metadata(now)
            .await?
            .end_session_endpoint
            .clone()
            .ok_or_else(|| Error::Discovery("it names no sign-out endpoint".into()))?;
        url.query_pairs_mut()
            .append_pair("client_id", &self.registration.client_id)
            .append_pair("post_logout_redirect_uri", return_to.as_str())
            .extend_pairs(logout_hint.map(|hint| ("logout_hint", hint)));
        Ok(url)
    }

    pub(crate) async fn metadata(&self, now: Timestamp) -> Result<Arc<Metadata>, Error> {
        self.discovery
            .metadata(&self.http, &self.registration, now)
            .await
    }

    /// The scopes that yield a token for the app's own API, and a way to renew it.
    ///
    /// The app is named by bare GUID: the `api://` form works until the first refresh, which
    /// fails with AADSTS90009.
    pub(crate) fn own_scopes(&self) -> String {
        let client_id = &self.registration.client_id;
        format!("openid profile offline_access {client_id}/access_as_user")
    }
}
