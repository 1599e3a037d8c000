use dayboard_config::{Config, Sources};
use dayboard_sandbox::MAYA_UPN;

use super::*;

const LISTED: &str = "https://intranet.example";
const ALLOW_ORIGIN: &str = "access-control-allow-origin";

async fn start() -> TestApp {
    let origins = "https://a.example, https://Intranet.example/";
    TestApp::start_with(&[("DAYBOARD_CORS_ORIGINS", origins)]).await
}

async fn from(origin: &str, browser: &Browser, method: Method, address: &str) -> Page {
    let request = browser.request(method, address);
    browser.send(request.header("origin", origin)).await
}

#[tokio::test]
async fn a_listed_origin_may_call_with_a_token_but_never_a_cookie() {
    let app = start().await;
    let maya = app.signed_in(MAYA_UPN).await;
    let preflight = from(LISTED, &maya, Method::OPTIONS, ME).await;
    assert_eq!(preflight.status, 204);
    let allowed = preflight.header("access-control-allow-headers");
    assert!(allowed.contains("Authorization"));

    let token = token_of(&app, MAYA_UPN);
    let by_token = call(&maya, Method::GET, ME, &token, &[("origin", LISTED)]).await;
    assert_eq!(by_token.status, 200);
    let by_cookie = from(LISTED, &maya, Method::GET, ME).await;
    problem(&by_cookie, 401);
    let exposed = by_cookie.header("access-control-expose-headers");
    assert!(exposed.contains("WWW-Authenticate"));

    for page in [preflight, by_token, by_cookie] {
        assert_eq!(page.header(ALLOW_ORIGIN), LISTED);
        assert_eq!(page.header("vary"), "Origin");
        assert!(
            !page
                .headers
                .contains_key("access-control-allow-credentials")
        );
    }
}

#[tokio::test]
async fn other_origins_and_pages_get_no_cors() {
    let app = start().await;
    for (origin, address) in [
        ("https://intranet.example.other.example", ME),
        ("http://intranet.example", ME),
        ("null", ME),
        (LISTED, "/settings"),
    ] {
        for method in [Method::OPTIONS, Method::GET] {
            let page = from(origin, &app.browser(), method, address).await;
            assert!(!page.headers.contains_key(ALLOW_ORIGIN), "{origin}");
        }
    }
}

#[test]
fn an_entry_that_is_no_origin_is_refused() {
    for (origins, fault) in [
        ("https://*.example", "holds a wildcard"),
        ("https://a.example null", "has an entry 2"),
        ("http://a.example", "plain http"),
    ] {
        let problems = Config::load(&Sources {
            environment: [("DAYBOARD_CORS_ORIGINS".into(), origins.into())].into(),
            ..Sources::default()
        });
        let problems = problems.unwrap_err().to_string();
        assert!(problems.contains(fault), "{problems}");
    }
}
