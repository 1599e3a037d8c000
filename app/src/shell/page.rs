//! The document around the content of a signed-in page.

use leptos::prelude::*;

use super::{Card, Order, PageRequest, navigation::navigation, safe_mode::banner};
use crate::{
    Cx, Feature, Html,
    app::{HOME, SEARCH},
    components::login::account_menu,
    html::maybe,
    islands::{Comboboxes, FileLists, FlowDialogs, LivePage, PersonCardFlyout},
    ui::{Icon, IconName},
};

#[component]
pub(crate) fn Page(
    #[prop(into)] title: String,
    /// In place of the request's, for a site page.
    #[prop(optional)]
    cx: Option<Cx>,
    children: Children,
) -> impl IntoView {
    let request = PageRequest::current();
    let (html_document, cx) = (&request.document, cx.as_ref().unwrap_or(&request.cx));
    // First, since the head depends on the cards.
    let content = children();
    if matches!(request.order, Order::Refresh { .. }) {
        return content;
    }
    let moves_in_place = request.route.get().is_some_and(|page| page.moves_in_place);
    let main = view! {
        <main
            id="main"
            tabindex="-1"
            data-in-place=moves_in_place.then(|| title.clone())
            data-scripted=cx.site.client.is_some()
        >
            {banner(cx)}
            {content}
            {maybe(html_document.is_framed().then(|| html_document.demo_mark()))}
        </main>
    };
    if matches!(request.order, Order::Navigation { .. }) {
        return main.into_any();
    }
    let around = match html_document.is_framed() {
        true => view! { <WayBack /> }.into_any(),
        false => view! {
            <TopBar />
            {navigation(cx, &request)}
        }
        .into_any(),
    };
    let more_head = html! { {html_document.site_files(cx)} {way_without_script(&request)} };
    // The body stays open for the late cards. `load_cards` closes it.
    view! {
        {Html::trusted(html_document.head(&title, cx.viewer.preferences.theme, more_head) + "<body>")}
        {around}
        {main}
        <PersonCardFlyout />
        <FlowDialogs />
        <FileLists />
        <Comboboxes />
        <LivePage />
        {html_document.hydration()}
    }
    .into_any()
}

/// Only script can put a late card in its place.
fn way_without_script(request: &PageRequest) -> Html {
    match &request.order {
        Order::Arrival { without_script } if request.has_late_cards() => {
            let leave =
                html! { <meta http-equiv="refresh" content=format!("0;url={without_script}") /> };
            Html::trusted(format!("<noscript>{}</noscript>", leave.into_string()))
        }
        _ => Html::default(),
    }
}

/// It is no part of the page, so a site page's templates do not reach it.
#[component]
fn TopBar() -> impl IntoView {
    let request = PageRequest::current();
    let brand = request.document.brand(request.cx.site.logo.as_ref());
    view! {
        <a class="db-skip-link" href="#main">
            "Skip to content"
        </a>
        <header class="db-top-bar">{brand} <SearchField /> <Card load=account_menu once=true /></header>
    }
}

/// `head.js` gives it its shortcut. A narrow screen shows the link in its place.
#[component]
fn SearchField() -> impl IntoView {
    let request = PageRequest::current();
    let is_on_search = request
        .route
        .get()
        .is_some_and(|page| page.path == SEARCH.path);
    let text = request.params.owned("q").filter(|_| is_on_search);
    let placeholder = match request.cx.has(Feature::SharePoint) {
        true => "Search people, mail, events and files",
        false => "Search people, mail and events",
    };
    view! {
        <form class="db-field db-top-search" role="search" aria-label="Everything" action=SEARCH.path>
            <Icon name=IconName::Search />
            <input
                type="search"
                name="q"
                maxlength="200"
                dir="auto"
                value=text
                placeholder=placeholder
                aria-label="Search everything"
                aria-keyshortcuts="Control+K Meta+K"
            />
            <kbd aria-hidden="true">"Ctrl K"</kbd>
        </form>
        <a class="db-top-search-link" href=SEARCH.path aria-label="Search">
            <Icon name=IconName::Search />
        </a>
    }
}

/// A host has navigation of its own. Ours shows only once a link has led to another page.
#[component]
fn WayBack() -> impl IntoView {
    view! {
        <nav class="db-way-back" aria-label="Way back">
            <button type="button">"Back"</button>
            <a href=HOME.path>"Home"</a>
        </nav>
    }
}
