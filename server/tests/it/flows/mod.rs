//! Flows, against the sandbox's Power Platform and against triggers that say what a test wants.

mod access;
mod config;
mod finishing;
mod once;
mod replies;

use std::time::Duration;

use axum::extract::FromRequestParts;
use axum::http::Request;
use dayboard::auth::SignedIn;
use dayboard::features::flows;
use dayboard::router::AppState;
use dayboard_app::flows::{Run, RunError, RunState};
use dayboard_config::FlowsConfig;
use dayboard_sandbox::{FlowPatch, MAYA_UPN};
use serde_json::{Value, json};
use uuid::Uuid;

use crate::harness::TestApp;

async fn with_flows() -> TestApp {
    with_changed_flows(|toml| toml).await
}

async fn with_changed_flows(change: impl FnOnce(String) -> String) -> TestApp {
    let app = TestApp::start().await;
    let flows = FlowsConfig::parse(&change(app.sandbox.flow_config())).unwrap();
    app.restart_with(|config| config.flows = flows).await
}

/// Someone who calls `state` with a bearer token.
async fn caller(app: &TestApp, state: &AppState, upn: &str) -> SignedIn {
    let bearer = format!("Bearer {}", app.control.user_token(upn));
    let request = Request::get("/api/v1/me").header("authorization", bearer);
    let (mut parts, ()) = request.body(()).unwrap().into_parts();
    let person = SignedIn::from_request_parts(&mut parts, &state.flows).await;
    person.unwrap()
}

/// Input with which the sandbox's flow succeeds.
fn good_input(app: &TestApp, name: &str) -> Value {
    let fields = &app.state.config.flows.all[name].input["properties"];
    match name {
        "book-room" => {
            json!({ "room": fields["room"]["enum"][0], "subject": "Plans", "attendees": 2 })
        }
        "order-equipment" => json!({ "item": fields["item"]["enum"][0], "quantity": 1 }),
        "request-leave" => json!({ "from": "2031-03-03", "to": "2031-03-07", "reason": "Skiing" }),
        "send-kudos" => json!({ "to": MAYA_UPN, "message": "Thank you" }),
        "approve-budget" => json!({ "amount": 100 }),
        _ => json!({}),
    }
}

async fn begin(app: &TestApp, upn: &str, name: &str, changes: Value) -> Run {
    let mut input = good_input(app, name);
    let members = input.as_object_mut().unwrap();
    members.extend(changes.as_object().unwrap().clone());
    let (user, key) = (caller(app, &app.state, upn).await, new_key());
    let run = flows::start(&app.state.flows, &user, name, input, &key).await;
    run.unwrap()
}

async fn status(app: &TestApp, upn: &str, id: &str) -> Run {
    let user = caller(app, &app.state, upn).await;
    flows::status(&app.state.flows, &user, id)
        .await
        .unwrap()
        .unwrap()
}

async fn ended(app: &TestApp, upn: &str, mut run: Run) -> Run {
    for _ in 0..200 {
        match run.state {
            RunState::Starting => tokio::time::sleep(Duration::from_millis(50)).await,
            RunState::Running => app.pass_seconds(10),
            _ => return run,
        }
        run = status(app, upn, &run.id).await;
    }
    panic!("it never ended: {run:?}");
}

async fn run(app: &TestApp, upn: &str, name: &str, changes: Value) -> Run {
    ended(app, upn, begin(app, upn, name, changes).await).await
}

#[track_caller]
fn result(run: Run) -> Value {
    assert_eq!(run.state, RunState::Completed, "{run:?}");
    run.result.unwrap_or_default()
}

#[track_caller]
fn error(run: Run, state: RunState) -> RunError {
    assert_eq!(run.state, state, "{run:?}");
    run.error.unwrap()
}

fn change_flow(app: &TestApp, name: &str, change: impl FnOnce(&mut FlowPatch)) {
    let mut patch = FlowPatch::default();
    change(&mut patch);
    app.control.update_flow(name, patch).unwrap();
}

fn new_key() -> String {
    Uuid::new_v4().to_string()
}
