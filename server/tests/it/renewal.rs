use dayboard_graph::UserKey;
use dayboard_sandbox::{Fault, MAYA_ID, MAYA_UPN, Service, SettingsPatch, TENANT_ID, YOKO_UPN};
use futures::future::join_all;
use serde_json::json;

use crate::browser::Browser;
use crate::harness::TestApp;

const REFRESH: &str = "refresh_token";
const EXCHANGE: &str = "urn:ietf:params:oauth:grant-type:jwt-bearer";

/// Maya, just signed in, with tokens that last an hour and an empty sandbox log.
async fn maya() -> (TestApp, Browser) {
    let app = TestApp::start().await;
    app.change_sandbox(SettingsPatch {
        access_token_seconds: Some(3600),
        graph_token_seconds: Some(3600),
        ..SettingsPatch::default()
    });
    let browser = app.signed_in(MAYA_UPN).await;
    app.control.clear_log();
    (app, browser)
}

fn grants(app: &TestApp) -> Vec<String> {
    let log = app.control.log().into_iter();
    log.filter_map(|entry| entry.grant_type).collect()
}

fn spoil_tokens(app: &TestApp, fault: Fault) {
    let path_contains = "/token".into();
    app.control
        .add_fault(Fault {
            path_contains,
            ..fault
        })
        .unwrap();
}

/// Loads the home page past the cache, and returns the status of each call it made to Graph.
async fn graph_statuses(app: &TestApp, browser: &Browser) -> Vec<u16> {
    app.state.graph.forget(&UserKey {
        tenant_id: TENANT_ID.into(),
        object_id: MAYA_ID.into(),
    });
    let earlier = app.control.log().len();
    browser.get_once("/").await.assert(200, "Maya Lindqvist");
    let log = app.control.log().into_iter().skip(earlier);
    let calls = log.filter(|entry| entry.service == Service::Graph);
    calls.map(|entry| entry.status).collect()
}

async fn assert_reaches_graph(app: &TestApp, browser: &Browser) {
    let statuses = graph_statuses(app, browser).await;
    assert!(
        statuses.contains(&200) && !statuses.contains(&401),
        "{statuses:?}"
    );
}

#[tokio::test]
async fn a_token_is_kept_until_its_last_five_minutes() {
    let (app, browser) = maya().await;
    app.pass_minutes(50);
    assert_reaches_graph(&app, &browser).await;
    assert!(grants(&app).is_empty());
    app.pass_minutes(6);
    assert_reaches_graph(&app, &browser).await;
    assert_eq!(grants(&app), [REFRESH, EXCHANGE]);
}

#[tokio::test]
async fn people_stay_signed_in_past_the_first_hour() {
    let (app, browser) = maya().await;
    for _ in 0..3 {
        app.pass_minutes(90);
        assert_reaches_graph(&app, &browser).await;
    }
    assert_eq!(grants(&app), [REFRESH, EXCHANGE].repeat(3));
}

#[tokio::test(flavor = "multi_thread", worker_threads = 2)]
async fn fifty_racing_requests_cause_one_renewal() {
    let (app, browser) = maya().await;
    app.pass_minutes(61);
    spoil_tokens(
        &app,
        Fault {
            delay_ms: Some(200),
            ..Fault::default()
        },
    );
    let pages = join_all((0..50).map(|_| browser.get_once("/settings"))).await;
    assert!(pages.iter().all(|page| page.status == 200));
    assert_reaches_graph(&app, &browser).await;
    assert_eq!(grants(&app), [REFRESH, EXCHANGE]);
}

#[tokio::test]
async fn a_renewal_outlives_the_request_that_began_it() {
    let (app, browser) = maya().await;
    app.pass_minutes(61);
    spoil_tokens(
        &app,
        Fault {
            delay_ms: Some(200),
            ..Fault::default()
        },
    );
    tokio::select! {
        _ = browser.get_once("/") => panic!("the page came before its token"),
        () = async { while app.requests_to("/token") == 0 { tokio::task::yield_now().await } } => {}
    }
    assert_reaches_graph(&app, &browser).await;
    assert_eq!(grants(&app), [REFRESH, EXCHANGE]);
}

#[tokio::test]
async fn sessions_and_tokens_survive_a_restart() {
    let (app, browser) = maya().await;
    let app = app.restart().await;
    assert_reaches_graph(&app, &browser).await;
    assert!(grants(&app).is_empty());

    app.pass_minutes(61);
    assert_reaches_graph(&app, &browser).await;
    let app = app.restart().await;
    assert_reaches_graph(&app, &browser).await;
    assert_eq!(grants(&app), [REFRESH, EXCHANGE]);
}

#[tokio::test]
async fn a_token_that_graph_refuses_is_replaced() {
    let (app, browser) = maya().await;
    // Only the sandbox's clock moves, so the app still believes in its tokens.
    app.change_sandbox(SettingsPatch {
        clock_offset_seconds: Some(2 * 3600),
        ..SettingsPatch::default()
    });
    let statuses = graph_statuses(&app, &browser).await;
    assert_eq!((statuses[0], statuses.last()), (401, Some(&200)));
    assert_eq!(grants(&app), [REFRESH, EXCHANGE]);
}

#[tokio::test]
async fn a_revoked_person_loses_each_session_at_its_next_renewal() {
    let (app, browser) = maya().await;
    let (other_device, colleague) = (app.signed_in(MAYA_UPN).await, app.signed_in(YOKO_UPN).await);
    app.control.revoke(MAYA_UPN).unwrap();
    app.pass_minutes(61);

    let page = browser.get_once("/mail").await;
    assert_eq!(page.header("location"), "/auth/login?return_to=%2Fmail");
    assert_eq!(app.session_and_token_rows().await, (2, 2));
    assert!(colleague.is_signed_in().await);

    browser.sign_in(MAYA_UPN).await;
    assert_reaches_graph(&app, &browser).await;
    assert!(!other_device.is_signed_in().await);
    assert_eq!(app.session_and_token_rows().await, (2, 2));
}

#[tokio::test]
async fn a_disabled_device_ends_its_own_session_and_no_other() {
    for disabled in 0..2 {
        let (app, laptop) = maya().await;
        let devices = [laptop, app.signed_in(MAYA_UPN).await];
        app.control.revoke_sign_in(MAYA_UPN, disabled).unwrap();
        app.pass_minutes(61);
        assert!(!devices[disabled].is_signed_in().await, "{disabled}");
        assert_reaches_graph(&app, &devices[1 - disabled]).await;
        assert_eq!(app.session_and_token_rows().await, (1, 1));
    }
}

#[tokio::test]
async fn a_long_lived_token_is_renewed_when_entra_advises() {
    let app = TestApp::start().await;
    app.change_sandbox(SettingsPatch {
        graph_token_seconds: Some(24 * 3600),
        graph_refresh_seconds: Some(1200),
        ..SettingsPatch::default()
    });
    let browser = app.signed_in(MAYA_UPN).await;
    app.control.clear_log();
    app.pass_minutes(19);
    assert_reaches_graph(&app, &browser).await;
    assert!(grants(&app).is_empty());
    app.pass_minutes(2);
    assert_reaches_graph(&app, &browser).await;
    assert_eq!(grants(&app), [REFRESH, EXCHANGE]);
}

#[tokio::test]
async fn signing_in_again_does_not_revive_a_revoked_session() {
    let (app, stolen) = maya().await;
    app.control.revoke(MAYA_UPN).unwrap();
    let owner = app.signed_in(MAYA_UPN).await;
    assert!(owner.is_signed_in().await && !stolen.is_signed_in().await);
}

#[tokio::test]
async fn a_grant_that_dies_again_at_once_is_no_loop() {
    let app = TestApp::start().await;
    app.change_sandbox(SettingsPatch {
        graph_token_seconds: Some(1),
        ..SettingsPatch::default()
    });
    let browser = app.browser();
    let mut statuses = Vec::new();
    for _ in 0..2 {
        browser.sign_in(MAYA_UPN).await;
        let refusal = Fault {
            status: Some(400),
            body: Some(json!({ "error": "invalid_grant" })),
            times: Some(1),
            ..Fault::default()
        };
        spoil_tokens(&app, refusal);
        app.pass_seconds(2);
        statuses.push(browser.get_once("/").await.status);
    }
    assert_eq!(statuses, [303, 400]);
}

#[tokio::test]
async fn an_outage_signs_nobody_out() {
    let (app, browser) = maya().await;
    app.fail("/token", 503, u32::MAX);
    app.pass_minutes(56);
    assert_reaches_graph(&app, &browser).await;
    assert_reaches_graph(&app, &browser).await;
    assert_eq!(app.requests_to("/token"), 1);

    app.pass_minutes(10);
    assert!(graph_statuses(&app, &browser).await.is_empty());

    app.control.reset();
    app.pass_minutes(1);
    assert_reaches_graph(&app, &browser).await;
}

#[tokio::test]
async fn a_bad_client_secret_or_lost_consent_signs_nobody_out() {
    for (status, error) in [(401, "invalid_client"), (400, "consent_required")] {
        let (app, browser) = maya().await;
        let refusal = Fault {
            status: Some(status),
            body: Some(json!({ "error": error })),
            ..Fault::default()
        };
        spoil_tokens(&app, refusal);
        app.pass_minutes(61);
        assert!(browser.is_signed_in().await, "{error}");
        assert_eq!(app.session_and_token_rows().await, (1, 1));
    }
}
