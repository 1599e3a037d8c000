use dayboard_sandbox::{MAYA_UPN, Service, SettingsPatch};
use reqwest::Method;
use serde_json::{Value, json};

use super::{link, set_step_up};
use crate::browser::{Browser, parameter};
use crate::harness::TestApp;

#[tokio::test]
async fn a_challenged_exchange_leads_to_one_step_up() {
    let app = TestApp::start().await;
    set_step_up(&app, "obo");
    let login = format!("/auth/login?login_hint={MAYA_UPN}&return_to=/mail");
    let page = app.browser().get(&login).await;
    page.assert(200, "Your week ahead");
    assert_eq!(
        (page.url.path(), app.requests_to("/authorize")),
        ("/mail", 2)
    );
}

#[tokio::test]
async fn an_exchange_that_no_step_up_satisfies_ends_on_a_page() {
    let app = TestApp::start().await;
    set_step_up(&app, "never");
    let login = format!("/auth/login?login_hint={MAYA_UPN}");
    let page = app.browser().get(&login).await;
    page.assert(403, "The extra check was not enough");
    assert_eq!(app.requests_to("/authorize"), 2);
    assert_eq!(app.session_and_token_rows().await, (0, 0));
}

#[tokio::test]
async fn a_challenge_at_renewal_leads_to_one_step_up() {
    let app = TestApp::start().await;
    let browser = app.signed_in(MAYA_UPN).await;
    set_step_up(&app, "obo");
    app.pass_minutes(70);
    let login = browser.get_once("/mail").await.location();
    let page = browser.get(&format!("{login}&login_hint={MAYA_UPN}")).await;
    page.assert(200, "Your week ahead");
}

#[tokio::test]
async fn a_challenge_from_graph_is_offered_by_the_card_and_met_once() {
    let app = TestApp::start().await;
    let browser = app.signed_in(MAYA_UPN).await;
    set_step_up(&app, "graph");
    let verify = link(&browser.get("/mail").await, "Verify");
    let authorize = browser.get_once(&verify).await.location();
    let claims: Value = serde_json::from_str(&parameter(&authorize, "claims")).unwrap();
    assert_eq!(
        claims["access_token"]["xms_cc"],
        json!({ "values": ["cp1"] })
    );

    let page = browser.get(authorize.as_str()).await;
    page.assert(200, "Your week ahead");
    assert_eq!(page.url.path(), "/mail");

    browser
        .get(&verify)
        .await
        .assert(403, "The extra check was not enough");
    assert_eq!(app.requests_to("/authorize"), 2);
    app.pass_minutes(6);
    assert_eq!(browser.get_once(&verify).await.status, 303);
}

fn refusals_by_graph(app: &TestApp) -> usize {
    let log = app.control.log().into_iter();
    log.filter(|entry| entry.service == Service::Graph && matches!(entry.status, 401 | 403))
        .count()
}

#[tokio::test]
async fn a_challenge_about_the_servers_address_is_met_by_the_exchange() {
    for status in [401, 403] {
        let app = TestApp::start().await;
        let browser = app.signed_in(MAYA_UPN).await;
        app.change_sandbox(SettingsPatch {
            step_up: Some("location".into()),
            challenge_status: Some(status),
            ..SettingsPatch::default()
        });
        browser.get("/mail").await.assert(200, "Holiday cover");
        assert!(refusals_by_graph(&app) > 0);
        assert_eq!(app.requests_to("/authorize"), 1);

        let (caller, token) = (app.browser(), app.control.user_token(MAYA_UPN));
        let request = caller.request(Method::GET, "/api/v1/me/messages?top=7");
        app.control.clear_log();
        caller
            .send(request.bearer_auth(token))
            .await
            .assert(200, "subject");
        assert_eq!(refusals_by_graph(&app), 1);
    }
}

#[tokio::test]
async fn the_first_exchange_after_a_step_up_carries_its_claims() {
    let app = TestApp::start().await;
    let browser = app.signed_in(MAYA_UPN).await;
    set_step_up(&app, "location");
    let claims = json!({ "access_token": { "xms_rp_ipaddr": { "value": "192.0.2.1" } } });
    let verify = format!("/auth/step-up?return_to=/mail&claims={claims}");
    browser.get(&verify).await.assert(200, "Holiday cover");
    assert_eq!(refusals_by_graph(&app), 0);
}

#[tokio::test]
async fn a_step_up_serves_no_other_session_even_from_the_cache() {
    let app = TestApp::start().await;
    let other = app.another_instance().await;
    let (laptop, phone) = (app.signed_in(MAYA_UPN).await, app.signed_in(MAYA_UPN).await);
    set_step_up(&app, "graph");
    let shows_mail = async |browser: &Browser| {
        let page = browser.get_once("/mail").await;
        assert_eq!(page.status, 200);
        let shows_mail = page.body.contains("Holiday cover");
        assert_ne!(shows_mail, page.body.contains(">Verify</a>"));
        shows_mail
    };
    assert!(!shows_mail(&laptop).await);
    phone.get(&link(&phone.get("/mail").await, "Verify")).await;

    assert!(shows_mail(&phone).await && !shows_mail(&laptop).await);
    assert!(shows_mail(&other.serving(&phone)).await);
    assert!(!shows_mail(&other.serving(&laptop)).await);
    app.pass_minutes(61);
    assert!(shows_mail(&phone).await && !shows_mail(&laptop).await);

    // Once the policy is gone, the next renewal finds the challenge met, and the cache is back.
    set_step_up(&app, "none");
    app.pass_minutes(61);
    assert!(shows_mail(&laptop).await && shows_mail(&laptop).await);
    app.control.clear_log();
    assert!(shows_mail(&laptop).await);
    assert!(!format!("{:?}", crate::pages::graph_trips(&app)).contains("messages"));
}

#[tokio::test]
async fn what_a_step_up_fetched_is_kept_from_callers_that_graph_has_not_challenged_yet() {
    let app = TestApp::start().await;
    let (laptop, phone) = (app.signed_in(MAYA_UPN).await, app.signed_in(MAYA_UPN).await);
    set_step_up(&app, "graph");
    let verify = link(&phone.get("/mail").await, "Verify");
    phone.get(&verify).await.assert(200, "Holiday cover");
    assert!(!laptop.get("/mail").await.body.contains("Holiday cover"));

    let messages = "/api/v1/me/messages";
    phone.get(messages).await.assert(200, "subject");
    let (caller, token) = (app.browser(), app.control.user_token(MAYA_UPN));
    let request = caller.request(Method::GET, messages).bearer_auth(token);
    caller.send(request).await.assert(401, "acrs");
}

#[tokio::test]
async fn a_challenge_that_stays_unmet_does_not_flood_entra() {
    let app = TestApp::start().await;
    let browser = app.signed_in(MAYA_UPN).await;
    set_step_up(&app, "graph");
    app.control.clear_log();
    for _ in 0..4 {
        browser.get_once("/mail").await.assert(200, "Verify");
        app.pass_seconds(11);
    }
    assert_eq!(app.requests_to("/token"), 2, "one refresh and one exchange");
}

#[tokio::test]
async fn with_continuous_access_off_graph_has_nothing_to_challenge() {
    let app = TestApp::start_with(&[("DAYBOARD_CONTINUOUS_ACCESS", "off")]).await;
    set_step_up(&app, "graph");
    let authorize = app.browser().get_once("/auth/login").await.location();
    assert!(!authorize.as_str().contains("cp1"));
    let browser = app.signed_in(MAYA_UPN).await;
    browser.get("/mail").await.assert(200, "Holiday cover");
    assert_eq!(refusals_by_graph(&app), 0);
}

#[tokio::test]
async fn damaged_claims_start_no_sign_in() {
    let app = TestApp::start().await;
    for claims in ["", "[]", "{}", r#"{"access_token":1}"#] {
        let address = format!("/auth/step-up?claims={claims}");
        app.browser()
            .get_once(&address)
            .await
            .assert(400, "damaged");
    }
}
