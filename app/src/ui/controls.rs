use dayboard_graph::Page;
use dayboard_locale::Formats;
use leptos::{prelude::*, tachys::html::InertElement};

use super::{Icon, IconName};
use crate::{PageRoute, html::maybe, links::Link, params::Paging};

#[component]
pub(crate) fn ExternalLink<Content: IntoView + 'static>(
    href: String,
    class: &'static str,
    children: TypedChildren<Content>,
) -> impl IntoView {
    view! {
        <a class=class href=href target="_blank" rel="noopener noreferrer">
            {children.into_inner()().into_inner()}
        </a>
    }
}

#[component]
pub(crate) fn SearchForm(
    page: &'static PageRoute,
    label: &'static str,
    text: Option<String>,
    /// The query parameters that a new search does not reset.
    #[prop(optional)]
    kept: Vec<(&'static str, String)>,
) -> impl IntoView {
    let kept = kept
        .into_iter()
        .map(|(name, value)| view! { <input type="hidden" name=name value=value /> });
    view! {
        <form class="db-search-form" role="search" aria-label=label action=page.path>
            <div class="db-field">
                <Icon name=IconName::Search />
                <input
                    type="search"
                    name="q"
                    maxlength="200"
                    dir="auto"
                    value=text
                    placeholder=label
                    aria-label=label
                />
            </div>
            {kept.collect_view()}
            <button class="db-button" type="submit">
                "Search"
            </button>
        </form>
    }
}

/// Links to alternative views of one list.
#[component]
pub(crate) fn Tabs(
    label: &'static str,
    /// Label, address and whether it is the current one.
    choices: [(&'static str, Link, bool); 2],
) -> impl IntoView {
    let links = choices.map(|(label, link, current)| {
        view! {
            <a href=link.href() aria-current=current.then_some("true")>
                {label}
            </a>
        }
    });
    view! {
        <nav class="db-tabs" aria-label=label>
            {links}
        </nav>
    }
}

/// Its `data-summary` is what a screen reader hears after a move within the page.
#[component]
pub(crate) fn Pager<'a, T>(
    formats: &'a Formats,
    list: Link,
    paging: Paging,
    page: &'a Page<T>,
) -> InertElement {
    let count = |number: usize| formats.count(number as u64);
    let skipped = paging.window().skip;
    let of_total = page
        .total
        .map(|total| format!(" of {}", count(total)))
        .unwrap_or_default();
    let range = (!page.items.is_empty()).then(|| {
        format!(
            "{}–{}{of_total}",
            count(skipped + 1),
            count(skipped + page.items.len())
        )
    });
    let summary = range
        .as_ref()
        .map_or("Nothing to show".into(), |range| format!("Showing {range}"));
    if paging.number == 1 && !page.more {
        return html! { <template data-summary=summary></template> }.into_render();
    }
    let to = |number: usize| list.clone().with("page", number).href();
    let previous = (paging.number > 1).then(|| html! {
        <a class="db-button" rel="prev" href=to(paging.number - 1)><Icon name=IconName::Previous /> "Previous"</a>
    });
    let next = page.more.then(|| {
        html! {
            <a class="db-button" rel="next" href=to(paging.number + 1)>"Next" <Icon name=IconName::Next /></a>
        }
    });
    html! {
        <nav class="db-pager" aria-label="Pages" data-summary=summary>
            <span class="db-quiet">{range}</span>
            {maybe(previous)}
            {maybe(next)}
        </nav>
    }
    .into_render()
}
