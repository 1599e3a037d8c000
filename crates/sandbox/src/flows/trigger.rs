//! The flow host: triggers, and the URLs at which runs are polled.

use serde_json::{Value, json};

use super::catalog::{Ending, FLOWS, Mode};
use super::state::Run;
use super::{bearer_claims, error, is_for, user_of, valid_claims};
use crate::company::{Person, account};
use crate::control::FlowCall;
use crate::http::{Form, Outcome, Reply, Request};
use crate::tenant::Tenant;
use crate::{BACKEND_API, FLOW_AUDIENCE, TENANT_ID};

const INVOKE: &str = "/triggers/manual/paths/invoke";

/// Notes a trigger call before any fault or check can stop it, and gives its place in the list.
pub fn record(tenant: &Tenant, request: &Request, user: Option<&Person>) -> Option<usize> {
    let flow = flow_of(request.path().strip_suffix(INVOKE)?)?;
    let body = body(request);
    let call = FlowCall {
        flow: FLOWS[flow].name.into(),
        has_bearer: request.headers.contains_key("authorization"),
        user: user.map(|user| user.upn.clone()),
        backend_user: backend_user(tenant, &body).map(|user| user.upn.clone()),
        body,
        started: false,
    };
    let calls = &mut tenant.flows.state.lock().calls;
    calls.push(call);
    Some(calls.len() - 1)
}

/// Stale URLs name their flow too.
fn flow_of(workflow_path: &str) -> Option<usize> {
    (0..FLOWS.len()).find(|flow| workflow_path.ends_with(&format!("{:012x}", flow + 1)))
}

fn body(request: &Request) -> Value {
    serde_json::from_slice(&request.body).unwrap_or_default()
}

fn backend_user(tenant: &Tenant, body: &Value) -> Option<&'static Person> {
    let claims = valid_claims(tenant, body["backendToken"].as_str()?)?;
    user_of(&claims).filter(|_| is_for(&claims, BACKEND_API))
}

pub async fn answer(tenant: &Tenant, request: &Request, call: Option<usize>) -> Outcome {
    let query = Form::parse(request.query());
    if query.get("api-version") != Some("1") {
        return Err(error(
            400,
            "InvalidApiVersion",
            "The api-version must be '1'.",
        ));
    }
    if let Some((_, run)) = request.path().split_once("/runs/") {
        return poll(tenant, request, &query, run);
    }
    let path = request.path().strip_suffix(INVOKE).unwrap_or_default();
    let flow = flow_of(path)
        .filter(|&flow| tenant.flows.state.lock().triggers[flow].path(flow) == path)
        .ok_or_else(|| error(404, "WorkflowNotFound", "The workflow could not be found."))?;
    admit(tenant, request, &query, flow)?;
    if request.method != "POST" {
        return Err(error(
            400,
            "TriggerRequestMethodNotValid",
            "The trigger expects the method 'POST'.",
        ));
    }
    let body = if request.has_content_type("application/json") {
        body(request)
    } else {
        Value::Null
    };
    if let Some(mismatch) = FLOWS[flow].mismatch(&body) {
        let message =
            format!("The input body for trigger 'manual' does not match its schema. {mismatch}");
        return Err(error(400, "TriggerInputSchemaMismatch", message));
    }
    let reply = start(tenant, flow, &body, call);
    if FLOWS[flow].ending == Ending::Reply {
        tenant.flows.released(flow).await;
    }
    Ok(reply)
}

fn wrong_scheme(message: &str) -> Reply {
    error(401, "DirectApiAuthorizationRequired", message)
}

fn check_signature(request: &Request, query: &Form, signature: &str) -> Outcome<()> {
    match query.get("sig") {
        Some(given) if !request.headers.contains_key("authorization") => (given == signature)
            .then_some(())
            .ok_or_else(|| error(401, "AuthorizationFailed", "The signature is not valid.")),
        _ => Err(wrong_scheme(
            "The request must be authenticated only by Shared Access scheme.",
        )),
    }
}

fn admit(tenant: &Tenant, request: &Request, query: &Form, flow: usize) -> Outcome<()> {
    let mode = FLOWS[flow].mode;
    if mode == Mode::Signed {
        return check_signature(
            request,
            query,
            &tenant.flows.state.lock().triggers[flow].signature,
        );
    }
    if request.credentials("Bearer").is_none() || query.get("sig").is_some() {
        return Err(wrong_scheme(
            "The OAuth authorization scheme is required, and no other.",
        ));
    }
    let claims = bearer_claims(tenant, request)?;
    let named = &tenant.flows.state.lock().triggers[flow].named_users;
    let is_admitted =
        mode == Mode::Tenant || named.is_empty() || named.iter().any(|id| claims["oid"] == *id);
    if claims["aud"] == FLOW_AUDIENCE && claims["tid"] == TENANT_ID && is_admitted {
        return Ok(());
    }
    let message = "A claim is missing or does not match the trigger's access policy.";
    Err(error(403, "MisMatchingOAuthClaims", message))
}

fn start(tenant: &Tenant, flow: usize, body: &Value, call: Option<usize>) -> Reply {
    // A flow sees no claims, so it believes the body.
    let owner = body["caller"]["objectId"].as_str().and_then(account);
    let backend_refuses = !body["backendToken"].is_null() && backend_user(tenant, body).is_none();
    let mut state = tenant.flows.state.lock();
    if let Some(call) = call.and_then(|call| state.calls.get_mut(call)) {
        call.started = true;
    }
    let outcome = if backend_refuses {
        Err("The inventory API refused the token.".into())
    } else {
        (FLOWS[flow].work)(&body["input"], state.runs.len() + 1)
    };
    let trigger = &state.triggers[flow];
    let base = format!(
        "{}{}",
        tenant.flows.origin(trigger.location_elsewhere),
        trigger.path(flow)
    );
    let run = state.begin(flow, owner, outcome);
    let reply = match FLOWS[flow].ending {
        Ending::Reply => finished(run.outcome.clone()),
        Ending::Polling => running(&base, run),
        Ending::Row => Reply::json(200, json!({ "requestId": run.id })),
    };
    reply.with_header("x-ms-workflow-run-id", &run.id)
}

fn poll(tenant: &Tenant, request: &Request, query: &Form, id: &str) -> Outcome {
    let mut state = tenant.flows.state.lock();
    let position = (state.runs.iter())
        .position(|run| run.id == id && FLOWS[run.flow].ending == Ending::Polling)
        .filter(|_| request.method == "GET")
        .ok_or_else(|| error(404, "WorkflowRunNotFound", "The run could not be found."))?;
    check_signature(request, query, &state.runs[position].signature)?;
    if let Some(outcome) = state.look_at(position) {
        return Ok(finished(outcome));
    }
    let run = &state.runs[position];
    let trigger = &state.triggers[run.flow];
    let origin = tenant.flows.origin(trigger.location_elsewhere);
    Ok(running(&format!("{origin}{}", trigger.path(run.flow)), run))
}

fn running(base: &str, run: &Run) -> Reply {
    let location = format!(
        "{base}/runs/{}?api-version=1&sv=1.0&sig={}",
        run.id, run.signature
    );
    Reply::json(202, json!({ "properties": { "status": "Running" } }))
        .with_header("Location", location)
        .with_header("Retry-After", "1")
}

/// What the flow's own Response action sends.
fn finished(outcome: Result<Value, String>) -> Reply {
    outcome.map_or_else(
        |reason| error(422, "RequestDeclined", reason),
        |result| Reply::json(200, result),
    )
}
