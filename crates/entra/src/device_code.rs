//! The device code flow, for a terminal without a browser.

use std::time::Duration;

use jiff::{SignedDuration, Timestamp};
use secrecy::{ExposeSecret, SecretString};
use serde::Deserialize;
use url::Url;

use crate::{Entra, Error, IdTokenError, Tokens, after, unverified};

const GRANT_TYPE: &str = "urn:ietf:params:oauth:grant-type:device_code";
/// RFC 8628's default interval, and its step for slowing down.
const PAUSE: Duration = Duration::from_secs(5);

/// A sign-in that waits for someone to enter `user_code` at `verification_uri`.
#[derive(Debug)]
pub struct DeviceSignIn {
    pub user_code: String,
    pub verification_uri: Url,
    /// How long to wait before each poll.
    pub interval: Duration,
    pub expires_at: Timestamp,
    device_code: SecretString,
}

/// Whose tokens these are. It is read without checks from the token endpoint's own reply, so it
/// is a label for the holder and proves nothing to anyone else.
#[derive(Clone, Debug, Deserialize)]
pub struct AccountLabel {
    #[serde(rename = "tid")]
    pub tenant_id: String,
    #[serde(rename = "oid")]
    pub object_id: String,
    #[serde(rename = "preferred_username", default)]
    pub username: String,
}

#[derive(Deserialize)]
struct Codes {
    device_code: SecretString,
    user_code: String,
    verification_uri: Url,
    expires_in: u32,
    interval: Option<u16>,
}

impl Entra {
    pub async fn begin_device_sign_in(&self, now: Timestamp) -> Result<DeviceSignIn, Error> {
        let endpoint = self.metadata(now).await?.token_endpoint.join("devicecode");
        let endpoint = endpoint.map_err(|error| Error::Discovery(error.to_string()))?;
        let scope = self.own_scopes();
        let form = [
            ("client_id", self.registration.client_id.as_str()),
            ("scope", &scope),
        ];
        let codes: Codes = self.http.post_form(&endpoint, &form).await?;
        let seconds = |seconds: u16| Duration::from_secs(seconds.max(1).into());
        Ok(DeviceSignIn {
            user_code: codes.user_code,
            verification_uri: codes.verification_uri,
            interval: codes.interval.map_or(PAUSE, seconds),
            expires_at: after(now, SignedDuration::from_secs(codes.expires_in.into())),
            device_code: codes.device_code,
        })
    }

    /// `None` means: ask again after the interval, which may have grown.
    pub async fn poll_device_sign_in(
        &self,
        pending: &mut DeviceSignIn,
        now: Timestamp,
    ) -> Result<Option<(AccountLabel, Tokens)>, Error> {
        let metadata = self.metadata(now).await?;
        let grant = [
            ("grant_type", GRANT_TYPE),
            ("device_code", pending.device_code.expose_secret()),
        ];
        let reply = match self.post_grant(&metadata.token_endpoint, &grant, now).await {
            Ok(reply) => reply,
            Err(Error::Refused(no)) if no.error == "authorization_pending" => return Ok(None),
            Err(Error::Refused(no)) if no.error == "slow_down" => {
                pending.interval += PAUSE;
                return Ok(None);
            }
            Err(error @ Error::Unavailable(_)) => {
                tracing::warn!(%error, "still waiting for the sign-in");
                pending.interval += PAUSE;
                return Ok(None);
            }
            Err(error) => return Err(error),
        };
        let id_token = reply.extra_fields().id_token.as_deref();
        let label = unverified::claims(id_token.ok_or(IdTokenError::Absent)?);
        let label = label.ok_or(IdTokenError::Malformed)?;
        Ok(Some((label, Tokens::from_reply(&reply, now))))
    }
}
