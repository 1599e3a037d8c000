//! A run's life. It is stored before the trigger is called, and only whoever stored it calls.

use std::sync::Arc;
use std::time::Duration;

use anyhow::Context;
use dayboard_app::flows::{Run, RunState};
use dayboard_config::flows::FlowConfig;
use dayboard_storage::{RunContent, Stage, StoredRun};
use futures::future::try_join_all;
use jiff::{SignedDuration, Timestamp};
use serde_json::Value;
use tokio::time::{sleep, timeout};
use tracing::Instrument;
use uuid::Uuid;

use super::explain::{self, CHECK_FIRST};
use super::follow::{self, Step};
use super::http::NoReply;
use super::input::{self, FieldProblem};
use super::{FlowState, trigger};
use crate::auth::{SignedIn, audience};

/// How long a request waits for Power Platform. The work goes on without it.
const PATIENCE: Duration = Duration::from_secs(3);
const LONGEST_START: Duration = Duration::from_mins(3);
/// A run that is still starting after this was lost with its instance.
const LOST_AFTER: SignedDuration = SignedDuration::from_mins(4);
/// How long other instances leave a poll to the one that took it.
const POLL_LEASE: SignedDuration = SignedDuration::from_secs(45);
const PAUSES_BEFORE_SAVING_AGAIN: [u64; 3] = [1, 5, 20];
const LONGEST_KEY: usize = 128;
const RUNS_ON_A_PAGE: u32 = 25;

#[derive(Debug)]
pub enum StartError {
    Unknown,
    NotAllowed,
    Invalid(Vec<FieldProblem>),
    Storage(anyhow::Error),
}

pub struct RunPage {
    pub runs: Vec<Run>,
    pub has_more: bool,
}

/// The same person, flow and `key` give the same run, on any instance.
pub async fn start(
    app: &FlowState,
    user: &SignedIn,
    name: &str,
    input: Value,
    key: &str,
) -> Result<Run, StartError> {
    let flow = app.config.flows.all.get(name).ok_or(StartError::Unknown)?;
    if !audience::includes(&app.graph, &flow.audience, user).await {
        return Err(StartError::NotAllowed);
    }
    let mut problems = input::problems(flow, &input);
    if !(1..=LONGEST_KEY).contains(&key.len()) {
        let message = "The request needs a key of 1 to 128 bytes. Reload the page.";
        problems.push(FieldProblem::of_the_whole(message));
    }
    if !problems.is_empty() {
        return Err(StartError::Invalid(problems));
    }
    let run = start_once(app, user, flow, input, key).await;
    Ok(view(run.map_err(StartError::Storage)?, app.clock.now()))
}

/// One of the person's own runs, moved on if that is due.
pub async fn status(app: &FlowState, user: &SignedIn, id: &str) -> anyhow::Result<Option<Run>> {
    match app.storage.flow_runs.by_id(&user.key, id).await? {
        Some(run) => Ok(Some(up_to_date(app, user, run).await?)),
        None => Ok(None),
    }
}

/// Newest first. Pages count from 1.
pub async fn runs_of(app: &FlowState, user: &SignedIn, page: u32) -> anyhow::Result<RunPage> {
    let (runs, has_more) = list(app, user, Some(&user.key.object_id), page).await?;
    let runs = try_join_all(runs.into_iter().map(|run| up_to_date(app, user, run))).await?;
    Ok(RunPage { runs, has_more })
}

/// Who ran what in `admin`'s tenant, without what they entered or got. The caller checks the role.
pub async fn all_runs(app: &FlowState, admin: &SignedIn, page: u32) -> anyhow::Result<RunPage> {
    let (runs, has_more) = list(app, admin, None, page).await?;
    let outline = |run| {
        let run = view(run, app.clock.now());
        Run {
            input: Value::Null,
            result: None,
            // A flow's own words may quote the input.
            error: run.error.map(|error| explain::error(&error.code, "", "")),
            ..run
        }
    };
    let runs = runs.into_iter().map(outline).collect();
    Ok(RunPage { runs, has_more })
}

async fn list(
    app: &FlowState,
    user: &SignedIn,
    object_id: Option<&str>,
    page: u32,
) -> sqlx::Result<(Vec<StoredRun>, bool)> {
    let skip = u64::from(page.saturating_sub(1)) * u64::from(RUNS_ON_A_PAGE);
    let (store, tenant) = (&app.storage.flow_runs, &user.key.tenant_id);
    let mut runs = store
        .list(tenant, object_id, skip, RUNS_ON_A_PAGE + 1)
        .await?;
    let has_more = runs.len() > RUNS_ON_A_PAGE as usize;
    runs.truncate(RUNS_ON_A_PAGE as usize);
    Ok((runs, has_more))
}

async fn start_once(
    app: &FlowState,
    user: &SignedIn,
    flow: &Arc<FlowConfig>,
    input: Value,
    key: &str,
) -> anyhow::Result<StoredRun> {
    let now = app.clock.now();
    let run = StoredRun {
        id: Uuid::new_v4().to_string(),
        user: user.key.clone(),
        flow: flow.name.clone(),
        started_at: now,
        due_at: now + LOST_AFTER,
        revision: 0,
        content: RunContent {
            title: flow.title.clone(),
            caller_name: user.name.clone(),
            caller_username: user.username.clone(),
            input,
            stage: Stage::Starting,
            finished_at: None,
        },
    };
    // In tasks, since a second click drops the first one's request at any point.
    let launch = launch(app.clone(), user.clone(), flow.clone(), run, key.to_owned());
    if let Some(task) = tokio::spawn(launch.in_current_span()).await?? {
        timeout(PATIENCE, task).await.ok();
    }
    let run = app.storage.flow_runs.by_key(&user.key, &flow.name, key);
    run.await?.context("the stored run cannot be read")
}

/// Stores the run and, unless it was there already, begins to call the trigger.
async fn launch(
    app: FlowState,
    user: SignedIn,
    flow: Arc<FlowConfig>,
    run: StoredRun,
    key: String,
) -> anyhow::Result<Option<tokio::task::JoinHandle<()>>> {
    if !app.storage.flow_runs.insert(&run, &key).await? {
        return Ok(None);
    }
    tracing::info!(flow = run.flow, run = run.id, "starting a flow");
    let call = async move {
        let step = timeout(LONGEST_START, trigger::fire(&app, &user, &flow, &run)).await;
        record(&app, run, step.unwrap_or_else(|_| lost().into())).await;
    };
    Ok(Some(tokio::spawn(call.in_current_span())))
}

async fn up_to_date(app: &FlowState, user: &SignedIn, run: StoredRun) -> anyhow::Result<Run> {
    let is_followed = !run.content.stage.is_final() && !is_starting(&run);
    if !is_followed || app.clock.now() < run.due_at {
        return Ok(view(run, app.clock.now()));
    }
    let task = move_on(app.clone(), user.clone(), run.clone());
    if let Ok(outcome) = timeout(PATIENCE, tokio::spawn(task.in_current_span())).await {
        outcome??;
    }
    let latest = app.storage.flow_runs.by_id(&user.key, &run.id).await?;
    Ok(view(latest.unwrap_or(run), app.clock.now()))
}

async fn move_on(app: FlowState, user: SignedIn, mut run: StoredRun) -> anyhow::Result<()> {
    run.due_at = app.clock.now() + POLL_LEASE;
    if !app.storage.flow_runs.update(&mut run).await? {
        return Ok(());
    }
    let Some(flow) = app.config.flows.all.get(&run.flow) else {
        let step = follow::lost_track("The flow was removed from Dayboard while it ran.");
        record(&app, run, step).await;
        return Ok(());
    };
    // Asked before the time limit is applied: the flow may have ended while nobody looked.
    let mut step = follow::ask(&app, &user, flow, &run.content.stage).await;
    let is_overdue = app.clock.now().duration_since(run.started_at) > flow.timeout;
    if is_overdue && !step.stage.is_final() && !has_news(&run.content.stage, &step.stage) {
        let cause = format!("Dayboard saw no end to the flow within {:#}.", flow.timeout);
        step = Stage::Unknown(explain::error("TimedOut", cause, CHECK_FIRST)).into();
    }
    record(&app, run, step).await;
    Ok(())
}

/// Whether the next question may settle a run that this one did not.
fn has_news(before: &Stage, after: &Stage) -> bool {
    let has_faulted =
        |stage: &Stage| matches!(stage, Stage::Polling { has_faulted, .. } if *has_faulted);
    let found_row = matches!(
        (before, after),
        (Stage::Polling { .. }, Stage::WatchingRow(_))
    );
    found_row || (has_faulted(after) && !has_faulted(before))
}

/// Tries more than once, since a trigger's reply cannot be had again.
async fn record(app: &FlowState, mut run: StoredRun, Step { stage, pause }: Step) {
    let now = app.clock.now();
    if let Stage::Failed(error) | Stage::Unknown(error) = &stage {
        tracing::warn!(run.flow, run.id, error.code, "a flow did not complete");
    }
    run.content.finished_at = stage.is_final().then_some(now);
    (run.content.stage, run.due_at) = (stage, now + pause);
    let mut pauses = PAUSES_BEFORE_SAVING_AGAIN.into_iter();
    while let Err(error) = app.storage.flow_runs.update(&mut run).await {
        tracing::error!(run.id, "cannot store a run: {error:#}");
        let Some(seconds) = pauses.next() else { break };
        sleep(Duration::from_secs(seconds)).await;
    }
}

fn is_starting(run: &StoredRun) -> bool {
    matches!(run.content.stage, Stage::Starting)
}

fn lost() -> Stage {
    Stage::Unknown(explain::lost(NoReply::Lost))
}

fn view(mut run: StoredRun, now: Timestamp) -> Run {
    if is_starting(&run) && now >= run.due_at {
        (run.content.stage, run.content.finished_at) = (lost(), Some(run.due_at));
    }
    let content = run.content;
    let (state, result, error) = match content.stage {
        Stage::Starting => (RunState::Starting, None, None),
        Stage::Polling { .. } | Stage::WatchingRow(_) => (RunState::Running, None, None),
        Stage::Completed(result) => (RunState::Completed, result, None),
        Stage::Failed(error) => (RunState::Failed, None, Some(error)),
        Stage::Unknown(error) => (RunState::Unknown, None, Some(error)),
    };
    Run {
        id: run.id,
        flow: run.flow,
        title: content.title,
        caller_name: content.caller_name,
        caller_username: content.caller_username,
        state,
        input: content.input,
        result,
        error,
        started_at: run.started_at,
        finished_at: content.finished_at,
    }
}
