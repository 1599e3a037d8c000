use dayboard_sandbox::{MAYA_ID, MAYA_UPN, SAM_UPN};

use super::support::{begin, eventually, get_with, hang};
use crate::browser::{Browser, Page};
use crate::harness::TestApp;
use crate::replies::problem;

/// An allowance grows back while the test runs, so this does not count on an exact number.
async fn first_refusal(browser: &Browser, path: &str) -> Page {
    for _ in 0..30 {
        let page = browser.get_once(path).await;
        if page.status == 429 {
            let wait: u32 = page.header("retry-after").parse().unwrap();
            assert!((1..=60).contains(&wait), "{wait}");
            return page;
        }
    }
    panic!("{path} was never refused");
}

#[tokio::test]
async fn a_person_past_their_limit_gets_a_page_or_a_problem_and_others_go_on() {
    let app = TestApp::start_with(&[("DAYBOARD_USER_RATE_LIMIT", "2")]).await;
    let (maya, sam) = (app.signed_in(MAYA_UPN).await, app.signed_in(SAM_UPN).await);
    assert!(maya.is_signed_in().await && maya.is_signed_in().await);

    let page = first_refusal(&maya, "/settings").await;
    page.assert(429, "Too many requests");
    page.assert(429, &format!("Reference {}", page.header("x-request-id")));
    problem(&first_refusal(&maya, "/api/v1/me").await, 429);
    assert!(sam.is_signed_in().await);
}

#[tokio::test]
async fn a_bearer_token_shares_its_persons_limit() {
    let app = TestApp::start_with(&[("DAYBOARD_USER_RATE_LIMIT", "1")]).await;
    let bearer = format!("Bearer {}", app.control.user_token(MAYA_UPN));
    first_refusal(&app.signed_in(MAYA_UPN).await, "/settings").await;
    let reply = get_with(&app.browser(), "/api/v1/me", &[("authorization", &bearer)]).await;
    problem(&reply, 429);
}

#[tokio::test]
async fn photos_have_a_larger_allowance_of_their_own() {
    let app = TestApp::start_with(&[("DAYBOARD_USER_RATE_LIMIT", "1")]).await;
    let (maya, photo) = (app.signed_in(MAYA_UPN).await, format!("/photos/{MAYA_ID}"));
    for _ in 0..10 {
        assert_eq!(maya.get(&photo).await.status, 200);
    }
    first_refusal(&maya, &photo).await;
    assert!(maya.is_signed_in().await);
}

#[tokio::test]
async fn an_address_past_its_limit_holds_up_nobody_who_is_signed_in() {
    let app = TestApp::start_with(&[("DAYBOARD_ADDRESS_RATE_LIMIT", "2")]).await;
    let (maya, stranger) = (app.signed_in(MAYA_UPN).await, app.browser());
    for path in [
        "/auth/login",
        "/auth/callback",
        "/auth/consent",
        "/auth/admin-consent",
        "/auth/step-up",
        "/agenda",
        "/api/v1/me",
        "/nowhere",
    ] {
        first_refusal(&stranger, path).await;
    }
    assert!(maya.is_signed_in().await);
    assert_eq!(stranger.get("/readyz").await.status, 200);
}

#[tokio::test]
async fn a_page_counts_as_load_until_it_ends_and_health_checks_never_do() {
    let app = TestApp::start_with(&[("DAYBOARD_MAX_REQUESTS", "1")]).await;
    let maya = app.signed_in(MAYA_UPN).await;
    hang(&app, "/calendarView");
    let streaming = begin(&maya, "/agenda").await;
    assert_eq!(streaming.status(), 200);

    let page = maya.get("/settings").await;
    page.assert(503, "Dayboard is busy");
    assert_eq!(page.header("retry-after"), "5");
    problem(&maya.get("/api/v1/me").await, 503);
    for path in ["/healthz", "/readyz"] {
        maya.get(path).await.assert(200, "ok");
    }

    drop(streaming);
    eventually(async || maya.get("/settings").await.status == 200).await;
}

#[tokio::test]
async fn one_persons_renders_are_capped_and_others_go_on() {
    let app = TestApp::start_with(&[("DAYBOARD_RENDERS_PER_USER", "1")]).await;
    let (maya, sam) = (app.signed_in(MAYA_UPN).await, app.signed_in(SAM_UPN).await);
    hang(&app, "/calendarView");
    let streaming = begin(&maya, "/agenda").await;

    // Three may wait, so the only one to be answered is the fourth.
    let more = (0..4).map(|_| Box::pin(maya.get("/settings")));
    let (refused, _, waiting) = futures::future::select_all(more).await;
    refused.assert(429, "Too many requests");
    assert!(sam.is_signed_in().await);

    drop(streaming);
    for page in futures::future::join_all(waiting).await {
        assert_eq!(page.status, 200);
    }
}

#[tokio::test]
async fn a_studio_form_past_the_limit_gets_the_reason_and_its_text_back() {
    let app = TestApp::start_with(&[("DAYBOARD_USER_RATE_LIMIT", "1")]).await;
    let maya = app.signed_in(MAYA_UPN).await;
    first_refusal(&maya, "/settings").await;

    let form = [("name", "mine"), ("markup", "An hour of work")];
    let page = maya.post("/studio/edit", &form).await;
    page.assert(429, "Too many requests");
    page.assert(429, "An hour of work</textarea>");
    assert!(page.header("retry-after").parse::<u32>().is_ok());
    assert!(page.header("content-type").starts_with("text/html"));
    assert!(!page.body.contains("Sign in"), "{}", page.body);
}

#[tokio::test]
async fn a_person_past_their_limit_can_still_sign_out() {
    let app = TestApp::start_with(&[("DAYBOARD_USER_RATE_LIMIT", "1")]).await;
    let laptop = app.signed_in(MAYA_UPN).await;
    let phone = app.signed_in(MAYA_UPN).await;
    let stolen = app.signed_in(MAYA_UPN).await;
    first_refusal(&stolen, "/settings").await;

    phone.post("/auth/logout", &[]).await;
    assert_eq!(app.session_and_token_rows().await, (2, 2));
    laptop.post("/auth/logout-everywhere", &[]).await;
    assert_eq!(app.session_and_token_rows().await, (0, 0));
}

#[tokio::test]
async fn signing_out_counts_against_the_address_only_without_a_session() {
    let app = TestApp::start_with(&[("DAYBOARD_ADDRESS_RATE_LIMIT", "2")]).await;
    let (maya, stranger) = (app.signed_in(MAYA_UPN).await, app.browser());
    first_refusal(&stranger, "/nowhere").await;

    let refused = stranger.post("/auth/logout", &[]).await;
    refused.assert(429, "Too many requests");
    maya.post("/auth/logout", &[]).await;
    assert_eq!(app.session_and_token_rows().await, (0, 0));
}
