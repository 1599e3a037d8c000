//! One layer's files, and the ways to start another.

use super::{
    Change, GALLERY, NamedLayer, about_file, editor_address, hidden, layer_address, starters,
};
use leptos::prelude::*;

use crate::{
    ACCOUNT_FIELD, Cx, Html, Layer,
    app::{STUDIO_EDITOR, STUDIO_GROUPS, STUDIO_HISTORY},
    components::VOCABULARY,
    html::maybe,
    links::Link,
    shell::{Card, Page, PageError, PageRequest},
    ui::{self, Icon, IconName},
};

pub struct Overview {
    /// Those that an admin may edit. Anyone else has only the current one.
    pub layers: Vec<NamedLayer>,
    pub current: NamedLayer,
    pub files: Vec<Change>,
    /// The names of files that were begun and never saved.
    pub new_drafts: Vec<String>,
    /// Newest first.
    pub changes: Vec<Change>,
}

#[component]
pub fn OverviewPage() -> Result<impl IntoView, PageError> {
    let request = PageRequest::current();
    let cx = &request.cx;
    let Overview {
        layers,
        current,
        files,
        new_drafts,
        changes,
    } = request.data()?;
    let is_admin = !layers.is_empty();
    let layer = &current.layer;
    let reach = match layer {
        Layer::Personal => "Only you see what these change.",
        Layer::Group(_) => "These apply to every member of the group, nested groups included.",
        Layer::Organisation => {
            "These apply to everyone. A template marked data-locked beats people’s own."
        }
    };
    let recent = (!changes.is_empty()).then(|| {
        let layer = layer.clone();
        let list = view! { <Card fallback=|| view! { <ui::Skeleton rows=1 /> } load=|cx| change_list(cx, layer, changes) /> };
        view! {
            <section class="db-card db-studio-section" aria-labelledby="studio-changes">
                <h2 id="studio-changes">"Recent changes"</h2>
                {list}
            </section>
        }
    });
    let files = match files.is_empty() && new_drafts.is_empty() {
        true => html! {
            <ui::EmptyState icon=IconName::Studio title="No files yet"
                hint="Pick an example below. You see its effect before you save anything." />
        }
        .into_any(),
        false => {
            let layer = layer.clone();
            let list = |cx| file_list(cx, layer, files, new_drafts);
            view! { <Card fallback=|| view! { <ui::Skeleton rows=1 /> } load=list /> }.into_any()
        }
    };
    let columns = is_admin.then_some("db-studio-columns");
    let content = view! {
        <div class="db-page db-studio db-studio-overview">
            <div>
                <h1>"Studio"</h1>
                <p class="db-quiet">"Change how any part of Dayboard looks, or make a card of your own."</p>
            </div>
            <div class=columns>
                {maybe(is_admin.then(|| layer_list(&layers, Some(layer))))} <div class="db-studio-stack">
                    <section class="db-card db-studio-section" aria-labelledby="studio-files">
                        <div class="db-page-title">
                            <div>
                                <h2 id="studio-files">
                                    <bdi>{current.name.clone()}</bdi>
                                </h2>
                                <p class="db-quiet">{reach}</p>
                            </div>
                            <a class="db-button db-primary" href=new_file(layer).href()>
                                "New file"
                            </a>
                        </div>
                        {files}
                    </section>
                    <section aria-labelledby="studio-examples">
                        <h2 id="studio-examples">"Start from an example"</h2>
                        {examples(layer)}
                    </section>
                    <div class="db-studio-panes">{starter_form(layer)} {import_form(cx, layer)}</div>
                    {recent}
                </div>
            </div>
        </div>
    };
    Ok(view! { <Page title="Studio">{content}</Page> })
}

fn new_file(layer: &Layer) -> Link {
    STUDIO_EDITOR.link().with("layer", layer)
}

/// With no `current` layer, the page is the one for managing groups.
pub(super) fn layer_list(layers: &[NamedLayer], current: Option<&Layer>) -> Html {
    let links = layers.iter().map(|NamedLayer { layer, name }| {
        let symbol = match layer {
            Layer::Personal => IconName::Person,
            Layer::Group(_) => IconName::Group,
            Layer::Organisation => IconName::Company,
        };
        html! { <a href=layer_address(layer) aria-current=(current == Some(layer)).then_some("true")><Icon name=symbol /> <bdi>{name.clone()}</bdi></a> }
    });
    html! {
        <nav class="db-studio-layers" aria-label="Layers">
            {links.collect::<Html>()}
            <a href=STUDIO_GROUPS.path aria-current=current.is_none().then_some("true")><Icon name=IconName::Settings /> "Manage groups"</a>
        </nav>
    }
}

async fn file_list(cx: Cx, layer: Layer, files: Vec<Change>, drafts: Vec<String>) -> Html {
    let formats = cx.formats().await;
    let rows = files.iter().map(|file| html! {
        <li>
            <a class="db-studio-file" href=editor_address(&layer, &file.name)>{format!("{}.html", file.name)}</a>
            <span class="db-quiet">{file.what()} " · " {file.who_and_when(formats)}</span>
        </li>
    });
    let drafts = drafts.iter().filter(|name| files.iter().all(|file| file.name != **name)).map(|name| html! {
        <li>
            <a class="db-studio-file" href=editor_address(&layer, name)>{format!("{name}.html")}</a>
            <span class="db-tag">"Draft, not saved"</span>
        </li>
    });
    html! { <ul class="db-studio-rows">{rows.chain(drafts).collect::<Html>()}</ul> }
}

async fn change_list(cx: Cx, layer: Layer, changes: Vec<Change>) -> Html {
    let formats = cx.formats().await;
    let rows = changes.iter().map(|change| {
        let address = about_file(STUDIO_HISTORY.path, &layer, &change.name).with("version", change.version);
        html! {
            <li>
                <a href=address.href()>{format!("{}.html: {}", change.name, change.what().to_lowercase())}</a>
                <span class="db-quiet">{change.who_and_when(formats)}</span>
            </li>
        }
    });
    html! { <ul class="db-studio-rows">{rows.collect::<Html>()}</ul> }
}

fn examples(layer: &Layer) -> Html {
    let items = GALLERY.iter().enumerate().map(|(place, example)| html! {
        <li>
            <a class="db-card" href=new_file(layer).with("start", example.name).href()>
                <span class=format!("db-avatar db-large db-tile db-tint-{}", place * 3 % 8)><Icon name=example.icon /></span>
                <span><strong>{example.title}</strong> " " <span class="db-quiet">{example.about}</span></span>
            </a>
        </li>
    });
    html! { <ul class="db-studio-gallery">{items.collect::<Html>()}</ul> }
}

fn starter_form(layer: &Layer) -> Html {
    let starters = starters();
    let groups = VOCABULARY.iter().filter(|component| !component.parts.is_empty()).map(|component| {
        let options = starters.iter().filter(|starter| starter.component.tag == component.tag).map(|starter| {
            let name = starter.name();
            html! { <option value=name.clone() selected=name == "agenda_event">{name.replace('_', ": ")}</option> }
        });
        html! { <optgroup label=component.tag>{options.collect::<Html>()}</optgroup> }
    });
    html! {
        <form class="db-card db-studio-section" action=STUDIO_EDITOR.path>
            <h2><label for="studio-start">"Start from the built-in look"</label></h2>
            <p class="db-studio-hint">"Get a part’s markup, and change only what you want."</p>
            {hidden("layer", layer)}
            <div class="db-actions">
                <select id="studio-start" name="start">{groups.collect::<Html>()}</select>
                <button class="db-button">"Open"</button>
            </div>
        </form>
    }
}

fn import_form(cx: &Cx, layer: &Layer) -> Html {
    let address = Link::to("/studio/import")
        .with("layer", layer)
        .with(ACCOUNT_FIELD, &cx.viewer.id);
    html! {
        <form class="db-card db-studio-section" method="post" enctype="multipart/form-data" action=address.href()>
            <h2><label for="studio-import">"Import a file"</label></h2>
            <p class="db-studio-hint">"An .html file opens as a draft, to look over before you save."</p>
            <div class="db-actions">
                <input id="studio-import" type="file" name="file" accept=".html,.htm,text/html" required />
                <button class="db-button">"Import"</button>
            </div>
        </form>
    }
}
