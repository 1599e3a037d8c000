//! Power Automate's HTTP triggers and their discovery, and the Dataverse tables that go with them.

pub mod catalog;
mod config;
mod dataverse;
mod discovery;
mod state;
mod trigger;

use serde_json::{Value, json};

pub use config::config;
pub use state::{Flows, Origins};

use crate::company::{Person, account};
use crate::control::{LogEntry, Service, StrayRequest};
use crate::http::{Outcome, Reply, Request};
use crate::tenant::Tenant;

#[derive(Clone, Copy)]
pub enum Host {
    Triggers,
    Management,
    Dataverse,
}

pub async fn answer(tenant: &Tenant, host: Host, request: &Request) -> Reply {
    let user = bearer_user(tenant, request);
    let service = match host {
        Host::Triggers | Host::Management => Service::Flow,
        Host::Dataverse => Service::Dataverse,
    };
    let ticket = tenant.log.begin(LogEntry::new(service, request, user));
    let call = matches!(host, Host::Triggers).then(|| trigger::record(tenant, request, user));
    let fault = tenant.faults.take(&request.target, user);
    fault.wait().await;
    let outcome = match (fault.reply(injected), host) {
        (Some(reply), _) => Ok(reply),
        (None, Host::Triggers) => trigger::answer(tenant, request, call.flatten()).await,
        (None, Host::Management) => discovery::answer(tenant, request),
        (None, Host::Dataverse) => dataverse::answer(tenant, request),
    };
    let reply = outcome.unwrap_or_else(|refusal| refusal);
    tenant.log.finish(ticket, &reply, Vec::new());
    reply
}

/// The unlisted host only notes what it is sent.
pub fn answer_stray(tenant: &Tenant, request: &Request) -> Reply {
    tenant.flows.state.lock().strays.push(StrayRequest {
        method: request.method.to_string(),
        path: request.path().to_owned(),
        has_bearer: request.headers.contains_key("authorization"),
        body: String::from_utf8_lossy(&request.body).into_owned(),
    });
    error(404, "NotFound", "Nothing is served here.")
}

fn error(status: u16, code: &str, message: impl Into<String>) -> Reply {
    Reply::json(
        status,
        json!({ "error": { "code": code, "message": message.into() } }),
    )
}

fn injected(status: u16, code: Option<&str>) -> Reply {
    error(
        status,
        code.unwrap_or("InjectedFault"),
        "The sandbox was told to fail this request.",
    )
}

/// The claims of a token that Entra signed and that is within its time.
fn valid_claims(tenant: &Tenant, token: &str) -> Option<Value> {
    let claims = tenant.keys.lock().verify(token)?;
    let life = claims["nbf"].as_i64()?..claims["exp"].as_i64()?;
    life.contains(&tenant.token_clock()).then_some(claims)
}

fn bearer_claims(tenant: &Tenant, request: &Request) -> Outcome<Value> {
    let claims = request
        .credentials("Bearer")
        .and_then(|token| valid_claims(tenant, token));
    claims.ok_or_else(|| {
        error(
            401,
            "InvalidAuthenticationToken",
            "The access token is missing, invalid or expired.",
        )
    })
}

/// Nobody, if the token is app-only.
fn user_of(claims: &Value) -> Option<&'static Person> {
    claims["scp"].as_str()?;
    account(claims["oid"].as_str()?)
}

fn bearer_user(tenant: &Tenant, request: &Request) -> Option<&'static Person> {
    user_of(&bearer_claims(tenant, request).ok()?)
}

/// Only triggers mind the trailing slash.
fn is_for(claims: &Value, resource: &str) -> bool {
    let audience = claims["aud"].as_str().unwrap_or_default();
    audience.trim_end_matches('/') == resource.trim_end_matches('/')
        && claims["tid"] == crate::TENANT_ID
}
