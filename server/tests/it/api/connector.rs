//! Who may use the connector, and the schemas that admins store. `connector.spec.js` has the rest.

use dayboard_sandbox::{MAYA_ID, MAYA_UPN, YOKO_UPN};
use serde_json::json;

use super::*;

const SCHEMAS: &str = "/api/v1/meeting-schemas";
const REVIEW: &str = "/api/v1/meeting-schemas/Review";

async fn put(app: &TestApp, address: &str, token: &str, schema: &Value) -> Page {
    let browser = app.browser();
    let request = browser.request(Method::PUT, address).bearer_auth(token);
    browser.send(request.body(schema.to_string())).await
}

fn with_property(property: Value) -> Value {
    json!({ "type": "object", "properties": { "name": property } })
}

#[tokio::test]
async fn only_the_definition_is_public() {
    let app = TestApp::start().await;
    let browser = app.browser();
    let definition = json(&browser.get_once("/api/v1/connector/swagger.json").await);
    let paths = definition["paths"].as_object().unwrap();
    assert!(paths.contains_key("/meeting"));
    for path in paths.keys() {
        let address = format!("/api/v1/connector{path}");
        problem(&browser.get_once(&address).await, 401);
    }
}

#[tokio::test]
async fn only_admins_manage_meeting_schemas() {
    let app = TestApp::start().await;
    let (admin, other) = (token_of(&app, MAYA_UPN), token_of(&app, YOKO_UPN));
    let schema = with_property(json!({ "type": ["string", "null"] }));
    let inlined = json(&put(&app, REVIEW, &admin, &schema).await);
    assert_eq!(inlined["properties"]["name"]["type"], "string");

    problem(
        &put(&app, REVIEW, &other, &json!({ "type": "object" })).await,
        403,
    );
    for (method, address) in [
        (Method::GET, SCHEMAS),
        (Method::GET, REVIEW),
        (Method::DELETE, REVIEW),
    ] {
        problem(
            &call(&app.browser(), method, address, &other, &[]).await,
            403,
        );
    }

    let app = app.restart().await;
    assert_eq!(
        json(&get(&app, &REVIEW.to_lowercase(), &admin).await),
        schema
    );
    let listed = json(&get(&app, SCHEMAS, &admin).await);
    assert_eq!(listed["value"][0]["category"], "Review");
    assert_eq!(listed["value"][0]["savedById"], MAYA_ID);
    let deleted = call(&app.browser(), Method::DELETE, REVIEW, &admin, &[]).await;
    assert_eq!(deleted.status, 204);
    problem(&get(&app, REVIEW, &admin).await, 404);
}

#[tokio::test]
async fn an_unusable_schema_is_refused_and_nothing_is_fetched() {
    let app = TestApp::start().await;
    let admin = token_of(&app, MAYA_UPN);
    let good = with_property(json!({ "type": "string" }));
    json(&put(&app, REVIEW, &admin, &good).await);

    let mut doubling = with_property(json!({ "$ref": "#/$defs/12" }));
    doubling["$defs"]["0"] = json!({ "type": "string" });
    for level in 1..=12 {
        let below = json!({ "$ref": format!("#/$defs/{}", level - 1) });
        doubling["$defs"][level.to_string()] = json!({ "properties": { "a": below, "b": below } });
    }
    let remote = format!("{}/v1.0/remote.json", app.sandbox.graph_url());
    for (schema, reason) in [
        (
            with_property(json!({ "$ref": remote })),
            "nothing is fetched",
        ),
        (with_property(json!({ "$ref": "#" })), "cycle"),
        (
            with_property(json!({ "$ref": "#/$defs/none" })),
            "points at nothing",
        ),
        (
            with_property(json!({ "type": ["string", "integer"] })),
            "one type",
        ),
        (with_property(json!({ "not": {} })), "not is not supported"),
        (with_property(json!({})), "no type"),
        (with_property(json!({ "type": "text" })), "text"),
        (
            with_property(json!({ "type": "string", "pattern": "(" })),
            "pattern",
        ),
        (
            json!({ "type": "object", "required": ["lead"] }),
            "not described",
        ),
        (json!({ "type": "string" }), "root's type"),
        (doubling, "fewer references"),
    ] {
        let refusal = problem(&put(&app, REVIEW, &admin, &schema).await, 422);
        let detail = refusal["detail"].as_str().unwrap();
        assert!(detail.contains(reason), "{detail}");
    }
    let large = json!({ "type": "object", "description": "a".repeat(65 * 1024) });
    problem(&put(&app, REVIEW, &admin, &large).await, 413);

    assert_eq!(json(&get(&app, REVIEW, &admin).await), good);
    assert!(!format!("{:?}", app.control.log()).contains("remote.json"));
}

#[tokio::test]
async fn a_full_tenant_can_still_replace_a_schema() {
    let app = TestApp::start().await;
    let (admin, schema) = (token_of(&app, MAYA_UPN), json!({ "type": "object" }));
    for number in 0..200 {
        json(&put(&app, &format!("{SCHEMAS}/c{number}"), &admin, &schema).await);
    }
    problem(&put(&app, REVIEW, &admin, &schema).await, 409);
    json(&put(&app, &format!("{SCHEMAS}/C7"), &admin, &schema).await);
}
