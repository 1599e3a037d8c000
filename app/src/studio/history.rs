//! A file's versions, and what one of them changed.

use super::{Change, NamedLayer, about_file, breadcrumb, diff::diff, editor_address, hidden};
use leptos::prelude::*;

use crate::{
    Cx, Html,
    app::STUDIO_HISTORY,
    html::maybe,
    shell::{Card, Page, PageError, PageRequest},
    ui,
};

pub struct History {
    pub layer: NamedLayer,
    /// Newest first.
    pub changes: Vec<Change>,
    pub shown: Change,
    /// The text after the change shown, and before it.
    pub markup: String,
    pub earlier_markup: String,
    /// None while the file is deleted.
    pub current_version: Option<u64>,
}

#[component]
pub fn HistoryPage() -> Result<impl IntoView, PageError> {
    let request = PageRequest::current();
    let cx = &request.cx;
    let history: History = request.data()?;
    let History {
        layer,
        changes,
        shown,
        current_version,
        ..
    } = history;
    let (in_layer, shown_version) = (layer.layer.clone(), shown.version);
    let list = async move |cx: Cx| {
        let formats = cx.formats().await;
        let rows = changes.iter().map(|change| {
            let address = about_file(STUDIO_HISTORY.path, &in_layer, &change.name).with("version", change.version);
            html! {
                <li>
                    <a href=address.href() aria-current=(change.version == shown_version).then_some("true")>
                        <strong>{change.what()}</strong> " " <span class="db-quiet">{change.who_and_when(formats)}</span>
                    </a>
                </li>
            }
        });
        html! { <ul class="db-studio-versions">{rows.collect::<Html>()}</ul> }
    };
    let is_current = current_version == Some(shown.version);
    let restore = (!is_current && !shown.deleted).then(|| html! {
        <form method="post" action="/studio/restore">
            {hidden("layer", &layer.layer)} {hidden("name", &shown.name)} {hidden("version", shown.version)} {cx.account_field()}
            {maybe(current_version.map(|version| hidden("based_on", version)))}
            <button class="db-button db-primary">"Restore this version"</button>
        </form>
    });
    let whole = (!shown.deleted).then(|| html! {
        <details><summary>"The whole text"</summary> <div class="db-code db-studio-text">{history.markup.clone()}</div></details>
    });
    let title = format!("History of {}.html", shown.name);
    let content = view! {
        <div class="db-page db-studio">
            <div class="db-page-title">
                <div>{breadcrumb(&layer)} <h1>{title.clone()}</h1></div>
                {current_version
                    .map(|_| {
                        view! {
                            <a class="db-button" href=editor_address(&layer.layer, &shown.name)>
                                "Back to the editor"
                            </a>
                        }
                    })}
            </div>
            <div class="db-studio-columns db-studio-history">
                <nav class="db-card" aria-label="Versions">
                    <Card fallback=|| view! { <ui::Skeleton rows=2 /> } load=list />
                </nav>
                <section class="db-card db-studio-section" aria-labelledby="studio-version">
                    <div class="db-page-title">
                        <h2 id="studio-version">
                            {shown.what()} " " {is_current.then(|| view! { <span class="db-count">"Current"</span> })}
                        </h2>
                        {maybe(restore)}
                    </div>
                    <p class="db-studio-hint">
                        "What this changed. Restoring a version saves it as a new one, so nothing is lost."
                    </p>
                    {diff(&history.earlier_markup, &history.markup)}
                    {maybe(whole)}
                </section>
            </div>
        </div>
    };
    Ok(view! { <Page title=title>{content}</Page> })
}
