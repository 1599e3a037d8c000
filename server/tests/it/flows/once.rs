use dayboard_sandbox::SAM_UPN;
use futures::future::join_all;

use dayboard_app::islands::{DrawPanel, ServerFn};

use super::*;
use crate::islands::{call, posting};
use crate::replies::json;

#[tokio::test]
async fn racing_starts_on_two_instances_run_once() {
    let app = with_flows().await;
    let other = app.another_instance().await;
    let start = async |state: &AppState| {
        let (user, input) = (
            caller(&app, state, SAM_UPN).await,
            good_input(&app, "book-room"),
        );
        let run = flows::start(&state.flows, &user, "book-room", input, "one click").await;
        run.unwrap()
    };
    let runs = join_all([&app.state, &other.state].repeat(4).into_iter().map(&start)).await;
    assert!(runs.iter().all(|run| run.id == runs[0].id));
    result(ended(&app, SAM_UPN, runs[0].clone()).await);
    assert_eq!(app.control.flow_runs().len(), 1);
}

#[tokio::test]
async fn a_stale_url_is_looked_up_again_and_the_flow_runs_once() {
    let app = with_flows().await;
    result(run(&app, SAM_UPN, "book-room", json!({})).await);
    change_flow(&app, "book-room", |flow| flow.rotate_url = true);
    result(run(&app, SAM_UPN, "book-room", json!({})).await);
    let calls = app.control.flow_runs();
    assert_eq!(calls.iter().filter(|call| call.started).count(), 2);
    assert_eq!(app.requests_to("listCallbackUrl"), 2);
}

#[tokio::test]
async fn a_call_that_may_have_run_is_never_repeated() {
    let app = with_flows().await;
    result(run(&app, SAM_UPN, "book-room", json!({})).await);
    for (status, state) in [
        (502, RunState::Unknown),
        (504, RunState::Unknown),
        (429, RunState::Failed),
        // Looked up again, and found to be the same URL.
        (404, RunState::Failed),
    ] {
        app.control.clear_log();
        app.fail("paths/invoke", status, 1);
        let run = run(&app, SAM_UPN, "book-room", json!({})).await;
        app.pass_minutes(1);
        error(super::status(&app, SAM_UPN, &run.id).await, state);
        assert_eq!(app.requests_to("paths/invoke"), 1, "{status}");
    }
}

#[tokio::test]
async fn a_start_that_never_reports_back_becomes_unknown_and_is_not_repeated() {
    let app = with_flows().await;
    change_flow(&app, "send-kudos", |flow| flow.held = Some(true));
    let other = app.another_instance().await;
    let start = async |state: &AppState| {
        let (user, input) = (
            caller(&app, state, SAM_UPN).await,
            good_input(&app, "send-kudos"),
        );
        let run = flows::start(&state.flows, &user, "send-kudos", input, "key").await;
        run.unwrap()
    };
    assert_eq!(start(&app.state).await.state, RunState::Starting);
    app.pass_minutes(5);
    let again = start(&other.state).await;
    assert_eq!(error(again, RunState::Unknown).code, "NoAnswer");
    assert_eq!(app.control.flow_runs().len(), 1);
}

#[tokio::test]
async fn a_form_runs_once_whether_an_island_or_an_earlier_releases_script_sends_it() {
    let app = with_flows().await;
    let sam = app.signed_in(SAM_UPN).await;
    let form = format!(
        "key={}&input.to=a%40b.example&input.message=Thanks",
        Uuid::new_v4()
    );
    let start =
        json!({ "request": { "Start": { "flow": "send-kudos", "body": form } }, "ticket": "" });

    let first = json(&call(&sam, DrawPanel::PATH, start.clone()).await);
    assert_eq!(json(&call(&sam, DrawPanel::PATH, start).await), first);
    let as_before = posting(&sam, "/flows/send-kudos/runs").header("dayboard-flow", "panel");
    assert_eq!(first, sam.send(as_before.body(form)).await.body);

    assert!(first.as_str().unwrap().contains("Kudos sent"));
    assert_eq!(app.control.flow_runs().len(), 1);
}
