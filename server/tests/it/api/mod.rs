//! The JSON API, and the ways into it.

mod bearer;
mod connector;
mod cors;
mod data;
mod openapi;
mod session;

use dayboard_sandbox::Service;
use reqwest::Method;
use serde_json::Value;

use crate::browser::{Browser, Page};
use crate::harness::TestApp;
use crate::replies::{self, problem};

const ME: &str = "/api/v1/me";

fn token_of(app: &TestApp, upn: &str) -> String {
    app.control.user_token(upn)
}

/// A GET with a token and no cookie.
async fn get(app: &TestApp, address: &str, token: &str) -> Page {
    call(&app.browser(), Method::GET, address, token, &[]).await
}

async fn call(
    browser: &Browser,
    method: Method,
    address: &str,
    token: &str,
    headers: &[(&str, &str)],
) -> Page {
    let mut request = browser.request(method, address).bearer_auth(token);
    for (name, value) in headers {
        request = request.header(*name, *value);
    }
    browser.send(request).await
}

#[track_caller]
fn json(page: &Page) -> Value {
    assert_eq!(page.status, 200, "{}", page.body);
    replies::json(page)
}

#[track_caller]
fn assert_challenge(page: &Page, status: u16, error: &str) {
    problem(page, status);
    let challenge = page.header("www-authenticate");
    assert!(challenge.starts_with("Bearer "), "{challenge}");
    assert!(
        challenge.contains(&format!("error=\"{error}\"")),
        "{challenge}"
    );
}

#[track_caller]
fn assert_only_keys_were_fetched(app: &TestApp) {
    for entry in app.control.log() {
        assert_eq!((entry.service, &*entry.method), (Service::Entra, "GET"));
    }
}
