//! What To Do and Planner have in common.

use serde_json::{Map, Value};

use super::call::Call;
use super::error;
use crate::http::Outcome;

const LONGEST_TITLE: usize = 255;

pub fn scopes(call: &Call) -> &'static [&'static str] {
    match call.request.method.as_str() {
        "GET" => &["Tasks.Read", "Tasks.ReadWrite"],
        _ => &["Tasks.ReadWrite"],
    }
}

/// The body of a write. Properties that the sandbox does not keep are refused, not dropped.
pub fn properties(call: &Call, known: &[&str]) -> Outcome<Map<String, Value>> {
    call.allow_options(&[])?;
    if !call.request.has_content_type("application/json") {
        return Err(error::reply(
            415,
            "UnsupportedMediaType",
            "The body must be JSON.",
        ));
    }
    let given: Map<String, Value> = serde_json::from_slice(&call.request.body)
        .map_err(|_| error::bad_request("The body must be a JSON object."))?;
    if let Some(name) = given.keys().find(|name| !known.contains(&name.as_str())) {
        return Err(error::unknown_property(name));
    }
    Ok(given)
}

pub fn title(given: Option<&Value>) -> Outcome<&str> {
    given
        .and_then(Value::as_str)
        .filter(|title| (1..=LONGEST_TITLE).contains(&title.chars().count()))
        .ok_or_else(|| error::bad_request("The title must have 1 to 255 characters."))
}
