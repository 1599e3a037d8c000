//! The one way to change a saved template, shared by the studio and the API.

use std::time::Duration;

use dayboard_app::{Diagnostic, LARGEST_DOCUMENT, Layer};
use dayboard_storage::{Change, Expect, LayerKey, Version, Written, storable_text};
use tokio::time::timeout;

use super::error::is_fatal;
use super::{Access, SavedState, TemplateError, compile};

pub(super) const LONGEST_NAME: usize = 64;
const LONGEST_WAIT_FOR_A_GROUP_NAME: Duration = Duration::from_secs(2);

pub struct Report {
    pub version: Version,
    /// Mistakes that did not stop the save.
    pub diagnostics: Vec<Diagnostic>,
    pub is_new: bool,
}

/// A name as it is stored, in lower case.
pub fn file_name(text: &str) -> Result<String, TemplateError> {
    let is_allowed = |byte: u8| byte.is_ascii_alphanumeric() || b"-_".contains(&byte);
    let is_name = (1..=LONGEST_NAME).contains(&text.len()) && text.bytes().all(is_allowed);
    is_name
        .then(|| text.to_ascii_lowercase())
        .ok_or(TemplateError::BadName)
}

/// `wanted`, or else `wanted-2` and so on, cut to the length that a name may have.
pub fn free_name(wanted: &str, is_taken: impl Fn(&str) -> bool) -> String {
    let ending_in = |end: &str| format!("{wanted:.*}{end}", LONGEST_NAME - end.len());
    let (mut name, mut number) = (ending_in(""), 1);
    while is_taken(&name) {
        number += 1;
        name = ending_in(&format!("-{number}"));
    }
    name
}

pub async fn save(
    app: &SavedState,
    access: &Access,
    layer: &Layer,
    name: &str,
    markup: &str,
    expect: Expect,
) -> Result<Report, TemplateError> {
    let key = access.authorise(layer).await?;
    let name = file_name(name)?;
    // Browsers send a form's line ends as CRLF.
    let markup = storable_text(markup.trim_start_matches('\u{feff}'));
    let markup = markup.replace("\r\n", "\n").replace('\r', "\n");
    if markup.len() > LARGEST_DOCUMENT {
        return Err(TemplateError::TooLarge);
    }
    let diagnostics = compile(app, &access.user.key, layer, &name, &markup)
        .await
        .diagnostics;
    if diagnostics.iter().any(is_fatal) {
        return Err(TemplateError::Invalid(diagnostics));
    }
    let written = write(app, access, &key, &name, Some(&markup), expect).await?;
    Ok(Report {
        version: Version {
            number: written.number,
            markup,
            saved_by: access.user.name.clone(),
            saved_at: written.saved_at,
        },
        diagnostics,
        is_new: written.is_new,
    })
}

pub async fn delete(
    app: &SavedState,
    access: &Access,
    layer: &Layer,
    name: &str,
    expect: Expect,
) -> Result<(), TemplateError> {
    let key = access.authorise(layer).await?;
    let name = file_name(name)?;
    write(app, access, &key, &name, None, expect).await?;
    Ok(())
}

async fn write(
    app: &SavedState,
    access: &Access,
    key: &LayerKey,
    name: &str,
    markup: Option<&str>,
    expect: Expect,
) -> Result<Written, TemplateError> {
    let group_name = match (key.layer(), markup) {
        (Layer::Group(id), Some(_)) => name_of_new_group(app, access, id).await?,
        _ => None,
    };
    let change = Change {
        key,
        name,
        markup,
        expect,
        author: &access.user.key,
        author_name: &access.user.name,
        group_name: group_name.as_deref(),
    };
    let written = app.storage.templates.write(change).await?;
    if *key.layer() != Layer::Personal {
        tracing::info!(
            layer = key.as_column(),
            name,
            version = written.number,
            is_deletion = markup.is_none(),
            "changed a shared template"
        );
    }
    Ok(written)
}

/// The name is only a label, so a save does not depend on getting it.
async fn name_of_new_group(
    app: &SavedState,
    access: &Access,
    id: &str,
) -> sqlx::Result<Option<String>> {
    let user = &access.user;
    let known = app.storage.group_layers.list(&user.key.tenant_id).await?;
    if known.iter().any(|group| group.id == id && group.name != id) {
        return Ok(None);
    }
    let graph = app.graph.loader(&user.key, user.tokens.clone());
    let asked = timeout(LONGEST_WAIT_FOR_A_GROUP_NAME, graph.drive(graph.group(id))).await;
    let group = asked.ok().and_then(Result::ok);
    Ok(group.and_then(|group| group.display_name.clone()))
}
