use std::time::Duration;

use dayboard_sandbox::MAYA_UPN;
use tokio::io::AsyncWriteExt;

use super::support::{Instance, connect, eventually, post_without_body, rest_of};
use crate::harness::TestApp;

#[tokio::test]
async fn readiness_fails_first_while_pages_are_still_served() {
    let app = TestApp::start().await;
    let delay = Duration::from_secs(3600);
    let instance = Instance::beside(&app, |config| config.http.shutdown_delay = delay).await;
    let browser = instance.signed_in(&app, MAYA_UPN).await;
    browser.get("/readyz").await.assert(200, "ok");

    instance.stop.send(()).unwrap();
    eventually(async || browser.get("/readyz").await.status == 503).await;
    browser.get("/healthz").await.assert(200, "ok");
    browser.get("/mail").await.assert(200, "</html>");
}

#[tokio::test]
async fn a_request_under_way_finishes_after_new_ones_are_refused() {
    const BODY: &str = "theme=dark";
    let app = TestApp::start().await;
    let instance = Instance::beside(&app, |_| ()).await;
    let browser = instance.signed_in(&app, MAYA_UPN).await;
    let mut connection = post_without_body(&instance.address, &browser, BODY).await;

    instance.stop.send(()).unwrap();
    eventually(async || connect(&instance.address).await.is_err()).await;
    assert!(!instance.task.is_finished());
    connection.write_all(BODY.as_bytes()).await.unwrap();
    let answer = rest_of(connection).await;
    assert!(answer.starts_with("HTTP/1.1 303"), "{answer}");
    instance.task.await.unwrap().unwrap();
}
