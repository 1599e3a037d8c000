//! The Entra ID v2.0 endpoints, for two tenants and one app registration.

mod apis;
mod authority;
mod authorize;
mod callback;
mod certificate;
mod claims;
mod client;
mod consent;
mod device;
mod discovery;
mod error;
mod grants;
mod host_sso;
mod issue;
mod jwt;
mod keys;
mod pages;
mod redirect_uri;
mod scopes;
mod session;
mod step_up;
mod token;

pub use apis::Api;
use authority::Authority;
pub use certificate::Certificate;
pub use claims::handed_over_claims;
pub use client::federated_claims;
pub use device::Devices;
use error::Refusal;
pub use grants::{Grants, GraphGrant, Renewal, SignIn};
pub use host_sso::host_token;
pub use keys::KeyRing;
pub use redirect_uri::check_registrable;
pub use scopes::{known_graph_scope, needs_admin};
pub use step_up::{ClaimsRequest, graph_challenge};

use crate::CLIENT_ID;
use crate::company::Person;
use crate::control::{LogEntry, Service};
use crate::http::{Form, Reply, Request};
use crate::tenant::Tenant;

pub async fn answer(tenant: &Tenant, request: &Request) -> Reply {
    let form = Form::parse(&request.body);
    let user = user_behind(tenant, request, &form);
    let ticket = tenant.log.begin(LogEntry {
        grant_type: form.get("grant_type").map(String::from),
        ..LogEntry::new(Service::Entra, request, user)
    });
    let fault = tenant.faults.take(&request.target, user);
    fault.wait().await;
    let reply = fault
        .reply(error::injected)
        .unwrap_or_else(|| route(tenant, request, &form));
    tenant.log.finish(ticket, &reply, Vec::new());
    reply
}

fn route(tenant: &Tenant, request: &Request, form: &Form) -> Reply {
    use discovery::Version::{V1, V2};

    let path = request.path().trim_start_matches('/');
    let (segment, endpoint) = path.split_once('/').unwrap_or((path, ""));
    let authority = Authority::parse(segment);
    let serving = || authority.clone()?.serving_the_app(tenant);
    let for_programs =
        |reply: Result<Reply, Refusal>| reply.unwrap_or_else(|refusal| refusal.json());
    // Even on a redirect, the policy cuts a popup off from its opener.
    let for_people = |reply: Result<Reply, Refusal>| {
        reply
            .unwrap_or_else(|refusal| pages::refusal(&refusal))
            .with_header("Cross-Origin-Opener-Policy", "same-origin")
    };
    let document = |version| {
        authority
            .clone()
            .map(|at| discovery::document(tenant, at, version))
    };
    let keys = |version| {
        authority
            .clone()
            .map(|at| discovery::keys(tenant, at, version))
    };

    match (request.method.as_str(), endpoint) {
        ("GET", "v2.0/.well-known/openid-configuration") => for_programs(document(V2)),
        ("GET", ".well-known/openid-configuration") => for_programs(document(V1)),
        ("GET", "discovery/v2.0/keys") => for_programs(keys(V2)),
        ("GET", "discovery/keys") => for_programs(keys(V1)),
        ("GET" | "POST", "oauth2/v2.0/authorize") => {
            for_people(serving().and_then(|at| authorize::answer(tenant, at, request, form)))
        }
        ("GET" | "POST", "v2.0/adminconsent") => {
            for_people(serving().and_then(|at| consent::ask_admin(tenant, at, request, form)))
        }
        ("GET" | "POST", "") if segment == device::PAGE => {
            for_people(device::page(tenant, request, form))
        }
        (_, "oauth2/v2.0/devicecode") => {
            for_programs(serving().and_then(|at| device::begin(tenant, at, request, form)))
                .with_header("Cache-Control", "no-store")
        }
        ("GET", "oauth2/v2.0/logout") => for_people(
            authority
                .clone()
                .and_then(|_| session::log_out(tenant, request)),
        ),
        (_, "oauth2/v2.0/token") => {
            for_programs(serving().and_then(|at| token::answer(tenant, at, request, form)))
                .with_header("Cache-Control", "no-store")
        }
        _ => pages::not_found(),
    }
}

/// Whom a request is about, worked out before it is checked, for the log and for fault rules.
fn user_behind(tenant: &Tenant, request: &Request, form: &Form) -> Option<&'static Person> {
    let query = Form::parse(request.query());
    if let Some(hint) = form.get("account").or(query.get("login_hint")) {
        return claims::hinted_person(hint);
    }
    if let Some(assertion) = form.get("assertion") {
        return claims::subject(&tenant.keys.lock().verify(assertion)?);
    }
    match form.get("code").or(form.get("refresh_token")) {
        Some(grant) => tenant.grants.lock().holder(grant),
        None => session::current(tenant, request).map(|sign_in| sign_in.user),
    }
}

fn check_client_id(client_id: &str) -> Result<(), Refusal> {
    if client_id.eq_ignore_ascii_case(CLIENT_ID) {
        return Ok(());
    }
    let message = format!("Application '{client_id}' was not found in the directory.");
    Err(Refusal::new("unauthorized_client", 700016, message))
}

fn required<'a>(form: &'a Form, name: &str) -> Result<&'a str, Refusal> {
    form.get(name)
        .filter(|value| !value.is_empty())
        .ok_or_else(|| {
            Refusal::new(
                "invalid_request",
                900144,
                format!("The request must contain the parameter '{name}'."),
            )
        })
}

fn check_form_post(request: &Request, form: &Form) -> Result<(), Refusal> {
    if request.method != "POST" {
        let message = "The endpoint only accepts POST requests.";
        return Err(Refusal::new("invalid_request", 900561, message));
    }
    if !request.has_content_type("application/x-www-form-urlencoded") {
        let message = "The request body must be a URL-encoded form.";
        return Err(Refusal::new("invalid_request", 900144, message));
    }
    check_no_repeats(form)
}

fn check_no_repeats(form: &Form) -> Result<(), Refusal> {
    form.repeated_name().map_or(Ok(()), |name| {
        Err(Refusal::new(
            "invalid_request",
            9000411,
            format!("The parameter '{name}' is duplicated."),
        ))
    })
}
