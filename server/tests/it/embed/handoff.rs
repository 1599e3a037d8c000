//! From a popup or a hidden frame to the frame that asked.

use dayboard_sandbox::{MAYA_UPN, SettingsPatch, TENANT_ID};
use url::Url;

use super::*;
use crate::browser::parameter;
use crate::postgres::TestDatabase;

const HOST: &str = "power-apps";

async fn bind(frame: &Browser) -> Page {
    let request = from_shell(frame, HOST, Method::POST, "/auth/frame/binding");
    frame.send(request).await
}

async fn address_for(frame: &Browser, more: &str) -> String {
    let answer = json(&bind(frame).await);
    let binding = answer["binding"].as_str().unwrap();
    format!("/embed/{HOST}/sign-in?binding={binding}&login_hint={MAYA_UPN}&{more}")
}

/// What the last page hands over.
fn result(page: &Page) -> Value {
    page.assert(200, "data-handoff");
    let task = between(&page.body, "data-handoff=\"", "\"")[0].replace("&quot;", "\"");
    serde_json::from_str::<Value>(&task).unwrap()["result"].take()
}

async fn code_from(popup: &Browser, address: &str) -> String {
    let result = result(&popup.get(address).await);
    result["code"].as_str().unwrap().to_owned()
}

async fn code_for(app: &TestApp, frame: &Browser) -> String {
    code_from(&app.browser(), &address_for(frame, "").await).await
}

async fn redeem_as(frame: &Browser, host: &str, code: &str) -> u16 {
    let request = from_shell(frame, host, Method::POST, "/auth/frame/redeem");
    frame.send(request.body(code.to_owned())).await.status
}

async fn redeem(frame: &Browser, code: &str) -> u16 {
    redeem_as(frame, HOST, code).await
}

async fn refusal(popup: &Browser, authorize: &Url, code: u32) -> Page {
    let state = parameter(authorize, "state");
    let error = format!("error=access_denied&error_description=AADSTS{code}:+No.");
    let callback = format!("/auth/callback?state={state}&{error}");
    popup.get_once(&callback).await
}

#[tokio::test]
async fn the_popup_keeps_its_opener_and_gets_no_session() {
    let app = start().await;
    let (frame, popup) = (app.browser(), app.browser());
    let first = popup.get_once(&address_for(&frame, "").await).await;
    let redirect_uri = parameter(&first.location(), "redirect_uri");
    assert_eq!(redirect_uri, format!("{DAYBOARD}/auth/callback"));
    let last = popup.get(first.location().as_str()).await;
    for page in [&first, &last] {
        assert_eq!(page.header("cross-origin-opener-policy"), "unsafe-none");
        assert_eq!(ancestors(page), format!("'self' {CRM}"));
    }
    assert!(!popup.is_signed_in().await);
    assert_eq!(app.session_and_token_rows().await, (0, 0));

    let code = result(&last)["code"].take();
    assert_eq!(redeem(&frame, code.as_str().unwrap()).await, 204);
    let mail = open(&frame, "iframe", "/mail").await;
    mail.assert(200, "Your week ahead");
}

#[tokio::test]
async fn a_code_fails_the_second_time() {
    let app = start().await;
    let frame = app.browser();
    let code = code_for(&app, &frame).await;
    assert_eq!(redeem(&frame, &code).await, 204);
    assert_eq!(redeem(&frame, &code).await, 403);
}

#[tokio::test]
async fn a_code_fails_after_a_minute_and_is_cleared_away() {
    let app = start().await;
    let frame = app.browser();
    let late = code_for(&app, &frame).await;
    app.pass_seconds(40);
    let timely = code_for(&app, &frame).await;
    app.pass_seconds(21);
    assert_eq!(redeem(&frame, &late).await, 403);
    app.state.remove_expired().await.unwrap();
    assert_eq!(redeem(&frame, &timely).await, 204);
    let rows = sqlx::query_scalar("SELECT count(*) FROM handoffs");
    let rows: i64 = rows.fetch_one(&mut app.database().await).await.unwrap();
    assert_eq!(rows, 0);
}

#[tokio::test]
async fn a_code_fails_from_another_browser_or_host() {
    let app = start().await;
    let (frame, popup, other) = (app.browser(), app.browser(), app.browser());
    let address = address_for(&frame, "").await;
    let code = code_from(&popup, &address).await;
    assert_eq!(redeem(&popup, &code).await, 403);
    assert_partitioned(&bind(&other).await);
    assert_eq!(redeem(&other, &code).await, 403);

    // The binding is in the popup's address, and must not do for the secret.
    let binding = between(&address, "binding=", "&")[0];
    let name = frame.cookies.lock().keys().next().unwrap().clone();
    other.cookies.lock().insert(name, binding.into());
    assert_eq!(redeem(&other, &code).await, 403);
    assert_eq!(redeem_as(&frame, "teams", &code).await, 403);
    assert_eq!(redeem(&frame, &code).await, 204);
}

#[tokio::test]
async fn a_link_sent_to_someone_else_gains_its_sender_nothing() {
    let app = start().await;
    let (sender, recipient) = (app.browser(), app.browser());
    let address = address_for(&sender, "").await;
    code_from(&recipient, &address).await;
    assert_eq!(user_of(&sender, HOST).await, Value::Null);
    for guess in ["", between(&address, "binding=", "&")[0]] {
        assert_eq!(redeem(&sender, guess).await, 403);
    }
}

#[tokio::test]
async fn of_two_instances_asked_at_once_only_one_gives_a_session() {
    let postgres = TestDatabase::if_available().await;
    for database in [None].into_iter().chain(postgres.map(Some)) {
        let app = TestApp::start_on(database, &SETTINGS).await;
        let (frame, other) = (app.browser(), app.another_instance().await);
        let code = code_for(&app, &frame).await;
        let there = other.serving(&frame);
        assert_eq!(redeem(&there, &code).await, 204);
        assert_eq!(redeem(&frame, &code).await, 403);

        let code = code_for(&app, &frame).await;
        let both = tokio::join!(redeem(&frame, &code), redeem(&there, &code));
        assert!(matches!(both, (204, 403) | (403, 204)), "{both:?}");
    }
}

#[tokio::test]
async fn frames_that_ask_at_once_can_each_redeem() {
    let app = start().await;
    let (jar, twin) = (app.browser(), app.browser());
    let codes = [code_for(&app, &jar).await, code_for(&app, &twin).await];
    jar.cookies.lock().extend(twin.cookies.lock().clone());
    assert_eq!(json(&bind(&jar).await)["isKept"], true);
    assert_eq!(jar.cookies.lock().len(), 2);
    for code in codes {
        assert_eq!(redeem(&jar, &code).await, 204);
    }
}

#[tokio::test]
async fn sign_out_everywhere_ends_a_waiting_code() {
    let app = start().await;
    let (frame, tab) = (app.browser(), app.signed_in(MAYA_UPN).await);
    let code = code_for(&app, &frame).await;
    tab.post("/auth/logout-everywhere", &[]).await;
    assert_eq!(redeem(&frame, &code).await, 403);
}

#[tokio::test]
async fn the_silent_attempt_needs_a_session_at_entra() {
    let app = start().await;
    for is_signed_in in [false, true] {
        let frame = app.browser();
        if is_signed_in {
            frame.sign_in(MAYA_UPN).await;
        }
        let first = open(&frame, "iframe", &address_for(&frame, "prompt=none").await).await;
        assert_partitioned(&first);
        assert_eq!(parameter(&first.location(), "prompt"), "none");
        let callback = frame.get_once(first.location().as_str()).await.location();
        let result = result(&open(&frame, "iframe", callback.as_str()).await);
        match result["code"].as_str() {
            Some(code) => assert_eq!(redeem(&frame, code).await, 204),
            None => assert!(result["error"].to_string().contains("login_required")),
        }
        assert_eq!(user_of(&frame, HOST).await.is_object(), is_signed_in);
    }
}

#[tokio::test]
async fn of_several_tenants_only_a_listed_one_is_signed_in_to() {
    let several = [
        ("AZURE_TENANT_ID", "organizations"),
        ("DAYBOARD_ALLOWED_TENANTS", TENANT_ID),
    ];
    let app = TestApp::start_with(&[&SETTINGS[..], &several].concat()).await;
    app.change_sandbox(SettingsPatch {
        multi_tenant: Some(true),
        ..SettingsPatch::default()
    });
    for (hint, used) in [(TENANT_ID, TENANT_ID), ("../common", "organizations")] {
        let (frame, popup) = (app.browser(), app.browser());
        let address = address_for(&frame, &format!("tenant={hint}")).await;
        let authorize = popup.get_once(&address).await.location();
        assert_eq!(authorize.path(), format!("/{used}/oauth2/v2.0/authorize"));
        let code = code_from(&popup, authorize.as_str()).await;
        assert_eq!(redeem(&frame, &code).await, 204);
    }
}

#[tokio::test]
async fn a_challenged_exchange_is_met_in_the_same_popup() {
    let app = start().await;
    app.change_sandbox(SettingsPatch {
        step_up: Some("obo".into()),
        ..SettingsPatch::default()
    });
    let frame = app.browser();
    assert_eq!(redeem(&frame, &code_for(&app, &frame).await).await, 204);
}

#[tokio::test]
async fn a_refusal_is_handed_over_unless_basic_access_may_still_work() {
    let app = start().await;
    let (frame, popup) = (app.browser(), app.browser());
    let address = address_for(&frame, "prompt=consent").await;
    let authorize = popup.get_once(&address).await.location();
    assert_eq!(parameter(&authorize, "prompt"), "consent");
    let declined = result(&refusal(&popup, &authorize, 65004).await);
    assert!(declined["error"].to_string().contains("AADSTS65004"));

    let authorize = popup.get_once(&address).await.location();
    let page = refusal(&popup, &authorize, 90094).await;
    page.assert(403, "Continue with basic access");
    assert_eq!(page.header("cross-origin-opener-policy"), "unsafe-none");
    let basic = between(&page.body, "href=\"/embed/", "\"")[0].replace("&amp;", "&");
    let code = code_from(&popup, &format!("/embed/{basic}")).await;
    assert_eq!(redeem(&frame, &code).await, 204);
}

#[tokio::test]
async fn a_damaged_address_starts_nothing() {
    let app = start().await;
    let bad_claims = address_for(&app.browser(), "claims=%5B%5D").await;
    for address in ["/embed/teams/sign-in?binding=short", &bad_claims] {
        let page = app.browser().get_once(address).await;
        page.assert(400, "incomplete or damaged");
        assert!(page.set_cookies().is_empty());
    }
}
