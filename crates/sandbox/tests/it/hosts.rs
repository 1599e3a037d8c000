//! The stand-in hosts' tokens, and the sign-ins that frames and popups use.

use dayboard_sandbox::*;
use reqwest::{Client, Method};
use serde_json::{Value, json};
use tokio::net::TcpListener;

use crate::harness::*;

const TEAMS_WEB: &str = "5e3ce6c0-2b1f-4285-8d4b-75ee78787346";
const STEP_UP: &str = r#"{"access_token":{"acrs":{"essential":true,"value":"c1"}}}"#;

struct Hosts {
    origin: String,
    http: Client,
}

impl Hosts {
    async fn of(tenant: &Tenant) -> Self {
        let socket = TcpListener::bind("127.0.0.1:0").await.unwrap();
        let origin = format!("http://{}", socket.local_addr().unwrap());
        tokio::spawn(
            axum::serve(socket, tenant.sandbox.hosts("http://127.0.0.1:3000")).into_future(),
        );
        let http = Client::builder().no_proxy().tls_certs_only([]).build();
        Self {
            origin,
            http: http.unwrap(),
        }
    }

    async fn post(&self, path: &str, body: &Value) -> Answer {
        send(self.http.post(format!("{}{path}", self.origin)).json(body)).await
    }

    async fn token(&self, changes: Changes<'_>) -> Answer {
        let mut body = json!({ "upn": MAYA_UPN, "clientId": TEAMS_WEB, "resource": resource() });
        for (name, value) in changes {
            body[name] = json!(value);
        }
        self.post("/sso-token", &body).await
    }
}

fn resource() -> String {
    format!("api://127.0.0.1:3000/{CLIENT_ID}")
}

#[tokio::test]
async fn only_a_pre_authorised_host_gets_a_token_and_only_for_the_uri_with_our_address() {
    let tenant = Tenant::start().await;
    let hosts = Hosts::of(&tenant).await;
    let claims = jwt_part(hosts.token(&[]).await.text("token"), 1);
    assert_eq!(
        [&claims["aud"], &claims["appid"], &claims["oid"]],
        [&resource(), TEAMS_WEB, MAYA_ID]
    );
    tenant.set(json!({ "accessTokenVersion": 2 })).await;
    let claims = jwt_part(hosts.token(&[]).await.text("token"), 1);
    assert_eq!([&claims["aud"], &claims["azp"]], [CLIENT_ID, TEAMS_WEB]);

    let without_port = format!("api://127.0.0.1/{CLIENT_ID}");
    for (change, code) in [
        (("clientId", CLIENT_ID), "AADSTS65001"),
        (("resource", &without_port), "AADSTS500011"),
        (("upn", "nobody@larkspur.example"), "AADSTS50020"),
        (("upn", OTHER_UPN), "AADSTS700016"),
        (("claims", "not JSON"), "AADSTS90023"),
    ] {
        let answer = hosts.token(&[change]).await;
        assert_eq!(answer.status, 400);
        assert!(answer.text("error").starts_with(code), "{}", answer.json);
    }
}

#[tokio::test]
async fn a_hosts_token_brings_neither_consent_nor_a_step_up() {
    let tenant = Tenant::start().await;
    let hosts = Hosts::of(&tenant).await;
    let exchange = async |changes: Changes<'_>| {
        let token = hosts.token(changes).await;
        tenant
            .exchange(token.text("token"), &[("scope", "Mail.Read")])
            .await
    };
    assert_eq!(exchange(&[]).await.status, 200);

    hosts.post("/policy", &json!({ "demand": "consent" })).await;
    assert_eq!(exchange(&[]).await.json["error_codes"], json!([65001]));
    let consent = [("prompt", "consent"), ("scope", "openid Mail.Read")];
    let accept = tenant.authorize_request(Method::POST, &consent);
    send(accept.form(&[("consent", "accept")]))
        .await
        .callback("code");
    assert_eq!(exchange(&[]).await.status, 200);

    hosts.post("/policy", &json!({ "demand": "step-up" })).await;
    let blocked = exchange(&[]).await;
    assert_eq!(blocked.json["error"], "interaction_required");
    assert_eq!(
        exchange(&[("claims", blocked.text("claims"))]).await.status,
        200
    );
}

#[tokio::test]
async fn a_form_on_another_site_cannot_change_the_tenant() {
    let tenant = Tenant::start().await;
    let hosts = Hosts::of(&tenant).await;
    let request = hosts.http.post(format!("{}/policy", hosts.origin));
    let request = request.header("content-type", "text/plain");
    assert_eq!(
        send(request.body(r#"{"demand":"consent"}"#)).await.status,
        415
    );
    assert_eq!(tenant.sandbox.control().settings(), Settings::default());
}

#[tokio::test]
async fn a_silent_sign_in_always_redirects_and_keeps_its_cookie() {
    let tenant = Tenant::start().await;
    let signed_in = tenant.authorize(&[]).await;
    let silently = async |changes: Changes<'_>| {
        let request =
            tenant.authorize_request(Method::GET, &[&[("prompt", "none")], changes].concat());
        send(request.header("cookie", signed_in.header("set-cookie"))).await
    };
    for _frame in 0..2 {
        assert!(
            silently(&[])
                .await
                .callback("code")
                .starts_with("sandbox-code.")
        );
    }
    for (change, error) in [
        (("login_hint", YOKO_UPN), "login_required"),
        (("scope", "openid Mail.Send"), "consent_required"),
        (("claims", STEP_UP), "interaction_required"),
    ] {
        assert_eq!(silently(&[change]).await.callback("error"), error);
    }
}

#[tokio::test]
async fn asking_for_consent_always_shows_a_page_that_refuses_frames() {
    let tenant = Tenant::start().await;
    tenant.set(json!({ "userConsent": true })).await;
    let page = tenant.authorize(&[("prompt", "consent")]).await;
    assert!(String::from_utf8_lossy(&page.bytes).contains("<li>User.Read</li>"));
    assert!(
        page.header("content-security-policy")
            .contains("frame-ancestors 'none'")
    );
}

#[tokio::test]
async fn sign_in_cuts_a_popup_off_from_its_opener() {
    let tenant = Tenant::start().await;
    let page = tenant.authorize(&[("prompt", "select_account")]).await;
    let redirect = tenant.authorize(&[]).await;
    assert_eq!((page.status, redirect.status), (200, 302));
    for answer in [page, redirect] {
        assert_eq!(answer.header("cross-origin-opener-policy"), "same-origin");
    }
}
