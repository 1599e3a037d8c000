//! The OpenAPI description: the table's operations, and the components that they name.

use std::ops::RangeInclusive;
use std::sync::Arc;

use axum::Json;
use axum::extract::State;
use dayboard_config::Config;
use dayboard_entra::API_SCOPE;
use dayboard_graph::USER_FIELDS;
use serde_json::{Value, json};

use super::operation::reference;
use super::query::{DEFAULT_TOP, SKIP, TOP};
use super::table;
use crate::http::cookies;

pub(super) async fn document(State(config): State<Arc<Config>>) -> Json<Value> {
    let mut paths = json!({});
    for operation in table::operations() {
        let method = operation.method.as_str().to_ascii_lowercase();
        paths[operation.path][method] = operation.description;
    }
    let scope = format!("api://{}/{API_SCOPE}", config.client_id);
    Json(json!({
        "openapi": "3.0.3",
        "info": { "title": "Dayboard", "version": env!("CARGO_PKG_VERSION") },
        "servers": [{ "url": config.public_origin() }],
        "security": [{ "bearer": [] }, { "cookie": [] }],
        "paths": paths,
        "components": {
            "securitySchemes": {
                "bearer": {
                    "type": "http",
                    "scheme": "bearer",
                    "bearerFormat": "JWT",
                    "description": format!("A user's Entra ID access token for {scope}"),
                },
                "cookie": {
                    "type": "apiKey",
                    "in": "cookie",
                    "name": cookies::session_cookie_name(&config),
                },
            },
            "responses": {
                "Problem": {
                    "description": "An error, as RFC 9457 problem details",
                    "content": {
                        "application/problem+json": { "schema": reference("schemas", "Problem") },
                    },
                },
            },
            "parameters": parameters(),
            "schemas": schemas(),
        },
    }))
}

fn parameters() -> Value {
    let text = || json!({ "type": "string" });
    let switch = || json!({ "type": "boolean", "default": false });
    let number = |range: RangeInclusive<usize>, default: usize| {
        let (least, most) = range.into_inner();
        json!({ "type": "integer", "minimum": least, "maximum": most, "default": default })
    };
    let layers = "personal, organisation, or group:{object id}";
    let start = "A date or a time, in UTC unless it has an offset. The default is now";
    let end = "At most 92 days after start. The default is 7 days after it";
    let folder = "An id, or a name such as inbox. The default is the whole mailbox";
    [
        ("path", "id", text(), "The group's object id"),
        ("path", "category", text(), "An Outlook category's name"),
        ("path", "layer", text(), layers),
        ("path", "name", text(), "Up to 64 of a-z, 0-9, - and _"),
        ("path", "number", json!({ "type": "integer" }), "A version"),
        ("query", "top", number(TOP, DEFAULT_TOP), "Items in a page"),
        ("query", "skip", number(SKIP, 0), "Items to pass over"),
        ("query", "folder", text(), folder),
        ("query", "unread", switch(), "Only unread messages"),
        ("query", "search", text(), "Words to search for"),
        ("query", "start", text(), start),
        ("query", "end", text(), end),
        ("query", "nested", switch(), "Also members by nesting"),
        ("header", "If-Match", text(), "ETags, or *"),
        ("header", "If-None-Match", text(), "ETags, or *"),
    ]
    .into_iter()
    .map(|(place, name, schema, meaning)| {
        let parameter = json!({
            "name": name,
            "in": place,
            "required": place == "path",
            "description": meaning,
            "schema": schema,
        });
        (name, parameter)
    })
    .collect()
}

fn schemas() -> Value {
    let named = |name| reference("schemas", name);
    let list_of = |items: Value| json!({ "type": "array", "items": items });
    let page_of = |name| object("nextLink", json!({ "value": list_of(named(name)) }));
    let (flag, number) = (nullable("boolean"), nullable("integer"));
    let phones = json!({ "businessPhones": list_of(nullable("string")) });
    let member_fields = format!("{USER_FIELDS},description,operatingSystem,@odata.type");
    json!({
        "User": object(USER_FIELDS, phones.clone()),
        "Member": object(&member_fields, phones),
        "Members": page_of("Member"),
        "Recipient": object("type", json!({ "emailAddress": object("name,address", json!({})) })),
        "Message": object("id,subject,bodyPreview,receivedDateTime,importance,webLink", json!({
            "from": named("Recipient"),
            "sender": named("Recipient"),
            "isRead": flag,
            "isDraft": flag,
            "hasAttachments": flag,
        })),
        "Messages": page_of("Message"),
        "Time": object("dateTime,timeZone", json!({})),
        "Event": object("id,subject,type,showAs,webLink", json!({
            "start": named("Time"),
            "end": named("Time"),
            "isAllDay": flag,
            "isCancelled": flag,
            "isOnlineMeeting": flag,
            "location": object("displayName", json!({})),
            "onlineMeeting": object("joinUrl", json!({})),
            "responseStatus": object("response,time", json!({})),
            "organizer": named("Recipient"),
            "categories": list_of(nullable("string")),
            "attendees": list_of(named("Recipient")),
        })),
        "Events": page_of("Event"),
        "Version": object("name,savedBy,savedById,savedAt", json!({
            "version": number,
            "deleted": flag,
        })),
        "Versions": object("", json!({ "value": list_of(named("Version")) })),
        "Finding": object("reason,advice", json!({ "line": number, "column": number })),
        "Saved": object("name,savedBy,savedAt", json!({
            "version": number,
            "warnings": list_of(named("Finding")),
        })),
        "Problem": object("type,title,detail,code,claims,reference", json!({
            "status": number,
            "currentVersion": number,
            "errors": list_of(named("Finding")),
        })),
        "Category": object("category,savedById,savedAt", json!({})),
        "Categories": object("", json!({ "value": list_of(named("Category")) })),
        "Schema": { "type": "object" },
        "Description": { "type": "object" },
    })
}

/// Graph gives null for whatever is not set or may not be read.
fn nullable(kind: &str) -> Value {
    json!({ "type": kind, "nullable": true })
}

/// `texts` names the string properties, separated by commas. Those in `others` win over them.
fn object(texts: &str, mut others: Value) -> Value {
    for name in texts.split_terminator(',') {
        if others.get(name).is_none() {
            others[name] = nullable("string");
        }
    }
    json!({ "type": "object", "nullable": true, "properties": others })
}
