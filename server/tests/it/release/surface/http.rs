use std::process::Stdio;

use reqwest::Method;
use serde_json::Value;
use tokio::io::{AsyncBufReadExt, BufReader};

use super::{assert_among, assert_offered};
use crate::binary::dayboard;
use crate::browser::Browser;
use crate::harness::TestApp;
use crate::release::{HOSTS, PUBLIC_URL, environment};
use crate::replies::json;

/// Asked without a session, so that nothing changes and no route gets as far as its own 404.
async fn is_routed(browser: Browser, method: &str, pattern: &str) -> bool {
    let path = pattern.replace(['{', '}'], "");
    let request = browser.request(method.parse::<Method>().unwrap(), &path);
    let mut request = request.header("origin", PUBLIC_URL);
    if path.starts_with("/auth/frame/") {
        request = request.header("dayboard-frame", "power-apps");
    }
    let answer = browser.send(request).await;
    !matches!(answer.status, 404 | 405)
}

#[tokio::test]
async fn routes_still_answer() {
    let app = TestApp::start_with(&HOSTS).await;
    assert_offered(&["route"], async |words| {
        is_routed(app.browser(), words[1], words[2]).await
    })
    .await;
}

#[tokio::test]
async fn the_metrics_address_still_answers() {
    let (app, folder) = (TestApp::start().await, tempfile::tempdir().unwrap());
    let mut serve = dayboard(folder.path(), &["serve", "--listen", "127.0.0.1:0"]);
    serve.envs(environment(&app)).stdout(Stdio::null());
    let mut server = serve
        .env("DAYBOARD_METRICS_LISTEN", "127.0.0.1:0")
        .spawn()
        .unwrap();
    let mut log = BufReader::new(server.stderr.take().unwrap()).lines();
    let origin = loop {
        let line = log.next_line().await.unwrap().expect("the metrics address");
        if let Some((_, address)) = line.split_once("metrics are at ") {
            break address.split_once("/metrics").unwrap().0.to_owned();
        }
    };
    assert_offered(&["monitoring"], async |words| {
        is_routed(Browser::new(&origin, &origin), words[1], words[2]).await
    })
    .await;
}

#[tokio::test]
async fn operations_and_their_parameters_are_still_described() {
    let app = TestApp::start().await;
    for (kind, address) in [
        ("api", "/api/v1/openapi.json"),
        ("connector", "/api/v1/connector/swagger.json"),
    ] {
        let description = json(&app.browser().get(address).await);
        assert_among(&[kind], &operations(kind, &description)).await;
    }
}

fn operations(kind: &str, description: &Value) -> Vec<String> {
    let text = |value: &Value| value.as_str().unwrap_or_default().to_owned();
    let base = text(&description["basePath"]);
    let mut entries = Vec::new();
    for (path, methods) in description["paths"].as_object().unwrap() {
        for (method, operation) in methods.as_object().unwrap() {
            let (id, method) = (text(&operation["operationId"]), method.to_uppercase());
            entries.push(format!("{kind} {id} {method} {base}{path}"));
            for parameter in operation["parameters"].as_array().into_iter().flatten() {
                let shared = parameter["$ref"].as_str();
                let parameter =
                    shared.map_or(parameter, |to| description.pointer(&to[1..]).unwrap());
                let (place, name) = (text(&parameter["in"]), text(&parameter["name"]));
                entries.push(format!("{kind} {id} {place} {name}"));
            }
        }
    }
    entries
}
