//! From a popup or a hidden frame to the frame that asked.

use dayboard_sandbox::{MAYA_UPN, SettingsPatch, TENANT_ID};

use super::*;
use crate::access::link;
use crate::browser::parameter;
use crate::postgres::TestDatabase;

const HOST: &str = "power-apps";
/// All that Entra says when someone leaves its "Need admin approval" page.
const LEFT_APPROVAL_PAGE: &str = "error=access_denied&error_subcode=cancel";

async fn address_for(frame: &Browser, more: &str) -> String {
    sign_in_address(frame, HOST, more).await
}

async fn code_for(app: &TestApp, frame: &Browser) -> String {
    code_from(&app.browser(), &address_for(frame, "").await).await
}

async fn redeem(frame: &Browser, code: &str) -> u16 {
    redeem_as(frame, HOST, code).await
}

/// Starts at `address`, and comes back from Entra with `error`.
async fn refusal(popup: &Browser, address: &str, error: &str) -> Page {
    let state = parameter(&popup.get_once(address).await.location(), "state");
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
    assert_partitioned(&bind(&other, HOST).await);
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

async fn ask_two_instances_at_once(database: Option<TestDatabase>) {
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

#[tokio::test]
async fn of_two_instances_asked_at_once_only_one_gives_a_session() {
    ask_two_instances_at_once(None).await;
}

#[tokio::test]
#[ignore = "needs PostgreSQL, which scripts/test starts"]
async fn of_two_instances_on_postgres_only_one_gives_a_session() {
    ask_two_instances_at_once(Some(TestDatabase::create().await)).await;
}

#[tokio::test]
async fn frames_that_ask_at_once_can_each_redeem() {
    let app = start().await;
    let (jar, twin) = (app.browser(), app.browser());
    let codes = [code_for(&app, &jar).await, code_for(&app, &twin).await];
    jar.cookies.lock().extend(twin.cookies.lock().clone());
    assert_eq!(json(&bind(&jar, HOST).await)["isKept"], true);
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
async fn the_relay_keeps_its_opener_and_starts_nothing() {
    let app = start().await;
    let address = relay_of(&address_for(&app.browser(), "").await);
    let relay = app.browser().get_once(&address).await;
    assert!(task(&relay)["channel"].is_string());
    assert_eq!(relay.header("cross-origin-opener-policy"), "unsafe-none");
    assert!(relay.set_cookies().is_empty());
    let disabled = address.replace(HOST, "outlook");
    assert_eq!(app.browser().get_once(&disabled).await.status, 404);
}

#[tokio::test]
async fn a_frame_never_insists_on_the_consent_page() {
    let app = start().await;
    let address = address_for(&app.browser(), "prompt=consent&scope=Mail.Read").await;
    let authorize = app.browser().get_once(&address).await.location();
    assert!(parameter(&authorize, "scope").ends_with(" Mail.Read"));
    assert!(authorize.query_pairs().all(|(name, _)| name != "prompt"));
}

#[tokio::test]
async fn a_refusal_that_no_admin_could_help_is_handed_over() {
    let app = start().await;
    let (frame, popup) = (app.browser(), app.browser());
    for (more, error, text) in [
        (
            "",
            "error=access_denied&error_description=AADSTS65004:",
            "AADSTS65004",
        ),
        ("prompt=none", "error=consent_required", "consent_required"),
        (
            "claims=%7B%22access_token%22:%7B%7D%7D",
            LEFT_APPROVAL_PAGE,
            "cancelled",
        ),
    ] {
        let page = refusal(&popup, &address_for(&frame, more).await, error).await;
        assert!(result(&page)["error"].to_string().contains(text), "{more}");
    }
}

#[tokio::test]
async fn a_refusal_that_may_need_an_admin_offers_the_link_and_a_way_on() {
    let app = start().await;
    let (frame, popup) = (app.browser(), app.browser());
    let relay = task(&popup.get(&relay_of(&address_for(&frame, "").await)).await);
    let named = format!("relay={}", relay["relay"].as_str().unwrap());
    for (more, again, way_on) in [
        ("", "Try again", "Continue with basic access"),
        ("scope=Mail.Read", "Ask again", "Continue without it"),
    ] {
        for error in [
            LEFT_APPROVAL_PAGE,
            "error=access_denied&error_description=AADSTS90094:",
            "error=consent_required",
        ] {
            let address = address_for(&frame, &format!("{named}&{more}")).await;
            let page = refusal(&popup, &address, error).await;
            assert_eq!(page.status, 403);
            assert_eq!(page.header("cross-origin-opener-policy"), "unsafe-none");
            assert!(link(&page, "Admin consent link").contains("/auth/admin-consent"));
            for label in [again, way_on] {
                let last = popup.get(&link(&page, label)).await;
                assert_eq!(task(&last)["channel"], relay["channel"], "{label}");
                let code = result(&last)["code"].take();
                assert_eq!(redeem(&frame, code.as_str().unwrap()).await, 204);
            }
        }
    }
    assert!(!popup.is_signed_in().await);
}

#[tokio::test]
async fn a_damaged_address_starts_nothing() {
    let app = start().await;
    let bad_claims = address_for(&app.browser(), "claims=%5B%5D").await;
    for address in [
        "/embed/teams/sign-in?binding=short",
        "/embed/teams/relay",
        &bad_claims,
    ] {
        let page = app.browser().get_once(address).await;
        page.assert(400, "incomplete or damaged");
        assert!(page.set_cookies().is_empty());
    }
}
