//! Where admins choose the groups that have a layer, and their order.

use dayboard_graph::Window;

use super::{NamedLayer, hidden, layer_address, overview::layer_list};
use leptos::prelude::*;

use crate::{
    Cx, Html, Layer,
    app::STUDIO_GROUPS,
    components::groups::{entry, kind},
    shell::{Card, Page, PageError, PageRequest},
    ui::{self, IconName, SearchForm, Subject},
};

const RESULTS_SHOWN: usize = 20;

#[component]
pub fn GroupLayersPage() -> Result<impl IntoView, PageError> {
    let request = PageRequest::current();
    let (cx, search) = (&request.cx, request.params.search()?);
    let layers: &Vec<NamedLayer> = &request.data()?;
    let groups: Vec<_> = layers
        .iter()
        .filter(|named| matches!(named.layer, Layer::Group(_)))
        .cloned()
        .collect();
    let rows = groups
        .iter()
        .enumerate()
        .map(|(place, group)| row(cx, group, place, groups.len()));
    let list = match groups.is_empty() {
        true => html! {
            <ui::EmptyState icon=IconName::Group title="No group has templates yet"
                hint="Search for a group below, and add it." />
        },
        false => html! { <ul class="db-studio-rows">{rows.collect::<Html>()}</ul> },
    };
    let results = search.clone().map(
        |text| view! { <Card fallback=|| view! { <ui::Skeleton rows=3 /> } load=|cx| results(cx, text, groups) /> },
    );
    let content = view! {
        <div class="db-page db-studio db-studio-overview">
            <div>
                <h1>"Studio"</h1>
                <p class="db-quiet">"Give a group templates of its own."</p>
            </div>
            <div class="db-studio-columns">
                {layer_list(layers, None)} <div class="db-studio-stack">
                    <section class="db-card db-studio-section" aria-labelledby="studio-groups">
                        <h2 id="studio-groups">"Groups with templates"</h2>
                        <p class="db-studio-hint">"For someone in several of these, the higher group wins."</p>
                        {list}
                    </section>
                    <section class="db-card db-studio-section" aria-labelledby="studio-add">
                        <h2 id="studio-add">"Add a group"</h2>
                        <SearchForm page=&STUDIO_GROUPS label="Search groups" text=search />
                        {results}
                    </section>
                </div>
            </div>
        </div>
    };
    Ok(view! { <Page title="Groups – Studio">{content}</Page> })
}

fn row(cx: &Cx, group: &NamedLayer, place: usize, count: usize) -> Html {
    let (name, confirm) = (&group.name, format!("studio-remove-{place}"));
    html! {
        <li>
            <a class="db-studio-file" href=layer_address(&group.layer)><bdi>{name.clone()}</bdi></a>
            <form class="db-actions" method="post" action=STUDIO_GROUPS.path>
                {hidden("layer", &group.layer)} {cx.account_field()}
                <button class="db-button" name="intent" value="up" disabled=place == 0 aria-label=format!("Move up: {name}")>"Move up"</button>
                <button class="db-button" name="intent" value="down" disabled=place + 1 == count aria-label=format!("Move down: {name}")>"Move down"</button>
                <button class="db-button" type="button" popovertarget=confirm.clone() aria-label=format!("Remove {name}")>"Remove"</button>
                <div id=confirm.clone() class="db-studio-confirm" popover="auto">
                    <p>"Remove " <bdi>{name.clone()}</bdi> "? Its files stop applying to its members."</p>
                    <div class="db-actions">
                        <button class="db-button db-primary" name="intent" value="remove">"Remove group"</button>
                        <button class="db-button" type="button" popovertarget=confirm.clone() popovertargetaction="hide">"Keep it"</button>
                    </div>
                </div>
            </form>
        </li>
    }
}

async fn results(cx: Cx, text: String, added: Vec<NamedLayer>) -> Html {
    let found = match cx
        .graph
        .search_groups(&text, Window::first(RESULTS_SHOWN))
        .await
    {
        Ok(page) if page.items.is_empty() => {
            return html! {
                <ui::EmptyState icon=IconName::Search title="No groups found" hint="Try the start of a word in its name." />
            };
        }
        Ok(page) => page.items,
        Err(error) => return ui::problem(&cx, Subject::GROUPS, &error),
    };
    let rows = found.iter().filter_map(|group| {
        let layer = Layer::Group(group.id.as_deref()?.to_lowercase());
        let name = group.display_name.as_deref();
        let action = match added.iter().any(|named| named.layer == layer) {
            true => html! { <span class="db-tag">"Added"</span> },
            false => html! {
                <form method="post" action=STUDIO_GROUPS.path>
                    {hidden("layer", &layer)} {cx.account_field()}
                    <button class="db-button" name="intent" value="add" aria-label=format!("Add {}", name.unwrap_or("this group"))>"Add"</button>
                </form>
            },
        };
        Some(html! { <li>{entry(IconName::Group, name, kind(group), None)} {action}</li> })
    });
    html! { <ul class="db-studio-rows">{rows.collect::<Html>()}</ul> }
}
