//! `/api/v1/meeting-schemas`: the connector's schema for each category of meetings.

mod inline;
mod stored;

use std::sync::Arc;

use axum::Json;
use axum::extract::{Path, State};
use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};
use bytes::Bytes;
use dayboard_app::Layer;
use dayboard_config::text_file;
use dayboard_model::Clock;
use dayboard_storage::{MOST_MEETING_SCHEMAS, SchemaEntry, Storage};
use serde_json::{Value, json};

pub(crate) use self::stored::StoredSchema;
use super::parameters::Category;
use super::query::bad_parameter;
use super::schemas::{Categories, Schema};
use crate::features::saved::Access;
use crate::http::Problem;

const SCHEMA: &str = "/api/v1/meeting-schemas/{category}";
const LARGEST_SCHEMA: usize = 64 * 1024;
/// As in Outlook.
const LONGEST_CATEGORY: usize = 255;

/// The caller's tenant, if they are an admin.
async fn tenant_of_admin(access: &Access) -> Result<&str, Problem> {
    let detail = "Only Dayboard's admins manage meeting schemas. Ask one of them.";
    let allowed = access.authorise(&Layer::Organisation).await;
    allowed.map_err(|_| Problem::new(StatusCode::FORBIDDEN, detail))?;
    Ok(&access.user.key.tenant_id)
}

fn not_found() -> Problem {
    Problem::new(
        StatusCode::NOT_FOUND,
        "No schema is stored for this category.",
    )
}

/// The categories that have a schema
#[utoipa::path(get, path = "/api/v1/meeting-schemas", operation_id = "listMeetingSchemas",
    responses((status = 200, description = "The categories", body = Categories)))]
pub(super) async fn list(
    State(storage): State<Arc<Storage>>,
    access: Access,
) -> Result<Json<Value>, Problem> {
    let tenant_id = tenant_of_admin(&access).await?;
    let entries = storage.meeting_schemas.list(tenant_id).await?;
    Ok(Json(json!({ "value": entries })))
}

/// A category's schema
#[utoipa::path(get, path = SCHEMA, operation_id = "getMeetingSchema", params(Category),
    responses((status = 200, description = "The schema as it was sent", body = Schema)))]
pub(super) async fn read(
    State(storage): State<Arc<Storage>>,
    access: Access,
    Path(category): Path<String>,
) -> Result<Response, Problem> {
    let tenant_id = tenant_of_admin(&access).await?;
    let text = storage.meeting_schemas.get(tenant_id, &category).await?;
    let content_type = [(header::CONTENT_TYPE, "application/json")];
    Ok((content_type, text.ok_or_else(not_found)?).into_response())
}

/// Store a category's schema
#[utoipa::path(put, path = SCHEMA, operation_id = "saveMeetingSchema", params(Category),
    request_body = Schema,
    responses((status = 200, description = "The schema as the connector gives it", body = Schema)))]
pub(super) async fn write(
    State(clock): State<Clock>,
    State(storage): State<Arc<Storage>>,
    access: Access,
    Path(category): Path<String>,
    body: Bytes,
) -> Result<Json<Value>, Problem> {
    let tenant_id = tenant_of_admin(&access).await?;
    let category = category.trim();
    let fits = (1..=LONGEST_CATEGORY).contains(&category.chars().count());
    if !fits || category.contains(char::is_control) {
        let detail = format!("Name the category in 1 to {LONGEST_CATEGORY} printable characters.");
        return Err(bad_parameter(detail));
    }
    if body.len() > LARGEST_SCHEMA {
        let detail = format!(
            "A schema may have {} KB. Shorten it.",
            LARGEST_SCHEMA / 1024
        );
        return Err(Problem::new(StatusCode::PAYLOAD_TOO_LARGE, detail));
    }
    let not_text = || {
        Problem::new(
            StatusCode::UNSUPPORTED_MEDIA_TYPE,
            "Send the schema as JSON text.",
        )
    };
    let text = text_file::decode(&body).ok_or_else(not_text)?.text;
    let inlined = StoredSchema::read(category, &text)?.inlined;
    let entry = SchemaEntry {
        category: category.to_owned(),
        saved_by_id: access.user.key.object_id.clone(),
        saved_at: clock.now(),
    };
    if !storage
        .meeting_schemas
        .put(tenant_id, &entry, &text)
        .await?
    {
        let detail = format!("{MOST_MEETING_SCHEMAS} categories have a schema. Delete one first.");
        return Err(Problem::new(StatusCode::CONFLICT, detail));
    }
    Ok(Json(inlined))
}

/// Delete a category's schema
#[utoipa::path(delete, path = SCHEMA, operation_id = "deleteMeetingSchema", params(Category),
    responses((status = 204, description = "Deleted")))]
pub(super) async fn delete(
    State(storage): State<Arc<Storage>>,
    access: Access,
    Path(category): Path<String>,
) -> Result<StatusCode, Problem> {
    let tenant_id = tenant_of_admin(&access).await?;
    let existed = storage.meeting_schemas.remove(tenant_id, &category).await?;
    existed
        .then_some(StatusCode::NO_CONTENT)
        .ok_or_else(not_found)
}
