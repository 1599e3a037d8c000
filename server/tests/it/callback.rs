//! One test for each way a callback can be wrong.

use dayboard_sandbox::{Fault, MAYA_UPN, SettingsPatch};
use serde_json::json;
use url::Url;

use crate::browser::{Browser, Page, parameter};
use crate::harness::TestApp;

const NO_SUCH_ATTEMPT: &str = "matches no sign-in begun in this browser";

/// A sign-in that has come as far as the callback.
struct Attempt {
    app: TestApp,
    browser: Browser,
    callback: Url,
    code: String,
    state: String,
}

impl Attempt {
    async fn begin() -> Self {
        Self::begin_in(TestApp::start().await).await
    }

    async fn begin_in(app: TestApp) -> Self {
        let browser = app.browser();
        let callback = browser.callback_for(MAYA_UPN, "return_to=/mail").await;
        Self {
            code: parameter(&callback, "code"),
            state: parameter(&callback, "state"),
            app,
            browser,
            callback,
        }
    }

    /// Opens the callback with this query, and checks that nobody got signed in by it.
    async fn fail_with(&self, query: &[(&str, &str)]) -> Page {
        let mut url = self.callback.clone();
        url.query_pairs_mut().clear().extend_pairs(query);
        let page = self.browser.get_once(url.as_str()).await;
        assert!(page.body.contains("Try again"), "{page:?}");
        assert!(!page.body.contains(&self.code));
        assert!(!self.browser.is_signed_in().await);
        assert_eq!(self.app.session_and_token_rows().await, (0, 0));
        page
    }

    async fn fail(&self) -> Page {
        self.fail_with(&[("code", &self.code), ("state", &self.state)])
            .await
    }

    async fn refuse(&self, error: &str, description: &str) -> Page {
        let query = [
            ("error", error),
            ("error_description", description),
            ("state", &self.state),
        ];
        self.fail_with(&query).await
    }

    /// Lets the code be redeemed, and answers the exchange that follows with `status` and `error`.
    fn spoil_exchange(&self, status: u16, error: &str) {
        let rule = Fault {
            path_contains: "/token".into(),
            times: Some(1),
            ..Fault::default()
        };
        let pass = Fault {
            delay_ms: Some(1),
            ..rule.clone()
        };
        let refuse = Fault {
            status: Some(status),
            body: Some(json!({ "error": error })),
            ..rule
        };
        self.app.control.add_fault(pass).unwrap();
        self.app.control.add_fault(refuse).unwrap();
    }
}

#[tokio::test]
async fn missing_state() {
    let attempt = Attempt::begin().await;
    let page = attempt.fail_with(&[("code", &attempt.code)]).await;
    page.assert(400, "has no state");
}

#[tokio::test]
async fn wrong_state() {
    let attempt = Attempt::begin().await;
    let page = attempt
        .fail_with(&[("code", &attempt.code), ("state", "other")])
        .await;
    page.assert(400, NO_SUCH_ATTEMPT);
}

#[tokio::test]
async fn repeated_parameter() {
    let attempt = Attempt::begin().await;
    let query = [
        ("code", &*attempt.code),
        ("state", &attempt.state),
        ("code", "other"),
    ];
    attempt
        .fail_with(&query)
        .await
        .assert(400, "repeats a parameter");
}

#[tokio::test]
async fn missing_code() {
    let attempt = Attempt::begin().await;
    let page = attempt.fail_with(&[("state", &attempt.state)]).await;
    page.assert(400, "has no code");
}

#[tokio::test]
async fn made_up_code() {
    let attempt = Attempt::begin().await;
    let page = attempt
        .fail_with(&[("code", "made-up"), ("state", &attempt.state)])
        .await;
    page.assert(400, "invalid_grant");
}

#[tokio::test]
async fn code_from_another_attempt() {
    let attempt = Attempt::begin().await;
    let other = attempt.app.browser().callback_for(MAYA_UPN, "").await;
    let query = [
        ("code", &*parameter(&other, "code")),
        ("state", &attempt.state),
    ];
    attempt.fail_with(&query).await.assert(400, "AADSTS501481");
}

#[tokio::test]
async fn opened_in_another_browser() {
    let mut attempt = Attempt::begin().await;
    attempt.browser = attempt.app.browser();
    attempt.fail().await.assert(400, NO_SUCH_ATTEMPT);
}

#[tokio::test]
async fn altered_attempt_cookie() {
    let attempt = Attempt::begin().await;
    for value in attempt.browser.cookies.lock().values_mut() {
        value.insert_str(0, "AAAA");
    }
    attempt.fail().await.assert(400, NO_SUCH_ATTEMPT);
}

#[tokio::test]
async fn attempt_cookie_renamed_for_another_state() {
    let attempt = Attempt::begin().await;
    let name = format!("dayboard-sign-in-{}", attempt.state);
    let value = attempt.browser.cookies.lock().remove(&name).unwrap();
    attempt
        .browser
        .cookies
        .lock()
        .insert("dayboard-sign-in-other".into(), value);
    let page = attempt
        .fail_with(&[("code", &attempt.code), ("state", "other")])
        .await;
    page.assert(400, NO_SUCH_ATTEMPT);
}

#[tokio::test]
async fn expired_attempt() {
    let attempt = Attempt::begin().await;
    attempt.app.pass_minutes(21);
    attempt.fail().await.assert(400, "took too long");
}

#[tokio::test]
async fn replayed() {
    let Attempt {
        app,
        browser,
        callback,
        ..
    } = Attempt::begin().await;
    let with_old_cookie = browser.copy();
    assert_eq!(browser.get_once(callback.as_str()).await.status, 303);
    browser
        .get_once(callback.as_str())
        .await
        .assert(400, NO_SUCH_ATTEMPT);
    with_old_cookie
        .get_once(callback.as_str())
        .await
        .assert(400, "AADSTS54005");
    assert!(!with_old_cookie.is_signed_in().await);
    assert_eq!(app.session_and_token_rows().await, (1, 1));
}

#[tokio::test]
async fn cancelled() {
    let page = Attempt::begin().await.refuse("access_denied", "").await;
    page.assert(403, "Sign-in was cancelled");
    page.assert(403, "/auth/login?return_to=%2Fmail");
    page.assert(403, "Admin consent link");
}

#[tokio::test]
async fn cancelled_without_state() {
    let page = Attempt::begin()
        .await
        .fail_with(&[("error", "access_denied")])
        .await;
    page.assert(403, "Sign-in was cancelled");
}

#[tokio::test]
async fn error_beside_a_good_code() {
    let attempt = Attempt::begin().await;
    let query = [
        ("code", &*attempt.code),
        ("state", &attempt.state),
        ("error", "server_error"),
    ];
    attempt.fail_with(&query).await.assert(503, "server_error");
}

#[tokio::test]
async fn consent_declined() {
    let page = Attempt::begin()
        .await
        .refuse("access_denied", "AADSTS65004: Declined.")
        .await;
    page.assert(403, "The request for permissions was declined.");
    page.assert(403, "Continue with basic access");
}

#[tokio::test]
async fn blocked_by_policy() {
    let page = Attempt::begin()
        .await
        .refuse("access_denied", "AADSTS53003: Blocked.")
        .await;
    page.assert(403, "Conditional Access");
    page.assert(403, "Use another account");
}

#[tokio::test]
async fn hostile_error_text() {
    let text = "<b>Call 555-0100</b>";
    let page = Attempt::begin().await.refuse(text, text).await;
    assert!(!page.body.contains("555-0100"));
}

#[tokio::test]
async fn wrong_client_secret() {
    let app = TestApp::start_with(&[("AZURE_CLIENT_SECRET", "wrong")]).await;
    let page = Attempt::begin_in(app).await.fail().await;
    page.assert(502, "client secret is wrong");
    page.assert(502, "AADSTS7000215, correlation ID");
}

#[tokio::test]
async fn token_endpoint_down() {
    let attempt = Attempt::begin().await;
    attempt.app.fail("/token", 503, 1);
    attempt.fail().await.assert(503, "not answering");
}

#[tokio::test]
async fn id_token_from_a_clock_that_disagrees() {
    let app = TestApp::start().await;
    app.change_sandbox(SettingsPatch {
        clock_offset_seconds: Some(3600),
        ..SettingsPatch::default()
    });
    Attempt::begin_in(app)
        .await
        .fail()
        .await
        .assert(400, "not valid yet");
}

#[tokio::test]
async fn exchange_refused() {
    let attempt = Attempt::begin().await;
    attempt.spoil_exchange(400, "interaction_required");
    attempt.fail().await.assert(400, "interaction_required");
}

#[tokio::test]
async fn an_outage_during_the_exchange_still_signs_in() {
    let attempt = Attempt::begin().await;
    attempt.spoil_exchange(503, "temporarily_unavailable");
    let page = attempt.browser.get(attempt.callback.as_str()).await;
    assert_eq!((page.status, page.url.path()), (200, "/mail"));
}
