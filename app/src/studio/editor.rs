//! A plain form beside a preview. `editor/` finds its pieces by their ids and builds on them.

use serde_json::{Value, json};

use super::{
    Change, NamedLayer, Text, about_file, breadcrumb, diff::diff, field::verbatim, hidden,
    vocabulary,
};
use leptos::prelude::*;

use crate::{
    Cx, Diagnostic, Html, Severity,
    app::{STUDIO_EDITOR, STUDIO_HISTORY},
    html::maybe,
    preview::{self, SCENES},
    shell::{Card, Page, PageError, PageRequest},
    ui::{self, Icon, IconName},
};

/// The file as it is saved now.
pub struct Published {
    pub change: Change,
    pub markup: String,
}

pub struct Editor {
    pub layer: NamedLayer,
    pub text: Text,
    pub published: Option<Published>,
    pub problems: Vec<Diagnostic>,
    /// With the text laid over its file, unless the text is broken.
    pub preview: Cx,
    /// The text is one that the server kept from an earlier visit.
    pub resumed: bool,
    pub just_saved: bool,
    /// A save was refused because the file had changed.
    pub conflict: bool,
    pub refusal: Option<String>,
    /// The editor's script, if this build has it.
    pub script: Option<String>,
}

#[component]
pub fn EditorPage() -> Result<impl IntoView, PageError> {
    let request = PageRequest::current();
    let cx = &request.cx;
    let editor: Editor = request.data()?;
    let Editor {
        layer,
        text,
        published,
        ..
    } = &editor;
    let unsaved = published
        .as_ref()
        .is_none_or(|published| published.markup != text.markup);
    let is_new = text.based_on.is_none();
    let title = if is_new {
        "New file".to_owned()
    } else {
        format!("{}.html", text.name)
    };
    let status = match published {
        _ if editor.conflict || editor.refusal.is_some() => "Not saved".to_owned(),
        _ if unsaved => "Unsaved changes".to_owned(),
        Some(published) if editor.just_saved => {
            format!("Saved as version {}", published.change.version)
        }
        _ => "No changes".to_owned(),
    };
    let name = match is_new {
        true => html! {
            <div class="db-studio-bar">
                <label for="studio-name">"Name"</label>
                <div class="db-field">
                    <input id="studio-name" name="name" value=text.name.clone() required maxlength="64" pattern=r"[A-Za-z0-9_\-]+"
                        title="Letters, digits, - and _" autocomplete="off" spellcheck="false" />
                    <span class="db-quiet">".html"</span>
                </div>
            </div>
        },
        false => {
            html! { <input id="studio-name" type="hidden" name="name" value=text.name.clone() /> }
        }
    };
    let resumed = editor.resumed.then(|| html! {
        <div id="studio-draft" class="db-studio-note">
            <p>"This is your unsaved draft."</p>
            <button class="db-button" form="studio-form" name="intent" value="discard" formnovalidate>"Discard draft"</button>
        </div>
    });
    let conflict = editor.conflict.then(|| conflict(text, published.as_ref()));
    let preview = preview_pane(&editor);
    let content = view! {
        <div class="db-page db-studio">
            <div class="db-page-title">
                <div>{breadcrumb(layer)} <h1>{title.clone()}</h1></div>
                <div class="db-actions">
                    <p id="studio-status" class="db-quiet" role="status">
                        {status}
                    </p>
                    // The first button, so Enter in the name field saves and never discards.
                    <button class="db-button db-primary" form="studio-form" name="intent" value="save">
                        "Save"
                    </button>
                    <button id="studio-refresh" class="db-button" form="studio-form" name="intent" value="preview">
                        "Preview"
                    </button>
                    {maybe(
                        published
                            .as_ref()
                            .filter(|_| !is_new)
                            .map(|published| file_commands(cx, layer, &published.change)),
                    )}
                </div>
            </div>
            <div id="studio-alert" class="db-studio-note" role="alert">
                {editor.refusal.clone().map(|refusal| view! { <p>{refusal}</p> })}
            </div>
            {maybe(resumed)}
            {conflict}
            <div class="db-studio-panes">
                <form
                    id="studio-form"
                    class="db-card db-studio-code"
                    method="post"
                    action=STUDIO_EDITOR.path
                    data-person=cx.viewer.id.clone()
                    data-unsaved=unsaved.then_some("")
                    data-problems=problems_as_json(&editor.problems).to_string()
                    data-vocabulary=editor.script.as_ref().map(|_| vocabulary::AS_JSON.clone())
                >
                    <input id="studio-layer" type="hidden" name="layer" value=layer.layer.to_string() />
                    {cx.account_field()}
                    {text.version_field()}
                    {name}
                    {text.markup_field()}
                    <div aria-live="polite">
                        <ul id="studio-problems" class="db-problems" aria-label="Problems">
                            {editor.problems.iter().map(problem).collect::<Html>()}
                        </ul>
                    </div>
                    <p id="studio-keys" class="db-studio-keys" hidden>
                        <kbd>"Ctrl+Space"</kbd>
                        " suggests · "
                        <kbd>"Ctrl+S"</kbd>
                        " saves · "
                        <kbd>"Tab"</kbd>
                        " leaves the editor"
                    </p>
                </form>
                {preview}
                <section id="studio-inspector" class="db-card db-inspector" aria-label="Why does this look so?" hidden>
                    <div class="db-studio-bar">
                        <label for="studio-parts">"Part"</label>
                        <select id="studio-parts"></select>
                    </div>
                    <div id="studio-explanation" class="db-explanation"></div>
                </section>
            </div>
        </div>
        // Async, so that typing need not wait for the preview to stream.
        {editor.script.clone().map(|address| view! { <script type="module" async src=address></script> })}
    };
    Ok(view! { <Page title=format!("{title} – Studio")>{content}</Page> })
}

fn file_commands(cx: &Cx, layer: &NamedLayer, file: &Change) -> Html {
    let address = |path| about_file(path, &layer.layer, &file.name).href();
    html! {
        <a class="db-button" href=address(STUDIO_HISTORY.path)>"History"</a>
        <a class="db-button" href=address("/studio/export") download>"Export"</a>
        <button class="db-button" popovertarget="studio-delete">"Delete"</button>
        <form id="studio-delete" class="db-studio-confirm" popover="auto" method="post" action="/studio/delete">
            <p>{format!("Delete {}.html? You can restore it from its history.", file.name)}</p>
            {hidden("layer", &layer.layer)} {hidden("name", &file.name)} {hidden("based_on", file.version)} {cx.account_field()}
            <div class="db-actions">
                <button class="db-button db-primary">"Delete file"</button>
                <button class="db-button" type="button" popovertarget="studio-delete" popovertargetaction="hide">"Keep it"</button>
            </div>
        </form>
    }
}

fn preview_pane(editor: &Editor) -> AnyView {
    let (cx, scene) = (editor.preview.clone(), editor.text.scene.clone());
    let scenes = SCENES
        .iter()
        .map(|(key, label)| html! { <option value=*key selected=*key == scene>{*label}</option> });
    let scenes: Html = scenes.collect();
    let content = async move |_: Cx| preview::render(&cx, &scene).await;
    let is_broken = editor
        .problems
        .iter()
        .any(|problem| problem.severity == Severity::Broken);
    view! {
        <section class="db-card db-studio-preview" aria-label="Preview">
            <div class="db-studio-bar">
                <label for="studio-scene">"Show"</label>
                <select id="studio-scene" name="scene" form="studio-form">
                    {scenes}
                </select>
                <button
                    id="studio-inspect"
                    class="db-button"
                    type="button"
                    aria-expanded="false"
                    aria-controls="studio-inspector"
                    hidden
                >
                    <Icon name=IconName::Search />
                    "Why does this look so?"
                </button>
            </div>
            <p id="studio-paused" class="db-studio-note" hidden=!is_broken>
                "The preview is paused at the last text that worked. The problems are listed below the editor."
            </p>
            <div id="studio-preview" class="db-studio-stage" tabindex="0" role="group" aria-label="Previewed page">
                <Card fallback=|| view! { <ui::Skeleton rows=5 /> } load=content />
            </div>
        </section>
    }.into_any()
}

fn conflict(mine: &Text, theirs: Option<&Published>) -> AnyView {
    let what_happened = match theirs.map(|theirs| theirs.change.clone()) {
        Some(change) => {
            let saved = async move |cx: Cx| html! { <p>{change.what()} " was saved by " {change.who_and_when(cx.formats().await)} "."</p> };
            view! { <Card load=saved /> }.into_any()
        }
        None => view! { <p>"It was deleted."</p> }.into_any(),
    };
    let saved = theirs.map_or("", |theirs| &theirs.markup);
    view! {
        <section id="studio-conflict" class="db-card db-studio-conflict" aria-labelledby="studio-conflict-title">
            <div>
                <h2 id="studio-conflict-title">"This file changed while you were editing"</h2>
                {what_happened}
                <p>"Your text is in the editor below. Copy into it what you want to keep, then save."</p>
            </div>
            <div class="db-studio-panes">
                <div>
                    <h3>
                        <label for="studio-theirs">"The saved text"</label>
                    </h3>
                    <textarea
                        id="studio-theirs"
                        class="db-code"
                        readonly
                        rows="8"
                        inner_html=verbatim(saved)
                    ></textarea>
                </div>
                <div>
                    <h3>"What saving yours would change"</h3>
                    {diff(saved, &mine.markup)}
                </div>
            </div>
            <div class="db-actions">
                <button class="db-button db-primary" form="studio-form" name="intent" value="save">
                    "Replace it with mine"
                </button>
                <button class="db-button" form="studio-form" name="intent" value="discard" formnovalidate>
                    "Discard mine"
                </button>
            </div>
        </section>
    }.into_any()
}

fn severity(problem: &Diagnostic) -> &'static str {
    match problem.severity {
        Severity::Note => "note",
        Severity::Mistake => "mistake",
        Severity::Broken => "broken",
    }
}

fn problem(problem: &Diagnostic) -> Html {
    html! {
        <li class=format!("db-problem-{}", severity(problem))>
            <span class="db-problem-place">{format!("Line {}", problem.line)}</span>
            <span>{problem.message.clone()} " " <span class="db-quiet">{problem.advice().map(str::to_owned)}</span></span>
        </li>
    }
}

pub fn problems_as_json(problems: &[Diagnostic]) -> Value {
    let as_json = |problem: &Diagnostic| {
        json!({
            "line": problem.line,
            "column": problem.column,
            "severity": severity(problem),
            "message": problem.message,
            "advice": problem.advice(),
        })
    };
    problems.iter().map(as_json).collect()
}
