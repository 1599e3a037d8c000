use std::time::Duration;

use dayboard_sandbox::MAYA_UPN;
use tokio::io::AsyncWriteExt;

use super::support::{begin, connect, hang, post_without_body, rest_of};
use crate::browser::Browser;
use crate::harness::TestApp;
use crate::replies::problem;

/// Signs in first, so that a busy machine cannot make that time out.
async fn impatient_app() -> (TestApp, Browser) {
    let app = TestApp::start().await;
    let browser = app.signed_in(MAYA_UPN).await;
    let app = app.restart_with(|config| {
        config.http.request_timeout = Duration::from_secs(3);
        config.graph_timeout = Duration::from_secs(600);
    });
    (app.await, browser)
}

#[tokio::test]
async fn a_connection_that_never_finishes_its_headers_is_closed() {
    let (app, _) = impatient_app().await;
    let whole = "GET /healthz HTTP/1.1\r\nHost: localhost\r\n\r\n";
    let half = "GET /healthz HTTP/1.1\r\nHost: loc";
    let answers_to = async |sent: &str| {
        let mut connection = connect(&app.address).await.unwrap();
        connection.write_all(sent.as_bytes()).await.unwrap();
        rest_of(connection).await.matches("200 OK").count()
    };
    let second_is_half = format!("{whole}{half}");
    let answers = tokio::join!(
        answers_to(""),
        answers_to(half),
        answers_to(&second_is_half)
    );
    assert_eq!(answers, (0, 0, 1));
}

#[tokio::test]
async fn a_body_that_never_arrives_gets_408() {
    let (app, browser) = impatient_app().await;
    let connection = post_without_body(&app.address, &browser, "theme=dark").await;
    let answer = rest_of(connection).await;
    assert!(answer.starts_with("HTTP/1.1 408"), "{answer}");
    assert!(answer.contains("nothing was changed"), "{answer}");
}

#[tokio::test]
async fn an_answer_that_never_begins_gets_504() {
    let (app, browser) = impatient_app().await;
    hang(&app, "/messages");
    problem(&browser.get("/api/v1/me/messages").await, 504);
}

#[tokio::test]
async fn a_page_that_never_ends_is_broken_off() {
    let (app, browser) = impatient_app().await;
    hang(&app, "/calendarView");
    let page = begin(&browser, "/agenda").await;
    assert_eq!(page.status(), 200);
    assert!(page.text().await.is_err());
}
