use base64::{Engine, prelude::BASE64_STANDARD};
use dayboard_graph::ErrorKind;
use futures::future::join;
use serde_json::{Value, json};

use crate::script::*;

const CLAIMS: &str = r#"{"access_token":{"acrs":{"essential":true,"value":"c1"}}}"#;

fn challenge(claims: &str) -> Value {
    let claims = BASE64_STANDARD.encode(claims);
    let header = format!(r#"Bearer claims="{claims}", realm="", error="insufficient_claims""#);
    with_header(refusal(401, "Other"), "WWW-Authenticate", &header)
}

#[tokio::test]
async fn a_challenge_that_outlasts_a_new_token_carries_its_claims() {
    let graph = Scripted::start(|_| challenge(CLAIMS)).await;
    let error = graph.get("/me/messages").await.unwrap_err();
    assert_eq!(error.kind, ErrorKind::StepUpNeeded);
    assert_eq!(error.claims.as_deref(), Some(CLAIMS));
    assert_eq!(graph.trips().len(), 2);
}

#[tokio::test]
async fn the_token_source_gets_the_challenge_of_a_401_or_a_403() {
    for status in [401, 403] {
        let graph = Scripted::start(move |asked| {
            let mut challenged = challenge(CLAIMS);
            challenged["status"] = status.into();
            match asked.token {
                "Bearer token-0" => challenged,
                _ => ok(json!({})),
            }
        })
        .await;
        graph.get("/me/messages").await.unwrap();
        assert_eq!(*graph.tokens.1.lock(), [CLAIMS], "{status}");
    }
}

#[tokio::test]
async fn a_challenged_batch_item_fails_alone() {
    let graph = Scripted::start(|asked| match asked.url {
        "/users" => challenge(CLAIMS),
        _ => ok(json!({})),
    })
    .await;
    let (users, me) = graph
        .run(async |loader| join(loader.json(get("/users")), loader.json(get("/me"))).await)
        .await;
    assert_eq!(graph.trip_sizes(), [2, 1]);
    assert_eq!(users.unwrap_err().claims.as_deref(), Some(CLAIMS));
    assert!(me.is_ok());
}

#[tokio::test]
async fn claims_that_are_no_json_object_are_no_challenge() {
    let graph = Scripted::start(|_| challenge("[]")).await;
    assert_eq!(
        graph.get("/me").await.unwrap_err().kind,
        ErrorKind::Forbidden
    );
}
