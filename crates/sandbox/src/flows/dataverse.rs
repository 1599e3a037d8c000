//! Dataverse's Web API: single rows of the workflow table and of the request table.

use serde_json::{Value, json};
use uuid::Uuid;

use super::catalog::{Ending, FLOWS, resource_id, workflow_id};
use super::{bearer_claims, error, is_for, user_of};
use crate::company::Person;
use crate::http::{Form, Outcome, Reply, Request, percent_decode};
use crate::tenant::Tenant;

const RUNNING: u8 = 1;
pub const COMPLETED: u8 = 2;
pub const FAILED: u8 = 3;

const WORKFLOW_COLUMNS: &[&str] = &["workflowid", "resourceid", "name"];
const REQUEST_COLUMNS: &[&str] = &["lark_requestid", "lark_status", "lark_result", "lark_error"];

type Read = fn(&Tenant, &Person, &str) -> Outcome<Value>;

pub fn answer(tenant: &Tenant, request: &Request) -> Outcome {
    let origin = &tenant.flows.origins.dataverse;
    let claims = (bearer_claims(tenant, request).ok())
        .filter(|claims| is_for(claims, origin))
        .ok_or_else(|| {
            Reply::empty(401)
                .with_header("WWW-Authenticate", format!("Bearer resource_id={origin}/"))
        })?;
    let user = user_of(&claims).ok_or_else(|| {
        error(
            403,
            "0x80072560",
            "The user is not a member of the organization.",
        )
    })?;

    let path = percent_decode(request.path());
    let no_segment = || {
        error(
            404,
            "0x80060888",
            format!("Resource not found for the segment '{path}'."),
        )
    };
    let (table, key) = (path.strip_prefix("/api/data/v9.2/"))
        .and_then(|rest| rest.strip_suffix(')')?.split_once('('))
        .filter(|_| request.method == "GET")
        .ok_or_else(no_segment)?;
    let (columns, read): (_, Read) = match table {
        "workflows" => (WORKFLOW_COLUMNS, workflow),
        "lark_requests" => (REQUEST_COLUMNS, request_row),
        _ => return Err(no_segment()),
    };
    if key.len() != 36 || Uuid::try_parse(key).is_err() {
        return Err(bad_request("The key must be a GUID without quotes."));
    }
    let query = Form::parse(request.query());
    let selected = selected(&query, columns)?;
    let row = read(tenant, user, &key.to_ascii_lowercase())?;
    let mut body =
        json!({ "@odata.context": format!("{origin}/api/data/v9.2/$metadata#{table}/$entity") });
    // The key comes whether or not it was selected.
    for column in selected.into_iter().chain([columns[0]]) {
        body[column] = row[column].clone();
    }
    Ok(Reply::json(200, body).with_header("OData-Version", "4.0"))
}

fn selected<'a>(query: &'a Form, columns: &[&'a str]) -> Outcome<Vec<&'a str>> {
    if let Some((name, _)) = query.0.iter().find(|(name, _)| name != "$select") {
        return Err(bad_request(format!(
            "The query parameter '{name}' is not supported."
        )));
    }
    let selected: Vec<&str> = match query.get("$select") {
        Some(names) => names.split(',').collect(),
        None => columns.to_vec(),
    };
    match selected.iter().find(|name| !columns.contains(name)) {
        Some(name) => Err(bad_request(format!(
            "Could not find a property named '{name}'."
        ))),
        None => Ok(selected),
    }
}

fn bad_request(message: impl Into<String>) -> Reply {
    error(400, "0x80060888", message)
}

fn no_row(entity: &str, id: &str) -> Reply {
    error(
        404,
        "0x80040217",
        format!("Entity '{entity}' with id {id} does not exist."),
    )
}

fn workflow(tenant: &Tenant, user: &Person, id: &str) -> Outcome<Value> {
    if tenant.flows.state.lock().denied.contains(&user.id) {
        return Err(error(
            403,
            "0x80040220",
            "The user is missing the prvReadWorkflow privilege.",
        ));
    }
    let flow = (0..FLOWS.len())
        .find(|&flow| workflow_id(flow) == id)
        .ok_or_else(|| no_row("workflow", id))?;
    Ok(json!({ "workflowid": id, "resourceid": resource_id(flow), "name": FLOWS[flow].title }))
}

fn request_row(tenant: &Tenant, user: &Person, id: &str) -> Outcome<Value> {
    let mut state = tenant.flows.state.lock();
    let position = (state.runs.iter())
        .position(|run| run.id == id && FLOWS[run.flow].ending == Ending::Row)
        .ok_or_else(|| no_row("lark_request", id))?;
    if state.runs[position]
        .owner
        .is_none_or(|owner| owner.id != user.id)
    {
        return Err(error(
            403,
            "0x80048306",
            "The user has no ReadAccess right to this row.",
        ));
    }
    let (status, result, reason) = match state.look_at(position) {
        None => (RUNNING, None, None),
        Some(Ok(result)) => (COMPLETED, Some(result), None),
        Some(Err(reason)) => (FAILED, None, Some(reason)),
    };
    Ok(
        json!({ "lark_requestid": id, "lark_status": status, "lark_result": result, "lark_error": reason }),
    )
}
