//! Checks the access tokens that callers bring to the app's own API.

mod issuers;

use jiff::Timestamp;
use secrecy::{ExposeSecret, SecretString};
use serde::Deserialize;
use uuid::Uuid;

pub(crate) use self::issuers::Issuers;
use self::issuers::Version;
use crate::id_token::{self, Audience, required};
use crate::{AccessToken, Entra, IdTokenError, Identity, unverified};

/// The scope that lets a caller act as the user.
pub const API_SCOPE: &str = "access_as_user";

/// A checked token, and whom it speaks for.
#[derive(Clone, Debug)]
pub struct Bearer {
    pub identity: Identity,
    pub token: AccessToken,
    pub issued_at: Timestamp,
    /// The app that asked for the token, in lower case: `azp`, or `appid` in a v1 token.
    pub client_id: Option<String>,
}

/// The text of these errors quotes nothing from the token.
#[derive(Debug, thiserror::Error)]
pub enum BearerError {
    #[error(transparent)]
    Defect(#[from] IdTokenError),
    #[error("its ver claim is neither 1.0 nor 2.0")]
    UnknownVersion,
    #[error("it is an ID token or an app-only token, and not a user's access token")]
    NotDelegated,
    #[error("it lacks the access_as_user scope")]
    MissingScope,
    /// No fault of the token's.
    #[error("the tenant's signing keys cannot be fetched")]
    KeysUnavailable,
}

#[derive(Deserialize)]
struct Claims {
    iss: Option<String>,
    aud: Option<Audience>,
    azp: Option<String>,
    appid: Option<String>,
    sub: Option<String>,
    exp: Option<i64>,
    nbf: Option<i64>,
    iat: Option<i64>,
    tid: Option<Uuid>,
    oid: Option<Uuid>,
    scp: Option<String>,
    sid: Option<String>,
    name: Option<String>,
    preferred_username: Option<String>,
    upn: Option<String>,
    unique_name: Option<String>,
    login_hint: Option<String>,
    roles: Option<Vec<String>>,
}

impl Entra {
    /// Checks a user's access token for the app's own API. Nothing is fetched but the discovery
    /// document and the keys.
    ///
    /// With [`crate::ANY_ORGANISATION`], the caller must still decide whether the tenant is welcome.
    pub async fn check_bearer(
        &self,
        token: &SecretString,
        now: Timestamp,
    ) -> Result<Bearer, BearerError> {
        let text = token.expose_secret();
        let key_id = id_token::key_id(text)?;
        let version = claimed_version(text)?;
        let (issuer, key) = self.issuer_and_key(version, &key_id, now).await?;
        let claims: Claims = id_token::signed_claims(text, &key)?;

        let tenant_id = required(claims.tid, "tid")?.to_string();
        let for_tenant = |template: &str| template.replace("{tenantid}", &tenant_id);
        let issuer = for_tenant(&issuer);
        if required(claims.iss, "iss")? != issuer {
            return Err(IdTokenError::WrongIssuer.into());
        }
        if version.tenant_in(&issuer) != Some(&tenant_id) {
            return Err(IdTokenError::WrongTenant.into());
        }
        if key.issuer.is_some_and(|own| for_tenant(&own) != issuer) {
            return Err(IdTokenError::KeyOfAnotherIssuer.into());
        }
        let audience = required(claims.aud, "aud")?;
        if !self.own_names().iter().any(|name| audience.is_only(name)) {
            return Err(IdTokenError::WrongAudience.into());
        }
        id_token::check_period(claims.exp, claims.nbf, claims.iat, now)?;
        let scopes = claims.scp.ok_or(BearerError::NotDelegated)?;
        if !scopes.split(' ').any(|scope| scope == API_SCOPE) {
            return Err(BearerError::MissingScope);
        }
        required(claims.sub.filter(|sub| !sub.is_empty()), "sub")?;

        let username = claims.preferred_username.or(claims.upn);
        let username = username.or(claims.unique_name).unwrap_or_default();
        let time = |claim, name| {
            Timestamp::from_second(required(claim, name)?).map_err(|_| IdTokenError::Malformed)
        };
        let expires_at = time(claims.exp, "exp")?;
        Ok(Bearer {
            issued_at: time(claims.iat, "iat")?,
            client_id: claims.azp.or(claims.appid).map(|id| id.to_lowercase()),
            identity: Identity {
                tenant_id,
                object_id: required(claims.oid, "oid")?.to_string(),
                name: claims.name.unwrap_or_else(|| username.clone()),
                username,
                login_hint: claims.login_hint,
                roles: claims.roles.unwrap_or_default(),
                session_id: claims.sid,
            },
            token: AccessToken::lasting(token.clone(), now.duration_until(expires_at), now),
        })
    }

    /// The client ID and the Application ID URIs. Teams and Office insist on the one with the host.
    fn own_names(&self) -> [String; 3] {
        let client_id = &self.registration.client_id;
        let host = self.registration.redirect_uri.authority();
        [
            client_id.clone(),
            format!("api://{client_id}"),
            format!("api://{host}/{client_id}"),
        ]
    }
}

/// Read before the signature is checked, since it says whose keys to check it with.
fn claimed_version(token: &str) -> Result<Version, BearerError> {
    #[derive(Deserialize)]
    struct Unchecked {
        ver: Option<String>,
    }

    let claims: Unchecked = unverified::claims(token).ok_or(IdTokenError::Malformed)?;
    match claims.ver.as_deref() {
        Some("1.0") => Ok(Version::V1),
        Some("2.0") => Ok(Version::V2),
        _ => Err(BearerError::UnknownVersion),
    }
}
