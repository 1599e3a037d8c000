use dayboard_sandbox::*;
use reqwest::{Method, RequestBuilder};
use serde_json::{Value, json};

use crate::harness::*;

const FLOW_SCOPE: &str = "https://service.flow.microsoft.com//.default";
const BOOK_ROOM: &str = "44444444-0000-4000-8000-000000000001";
const BOOK_ROOM_RESOURCE: &str = "55555555-0000-4000-8000-000000000001";
const MISMATCH: (u16, &str) = (403, "MisMatchingOAuthClaims");
const WRONG_SCHEME: (u16, &str) = (401, "DirectApiAuthorizationRequired");

async fn exchange(tenant: &Tenant, upn: &str, scope: &str) -> Answer {
    let own = tenant.sandbox.control().user_token(upn);
    tenant.exchange(&own, &[("scope", scope)]).await
}

async fn token(tenant: &Tenant, upn: &str, scope: &str) -> String {
    exchange(tenant, upn, scope)
        .await
        .text("access_token")
        .into()
}

fn dataverse_scope(tenant: &Tenant) -> String {
    format!("{}/.default", tenant.sandbox.dataverse_url())
}

fn url(tenant: &Tenant, flow: &str) -> String {
    tenant.sandbox.control().flow_url(flow).unwrap()
}

fn body(input: &Value) -> Value {
    json!({ "input": input, "caller": { "objectId": MAYA_ID }, "runId": "1" })
}

fn trigger(tenant: &Tenant, flow: &str, input: &Value) -> RequestBuilder {
    tenant.http.post(url(tenant, flow)).json(&body(input))
}

async fn run(tenant: &Tenant, flow: &str, input: Value) -> Answer {
    let token = token(tenant, MAYA_UPN, FLOW_SCOPE).await;
    send(trigger(tenant, flow, &input).bearer_auth(token)).await
}

async fn change(tenant: &Tenant, flow: &str, patch: Value) {
    let answer = tenant
        .control(Method::PATCH, &format!("flows/{flow}"), patch)
        .await;
    assert_eq!(answer.status, 204);
}

async fn read(tenant: &Tenant, upn: &str, path: &str) -> Answer {
    let token = token(tenant, upn, &dataverse_scope(tenant)).await;
    let url = format!("{}/api/data/v9.2/{path}", tenant.sandbox.dataverse_url());
    send(tenant.http.get(url).bearer_auth(token)).await
}

async fn discover(tenant: &Tenant, token: &str, id: &str) -> Answer {
    let path = format!(
        "/providers/Microsoft.ProcessSimple/environments/{POWER_ENVIRONMENT_ID}/flows/{id}/triggers/manual/listCallbackUrl?api-version=2016-11-01"
    );
    send(tenant.request(Method::POST, &path).bearer_auth(token)).await
}

async fn poll(tenant: &Tenant, accepted: &Answer) -> Answer {
    send(tenant.http.get(accepted.header("location"))).await
}

fn room() -> Value {
    json!({ "room": "Fjord", "attendees": 4 })
}

fn order(quantity: u32) -> Value {
    json!({ "item": "Monitor", "quantity": quantity })
}

#[tokio::test]
async fn a_trigger_wants_a_live_token_whose_audience_ends_in_a_slash() {
    let tenant = Tenant::start().await;
    let call = || trigger(&tenant, "book-room", &room());
    assert_eq!(send(call()).await.graph_error(), WRONG_SCHEME);
    for scope in ["https://service.flow.microsoft.com/.default", BACKEND_SCOPE] {
        let wrong = token(&tenant, MAYA_UPN, scope).await;
        assert_eq!(
            send(call().bearer_auth(wrong)).await.graph_error(),
            MISMATCH
        );
    }
    let right = token(&tenant, MAYA_UPN, FLOW_SCOPE).await;
    assert_eq!(
        jwt_part(&right, 1)["aud"],
        "https://service.flow.microsoft.com/"
    );
    assert_eq!(send(call().bearer_auth(&right)).await.text("room"), "Fjord");
    tenant.set(json!({ "clockOffsetSeconds": 4000 })).await;
    assert_eq!(send(call().bearer_auth(&right)).await.status, 401);

    let calls = tenant.sandbox.control().flow_runs();
    let started: Vec<_> = calls.iter().map(|call| call.started).collect();
    assert_eq!(started, [false, false, false, true, false]);
    assert_eq!(calls[3].user.as_deref(), Some(MAYA_UPN));
    assert_eq!(calls[3].body, body(&room()));
}

#[tokio::test]
async fn a_signed_url_wants_its_signature_and_no_token() {
    let tenant = Tenant::start().await;
    let kudos = json!({ "to": KASIA_MAIL, "message": "Thanks" });
    assert_eq!(
        run(&tenant, "send-kudos", kudos.clone())
            .await
            .graph_error(),
        WRONG_SCHEME
    );
    let altered = tenant.http.post(url(&tenant, "send-kudos") + "x");
    assert_eq!(send(altered.json(&body(&kudos))).await.status, 401);
    assert_eq!(
        send(trigger(&tenant, "send-kudos", &kudos)).await.status,
        200
    );
    assert!(
        tenant
            .sandbox
            .control()
            .log()
            .pop()
            .unwrap()
            .path
            .ends_with("sig=REDACTED")
    );
}

#[tokio::test]
async fn named_users_are_admitted_and_an_empty_list_admits_the_tenant() {
    let tenant = Tenant::start().await;
    let budget = json!({ "amount": 10.5 });
    let sam = token(&tenant, SAM_UPN, FLOW_SCOPE).await;
    let as_sam = || send(trigger(&tenant, "approve-budget", &budget).bearer_auth(&sam));
    assert_eq!(
        run(&tenant, "approve-budget", budget.clone()).await.status,
        200
    );
    assert_eq!(as_sam().await.graph_error(), MISMATCH);
    change(&tenant, "approve-budget", json!({ "namedUsers": [] })).await;
    assert_eq!(as_sam().await.status, 200);
}

#[tokio::test]
async fn input_must_match_the_schema_and_the_room() {
    let tenant = Tenant::start().await;
    for input in [
        json!({}),
        json!({ "room": "Attic" }),
        json!({ "room": "Fjord", "attendees": "4" }),
    ] {
        let answer = run(&tenant, "book-room", input).await;
        assert_eq!(answer.graph_error(), (400, "TriggerInputSchemaMismatch"));
    }
    let crowded = run(
        &tenant,
        "book-room",
        json!({ "room": "Fjord", "attendees": 5 }),
    )
    .await;
    assert_eq!(crowded.graph_error(), (422, "RequestDeclined"));
}

#[tokio::test]
async fn a_polled_run_ends_at_the_second_poll_unless_it_is_held() {
    let tenant = Tenant::start().await;
    for (quantity, status) in [(5, 200), (6, 422)] {
        let accepted = run(&tenant, "order-equipment", order(quantity)).await;
        assert_eq!(
            (accepted.status, accepted.header("retry-after")),
            (202, "1")
        );
        let with_token = tenant
            .http
            .get(accepted.header("location"))
            .bearer_auth("any");
        assert_eq!(send(with_token).await.graph_error(), WRONG_SCHEME);
        assert_eq!(poll(&tenant, &accepted).await.status, 202);
        assert_eq!(poll(&tenant, &accepted).await.status, status);
    }
    change(&tenant, "order-equipment", json!({ "held": true })).await;
    let accepted = run(&tenant, "order-equipment", order(1)).await;
    for _ in 0..3 {
        assert_eq!(poll(&tenant, &accepted).await.status, 202);
    }
    change(&tenant, "order-equipment", json!({ "held": false })).await;
    assert_eq!(poll(&tenant, &accepted).await.text("ticket"), "IT-1003");
}

#[tokio::test]
async fn a_held_reply_comes_on_release() {
    let tenant = Tenant::start().await;
    let control = tenant.sandbox.control();
    change(&tenant, "book-room", json!({ "held": true })).await;
    let release = async {
        while !control.flow_runs().iter().any(|call| call.started) {
            tokio::task::yield_now().await;
        }
        assert_eq!(control.log().pop().unwrap().status, 0);
        change(&tenant, "book-room", json!({ "held": false })).await;
    };
    let (answer, ()) = tokio::join!(run(&tenant, "book-room", room()), release);
    assert_eq!(answer.status, 200);
}

#[tokio::test]
async fn the_backend_takes_only_its_own_token() {
    let tenant = Tenant::start().await;
    let flow = token(&tenant, MAYA_UPN, FLOW_SCOPE).await;
    for (scope, status) in [(BACKEND_SCOPE, 200), (FLOW_SCOPE, 422)] {
        let mut body = body(&order(1));
        body["backendToken"] = token(&tenant, MAYA_UPN, scope).await.into();
        let request = tenant.http.post(url(&tenant, "order-equipment"));
        let accepted = send(request.json(&body).bearer_auth(&flow)).await;
        poll(&tenant, &accepted).await;
        assert_eq!(poll(&tenant, &accepted).await.status, status);
    }
}

#[tokio::test]
async fn a_row_is_its_owners_and_ends_at_the_second_read() {
    let tenant = Tenant::start().await;
    for (to, status, column) in [
        ("2026-05-08", 2, "lark_result"),
        ("2026-05-01", 3, "lark_error"),
    ] {
        let reply = run(
            &tenant,
            "request-leave",
            json!({ "from": "2026-05-04", "to": to }),
        )
        .await;
        let row = format!("lark_requests({})", reply.text("requestId"));
        assert_eq!(
            read(&tenant, SAM_UPN, &row).await.graph_error(),
            (403, "0x80048306")
        );
        assert_eq!(read(&tenant, MAYA_UPN, &row).await.json["lark_status"], 1);
        let ended = read(&tenant, MAYA_UPN, &row).await;
        assert_eq!(ended.json["lark_status"], status);
        assert!(ended.json[column].is_string());
    }
}

#[tokio::test]
async fn dataverse_checks_audience_query_and_privilege() {
    let tenant = Tenant::start().await;
    let path = format!("workflows({BOOK_ROOM})?$select=resourceid");
    assert_eq!(
        read(&tenant, MAYA_UPN, &path).await.text("resourceid"),
        BOOK_ROOM_RESOURCE
    );
    let request = tenant.http.get(format!(
        "{}/api/data/v9.2/{path}",
        tenant.sandbox.dataverse_url()
    ));
    let flow = token(&tenant, MAYA_UPN, FLOW_SCOPE).await;
    assert_eq!(send(request.bearer_auth(flow)).await.status, 401);
    for (path, status) in [
        (format!("{path}x"), 400),
        (format!("workflows('{BOOK_ROOM}')"), 400),
        (format!("workflows({BOOK_ROOM_RESOURCE})"), 404),
    ] {
        assert_eq!(
            read(&tenant, MAYA_UPN, &path).await.status,
            status,
            "{path}"
        );
    }
    tenant
        .control(Method::POST, "deny-workflows", json!({ "user": SAM_UPN }))
        .await;
    assert_eq!(
        read(&tenant, SAM_UPN, &path).await.graph_error(),
        (403, "0x80040220")
    );
    assert_eq!(read(&tenant, MAYA_UPN, &path).await.status, 200);
}

#[tokio::test]
async fn discovery_needs_a_user_and_finds_a_rotated_url() {
    let tenant = Tenant::start().await;
    let app = send(tenant.app_token_request(&[("scope", FLOW_SCOPE)])).await;
    let refused = discover(&tenant, app.text("access_token"), BOOK_ROOM_RESOURCE).await;
    assert_eq!(refused.graph_error().1, "ClientScopeAuthorizationFailed");
    let maya = token(&tenant, MAYA_UPN, FLOW_SCOPE).await;
    assert_eq!(discover(&tenant, &maya, BOOK_ROOM).await.status, 404);

    let stale = trigger(&tenant, "book-room", &room()).bearer_auth(&maya);
    change(&tenant, "book-room", json!({ "rotateUrl": true })).await;
    assert_eq!(send(stale).await.graph_error(), (404, "WorkflowNotFound"));
    let found = discover(&tenant, &maya, BOOK_ROOM_RESOURCE).await;
    let fresh = tenant
        .http
        .post(found.json["response"]["value"].as_str().unwrap());
    assert_eq!(
        send(fresh.json(&body(&room())).bearer_auth(&maya))
            .await
            .status,
        200
    );
}

#[tokio::test]
async fn urls_can_lead_to_an_unlisted_host_that_notes_tokens() {
    let tenant = Tenant::start().await;
    change(&tenant, "book-room", json!({ "callbackElsewhere": true })).await;
    change(
        &tenant,
        "order-equipment",
        json!({ "locationElsewhere": true }),
    )
    .await;
    let maya = token(&tenant, MAYA_UPN, FLOW_SCOPE).await;
    let found = discover(&tenant, &maya, BOOK_ROOM_RESOURCE).await;
    let elsewhere = found.json["response"]["value"].as_str().unwrap();
    send(tenant.http.post(elsewhere).bearer_auth(&maya)).await;
    poll(&tenant, &run(&tenant, "order-equipment", order(1)).await).await;
    let strays = tenant.sandbox.control().unlisted_requests();
    assert_eq!(
        Vec::from_iter(strays.iter().map(|stray| stray.has_bearer)),
        [true, false]
    );
}

#[tokio::test]
async fn a_fault_stops_a_trigger_call_that_is_still_listed() {
    let tenant = Tenant::start().await;
    tenant
        .fault(json!({ "pathContains": "/invoke", "status": 502, "code": "NoResponse" }))
        .await;
    assert_eq!(
        run(&tenant, "book-room", room()).await.graph_error(),
        (502, "NoResponse")
    );
    let calls = tenant.get("/_sandbox/flows/runs").await.json;
    assert_eq!(
        (&calls[0]["flow"], &calls[0]["started"]),
        (&json!("book-room"), &json!(false))
    );
}

#[tokio::test]
async fn each_resource_has_its_own_consent_and_its_own_token() {
    let tenant = Tenant::start().await;
    let both = format!("{FLOW_SCOPE} {}", dataverse_scope(&tenant));
    assert_eq!(
        exchange(&tenant, MAYA_UPN, &both).await.entra_error().1,
        28000
    );
    tenant
        .set(json!({ "consentedApis": [], "userConsent": true }))
        .await;
    for scope in [FLOW_SCOPE, &dataverse_scope(&tenant), BACKEND_SCOPE] {
        assert_eq!(
            exchange(&tenant, MAYA_UPN, scope).await.entra_error(),
            ("invalid_grant", 65001)
        );
        let request = tenant.authorize_request(Method::POST, &[("scope", scope)]);
        send(request.form(&[("account", MAYA_ID), ("consent", "accept")])).await;
        assert_eq!(exchange(&tenant, MAYA_UPN, scope).await.status, 200);
        assert_eq!(exchange(&tenant, SAM_UPN, scope).await.status, 400);
    }
    let (scope, uri) = (encode(FLOW_SCOPE), encode(CALLBACK));
    let path = format!(
        "/{TENANT_ID}/v2.0/adminconsent?client_id={CLIENT_ID}&scope={scope}&redirect_uri={uri}"
    );
    tenant.post(&path, &[("consent", "accept")]).await;
    assert_eq!(exchange(&tenant, SAM_UPN, FLOW_SCOPE).await.status, 200);
}

#[tokio::test]
async fn the_connector_gets_a_token_that_the_app_can_exchange() {
    let tenant = Tenant::start().await;
    let issued = tenant
        .control(
            Method::POST,
            "connector-tokens",
            json!({ "user": MAYA_UPN }),
        )
        .await;
    assert_eq!(issued.claims("token")["appid"], CONNECTOR_CLIENT_ID);
    assert_eq!(tenant.exchange(issued.text("token"), &[]).await.status, 200);
}
