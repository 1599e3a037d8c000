//! The main navigation: a rail on a wide screen, and a bottom bar on a narrow one.

use crate::{
    Cx, Feature, Html,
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
    Tasks,
    Flows,
    Studio,
    Settings,
    Search,
    /// A page of the site.
    Site,
}

type Entry = (Section, &'static str, &'static str, Icon);

/// All that the bottom bar has room for. It keeps the rest under "More".
const FIRST: [Entry; 5] = [
    (Section::Home, "Home", "/", Icon::Home),
    (Section::Agenda, "Agenda", "/agenda", Icon::Calendar),
    (Section::Mail, "Mail", "/mail", Icon::Mail),
    (Section::People, "People", "/people", Icon::Person),
    (Section::Groups, "Groups", "/groups", Icon::Group),
];
const TASKS: Entry = (Section::Tasks, "Tasks", "/tasks", Icon::Done);
const FLOWS: Entry = (Section::Flows, "Flows", "/flows", Icon::Flow);
const LAST: [Entry; 2] = [
    (Section::Studio, "Studio", "/studio", Icon::Studio),
    (Section::Settings, "Settings", "/settings", Icon::Settings),
];

pub(super) fn navigation(cx: &Cx, current: Section) -> Html {
    let built_in = |(section, label, href, symbol): Entry| {
        link(label, href.into(), symbol, section == current)
    };
    let optional = [
        cx.has(Feature::Tasks).then_some(TASKS),
        cx.viewer.flows.are_configured().then_some(FLOWS),
    ];
    let first: Html = FIRST.into_iter().map(built_in).collect();
    let rest: Html = (optional.into_iter().flatten().map(built_in))
        .chain(site_pages(cx))
        .chain(LAST.map(built_in))
        .collect();
    html! {
        <nav class="db-rail" aria-label="Main">
            {first}
            <button type="button" popovertarget="db-rail-more">{icon(Icon::More)} <span>"More"</span></button>
            <div id="db-rail-more" class="db-rail-more" popover="auto">{rest}</div>
        </nav>
    }
}

fn site_pages(cx: &Cx) -> impl Iterator<Item = Html> {
    let pages = cx.site.pages.iter();
    pages
        .filter(|(name, page)| *name != HOME && page.document.in_navigation())
        .map(|(name, page)| {
            link(
                page.document.title().unwrap_or(name),
                Link::item("/p/", name).href(),
                Icon::Document,
                cx.page.name.as_ref() == Some(name),
            )
        })
}

fn link(label: &str, href: String, symbol: Icon, is_current: bool) -> Html {
    html! {
        <a href=href aria-current=is_current.then_some("page")>{icon(symbol)} <span>{label.to_owned()}</span></a>
    }
}
