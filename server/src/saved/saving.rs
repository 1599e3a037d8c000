//! The one way to change a saved template, shared by the studio and the API.

use std::time::Duration;

use dayboard_app::{Diagnostic, LARGEST_DOCUMENT, Layer};
use tokio::time::timeout;

use super::refusal::is_fatal;
use super::{Access, LayerKey, Refusal, compile};
use crate::state::AppState;
use crate::storage::{Change, Version, Written, storable_text};

pub(super) const LONGEST_NAME: usize = 64;
const LONGEST_WAIT_FOR_A_GROUP_NAME: Duration = Duration::from_secs(2);

/// What must be stored for a change to go ahead.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Expect {
    Anything,
    Absent,
    Present,
    Version(u64),
}

impl Expect {
    pub(crate) fn is_met_by(self, current: Option<&Version>) -> bool {
        match self {
            Self::Anything => true,
            Self::Absent => current.is_none(),
            Self::Present => current.is_some(),
            Self::Version(number) => current.is_some_and(|current| current.number == number),
        }
    }
}

pub struct Report {
    pub version: Version,
    /// Mistakes that did not stop the save.
    pub diagnostics: Vec<Diagnostic>,
    pub is_new: bool,
}

/// A name as it is stored, in lower case.
pub fn file_name(text: &str) -> Result<String, Refusal> {
    let is_allowed = |byte: u8| byte.is_ascii_alphanumeric() || b"-_".contains(&byte);
    let is_name = (1..=LONGEST_NAME).contains(&text.len()) && text.bytes().all(is_allowed);
    is_name
        .then(|| text.to_ascii_lowercase())
        .ok_or(Refusal::BadName)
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
    app: &AppState,
    access: &Access,
    layer: &Layer,
    name: &str,
    markup: &str,
    expect: Expect,
) -> Result<Report, Refusal> {
    let key = access.authorise(layer).await?;
    let name = file_name(name)?;
    // Browsers send a form's line ends as CRLF.
    let markup = storable_text(markup.trim_start_matches('\u{feff}'));
    let markup = markup.replace("\r\n", "\n").replace('\r', "\n");
    if markup.len() > LARGEST_DOCUMENT {
        return Err(Refusal::TooLarge);
    }
    let diagnostics = compile(app, &access.user.key, layer, &name, &markup)
        .await
        .diagnostics;
    if diagnostics.iter().any(is_fatal) {
        return Err(Refusal::Invalid(diagnostics));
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
    app: &AppState,
    access: &Access,
    layer: &Layer,
    name: &str,
    expect: Expect,
) -> Result<(), Refusal> {
    let key = access.authorise(layer).await?;
    let name = file_name(name)?;
    write(app, access, &key, &name, None, expect).await?;
    Ok(())
}

async fn write(
    app: &AppState,
    access: &Access,
    key: &LayerKey,
    name: &str,
    markup: Option<&str>,
    expect: Expect,
) -> Result<Written, Refusal> {
    let group_name = match (key.layer(), markup) {
        (Layer::Group(id), Some(_)) => name_of_new_group(app, access, id).await?,
        _ => None,
    };
    let change = Change {
        key,
        name,
        markup,
        expect,
        author: &access.user,
        group_name: group_name.as_deref(),
    };
    let written = app.templates.write(change).await?;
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
    app: &AppState,
    access: &Access,
    id: &str,
) -> sqlx::Result<Option<String>> {
    let user = &access.user;
    let known = app.group_layers.list(&user.key.tenant_id).await?;
    if known.iter().any(|group| group.id == id && group.name != id) {
        return Ok(None);
    }
    let graph = app.graph.loader(&user.key, user.tokens.clone());
    let asked = timeout(LONGEST_WAIT_FOR_A_GROUP_NAME, graph.drive(graph.group(id))).await;
    let group = asked.ok().and_then(Result::ok);
    Ok(group.and_then(|group| group.display_name.clone()))
}
