//! Calls the templates API, and finds out which template a person is shown.

use std::fs;

use dayboard_graph::UserKey;
use dayboard_sandbox::TENANT_ID;
use reqwest::{Body, Method, RequestBuilder};
use serde_json::Value;
use tempfile::TempDir;

use crate::browser::{Browser, Page};
use crate::harness::TestApp;
use crate::pages::{between, graph_trips};
use crate::replies::json;

/// A request for an address below `/api/v1/templates/`, as one of the app's pages would send it.
pub fn request(browser: &Browser, method: Method, address: &str) -> RequestBuilder {
    let request = browser.request(method, &format!("/api/v1/templates/{address}"));
    request.header("sec-fetch-site", "same-origin")
}

pub async fn get(browser: &Browser, address: &str) -> Page {
    browser.send(request(browser, Method::GET, address)).await
}

pub async fn put(browser: &Browser, address: &str, markup: impl Into<Body>) -> Page {
    let request = request(browser, Method::PUT, address).header("content-type", "text/html");
    browser.send(request.body(markup)).await
}

pub async fn save(browser: &Browser, address: &str, markup: impl Into<Body>) {
    let reply = put(browser, address, markup).await;
    assert!(matches!(reply.status, 200 | 201), "{reply:?}");
}

pub async fn delete(browser: &Browser, address: &str) -> Page {
    let request = request(browser, Method::DELETE, address);
    browser.send(request).await
}

/// One member of each item in a listing.
pub async fn column(browser: &Browser, address: &str, member: &str) -> Vec<Value> {
    let listing = json(&get(browser, address).await);
    let items = listing["value"].as_array().unwrap().iter();
    items.map(|item| item[member].clone()).collect()
}

/// A template for every person's first line, which [`shown`] recognises.
pub fn marked(mark: &str) -> String {
    format!(r#"<template data-type="line1" data-part="person">«{mark}»</template>"#)
}

pub async fn shown(browser: &Browser, path: &str) -> String {
    let page = browser.get(path).await;
    assert_eq!(page.status, 200, "{}", page.body);
    let marks = between(&page.body, "«", "»");
    marks.first().copied().unwrap_or("built-in").to_owned()
}

pub fn user(object_id: &str) -> UserKey {
    UserKey {
        tenant_id: TENANT_ID.into(),
        object_id: object_id.into(),
    }
}

pub fn membership_calls(app: &TestApp) -> usize {
    let trips = graph_trips(app).into_iter();
    trips
        .filter(|trip| format!("{trip:?}").contains("transitiveMemberOf"))
        .count()
}

/// An app whose site shows the viewer on `/p/me`, and on `/p/own` with the page's own template.
pub async fn start(variables: &[(&str, &str)]) -> (TestApp, TempDir) {
    let site = tempfile::tempdir().unwrap();
    let person = |inside: &str| {
        format!(r#"<mgt-person person-query="me" view="oneline">{inside}</mgt-person>"#)
    };
    let own = person(r#"<template data-type="line1">«page»</template>"#);
    for folder in ["pages", "templates"] {
        fs::create_dir(site.path().join(folder)).unwrap();
    }
    fs::write(site.path().join("pages/me.html"), person("")).unwrap();
    fs::write(site.path().join("pages/own.html"), own).unwrap();
    let folder = [("DAYBOARD_SITE", site.path().to_str().unwrap())];
    let app = TestApp::start_with(&[&folder, variables].concat()).await;
    (app, site)
}
