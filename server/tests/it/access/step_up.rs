use dayboard_sandbox::MAYA_UPN;
use serde_json::{Value, json};

use super::{link, set_step_up};
use crate::browser::parameter;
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
