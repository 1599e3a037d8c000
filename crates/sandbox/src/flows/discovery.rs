//! `listCallbackUrl`, the one call of Power Automate's management API that is served.

use serde_json::json;

use super::catalog::{FLOWS, resource_id};
use super::{bearer_claims, error, is_for, user_of};
use crate::http::{Form, Outcome, Reply, Request};
use crate::tenant::Tenant;
use crate::{FLOW_AUDIENCE, POWER_ENVIRONMENT_ID};

pub fn answer(tenant: &Tenant, request: &Request) -> Outcome {
    let claims = bearer_claims(tenant, request)?;
    if !is_for(&claims, FLOW_AUDIENCE) {
        return Err(error(
            401,
            "InvalidAuthenticationAudience",
            "The token is for another audience or tenant.",
        ));
    }
    if user_of(&claims).is_none() {
        return Err(error(
            401,
            "ClientScopeAuthorizationFailed",
            "The token must be a user's, with a delegated scope.",
        ));
    }
    let (environment, id) = (request.path())
        .strip_prefix("/providers/Microsoft.ProcessSimple/environments/")
        .and_then(|rest| rest.strip_suffix("/triggers/manual/listCallbackUrl"))
        .and_then(|rest| rest.split_once("/flows/"))
        .filter(|_| request.method == "POST")
        .ok_or_else(|| error(404, "NotFound", "No resource matches the request."))?;
    if !matches!(
        Form::parse(request.query()).get("api-version"),
        Some("2016-11-01" | "1")
    ) {
        return Err(error(
            400,
            "InvalidApiVersion",
            "The api-version must be '2016-11-01'.",
        ));
    }
    if environment != POWER_ENVIRONMENT_ID {
        return Err(error(
            404,
            "EnvironmentNotFound",
            "The environment could not be found.",
        ));
    }
    let flow = (0..FLOWS.len())
        .find(|&flow| resource_id(flow) == id)
        .ok_or_else(|| error(404, "FlowNotFound", "The flow could not be found."))?;
    let flows = &tenant.flows;
    let elsewhere = flows.state.lock().triggers[flow].callback_elsewhere;
    let url = flows.trigger_url_at(flows.origin(elsewhere), flow);
    Ok(Reply::json(
        200,
        json!({ "response": { "value": url, "method": "POST" } }),
    ))
}
