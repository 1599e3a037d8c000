use dayboard_sandbox::MAYA_UPN;
use uuid::Uuid;

use super::support::get_with;
use crate::browser::parameter;
use crate::harness::TestApp;

const PROXIES: &str = "DAYBOARD_TRUSTED_PROXIES";
const ONE_A_MINUTE: (&str, &str) = ("DAYBOARD_ADDRESS_RATE_LIMIT", "1");
const ID: &str = "5f0c1b7e-42d9-4a63-9b18-7c3e6d2a90f4";

async fn status_for(app: &TestApp, forwarded_for: &str) -> u16 {
    let headers = [("x-forwarded-for", forwarded_for)];
    get_with(&app.browser(), "/agenda", &headers).await.status
}

#[tokio::test]
async fn a_listed_proxy_says_who_is_calling() {
    let app = TestApp::start_with(&[(PROXIES, "127.0.0.0/8"), ONE_A_MINUTE]).await;
    for (forwarded_for, status) in [
        ("203.0.113.9", 303),
        ("203.0.113.10", 303),
        ("198.51.100.1, 203.0.113.9:50123", 429),
        ("::ffff:203.0.113.9, 127.0.0.2", 429),
        ("2001:db8:0:1::1", 303),
        ("2001:db8:0:1::2", 429),
        ("2001:db8:0:2::1", 303),
    ] {
        assert_eq!(
            status_for(&app, forwarded_for).await,
            status,
            "{forwarded_for}"
        );
    }
}

#[tokio::test]
async fn anyone_elses_forwarded_headers_count_for_nothing() {
    let app = TestApp::start_with(&[(PROXIES, "10.0.0.0/8"), ONE_A_MINUTE]).await;
    assert_eq!(status_for(&app, "203.0.113.9").await, 303);
    assert_eq!(status_for(&app, "203.0.113.10").await, 429);

    let page = get_with(&app.browser(), "/healthz", &[("x-request-id", ID)]).await;
    assert_ne!(page.header("x-request-id"), ID);
}

#[tokio::test]
async fn a_listed_proxys_request_id_is_kept_if_it_is_a_guid() {
    let app = TestApp::start_with(&[(PROXIES, "127.0.0.1")]).await;
    let answer_to = async |id: &str| {
        let page = get_with(&app.browser(), "/healthz", &[("x-request-id", id)]).await;
        page.header("x-request-id").to_owned()
    };
    assert_eq!(answer_to(ID).await, ID);
    // As nginx writes it.
    assert_eq!(answer_to(&ID.replace('-', "")).await, ID);
    for malformed in ["", "maya@larkspur.example", &format!("{ID} status=200")] {
        let id = answer_to(malformed).await;
        assert!(Uuid::try_parse(&id).is_ok() && id != ID, "{id}");
    }
}

#[tokio::test]
async fn a_requests_id_reaches_graph() {
    let app = TestApp::start().await;
    let browser = app.signed_in(MAYA_UPN).await;
    for path in ["/agenda", "/api/v1/me/messages"] {
        let earlier = app.control.log().len();
        let page = browser.get(path).await;
        let calls = app.control.log().split_off(earlier);
        assert!(!calls.is_empty());
        for call in calls {
            let id = call.client_request_id.as_deref();
            assert_eq!(id, Some(page.header("x-request-id")), "{call:?}");
        }
    }
}

#[tokio::test]
async fn only_what_streams_tells_the_proxy_not_to_buffer() {
    let app = TestApp::start().await;
    let browser = app.signed_in(MAYA_UPN).await;
    assert_eq!(
        browser.get("/agenda").await.header("x-accel-buffering"),
        "no"
    );
    let whole = browser.get("/api/v1/me").await;
    assert!(!whole.headers.contains_key("x-accel-buffering"));
}

#[tokio::test]
async fn cookies_hsts_and_redirects_follow_the_public_url_whatever_a_proxy_says() {
    for (public_url, claimed) in [
        ("https://day.example", "http"),
        ("http://localhost:1", "https"),
    ] {
        let variables = [(PROXIES, "127.0.0.1"), ("DAYBOARD_PUBLIC_URL", public_url)];
        let app = TestApp::start_with(&variables).await;
        let forwarded = format!("host=other.example;proto={claimed}");
        let headers = [
            ("host", "other.example"),
            ("x-forwarded-host", "other.example"),
            ("x-forwarded-proto", claimed),
            ("x-forwarded-prefix", "/other"),
            ("forwarded", &forwarded),
        ];
        let browser = app.browser();
        let login = get_with(&browser, "/auth/login", &headers).await;
        let redirect_uri = parameter(&login.location(), "redirect_uri");
        assert_eq!(redirect_uri, format!("{public_url}/auth/callback"));

        let callback = browser.callback_for(MAYA_UPN, "return_to=/mail").await;
        let signed_in = get_with(&browser, callback.as_str(), &headers).await;
        assert_eq!(signed_in.header("location"), "/mail");

        let is_https = public_url.starts_with("https");
        for page in [login, signed_in] {
            assert_eq!(
                page.headers.contains_key("strict-transport-security"),
                is_https
            );
            assert!(!page.set_cookies().is_empty());
            for cookie in page.set_cookies() {
                assert_eq!(cookie.secure().unwrap_or_default(), is_https, "{cookie}");
                assert_eq!(cookie.domain(), None);
            }
        }
    }
}
