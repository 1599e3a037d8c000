//! `/api/v1/templates`: saved templates and their versions.

use std::sync::Arc;

use axum::Json;
use axum::extract::{FromRequestParts, Path, State};
use axum::http::request::Parts;
use axum::http::{HeaderMap, StatusCode, header};
use axum::response::{IntoResponse, Response};
use bytes::Bytes;
use dayboard_app::{Diagnostic, Layer, Severity};
use dayboard_config::text_file;
use dayboard_storage::{Expect, LayerKey, Storage, Summary, Version};
use serde::Deserialize;
use serde_json::{Value, json};

use super::conditions::{Conditions, etag};
use super::parameters::{ETags, InLayer, Name, Number};
use super::{ApiState, schemas};
use crate::features::saved::{self, Access, SavedState, TemplateError};
use crate::http::Problem;

const FILE: &str = "/api/v1/templates/{layer}/{name}";
const VERSIONS: &str = "/api/v1/templates/{layer}/{name}/versions";
const VERSION: &str = "/api/v1/templates/{layer}/{name}/versions/{number}";
/// Markup is untrusted, and this is our origin. A browser that opens it must run and load nothing.
const INERT_POLICY: &str = "sandbox; default-src 'none'; base-uri 'none'; form-action 'none'; \
    frame-ancestors 'none'";

#[derive(Deserialize)]
struct Address {
    layer: String,
    name: Option<String>,
    number: Option<String>,
}

/// What the address names, in a layer that the person may open.
pub(super) struct Target {
    access: Access,
    key: LayerKey,
    /// Empty if the address names a whole layer.
    name: String,
    number: Option<u64>,
}

impl FromRequestParts<ApiState> for Target {
    type Rejection = Response;

    async fn from_request_parts(parts: &mut Parts, app: &ApiState) -> Result<Self, Response> {
        let access = Access::from_request_parts(parts, app).await?;
        let address = Path::from_request_parts(parts, app).await;
        let Path(address) = address.map_err(IntoResponse::into_response)?;
        let target = Self::at(address, access).await;
        target.map_err(IntoResponse::into_response)
    }
}

impl Target {
    async fn at(address: Address, access: Access) -> Result<Self, Problem> {
        let layer: Layer = address.layer.parse().map_err(|_| {
            let detail = "A layer is personal, organisation, or group: and the group's object id.";
            Problem::new(StatusCode::NOT_FOUND, detail)
        })?;
        let key = access.authorise(&layer).await?;
        let name = address.name.as_deref().map(saved::file_name).transpose()?;
        Ok(Self {
            access,
            key,
            name: name.unwrap_or_default(),
            number: address.number.and_then(|number| number.parse().ok()),
        })
    }

    async fn expectation(
        &self,
        app: &SavedState,
        headers: &HeaderMap,
    ) -> Result<Expect, TemplateError> {
        let current = app.storage.templates.get(&self.key, &self.name).await?;
        let number = current.as_ref().map(|current| current.number);
        let expectation = Conditions::of(headers).expectation(number);
        expectation.ok_or(TemplateError::Stale { current })
    }
}

/// A layer's files, by name
#[utoipa::path(get, path = "/api/v1/templates/{layer}", operation_id = "listTemplates",
    params(InLayer),
    responses((status = 200, description = "The files", body = schemas::Versions)))]
pub(super) async fn list(
    State(storage): State<Arc<Storage>>,
    target: Target,
) -> Result<Json<Value>, Problem> {
    Ok(summaries(&storage.templates.list(&target.key).await?))
}

/// A file's history, newest first
#[utoipa::path(get, path = VERSIONS, operation_id = "listTemplateVersions", params(InLayer, Name),
    responses((status = 200, description = "Saves and deletions", body = schemas::Versions)))]
pub(super) async fn history(
    State(storage): State<Arc<Storage>>,
    target: Target,
) -> Result<Json<Value>, Problem> {
    let versions = storage.templates.history(&target.key, &target.name).await?;
    if versions.is_empty() {
        return Err(TemplateError::NotFound.into());
    }
    Ok(summaries(&versions))
}

/// A file's markup
#[utoipa::path(get, path = FILE, operation_id = "getTemplate", params(InLayer, Name, ETags),
    responses(
        (status = 200, description = "The markup, with an ETag", body = String, content_type = "text/html"),
        (status = 304, description = "Unchanged"),
    ))]
pub(super) async fn read(
    State(storage): State<Arc<Storage>>,
    target: Target,
    headers: HeaderMap,
) -> Result<Response, Problem> {
    let version = storage.templates.get(&target.key, &target.name).await?;
    markup_response(&target.name, version, &headers)
}

/// One version's markup
#[utoipa::path(get, path = VERSION, operation_id = "getTemplateVersion",
    params(InLayer, Name, Number, ETags),
    responses(
        (status = 200, description = "The markup, with an ETag", body = String, content_type = "text/html"),
        (status = 304, description = "Unchanged"),
    ))]
pub(super) async fn read_version(
    State(storage): State<Arc<Storage>>,
    target: Target,
    headers: HeaderMap,
) -> Result<Response, Problem> {
    let Target { key, name, .. } = &target;
    let number = target.number.ok_or(TemplateError::NotFound)?;
    let version = storage.templates.version(key, name, number).await?;
    markup_response(name, version, &headers)
}

/// Save a file
#[utoipa::path(put, path = FILE, operation_id = "saveTemplate", params(InLayer, Name, ETags),
    request_body(content = String, content_type = "text/html"),
    responses(
        (status = 200, description = "Changed", body = schemas::Saved),
        (status = 201, description = "Created", body = schemas::Saved),
    ))]
pub(super) async fn write(
    State(app): State<SavedState>,
    target: Target,
    headers: HeaderMap,
    body: Bytes,
) -> Result<Response, Problem> {
    let markup = markup_in(&headers, &body)?;
    let expect = target.expectation(&app, &headers).await?;
    let (layer, name) = (target.key.layer(), &target.name);
    let report = saved::save(&app, &target.access, layer, name, &markup, expect).await?;
    let version = report.version;
    let body = Json(json!({
        "name": name,
        "version": version.number,
        "savedBy": version.saved_by,
        "savedAt": version.saved_at,
        "warnings": report.diagnostics.iter().map(finding).collect::<Value>(),
    }));
    let etag = [(header::ETAG, etag(version.number))];
    if !report.is_new {
        return Ok((etag, body).into_response());
    }
    let location = [(
        header::LOCATION,
        format!("/api/v1/templates/{layer}/{name}"),
    )];
    Ok((StatusCode::CREATED, etag, location, body).into_response())
}

/// Delete a file, and keep its history
#[utoipa::path(delete, path = FILE, operation_id = "deleteTemplate",
    params(InLayer, Name, ETags),
    responses((status = 204, description = "Deleted")))]
pub(super) async fn delete(
    State(app): State<SavedState>,
    target: Target,
    headers: HeaderMap,
) -> Result<StatusCode, Problem> {
    let expect = target.expectation(&app, &headers).await?;
    let layer = target.key.layer();
    saved::delete(&app, &target.access, layer, &target.name, expect).await?;
    Ok(StatusCode::NO_CONTENT)
}

/// The bytes decide the encoding, since clients often declare one that their file is not in.
fn markup_in(headers: &HeaderMap, body: &[u8]) -> Result<String, Problem> {
    let unsupported = |detail| Problem::new(StatusCode::UNSUPPORTED_MEDIA_TYPE, detail);
    if let Some(content_type) = headers.get(header::CONTENT_TYPE) {
        let content_type = content_type.to_str().unwrap_or_default();
        let media_type = content_type.split(';').next().unwrap_or_default();
        let media_type = media_type.trim().to_ascii_lowercase();
        if media_type != "text/html" && media_type != "text/plain" {
            return Err(unsupported("Send the markup itself, as text/html."));
        }
    }
    let decoded = text_file::decode(body);
    let decoded = decoded.ok_or_else(|| unsupported("The body is not text. Send it as UTF-8."))?;
    Ok(decoded.text)
}

fn markup_response(
    name: &str,
    version: Option<Version>,
    headers: &HeaderMap,
) -> Result<Response, Problem> {
    let version = version.ok_or(TemplateError::NotFound)?;
    let (conditions, number) = (Conditions::of(headers), version.number);
    if !conditions.if_match_holds(Some(number)) {
        let current = Some(version);
        return Err(TemplateError::Stale { current }.into());
    }
    let always = [
        (header::ETAG, etag(number)),
        (header::CONTENT_SECURITY_POLICY, INERT_POLICY.to_owned()),
    ];
    if !conditions.if_none_match_holds(Some(number)) {
        return Ok((StatusCode::NOT_MODIFIED, always).into_response());
    }
    let download = format!("attachment; filename=\"{name}.html\"");
    let content = [
        (header::CONTENT_TYPE, "text/html; charset=utf-8"),
        (header::CONTENT_DISPOSITION, download.as_str()),
    ];
    Ok((always, content, version.markup).into_response())
}

fn summaries(summaries: &[Summary]) -> Json<Value> {
    let describe = |summary: &Summary| {
        json!({
            "name": summary.name,
            "version": summary.version,
            "savedBy": summary.saved_by,
            "savedById": summary.saved_by_id,
            "savedAt": summary.saved_at,
            "deleted": summary.is_deletion,
        })
    };
    Json(json!({ "value": summaries.iter().map(describe).collect::<Value>() }))
}

fn finding(diagnostic: &Diagnostic) -> Value {
    json!({
        "line": diagnostic.line,
        "column": diagnostic.column,
        "reason": diagnostic.message,
        "advice": diagnostic.advice(),
    })
}

impl From<TemplateError> for Problem {
    fn from(error: TemplateError) -> Self {
        let problem = Self::new(error.status(), error.explanation());
        match error {
            TemplateError::Stale { current } => {
                problem.with("currentVersion", current.map(|current| current.number))
            }
            TemplateError::Invalid(diagnostics) => {
                let diagnostics = diagnostics.iter();
                let fatal = diagnostics.filter(|one| one.severity == Severity::Broken);
                problem.with("errors", fatal.map(finding).collect::<Value>())
            }
            _ => problem,
        }
    }
}

impl From<sqlx::Error> for Problem {
    fn from(error: sqlx::Error) -> Self {
        TemplateError::from(error).into()
    }
}
