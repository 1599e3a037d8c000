//! Credentials and tokens that tests need from outside the app's own flows.

use serde_json::Value;

use super::{Control, ControlError, account};
use crate::entra::{self, Certificate, ClaimsRequest, GraphGrant, Renewal, SignIn};

impl Control {
    /// Uploads an RSA certificate to the app registration.
    pub fn register_certificate(&self, der: &[u8]) -> Result<(), ControlError> {
        let certificate = Certificate::parse(der).ok_or(ControlError::InvalidCertificate)?;
        self.tenant.certificates.lock().push(certificate);
        Ok(())
    }

    /// Signs in the device that shows `user_code`, as the user with this UPN or id.
    pub fn approve_device(&self, user_code: &str, user: &str) -> Result<(), ControlError> {
        let (user, now) = (account(user)?, self.tenant.token_clock());
        let approval = self.tenant.devices.lock().approve(user_code, user, now);
        approval.map_err(|refusal| ControlError::Device(refusal.message))
    }

    /// A token of the workload identity that the app registration trusts.
    pub fn federated_token(&self) -> String {
        self.mint(entra::federated_claims(&self.tenant))
    }

    /// An access token for the app's own API, as Teams would hand over.
    ///
    /// # Panics
    /// If no account has this UPN or id.
    pub fn user_token(&self, user: &str) -> String {
        self.try_user_token(user)
            .unwrap_or_else(|error| panic!("{error}"))
    }

    pub(super) fn try_user_token(&self, user: &str) -> Result<String, ControlError> {
        Ok(self.mint(entra::handed_over_claims(&self.tenant, account(user)?)))
    }

    /// An access token for the app's own API, as a custom connector would send.
    pub fn connector_token(&self, user: &str) -> Result<String, ControlError> {
        let mut claims = entra::handed_over_claims(&self.tenant, account(user)?);
        let client = if claims["ver"] == "2.0" {
            "azp"
        } else {
            "appid"
        };
        claims[client] = crate::CONNECTOR_CLIENT_ID.into();
        Ok(self.mint(claims))
    }

    /// Takes a refresh token from an earlier sandbox as issued to `user` just now. One that a
    /// confidential client got `needs_credential` to be redeemed.
    pub fn register_refresh_token(
        &self,
        token: &str,
        user: &str,
        needs_credential: bool,
    ) -> Result<(), ControlError> {
        let renewal = Renewal {
            sign_in: SignIn::new(account(user)?),
            needs_credential,
        };
        let now = self.tenant.token_clock();
        let mut grants = self.tenant.grants.lock();
        grants.register_refresh_token(token, renewal, now);
        Ok(())
    }

    /// Takes a Graph token from an earlier sandbox as issued to `user` just now, with the scopes
    /// that have admin consent.
    pub fn register_graph_token(&self, token: &str, user: &str) -> Result<(), ControlError> {
        let settings = self.settings();
        let grant = GraphGrant {
            user: account(user)?,
            scopes: settings.consented_scopes,
            expires: self.tenant.token_clock() + i64::from(settings.graph_token_seconds),
            claims: ClaimsRequest::default(),
            stepped_up: false,
        };
        self.tenant.grants.lock().register_graph_token(token, grant);
        Ok(())
    }

    /// Signs any claims with the current key, to make tokens with a defect.
    pub fn mint(&self, claims: Value) -> String {
        let token = self.tenant.keys.lock().sign(&claims);
        token.expect("a generated RSA key signs any message")
    }
}
