//! Tells `public/events.js` which events to fire. An event that nobody names costs nothing.

use dayboard_graph::{GraphError, Json};
use serde::Serialize;

use crate::{Cx, Html, Site, components::VOCABULARY};

#[derive(Clone, Copy)]
pub(crate) enum When {
    Shown,
    /// When the element that holds the mark is clicked.
    Clicked,
}

/// The detail of `dataChange`.
#[derive(Serialize)]
pub(crate) struct DataChange<'a> {
    response: Option<&'a Json>,
    error: Option<serde_json::Value>,
}

impl<'a> DataChange<'a> {
    pub fn new(loaded: Result<Option<&'a Json>, &GraphError>) -> Self {
        Self {
            response: loaded.ok().flatten(),
            error: loaded.err().map(super::error_fields),
        }
    }
}

pub(crate) fn listened_for(site: &Site, page: Option<&str>) -> Vec<&'static str> {
    let declared = VOCABULARY
        .iter()
        .flat_map(|declaration| declaration.events)
        .map(|(name, _)| *name);
    let names = declared.chain(["templateRendered", "refresh"]);
    let own = page.and_then(|name| site.pages.get(name));
    let documents = || site.templates.iter().chain(own.map(|page| &page.document));
    names
        .filter(|name| {
            site.scripts_of(page)
                .any(|script| script.text.contains(name))
                || documents().any(|document| document.handles(name))
        })
        .collect()
}

impl Cx {
    pub(crate) fn is_listened_for(&self, name: &str) -> bool {
        self.page.listened_for.contains(&name)
    }

    /// An inert mark that makes the component around it fire `name`.
    pub(crate) fn fires<D: Serialize>(
        &self,
        when: When,
        name: &'static str,
        detail: impl FnOnce() -> D,
    ) -> Html {
        if !self.is_listened_for(name) || self.is_stopped() {
            return Html::default();
        }
        let detail = serde_json::to_string(&detail()).unwrap_or_default();
        if !self.afford_bytes(detail.len()) {
            return Html::default();
        }
        let when = match when {
            When::Shown => "shown",
            When::Clicked => "clicked",
        };
        html! { <template data-fires=name data-when=when data-detail=detail></template> }
    }
}
