//! The `claims` parameter, by which a client meets Conditional Access.

use std::fmt;

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value, json};

use crate::Entra;

/// It travels in addresses.
const MAX_LENGTH: usize = 2048;

/// What Entra or a resource demands of the next token.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize, Serialize)]
pub struct Challenge(Map<String, Value>);

impl Challenge {
    /// `None` unless `json` is a claims request of a usual size.
    pub fn parse(json: &str) -> Option<Self> {
        if json.len() > MAX_LENGTH {
            return None;
        }
        let request: Map<_, _> = serde_json::from_str(json).ok()?;
        let is_sound = !request.is_empty() && request.values().all(Value::is_object);
        is_sound.then_some(Self(request))
    }
}

impl fmt::Display for Challenge {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Value::Object(self.0.clone()).fmt(f)
    }
}

impl Entra {
    /// Graph sends no challenges to a client that leaves out `cp1`.
    pub(crate) fn claims_parameter(&self, challenge: Option<&Challenge>) -> Option<String> {
        if !self.continuous_access {
            return challenge.map(Challenge::to_string);
        }
        let request = challenge.map(|challenge| challenge.0.clone());
        let mut request = Value::Object(request.unwrap_or_default());
        request["access_token"]["xms_cc"] = json!({ "values": ["cp1"] });
        Some(request.to_string())
    }
}
