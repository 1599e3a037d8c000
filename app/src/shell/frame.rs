//! What surrounds the content of a signed-in page.

use leptos::prelude::Owner;

use super::{Chrome, Section, navigation::navigation};
use crate::{
    Cx, Feature, Html, Params,
    islands::PersonCardFlyout,
    ui::{Icon, icon},
};

pub(super) fn frame(
    cx: &Cx,
    chrome: &Chrome,
    current: Section,
    account: Html,
    content: Html,
) -> Html {
    html! {
        <a class="db-skip-link" href="#main">"Skip to content"</a>
        <header class="db-top-bar">
            {chrome.brand(cx.site.logo.as_ref())}
            {search_field(cx, current)}
            {account}
        </header>
        {navigation(cx, current)}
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
