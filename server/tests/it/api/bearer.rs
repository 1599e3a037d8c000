use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use dayboard_sandbox::{
    ADMIN_ROLE, CLIENT_ID, CLIENT_SECRET, MAYA_ID, MAYA_UPN, OTHER_TENANT_ID, OTHER_UPN,
    SettingsPatch, TENANT_ID, YOKO_ID, YOKO_UPN,
};
use futures::future::join_all;
use serde_json::json;

use super::*;
use crate::replies::claims_of;

/// Maya's token with one claim changed, and signed by the tenant all the same.
fn minted(app: &TestApp, claim: &str, value: Value) -> String {
    let mut claims = claims_of(&token_of(app, MAYA_UPN));
    claims[claim] = value;
    app.control.mint(claims)
}

async fn from_token_endpoint(app: &TestApp, grant: &[(&str, &str)]) -> Value {
    let host = app.state.config.authority_host.as_str();
    let endpoint = format!("{host}{TENANT_ID}/oauth2/v2.0/token");
    let client = [("client_id", CLIENT_ID), ("client_secret", CLIENT_SECRET)];
    let browser = app.browser();
    let request = browser.request(Method::POST, &endpoint);
    json(&browser.send(request.form(&[grant, &client].concat())).await)
}

#[tokio::test]
async fn tokens_of_both_versions_are_accepted() {
    let app = TestApp::start().await;
    for (version, claim) in [(1, "1.0"), (2, "2.0")] {
        app.change_sandbox(SettingsPatch {
            access_token_version: Some(version),
            ..SettingsPatch::default()
        });
        let token = token_of(&app, MAYA_UPN);
        assert_eq!(claims_of(&token)["ver"], claim);
        let page = get(&app, ME, &token).await;
        assert_eq!(json(&page)["id"], MAYA_ID);
        assert!(page.set_cookies().is_empty());
    }
    assert_eq!(app.session_and_token_rows().await, (0, 0));
}

#[tokio::test]
async fn no_credential_gets_a_challenge_without_an_error() {
    let app = TestApp::start().await;
    let page = app.browser().get_once(ME).await;
    problem(&page, 401);
    let challenge = page.header("www-authenticate");
    assert!(challenge.starts_with("Bearer ") && challenge.contains(CLIENT_ID));
    assert!(!challenge.contains("error="), "{challenge}");
}

#[tokio::test]
async fn a_bad_token_causes_no_call_but_for_keys() {
    let app = TestApp::start().await;
    let good = token_of(&app, MAYA_UPN);
    let (signed, _) = good.rsplit_once('.').unwrap();
    let other = token_of(&app, YOKO_UPN);
    let tokens = [
        "not-a-token".to_owned(),
        format!("{signed}.{}", other.rsplit('.').next().unwrap()),
        minted(&app, "aud", json!(OTHER_TENANT_ID)),
        minted(&app, "tid", json!(OTHER_TENANT_ID)),
        minted(&app, "exp", json!(1)),
        // A v1 issuer, which the v2 document does not name.
        minted(&app, "ver", json!("2.0")),
        token_of(&app, OTHER_UPN),
    ];
    for token in tokens {
        let page = get(&app, ME, &token).await;
        assert_challenge(&page, 401, "invalid_token");
        assert!(!page.body.contains(&token));
    }
    let page = get(&app, ME, &minted(&app, "scp", json!("other"))).await;
    assert_challenge(&page, 403, "insufficient_scope");
    assert_only_keys_were_fetched(&app);
}

#[tokio::test]
async fn an_id_token_is_no_bearer_token() {
    let app = TestApp::start().await;
    let (host, redirect_uri) = (
        app.state.config.authority_host.as_str(),
        format!("{}/auth/callback", app.address),
    );
    let scope = format!("openid profile {CLIENT_ID}/access_as_user");
    let authorize = format!(
        "{host}{TENANT_ID}/oauth2/v2.0/authorize?client_id={CLIENT_ID}&response_type=code\
         &redirect_uri={redirect_uri}&scope={scope}&login_hint={MAYA_UPN}"
    );
    let callback = app.browser().get_once(&authorize).await.location();
    let grant = [
        ("grant_type", "authorization_code"),
        ("code", &crate::browser::parameter(&callback, "code")),
        ("redirect_uri", &redirect_uri),
        ("scope", &scope),
    ];
    let reply = from_token_endpoint(&app, &grant).await;
    app.control.clear_log();

    let page = get(&app, ME, reply["id_token"].as_str().unwrap()).await;
    assert_challenge(&page, 401, "invalid_token");
    page.assert(401, "ID token");
    assert_only_keys_were_fetched(&app);
    let page = get(&app, ME, reply["access_token"].as_str().unwrap()).await;
    assert_eq!(json(&page)["id"], MAYA_ID);
}

#[tokio::test]
async fn an_app_only_token_is_no_bearer_token() {
    let app = TestApp::start().await;
    let scope = format!("api://{CLIENT_ID}/.default");
    let grant = [("grant_type", "client_credentials"), ("scope", &scope)];
    let reply = from_token_endpoint(&app, &grant).await;
    app.control.clear_log();

    let page = get(&app, ME, reply["access_token"].as_str().unwrap()).await;
    assert_challenge(&page, 401, "invalid_token");
    page.assert(401, "app-only");
    assert_only_keys_were_fetched(&app);
}

#[tokio::test]
async fn a_bearer_token_never_falls_back_to_the_cookie() {
    let app = TestApp::start().await;
    let maya = app.signed_in(MAYA_UPN).await;
    for token in ["", "not-a-token"] {
        let page = call(&maya, Method::GET, ME, token, &[]).await;
        assert_challenge(&page, 401, "invalid_token");
    }
    let yokos = token_of(&app, YOKO_UPN);
    let page = call(&maya, Method::GET, ME, &yokos, &[]).await;
    assert_eq!(json(&page)["id"], YOKO_ID);
    let second = [("authorization", "Bearer second")];
    let page = call(&maya, Method::GET, ME, &yokos, &second).await;
    assert_challenge(&page, 400, "invalid_request");
}

#[tokio::test]
async fn only_a_bearer_token_on_the_api_skips_the_origin_check() {
    let app = TestApp::start().await;
    let (maya, token) = (app.signed_in(MAYA_UPN).await, token_of(&app, MAYA_UPN));
    let save = || {
        let request = maya.request(Method::PUT, "/api/v1/templates/organisation/desk");
        request.body(r#"<template data-part="person" data-type="line2">Desk</template>"#)
    };
    problem(&maya.send(save().basic_auth("a", Some("b"))).await, 403);
    assert_eq!(maya.send(save().bearer_auth(&token)).await.status, 201);

    let page = call(&maya, Method::POST, "/auth/logout", &token, &[]).await;
    assert_eq!(page.status, 403);
    assert!(maya.is_signed_in().await);
    let page = call(&app.browser(), Method::GET, "/settings", &token, &[]).await;
    assert_eq!(page.status, 303);
}

#[tokio::test]
async fn racing_requests_share_one_exchange_which_is_then_kept() {
    let app = TestApp::start().await;
    let token = token_of(&app, MAYA_UPN);
    for page in join_all((0..30).map(|_| get(&app, ME, &token))).await {
        assert_eq!(json(&page)["id"], MAYA_ID);
    }
    json(&get(&app, "/api/v1/me/messages", &token).await);
    assert_eq!(app.requests_to("/token"), 1);

    app.pass_minutes(56);
    json(&get(&app, "/api/v1/me/events", &token).await);
    assert_eq!(app.requests_to("/token"), 2);
    app.pass_minutes(10);
    assert_challenge(&get(&app, ME, &token).await, 401, "invalid_token");
}

#[tokio::test]
async fn a_claims_challenge_is_passed_on_even_when_the_answer_is_cached() {
    let app = TestApp::start().await;
    json(&get(&app, ME, &token_of(&app, MAYA_UPN)).await);
    app.change_sandbox(SettingsPatch {
        step_up: Some("obo".into()),
        ..SettingsPatch::default()
    });
    let page = get(&app, ME, &token_of(&app, MAYA_UPN)).await;
    assert_challenge(&page, 401, "insufficient_claims");

    let (_, rest) = page
        .header("www-authenticate")
        .split_once(" claims=\"")
        .unwrap();
    let claims = STANDARD.decode(rest.trim_end_matches('"')).unwrap();
    let claims = String::from_utf8(claims).unwrap();
    assert!(serde_json::from_str::<Value>(&claims).unwrap()["access_token"].is_object());
    assert_eq!(problem(&page, 401)["claims"], claims);
}

#[tokio::test]
async fn a_claims_challenge_from_graph_is_passed_on() {
    let app = TestApp::start().await;
    app.change_sandbox(SettingsPatch {
        step_up: Some("graph".into()),
        ..SettingsPatch::default()
    });
    let page = get(&app, ME, &token_of(&app, MAYA_UPN)).await;
    assert_challenge(&page, 401, "insufficient_claims");
}

#[tokio::test]
async fn missing_consent_is_403_and_an_outage_503() {
    let app = TestApp::start().await;
    let token = token_of(&app, MAYA_UPN);
    app.fail("/token", 503, 1);
    problem(&get(&app, ME, &token).await, 503);

    app.pass_minutes(1);
    app.consent_to(&[]);
    let page = get(&app, ME, &token).await;
    assert_challenge(&page, 403, "insufficient_scope");
    assert_eq!(problem(&page, 403)["code"], "consent_required");
}

#[tokio::test]
async fn a_limit_by_role_holds_for_tokens_too() {
    let app = TestApp::start_with(&[("DAYBOARD_ALLOWED_ROLES", ADMIN_ROLE)]).await;
    json(&get(&app, ME, &token_of(&app, MAYA_UPN)).await);
    let yokos = token_of(&app, YOKO_UPN);
    assert_challenge(&get(&app, ME, &yokos).await, 403, "insufficient_scope");
    let page = call(&app.browser(), Method::POST, "/auth/session", &yokos, &[]).await;
    problem(&page, 403);
}

#[tokio::test]
async fn of_several_tenants_only_those_listed_get_in() {
    let app = TestApp::start_with(&[
        ("AZURE_TENANT_ID", "organizations"),
        ("DAYBOARD_ALLOWED_TENANTS", OTHER_TENANT_ID),
    ])
    .await;
    app.change_sandbox(SettingsPatch {
        multi_tenant: Some(true),
        ..SettingsPatch::default()
    });
    let page = get(&app, ME, &token_of(&app, MAYA_UPN)).await;
    assert_challenge(&page, 401, "invalid_token");
    assert_only_keys_were_fetched(&app);
    let page = get(&app, ME, &token_of(&app, OTHER_UPN)).await;
    assert_eq!(json(&page)["userPrincipalName"], OTHER_UPN);
}
