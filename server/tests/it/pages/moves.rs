//! What the browser gets when someone moves within a page.

use dayboard_sandbox::MAYA_UPN;
use reqwest::Method;
use serde_json::Value;

use super::between;
use crate::browser::Browser;
use crate::harness::TestApp;

fn fingerprints(html: &str) -> Vec<&str> {
    between(html, "data-shows=\"", "\"")
}

/// The key and the markup of each line.
async fn moved(browser: &Browser, from: &str, to: &str) -> Vec<[String; 2]> {
    let request = browser.request(Method::GET, to);
    let request = request.header("dayboard-shown", fingerprints(from).join(" "));
    let answer = browser.send(request).await;
    assert_eq!(answer.header("content-type"), "application/x-ndjson");
    let lines = answer
        .body
        .lines()
        .map(|line| serde_json::from_str::<Value>(line).unwrap());
    lines
        .map(|line| ["key", "html"].map(|name| line[name].as_str().unwrap().to_owned()))
        .collect()
}

#[tokio::test]
async fn opening_a_message_fetches_that_message_and_neither_list() {
    let app = TestApp::start().await;
    let maya = app.signed_in(MAYA_UPN).await;
    let inbox = maya.get("/mail").await.body;
    let address = format!(
        "/mail?message={}",
        between(&inbox, "/mail?message=", "\"")[0]
    );
    // Nothing is cached any longer, so whatever is rendered shows as a call.
    app.pass_minutes(16);
    app.control.clear_log();

    let [[_, layout], [key, message]] = &moved(&maya, &inbox, &address).await[..] else {
        panic!("not the layout and one card");
    };

    assert_eq!(
        fingerprints(layout),
        [fingerprints(&inbox), vec![key]].concat()
    );
    assert!(
        layout.starts_with("<main")
            && !layout.contains("db-message-link")
            && !layout.contains("db-top-bar")
    );
    assert!(message.contains("Open in Outlook"));
    assert_eq!(app.requests_to("mailFolders"), 0);
    assert_eq!(app.requests_to("/messages/"), 1);
}

#[tokio::test]
async fn a_card_that_the_cache_can_answer_comes_with_the_layout() {
    let app = TestApp::start().await;
    let maya = app.signed_in(MAYA_UPN).await;
    let this_week = maya.get("/agenda").await.body;
    maya.get("/agenda?date=2021-03-24").await;

    let lines = moved(&maya, &this_week, "/agenda?date=2021-03-24").await;

    assert_eq!(lines.len(), 1);
    assert_eq!(lines[0][1].matches("Nothing scheduled").count(), 7);
}

#[tokio::test]
async fn every_answer_names_the_build_that_its_pages_use() {
    let app = TestApp::start().await;
    let page = app.signed_in(MAYA_UPN).await.get("/settings").await;
    let assets = between(&page.body, "data-assets=\"", "\"")[0];

    assert_eq!(page.header("dayboard-assets"), assets);
    assert_eq!(
        app.browser()
            .get_once("/islands/gone")
            .await
            .header("dayboard-assets"),
        assets
    );
}
