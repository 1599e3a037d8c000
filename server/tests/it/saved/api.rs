//! The API's replies: versions, conditions, encodings and errors.

use dayboard_sandbox::{MAYA_ID, MAYA_UPN, SAM_UPN};
use futures::future::join_all;
use reqwest::Method;

use super::support::*;
use crate::browser::{Browser, Page};
use crate::harness::TestApp;
use crate::replies::problem;

const LOOK: &str = "personal/look";

async fn on_condition(browser: &Browser, method: Method, name: &str, tags: &str) -> Page {
    let request = request(browser, method, LOOK).header(name, tags);
    browser.send(request.body(marked("conditional"))).await
}

#[tokio::test]
async fn each_save_and_deletion_is_a_version_with_who_and_when() {
    let app = TestApp::start().await;
    let maya = app.signed_in(MAYA_UPN).await;
    let (file, history) = ("organisation/look", "organisation/look/versions");
    let before = app.state.clock.now().as_second();

    let created = put(&maya, "organisation/Look", marked("one")).await;
    assert_eq!((created.status, created.header("etag")), (201, "\"1\""));
    assert_eq!(
        created.header("location"),
        "/api/v1/templates/organisation/look"
    );
    let replaced = put(&maya, file, marked("two")).await;
    assert_eq!((replaced.status, replaced.header("etag")), (200, "\"2\""));
    assert_eq!(get(&maya, file).await.body, marked("two"));

    assert_eq!(delete(&maya, file).await.status, 204);
    problem(&get(&maya, file).await, 404);
    problem(&delete(&maya, file).await, 404);
    assert!(column(&maya, "organisation", "name").await.is_empty());

    let first = get(&maya, &format!("{history}/1")).await;
    assert_eq!(first.body, marked("one"));
    let restored = put(&maya, file, first.body).await;
    assert_eq!((restored.status, restored.header("etag")), (201, "\"4\""));

    assert_eq!(column(&maya, history, "version").await, [4, 3, 2, 1]);
    assert_eq!(
        column(&maya, history, "deleted").await,
        [false, true, false, false]
    );
    assert_eq!(
        column(&maya, history, "savedBy").await,
        ["Maya Lindqvist"; 4]
    );
    assert_eq!(column(&maya, history, "savedById").await, [MAYA_ID; 4]);
    for time in column(&maya, history, "savedAt").await {
        let time: jiff::Timestamp = time.as_str().unwrap().parse().unwrap();
        assert!((before..=app.state.clock.now().as_second()).contains(&time.as_second()));
    }
    for number in ["3", "5", "0", "-1", "x", "18446744073709551615"] {
        problem(&get(&maya, &format!("{history}/{number}")).await, 404);
    }
}

#[tokio::test]
async fn conditions_are_honoured() {
    let app = TestApp::start().await;
    let sam = app.signed_in(SAM_UPN).await;
    for (method, name, tags, status) in [
        (Method::PUT, "if-match", "*", 412),
        (Method::PUT, "if-match", r#""1""#, 412),
        (Method::PUT, "if-none-match", "*", 201),
        (Method::PUT, "if-none-match", "*", 412),
        (Method::PUT, "if-none-match", r#"W/"1""#, 412),
        (Method::PUT, "if-match", r#"W/"1""#, 412),
        (Method::PUT, "if-match", "1", 412),
        (Method::PUT, "if-match", "", 412),
        (Method::PUT, "if-match", r#""7", "1""#, 200),
        (Method::PUT, "if-match", r#""1""#, 412),
        (Method::PUT, "if-match", "*", 200),
        (Method::GET, "if-none-match", r#""2", W/"3""#, 304),
        (Method::GET, "if-none-match", r#""2""#, 200),
        (Method::GET, "if-match", r#""2""#, 412),
        (Method::DELETE, "if-match", r#""2""#, 412),
        (Method::DELETE, "if-match", r#""3""#, 204),
        (Method::PUT, "if-match", r#""3""#, 412),
        (Method::PUT, "if-none-match", "*", 201),
        (Method::PUT, "if-match", r#""1""#, 412),
    ] {
        let reply = on_condition(&sam, method.clone(), name, tags).await;
        assert_eq!(reply.status, status, "{method} {name}: {tags}");
    }
    let stale = on_condition(&sam, Method::PUT, "if-match", r#""3""#).await;
    assert_eq!(problem(&stale, 412)["currentVersion"], 5);
}

#[tokio::test]
async fn of_racing_saves_from_one_version_exactly_one_wins() {
    let app = TestApp::start().await;
    let sam = app.signed_in(SAM_UPN).await;
    for (name, tags) in [("if-none-match", "*"), ("if-match", r#""1""#)] {
        let racers = (0..12).map(|racer| {
            let request = request(&sam, Method::PUT, LOOK).header(name, tags);
            sam.send(request.body(marked(&racer.to_string())))
        });
        let replies = join_all(racers).await;
        let refused = replies.iter().filter(|reply| reply.status == 412);
        assert_eq!(refused.count(), 11);
        let winner = replies.iter().position(|reply| reply.status < 300).unwrap();
        assert_eq!(get(&sam, LOOK).await.body, marked(&winner.to_string()));
    }

    join_all((0..12).map(|_| save(&sam, LOOK, marked("unconditional")))).await;
    assert_eq!(get(&sam, LOOK).await.header("etag"), "\"14\"");
}

#[tokio::test]
async fn a_browser_that_opens_markup_may_run_and_load_nothing() {
    let app = TestApp::start().await;
    let sam = app.signed_in(SAM_UPN).await;
    save(&sam, LOOK, marked("inert")).await;
    for address in [LOOK, "personal/look/versions/1"] {
        let reply = get(&sam, address).await;
        let policy = reply.header("content-security-policy");
        assert!(policy.starts_with("sandbox; default-src 'none';") && !policy.contains("'self'"));
        assert_eq!(reply.header("content-type"), "text/html; charset=utf-8");
        assert!(
            reply
                .header("content-disposition")
                .starts_with("attachment")
        );
        assert_eq!(reply.header("cache-control"), "no-store");
    }
}

#[tokio::test]
async fn a_body_reads_the_same_however_its_file_was_saved() {
    let app = TestApp::start().await;
    let sam = app.signed_in(SAM_UPN).await;
    let clean = "<p>Malmö</p>\n<p>€5</p>\n";
    let windows = format!("\u{feff}{}", clean.replace('\n', "\r\n"));
    for body in [
        windows.clone().into_bytes(),
        windows.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        clean.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        b"<p>Malm\xf6</p>\r\n<p>\x805</p>\r\n".to_vec(),
    ] {
        save(&sam, LOOK, body).await;
        assert_eq!(get(&sam, LOOK).await.body, clean);
    }
}

#[tokio::test]
async fn refused_markup_is_placed_and_changes_nothing() {
    let app = TestApp::start().await;
    let sam = app.signed_in(SAM_UPN).await;
    save(&sam, LOOK, marked("good")).await;
    let refused = put(&sam, LOOK, "<p>Hello</p>\r\n  <script>1</script>").await;
    let error = &problem(&refused, 422)["errors"][0];
    assert_eq!([&error["line"], &error["column"]], [2, 3]);
    assert!(error["reason"].as_str().unwrap().contains("script"));
    assert_eq!(get(&sam, LOOK).await.header("etag"), "\"1\"");
}

#[tokio::test]
async fn every_error_is_a_problem() {
    let app = TestApp::start().await;
    let sam = app.signed_in(SAM_UPN).await;
    let path = "/api/v1/templates/personal/look";
    let foreign = sam
        .request(Method::PUT, path)
        .header("origin", "https://other.example");
    let as_json = request(&sam, Method::PUT, LOOK).header("content-type", "application/json");
    for (request, status) in [
        (sam.request(Method::GET, "/api"), 404),
        (sam.request(Method::GET, "/api/v2/anything"), 404),
        (request(&sam, Method::GET, "everyone/look"), 404),
        (request(&sam, Method::GET, "group:sales/look"), 404),
        (request(&sam, Method::GET, "personal/%ff"), 400),
        (request(&sam, Method::PUT, "personal/a.b"), 400),
        (request(&sam, Method::PUT, "personal/a%2Fb"), 400),
        (
            request(&sam, Method::PUT, LOOK).body(&b"PK\x03\x04\0\0"[..]),
            415,
        ),
        (as_json.body("{}"), 415),
        (sam.request(Method::PUT, path), 403),
        (foreign, 403),
    ] {
        problem(&sam.send(request).await, status);
    }
    let post = sam.send(request(&sam, Method::POST, LOOK)).await;
    problem(&post, 405);
    assert!(post.header("allow").contains("PUT"));
    assert!(column(&sam, "personal", "name").await.is_empty());

    let damage = sqlx::query("DROP TABLE template_files");
    damage.execute(&mut app.database().await).await.unwrap();
    problem(&put(&sam, LOOK, marked("lost")).await, 503);
}
