//! The two files that make a custom connector: Swagger 2.0, and its sign-in properties.

use std::sync::Arc;

use axum::Json;
use axum::extract::State;
use dayboard_config::Config;
use dayboard_entra::API_SCOPE;
use serde_json::{Value, json};

use super::{BASE_PATH, table};
use crate::http::icons;

/// Power Platform appends a suffix when it saves the connector.
const REDIRECT_STEM: &str = "https://global.consent.azure-apim.net/redirect";

pub(super) async fn serve(State(config): State<Arc<Config>>) -> Json<Value> {
    Json(swagger(&config))
}

pub(crate) fn swagger(config: &Config) -> Value {
    let paths = table::actions().into_iter();
    let paths = paths.map(|action| (action.path, json!({ "get": action.description })));
    let endpoint = |name| format!("{}/{}/oauth2/v2.0/{name}", authority(config), config.tenant);
    let scope = scope(config);
    json!({
        "swagger": "2.0",
        "info": {
            "title": "Dayboard",
            "description": "Reads your profile, agenda, meetings, mail, colleagues and groups.",
            "version": env!("CARGO_PKG_VERSION"),
        },
        "host": config.public_url.authority(),
        "basePath": BASE_PATH,
        "schemes": [config.public_url.scheme()],
        "produces": ["application/json"],
        "securityDefinitions": {
            "entra": {
                "type": "oauth2",
                "flow": "accessCode",
                "authorizationUrl": endpoint("authorize"),
                "tokenUrl": endpoint("token"),
                "scopes": { &scope: "Use Dayboard as you" },
            },
        },
        "security": [{ "entra": [scope] }],
        "paths": paths.collect::<Value>(),
        "x-ms-connector-metadata": [
            { "propertyName": "Website", "propertyValue": config.public_url },
            { "propertyName": "Categories", "propertyValue": "Productivity" },
        ],
    })
}

pub(crate) fn api_properties(config: &Config) -> Value {
    let redirect = config.connector_redirect_url.as_ref();
    let sign_in = json!({
        "identityProvider": "aad",
        "clientId": config.client_id,
        "scopes": [scope(config)],
        "redirectMode": "GlobalPerConnector",
        "redirectUrl": redirect.map_or(REDIRECT_STEM, |url| url.as_str()),
        "properties": {
            "IsFirstParty": "False",
            "AzureActiveDirectoryResourceId": config.client_id,
            "IsOnbehalfofLoginSupported": true,
        },
        "customParameters": {
            "loginUri": { "value": authority(config) },
            "tenantId": { "value": config.tenant },
            "resourceUri": { "value": config.client_id },
            "enableOnbehalfOfLogin": { "value": "true" },
        },
    });
    json!({
        "properties": {
            "connectionParameters": {
                "token": { "type": "oauthSetting", "oAuthSettings": sign_in },
            },
            "iconBrandColor": icons::BRAND_COLOUR,
            "capabilities": [],
        },
    })
}

/// An app that asks for a token to itself must name itself by its GUID.
fn scope(config: &Config) -> String {
    format!("{}/{API_SCOPE}", config.client_id)
}

fn authority(config: &Config) -> String {
    config.authority_host.origin().ascii_serialization()
}
