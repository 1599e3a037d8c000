//! The top bar and navigation of a signed-in page.

use leptos::prelude::Owner;

use super::Chrome;
use crate::{
    Cx, Feature, Html, Params,
    islands::PersonCardFlyout,
    links::Link,
    site::HOME,
    ui::{Icon, icon},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Section {
    Home,
    Agenda,
    Mail,
    People,
    Groups,
    Flows,
    Studio,
    Settings,
    Search,
    /// A page of the site.
    Site,
}

const NAVIGATION: [(Section, &str, &str, Icon); 7] = [
    (Section::Home, "Home", "/", Icon::Home),
    (Section::Agenda, "Agenda", "/agenda", Icon::Calendar),
    (Section::Mail, "Mail", "/mail", Icon::Mail),
    (Section::People, "People", "/people", Icon::Person),
    (Section::Groups, "Groups", "/groups", Icon::Group),
    (Section::Studio, "Studio", "/studio", Icon::Studio),
    (Section::Settings, "Settings", "/settings", Icon::Settings),
];

pub(super) fn frame(
    cx: &Cx,
    chrome: &Chrome,
    current: Section,
    account: Html,
    content: Html,
) -> Html {
    let link = |label: &str, href: String, symbol, is_current: bool| {
        html! {
            <a href=href aria-current=is_current.then_some("page")>{icon(symbol)} <span>{label.to_owned()}</span></a>
        }
    };
    let mut links: Vec<_> = NAVIGATION
        .map(|(section, label, href, symbol)| link(label, href.into(), symbol, section == current))
        .into();
    let site_pages = cx
        .site
        .pages
        .iter()
        .filter(|(name, page)| *name != HOME && page.document.in_navigation());
    if cx.viewer.flows.are_configured() {
        let flows = link(
            "Flows",
            "/flows".into(),
            Icon::Flow,
            current == Section::Flows,
        );
        links.insert(links.len() - 2, flows);
    }
    let before_studio = links.len() - 2;
    links.splice(
        before_studio..before_studio,
        site_pages.map(|(name, page)| {
            link(
                page.document.title().unwrap_or(name),
                Link::item("/p/", name).href(),
                Icon::Document,
                cx.page.name.as_ref() == Some(name),
            )
        }),
    );
    html! {
        <a class="db-skip-link" href="#main">"Skip to content"</a>
        <header class="db-top-bar">
            {chrome.brand(cx.site.logo.as_ref())}
            {search_field(cx, current)}
            {account}
        </header>
        <nav class="db-rail" aria-label="Main">{links.into_iter().collect::<Html>()}</nav>
        {main_part(cx, chrome, content)}
    }
}

/// `head.js` gives it its shortcut. A narrow screen shows the link in its place.
fn search_field(cx: &Cx, current: Section) -> Html {
    let text = (current == Section::Search).then(|| Params::of_page(cx).owned("q"));
    let placeholder = match cx.has(Feature::SharePoint) {
        true => "Search people, mail, events and files",
        false => "Search people, mail and events",
    };
    html! {
        <form class="db-field db-top-search" role="search" aria-label="Everything" action="/search">
            {icon(Icon::Search)}
            <input type="search" name="q" maxlength="200" dir="auto" value=text.flatten() placeholder=placeholder
                aria-label="Search everything" aria-keyshortcuts="Control+K Meta+K" />
            <kbd aria-hidden="true">"Ctrl K"</kbd>
        </form>
        <a class="db-top-search-link" href="/search" aria-label="Search">{icon(Icon::Search)}</a>
    }
}

/// A host has navigation of its own. Ours shows only once a link has led to another page.
pub(super) fn frame_in_host(cx: &Cx, chrome: &Chrome, content: Html) -> Html {
    let mark = chrome.demo_mark();
    let content = html! { {content} {mark} };
    html! {
        <nav class="db-way-back" aria-label="Way back"><button type="button">"Back"</button> <a href="/">"Home"</a></nav>
        {main_part(cx, chrome, content)}
    }
}

fn main_part(cx: &Cx, chrome: &Chrome, content: Html) -> Html {
    // An island needs an owner, which frees its signals when dropped.
    let flyout = Owner::new().with(|| html! { <PersonCardFlyout /> });
    html! {
        <main id="main" tabindex="-1">{super::safe_mode::banner(cx)} {content}</main>
        {flyout}
        {chrome.hydration()}
    }
}
