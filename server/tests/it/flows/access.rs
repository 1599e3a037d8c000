use dayboard_sandbox::{GROUP_OF_2000_ID, MAYA_ID, SAM_ID, SAM_UPN, SettingsPatch};

use super::*;
use crate::browser::{Browser, Page, parameter};

async fn post_budget(browser: &Browser) -> Page {
    let form = [("key", &*new_key()), ("input.amount", "100")];
    browser.post("/flows/approve-budget/runs", &form).await
}

async fn latest(app: &TestApp, upn: &str) -> Run {
    let user = caller(app, &app.state, upn).await;
    let mut page = flows::runs_of(&app.state.flows, &user, 1).await.unwrap();
    ended(app, upn, page.runs.remove(0)).await
}

#[tokio::test]
async fn a_person_outside_the_audience_cannot_run_it_by_a_direct_request() {
    let app = with_flows().await;
    assert_eq!(post_budget(&app.signed_in(SAM_UPN).await).await.status, 403);
    let (sam, input) = (
        caller(&app, &app.state, SAM_UPN).await,
        json!({ "amount": 1 }),
    );
    let refusal = flows::start(&app.state.flows, &sam, "approve-budget", input, "key").await;
    assert!(matches!(refusal, Err(flows::StartError::NotAllowed)));
    assert_eq!(app.control.flow_runs(), []);

    post_budget(&app.signed_in(MAYA_UPN).await).await;
    result(latest(&app, MAYA_UPN).await);
}

#[tokio::test]
async fn an_audience_may_name_users_and_groups() {
    let app = with_changed_flows(|mut toml| {
        for (name, audience) in [
            ("for-sam", format!("users = ['{SAM_ID}']")),
            ("for-maya", format!("users = ['{MAYA_ID}']")),
            ("for-all-staff", format!("groups = ['{GROUP_OF_2000_ID}']")),
            ("for-others", format!("groups = ['{MAYA_ID}']")),
        ] {
            toml +=
                &format!("[flows.{name}]\nworkflow_id = '{SAM_ID}'\naudience = {{ {audience} }}\n");
        }
        toml
    })
    .await;
    let sam = caller(&app, &app.state, SAM_UPN).await;
    for (name, is_allowed) in [
        ("for-sam", true),
        ("for-maya", false),
        ("for-others", false),
        ("for-all-staff", true),
    ] {
        let started = flows::start(&app.state.flows, &sam, name, json!({}), "key").await;
        assert_eq!(started.is_ok(), is_allowed, "{name}");
        let offered =
            dayboard::auth::audience::available(&app.state.config, &app.state.graph, &sam).await;
        assert_eq!(offered.iter().any(|flow| flow.name == name), is_allowed);
    }
}

#[tokio::test]
async fn a_discovered_or_polling_url_on_another_host_gets_no_request() {
    let app = with_flows().await;
    change_flow(&app, "book-room", |to| to.callback_elsewhere = Some(true));
    change_flow(&app, "order-equipment", |to| {
        to.location_elsewhere = Some(true)
    });
    for (name, state) in [
        ("book-room", RunState::Failed),
        ("order-equipment", RunState::Unknown),
    ] {
        let error = error(run(&app, SAM_UPN, name, json!({})).await, state);
        assert_eq!(error.code, "HostNotAllowed");
        assert!(!format!("{error:?}").contains("127.0.0.1"));
    }
    assert_eq!(app.control.unlisted_requests(), []);
}

#[tokio::test]
async fn a_signed_url_gets_no_token() {
    let app = with_flows().await;
    result(run(&app, SAM_UPN, "send-kudos", json!({})).await);
    assert!(!app.control.flow_runs()[0].has_bearer);
}

#[tokio::test]
async fn input_cannot_override_the_caller() {
    let app = with_flows().await;
    let claim = json!({ "caller": { "objectId": MAYA_ID }, "runId": "mine" });
    let run = run(&app, SAM_UPN, "send-kudos", claim).await;
    let body = &app.control.flow_runs()[0].body;
    assert_eq!(body["caller"]["objectId"], SAM_ID);
    assert_eq!(body["caller"]["userPrincipalName"], SAM_UPN);
    assert_eq!(body["runId"], run.id);
}

#[tokio::test]
async fn one_persons_discovered_url_serves_nobody_else_and_not_for_long() {
    let app = with_flows().await;
    result(run(&app, MAYA_UPN, "book-room", json!({})).await);
    for upn in [SAM_UPN, MAYA_UPN] {
        app.control.deny_workflows(upn).unwrap();
        let refused = run(&app, upn, "book-room", json!({})).await;
        assert_eq!(error(refused, RunState::Failed).code, "DataverseForbidden");
        app.pass_minutes(16);
    }
    assert_eq!(app.control.flow_runs().len(), 1);
}

#[tokio::test]
async fn a_run_is_its_callers_alone_and_sealed_in_the_database() {
    let app = with_flows().await;
    let secret = json!({ "message": "A private word" });
    let run = run(&app, SAM_UPN, "send-kudos", secret).await;
    let maya = caller(&app, &app.state, MAYA_UPN).await;
    assert_eq!(
        flows::status(&app.state.flows, &maya, &run.id)
            .await
            .unwrap(),
        None
    );
    assert_eq!(
        flows::runs_of(&app.state.flows, &maya, 1)
            .await
            .unwrap()
            .runs,
        []
    );
    let all = flows::all_runs(&app.state.flows, &maya, 1)
        .await
        .unwrap()
        .runs;
    assert_eq!(all[0].caller_username, SAM_UPN);
    assert_eq!((&all[0].input, &all[0].result), (&Value::Null, &None));

    let sealed = sqlx::query_scalar("SELECT sealed FROM flow_runs");
    let sealed: Vec<u8> = sealed.fetch_one(&mut app.database().await).await.unwrap();
    assert!(!String::from_utf8_lossy(&sealed).contains("private"));
}

#[tokio::test]
async fn a_trigger_that_does_not_admit_the_person_says_so() {
    let app = with_flows().await;
    let only_sam = Some(vec![SAM_UPN.into()]);
    change_flow(&app, "approve-budget", |flow| flow.named_users = only_sam);
    let refused = run(&app, MAYA_UPN, "approve-budget", json!({})).await;
    let error = error(refused, RunState::Failed);
    assert_eq!(error.code, "MisMatchingOAuthClaims");
    assert!(error.fix.contains("Who can trigger the flow"));
}

#[tokio::test]
async fn missing_consent_keeps_the_session_and_can_be_given() {
    let app = with_flows().await;
    app.change_sandbox(SettingsPatch {
        consented_apis: Some(Vec::new()),
        user_consent: Some(true),
        ..SettingsPatch::default()
    });
    let browser = app.signed_in(MAYA_UPN).await;
    post_budget(&browser).await;
    assert!(error(latest(&app, MAYA_UPN).await, RunState::Failed).needs_consent);
    assert!(browser.is_signed_in().await);

    let unknown = browser.get_once("/auth/consent?scope=flow:other").await;
    assert_eq!(unknown.status, 400);
    let asking = browser.get_once("/auth/consent?scope=flow:book-room").await;
    let (authorize, dataverse) = (asking.location(), app.sandbox.dataverse_url());
    let named = format!("https://service.flow.microsoft.com//User {dataverse}/user_impersonation");
    assert!(parameter(&authorize, "scope").ends_with(&named));
    let accept = browser.request(reqwest::Method::POST, authorize.as_str());
    let accept = accept.form(&[("account", MAYA_ID), ("consent", "accept")]);
    browser.follow(browser.send(accept).await).await;
    post_budget(&browser).await;
    result(latest(&app, MAYA_UPN).await);
}

#[tokio::test]
async fn a_sessions_flow_token_is_kept_until_it_is_due() {
    let app = with_flows().await;
    let browser = app.signed_in(MAYA_UPN).await;
    app.control.clear_log();
    post_budget(&browser).await;
    post_budget(&browser).await;
    assert_eq!(app.requests_to("/token"), 1);
    app.pass_minutes(120);
    post_budget(&browser).await;
    result(latest(&app, MAYA_UPN).await);
    assert_eq!(app.control.flow_runs().len(), 3);
}
