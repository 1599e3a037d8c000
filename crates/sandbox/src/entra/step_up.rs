//! Conditional Access: the `claims` parameter, and the challenges that ask for it.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use serde_json::{Map, Value, json};

use super::Refusal;
use super::grants::{GraphGrant, SignIn};
use crate::control::StepUp;
use crate::http::Form;
use crate::tenant::Tenant;

/// The authentication context that the tenant's policy demands.
pub const CONTEXT: &str = "c1";
/// Where Graph says that it sees the app calling from. It is an address kept for documentation.
const APP_ADDRESS: &str = "192.0.2.1";

/// What a request's `claims` parameter asks for.
#[derive(Clone, Copy, Default)]
pub struct ClaimsRequest {
    pub steps_up: bool,
    /// It passes on Graph's word of where the app calls from.
    pub names_app_address: bool,
    /// The client declared `cp1`, so Graph may challenge it.
    pub handles_challenges: bool,
}

impl ClaimsRequest {
    pub fn of(form: &Form) -> Result<Self, Refusal> {
        Self::parse(form.get("claims"))
    }

    pub fn parse(text: Option<&str>) -> Result<Self, Refusal> {
        let Some(text) = text else {
            return Ok(Self::default());
        };
        let claims: Map<String, Value> = serde_json::from_str(text).map_err(|_| {
            let message = "The claims parameter must be a JSON object.";
            Refusal::new("invalid_request", 90023, message)
        })?;
        let wanted = claims.get("access_token").unwrap_or(&Value::Null);
        Ok(Self {
            steps_up: wanted["acrs"]["value"] == CONTEXT,
            names_app_address: wanted["xms_rp_ipaddr"]["value"] == APP_ADDRESS,
            handles_challenges: wanted["xms_cc"]["values"]
                .as_array()
                .is_some_and(|values| values.iter().any(|value| value == "cp1")),
        })
    }
}

fn demanded_claims() -> String {
    json!({ "access_token": { "acrs": { "essential": true, "value": CONTEXT } } }).to_string()
}

pub fn check_exchange(
    tenant: &Tenant,
    sign_in: &SignIn,
    claims: ClaimsRequest,
) -> Result<(), Refusal> {
    let is_blocked = match tenant.settings.lock().step_up {
        StepUp::None | StepUp::Location => false,
        // Passing the challenge on is no substitute for meeting it.
        StepUp::Graph => claims.steps_up && !sign_in.stepped_up,
        StepUp::Obo => !sign_in.stepped_up,
        StepUp::Never => true,
    };
    if !is_blocked {
        return Ok(());
    }
    let message = "The user must use multi-factor authentication to access Microsoft Graph.";
    Err(Refusal {
        claims: Some(demanded_claims()),
        ..Refusal::new("interaction_required", 50076, message)
    })
}

/// The `WWW-Authenticate` value with which Graph refuses this token, if it does.
pub fn graph_challenge(tenant: &Tenant, grant: &GraphGrant) -> Option<String> {
    let step_up = tenant.settings.lock().step_up;
    let claims = match step_up {
        StepUp::Graph if !grant.stepped_up => demanded_claims(),
        StepUp::Location if !grant.claims.names_app_address => {
            json!({ "access_token": { "xms_rp_ipaddr": { "value": APP_ADDRESS } } }).to_string()
        }
        _ => return None,
    };
    grant.claims.handles_challenges.then(|| {
        format!(
            r#"Bearer realm="", authorization_uri="{}/common/oauth2/authorize", error="insufficient_claims", claims="{}""#,
            tenant.origin,
            STANDARD.encode(claims),
        )
    })
}
