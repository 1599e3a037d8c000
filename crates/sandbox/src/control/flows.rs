//! Watching the flows, and making them misbehave.

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::{Control, ControlError, account};
use crate::flows::catalog;

/// One call of a trigger, whatever came of it.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct FlowCall {
    pub flow: String,
    /// Null if it was not JSON.
    pub body: Value,
    /// Whether it had an Authorization header.
    pub has_bearer: bool,
    /// The UPN in a valid bearer token.
    pub user: Option<String>,
    /// The UPN in a valid `backendToken`.
    pub backend_user: Option<String>,
    /// Whether it passed every check and began a run.
    pub started: bool,
}

/// A request to the host that no configuration lists.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct StrayRequest {
    pub method: String,
    pub path: String,
    /// Whether it had an Authorization header.
    pub has_bearer: bool,
    pub body: String,
}

/// A change to one flow.
#[derive(Debug, Clone, Default, Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct FlowPatch {
    /// Gives the trigger a new URL; the old one answers 404.
    #[serde(default)]
    pub rotate_url: bool,
    /// While true, no run of the flow ends.
    pub held: Option<bool>,
    /// `listCallbackUrl` names the unlisted host.
    pub callback_elsewhere: Option<bool>,
    /// `Location` names the unlisted host.
    pub location_elsewhere: Option<bool>,
    /// The UPNs or ids that a flow in named-users mode admits. None at all admits the tenant.
    pub named_users: Option<Vec<String>>,
}

impl Control {
    /// Trigger calls, in order of arrival.
    pub fn flow_runs(&self) -> Vec<FlowCall> {
        self.tenant.flows.state.lock().calls.clone()
    }

    pub fn unlisted_requests(&self) -> Vec<StrayRequest> {
        self.tenant.flows.state.lock().strays.clone()
    }

    /// The trigger's current URL.
    pub fn flow_url(&self, name: &str) -> Result<String, ControlError> {
        Ok(self.tenant.flows.trigger_url(position(name)?))
    }

    pub fn update_flow(&self, name: &str, patch: FlowPatch) -> Result<(), ControlError> {
        let flow = position(name)?;
        let ids = |users: Vec<String>| -> Result<Vec<String>, ControlError> {
            users
                .iter()
                .map(|user| Ok(account(user)?.id.clone()))
                .collect()
        };
        let named_users = patch.named_users.map(ids).transpose()?;
        let trigger = &mut self.tenant.flows.state.lock().triggers[flow];
        trigger.generation += u32::from(patch.rotate_url);
        trigger.held = patch.held.unwrap_or(trigger.held);
        trigger.callback_elsewhere = patch
            .callback_elsewhere
            .unwrap_or(trigger.callback_elsewhere);
        trigger.location_elsewhere = patch
            .location_elsewhere
            .unwrap_or(trigger.location_elsewhere);
        if let Some(ids) = named_users {
            trigger.named_users = ids;
        }
        self.tenant.flows.changed.send_replace(());
        Ok(())
    }

    /// Takes the right to read Dataverse's workflow table from the user with this UPN or id.
    pub fn deny_workflows(&self, user: &str) -> Result<(), ControlError> {
        let id = account(user)?.id.clone();
        self.tenant.flows.state.lock().denied.insert(id);
        Ok(())
    }
}

fn position(name: &str) -> Result<usize, ControlError> {
    catalog::position(name).ok_or_else(|| ControlError::UnknownFlow(name.to_owned()))
}
