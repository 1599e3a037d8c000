//! The authorize endpoint: checks the request, finds out who is signing in, and issues a code.

use super::callback::Callback;
use super::grants::{Authorization, Challenge};
use super::scopes::Scopes;
use super::step_up::ClaimsRequest;
use super::{Authority, Refusal, claims, consent, pages, required, session};
use crate::company::Person;
use crate::http::{Form, Reply, Request};
use crate::tenant::Tenant;

pub fn answer(
    tenant: &Tenant,
    authority: Authority,
    request: &Request,
    picked: &Form,
) -> Result<Reply, Refusal> {
    let query = Form::parse(request.query());
    let callback = Callback::registered(tenant, &query)?;
    Ok(sign_in(tenant, authority, request, picked, &callback)
        .unwrap_or_else(|refusal| callback.refuse(&refusal, &[])))
}

fn sign_in(
    tenant: &Tenant,
    authority: Authority,
    request: &Request,
    picked: &Form,
    callback: &Callback,
) -> Result<Reply, Refusal> {
    let query = callback.query;
    if required(query, "response_type")? != "code" {
        let message = "Only response_type 'code' is enabled for the application.";
        return Err(Refusal::new("unsupported_response_type", 700054, message));
    }
    check_one_of(query, "response_mode", &["query", "fragment", "form_post"])?;
    check_one_of(
        query,
        "prompt",
        &["login", "none", "consent", "select_account"],
    )?;
    check_one_of(query, "code_challenge_method", &["plain", "S256"])?;
    let challenge = challenge(query)?;
    let scopes = Scopes::parse(tenant, required(query, "scope")?)?;
    let claims = ClaimsRequest::of(query)?;

    // Nothing tells the app that it was the "Need admin approval" page that was left.
    if picked.get("cancel") == Some("approval") {
        return Ok(callback.send(&[("error", "access_denied"), ("error_subcode", "cancel")]));
    }
    let Some(user) = chosen_user(tenant, request, query, picked)? else {
        return Ok(pages::account_picker(authority));
    };
    if query.get("prompt") == Some("none") {
        authority.check_account(user)?;
        scopes.consented_graph_scopes(tenant, user, "consent_required")?;
        let has_stepped_up = session::current(tenant, request).is_some_and(|one| one.stepped_up);
        if claims.steps_up && !has_stepped_up {
            let message = "The user must use multi-factor authentication.";
            return Err(Refusal::new("interaction_required", 50076, message));
        }
    }
    if let Err(refusal) = authority.check_account(user) {
        return Ok(pages::refusal(&refusal));
    }
    let insists = query.get("prompt") == Some("consent");
    if let Some(page) = consent::ask_user(tenant, user, &scopes, insists, picked)? {
        return Ok(page);
    }

    let (sign_in, cookie) = session::begin(tenant, request, user, claims.steps_up);
    let session_state = sign_in.session_id.clone();
    let authorization = Authorization {
        sign_in,
        authority,
        handles_challenges: claims.handles_challenges,
        redirect_uri: required(query, "redirect_uri")?.to_owned(),
        challenge,
        nonce: query.get("nonce").map(String::from),
    };
    let now = tenant.token_clock();
    let code = tenant.grants.lock().issue_code(authorization, now);
    Ok(callback
        .send(&[("code", &code), ("session_state", &session_state)])
        .with_header("Set-Cookie", cookie))
}

/// `None` means that the person has to be asked.
fn chosen_user(
    tenant: &Tenant,
    request: &Request,
    query: &Form,
    picked: &Form,
) -> Result<Option<&'static Person>, Refusal> {
    if picked.get("cancel").is_some() {
        return Err(Refusal::new(
            "access_denied",
            Refusal::NO_NUMBER,
            "The user cancelled the sign-in.",
        ));
    }
    if let Some(account) = picked.get("account") {
        return Ok(claims::hinted_person(account));
    }
    let signed_in = session::current(tenant, request).map(|sign_in| sign_in.user);
    let wanted = query
        .get("login_hint")
        .map_or(signed_in, claims::hinted_person);
    match (query.get("prompt"), wanted, signed_in) {
        (None | Some("consent"), ..) => Ok(wanted),
        (Some("none"), Some(user), Some(current)) if user.id == current.id => Ok(wanted),
        (Some("none"), ..) => {
            let message = "A silent sign-in was requested, but the user is not signed in.";
            Err(Refusal::new("login_required", 50058, message))
        }
        _ => Ok(None),
    }
}

fn check_one_of(query: &Form, name: &str, allowed: &[&str]) -> Result<(), Refusal> {
    match query.get(name) {
        Some(value) if !allowed.contains(&value) => Err(Refusal::new(
            "invalid_request",
            90023,
            format!("'{value}' is not a supported {name}."),
        )),
        _ => Ok(()),
    }
}

fn challenge(query: &Form) -> Result<Option<Challenge>, Refusal> {
    match (
        query.get("code_challenge"),
        query.get("code_challenge_method"),
    ) {
        (None, None) => Ok(None),
        (Some(text), Some("S256")) if text.len() == 43 && Challenge::is_well_formed(text) => {
            Ok(Some(Challenge::S256(text.to_owned())))
        }
        (Some(text), None | Some("plain")) if Challenge::is_well_formed(text) => {
            Ok(Some(Challenge::Plain(text.to_owned())))
        }
        _ => Err(Refusal::new(
            "invalid_request",
            501491,
            "The code_challenge has an invalid size or form.",
        )),
    }
}
