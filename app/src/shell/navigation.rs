//! The main navigation: a rail on a wide screen, and a bottom bar on a narrow one.

use super::{PageRequest, PageRoute};
use crate::{
    Cx, Html,
    app::{CUSTOMISE, HOME, PAGES, SITE_PAGE},
    site,
    ui::{Icon, IconName},
};

/// All that the bottom bar has room for. It keeps the rest under "More".
const IN_THE_BAR: usize = 5;

pub(super) fn navigation(cx: &Cx, request: &PageRequest) -> Html {
    let current = request.route.get().map_or("", |page| page.path);
    let is_home = current == CUSTOMISE.path || cx.page.name.as_deref() == Some(site::HOME);
    let current = if is_home { HOME.path } else { current };
    let mut links = Vec::new();
    for page in PAGES {
        match page.listing.filter(|_| (page.is_listed_for)(cx)) {
            Some((label, symbol)) => {
                links.push(link(label, page.path.into(), symbol, covers(page, current)))
            }
            None if page.path == SITE_PAGE.path => links.extend(site_pages(cx)),
            None => {}
        }
    }
    let rest = links.split_off(IN_THE_BAR.min(links.len()));
    html! {
        <nav class="db-rail" aria-label="Main">
            {Html::from_iter(links)}
            <button type="button" popovertarget="db-rail-more"><Icon name=IconName::More /> <span>"More"</span></button>
            <div id="db-rail-more" class="db-rail-more" popover="auto">{Html::from_iter(rest)}</div>
        </nav>
    }
}

fn covers(page: &PageRoute, path: &str) -> bool {
    let below = path.strip_prefix(page.path);
    below.is_some_and(|below| below.is_empty() || below.starts_with('/'))
}

fn site_pages(cx: &Cx) -> impl Iterator<Item = Html> {
    let pages = cx.site.pages.iter();
    pages
        .filter(|(name, page)| *name != site::HOME && page.document.in_navigation())
        .map(|(name, page)| {
            link(
                page.document.title().unwrap_or(name),
                SITE_PAGE.link_to(name).href(),
                IconName::Document,
                cx.page.name.as_ref() == Some(name),
            )
        })
}

fn link(label: &str, href: String, symbol: IconName, is_current: bool) -> Html {
    html! {
        <a href=href aria-current=is_current.then_some("page")><Icon name=symbol /> <span>{label.to_owned()}</span></a>
    }
}
