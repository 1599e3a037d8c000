//! The token endpoint: which grants it accepts.

use super::client::{self, Proof};
use super::grants::{SignIn, invalid_grant};
use super::issue::Issuer;
use super::scopes::{OwnApi, Scopes};
use super::step_up::{self, ClaimsRequest};
use super::{Authority, Refusal, check_form_post, claims, redirect_uri, required};
use crate::CLIENT_ID;
use crate::http::{Form, Reply, Request};
use crate::tenant::Tenant;

pub fn answer(
    tenant: &Tenant,
    authority: Authority,
    request: &Request,
    form: &Form,
) -> Result<Reply, Refusal> {
    check_form_post(request, form)?;
    let grant_type = required(form, "grant_type")?;
    let issuer = Issuer {
        tenant,
        authority,
        proof: client::authenticate(tenant, authority, request, form)?,
        claims: ClaimsRequest::of(form)?,
        wants_client_info: form.get("client_info") == Some("1"),
    };
    match grant_type {
        "authorization_code" => redeem_code(issuer, form),
        "refresh_token" => refresh(issuer, form),
        "client_credentials" => client_credentials(issuer, form),
        "urn:ietf:params:oauth:grant-type:jwt-bearer" => on_behalf_of(issuer, form),
        // The short name is the one that MSAL sends.
        "urn:ietf:params:oauth:grant-type:device_code" | "device_code" => poll(issuer, form),
        other => Err(Refusal::new(
            "unsupported_grant_type",
            70003,
            format!("The grant type '{other}' is not supported."),
        )),
    }
}

fn invalid_request(number: u32, message: &str) -> Refusal {
    Refusal::new("invalid_request", number, message)
}

fn scope_text(form: &Form) -> Option<&str> {
    form.get("scope").filter(|scope| !scope.trim().is_empty())
}

fn redeem_code(mut issuer: Issuer, form: &Form) -> Result<Reply, Refusal> {
    let tenant = issuer.tenant;
    let (code, redirect_uri) = (required(form, "code")?, required(form, "redirect_uri")?);
    if !redirect_uri::is_for_public_clients(redirect_uri) {
        issuer.proof.require_credential()?;
    }
    let scope = scope_text(form).ok_or_else(|| {
        invalid_request(28003, "The scope cannot be empty when redeeming a code.")
    })?;
    let scopes = Scopes::parse(tenant, scope)?;
    let now = tenant.token_clock();
    let authorization = tenant.grants.lock().redeem_code(code, now)?;
    let sign_in = &authorization.sign_in;
    if ![authorization.authority, Authority::of(sign_in.user)].contains(&issuer.authority) {
        return Err(invalid_grant(
            700005,
            "The authorization code was issued by another tenant.",
        ));
    }
    if redirect_uri != authorization.redirect_uri {
        return Err(invalid_grant(
            50011,
            "The redirect URI differs from the one the code was issued for.",
        ));
    }
    match (&authorization.challenge, form.get("code_verifier")) {
        (None, None) if issuer.proof != Proof::None => {}
        (Some(challenge), Some(verifier)) if challenge.is_met_by(verifier) => {}
        _ => {
            return Err(invalid_grant(
                501481,
                "The code_verifier does not match the code_challenge.",
            ));
        }
    }
    issuer.claims.handles_challenges |= authorization.handles_challenges;
    issuer.for_user(sign_in, &scopes, authorization.nonce.as_deref())
}

fn refresh(issuer: Issuer, form: &Form) -> Result<Reply, Refusal> {
    let tenant = issuer.tenant;
    let now = tenant.token_clock();
    let renewal = tenant
        .grants
        .lock()
        .redeem_refresh_token(required(form, "refresh_token")?, now)?;
    if renewal.needs_credential {
        issuer.proof.require_credential()?;
    }
    match scope_text(form)
        .map(|scope| Scopes::parse(tenant, scope))
        .transpose()?
    {
        Some(scopes) if scopes.own_api != Some(OwnApi::ByUri) => {
            issuer.for_user(&renewal.sign_in, &scopes, None)
        }
        _ => Err(invalid_request(
            90009,
            "The application is requesting a token for itself, which is supported only if the scope names it by GUID.",
        )),
    }
}

fn client_credentials(issuer: Issuer, form: &Form) -> Result<Reply, Refusal> {
    issuer.proof.require_credential()?;
    let tenant_id = issuer.authority.tenant_id().ok_or_else(|| {
        invalid_request(50059, "An app-only token needs a tenant's own endpoint.")
    })?;
    let scope = required(form, "scope")?;
    if scope.contains(' ') || !scope.ends_with("/.default") {
        let message = "The scope for client credentials must be one resource and '/.default'.";
        return Err(Refusal::new("invalid_scope", 70011, message));
    }
    issuer.for_app(tenant_id, &Scopes::parse(issuer.tenant, scope)?)
}

fn poll(issuer: Issuer, form: &Form) -> Result<Reply, Refusal> {
    let (code, now) = (required(form, "device_code")?, issuer.tenant.token_clock());
    let (sign_in, scopes) = issuer.tenant.devices.lock().redeem(code, now)?;
    issuer.for_user(&sign_in, &scopes, None)
}

fn on_behalf_of(issuer: Issuer, form: &Form) -> Result<Reply, Refusal> {
    issuer.proof.require_credential()?;
    if required(form, "requested_token_use")? != "on_behalf_of" {
        return Err(invalid_request(
            90023,
            "requested_token_use must be 'on_behalf_of'.",
        ));
    }
    let scopes = Scopes::parse(issuer.tenant, required(form, "scope")?)?;
    let sign_in = check_assertion(issuer.tenant, required(form, "assertion")?)?;
    step_up::check_exchange(issuer.tenant, &sign_in, issuer.claims)?;
    issuer.for_user(&sign_in, &scopes, None)
}

fn check_assertion(tenant: &Tenant, assertion: &str) -> Result<SignIn, Refusal> {
    let invalid = || {
        invalid_grant(
            50013,
            "The assertion is not a user's access token issued for this application.",
        )
    };
    let claims = tenant.keys.lock().verify(assertion).ok_or_else(invalid)?;
    if ["scp", "appid", "azp"]
        .iter()
        .all(|name| claims[name].is_null())
    {
        return Err(invalid_request(
            240002,
            "An ID token cannot be used as a jwt-bearer grant.",
        ));
    }
    let is_for_the_app = claims["aud"]
        .as_str()
        .is_some_and(|audience| audience.ends_with(CLIENT_ID));
    if !is_for_the_app || claims["scp"].is_null() {
        return Err(invalid());
    }
    let time = |claim: &str| claims[claim].as_i64().ok_or_else(invalid);
    if !(time("nbf")?..time("exp")?).contains(&tenant.token_clock()) {
        return Err(invalid_grant(
            500133,
            "The assertion is not within its valid time range.",
        ));
    }
    claims::sign_in(&claims).ok_or_else(invalid)
}
