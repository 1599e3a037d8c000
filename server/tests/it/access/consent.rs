use dayboard_sandbox::{CLIENT_ID, MAYA_UPN, SettingsPatch};
use reqwest::Method;

use super::{link, refused};
use crate::browser::{Browser, parameter};
use crate::harness::TestApp;

async fn with_basic_access(app: &TestApp) -> Browser {
    app.consent_to(&["User.Read"]);
    app.signed_in_with_basic_access().await
}

#[tokio::test]
async fn a_card_asks_for_its_scope_and_returns_to_the_same_place() {
    let app = TestApp::start().await;
    let browser = with_basic_access(&app).await;
    let offer = link(&browser.get("/mail?unread=1").await, "Allow access");
    let authorize = browser.get_once(&offer).await.location();
    assert!(parameter(&authorize, "scope").ends_with("/access_as_user Mail.Read"));
    assert_eq!(parameter(&authorize, "login_hint"), MAYA_UPN);

    app.consent_to(&["User.Read", "Mail.Read"]);
    let page = browser.get(authorize.as_str()).await;
    assert_eq!(page.url.as_str(), format!("{}/mail?unread=1", app.address));
    page.assert(200, "Holiday cover");
    assert_eq!(app.session_and_token_rows().await, (1, 1));
}

#[tokio::test]
async fn a_scope_that_is_not_configured_is_neither_offered_nor_asked_for() {
    let app = TestApp::start_with(&[("DAYBOARD_GRAPH_SCOPES", "User.Read")]).await;
    let browser = with_basic_access(&app).await;
    let page = browser.get("/mail").await;
    page.assert(200, "the Mail.Read permission, then sign in again");
    assert!(!page.body.contains("/auth/consent"));
    for route in ["consent", "admin-consent"] {
        for scope in ["Mail.Read", "User.Read+Mail.Send"] {
            let page = browser
                .get_once(&format!("/auth/{route}?scope={scope}"))
                .await;
            page.assert(400, "DAYBOARD_GRAPH_SCOPES");
        }
    }
}

#[tokio::test]
async fn declining_says_so_and_keeps_the_session() {
    let app = TestApp::start().await;
    let browser = with_basic_access(&app).await;
    let offer = link(&browser.get("/mail").await, "Allow access");
    let authorize = browser.get_once(&offer).await.location();
    let page = refused(&browser, &authorize, 65004).await;
    page.assert(403, "Permission was not given");
    assert_eq!(link(&page, "Go back"), "/mail");
    assert!(browser.is_signed_in().await);
}

#[tokio::test]
async fn a_scope_for_admins_gives_the_admin_consent_link() {
    let app = TestApp::start().await;
    let browser = with_basic_access(&app).await;
    let on_card = link(&browser.get("/groups?q=lab").await, "Admin consent link");
    let authorize = browser
        .get_once("/auth/consent?scope=groupmember.read.all")
        .await;
    let page = refused(&browser, &authorize.location(), 90094).await;
    page.assert(403, "An administrator must approve this");

    for address in [on_card, link(&page, "Admin consent link")] {
        let at_entra = app.browser().get_once(&address).await.location();
        assert!(at_entra.path().ends_with("/v2.0/adminconsent"));
        assert_eq!(parameter(&at_entra, "client_id"), CLIENT_ID);
        assert!(parameter(&at_entra, "scope").ends_with(" GroupMember.Read.All"));
    }
}

#[tokio::test]
async fn an_admins_answer_is_read_error_first_and_signs_nobody_in() {
    let app = TestApp::start().await;
    let admin = app.browser();
    let at_entra = admin
        .get_once("/auth/admin-consent?return_to=/groups")
        .await;
    let state = parameter(&at_entra.location(), "state");
    let answer = format!("/auth/callback?admin_consent=True&state={state}");

    let page = admin.get(&format!("{answer}&error=consent_required")).await;
    page.assert(403, "Consent was not granted");
    let page = admin.get(&answer).await;
    page.assert(200, "Consent was granted");
    assert!(link(&page, "Continue to Dayboard").contains("return_to=%2Fgroups"));
    assert_eq!(app.session_and_token_rows().await, (0, 0));

    let elsewhere = "/auth/callback?state=admin-consent://other.example";
    assert_eq!(link(&admin.get(elsewhere).await, "Go to Dayboard"), "/");
}

#[tokio::test]
async fn basic_access_keeps_the_login_hint() {
    let app = TestApp::start().await;
    app.consent_to(&["User.Read"]);
    let browser = app.browser();
    let page = browser
        .get(&format!("/auth/login?login_hint={MAYA_UPN}"))
        .await;
    let basic = link(&page, "Continue with basic access");
    let authorize = browser.get_once(&basic).await.location();
    assert_eq!(parameter(&authorize, "login_hint"), MAYA_UPN);
}

#[tokio::test]
async fn leaving_the_approval_page_offers_the_admin_link_and_basic_access() {
    let app = TestApp::start().await;
    app.consent_to(&["User.Read"]);
    app.change_sandbox(SettingsPatch {
        user_consent: Some(true),
        ..SettingsPatch::default()
    });
    let browser = app.browser();
    let login = format!("/auth/login?login_hint={MAYA_UPN}");
    let at_entra = browser.get(&login).await;
    at_entra.assert(200, "Need admin approval");
    let leave = browser.request(Method::POST, at_entra.url.as_str());
    let leave = leave.form(&[("cancel", "approval")]);
    let page = browser.follow(browser.send(leave).await).await;

    let for_admin = browser.get_once(&link(&page, "Admin consent link")).await;
    assert!(for_admin.location().path().ends_with("/v2.0/adminconsent"));
    let basic = link(&page, "Continue with basic access");
    browser.get(&basic).await;
    assert!(browser.is_signed_in().await);
}
