//! Pages that stand in for Teams, Office, Outlook and Power Apps, and what those pages ask for.

use std::sync::Arc;

use axum::Router;
use axum::body::Bytes;
use axum::extract::State;
use axum::http::{HeaderMap, Method, Uri};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use crate::company::account;
use crate::control::{Settings, StepUp};
use crate::entra;
use crate::http::{Outcome, Reply, Request};
use crate::tenant::Tenant;
use crate::{CLIENT_ID, LAYLA_ID, MAYA_ID, PRIYA_ID, SAM_ID, SIOBHAN_ID, TENANT_ID, YOKO_ID};

macro_rules! embedded {
    ($($name:literal),* $(,)?) => {
        &[$(($name, include_str!(concat!("../hosts/", $name)))),*]
    };
}

const FILES: &[(&str, &str)] = embedded![
    "index.html",
    "index.js",
    "host.css",
    "common.js",
    "teams.html",
    "teams.js",
    "office.html",
    "office-host.js",
    "office.js",
    "power-apps.html",
    "power-apps.js",
];
const ACCOUNTS: [&str; 6] = [MAYA_ID, SIOBHAN_ID, YOKO_ID, LAYLA_ID, SAM_ID, PRIYA_ID];

#[derive(Clone)]
struct Hosts {
    tenant: Arc<Tenant>,
    dayboard: String,
}

/// What the tenant asks of people before Dayboard may read Graph for them.
#[derive(Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Demand {
    Nothing,
    Consent,
    StepUp,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Policy {
    demand: Demand,
}

pub fn router(tenant: Arc<Tenant>, dayboard: String) -> Router {
    let hosts = Hosts { tenant, dayboard };
    Router::new().fallback(answer).with_state(hosts)
}

async fn answer(
    State(hosts): State<Hosts>,
    method: Method,
    uri: Uri,
    headers: HeaderMap,
    body: Bytes,
) -> Reply {
    let request = Request {
        method,
        target: uri.path().to_owned(),
        headers,
        body,
    };
    route(&hosts, &request)
        .unwrap_or_else(|refusal| refusal)
        .with_header("Cache-Control", "no-store")
        .with_header("X-Content-Type-Options", "nosniff")
}

fn route(hosts: &Hosts, request: &Request) -> Outcome {
    let tenant = &hosts.tenant;
    match (request.method.as_str(), request.path()) {
        ("GET", "/config.json") => Ok(Reply::json(200, config(hosts))),
        ("POST", "/sso-token") => {
            let token = entra::host_token(tenant, &body(request)?);
            let token = token.map_err(|reason| refusal(400, reason))?;
            Ok(Reply::json(200, json!({ "token": token })))
        }
        ("POST", "/policy") => {
            impose(tenant, body::<Policy>(request)?.demand);
            Ok(Reply::empty(204))
        }
        ("GET", "/favicon.ico") => Ok(Reply::empty(204)),
        ("GET", "/") => file("index.html"),
        ("GET", path) => file(path.trim_start_matches('/')),
        (method, path) => Err(refusal(404, format!("there is no {method} {path}"))),
    }
}

fn config(hosts: &Hosts) -> Value {
    let accounts = ACCOUNTS.into_iter().filter_map(account);
    let accounts =
        accounts.map(|one| json!({ "name": one.name, "upn": one.upn, "objectId": one.id }));
    let settings = hosts.tenant.settings.lock();
    let demand = if settings.step_up != StepUp::None {
        "step-up"
    } else if settings.user_consent {
        "consent"
    } else {
        "nothing"
    };
    json!({
        "dayboard": hosts.dayboard,
        "tenantId": TENANT_ID,
        "clientId": CLIENT_ID,
        "accounts": Vec::from_iter(accounts),
        "demand": demand,
    })
}

/// Also ends every grant, or the tokens that Dayboard holds would hide the change for an hour.
fn impose(tenant: &Tenant, demand: Demand) {
    let mut settings = Settings::default();
    match demand {
        Demand::Nothing => {}
        Demand::Consent => {
            settings.user_consent = true;
            let consented = &mut settings.consented_scopes;
            consented.retain(|scope| entra::needs_admin(scope));
        }
        Demand::StepUp => settings.step_up = StepUp::Obo,
    }
    *tenant.settings.lock() = settings;
    *tenant.grants.lock() = entra::Grants::default();
}

fn file(name: &str) -> Outcome {
    let found = FILES.iter().find(|(known, _)| *known == name);
    let (_, text) = found.ok_or_else(|| refusal(404, format!("there is no file {name}")))?;
    let content_type = match name.rsplit('.').next() {
        Some("html") => "text/html; charset=utf-8",
        Some("css") => "text/css; charset=utf-8",
        _ => "text/javascript; charset=utf-8",
    };
    Ok(Reply::bytes(200, content_type, *text))
}

/// Another site cannot send JSON without a preflight, which is never granted.
fn body<T: DeserializeOwned>(request: &Request) -> Outcome<T> {
    if !request.has_content_type("application/json") {
        return Err(refusal(415, "the body must be application/json"));
    }
    serde_json::from_slice(&request.body).map_err(|error| refusal(400, error))
}

fn refusal(status: u16, reason: impl ToString) -> Reply {
    Reply::json(status, json!({ "error": reason.to_string() }))
}
