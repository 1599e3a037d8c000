//! Dayboard in a host's frame. A `Browser` here is one cookie jar: a frame's, or a popup's.

mod framing;
mod handoff;
mod sessions;

use reqwest::Method;
use serde_json::Value;

use crate::browser::{Browser, Page};
use crate::harness::TestApp;
use crate::pages::between;
use crate::replies::json;

const DAYBOARD: &str = "https://day.example";
const TEAMS: &str = "https://teams.example";
const CRM: &str = "https://crm.example";
const FRAME_COOKIE: &str = "__Host-dayboard-frame-session";
const TAB_COOKIE: &str = "__Host-dayboard-session";

const SETTINGS: [(&str, &str); 6] = [
    ("DAYBOARD_PUBLIC_URL", DAYBOARD),
    ("DAYBOARD_EMBED_HOSTS", "teams office power-apps"),
    ("DAYBOARD_TEAMS_ORIGINS", TEAMS),
    ("DAYBOARD_OFFICE_ORIGINS", "https://*.office.example"),
    ("DAYBOARD_POWER_APPS_ORIGINS", CRM),
    (
        "DAYBOARD_OFFICE_SCRIPT_URL",
        "https://cdn.example/office.js",
    ),
];

async fn start() -> TestApp {
    TestApp::start_with(&SETTINGS).await
}

/// A navigation of a tab (`document`) or a frame (`iframe`).
async fn open(browser: &Browser, destination: &str, address: &str) -> Page {
    let request = browser.request(Method::GET, address);
    let request = request.header("sec-fetch-dest", destination);
    browser.send(request).await
}

fn from_shell(frame: &Browser, host: &str, method: Method, path: &str) -> reqwest::RequestBuilder {
    let request = frame.request(method, path).header("origin", DAYBOARD);
    request.header("dayboard-frame", host)
}

async fn single_sign_on(app: &TestApp, frame: &Browser, upn: &str) -> Page {
    let request = from_shell(frame, "teams", Method::POST, "/auth/session");
    let token = app.control.user_token(upn);
    frame.send(request.bearer_auth(token)).await
}

async fn in_teams(app: &TestApp, upn: &str) -> Browser {
    let frame = app.browser();
    single_sign_on(app, &frame, upn).await.assert(204, "");
    frame
}

async fn user_of(frame: &Browser, host: &str) -> Value {
    let request = from_shell(frame, host, Method::GET, "/auth/frame/user");
    json(&frame.send(request).await)
}

fn ancestors(page: &Page) -> &str {
    between(
        page.header("content-security-policy"),
        "frame-ancestors ",
        ";",
    )[0]
}

#[track_caller]
fn assert_partitioned(page: &Page) {
    let cookies = page.set_cookies();
    assert!(!cookies.is_empty());
    for cookie in cookies {
        let flags = [cookie.secure(), cookie.http_only(), cookie.partitioned()];
        assert_eq!(flags, [Some(true); 3], "{cookie}");
        assert!(cookie.same_site().unwrap().is_none(), "{cookie}");
    }
}
