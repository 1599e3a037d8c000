//! Requests to the token endpoint.

use jiff::{SignedDuration, Timestamp};
use oauth2::basic::{
    BasicErrorResponse, BasicRevocationErrorResponse, BasicTokenIntrospectionResponse,
    BasicTokenType,
};
use oauth2::{
    AuthType, AuthUrl, ClientId, EndpointNotSet, EndpointSet, ExtraTokenFields, RedirectUrl,
    RefreshToken, RequestTokenError, Scope, StandardRevocableToken, StandardTokenResponse,
    TokenResponse, TokenUrl,
};
use secrecy::{ExposeSecret, SecretString};
use serde::{Deserialize, Serialize};

use crate::discovery::Metadata;
use crate::http::unexpected_json;
use crate::{Challenge, Entra, Error, Identity, after};

const RENEWAL_MARGIN: SignedDuration = SignedDuration::from_mins(5);
/// Assumed when a reply does not say. Short, since a guess that is too long breaks requests.
const UNSTATED_LIFETIME: SignedDuration = SignedDuration::from_mins(10);

/// An access token. Its content is for the resource to read, never for us.
#[derive(Clone, Debug)]
pub struct AccessToken {
    pub secret: SecretString,
    /// When to get the next one: five minutes before expiry, or halfway for a short life, unless
    /// the reply's `refresh_in` is sooner.
    pub renew_at: Timestamp,
    pub expires_at: Timestamp,
}

/// A token for the app's own API, and the means to get the next.
#[derive(Clone, Debug)]
pub struct Tokens {
    pub access: AccessToken,
    /// Absent if the tenant withheld `offline_access`.
    pub refresh: Option<SecretString>,
}

/// What a refresh yields.
#[derive(Debug)]
pub struct Refreshed {
    /// Always with the refresh token to use next time.
    pub tokens: Tokens,
    /// The person as they are now, if the reply has an ID token.
    pub identity: Option<Identity>,
}

#[derive(Debug, Deserialize, Serialize)]
pub(crate) struct ExtraFields {
    pub id_token: Option<String>,
    /// Seconds. It is only advice, so an odd value must not spoil the reply.
    refresh_in: Option<serde_json::Value>,
}

impl ExtraTokenFields for ExtraFields {}

pub(crate) type TokenReply = StandardTokenResponse<ExtraFields, BasicTokenType>;

type OAuthClient<Endpoint> = oauth2::Client<
    BasicErrorResponse,
    TokenReply,
    BasicTokenIntrospectionResponse,
    StandardRevocableToken,
    BasicRevocationErrorResponse,
    Endpoint,
    EndpointNotSet,
    EndpointNotSet,
    EndpointNotSet,
    Endpoint,
>;

impl Entra {
    /// Gets a new token for the app's own API.
    ///
    /// It asks the tenant that issued `previous`, since `organizations` would answer for a
    /// guest's home tenant.
    pub async fn refresh(
        &self,
        refresh_token: &SecretString,
        previous: &SecretString,
        now: Timestamp,
    ) -> Result<Refreshed, Error> {
        let metadata = self.metadata(now).await?;
        let reply = self
            .oauth(&metadata)
            .set_token_uri(TokenUrl::from_url(
                metadata.token_endpoint_for(previous.expose_secret()),
            ))
            .exchange_refresh_token(&RefreshToken::new(refresh_token.expose_secret().into()))
            .add_scope(Scope::new(self.own_scopes()))
            .request_async(&self.authenticated(now))
            .await?;
        let mut tokens = Tokens::from_reply(&reply, now);
        tokens.refresh.get_or_insert_with(|| refresh_token.clone());
        let identity = match &reply.extra_fields().id_token {
            Some(token) => Some(self.check_id_token(token, &metadata, None, now).await?),
            None => None,
        };
        Ok(Refreshed { tokens, identity })
    }

    /// Exchanges a person's token for the app's own API for one to the resource in `scope`.
    pub async fn on_behalf_of(
        &self,
        assertion: &SecretString,
        scope: &str,
        now: Timestamp,
    ) -> Result<AccessToken, Error> {
        Ok(self.exchange(assertion, scope, None, now).await?.access)
    }

    /// As [`Self::on_behalf_of`], in answer to the resource's `challenge` if it sent one, and with
    /// the refresh token that `offline_access` in `scope` yields.
    pub async fn exchange(
        &self,
        assertion: &SecretString,
        scope: &str,
        challenge: Option<&Challenge>,
        now: Timestamp,
    ) -> Result<Tokens, Error> {
        let exchange = self.exchange_with_scopes(assertion, scope, challenge, now);
        Ok(exchange.await?.0)
    }

    /// As [`Self::exchange`], with the scopes that were granted if the reply lists them.
    pub async fn exchange_with_scopes(
        &self,
        assertion: &SecretString,
        scope: &str,
        challenge: Option<&Challenge>,
        now: Timestamp,
    ) -> Result<(Tokens, Option<Vec<String>>), Error> {
        let metadata = self.metadata(now).await?;
        let endpoint = metadata.token_endpoint_for(assertion.expose_secret());
        let claims = self.claims_parameter(challenge);
        // oauth2 has no way to send an extension grant.
        let mut form = vec![
            ("grant_type", "urn:ietf:params:oauth:grant-type:jwt-bearer"),
            ("requested_token_use", "on_behalf_of"),
            ("assertion", assertion.expose_secret()),
            ("scope", scope),
        ];
        form.extend(claims.as_deref().map(|claims| ("claims", claims)));
        let reply = self.post_grant(&endpoint, &form, now).await?;
        let names = |scopes: &Vec<Scope>| scopes.iter().map(|one| one.as_str().into()).collect();
        Ok((Tokens::from_reply(&reply, now), reply.scopes().map(names)))
    }

    pub(crate) fn oauth(&self, metadata: &Metadata) -> OAuthClient<EndpointSet> {
        let app = &self.registration;
        OAuthClient::<EndpointNotSet>::new(ClientId::new(app.client_id.clone()))
            .set_auth_type(AuthType::RequestBody)
            .set_redirect_uri(as_registered(&app.redirect_uri))
            .set_auth_uri(AuthUrl::from_url(metadata.authorization_endpoint.clone()))
            .set_token_uri(TokenUrl::from_url(metadata.token_endpoint.clone()))
    }
}

/// `Url` adds a slash to a bare origin, which is registered without one.
fn as_registered(uri: &url::Url) -> RedirectUrl {
    let origin = (uri.path() == "/").then(|| uri.origin().ascii_serialization());
    let bare = origin.and_then(|origin| RedirectUrl::new(origin).ok());
    bare.unwrap_or_else(|| RedirectUrl::from_url(uri.clone()))
}

impl AccessToken {
    pub(crate) fn lasting(secret: SecretString, lifetime: SignedDuration, now: Timestamp) -> Self {
        Self {
            secret,
            renew_at: after(now, lifetime - RENEWAL_MARGIN.min(lifetime / 2)),
            expires_at: after(now, lifetime),
        }
    }
}

impl Tokens {
    pub(crate) fn from_reply(reply: &TokenReply, now: Timestamp) -> Self {
        let lifetime = reply
            .expires_in()
            .and_then(|lifetime| SignedDuration::try_from(lifetime).ok())
            .unwrap_or(UNSTATED_LIFETIME);
        let secret = reply.access_token().secret().as_str().into();
        let mut access = AccessToken::lasting(secret, lifetime, now);
        let refresh_in = reply.extra_fields().refresh_in.as_ref();
        let refresh_in = refresh_in.and_then(serde_json::Value::as_i64);
        if let Some(seconds) = refresh_in.filter(|seconds| *seconds > 0) {
            let advised = after(now, SignedDuration::from_secs(seconds));
            access.renew_at = access.renew_at.min(advised);
        }
        Self {
            access,
            refresh: reply.refresh_token().map(|t| t.secret().as_str().into()),
        }
    }
}

impl From<RequestTokenError<Error, BasicErrorResponse>> for Error {
    fn from(error: RequestTokenError<Error, BasicErrorResponse>) -> Self {
        match error {
            // Refusals arrive this way too: the adapter reads them, to keep Entra's extra fields.
            RequestTokenError::Request(error) => error,
            _ => unexpected_json(),
        }
    }
}
