use std::{sync::atomic::Ordering, time::Duration};

use dayboard_graph::{ErrorKind, GraphOptions, Loader, Path, Request};
use futures::future::join3;
use serde_json::json;

use crate::script::{Scripted, get, ok, refusal, with_header};

#[tokio::test]
async fn only_the_throttled_items_of_a_batch_are_sent_again() {
    let graph = Scripted::start(|asked| match (asked.url, asked.repeat) {
        ("/b", 0) => with_header(refusal(429, "TooManyRequests"), "RETRY-AFTER", "0.01"),
        ("/c", _) => refusal(404, "Request_ResourceNotFound"),
        _ => ok(json!({})),
    })
    .await;
    let (a, b, c) = graph
        .run(async |loader| {
            join3(
                loader.json(get("/a")),
                loader.json(get("/b")),
                loader.json(get("/c")),
            )
            .await
        })
        .await;
    assert!(a.is_ok() && b.is_ok());
    assert_eq!(c.unwrap_err().kind, ErrorKind::NotFound);
    assert_eq!(graph.trips(), [vec!["/a", "/b", "/c"], vec!["/b"]]);
}

#[tokio::test]
async fn a_long_retry_after_is_honoured_by_later_requests_too() {
    let graph =
        Scripted::start(|_| with_header(refusal(429, "TooManyRequests"), "Retry-After", "90.5"))
            .await;
    let wait = Duration::from_secs_f64(90.5);
    let error = graph.get("/me").await.unwrap_err();
    assert_eq!(
        (error.kind, error.retry_after),
        (ErrorKind::Throttled, Some(wait))
    );

    let other_query = Request::get(Path::new("/me").option("$select", "id"));
    let later = graph
        .run(async |loader| loader.json(other_query).await)
        .await;
    let later = later.unwrap_err();
    assert_eq!(later.kind, ErrorKind::Throttled);
    assert!(later.retry_after.unwrap() < wait);
    assert_eq!(graph.trips().len(), 1);
}

#[tokio::test]
async fn a_retry_after_outlives_the_request_that_was_waiting_it_out() {
    let graph = Scripted::start(|asked| match asked.url {
        "/a" => with_header(refusal(429, "TooManyRequests"), "Retry-After", "4.9"),
        _ => ok(json!({})),
    })
    .await;
    // Each request ends as soon as the other item of its batch is answered.
    for other in ["/b", "/c"] {
        let both = async |loader: &Loader| {
            tokio::select! {
                biased;
                _ = loader.json(get("/a")) => panic!("it is throttled"),
                _ = loader.json(get(other)) => {}
            }
        };
        graph.run(both).await;
    }
    assert_eq!(graph.trips(), [vec!["/a", "/b"], vec!["/c"]]);
}

#[tokio::test]
async fn a_user_who_is_throttled_all_over_gets_one_wait_for_everything() {
    let graph =
        Scripted::start(|_| with_header(refusal(429, "TooManyRequests"), "Retry-After", "90"))
            .await;
    for number in 0..200 {
        let request = Request::get(Path::new("/users").key(&number.to_string()));
        let reply = graph.run(async |loader| loader.json(request).await).await;
        assert_eq!(reply.unwrap_err().kind, ErrorKind::Throttled);
    }
    assert_eq!(graph.trips().len(), 129);
}

#[tokio::test]
async fn an_outage_is_tried_three_times_whatever_retry_after_holds() {
    let graph = Scripted::start(|asked| {
        with_header(
            refusal(503, "Unavailable"),
            "Retry-After",
            ["NaN", "-1", "1e999"][asked.repeat],
        )
    })
    .await;
    assert_eq!(
        graph.get("/me").await.unwrap_err().kind,
        ErrorKind::Unavailable
    );
    assert_eq!(graph.trips().len(), 3);
}

#[tokio::test]
async fn a_refused_token_is_replaced_once() {
    let graph = Scripted::start(|asked| match (asked.url, asked.token) {
        ("/me", "Bearer token-1") => ok(json!({})),
        _ => refusal(401, "InvalidAuthenticationToken"),
    })
    .await;
    graph.get("/me").await.unwrap();
    assert_eq!(
        graph.get("/never").await.unwrap_err().kind,
        ErrorKind::SignInNeeded
    );
    assert_eq!(graph.trips().concat(), ["/me", "/me", "/never", "/never"]);
}

#[tokio::test]
async fn a_guests_bare_401_means_no_mailbox_and_keeps_the_token() {
    let graph = Scripted::start(|_| json!({ "status": 401 })).await;
    assert_eq!(
        graph.get("/me/messages").await.unwrap_err().kind,
        ErrorKind::NoMailbox
    );
    assert_eq!(graph.tokens.0.load(Ordering::SeqCst), 0);
}

#[tokio::test]
async fn silence_ends_in_a_timeout() {
    let options = GraphOptions {
        timeout: Duration::from_millis(50),
        ..GraphOptions::default()
    };
    let graph =
        Scripted::start_with(options, |_| json!({ "status": 200, "delay_ms": 600_000 })).await;
    assert_eq!(
        graph.get("/me").await.unwrap_err().kind,
        ErrorKind::TimedOut
    );
}

#[tokio::test]
async fn a_redirect_is_not_followed() {
    let elsewhere = Scripted::start(|_| ok(json!({}))).await;
    let target = format!("{}/v1.0/me", elsewhere.origin);
    let graph =
        Scripted::start(move |_| with_header(json!({ "status": 302 }), "Location", &target)).await;
    assert_eq!(graph.get("/me").await.unwrap_err().kind, ErrorKind::Refused);
    assert!(elsewhere.trips().is_empty());
}

#[tokio::test]
async fn the_reply_size_limit_holds_on_both_sides() {
    const LIMIT: usize = 16 << 20;
    let graph = Scripted::start(|asked| {
        ok(json!([
            "x".repeat(LIMIT - 4 + usize::from(asked.url == "/over"))
        ]))
    })
    .await;
    graph.get("/at").await.unwrap();
    assert_eq!(
        graph.get("/over").await.unwrap_err().kind,
        ErrorKind::ReplyTooLarge
    );
}

#[tokio::test]
async fn an_errors_text_leaves_out_graphs_message() {
    let graph = Scripted::start(|_| refusal(403, "ErrorAccessDenied")).await;
    let text = graph.get("/me").await.unwrap_err().to_string();
    assert!(
        text.contains("ErrorAccessDenied") && !text.contains("secret subject"),
        "{text}"
    );
}
