//! [`Control`] over HTTP, for tests in another process.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::json;

use super::Control;
use crate::http::{Outcome, Reply, Request};

const FLOWS: &str = "/_sandbox/flows/";

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Account {
    user: String,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Upload {
    der: String,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
struct Approval {
    user_code: String,
    user: String,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Scaled {
    scale: usize,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct CrowdedWeek {
    user: String,
    meetings: usize,
    attendees: usize,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct NoFields {}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
struct Revocation {
    user: String,
    sign_in: Option<usize>,
}

pub fn answer(control: &Control, request: &Request) -> Reply {
    route(control, request).unwrap_or_else(|refusal| refusal)
}

fn route(control: &Control, request: &Request) -> Outcome {
    // Any site open in the user's browser can post to loopback; such requests carry an Origin.
    if request.headers.contains_key("origin") {
        return Err(refusal(
            403,
            "the control API does not take requests from web pages",
        ));
    }
    let changed = match (request.method.as_str(), request.path()) {
        ("GET", "/_sandbox/log") => return Ok(Reply::json(200, json!(control.log()))),
        ("GET", "/_sandbox/settings") => return Ok(Reply::json(200, json!(control.settings()))),
        ("GET", "/_sandbox/federated-token") => return Ok(token(control.federated_token())),
        ("POST", "/_sandbox/tokens") => {
            let issued = control.try_user_token(&body::<Account>(request)?.user);
            return issued.map(token).map_err(|error| refusal(400, error));
        }
        ("POST", "/_sandbox/connector-tokens") => {
            let issued = control.connector_token(&body::<Account>(request)?.user);
            return issued.map(token).map_err(|error| refusal(400, error));
        }
        ("GET", "/_sandbox/flows/runs") => return Ok(Reply::json(200, json!(control.flow_runs()))),
        ("GET", "/_sandbox/flows/unlisted") => {
            return Ok(Reply::json(200, json!(control.unlisted_requests())));
        }
        ("POST", "/_sandbox/deny-workflows") => {
            control.deny_workflows(&body::<Account>(request)?.user)
        }
        ("PATCH", path) if path.starts_with(FLOWS) => {
            control.update_flow(&path[FLOWS.len()..], body(request)?)
        }
        ("POST", "/_sandbox/certificates") => {
            let der = STANDARD.decode(body::<Upload>(request)?.der);
            control.register_certificate(&der.map_err(|_| refusal(400, "der must be base64"))?)
        }
        ("POST", "/_sandbox/devices") => {
            let Approval { user_code, user } = body(request)?;
            control.approve_device(&user_code, &user)
        }
        ("DELETE", "/_sandbox/log") => {
            control.clear_log();
            Ok(())
        }
        ("PATCH", "/_sandbox/settings") => control.update_settings(body(request)?),
        ("PATCH", "/_sandbox/tasks") => control.change_task(body(request)?),
        ("POST", "/_sandbox/faults") => control.add_fault(body(request)?),
        ("POST", "/_sandbox/chaos") => control.set_chaos(body(request)?),
        ("POST", "/_sandbox/reference-data") => {
            control.use_reference_data(body::<Scaled>(request)?.scale)
        }
        ("POST", "/_sandbox/revoke") => {
            let Revocation { user, sign_in } = body(request)?;
            match sign_in {
                Some(index) => control.revoke_sign_in(&user, index),
                None => control.revoke(&user),
            }
        }
        ("POST", "/_sandbox/crowded-week") => {
            let week: CrowdedWeek = body(request)?;
            control.use_crowded_week(&week.user, week.meetings, week.attendees)
        }
        ("POST", "/_sandbox/rotate-keys") => {
            body::<NoFields>(request)?;
            control.rotate_keys()
        }
        ("POST", "/_sandbox/reset") => {
            body::<NoFields>(request)?;
            control.reset();
            Ok(())
        }
        (method, path) => return Err(refusal(404, format!("there is no {method} {path}"))),
    };
    changed.map_err(|error| refusal(400, error))?;
    Ok(Reply::empty(204))
}

fn body<T: DeserializeOwned>(request: &Request) -> Outcome<T> {
    let json: &[u8] = if request.body.is_empty() {
        b"{}"
    } else {
        &request.body
    };
    serde_json::from_slice(json).map_err(|error| refusal(400, error))
}

fn token(token: String) -> Reply {
    Reply::json(200, json!({ "token": token }))
}

fn refusal(status: u16, reason: impl ToString) -> Reply {
    Reply::json(status, json!({ "error": reason.to_string() }))
}
