use dayboard_sandbox::{SAM_UPN, TENANT_ID};

use super::*;

#[tokio::test]
async fn a_discovered_flow_replies_directly() {
    let app = with_flows().await;
    let booked = result(run(&app, MAYA_UPN, "book-room", json!({})).await);
    assert!(booked["confirmation"].is_string(), "{booked}");
    let call = &app.control.flow_runs()[0];
    assert_eq!(call.user.as_deref(), Some(MAYA_UPN));
    assert_eq!(call.body["caller"]["tenantId"], TENANT_ID);

    let crowded = run(&app, MAYA_UPN, "book-room", json!({ "attendees": 900 })).await;
    assert!(error(crowded, RunState::Failed).cause.contains("seats"));
    assert_eq!(app.requests_to("listCallbackUrl"), 1);
}

#[tokio::test]
async fn a_flow_is_polled_until_it_completes_or_fails() {
    let app = with_flows().await;
    let ordered = result(run(&app, SAM_UPN, "order-equipment", json!({})).await);
    assert!(ordered["ticket"].is_string(), "{ordered}");
    let call = &app.control.flow_runs()[0];
    assert_eq!(call.backend_user.as_deref(), Some(SAM_UPN));

    let greedy = run(&app, SAM_UPN, "order-equipment", json!({ "quantity": 6 })).await;
    error(greedy, RunState::Failed);
    assert_eq!(app.control.flow_runs().len(), 2);
}

#[tokio::test]
async fn a_row_is_read_until_it_completes_or_fails() {
    let app = with_flows().await;
    assert!(result(run(&app, SAM_UPN, "request-leave", json!({})).await).is_object());
    assert_eq!(app.requests_to("lark_requests"), 2);
    let backwards = run(
        &app,
        SAM_UPN,
        "request-leave",
        json!({ "to": "2031-03-01" }),
    )
    .await;
    assert_eq!(error(backwards, RunState::Failed).code, "FlowFailed");
}

#[tokio::test]
async fn an_outage_only_delays_a_row_and_a_refusal_leaves_it_unknown() {
    let app = with_flows().await;
    app.fail("lark_requests", 503, 2);
    result(run(&app, SAM_UPN, "request-leave", json!({})).await);
    for (status, code) in [(403, "DataverseForbidden"), (404, "DataverseNotFound")] {
        app.fail("lark_requests", status, 1);
        let run = run(&app, SAM_UPN, "request-leave", json!({})).await;
        assert_eq!(error(run, RunState::Unknown).code, code);
    }
}

#[tokio::test]
async fn input_that_breaks_the_schema_names_its_fields_and_runs_nothing() {
    let app = with_flows().await;
    let user = caller(&app, &app.state, SAM_UPN).await;
    let mut huge = good_input(&app, "request-leave");
    huge["reason"] = "x".repeat(70_000).into();
    let bad_date = json!({ "from": "soon", "reason": "x" });
    for (input, expected) in [(bad_date, vec!["from", "to"]), (huge, vec![""])] {
        let refusal = flows::start(&app.state.flows, &user, "request-leave", input, "key").await;
        let Err(flows::StartError::Invalid(problems)) = refusal else {
            panic!("{refusal:?}");
        };
        let mut fields = Vec::from_iter(problems.into_iter().map(|one| one.field));
        fields.sort();
        assert_eq!(fields, expected);
    }
    assert_eq!(app.control.flow_runs(), []);
}

#[tokio::test]
async fn a_run_goes_on_after_a_restart() {
    let app = with_flows().await;
    for name in ["order-equipment", "request-leave"] {
        begin(&app, SAM_UPN, name, json!({})).await;
    }
    let user = caller(&app, &app.state, SAM_UPN).await;
    while flows::all_runs(&app.state.flows, &user, 1)
        .await
        .unwrap()
        .runs
        .iter()
        .any(|run| run.state == RunState::Starting)
    {
        tokio::time::sleep(Duration::from_millis(20)).await;
    }
    let app = app.restart().await;
    let runs = flows::all_runs(&app.state.flows, &user, 1)
        .await
        .unwrap()
        .runs;
    assert_eq!(runs.len(), 2);
    for run in runs {
        assert_eq!(run.state, RunState::Running);
        result(ended(&app, SAM_UPN, run).await);
    }
    assert_eq!(app.control.flow_runs().len(), 2);
}

#[tokio::test]
async fn a_run_without_an_end_times_out_and_is_removed_after_thirty_days() {
    let app = with_flows().await;
    change_flow(&app, "order-equipment", |flow| flow.held = Some(true));
    let run = begin(&app, SAM_UPN, "order-equipment", json!({})).await;
    app.pass_minutes(61);
    let run = ended(&app, SAM_UPN, run).await;
    assert_eq!(error(run, RunState::Unknown).code, "TimedOut");

    let user = caller(&app, &app.state, SAM_UPN).await;
    for (days, kept) in [(29, 1), (1, 0)] {
        app.pass_minutes(days * 24 * 60);
        app.state.remove_expired().await.unwrap();
        let page = flows::runs_of(&app.state.flows, &user, 1).await.unwrap();
        assert_eq!(page.runs.len(), kept);
    }
}
