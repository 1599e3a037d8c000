//! Pages as a browser gets them: the shell first, and each card when it arrives.

use dayboard_sandbox::{KASIA_UPN, MAYA_UPN, SettingsPatch, YOKO_UPN};
use futures::future::join_all;
use reqwest::{Method, RequestBuilder};
use tokio::io::{AsyncReadExt, AsyncWriteExt};

use super::between;
use crate::browser::Browser;
use crate::harness::TestApp;
use crate::saved::support::{save, start};
use crate::tools::support::written;

fn as_browser(browser: &Browser, path: &str) -> RequestBuilder {
    let request = browser.request(Method::GET, path);
    request.header("sec-fetch-dest", "document")
}

#[tokio::test(flavor = "multi_thread", worker_threads = 4)]
async fn no_card_gets_another_persons_context_while_connections_drop() {
    let app = TestApp::start().await;
    let mut people = Vec::new();
    for (upn, name) in [
        (MAYA_UPN, "Maya Lindqvist"),
        (YOKO_UPN, "田中 陽子"),
        (KASIA_UPN, "Kasia Nowak"),
    ] {
        let browser = app.signed_in(upn).await;
        let mark = format!(r#"<template data-part="person" data-type="line1">«{upn}»</template>"#);
        save(&browser, "personal/mark", mark).await;
        people.push((browser, upn, name));
    }
    app.change_sandbox(SettingsPatch {
        latency_ms: Some(20),
        ..SettingsPatch::default()
    });
    for _ in 0..3 {
        // Each round is cold, so that every card waits and is resumed on some other thread.
        app.pass_minutes(16);
        let visits = people.iter().cycle().take(12).enumerate();
        join_all(visits.map(async |(number, (browser, upn, name))| {
            let mut response = as_browser(browser, "/").send().await.unwrap();
            if number % 4 == 0 {
                response.chunk().await.unwrap();
                return;
            }
            let page = response.text().await.unwrap();
            let marks = between(&page, "«", "»");
            assert!(
                !marks.is_empty() && marks.iter().all(|mark| mark == upn),
                "{upn}: {marks:?}"
            );
            let owners = between(&page, "Your week ahead, ", "<");
            assert_eq!(owners, [*name]);
        }))
        .await;
    }
}

#[tokio::test]
async fn every_inline_script_of_a_streamed_page_has_the_policys_nonce() {
    let app = TestApp::start().await;
    let maya = app.signed_in(MAYA_UPN).await;
    let page = maya.send(as_browser(&maya, "/")).await;
    let policy = page.headers["content-security-policy"].to_str().unwrap();
    let nonce = format!(r#"nonce="{}""#, between(policy, "'nonce-", "'")[0]);
    assert!(page.body.contains("db-slot") && page.body.contains("<template id="));
    assert_eq!(page.body.split_once("</body>").unwrap().1, "</html>");
    for tag in between(&page.body, "<script", ">") {
        assert!(tag.contains(" src=") || tag.contains(&nonce), "{tag}");
    }
}

#[tokio::test]
async fn a_hostile_title_stays_text() {
    let (app, site) = start(&[]).await;
    let title = "&lt;/title>&lt;script>alert(1)&lt;/script>&amp;amp;";
    written(
        site.path(),
        "pages/odd.html",
        format!("<title>{title}</title>"),
    );
    app.state.site.refresh().await;
    let page = app.signed_in(MAYA_UPN).await.get("/p/odd").await.body;
    let escaped = "&lt;/title&gt;&lt;script&gt;alert(1)&lt;/script&gt;&amp;amp; – Dayboard";
    assert_eq!(between(&page, "<title>", "</title>"), [escaped]);
    assert!(!page.contains("<script>alert"));
}

#[tokio::test]
async fn a_saved_style_cannot_pass_for_the_place_of_a_card() {
    let app = TestApp::start().await;
    let maya = app.signed_in(MAYA_UPN).await;
    let marks: String = (0..20).map(|id| format!("<!--s-{id}-o-->")).collect();
    let style =
        format!(r#"<template data-part="agenda"><style>/*{marks}*/</style>styled</template>"#);
    save(&maya, "personal/style", style).await;
    let page = maya.send(as_browser(&maya, "/")).await.body;
    let styles = between(&page, "<style>", "</style>");
    assert!(
        styles.len() == 1 && !styles[0].contains("<!--s-"),
        "{styles:?}"
    );
    assert!(page.contains("Your week ahead"));
}

#[tokio::test]
async fn an_address_that_leads_to_another_page_once_normalised_is_not_found() {
    let app = TestApp::start().await;
    let maya = app.signed_in(MAYA_UPN).await;
    let address = app.address.trim_start_matches("http://");
    let cookies = maya.cookies.lock().clone();
    let cookies: String = cookies
        .iter()
        .map(|(name, value)| format!("{name}={value}; "))
        .collect();
    for path in [
        "/people/%2e%2E",
        "/people/.",
        r"/p/..\agenda",
        r"/people/..\mail",
    ] {
        // An HTTP client would resolve the dots itself.
        let mut connection = tokio::net::TcpStream::connect(address).await.unwrap();
        let request = format!(
            "GET {path} HTTP/1.1\r\nHost: {address}\r\nCookie: {cookies}\r\nConnection: close\r\n\r\n"
        );
        connection.write_all(request.as_bytes()).await.unwrap();
        let mut answer = String::new();
        connection.read_to_string(&mut answer).await.unwrap();
        assert!(answer.starts_with("HTTP/1.1 404"), "{path}: {answer}");
    }
}
