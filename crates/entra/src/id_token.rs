use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use jiff::Timestamp;
use jsonwebtoken::errors::ErrorKind;
use jsonwebtoken::{Algorithm, Validation};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use uuid::Uuid;

use crate::discovery::Metadata;
use crate::keys::SigningKey;
use crate::{Entra, Error};

const CLOCK_SKEW_SECONDS: i64 = 300;

/// Who signed in, from a checked ID token.
#[derive(Clone, Debug, PartialEq, Eq, serde::Deserialize, serde::Serialize)]
pub struct Identity {
    /// With `object_id`, the only lasting way to tell people apart. Both are lower-case GUIDs.
    pub tenant_id: String,
    pub object_id: String,
    /// For display only.
    pub name: String,
    /// For display only; empty if the token has none.
    pub username: String,
    /// The optional `login_hint` claim, which names this account at sign-out.
    pub login_hint: Option<String>,
    /// The optional `sid` claim, which names Entra's session at front-channel logout.
    pub session_id: Option<String>,
    /// The app roles assigned to the person, directly or through a group.
    pub roles: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum IdTokenError {
    #[error("the token reply holds none")]
    Absent,
    #[error("it is not a well-formed JWT")]
    Malformed,
    #[error("it is not signed with RS256")]
    WrongAlgorithm,
    #[error("it does not name its signing key")]
    MissingKeyId,
    #[error("its signing key is not one the tenant publishes")]
    UnknownKey,
    #[error("its signing key belongs to another issuer")]
    KeyOfAnotherIssuer,
    #[error("its signature does not match")]
    BadSignature,
    #[error("it lacks the {0} claim")]
    MissingClaim(&'static str),
    #[error("it comes from another issuer")]
    WrongIssuer,
    #[error("it comes from another tenant")]
    WrongTenant,
    #[error("it is meant for another app")]
    WrongAudience,
    #[error("it was requested by another app")]
    WrongAuthorizedParty,
    #[error("it has expired; check the server's clock")]
    Expired,
    #[error("it is not valid yet; check the server's clock")]
    NotYetValid,
    #[error("it was issued in the future; check the server's clock")]
    IssuedInTheFuture,
    #[error("it answers another sign-in attempt")]
    WrongNonce,
}

struct Expected<'a> {
    metadata: &'a Metadata,
    client_id: &'a str,
    nonce: Option<&'a str>,
    now: Timestamp,
}

impl Entra {
    /// `nonce` is that of the sign-in, and `None` for the reply to a refresh.
    pub(crate) async fn check_id_token(
        &self,
        token: &str,
        metadata: &Metadata,
        nonce: Option<&str>,
        now: Timestamp,
    ) -> Result<Identity, Error> {
        let key_id = key_id(token)?;
        let key = self.keys.find(&key_id, &self.http, &metadata.jwks_uri, now);
        let expected = Expected {
            metadata,
            client_id: &self.registration.client_id,
            nonce,
            now,
        };
        Ok(validate(token, &key.await?, &expected)?)
    }
}

// Read by hand because jsonwebtoken reports `"alg": "none"` as a JSON error.
#[derive(Deserialize)]
struct Header {
    alg: String,
    kid: Option<String>,
}

#[derive(Deserialize)]
struct Claims {
    iss: Option<String>,
    aud: Option<Audience>,
    azp: Option<String>,
    sub: Option<String>,
    exp: Option<i64>,
    nbf: Option<i64>,
    iat: Option<i64>,
    nonce: Option<String>,
    tid: Option<Uuid>,
    oid: Option<Uuid>,
    name: Option<String>,
    preferred_username: Option<String>,
    login_hint: Option<String>,
    sid: Option<String>,
    roles: Option<Vec<String>>,
}

#[derive(Deserialize)]
#[serde(untagged)]
pub(crate) enum Audience {
    One(String),
    Several(Vec<String>),
}

impl Audience {
    pub fn is_only(&self, client_id: &str) -> bool {
        match self {
            Self::One(audience) => audience == client_id,
            Self::Several(audiences) => audiences == &[client_id],
        }
    }
}

/// The id of the key that the token claims to be signed with.
pub(crate) fn key_id(token: &str) -> Result<String, IdTokenError> {
    let header: Header = token
        .split_once('.')
        .and_then(|(header, _)| URL_SAFE_NO_PAD.decode(header).ok())
        .and_then(|json| serde_json::from_slice(&json).ok())
        .ok_or(IdTokenError::Malformed)?;
    if header.alg != "RS256" {
        return Err(IdTokenError::WrongAlgorithm);
    }
    header.kid.ok_or(IdTokenError::MissingKeyId)
}

fn validate(
    token: &str,
    key: &SigningKey,
    expected: &Expected<'_>,
) -> Result<Identity, IdTokenError> {
    let claims: Claims = signed_claims(token, key)?;
    check_parties(&claims, key, expected)?;
    // No browser has a part in a refresh, so nothing can be replayed into one, and a clock that
    // has drifted need not cut off those who are signed in.
    if let Some(nonce) = expected.nonce {
        check_period(claims.exp, claims.nbf, claims.iat, expected.now)?;
        if required(claims.nonce, "nonce")? != nonce {
            return Err(IdTokenError::WrongNonce);
        }
    }
    required(claims.sub.filter(|sub| !sub.is_empty()), "sub")?;

    let username = claims.preferred_username.unwrap_or_default();
    Ok(Identity {
        tenant_id: required(claims.tid, "tid")?.to_string(),
        object_id: required(claims.oid, "oid")?.to_string(),
        name: claims.name.unwrap_or_else(|| username.clone()),
        username,
        login_hint: claims.login_hint,
        session_id: claims.sid,
        roles: claims.roles.unwrap_or_default(),
    })
}

/// Leaves only the signature to the library, which would check times by the system clock.
pub(crate) fn signed_claims<C: DeserializeOwned>(
    token: &str,
    key: &SigningKey,
) -> Result<C, IdTokenError> {
    let mut validation = Validation::new(Algorithm::RS256);
    validation.required_spec_claims.clear();
    validation.validate_exp = false;
    validation.validate_aud = false;
    match jsonwebtoken::decode(token, &key.key, &validation) {
        Ok(token) => Ok(token.claims),
        Err(error) if *error.kind() == ErrorKind::InvalidSignature => {
            Err(IdTokenError::BadSignature)
        }
        Err(_) => Err(IdTokenError::Malformed),
    }
}

fn check_parties(
    claims: &Claims,
    key: &SigningKey,
    expected: &Expected<'_>,
) -> Result<(), IdTokenError> {
    let tenant_id = required(claims.tid, "tid")?;
    let issuer = &expected.metadata.issuer_of(tenant_id);
    if required(claims.iss.as_ref(), "iss")? != issuer {
        return Err(IdTokenError::WrongIssuer);
    }
    if !expected.metadata.serves(tenant_id) {
        return Err(IdTokenError::WrongTenant);
    }
    if let Some(key_issuer) = &key.issuer
        && key_issuer.replace("{tenantid}", &tenant_id.to_string()) != *issuer
    {
        return Err(IdTokenError::KeyOfAnotherIssuer);
    }
    if !required(claims.aud.as_ref(), "aud")?.is_only(expected.client_id) {
        return Err(IdTokenError::WrongAudience);
    }
    match &claims.azp {
        Some(party) if party != expected.client_id => Err(IdTokenError::WrongAuthorizedParty),
        _ => Ok(()),
    }
}

pub(crate) fn check_period(
    expiry: Option<i64>,
    not_before: Option<i64>,
    issued_at: Option<i64>,
    now: Timestamp,
) -> Result<(), IdTokenError> {
    let earliest = now.as_second() - CLOCK_SKEW_SECONDS;
    let latest = now.as_second() + CLOCK_SKEW_SECONDS;
    if required(expiry, "exp")? <= earliest {
        return Err(IdTokenError::Expired);
    }
    if not_before.is_some_and(|time| time > latest) {
        return Err(IdTokenError::NotYetValid);
    }
    if required(issued_at, "iat")? > latest {
        return Err(IdTokenError::IssuedInTheFuture);
    }
    Ok(())
}

pub(crate) fn required<T>(claim: Option<T>, name: &'static str) -> Result<T, IdTokenError> {
    claim.ok_or(IdTokenError::MissingClaim(name))
}
