//! The app registration, as the body of a PATCH to a Microsoft Graph `application`.

use std::collections::BTreeSet;

use dayboard_config::{Config, Host, LOOPBACK_REDIRECT_URI};
use serde_json::{Value, json};

use super::host_app::app_id_uri;
use super::lasting_id;
use crate::auth::redirect_uris;
use crate::cli::permissions;

const GRAPH_APP_ID: &str = "00000003-0000-0000-c000-000000000000";
const SIGN_IN_SCOPES: [&str; 3] = ["openid", "profile", "offline_access"];
const OWN_SCOPE: &str = "access_as_user";

/// The Microsoft 365 app and Outlook show a Teams app's personal tabs too.
const TEAMS_CLIENTS: [&str; 7] = [
    "1fec8e78-bce4-4aaf-ab1b-5451cc387264", // Teams desktop and mobile
    "5e3ce6c0-2b1f-4285-8d4b-75ee78787346", // Teams web
    "4765445b-32c6-49b0-83e6-1d93765276ca", // Microsoft 365 web
    "0ec893e0-5785-4de6-99da-4ed124e5296c", // Microsoft 365 desktop
    OFFICE_DESKTOP,
    OUTLOOK_WEB,
    "27922004-5251-4030-b22d-91ecd9a37ea4", // Outlook mobile
];
const EVERY_ADD_IN_HOST: &str = "ea5a67f6-b6f3-4338-b240-c655ddc3cc8e";
const OFFICE_DESKTOP: &str = "d3590ed6-52b3-4102-aeff-aad2292ab01c";
const OFFICE_WEB: &str = "93d53678-613d-4013-afc1-62e9e444a0a5";
const OUTLOOK_WEB: &str = "bc59ab01-8403-45c6-8796-ac3ef710b3e3";
/// Signs people in to a custom connector without a prompt.
const AZURE_API_CONNECTIONS: &str = "fe053c5f-3692-4f14-aef2-ee34fc081cae";

pub fn application(config: &Config) -> Value {
    let scope_id = lasting_id(config, "scope", OWN_SCOPE);
    let audience = if config.is_multi_tenant() {
        "AzureADMultipleOrgs"
    } else {
        "AzureADMyOrg"
    };
    let logout_url = config.public_address("/auth/frontchannel-logout");
    let mut clients = host_clients(config);
    let mut identifiers = vec![format!("api://{}", config.client_id)];
    identifiers.extend((!clients.is_empty()).then(|| app_id_uri(config)));
    let mut redirects = Vec::from_iter(
        redirect_uris(&config.public_url)
            .iter()
            .map(|url| json!(url)),
    );
    if let Some(url) = &config.connector_redirect_url {
        redirects.push(json!(url));
        clients.insert(AZURE_API_CONNECTIONS);
    }
    let pre_authorised = clients.iter();
    let pre_authorised =
        pre_authorised.map(|id| json!({ "appId": id, "delegatedPermissionIds": [scope_id] }));
    json!({
        "displayName": "Dayboard",
        "signInAudience": audience,
        "identifierUris": identifiers,
        "web": {
            "homePageUrl": config.public_url,
            "redirectUris": redirects,
            "logoutUrl": config.is_https().then_some(logout_url),
            "implicitGrantSettings": {
                "enableAccessTokenIssuance": false,
                "enableIdTokenIssuance": false,
            },
        },
        "isFallbackPublicClient": true,
        "publicClient": { "redirectUris": [LOOPBACK_REDIRECT_URI] },
        "api": {
            "requestedAccessTokenVersion": 2,
            "preAuthorizedApplications": Vec::from_iter(pre_authorised),
            "oauth2PermissionScopes": [{
                "id": scope_id,
                "value": OWN_SCOPE,
                "type": "User",
                "isEnabled": true,
                "adminConsentDisplayName": "Use Dayboard as the signed-in person",
                "adminConsentDescription": "Lets Dayboard use Microsoft 365 for whoever signs in.",
                "userConsentDisplayName": "Use Dayboard as you",
                "userConsentDescription": "Lets Dayboard use Microsoft 365 for you.",
            }],
        },
        "appRoles": app_roles(config),
        "optionalClaims": {
            "idToken": [
                { "name": "login_hint", "essential": false },
                { "name": "sid", "essential": false },
            ],
        },
        "requiredResourceAccess": [
            { "resourceAppId": GRAPH_APP_ID, "resourceAccess": graph_access(config) },
            { "resourceAppId": config.client_id, "resourceAccess": [delegated(&scope_id)] },
        ],
    })
}

/// What the manifest leaves out, each with what to do about it.
pub fn omissions(config: &Config) -> Vec<String> {
    let unknown = config.graph_scopes.iter();
    let unknown = unknown.filter(|name| permissions::named(name).is_none());
    let mut omissions = Vec::from_iter(unknown.map(|name| {
        format!("{name} is left out, since its ID is unknown. Add it under API permissions.")
    }));
    omissions.extend(config.flows.all_permissions().iter().map(|scope| {
        format!("{scope}, which flows need, is left out. Add it under API permissions.")
    }));
    if !config.is_https() {
        omissions.push("Front-channel logout is left out, since it needs https.".into());
    }
    omissions
}

/// Microsoft's clients that may get a token for Dayboard without asking anyone.
fn host_clients(config: &Config) -> BTreeSet<&'static str> {
    let clients = |host: &Host| match host {
        Host::Teams => TEAMS_CLIENTS.to_vec(),
        Host::Office => vec![EVERY_ADD_IN_HOST, OFFICE_DESKTOP, OFFICE_WEB],
        Host::Outlook => vec![EVERY_ADD_IN_HOST, OFFICE_DESKTOP, OUTLOOK_WEB],
        // It gets no tokens for what it frames.
        Host::PowerApps => Vec::new(),
    };
    config.embed.hosts.iter().flat_map(clients).collect()
}

fn graph_access(config: &Config) -> Vec<Value> {
    let configured = config.graph_scopes.iter().map(String::as_str);
    let names = SIGN_IN_SCOPES.into_iter().chain(configured);
    let ids = BTreeSet::from_iter(names.filter_map(|name| Some(permissions::named(name)?.id)));
    ids.into_iter().map(delegated).collect()
}

fn delegated(id: &str) -> Value {
    json!({ "id": id, "type": "Scope" })
}

fn app_roles(config: &Config) -> Vec<Value> {
    let mut values = BTreeSet::from_iter(config.allowed_roles.iter().chain([&config.admin_role]));
    values.extend(
        config
            .flows
            .all
            .values()
            .flat_map(|flow| &flow.audience.roles),
    );
    let role = |value: &String| {
        let description = if *value == config.admin_role {
            "Shapes the organisation's and the groups' templates."
        } else if config.allowed_roles.contains(value) {
            "May use Dayboard."
        } else {
            "May run certain flows from Dayboard."
        };
        json!({
            "id": lasting_id(config, "role", value),
            "value": value,
            "displayName": value,
            "description": description,
            "allowedMemberTypes": ["User"],
            "isEnabled": true,
        })
    };
    values.into_iter().map(role).collect()
}
