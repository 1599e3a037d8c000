use std::collections::BTreeSet;

use dayboard_sandbox::MAYA_UPN;
use reqwest::Method;
use serde_json::{Value, json};

use crate::harness::*;

/// What became of each of 140 calls.
async fn fates(tenant: &Tenant, token: &str, chaos: Value) -> Vec<String> {
    let answer = tenant.control(Method::POST, "chaos", chaos).await;
    assert_eq!(answer.status, 204);
    let mut fates = Vec::new();
    for _ in 0..140 {
        let request = tenant.request(Method::GET, "/v1.0/me").bearer_auth(token);
        let response = request.send().await.unwrap();
        let status = response.status().as_u16();
        let says_when = response.headers().contains_key("retry-after");
        fates.push(match response.bytes().await {
            Err(_) => "cut".to_owned(),
            Ok(body) if serde_json::from_slice::<Value>(&body).is_err() => "malformed".to_owned(),
            Ok(_) => format!("{status}{}", if says_when { " wait" } else { "" }),
        });
    }
    fates
}

#[tokio::test]
async fn a_seed_fails_the_same_share_of_calls_in_the_same_ways() {
    let tenant = Tenant::start().await;
    let token = tenant.user(MAYA_UPN).await.token;
    let run = async |seed, share| {
        let chaos = json!({ "seed": seed, "share": share, "hangMs": 1 });
        fates(&tenant, &token, chaos).await
    };
    let first = run(1, 0.5).await;
    assert_eq!(first, run(1, 0.5).await);
    assert_ne!(first, run(2, 0.5).await);
    assert!((50..90).contains(&first.iter().filter(|fate| *fate == "200").count()));

    let kinds = BTreeSet::from_iter(run(1, 1.0).await);
    assert_eq!(
        Vec::from_iter(kinds),
        [
            "429 wait",
            "500",
            "503",
            "503 wait",
            "504",
            "cut",
            "malformed"
        ]
    );
    assert!(run(1, 0.0).await.iter().all(|fate| fate == "200"));
}

#[tokio::test]
async fn a_share_above_one_is_refused() {
    let tenant = Tenant::start().await;
    let answer = tenant
        .control(Method::POST, "chaos", json!({ "share": 50 }))
        .await;
    assert_eq!(answer.status, 400);
    assert!(answer.body().contains("share must be from 0 to 1"));
}

#[tokio::test]
async fn a_batch_leaves_out_an_item_that_is_cut() {
    let tenant = Tenant::start().await;
    let maya = tenant.user(MAYA_UPN).await;
    tenant
        .fault(json!({ "pathContains": "/manager", "damage": "cut" }))
        .await;
    let answer = maya.batch(&["/me/manager", "/me"]).await;
    assert_eq!(answer.responses().len(), 1);
    assert_eq!(answer.response("1")["status"], 200);
}
