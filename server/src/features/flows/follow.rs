//! Follows a flow that has started: by its polling URL, or by its row in Dataverse.

use dayboard_config::flows::{FlowConfig, RowConfig, is_signed};
use dayboard_storage::Stage;
use jiff::SignedDuration;
use reqwest::{Method, StatusCode};
use serde_json::Value;
use url::Url;
use uuid::Uuid;

use super::FlowState;
use super::discovery::{Dataverse, token};
use super::explain::{self, CHECK_FIRST};
use super::http::{NoReply, Reply, structured};
use super::redact::Redactor;
use crate::auth::SignedIn;

const USUAL_PAUSE: SignedDuration = SignedDuration::from_secs(2);

/// Where a run stands, and how long to leave it before asking again.
pub struct Step {
    pub stage: Stage,
    pub pause: SignedDuration,
}

impl From<Stage> for Step {
    fn from(stage: Stage) -> Self {
        let pause = USUAL_PAUSE;
        Self { stage, pause }
    }
}

fn wait(app: &FlowState, stage: Stage, reply: &Reply) -> Step {
    let pause = reply.retry_after(app.clock.now()).unwrap_or(USUAL_PAUSE);
    Step { stage, pause }
}

/// For a 2xx from the trigger, or from the URL that was `polled`.
pub fn after_success(
    app: &FlowState,
    flow: &FlowConfig,
    reply: &Reply,
    polled: Option<&Url>,
) -> Step {
    let hosts = &app.config.flows.hosts;
    if reply.status == StatusCode::ACCEPTED {
        let next = reply.header("location").map(|to| reply.url.join(to));
        match next.or_else(|| polled.cloned().map(Ok)) {
            Some(Ok(url)) if hosts.allow(&url) => return wait(app, polling(&url, false), reply),
            Some(Ok(url)) => return unlisted(&url),
            Some(Err(_)) => return lost_track("The flow started, but gave no usable address."),
            // A flow without a Response action says no more than this.
            None => {}
        }
    }
    let Some(row) = &flow.row else {
        return completed(&Redactor::new(hosts, &reply.url), &reply.body);
    };
    match reply.body[&row.id_field].as_str().map(Uuid::try_parse) {
        Some(Ok(id)) => wait(app, Stage::WatchingRow(id), reply),
        _ => lost_track(&format!(
            "The flow started, but its reply has no row id in \"{}\".",
            row.id_field
        )),
    }
}

/// Asks once. Only reads, so whatever fails for now is tried again later.
pub async fn ask(app: &FlowState, user: &SignedIn, flow: &FlowConfig, stage: &Stage) -> Step {
    let step = match (stage, &flow.row) {
        (Stage::Polling { url, has_faulted }, _) => poll(app, user, flow, url, *has_faulted).await,
        (Stage::WatchingRow(id), Some(row)) => read_row(app, user, row, *id).await,
        _ => Some(lost_track("The flow's settings changed while it ran.")),
    };
    step.unwrap_or_else(|| stage.clone().into())
}

async fn poll(
    app: &FlowState,
    user: &SignedIn,
    flow: &FlowConfig,
    url: &Url,
    has_faulted: bool,
) -> Option<Step> {
    let (config, http) = (&app.config.flows, &app.client.http);
    // The list may have changed since the URL was stored.
    if !config.hosts.allow(url) {
        return Some(unlisted(url));
    }
    let mut reply = http.send(Method::GET, url, None, None).await;
    let wants_a_token = |reply: &Reply| reply.status == StatusCode::UNAUTHORIZED;
    if reply.as_ref().is_ok_and(wants_a_token) && !is_signed(url) {
        let token = token(user, &config.flow_scope()).await.ok()?;
        reply = http.send(Method::GET, url, Some(&token), None).await;
    }
    let reply = match reply {
        Ok(reply) => reply,
        Err(how) => return give_up_if_too_large(how),
    };
    if reply.status.is_success() {
        return Some(after_success(app, flow, &reply, Some(url)));
    }
    // A failed flow keeps answering with its fault, and a gateway seldom does.
    let is_fault = reply.status.is_server_error();
    let is_the_flows = has_faulted && (reply.names_a_run() || !reply.body["error"].is_null());
    if reply.is_passing() || (is_fault && !is_the_flows) {
        return Some(wait(app, polling(url, !reply.is_passing()), &reply));
    }
    let error = explain::refusal(config, &reply);
    let is_about_the_url = matches!(reply.status.as_u16(), 300..=399 | 401 | 403 | 404 | 410);
    Some(if is_about_the_url && !reply.names_a_run() {
        lost_track("The flow started, but Power Automate no longer says how it went.")
    } else {
        Stage::Failed(error).into()
    })
}

async fn read_row(app: &FlowState, user: &SignedIn, row: &RowConfig, id: Uuid) -> Option<Step> {
    let mut columns = vec![row.status_column.as_str()];
    columns.extend(row.result_column.as_deref());
    columns.extend(row.error_column.as_deref());
    let dataverse = Dataverse::open(app, user).await.ok()?;
    let key = id.to_string();
    let reply = match dataverse.read(app, &row.table, &key, &columns).await {
        Ok(reply) => reply,
        Err(how) => return give_up_if_too_large(how),
    };
    if reply.is_passing() || reply.status.is_server_error() {
        return Some(wait(app, Stage::WatchingRow(id), &reply));
    }
    if !reply.status.is_success() {
        let mut error = explain::dataverse(&reply, "the row that says how the flow went");
        error.fix = format!("{CHECK_FIRST} {}", error.fix);
        return Some(Stage::Unknown(error).into());
    }

    let redactor = Redactor::new(&app.config.flows.hosts, &reply.url);
    let cell = |name: &Option<String>| name.as_ref().map_or(&Value::Null, |one| &reply.body[one]);
    let status = &reply.body[&row.status_column];
    if row.completed.contains(status) {
        let result = cell(&row.result_column);
        let result = result.as_str().map_or_else(|| result.clone(), structured);
        return Some(completed(&redactor, &result));
    }
    if row.failed.contains(status) {
        let said = cell(&row.error_column).as_str();
        let cause = explain::quote(&redactor, said.unwrap_or("The flow reported a failure."));
        let fix = explain::CHANGE_INPUT;
        return Some(Stage::Failed(explain::error("FlowFailed", cause, fix)).into());
    }
    None
}

fn polling(url: &Url, has_faulted: bool) -> Stage {
    let url = url.clone();
    Stage::Polling { url, has_faulted }
}

fn completed(redactor: &Redactor, result: &Value) -> Step {
    Stage::Completed((!result.is_null()).then(|| redactor.value(result))).into()
}

fn give_up_if_too_large(how: NoReply) -> Option<Step> {
    (how == NoReply::TooLarge).then(|| Stage::Unknown(explain::lost(how)).into())
}

fn unlisted(url: &Url) -> Step {
    let cause = "The flow started, but reports its progress on a host that Dayboard may not call.";
    Stage::Unknown(explain::unlisted_host(url, cause)).into()
}

pub fn lost_track(cause: &str) -> Step {
    Stage::Unknown(explain::error("CannotFollow", cause, CHECK_FIRST)).into()
}
