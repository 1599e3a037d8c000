//! Every operation of the API.

use axum::http::Method;

use super::operation::Content::{Image, Json, Markup, Nothing};
use super::operation::Operation;
use super::{meeting_schemas, microsoft365, openapi, session, templates};
use crate::http::SESSION_PATH;

const FILE: &str = "/api/v1/templates/{layer}/{name}";
const VERSIONS: &str = "/api/v1/templates/{layer}/{name}/versions";
const VERSION: &str = "/api/v1/templates/{layer}/{name}/versions/{number}";
const MEMBERS: &str = "/api/v1/groups/{id}/members";
const SCHEMAS: &str = "/api/v1/meeting-schemas";
const SCHEMA: &str = "/api/v1/meeting-schemas/{category}";
const CONDITIONS: &[&str] = &["If-Match", "If-None-Match"];

pub(super) fn operations() -> Vec<Operation> {
    vec![
        Operation::new(Method::GET, "/api/v1/me", microsoft365::me)
            .named("getMe", "The caller's profile")
            .replies(200, "The profile", Json("User")),
        Operation::new(Method::GET, "/api/v1/me/photo", microsoft365::photo)
            .named("getMyPhoto", "The caller's photo")
            .replies(200, "The photo", Image),
        Operation::new(Method::GET, "/api/v1/me/messages", microsoft365::messages)
            .named("listMyMessages", "The caller's mail, newest first")
            .takes(&["folder", "unread", "search", "top", "skip"])
            .replies(200, "A page of messages", Json("Messages")),
        Operation::new(Method::GET, "/api/v1/me/events", microsoft365::events)
            .named("listMyEvents", "The caller's events, earliest first")
            .takes(&["start", "end", "top", "skip"])
            .replies(200, "A page of events", Json("Events")),
        Operation::new(Method::GET, MEMBERS, microsoft365::members)
            .named("listGroupMembers", "A group's members, by name")
            .takes(&["nested", "top", "skip"])
            .replies(200, "A page of members", Json("Members")),
        Operation::new(Method::GET, "/api/v1/templates/{layer}", templates::list)
            .named("listTemplates", "A layer's files, by name")
            .replies(200, "The files", Json("Versions")),
        Operation::new(Method::GET, FILE, templates::read)
            .named("getTemplate", "A file's markup")
            .takes(CONDITIONS)
            .replies(200, "The markup, with an ETag", Markup)
            .replies(304, "Unchanged", Nothing),
        Operation::new(Method::PUT, FILE, templates::write)
            .named("saveTemplate", "Save a file")
            .takes(CONDITIONS)
            .body(Markup)
            .replies(200, "Changed", Json("Saved"))
            .replies(201, "Created", Json("Saved")),
        Operation::new(Method::DELETE, FILE, templates::delete)
            .named("deleteTemplate", "Delete a file, and keep its history")
            .takes(CONDITIONS)
            .replies(204, "Deleted", Nothing),
        Operation::new(Method::GET, VERSIONS, templates::history)
            .named("listTemplateVersions", "A file's history, newest first")
            .replies(200, "Saves and deletions", Json("Versions")),
        Operation::new(Method::GET, VERSION, templates::read_version)
            .named("getTemplateVersion", "One version's markup")
            .takes(CONDITIONS)
            .replies(200, "The markup, with an ETag", Markup)
            .replies(304, "Unchanged", Nothing),
        Operation::new(Method::GET, SCHEMAS, meeting_schemas::list)
            .named("listMeetingSchemas", "The categories that have a schema")
            .replies(200, "The categories", Json("Categories")),
        Operation::new(Method::GET, SCHEMA, meeting_schemas::read)
            .named("getMeetingSchema", "A category's schema")
            .replies(200, "The schema as it was sent", Json("Schema")),
        Operation::new(Method::PUT, SCHEMA, meeting_schemas::write)
            .named("saveMeetingSchema", "Store a category's schema")
            .body(Json("Schema"))
            .replies(200, "The schema as the connector gives it", Json("Schema")),
        Operation::new(Method::DELETE, SCHEMA, meeting_schemas::delete)
            .named("deleteMeetingSchema", "Delete a category's schema")
            .replies(204, "Deleted", Nothing),
        Operation::new(Method::POST, SESSION_PATH, session::start)
            .named("startSession", "Turn a bearer token into a session")
            .secured_by(&["bearer"])
            .replies(204, "The session is in Set-Cookie", Nothing),
        Operation::new(Method::GET, "/api/v1/openapi.json", openapi::document)
            .named("getDescription", "This description")
            .secured_by(&[])
            .replies(200, "An OpenAPI document", Json("Description")),
    ]
}
