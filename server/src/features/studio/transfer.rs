//! Export and import as `.html`.

use std::{convert::Infallible, sync::Arc};

use axum::{
    body::Bytes,
    extract::{RawQuery, State},
    http::{HeaderMap, header},
    response::{IntoResponse, Redirect, Response},
};
use dayboard_app::{
    Params,
    studio::{Text, editor_address},
};
use dayboard_config::text_file;
use dayboard_storage::Storage;
use futures::stream;

use super::{StudioError, form, name_in, open_layer};
use crate::features::saved::{Access, SavedState, TemplateError, free_name};

pub(super) async fn export(
    State(storage): State<Arc<Storage>>,
    access: Access,
    RawQuery(query): RawQuery,
) -> Result<Response, StudioError> {
    let params = Params::parse(&query.unwrap_or_default());
    let (key, name) = (open_layer(&access, &params).await?, name_in(&params)?);
    let file = storage
        .templates
        .get(&key, &name)
        .await?
        .ok_or(TemplateError::NotFound)?;
    let headers = [
        (header::CONTENT_TYPE, "text/html; charset=utf-8".to_owned()),
        (
            header::CONTENT_DISPOSITION,
            format!("attachment; filename=\"{name}.html\""),
        ),
        // In case a browser shows it all the same.
        (
            header::CONTENT_SECURITY_POLICY,
            "default-src 'none'; sandbox".to_owned(),
        ),
    ];
    Ok((headers, file.markup).into_response())
}

/// The file becomes a draft, so that the person sees what it does before it applies.
pub(super) async fn import(
    State(app): State<SavedState>,
    access: Access,
    RawQuery(query): RawQuery,
    headers: HeaderMap,
    body: Bytes,
) -> Result<Redirect, StudioError> {
    let key = open_layer(&access, &Params::parse(&query.unwrap_or_default())).await?;
    let (file_name, content) = uploaded_file(&headers, body)
        .await
        .ok_or_else(|| StudioError::bad_request("Choose an .html file to import."))?;
    let decoded = text_file::decode(&content).ok_or_else(|| {
        StudioError::bad_request("That file is not text. Save it as UTF-8, and import it again.")
    })?;
    // Unsaved text under that name must survive the import.
    let drafts = app
        .storage
        .drafts
        .names(&access.user.key, key.layer())
        .await?;
    let name = free_name(&name_from(&file_name), |name| {
        drafts.iter().any(|draft| draft == name)
    });
    let text = Text {
        based_on: app
            .storage
            .templates
            .get(&key, &name)
            .await?
            .map(|current| current.number),
        name,
        markup: decoded.text,
        scene: String::new(),
    };
    form::keep_draft(&app, &access, &key, &text).await?;
    Ok(Redirect::to(&editor_address(key.layer(), &text.name)))
}

/// The name and content of the form's only field.
async fn uploaded_file(headers: &HeaderMap, body: Bytes) -> Option<(String, Bytes)> {
    let content_type = headers.get(header::CONTENT_TYPE)?.to_str().ok()?;
    let boundary = multer::parse_boundary(content_type).ok()?;
    let mut form = multer::Multipart::new(stream::iter([Ok::<_, Infallible>(body)]), boundary);
    let field = form.next_field().await.ok()??;
    // A browser sends an empty name when no file was chosen. One that is not UTF-8 reads as none.
    let name = field.file_name().unwrap_or("imported").to_owned();
    let content = field.bytes().await.ok()?;
    (!name.is_empty()).then_some((name, content))
}

fn name_from(file_name: &str) -> String {
    let stem = file_name
        .rsplit_once('.')
        .map_or(file_name, |(stem, _)| stem);
    let words = stem.split(|letter: char| !letter.is_ascii_alphanumeric() && letter != '_');
    let words: Vec<_> = words.filter(|word| !word.is_empty()).collect();
    match words.join("-").to_ascii_lowercase() {
        name if name.is_empty() => "imported".to_owned(),
        name => name,
    }
}
