use std::time::{Duration, Instant};

use dayboard_sandbox::*;
use reqwest::Method;
use serde_json::json;

use crate::harness::*;

#[tokio::test]
async fn it_starts_only_on_loopback_with_registrable_uris() {
    let exposed = Sandbox::start(Options {
        listen: "0.0.0.0:0".parse().unwrap(),
        ..Options::default()
    })
    .await;
    assert!(matches!(exposed, Err(StartError::NotLoopback(_))));
    for uri in [
        "/callback",
        "http://app.example/callback",
        "http://[::1]/callback",
        "https://app.example/#x",
    ] {
        let started = Sandbox::start(Options {
            redirect_uris: vec![uri.into()],
            ..Options::default()
        })
        .await;
        assert!(
            matches!(started, Err(StartError::RedirectUri { .. })),
            "{uri}"
        );
    }
}

#[tokio::test]
async fn dropping_it_closes_its_connections() {
    use tokio::io::{AsyncReadExt, AsyncWriteExt};

    let sandbox = Sandbox::start(Options::default()).await.unwrap();
    let mut connection = tokio::net::TcpStream::connect(sandbox.graph_url().replace("http://", ""))
        .await
        .unwrap();
    connection
        .write_all(b"GET /favicon.ico HTTP/1.1\r\nHost: sandbox\r\n\r\n")
        .await
        .unwrap();
    assert_eq!(connection.read_u8().await.unwrap(), b'H');
    drop(sandbox);
    let closed = tokio::time::timeout(
        Duration::from_secs(10),
        connection.read_to_end(&mut Vec::new()),
    )
    .await
    .is_ok();
    assert!(closed);
}

#[tokio::test]
async fn the_log_has_each_request_and_no_secret() {
    let tenant = Tenant::start().await;
    let maya = tenant.user(MAYA_UPN).await;
    maya.batch(&["/me", "/users/nobody"]).await;
    maya.get(&format!("/me?access_token={}", maya.token)).await;

    let log = tenant.get("/_sandbox/log").await;
    assert!(!log.body().contains("sandbox-") && !log.body().contains("eyJ"));
    let entries: Vec<LogEntry> = serde_json::from_value(log.json).unwrap();
    let summary: Vec<_> = entries
        .iter()
        .map(|entry| (entry.service, entry.status))
        .collect();
    assert_eq!(
        summary,
        [
            (Service::Entra, 302),
            (Service::Entra, 200),
            (Service::Entra, 200),
            (Service::Graph, 200),
            (Service::Graph, 400)
        ]
    );
    assert!(
        entries
            .iter()
            .all(|entry| entry.user.as_deref() == Some(MAYA_UPN))
    );
    assert_eq!(entries[1].grant_type.as_deref(), Some("authorization_code"));
    assert_eq!(
        entries[3].items[1],
        BatchItem {
            method: "GET".into(),
            url: "/users/nobody".into(),
            status: 404,
            retry_after_ms: None,
        }
    );

    send(tenant.request(Method::DELETE, "/_sandbox/log")).await;
    assert_eq!(tenant.sandbox.control().log(), []);
}

#[tokio::test]
async fn a_fault_hits_its_user_as_often_as_asked() {
    let tenant = Tenant::start().await;
    let (maya, yoko) = (tenant.user(MAYA_UPN).await, tenant.user(YOKO_UPN).await);
    tenant.fault(json!({ "pathContains": "/Presence", "user": MAYA_UPN, "times": 2, "status": 429, "retryAfter": 2.128 })).await;
    assert_eq!(yoko.get("/me/presence").await.status, 200);
    let direct = maya.get("/me/presence").await;
    assert_eq!(
        (direct.graph_error(), direct.header("retry-after")),
        ((429, "TooManyRequests"), "2.128")
    );
    let batch = maya.batch(&["/me", "/me/presence"]).await;
    assert_eq!(
        ["0", "1"].map(|id| &batch.response(id)["status"]),
        [200, 429]
    );
    assert_eq!(maya.get("/me/presence").await.status, 200);
}

#[tokio::test]
async fn faults_delay_replace_and_redirect_until_a_reset() {
    let tenant = Tenant::start().await;
    let maya = tenant.user(MAYA_UPN).await;
    tenant
        .fault(json!({ "pathContains": "/users", "nextLinkOrigin": "https://evil.example" }))
        .await;
    tenant
        .fault(json!({ "pathContains": "/me", "body": "{ broken", "delayMs": 50 }))
        .await;
    tenant
        .fault(json!({ "pathContains": "$batch", "status": 503 }))
        .await;
    tenant.fault(json!({ "pathContains": "/token", "user": MAYA_UPN, "status": 400, "code": "interaction_required" })).await;
    tenant.set(json!({ "latencyMs": 30 })).await;

    assert!(
        maya.get("/users?$top=1")
            .await
            .text("@odata.nextLink")
            .starts_with("https://evil.example/v1.0/users?")
    );
    let started = Instant::now();
    assert_eq!(maya.get("/me").await.body(), "{ broken");
    assert!(started.elapsed() >= Duration::from_millis(80));
    assert_eq!(maya.batch(&["/groups"]).await.status, 503);
    assert_eq!(
        tenant.tokens(MAYA_UPN).await.entra_error(),
        ("interaction_required", 50076)
    );

    send(tenant.request(Method::POST, "/_sandbox/reset")).await;
    assert_eq!(tenant.sandbox.control().settings(), Settings::default());
    assert_eq!(maya.get("/me").await.text("id"), MAYA_ID);
}

#[tokio::test]
async fn a_mistaken_control_request_changes_nothing() {
    let tenant = Tenant::start().await;
    for (method, name, body) in [
        (Method::PATCH, "settings", json!({ "latency": 5 })),
        (
            Method::PATCH,
            "settings",
            json!({ "latencyMs": 5, "consentedScopes": ["Mail.Raed"] }),
        ),
        (
            Method::PATCH,
            "settings",
            json!({ "multiTenant": true, "stepUp": "always" }),
        ),
        (
            Method::PATCH,
            "settings",
            json!({ "stepUp": "obo", "accessTokenVersion": 3 }),
        ),
        (Method::POST, "certificates", json!({ "der": "not base64" })),
        (Method::POST, "certificates", json!({ "der": "MIIBAA==" })),
        (Method::POST, "tokens", json!({ "user": "nobody" })),
        (
            Method::POST,
            "devices",
            json!({ "userCode": "UNKNOWN", "user": MAYA_UPN }),
        ),
        (Method::POST, "faults", json!({ "pathContains": "/me" })),
        (
            Method::POST,
            "faults",
            json!({ "pathContains": "/me", "status": 99 }),
        ),
        (
            Method::POST,
            "faults",
            json!({ "pathContains": "/me", "status": 500, "user": "nobody" }),
        ),
        (Method::POST, "revoke", json!({ "user": "nobody" })),
        (Method::POST, "reset", json!({ "everything": true })),
    ] {
        assert_eq!(
            tenant.control(method, name, body.clone()).await.status,
            400,
            "{body}"
        );
    }
    let from_page = tenant
        .request(Method::PATCH, "/_sandbox/settings")
        .header("origin", "https://evil.example");
    assert_eq!(
        send(from_page.json(&json!({ "latencyMs": 5 })))
            .await
            .status,
        403
    );
    assert_eq!(tenant.sandbox.control().settings(), Settings::default());
}

#[tokio::test]
async fn behind_a_proxy_graph_goes_by_the_proxys_name_alone() {
    const PROXY: &str = "https://localhost:8443";
    let tenant = Tenant::start_with(Options {
        graph_origin: Some(PROXY.into()),
        ..Options::default()
    })
    .await;
    let own_name = format!("{}/.default", tenant.sandbox.authority_host());
    for (scope, status) in [(format!("{PROXY}/.default"), 200), (own_name, 400)] {
        let answer = send(tenant.app_token_request(&[("scope", &scope)])).await;
        assert_eq!(answer.status, status, "{scope}");
    }
    let page = tenant.user(MAYA_UPN).await.get("/users").await;
    assert!(page.text("@odata.nextLink").starts_with(PROXY));
}
