use dayboard_sandbox::MAYA_UPN;
use reqwest::Method;

use crate::browser::{Browser, SESSION_COOKIE, parameter};
use crate::harness::TestApp;

#[tokio::test]
async fn a_page_asked_for_while_signed_out_comes_after_sign_in() {
    let app = TestApp::start().await;
    let browser = app.browser();
    let login = browser.get_once("/people?q=a%26b").await.location();
    assert_eq!(login.path(), "/auth/login");
    let page = browser.get(&format!("{login}&login_hint={MAYA_UPN}")).await;
    page.assert(200, "Maya Lindqvist");
    assert_eq!(page.url.as_str(), format!("{}/people?q=a%26b", app.address));
}

#[tokio::test]
async fn a_request_that_is_no_navigation_gets_401() {
    let app = TestApp::start().await;
    let browser = app.browser();
    for (destination, status) in [("image", 401), ("empty", 401), ("document", 303)] {
        let request = browser.request(Method::GET, "/");
        let page = browser.send(request.header("sec-fetch-dest", destination));
        assert_eq!(page.await.status, status, "{destination}");
    }
}

#[tokio::test]
async fn return_to_another_site_goes_home_instead() {
    let app = TestApp::start().await;
    let browser = app.browser();
    let callback = browser
        .callback_for(MAYA_UPN, "return_to=//other.example/x")
        .await;
    let page = browser.get_once(callback.as_str()).await;
    assert_eq!(page.header("location"), "/");
}

#[tokio::test]
async fn two_tabs_sign_in_at_once() {
    let app = TestApp::start().await;
    let browser = app.browser();
    let (mail, agenda) = tokio::join!(
        browser.callback_for(MAYA_UPN, "return_to=/mail"),
        browser.callback_for(MAYA_UPN, "return_to=/agenda"),
    );
    let (agenda, mail) = tokio::join!(browser.get(agenda.as_str()), browser.get(mail.as_str()));
    assert_eq!((mail.status, mail.url.path()), (200, "/mail"));
    assert_eq!((agenda.status, agenda.url.path()), (200, "/agenda"));
    assert!(
        !browser
            .cookies
            .lock()
            .keys()
            .any(|name| name.starts_with("dayboard-sign-in-"))
    );
}

#[tokio::test]
async fn abandoned_attempts_do_not_pile_up() {
    let app = TestApp::start().await;
    let browser = app.browser();
    for _ in 0..40 {
        browser.get_once("/auth/login").await;
    }
    let bytes: usize = browser
        .cookies
        .lock()
        .iter()
        .map(|(k, v)| k.len() + v.len())
        .sum();
    assert!(bytes < 5000, "{bytes}");
    assert_eq!(app.session_and_token_rows().await, (0, 0));
    browser.sign_in(MAYA_UPN).await;
}

#[tokio::test]
async fn a_browser_that_refuses_cookies_is_told_so() {
    let app = TestApp::start().await;
    for refused in ["dayboard-", SESSION_COOKIE] {
        let mut browser = app.browser();
        browser.refuses_cookies = Some(refused);
        let page = browser
            .get(&format!("/auth/login?login_hint={MAYA_UPN}"))
            .await;
        page.assert(400, "Allow cookies for this site");
    }
}

#[tokio::test]
async fn sign_in_moves_from_localhost_to_the_public_name() {
    let app = TestApp::start().await;
    let browser = app.browser();
    let host = app.address.replace("http://127.0.0.1", "localhost");
    let request = browser.request(Method::GET, "/auth/login?return_to=/mail");
    let page = browser.send(request.header("host", &host)).await;
    assert!(page.set_cookies().is_empty());
    let moved = page.header("location");
    assert!(moved.starts_with(&format!("{}/auth/login?return_to=/mail", app.address)));

    // A proxy that always rewrites the host must not cause a loop.
    let page = browser
        .send(browser.request(Method::GET, moved).header("host", &host))
        .await;
    assert!(page.location().path().ends_with("/authorize"));
}

async fn scopes_asked(browser: &Browser, login: &str) -> String {
    parameter(&browser.get_once(login).await.location(), "scope")
}

#[tokio::test]
async fn the_scopes_asked_for_can_be_narrowed() {
    let app = TestApp::start_with(&[("DAYBOARD_GRAPH_SCOPES", "User.Read Mail.Read")]).await;
    let configured = scopes_asked(&app.browser(), "/auth/login").await;
    assert!(configured.ends_with("/access_as_user User.Read Mail.Read"));
    let basic = scopes_asked(&app.browser(), "/auth/login?access=basic").await;
    assert!(basic.ends_with("/access_as_user User.Read"));
}

#[tokio::test]
async fn without_consent_a_person_can_continue_with_basic_access() {
    let app = TestApp::start().await;
    app.consent_to(&["User.Read"]);
    let browser = app.browser();
    let callback = browser.callback_for(MAYA_UPN, "").await;
    let page = browser.get(callback.as_str()).await;
    page.assert(403, "Continue with basic access");
    page.assert(403, "access=basic");

    let callback = browser.callback_for(MAYA_UPN, "access=basic").await;
    browser
        .get(callback.as_str())
        .await
        .assert(200, "Maya Lindqvist");
}

#[tokio::test]
async fn sign_in_survives_a_key_rollover() {
    let app = TestApp::start().await;
    app.signed_in(MAYA_UPN).await;
    app.control.rotate_keys().unwrap();
    assert!(app.signed_in(MAYA_UPN).await.is_signed_in().await);
}

#[tokio::test]
async fn an_outage_at_login_is_explained_and_passes() {
    let app = TestApp::start().await;
    app.fail("openid-configuration", 503, 1);
    let browser = app.browser();
    browser
        .get("/")
        .await
        .assert(503, "Microsoft sign-in is not answering");
    browser.sign_in(MAYA_UPN).await;
}
