//! The authorization code flow, with PKCE, state and nonce.

use std::fmt;

use jiff::Timestamp;
use oauth2::{
    AuthUrl, AuthorizationCode, CsrfToken, PkceCodeChallenge, PkceCodeVerifier, Scope, TokenUrl,
};
use serde::{Deserialize, Serialize};
use url::Url;

use crate::{ANY_ORGANISATION, Challenge, Entra, Error, IdTokenError, Identity, Tokens};

/// A pending sign-in has to fit in a cookie. Graph repeats a challenge that was left out.
const LONGEST_KEPT_CHALLENGE: usize = 768;

#[derive(Clone, Copy, Debug, Default)]
pub struct SignInOptions<'a> {
    /// Scopes to get consent for now, because an On-Behalf-Of exchange cannot ask.
    pub downstream_scopes: &'a [String],
    pub login_hint: Option<&'a str>,
    /// Shows the account picker even if the browser is signed in. Overrides `login_hint`.
    pub select_account: bool,
    pub challenge: Option<&'a Challenge>,
    /// Shows nothing, and fails if something would have to be shown. Overrides `select_account`.
    pub silent: bool,
    /// The GUID of the tenant to sign in to, for an app that serves several.
    pub tenant: Option<&'a str>,
}

/// The secrets of one sign-in attempt. Keep them, unreadable, with the browser that began it.
#[derive(Deserialize, Serialize)]
pub struct PendingSignIn {
    state: String,
    nonce: String,
    verifier: String,
    /// A code works only at the tenant that issued it.
    tenant: Option<String>,
    challenge: Option<Challenge>,
}

impl PendingSignIn {
    /// What the callback's `state` parameter must be. It is base64url.
    pub fn state(&self) -> &str {
        &self.state
    }

    /// What the sign-in was begun to meet. The first exchange afterwards should carry it too.
    pub fn challenge(&self) -> Option<&Challenge> {
        self.challenge.as_ref()
    }
}

impl fmt::Debug for PendingSignIn {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("PendingSignIn").finish_non_exhaustive()
    }
}

/// Only an endpoint for any organisation changes.
fn at_tenant(endpoint: &Url, tenant: Option<&str>) -> Url {
    let mut changed = endpoint.clone();
    let rest = endpoint
        .path()
        .strip_prefix(&format!("/{ANY_ORGANISATION}/"));
    if let Some((tenant, rest)) = tenant.zip(rest) {
        changed.set_path(&format!("/{tenant}/{rest}"));
    }
    changed
}

impl Entra {
    /// Returns where to send the browser, and what to keep until it comes back.
    pub async fn begin_sign_in(
        &self,
        options: SignInOptions<'_>,
        now: Timestamp,
    ) -> Result<(Url, PendingSignIn), Error> {
        let metadata = self.metadata(now).await?;
        let endpoint = at_tenant(&metadata.authorization_endpoint, options.tenant);
        let client = self
            .oauth(&metadata)
            .set_auth_uri(AuthUrl::from_url(endpoint));
        let (challenge, verifier) = PkceCodeChallenge::new_random_sha256();
        let nonce = CsrfToken::new_random().into_secret();

        let mut request = client
            .authorize_url(CsrfToken::new_random)
            .add_scope(Scope::new(self.own_scopes()))
            .add_scopes(options.downstream_scopes.iter().cloned().map(Scope::new))
            .set_pkce_challenge(challenge)
            .add_extra_param("response_mode", "query")
            .add_extra_param("nonce", nonce.clone());
        if let Some(claims) = self.claims_parameter(options.challenge) {
            request = request.add_extra_param("claims", claims);
        }
        let prompts = [
            (options.silent, "none"),
            (options.select_account, "select_account"),
        ];
        if let Some((_, prompt)) = prompts.into_iter().find(|(is_wanted, _)| *is_wanted) {
            request = request.add_extra_param("prompt", prompt);
        }
        if let Some(hint) = options.login_hint.filter(|_| !options.select_account) {
            request = request.add_extra_param("login_hint", hint);
        }

        let (url, state) = request.url();
        let fits = |challenge: &&Challenge| challenge.to_string().len() <= LONGEST_KEPT_CHALLENGE;
        let pending = PendingSignIn {
            state: state.into_secret(),
            nonce,
            verifier: verifier.into_secret(),
            tenant: options.tenant.map(str::to_owned),
            challenge: options.challenge.filter(fits).cloned(),
        };
        Ok((url, pending))
    }

    /// Redeems the callback's code and checks the ID token that comes with the tokens.
    ///
    /// The caller has matched the callback's `state` to `pending`.
    pub async fn finish_sign_in(
        &self,
        pending: &PendingSignIn,
        code: &str,
        now: Timestamp,
    ) -> Result<(Identity, Tokens), Error> {
        let metadata = self.metadata(now).await?;
        let endpoint = at_tenant(&metadata.token_endpoint, pending.tenant.as_deref());
        let reply = self
            .oauth(&metadata)
            .set_token_uri(TokenUrl::from_url(endpoint))
            .exchange_code(AuthorizationCode::new(code.to_owned()))
            .set_pkce_verifier(PkceCodeVerifier::new(pending.verifier.clone()))
            // A token request may name one resource, so the downstream scopes stay out.
            .add_extra_param("scope", self.own_scopes())
            .request_async(&self.authenticated(now))
            .await?;

        let token = reply.extra_fields().id_token.as_deref();
        let token = token.ok_or(IdTokenError::Absent)?;
        let identity = self
            .check_id_token(token, &metadata, Some(&pending.nonce), now)
            .await?;
        Ok((identity, Tokens::from_reply(&reply, now)))
    }
}
