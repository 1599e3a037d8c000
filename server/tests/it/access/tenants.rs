use base64::{Engine, engine::general_purpose::URL_SAFE_NO_PAD};
use dayboard_sandbox::{
    ADMIN_ROLE, MAYA_UPN, OTHER_TENANT_ID, OTHER_UPN, PRIYA_UPN, SettingsPatch, TENANT_DOMAIN,
    TENANT_ID,
};
use reqwest::Method;
use serde_json::{Value, json};

use crate::harness::TestApp;
use crate::replies::problem;
use crate::saved::support::{get, marked, put, request, save, shown};

async fn serving(tenants: &str) -> TestApp {
    let app = TestApp::start_with(&[
        ("AZURE_TENANT_ID", "organizations"),
        ("DAYBOARD_ALLOWED_TENANTS", tenants),
    ])
    .await;
    app.change_sandbox(SettingsPatch {
        multi_tenant: Some(true),
        ..SettingsPatch::default()
    });
    app
}

#[tokio::test]
async fn a_tenant_can_be_named_by_domain() {
    let app = TestApp::start_with(&[("AZURE_TENANT_ID", TENANT_DOMAIN)]).await;
    let page = app.signed_in(MAYA_UPN).await.get("/mail").await;
    page.assert(200, "Your week ahead");
}

#[tokio::test]
async fn a_guest_signs_in_and_reads_the_directory() {
    let app = TestApp::start().await;
    let guest = app.signed_in(PRIYA_UPN).await;
    guest
        .get("/people?q=Kasia")
        .await
        .assert(200, "Kasia Nowak");
    guest.get("/mail").await.assert(200, "no mailbox here");
}

#[tokio::test]
async fn each_listed_tenant_signs_in_and_exchanges_at_its_own_endpoint() {
    let app = serving(&format!("{TENANT_ID},{OTHER_TENANT_ID}")).await;
    for (upn, tenant) in [(MAYA_UPN, TENANT_ID), (OTHER_UPN, OTHER_TENANT_ID)] {
        app.control.clear_log();
        assert!(app.signed_in(upn).await.is_signed_in().await);
        let endpoint = format!("/{tenant}/oauth2/v2.0/token");
        assert!(app.control.log().iter().any(|entry| entry.path == endpoint));
    }
}

#[tokio::test]
async fn a_tenant_that_is_not_listed_is_turned_away() {
    let app = serving(TENANT_ID).await;
    let browser = app.browser();
    let callback = browser.callback_for(OTHER_UPN, "").await;
    let page = browser.get(callback.as_str()).await;
    page.assert(403, "an organisation that this Dayboard does not serve");
    assert_eq!(app.session_and_token_rows().await, (0, 0));
}

#[tokio::test]
async fn taking_a_tenant_off_the_list_ends_its_sessions() {
    let app = serving(&format!("{TENANT_ID} {OTHER_TENANT_ID}")).await;
    let outsider = app.signed_in(OTHER_UPN).await;
    let app = app
        .restart_with(|config| config.allowed_tenants.truncate(1))
        .await;
    outsider.get("/").await.assert(403, "does not serve");
    assert_eq!(app.session_and_token_rows().await, (0, 0));
}

#[tokio::test]
async fn an_organisations_templates_stay_within_its_tenant() {
    let app = serving(&format!("{TENANT_ID} {OTHER_TENANT_ID}")).await;
    let (admin, outsider) = (
        app.signed_in(MAYA_UPN).await,
        app.signed_in(OTHER_UPN).await,
    );
    let menu = r#"<template data-type="flyout-person-details" data-part="login">«ours»</template>"#;
    save(&admin, "organisation/look", menu).await;

    assert_eq!(shown(&admin, "/settings").await, "ours");
    assert_eq!(shown(&outsider, "/settings").await, "built-in");
    problem(&get(&outsider, "organisation/look").await, 403);
    problem(
        &put(&outsider, "organisation/look", marked("theirs")).await,
        403,
    );
}

#[tokio::test]
async fn an_admin_of_one_tenant_cannot_reach_anothers_layer() {
    let app = serving(&format!("{TENANT_ID} {OTHER_TENANT_ID}")).await;
    let ours = app.signed_in(MAYA_UPN).await;
    save(&ours, "organisation/look", marked("ours")).await;

    let token = app.control.user_token(OTHER_UPN);
    let payload = URL_SAFE_NO_PAD.decode(token.split('.').nth(1).unwrap());
    let mut claims: Value = serde_json::from_slice(&payload.unwrap()).unwrap();
    claims["roles"] = json!([ADMIN_ROLE]);
    let (theirs, token) = (app.browser(), app.control.mint(claims));
    for method in [Method::GET, Method::DELETE] {
        let request = request(&theirs, method, "organisation/look").bearer_auth(&token);
        problem(&theirs.send(request).await, 404);
    }
    get(&ours, "organisation/look").await.assert(200, "ours");
}
