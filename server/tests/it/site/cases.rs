//! Markup with known text, as served pages and through `render`.

use std::sync::Arc;

use axum::http::Uri;
use axum::{Json, Router};
use bytes::Bytes;
use dayboard_config::Config;
use reqwest::StatusCode;
use serde::Deserialize;
use serde_json::{Value, json};
use tokio::net::TcpListener;

use super::folder::Folder;

const REFERENCE_PAGE: &str = include_str!("../../fixtures/reference-page.html");

#[derive(Deserialize)]
struct Cases {
    replies: Value,
    cases: Vec<Case>,
}

#[derive(Deserialize)]
struct Case {
    name: String,
    markup: String,
    expect: String,
}

impl Cases {
    fn load() -> Self {
        serde_json::from_str(include_str!("../../fixtures/templates.json")).unwrap()
    }

    fn as_site(&self) -> Folder {
        let folder = Folder::with(&[("replies.json", &self.replies.to_string())]);
        for (index, case) in self.cases.iter().enumerate() {
            folder.write(&format!("pages/{index}.html"), &case.markup);
        }
        folder
    }

    async fn assert_each(&self, text_of: impl AsyncFn(usize) -> String) {
        let unspaced = |text: &str| text.split_whitespace().collect::<String>();
        let mut wrong = Vec::new();
        for (index, Case { name, expect, .. }) in self.cases.iter().enumerate() {
            let text = text_of(index).await;
            if unspaced(&text) != unspaced(expect) {
                wrong.push(format!("{name}: {text:?}, not {expect:?}"));
            }
        }
        assert!(
            wrong.is_empty() && !self.cases.is_empty(),
            "{}",
            wrong.join("\n")
        );
    }
}

/// Starts a Graph that has only these paths, and returns its origin.
async fn graph_with(replies: Value) -> String {
    let find = Arc::new(move |url: &str| {
        let path = url.split('?').next().unwrap().trim_start_matches("/v1.0");
        match replies.get(path) {
            Some(body) => (StatusCode::OK, body.clone()),
            None => (
                StatusCode::NOT_FOUND,
                json!({ "error": { "code": "ResourceNotFound" } }),
            ),
        }
    });
    let answer = async move |uri: Uri, request: Bytes| {
        if !uri.path().ends_with("/$batch") {
            let (status, body) = find(uri.path());
            return (status, Json(body));
        }
        let batch: Value = serde_json::from_slice(&request).unwrap();
        let answer_item = |item: &Value| {
            let (status, body) = find(item["url"].as_str().unwrap());
            json!({ "id": item["id"], "status": status.as_u16(), "body": body })
        };
        let responses: Vec<_> = batch["requests"]
            .as_array()
            .unwrap()
            .iter()
            .map(answer_item)
            .collect();
        (StatusCode::OK, Json(json!({ "responses": responses })))
    };
    let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
    let origin = format!("http://{}", listener.local_addr().unwrap());
    tokio::spawn(axum::serve(listener, Router::new().fallback(answer)).into_future());
    origin
}

#[tokio::test]
async fn every_case_passes_as_a_served_page() {
    let cases = Cases::load();
    let (site, graph) = (cases.as_site(), graph_with(cases.replies.clone()).await);
    // The sandbox gives tokens for its own Graph only, so the change comes after sign-in.
    let mut served = site.serve().await;
    let use_graph = |config: &mut Config| config.graph_url = graph.parse().unwrap();
    served.app = served.app.restart_with(use_graph).await;
    served
        .browser
        .post("/settings", &[("time_zone", "UTC")])
        .await;
    cases
        .assert_each(async |index| served.text_of(&format!("/p/{index}")).await)
        .await;
}

#[tokio::test]
async fn every_case_passes_through_render() {
    let cases = Cases::load();
    let site = cases.as_site();
    let render = async |index| {
        let page = format!("pages/{index}.html");
        site.run(&["render", &page, "--replies", "replies.json"])
            .await
            .text()
    };
    cases.assert_each(render).await;
}

#[tokio::test]
async fn the_reference_page_shows_the_sandboxs_data_both_ways() {
    let site = Folder::with(&[("pages/reference.html", REFERENCE_PAGE)]);
    assert_eq!(site.check().await.errors, "");
    let served = site.serve().await.text_of("/p/reference").await;
    let rendered = site
        .run(&["render", "reference", "--site", "."])
        .await
        .text();
    for text in [served, rendered] {
        for expected in [
            "Maya Lindqvist",
            "Team stand-up",
            "Your week ahead",
            "Siobhán O'Neil",
        ] {
            assert!(text.contains(expected), "no {expected} in {text}");
        }
    }
}
