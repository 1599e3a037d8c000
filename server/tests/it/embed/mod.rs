//! Dayboard in a host's frame. A `Browser` here is one cookie jar: a frame's, or a popup's.

mod framing;
mod handoff;
mod sessions;
mod tokens;

use dayboard_sandbox::MAYA_UPN;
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

async fn bind(frame: &Browser, host: &str) -> Page {
    let request = from_shell(frame, host, Method::POST, "/auth/frame/binding");
    frame.send(request).await
}

/// Signs Maya in, for this frame.
async fn sign_in_address(frame: &Browser, host: &str, more: &str) -> String {
    let answer = json(&bind(frame, host).await);
    let binding = answer["binding"].as_str().unwrap();
    format!("/embed/{host}/sign-in?binding={binding}&login_hint={MAYA_UPN}&{more}")
}

fn relay_of(sign_in_address: &str) -> String {
    sign_in_address.replace("/sign-in?", "/relay?")
}

/// What the script of a relay or a last page is told.
fn task(page: &Page) -> Value {
    page.assert(200, "data-handoff");
    let task = between(&page.body, "data-handoff=\"", "\"")[0].replace("&quot;", "\"");
    serde_json::from_str(&task).unwrap()
}

/// What the last page hands over.
fn result(page: &Page) -> Value {
    task(page)["result"].take()
}

async fn code_from(popup: &Browser, address: &str) -> String {
    let result = result(&popup.get(address).await);
    result["code"].as_str().unwrap().to_owned()
}

async fn redeem_as(frame: &Browser, host: &str, code: &str) -> u16 {
    let request = from_shell(frame, host, Method::POST, "/auth/frame/redeem");
    frame.send(request.body(code.to_owned())).await.status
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
