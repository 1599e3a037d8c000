//! The OpenAPI description: what the handlers declare, and what they all share.

use std::sync::Arc;

use axum::Json;
use axum::extract::State;
use dayboard_config::Config;
use dayboard_entra::API_SCOPE;
use serde_json::{Value, json};
use utoipa::openapi::security::{
    ApiKey, ApiKeyValue, HttpAuthScheme, HttpBuilder, SecurityRequirement, SecurityScheme,
};
use utoipa::openapi::{Content, Info, Ref, ResponseBuilder, Server};

use super::{operations, schemas};
use crate::http::cookies;

/// This description
#[utoipa::path(get, path = "/api/v1/openapi.json", operation_id = "getDescription", security(),
    responses((status = 200, description = "An OpenAPI document", body = schemas::Description)))]
pub(super) async fn document(State(config): State<Arc<Config>>) -> Json<Value> {
    let mut api = operations().into_openapi();
    api.info = Info::new("Dayboard", env!("CARGO_PKG_VERSION"));
    api.servers = Some(vec![Server::new(config.public_origin())]);
    let components = api.components.get_or_insert_default();
    components.schemas = schemas::all();

    let scope = format!("api://{}/{API_SCOPE}", config.client_id);
    let bearer = HttpBuilder::new()
        .scheme(HttpAuthScheme::Bearer)
        .bearer_format("JWT")
        .description(Some(format!("A user's Entra ID access token for {scope}")));
    let cookie = ApiKey::Cookie(ApiKeyValue::new(cookies::session_cookie_name(&config)));
    components.add_security_scheme("bearer", SecurityScheme::Http(bearer.build()));
    components.add_security_scheme("cookie", SecurityScheme::ApiKey(cookie));
    let either = ["bearer", "cookie"].map(|name| SecurityRequirement::new(name, [""; 0]));
    api.security = Some(either.into());

    let details = Content::new(Some(Ref::from_schema_name("Problem")));
    let problem = ResponseBuilder::new()
        .description("An error, as RFC 9457 problem details")
        .content("application/problem+json", details);
    components.responses = [("Problem".into(), problem.into())].into();
    let paths = api.paths.paths.values_mut();
    let methods = paths.flat_map(|to| [&mut to.get, &mut to.put, &mut to.post, &mut to.delete]);
    for operation in methods.flatten() {
        let responses = &mut operation.responses.responses;
        responses.insert("default".into(), Ref::from_response_name("Problem").into());
    }
    let mut description = json!(api);
    description["openapi"] = "3.0.3".into();
    into_version_3_0(&mut description);
    Json(description)
}

/// utoipa writes OpenAPI 3.1, which many generators and gateways cannot read.
fn into_version_3_0(node: &mut Value) {
    match node {
        Value::Array(items) => items.iter_mut().for_each(into_version_3_0),
        Value::Object(members) => {
            members.values_mut().for_each(into_version_3_0);
            if let Some([kind, null]) = members
                .get("type")
                .and_then(|types| types.as_array())
                .map(Vec::as_slice)
                && null == "null"
            {
                members.extend([
                    ("type".into(), kind.clone()),
                    ("nullable".into(), true.into()),
                ]);
            }
            if let Some(picture) = members.get_mut("image/*") {
                picture["schema"] = json!({ "type": "string", "format": "binary" });
            }
        }
        _ => {}
    }
}
