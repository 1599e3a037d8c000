//! Reads the editor's form.

use dayboard_app::{LARGEST_DOCUMENT, Params, studio::Text};
use dayboard_storage::{Expect, LayerKey, Version};

use super::{StudioError, number_in};
use crate::features::saved::{self, Access, SavedState, TemplateError, file_name};

pub(super) fn read(body: &str) -> Result<(Params, Text), StudioError> {
    let params = Params::parse(body);
    // `Params` trims, and the markup must arrive as it was typed.
    let markup = url::form_urlencoded::parse(body.as_bytes()).find(|(field, _)| field == "markup");
    let (_, markup) = markup.ok_or_else(|| StudioError::bad_request("The form has no markup."))?;
    let text = Text {
        name: params.text("name").unwrap_or_default().to_lowercase(),
        markup: markup.replace("\r\n", "\n").replace('\r', "\n"),
        based_on: number_in(&params, "based_on")?,
        scene: params.text("scene").unwrap_or_default().to_owned(),
    };
    Ok((params, text))
}

pub(super) async fn keep_draft(
    app: &SavedState,
    access: &Access,
    key: &LayerKey,
    text: &Text,
) -> Result<(), TemplateError> {
    let name = file_name(&text.name)?;
    if text.markup.len() > LARGEST_DOCUMENT {
        return Err(TemplateError::TooLarge);
    }
    match (text.based_on, app.storage.templates.get(key, &name).await?) {
        (None, Some(_)) => return Err(TemplateError::NameTaken),
        // Only a few drafts are kept, and this one would push out a real one.
        (_, Some(current)) if current.markup == text.markup => {
            return Ok(app
                .storage
                .drafts
                .remove(&access.user.key, key.layer(), &name)
                .await?);
        }
        _ => {}
    }
    Ok(app
        .storage
        .drafts
        .put(
            &access.user.key,
            key.layer(),
            &name,
            &text.markup,
            text.based_on,
        )
        .await?)
}

pub(super) async fn save(
    app: &SavedState,
    access: &Access,
    key: &LayerKey,
    text: &Text,
) -> Result<Version, TemplateError> {
    let expect = text.based_on.map_or(Expect::Absent, Expect::Version);
    let report = saved::save(app, access, key.layer(), &text.name, &text.markup, expect).await?;
    // This text has taken the place of whatever the editor stored on the way to it.
    app.storage
        .drafts
        .remove(&access.user.key, key.layer(), &text.name)
        .await?;
    Ok(report.version)
}
