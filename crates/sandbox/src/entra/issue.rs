//! The token endpoint's replies, once a grant has been accepted.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use serde_json::{Value, json};

use super::client::Proof;
use super::grants::{GraphGrant, Renewal, SignIn};
use super::scopes::{OWN_SCOPE, Scopes};
use super::step_up::ClaimsRequest;
use super::{Authority, Refusal, claims};
use crate::TENANT_ID;
use crate::company::{Person, service_principal};
use crate::http::Reply;
use crate::tenant::Tenant;

/// The Graph application permission that the app has in its home tenant.
const GRAPH_APP_ROLE: &str = "User.Read.All";

/// What is known of a token request, whatever its grant.
#[derive(Clone, Copy)]
pub struct Issuer<'a> {
    pub tenant: &'a Tenant,
    pub authority: Authority,
    pub proof: Proof,
    pub claims: ClaimsRequest,
    /// MSAL asks for `client_info`, and keys its accounts by it.
    pub wants_client_info: bool,
}

impl Issuer<'_> {
    pub fn for_user(
        self,
        sign_in: &SignIn,
        scopes: &Scopes,
        nonce: Option<&str>,
    ) -> Result<Reply, Refusal> {
        let (tenant, user) = (self.tenant, sign_in.user);
        self.authority.check_account(user)?;
        scopes.check_one_resource()?;
        let graph_scopes = scopes.consented_graph_scopes(tenant, user, "invalid_grant")?;
        let mut body = match (scopes.own_api, scopes.apis.first()) {
            (_, Some(resource @ (api, audience))) => {
                let mut body = self.api_token(claims::api_token(
                    tenant,
                    user.tenant_id(),
                    resource,
                    Some(user),
                ))?;
                body["scope"] = format!("{audience}/{}", api.permission()).into();
                body
            }
            (Some(api), None) => {
                let mut body =
                    self.own_token(claims::access_token(tenant, sign_in, api, self.proof))?;
                body["scope"] = format!("{}/{OWN_SCOPE}", api.identifier()).into();
                body
            }
            (None, None) => {
                // Entra reports scopes in another form than they were asked for, and adds to them.
                let prefixed = graph_scopes
                    .iter()
                    .map(|scope| format!("{}/{scope} ", tenant.graph_origin));
                let scope = prefixed.collect::<String>() + "profile openid email";
                let mut body =
                    self.graph_token(user, graph_scopes, self.claims, sign_in.stepped_up);
                body["scope"] = scope.into();
                body
            }
        };
        if scopes.has("offline_access") {
            let renewal = Renewal {
                sign_in: sign_in.clone(),
                needs_credential: self.proof != Proof::None,
            };
            let now = tenant.token_clock();
            body["refresh_token"] = (tenant.grants.lock().issue_refresh_token(renewal, now)).into();
        }
        if scopes.has("openid") {
            body["id_token"] =
                (self.sign(&claims::id_token(tenant, sign_in, scopes, nonce))?).into();
        }
        if self.wants_client_info {
            let info = json!({ "uid": user.id, "utid": user.tenant_id() });
            body["client_info"] = URL_SAFE_NO_PAD.encode(info.to_string()).into();
        }
        Ok(Reply::json(200, body))
    }

    pub fn for_app(self, tenant_id: &'static str, scopes: &Scopes) -> Result<Reply, Refusal> {
        scopes.check_one_resource()?;
        let body = match (scopes.own_api, scopes.apis.first()) {
            (_, Some(resource)) => {
                self.api_token(claims::api_token(self.tenant, tenant_id, resource, None))?
            }
            (Some(api), None) => {
                self.own_token(claims::app_token(self.tenant, tenant_id, api, self.proof))?
            }
            (None, None) => {
                let roles = (tenant_id == TENANT_ID).then(|| GRAPH_APP_ROLE.to_owned());
                let (roles, claims) = (Vec::from_iter(roles), ClaimsRequest::default());
                self.graph_token(service_principal(), roles, claims, false)
            }
        };
        Ok(Reply::json(200, body))
    }

    fn own_token(self, claims: Value) -> Result<Value, Refusal> {
        let seconds = self.tenant.settings.lock().access_token_seconds;
        Ok(bearer(self.sign(&claims)?, seconds))
    }

    fn api_token(self, claims: Value) -> Result<Value, Refusal> {
        let seconds = self.tenant.settings.lock().graph_token_seconds;
        Ok(bearer(self.sign(&claims)?, seconds))
    }

    fn graph_token(
        self,
        user: &'static Person,
        scopes: Vec<String>,
        claims: ClaimsRequest,
        stepped_up: bool,
    ) -> Value {
        let seconds = self.tenant.settings.lock().graph_token_seconds;
        let grant = GraphGrant {
            user,
            scopes,
            expires: self.tenant.token_clock() + i64::from(seconds),
            claims,
            stepped_up,
        };
        let mut body = bearer(self.tenant.grants.lock().issue_graph_token(grant), seconds);
        let refresh_in = self.tenant.settings.lock().graph_refresh_seconds;
        if refresh_in > 0 {
            body["refresh_in"] = refresh_in.into();
        }
        body
    }

    fn sign(self, claims: &Value) -> Result<String, Refusal> {
        let token = self.tenant.keys.lock().sign(claims);
        token.ok_or_else(|| Refusal::new("server_error", 50000, "The token could not be signed."))
    }
}

fn bearer(access_token: String, seconds: u32) -> Value {
    json!({
        "token_type": "Bearer",
        "expires_in": seconds,
        "ext_expires_in": seconds,
        "access_token": access_token,
    })
}
