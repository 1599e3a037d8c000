//! The editor's page, and its form as a browser posts it without script.

use axum::{
    extract::State,
    http::StatusCode,
    response::{Html, IntoResponse, Redirect, Response},
};
use dayboard_app::{
    HtmlDocument, Layer, Notice, Params, SCENES, Saved,
    studio::{self, Change, Editor, Published, Start, Text, editor_address, layer_address},
};
use dayboard_storage::{Draft, LayerKey, Version};

use super::{StudioError, form, layers, live, name_in, open_layer};
use crate::features::pages::PageRenderer;
use crate::features::saved::{self, SavedState, TemplateError, file_name, free_name};
use crate::http::{PageDocument, assets, notice};

/// How the person came to the editor.
pub(super) enum Occasion {
    Opened,
    Resumed,
    Previewed,
    Refused(TemplateError),
}

pub(super) async fn open(
    State(app): State<SavedState>,
    renderer: PageRenderer,
) -> Result<Response, StudioError> {
    let (access, params) = (&renderer.access, &renderer.params);
    let key = open_layer(access, params).await?;
    let start = Start::named(params.text("start")).ok_or(TemplateError::NotFound)?;
    let name = match params.text("name") {
        Some(_) => name_in(params)?,
        None => {
            let files = app.storage.templates.list(&key).await?;
            free_name(&start.name, |name| {
                files.iter().any(|file| file.name == name)
            })
        }
    };
    let scene = params
        .text("scene")
        .or(Start::named(params.text("start").or(Some(&name))).map(|start| start.scene));
    let current = app.storage.templates.get(&key, &name).await?;
    let mut text = Text {
        scene: scene.unwrap_or_default().to_owned(),
        based_on: current.as_ref().map(|current| current.number),
        markup: current.map_or(start.markup, |current| current.markup),
        name,
    };
    let mut occasion = Occasion::Opened;
    if let Some(draft) = app
        .storage
        .drafts
        .get(&access.user.key, key.layer(), &text.name)
        .await?
        && has_changes(&app, &key, &text, &draft).await?
    {
        (text.markup, text.based_on, occasion) = (draft.markup, draft.based_on, Occasion::Resumed);
    }
    show(&app, renderer, &key, text, occasion).await
}

/// A preview stores a draft even if nothing was typed, and that must not hide a later version.
async fn has_changes(
    app: &SavedState,
    key: &LayerKey,
    current: &Text,
    draft: &Draft,
) -> sqlx::Result<bool> {
    let Some(number) = draft.based_on else {
        return Ok(current.based_on.is_none() || draft.markup != current.markup);
    };
    let base = app
        .storage
        .templates
        .version(key, &current.name, number)
        .await?;
    Ok(draft.markup != current.markup && base.is_none_or(|base| base.markup != draft.markup))
}

pub(super) async fn submit(
    State(app): State<SavedState>,
    PageDocument(document): PageDocument,
    renderer: Result<PageRenderer, Response>,
    body: String,
) -> Result<Response, StudioError> {
    let (params, text) = form::read(&body)?;
    let renderer = match renderer {
        Ok(renderer) => renderer,
        Err(error) => return Ok(hand_back(error, &document, &params, &text)),
    };
    let key = open_layer(&renderer.access, &params).await?;
    if params.text("intent") == Some("discard") {
        return discard(&app, &renderer, &key, &text.name).await;
    }
    match form::keep_draft(&app, &renderer.access, &key, &text).await {
        // The file may have been made in another tab, so a save goes on to show both texts.
        Ok(()) | Err(TemplateError::NameTaken) if params.text("intent") == Some("save") => {
            save_or_show(&app, renderer, &key, text).await
        }
        Err(error) => show(&app, renderer, &key, text, Occasion::Refused(error)).await,
        Ok(()) => show(&app, renderer, &key, text, Occasion::Previewed).await,
    }
}

fn hand_back(
    mut error: Response,
    document: &HtmlDocument,
    params: &Params,
    text: &Text,
) -> Response {
    let page =
        |obstacle: Option<&Notice>| Html(studio::rescue_page(document, obstacle, params, text));
    let status = error.status();
    if !status.is_server_error() && status != StatusCode::TOO_MANY_REQUESTS {
        return (StatusCode::UNAUTHORIZED, page(None)).into_response();
    }
    match notice::take(&mut error) {
        Some(obstacle) => (error.into_parts().0, page(Some(&obstacle))).into_response(),
        None => error,
    }
}

async fn discard(
    app: &SavedState,
    renderer: &PageRenderer,
    key: &LayerKey,
    name: &str,
) -> Result<Response, StudioError> {
    app.storage
        .drafts
        .remove(&renderer.access.user.key, key.layer(), name)
        .await?;
    let address = match app.storage.templates.get(key, name).await? {
        Some(_) => editor_address(key.layer(), name),
        None => layer_address(key.layer()),
    };
    Ok(Redirect::to(&address).into_response())
}

pub(super) async fn save_or_show(
    app: &SavedState,
    renderer: PageRenderer,
    key: &LayerKey,
    text: Text,
) -> Result<Response, StudioError> {
    match form::save(app, &renderer.access, key, &text).await {
        Ok(_) => Ok(Redirect::to(&address_after_saving(key.layer(), &text)).into_response()),
        Err(error) => show(app, renderer, key, text, Occasion::Refused(error)).await,
    }
}

pub(super) fn address_after_saving(layer: &Layer, text: &Text) -> String {
    let scene = known_scene(&text.scene).unwrap_or_default();
    format!(
        "{}&scene={scene}&saved=1",
        editor_address(layer, &text.name)
    )
}

fn known_scene(wanted: &str) -> Option<&'static str> {
    SCENES
        .iter()
        .map(|(scene, _)| *scene)
        .find(|scene| *scene == wanted)
}

fn likeliest_scene(previewed: &Saved, layer: &Layer, name: &str) -> &'static str {
    let mut files = previewed.files.iter();
    match files.any(|file| file.layer == *layer && file.name == name && file.document.is_card()) {
        true => "card",
        false => "agenda",
    }
}

async fn show(
    app: &SavedState,
    renderer: PageRenderer,
    key: &LayerKey,
    mut text: Text,
    occasion: Occasion,
) -> Result<Response, StudioError> {
    let (access, layer) = (&renderer.access, key.layer());
    let name_is_taken = matches!(occasion, Occasion::Refused(TemplateError::NameTaken));
    let current = app
        .storage
        .templates
        .get(key, &text.name)
        .await?
        .filter(|_| !name_is_taken);
    let name = file_name(&text.name).unwrap_or_default();
    let (mut previewed, problems) =
        saved::with_draft(app, access, layer, &name, &text.markup).await?;
    let scene =
        known_scene(&text.scene).unwrap_or_else(|| likeliest_scene(&previewed, layer, &name));
    text.scene = scene.to_owned();
    if live::is_broken(&problems) {
        let last_good = current.as_ref().map_or("", |current| &current.markup);
        (previewed, _) = saved::with_draft(app, access, layer, &name, last_good).await?;
    }
    let conflict = matches!(occasion, Occasion::Refused(TemplateError::Stale { .. }));
    if conflict {
        // The page shows this version, so saving from it is a choice to replace it.
        text.based_on = current.as_ref().map(|current| current.number);
    }
    let (resumed, is_post) = (
        matches!(occasion, Occasion::Resumed),
        matches!(occasion, Occasion::Previewed | Occasion::Refused(_)),
    );
    let error = match occasion {
        Occasion::Refused(error) => Some(StudioError::from(error)),
        _ => None,
    };
    let status = error.as_ref().map_or(StatusCode::OK, |error| error.status);
    let no_preview = previewed
        .draft
        .is_none()
        .then(|| live::NO_ROOM_TO_PREVIEW.to_owned());
    let editor = Editor {
        layer: layers::named(app, key).await?,
        published: current.map(|current| published(name, current)),
        text,
        problems,
        preview: renderer.cx_with(previewed),
        resumed,
        just_saved: renderer.params.text("saved").is_some(),
        conflict,
        refusal: error
            .filter(|_| !conflict)
            .map(|error| error.explanation)
            .or(no_preview),
        script: assets::address_of("editor.js"),
    };
    let renderer = if is_post {
        renderer.in_document_order()
    } else {
        renderer
    };
    Ok((status, renderer.respond(editor).await).into_response())
}

fn published(name: String, version: Version) -> Published {
    Published {
        change: Change {
            name,
            version: version.number,
            by: version.saved_by,
            at: version.saved_at,
            deleted: false,
        },
        markup: version.markup,
    }
}
