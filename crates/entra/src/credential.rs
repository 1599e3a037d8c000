//! How the app proves who it is. Every request to the token endpoint leaves through here.

use std::fmt;
use std::path::{Path, PathBuf};
use std::pin::Pin;

use jiff::Timestamp;
use oauth2::{AsyncHttpClient, HttpRequest, HttpResponse};
use secrecy::{ExposeSecret, SecretString};
use url::{Url, form_urlencoded};

use crate::grants::TokenReply;
use crate::{Certificate, Entra, Error, unverified};

const ASSERTION_TYPE: &str = "urn:ietf:params:oauth:client-assertion-type:jwt-bearer";

#[derive(Clone, Debug)]
pub enum Credential {
    Secret(SecretString),
    Certificate(Certificate),
    /// Holds another issuer's token. Read for every request, since the platform replaces it.
    FederatedFile(PathBuf),
    /// A public client, such as a terminal.
    None,
}

impl Credential {
    /// When it stops working, if it says. A secret does not.
    pub async fn expires_at(&self) -> Result<Option<Timestamp>, Error> {
        Ok(match self {
            Self::Certificate(certificate) => Some(certificate.not_after),
            Self::FederatedFile(path) => stated_expiry(&federated_token(path).await?),
            Self::Secret(_) | Self::None => None,
        })
    }
}

/// Names it without giving it away.
impl fmt::Display for Credential {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Secret(_) => f.write_str("the client secret"),
            Self::Certificate(certificate) => write!(f, "certificate {}", certificate.thumbprint()),
            Self::FederatedFile(path) => write!(f, "the federated token in {}", path.display()),
            Self::None => f.write_str("no credential"),
        }
    }
}

impl Entra {
    /// Posts a grant's own fields along with the client ID and the credential.
    pub(crate) async fn post_grant(
        &self,
        endpoint: &Url,
        grant: &[(&str, &str)],
        now: Timestamp,
    ) -> Result<TokenReply, Error> {
        let credential = self.credential_fields(endpoint.as_str(), now).await?;
        let mut form = grant.to_vec();
        form.push(("client_id", &self.registration.client_id));
        form.extend(credential.iter().map(|(name, value)| (*name, &**value)));
        self.http.post_form(endpoint, &form).await
    }

    /// An HTTP client for oauth2, which knows only secrets, that adds the credential.
    pub(crate) fn authenticated(&self, now: Timestamp) -> Authenticated<'_> {
        Authenticated { entra: self, now }
    }

    async fn credential_fields(
        &self,
        endpoint: &str,
        now: Timestamp,
    ) -> Result<Vec<(&'static str, String)>, Error> {
        let assertion = match &self.registration.credential {
            Credential::None => return Ok(Vec::new()),
            Credential::Secret(secret) => {
                return Ok(vec![("client_secret", secret.expose_secret().into())]);
            }
            Credential::Certificate(certificate) => {
                certificate.assertion(&self.registration.client_id, endpoint, now)?
            }
            Credential::FederatedFile(path) => federated_token(path).await?,
        };
        Ok(vec![
            ("client_assertion_type", ASSERTION_TYPE.into()),
            ("client_assertion", assertion),
        ])
    }
}

pub(crate) struct Authenticated<'a> {
    entra: &'a Entra,
    now: Timestamp,
}

impl<'c> AsyncHttpClient<'c> for Authenticated<'_> {
    type Error = Error;
    type Future = Pin<Box<dyn Future<Output = Result<HttpResponse, Error>> + Send + 'c>>;

    fn call(&'c self, mut request: HttpRequest) -> Self::Future {
        Box::pin(async move {
            let endpoint = request.uri().to_string();
            let credential = self.entra.credential_fields(&endpoint, self.now).await?;
            let form = form_urlencoded::Serializer::new(String::new())
                .extend_pairs(form_urlencoded::parse(request.body()))
                .extend_pairs(credential)
                .finish();
            *request.body_mut() = form.into_bytes();
            self.entra.http.call(request).await
        })
    }
}

async fn federated_token(path: &Path) -> Result<String, Error> {
    let fault = match tokio::fs::read_to_string(path).await {
        Ok(text) => {
            let token = text.trim_start_matches('\u{feff}').trim();
            // A path that names the wrong file must not send that file's content anywhere.
            if token.split('.').count() == 3 && !token.contains(char::is_whitespace) {
                return Ok(token.to_owned());
            }
            "does not hold one JWT".to_owned()
        }
        Err(error) => format!("cannot be read: {error}"),
    };
    let path = path.display();
    Err(Error::Credential(format!(
        "the federated token file {path} {fault}"
    )))
}

fn stated_expiry(token: &str) -> Option<Timestamp> {
    let claims: serde_json::Value = unverified::claims(token)?;
    Timestamp::from_second(claims["exp"].as_i64()?).ok()
}
