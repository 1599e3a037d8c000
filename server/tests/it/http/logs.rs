//! The log of the built program.

use dayboard_sandbox::{CLIENT_SECRET, Fault, MAYA_ID, MAYA_UPN, SAM_ID, SAM_UPN};
use serde_json::{Value, json};

use super::support::get_with;
use crate::binary::Process;
use crate::browser::{Browser, parameter};
use crate::harness::TestApp;
use crate::replies::json as json_of;
use crate::saved::support::save;
use crate::tools::support::{Terminal, written};

const CLIENT_ADDRESS: &str = "203.0.113.9";

async fn serve(app: &TestApp, terminal: &Terminal) -> (Process, Browser) {
    let mut server = Process::start(&mut terminal.command(&["serve", "--listen", "127.0.0.1:0"]));
    let start = format!("Dayboard: {} (listening on ", app.address);
    let address = server.line_after(&start).await;
    let address = format!("http://{}", address.trim_end_matches(')'));
    (server, Browser::new(&app.address, &address))
}

fn answer_once(app: &TestApp, path_contains: &str, status: u16, body: Value) {
    let fault = Fault {
        path_contains: path_contains.into(),
        status: Some(status),
        body: Some(body),
        times: Some(1),
        ..Fault::default()
    };
    app.control.add_fault(fault).unwrap();
}

#[tokio::test]
async fn json_gives_each_request_one_line_with_its_id() {
    let app = TestApp::start().await;
    let terminal = Terminal::of_operator(&app);
    written(terminal.home.path(), "dayboard.toml", "log_format = 'json'");
    let (server, browser) = serve(&app, &terminal).await;
    browser.sign_in(MAYA_UPN).await;
    let page = browser.get(&format!("/people/{SAM_UPN}")).await;
    app.fail("/messages", 400, 1);
    let failed = browser.get("/mail").await;

    let log = server.terminate().await;
    let lines = log
        .lines()
        .map(|line| serde_json::from_str(line).expect(line));
    let lines: Vec<Value> = lines.collect();
    let about = |id: &str, message: &str| -> Vec<&Value> {
        let is_it = |line: &&Value| line["span"]["request_id"] == id && line["message"] == message;
        lines.iter().filter(is_it).collect()
    };
    let [line] = about(page.header("x-request-id"), "answered")[..] else {
        panic!("{log}");
    };
    assert_eq!(line["span"]["route"], "/people/{key}");
    assert_eq!(line["span"]["method"], "GET");
    assert!(line["status"] == 200 && line["duration_ms"].is_number());
    let failures = about(failed.header("x-request-id"), "Graph call failed");
    assert!(failures.iter().any(|line| line["level"] == "WARN"), "{log}");
}

#[tokio::test]
async fn the_most_verbose_log_holds_no_secret_and_nothing_personal() {
    let app = TestApp::start().await;
    let terminal = Terminal::of_operator(&app)
        .with("RUST_LOG", "trace")
        .with("DAYBOARD_TRUSTED_PROXIES", "127.0.0.1");
    let (server, browser) = serve(&app, &terminal).await;
    let bearer = app.control.user_token(SAM_UPN);
    let mut private = Vec::from(
        [
            CLIENT_SECRET,
            "eyJ",
            CLIENT_ADDRESS,
            MAYA_ID,
            SAM_ID,
            "maya",
            "lindqvist",
            "okafor",
            "larkspur",
            "confidential",
        ]
        .map(String::from),
    );

    let quoting = format!("AADSTS99999: The account {MAYA_UPN} is confidential.");
    let refusal = json!({ "error": "invalid_grant", "error_description": quoting });
    let callback = browser.callback_for(MAYA_UPN, "").await;
    answer_once(&app, "/token", 400, refusal.clone());
    assert_eq!(browser.get_once(callback.as_str()).await.status, 400);
    let callback = browser.callback_for(MAYA_UPN, "").await;
    private.extend(["code", "state"].map(|name| parameter(&callback, name)));
    browser.get(callback.as_str()).await.assert(200, "Maya");
    let cookies = browser.cookies.lock().clone().into_values();
    private.extend(cookies.filter(|value| value.len() > 16));

    let messages = json_of(&browser.get("/api/v1/me/messages").await);
    let messages = messages["value"].as_array().unwrap();
    let subjects = messages
        .iter()
        .filter_map(|message| message["subject"].as_str());
    let known = private.len();
    private.extend(
        subjects
            .filter(|subject| subject.len() > 10)
            .map(String::from),
    );
    assert!(private.len() > known);
    let first = messages[0]["id"].as_str().unwrap();
    private.push(first.into());

    let error = json!({ "error": { "code": "BadRequest", "message": quoting } });
    answer_once(&app, "confidential", 400, error);
    answer_once(&app, "/calendarView", 200, quoting.into());
    let failing = r#"<template data-type="line1" data-part="person">
        {{ person[person.displayName]() }} {{ JSON.parse(person.mail) }}</template>"#;
    save(&browser, "personal/look", failing).await;
    for path in [
        "/people?q=confidential",
        "/agenda",
        "/mail",
        "/groups",
        "/studio",
        &format!("/people/{SAM_UPN}"),
        &format!("/photos/{SAM_ID}"),
        &format!("/confidential/{MAYA_UPN}"),
    ] {
        get_with(&browser, path, &[("x-forwarded-for", CLIENT_ADDRESS)]).await;
    }
    answer_once(&app, "/token", 400, refusal);
    for token in [&bearer, &bearer[..bearer.len() - 8]] {
        let header = [("authorization", &*format!("Bearer {token}"))];
        assert_eq!(get_with(&browser, "/api/v1/me", &header).await.status, 401);
    }
    browser.post("/auth/logout", &[]).await;

    let log = server.terminate().await.to_lowercase();
    for event in [
        "sign-in failed",
        "signed in",
        "graph call failed",
        "cannot exchange a bearer token",
        "refused a bearer token",
        "signed out",
    ] {
        assert!(log.contains(event), "no {event:?} in {log}");
    }
    for text in private {
        let line = log.lines().find(|line| line.contains(&text.to_lowercase()));
        assert_eq!(line, None, "{text}");
    }
}
