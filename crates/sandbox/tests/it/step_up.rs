use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use dayboard_sandbox::*;
use serde_json::json;

use crate::harness::*;

const OPT_IN: (&str, &str) = (
    "claims",
    r#"{"access_token":{"xms_cc":{"values":["cp1"]}}}"#,
);

async fn sign_in_with(tenant: &Tenant, claims: &str) -> Answer {
    let code = tenant
        .authorize(&[("claims", claims)])
        .await
        .callback("code");
    tenant.redeem(&code, &[]).await
}

#[tokio::test]
async fn on_behalf_of_is_blocked_until_a_sign_in_with_its_claims() {
    let tenant = Tenant::start().await;
    tenant.set(json!({ "stepUp": "obo" })).await;
    let weak = sign_in_with(&tenant, OPT_IN.1).await;
    let blocked = tenant.exchange(weak.text("access_token"), &[]).await;
    assert_eq!(blocked.entra_error(), ("interaction_required", 50076));
    let claims = blocked.text("claims");

    let strong = sign_in_with(&tenant, claims).await;
    let renewed = tenant
        .refresh(strong.text("refresh_token"), &own_scope())
        .await;
    for tokens in [&strong, &renewed] {
        assert_eq!(
            tenant
                .exchange(tokens.text("access_token"), &[])
                .await
                .status,
            200
        );
    }
    let silent_retry = tenant
        .exchange(weak.text("access_token"), &[("claims", claims)])
        .await;
    assert_eq!(silent_retry.entra_error().1, 50076);

    tenant.set(json!({ "stepUp": "never" })).await;
    let still = tenant.exchange(strong.text("access_token"), &[]).await;
    assert_eq!(still.text("claims"), claims);
}

#[tokio::test]
async fn graph_challenges_only_tokens_that_opted_in_and_have_not_stepped_up() {
    let tenant = Tenant::start().await;
    tenant.set(json!({ "stepUp": "graph" })).await;
    let me = async |tokens: &Answer, changes: Changes<'_>| {
        let graph = tenant.exchange(tokens.text("access_token"), changes).await;
        tenant.bearer(graph.text("access_token")).get("/me").await
    };
    let weak = tenant.tokens(MAYA_UPN).await;
    assert_eq!(me(&weak, &[]).await.status, 200);
    let challenged = me(&weak, &[OPT_IN]).await;
    let header = challenged.header("www-authenticate");
    assert!(challenged.status == 401 && header.contains(r#"error="insufficient_claims""#));

    let encoded = header
        .split_once("claims=\"")
        .unwrap()
        .1
        .trim_end_matches('"');
    let undecoded = tenant.authorize(&[("claims", encoded)]).await;
    assert_eq!(undecoded.callback("error"), "invalid_request");
    let claims = String::from_utf8(STANDARD.decode(encoded).unwrap()).unwrap();
    assert_eq!(
        me(&sign_in_with(&tenant, &claims).await, &[OPT_IN])
            .await
            .status,
        200
    );
}

#[tokio::test]
async fn graphs_challenge_is_met_by_the_exchange_alone_only_if_it_is_about_the_address() {
    for (mode, status, exchanged) in [
        ("location", 401, 200),
        ("location", 403, 200),
        ("graph", 401, 400),
    ] {
        let tenant = Tenant::start().await;
        tenant
            .set(json!({ "stepUp": mode, "challengeStatus": status }))
            .await;
        let tokens = tenant.tokens(MAYA_UPN).await;
        let own = tokens.text("access_token");
        let graph = tenant.exchange(own, &[OPT_IN]).await;
        let challenged = tenant.bearer(graph.text("access_token")).get("/me").await;
        assert_eq!(challenged.status, status);

        let (_, encoded) = challenged
            .header("www-authenticate")
            .split_once("claims=\"")
            .unwrap();
        let claims = STANDARD.decode(encoded.trim_end_matches('"')).unwrap();
        let mut claims: serde_json::Value = serde_json::from_slice(&claims).unwrap();
        claims["access_token"]["xms_cc"] = json!({ "values": ["cp1"] });
        let graph = tenant
            .exchange(own, &[("claims", &claims.to_string())])
            .await;
        assert_eq!(graph.status, exchanged, "{mode}");
        if exchanged == 200 {
            let me = tenant.bearer(graph.text("access_token")).get("/me").await;
            assert_eq!(me.status, 200);
        }
    }
}
