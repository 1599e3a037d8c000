use dayboard_sandbox::*;
use reqwest::Method;
use serde_json::json;

use crate::harness::*;

const FILES: (&str, &str) = ("scope", "Files.Read");

async fn press(tenant: &Tenant, scope: (&str, &str), button: &str) -> Answer {
    let request = tenant.authorize_request(Method::POST, &[scope]);
    send(request.form(&[("account", MAYA_ID), ("consent", button)])).await
}

async fn has_consent(tenant: &Tenant, upn: &str, scope: &str) -> bool {
    let token = tenant.sandbox.control().user_token(upn);
    tenant.exchange(&token, &[("scope", scope)]).await.status == 200
}

fn admin_consent(authority: &str, scope: &str, redirect_uri: &str) -> String {
    let uri = encode(redirect_uri);
    format!(
        "/{authority}/v2.0/adminconsent?client_id={CLIENT_ID}&scope={scope}&redirect_uri={uri}&state=s"
    )
}

#[tokio::test]
async fn a_user_consents_for_themselves_if_the_tenant_allows_it() {
    let tenant = Tenant::start().await;
    assert_eq!(
        press(&tenant, FILES, "accept").await.callback("error"),
        "consent_required"
    );

    tenant.set(json!({ "userConsent": true })).await;
    assert!(
        tenant
            .authorize(&[FILES])
            .await
            .body()
            .contains("<li>Files.Read</li>")
    );
    let declined = press(&tenant, FILES, "decline").await;
    assert!(
        declined
            .callback("error_description")
            .starts_with("AADSTS65004")
    );
    assert!(!has_consent(&tenant, MAYA_UPN, "Files.Read").await);

    assert!(
        !press(&tenant, FILES, "accept")
            .await
            .callback("code")
            .is_empty()
    );
    assert!(has_consent(&tenant, MAYA_UPN, "Files.Read").await);
    assert!(!has_consent(&tenant, SAM_UPN, "Files.Read").await);
    assert_eq!(tenant.authorize(&[FILES]).await.status, 302);

    tenant.sandbox.control().reset();
    assert!(!has_consent(&tenant, MAYA_UPN, "Files.Read").await);
}

#[tokio::test]
async fn a_silent_sign_in_shows_no_consent_page() {
    let tenant = Tenant::start().await;
    tenant.set(json!({ "userConsent": true })).await;
    let signed_in = tenant.authorize(&[]).await;
    let request = tenant.authorize_request(Method::GET, &[FILES, ("prompt", "none")]);
    let answer = send(request.header("cookie", signed_in.header("set-cookie"))).await;
    assert_eq!(answer.callback("error"), "consent_required");
}

#[tokio::test]
async fn an_admin_only_scope_needs_admin_consent_which_covers_everyone() {
    let tenant = Tenant::start().await;
    tenant.set(json!({ "userConsent": true })).await;
    let scope = "Group.Read.All";
    let by_user = press(&tenant, ("scope", scope), "accept").await;
    assert!(by_user.body().contains("Need admin approval"));
    let leave = tenant.authorize_request(Method::POST, &[("scope", scope)]);
    let left = send(leave.form(&[("cancel", "approval")])).await;
    assert_eq!(
        ["error", "error_subcode", "error_description", "code"].map(|name| left.callback(name)),
        ["access_denied", "cancel", "", ""]
    );

    let page = admin_consent(TENANT_DOMAIN, scope, CALLBACK);
    assert!(
        tenant
            .get(&page)
            .await
            .body()
            .contains("<li>Group.Read.All</li>")
    );
    let declined = tenant.post(&page, &[("consent", "decline")]).await;
    assert_eq!(
        ["admin_consent", "error"].map(|name| declined.callback(name)),
        ["True", "access_denied"]
    );
    assert!(!has_consent(&tenant, SAM_UPN, scope).await);

    let accepted = tenant.post(&page, &[("consent", "accept")]).await;
    assert_eq!(
        ["admin_consent", "tenant", "scope", "state", "error"].map(|name| accepted.callback(name)),
        ["True", TENANT_ID, scope, "s", ""]
    );
    assert!(has_consent(&tenant, SAM_UPN, scope).await);
}

#[tokio::test]
async fn admin_consent_needs_a_registered_uri_and_is_not_at_common() {
    let tenant = Tenant::start().await;
    tenant
        .set(json!({ "multiTenant": true, "consentedScopes": [] }))
        .await;
    for (authority, uri, status) in [
        ("common", CALLBACK, 400),
        (TENANT_ID, "https://evil.example/", 400),
        ("organizations", CALLBACK, 302),
    ] {
        let page = admin_consent(authority, ".default", uri);
        assert_eq!(
            tenant.post(&page, &[("consent", "accept")]).await.status,
            status
        );
        assert_eq!(
            has_consent(&tenant, SAM_UPN, "Mail.Read").await,
            status == 302
        );
    }
}

#[tokio::test]
async fn insisting_on_consent_fails_where_the_user_may_not_give_it() {
    let tenant = Tenant::start().await;
    for (may_consent, scope) in [(false, "User.Read"), (true, "User.Read.All")] {
        tenant.set(json!({ "userConsent": may_consent })).await;
        assert_eq!(tenant.authorize(&[("scope", scope)]).await.status, 302);
        let insisting = [("scope", scope), ("prompt", "consent")];
        let page = tenant.authorize(&insisting).await;
        assert!(page.body().contains("Need admin approval"), "{scope}");
    }
}
