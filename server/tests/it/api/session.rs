use dayboard_sandbox::{CONNECTOR_CLIENT_ID, Fault, MAYA_ID, MAYA_UPN, SettingsPatch, YOKO_UPN};

use super::*;

const SESSION: &str = "/auth/session";

#[tokio::test]
async fn a_token_becomes_a_session_that_outlasts_it_and_a_restart() {
    let app = TestApp::start().await;
    let (browser, token) = (app.browser(), token_of(&app, MAYA_UPN));
    let page = call(&browser, Method::POST, SESSION, &token, &[]).await;
    assert_eq!(page.status, 204, "{}", page.body);
    assert!(browser.is_signed_in().await);

    let app = app.restart().await;
    app.pass_minutes(180);
    assert_challenge(&get(&app, ME, &token).await, 401, "invalid_token");
    let messages = json(&browser.get_once("/api/v1/me/messages").await);
    assert!(messages["value"][0]["id"].is_string());
}

#[tokio::test]
async fn it_replaces_the_session_that_the_browser_had() {
    let app = TestApp::start().await;
    let browser = app.signed_in(YOKO_UPN).await;
    let (before, token) = (browser.copy(), token_of(&app, MAYA_UPN));
    let own_page = [("origin", &*app.address), ("sec-fetch-site", "same-origin")];
    call(&browser, Method::POST, SESSION, &token, &own_page).await;
    assert_eq!(json(&browser.get_once(ME).await)["id"], MAYA_ID);
    assert!(!before.is_signed_in().await);
    assert_eq!(app.session_and_token_rows().await, (1, 1));
}

#[tokio::test]
async fn a_cookie_or_a_bad_token_starts_none() {
    let app = TestApp::start().await;
    let browser = app.signed_in(MAYA_UPN).await;
    let token = token_of(&app, YOKO_UPN);
    let page = browser.post(SESSION, &[("access_token", &token)]).await;
    problem(&page, 401);
    let page = call(&browser, Method::POST, SESSION, "not-a-token", &[]).await;
    assert_challenge(&page, 401, "invalid_token");
    assert_eq!(json(&browser.get_once(ME).await)["id"], MAYA_ID);
}

#[tokio::test]
async fn another_site_cannot_sign_someone_in() {
    let listed = "https://intranet.example";
    let app = TestApp::start_with(&[("DAYBOARD_CORS_ORIGINS", listed)]).await;
    let (browser, token) = (app.browser(), token_of(&app, MAYA_UPN));
    for sign in [
        ("origin", listed),
        ("origin", "https://other.example"),
        ("origin", "null"),
        ("sec-fetch-site", "cross-site"),
    ] {
        let page = call(&browser, Method::POST, SESSION, &token, &[sign]).await;
        problem(&page, 403);
    }
    let preflight = browser.request(Method::OPTIONS, SESSION);
    let page = browser.send(preflight.header("origin", listed)).await;
    assert!(!page.headers.contains_key("access-control-allow-origin"));
    assert_eq!(app.session_and_token_rows().await, (0, 0));
}

#[tokio::test]
async fn a_token_from_before_signing_out_everywhere_starts_none() {
    let app = TestApp::start().await;
    let other = app.another_instance().await;
    let start = async |browser: Browser, token: &str| {
        call(&browser, Method::POST, SESSION, token, &[]).await
    };
    let (old, colleagues) = (token_of(&app, MAYA_UPN), token_of(&app, YOKO_UPN));
    app.signed_in(MAYA_UPN)
        .await
        .post("/auth/logout", &[])
        .await;
    assert_eq!(start(app.browser(), &old).await.status, 204);
    let maya = app.signed_in(MAYA_UPN).await;
    maya.post("/auth/logout-everywhere", &[]).await;

    let refused = start(other.serving(&app.browser()), &old).await;
    assert_challenge(&refused, 401, "invalid_token");
    assert_eq!(replies::json(&refused)["code"], "signed_out");
    assert_eq!(app.session_and_token_rows().await, (0, 0));

    app.pass_seconds(2);
    app.state.remove_expired().await.unwrap();
    let app = app.restart().await;
    assert_eq!(
        start(app.browser(), &token_of(&app, MAYA_UPN)).await.status,
        204
    );
    assert_eq!(start(app.browser(), &colleagues).await.status, 204);
    assert_challenge(&start(app.browser(), &old).await, 401, "invalid_token");
}

#[tokio::test]
async fn signing_out_everywhere_stops_a_session_that_is_just_starting() {
    let app = TestApp::start().await;
    let (maya, token) = (app.signed_in(MAYA_UPN).await, token_of(&app, MAYA_UPN));
    assert!(maya.is_signed_in().await);
    app.control.clear_log();
    let slow = Fault {
        path_contains: "/token".into(),
        times: Some(1),
        delay_ms: Some(2000),
        ..Fault::default()
    };
    app.control.add_fault(slow).unwrap();
    let sign_out = async {
        while app.requests_to("/token") == 0 {
            tokio::time::sleep(std::time::Duration::from_millis(5)).await;
        }
        maya.post("/auth/logout-everywhere", &[]).await
    };
    let holder = app.browser();
    let (page, _) = tokio::join!(call(&holder, Method::POST, SESSION, &token, &[]), sign_out);
    assert_challenge(&page, 401, "invalid_token");
    assert_eq!(app.session_and_token_rows().await, (0, 0));
}

#[tokio::test]
async fn sessions_can_be_limited_to_listed_clients() {
    let listed = CONNECTOR_CLIENT_ID.to_uppercase();
    let limited = TestApp::start_with(&[("DAYBOARD_SESSION_CLIENTS", &listed)]).await;
    for (app, of_unlisted) in [(limited, 403), (TestApp::start().await, 204)] {
        for version in [1, 2] {
            app.change_sandbox(SettingsPatch {
                access_token_version: Some(version),
                ..SettingsPatch::default()
            });
            let unlisted = token_of(&app, MAYA_UPN);
            let listed = app.control.connector_token(MAYA_UPN).unwrap();
            for (token, status) in [(&unlisted, of_unlisted), (&listed, 204)] {
                let browser = app.browser();
                let page = call(&browser, Method::POST, SESSION, token, &[]).await;
                assert_eq!(page.status, status, "{}", page.body);
                assert_eq!(
                    page.body.contains("DAYBOARD_SESSION_CLIENTS"),
                    status == 403
                );
                assert_eq!(browser.is_signed_in().await, status == 204);
            }
            assert_eq!(json(&get(&app, ME, &unlisted).await)["id"], MAYA_ID);
        }
    }
}
