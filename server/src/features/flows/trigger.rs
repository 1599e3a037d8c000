//! Calls a flow's trigger. A call is repeated only after a refusal that proves nothing ran.

use dayboard_app::flows::RunError;
use dayboard_config::flows::{FlowConfig, Trigger, is_signed};
use dayboard_storage::{Stage, StoredRun};
use reqwest::Method;
use secrecy::ExposeSecret;
use serde_json::{Value, json};

use super::discovery::{self, Dataverse, Target, token};
use super::follow::{self, Step};
use super::http::{NoReply, Reply};
use super::{FlowState, explain};
use crate::auth::SignedIn;

pub async fn fire(app: &FlowState, user: &SignedIn, flow: &FlowConfig, run: &StoredRun) -> Step {
    let reply = match call_current_url(app, user, flow, run).await {
        Ok(reply) => reply,
        Err(TriggerError::NotRun(error)) => return Stage::Failed(error).into(),
        Err(TriggerError::Lost(how)) => return Stage::Unknown(explain::lost(how)).into(),
    };
    if reply.status.is_success() {
        return follow::after_success(app, flow, &reply, None);
    }
    let error = explain::refusal(&app.config.flows, &reply);
    let has_ended = reply.names_a_run() && reply.status.is_server_error() && !reply.is_passing();
    if has_ended || (reply.status.is_client_error() && reply.status != 408) {
        Stage::Failed(error).into()
    } else {
        Stage::Unknown(error).into()
    }
}

enum TriggerError {
    NotRun(RunError),
    Lost(NoReply),
}

impl From<RunError> for TriggerError {
    fn from(error: RunError) -> Self {
        Self::NotRun(error)
    }
}

async fn call_current_url(
    app: &FlowState,
    user: &SignedIn,
    flow: &FlowConfig,
    run: &StoredRun,
) -> Result<Reply, TriggerError> {
    if flow.row.is_some() {
        // Missing consent must show before the flow runs, not once its row is to be read.
        Dataverse::open(app, user).await?;
    }
    let body = body(user, flow, run).await?;
    let workflow = match &flow.trigger {
        Trigger::Workflow(id) => id,
        Trigger::Url(url) => {
            let (method, url) = (Method::POST, url.clone());
            return call(app, user, &Target { method, url }, &body).await;
        }
    };
    let Some(known) = discovery::remembered(app, user, workflow) else {
        let target = discovery::look_up(app, user, workflow).await?;
        return call(app, user, &target, &body).await;
    };
    let outcome = call(app, user, &known, &body).await;
    let may_be_stale = match &outcome {
        Ok(reply) => is_turned_away(reply),
        Err(error) => matches!(error, TriggerError::NotRun(_)),
    };
    if may_be_stale {
        let current = discovery::look_up(app, user, workflow).await?;
        if current != known {
            return call(app, user, &current, &body).await;
        }
    }
    outcome
}

/// By the platform. A flow can answer with these statuses too, but then the reply names its run.
fn is_turned_away(reply: &Reply) -> bool {
    matches!(reply.status.as_u16(), 401 | 403 | 404 | 410)
        && reply.error_code().is_some()
        && !reply.names_a_run()
}

/// The input has a member of its own, so nothing in it can pass for the caller.
async fn body(user: &SignedIn, flow: &FlowConfig, run: &StoredRun) -> Result<Value, RunError> {
    let mut body = json!({
        "input": run.content.input,
        "caller": {
            "objectId": user.key.object_id,
            "tenantId": user.key.tenant_id,
            "name": user.name,
            "userPrincipalName": user.username,
        },
        "runId": run.id,
    });
    if let Some(scope) = &flow.backend_scope {
        body["backendToken"] = token(user, scope).await?.expose_secret().into();
    }
    Ok(body)
}

async fn call(
    app: &FlowState,
    user: &SignedIn,
    Target { method, url }: &Target,
    body: &Value,
) -> Result<Reply, TriggerError> {
    let mut bearer = None;
    if !is_signed(url) {
        bearer = Some(token(user, &app.config.flows.flow_scope()).await?);
    }
    let http = &app.client.http;
    let reply = http.send(method.clone(), url, bearer.as_ref(), Some(body));
    reply.await.map_err(|how| match how {
        NoReply::NotSent => TriggerError::NotRun(explain::unreachable("Power Automate")),
        how => TriggerError::Lost(how),
    })
}
