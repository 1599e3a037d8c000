//! The token that Teams or Office gets for the app, with no prompt, for whoever uses the host.

use serde::Deserialize;
use url::{Position, Url};

use super::client::Proof;
use super::grants::SignIn;
use super::scopes::OwnApi;
use super::step_up::ClaimsRequest;
use super::{Authority, Refusal, claims};
use crate::CLIENT_ID;
use crate::tenant::Tenant;

/// Microsoft's clients for Teams, Microsoft 365, Outlook and Office.
const PRE_AUTHORISED: [&str; 9] = [
    "1fec8e78-bce4-4aaf-ab1b-5451cc387264",
    "5e3ce6c0-2b1f-4285-8d4b-75ee78787346",
    "4765445b-32c6-49b0-83e6-1d93765276ca",
    "0ec893e0-5785-4de6-99da-4ed124e5296c",
    "d3590ed6-52b3-4102-aeff-aad2292ab01c",
    "bc59ab01-8403-45c6-8796-ac3ef710b3e3",
    "27922004-5251-4030-b22d-91ecd9a37ea4",
    "ea5a67f6-b6f3-4338-b240-c655ddc3cc8e",
    "93d53678-613d-4013-afc1-62e9e444a0a5",
];

#[derive(Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct HostRequest {
    upn: String,
    client_id: String,
    resource: String,
    /// A claims challenge, which the user is taken to meet.
    claims: Option<String>,
}

/// It names the host that serves the app's pages.
fn app_id_uri(tenant: &Tenant) -> Option<String> {
    let app = Url::parse(tenant.redirect_uris.first()?).ok()?;
    let host = &app[Position::BeforeHost..Position::AfterPort];
    Some(format!("api://{host}/{CLIENT_ID}"))
}

pub fn host_token(tenant: &Tenant, request: &HostRequest) -> Result<String, String> {
    issue(tenant, request).map_err(|refusal| refusal.description())
}

fn issue(tenant: &Tenant, request: &HostRequest) -> Result<String, Refusal> {
    let HostRequest {
        upn,
        client_id,
        resource,
        ..
    } = request;
    if app_id_uri(tenant).as_ref() != Some(resource) {
        let message = format!("The resource principal '{resource}' was not found in the tenant.");
        return Err(Refusal::new("invalid_resource", 500011, message));
    }
    if !PRE_AUTHORISED.contains(&client_id.as_str()) {
        let message = format!("The client '{client_id}' is not pre-authorised for '{resource}'.");
        return Err(Refusal::new("invalid_grant", 65001, message));
    }
    let user = claims::hinted_person(upn).ok_or_else(|| {
        let message = format!("The account '{upn}' is not in the tenant.");
        Refusal::new("invalid_grant", 50020, message)
    })?;
    Authority::of(user).serving_the_app(tenant)?;

    let sign_in = SignIn {
        stepped_up: ClaimsRequest::parse(request.claims.as_deref())?.steps_up,
        ..SignIn::new(user)
    };
    let mut claims = claims::access_token(tenant, &sign_in, OwnApi::ByUri, Proof::None);
    if claims["ver"] == "2.0" {
        claims["azp"] = client_id.as_str().into();
    } else {
        claims["appid"] = client_id.as_str().into();
        claims["aud"] = resource.as_str().into();
    }
    let token = tenant.keys.lock().sign(&claims);
    token.ok_or_else(|| Refusal::new("server_error", 50000, "The token could not be signed."))
}
