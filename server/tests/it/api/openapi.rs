use dayboard_sandbox::{GROUP_OF_50_ID, MAYA_UPN};

use super::*;

const METHODS: [Method; 5] = [
    Method::PUT,
    Method::GET,
    Method::POST,
    Method::PATCH,
    Method::DELETE,
];
const MARKUP: &str = r#"<template data-part="person" data-type="line2">Desk</template>"#;

fn resolved<'a>(document: &'a Value, node: &'a Value) -> &'a Value {
    match node["$ref"].as_str() {
        Some(reference) => document.pointer(&reference[1..]).expect(reference),
        None => node,
    }
}

/// Every property of a reply and of its items must be described. Deeper down, Graph may add more.
fn assert_fits(document: &Value, schema: &Value, value: &Value, place: &str) {
    let schema = resolved(document, schema);
    match (value, schema["type"].as_str()) {
        (Value::Null, Some(_)) => assert_eq!(schema["nullable"], true, "{place}"),
        (Value::Object(_), Some("object")) if schema["properties"].is_null() => {}
        (Value::Object(properties), Some("object")) => {
            for (name, value) in properties {
                let is_nested_extra = place.matches('.').count() > 1;
                let schema = &schema["properties"][name];
                if !(schema.is_null() && (is_nested_extra || name.starts_with('@'))) {
                    assert_fits(document, schema, value, &format!("{place}.{name}"));
                }
            }
        }
        (Value::Array(items), Some("array")) => {
            for item in items {
                assert_fits(document, &schema["items"], item, place);
            }
        }
        (Value::String(_), Some("string"))
        | (Value::Bool(_), Some("boolean"))
        | (Value::Number(_), Some("integer")) => {}
        (_, kind) => panic!("{place} is {value}, but is described as {kind:?}"),
    }
}

#[tokio::test]
async fn the_description_and_the_router_agree() {
    let app = TestApp::start().await;
    let document = json(&app.browser().get_once("/api/v1/openapi.json").await);
    assert_eq!(document["servers"][0]["url"], app.address);
    let paths = document["paths"].as_object().unwrap();
    assert!(paths.contains_key(ME));
    assert_eq!(document["openapi"], "3.0.3");
    assert!(
        !document.to_string().contains(r#""null""#),
        "a type that only 3.1 has"
    );
    let photo = &paths["/api/v1/me/photo"]["get"]["responses"]["200"]["content"]["image/*"];
    assert_eq!(photo["schema"]["format"], "binary");

    let token = token_of(&app, MAYA_UPN);
    for (path, operations) in paths {
        let address = path
            .replace("{id}", GROUP_OF_50_ID)
            .replace("{layer}", "personal")
            .replace("{name}", "desk")
            .replace("{category}", "Review")
            .replace("{number}", "1");
        for method in METHODS {
            let operation = &operations[method.as_str().to_lowercase()];
            let browser = app.browser();
            let request = || {
                let request = browser.request(method.clone(), &address);
                let body = match method {
                    Method::PUT if path.contains("schemas") => r#"{ "type": "object" }"#,
                    Method::PUT => MARKUP,
                    _ => "",
                };
                request.header("origin", &app.address).body(body)
            };
            let anonymous = browser.send(request()).await;
            if operation.is_null() {
                problem(&anonymous, 405);
                continue;
            }
            assert!(operation["responses"]["default"].is_object(), "{path}");
            let is_public = operation["security"] == serde_json::json!([]);
            assert_eq!(anonymous.status, if is_public { 200 } else { 401 });

            let parameters = operation["parameters"].as_array().into_iter().flatten();
            let in_path = parameters.filter(|one| resolved(&document, one)["in"] == "path");
            assert_eq!(in_path.count(), path.matches('{').count(), "{path}");

            let page = browser.send(request().bearer_auth(&token)).await;
            let reply = &operation["responses"][page.status.to_string()];
            assert!(reply.is_object(), "{method} {path}: {page:?}");
            if let Some(schema) = reply.pointer("/content/application~1json/schema") {
                let body = serde_json::from_str(&page.body).unwrap();
                assert_fits(&document, schema, &body, path);
            }
        }
    }
}
