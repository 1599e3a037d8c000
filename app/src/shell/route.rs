//! What the table of pages says about each.

use leptos::prelude::AnyView;
use leptos_router::{PartialPathMatch, PathSegment, PossibleRouteMatch};

use super::PageError;
use crate::{Cx, links::Link, ui::IconName};

type View = fn() -> Result<AnyView, PageError>;

pub struct PageRoute {
    /// In axum's form: `{name}` stands for one segment.
    pub path: &'static str,
    /// A handler of the server's own loads its data, and passes that on to the page.
    pub has_server_data: bool,
    pub(super) view: View,
    pub(super) holds_forms: bool,
    pub(super) moves_in_place: bool,
    pub(super) listing: Option<(&'static str, IconName)>,
    pub(super) is_listed_for: fn(&Cx) -> bool,
}

impl PageRoute {
    pub(crate) const fn new(path: &'static str, view: View) -> Self {
        Self {
            path,
            has_server_data: false,
            view,
            holds_forms: false,
            moves_in_place: false,
            listing: None,
            is_listed_for: |_| true,
        }
    }

    pub(crate) const fn with_server_data(mut self) -> Self {
        self.has_server_data = true;
        self
    }

    /// A card that failed is not asked for again, since that could undo what has been typed.
    pub(crate) const fn holding_forms(mut self) -> Self {
        self.holds_forms = true;
        self
    }

    /// A link or form that changes only its query fetches the cards that differ, and no new page.
    pub(crate) const fn moving_in_place(mut self) -> Self {
        self.moves_in_place = true;
        self
    }

    /// Gives it a link in the navigation, which is also current for the pages below its path.
    pub(crate) const fn listed(mut self, label: &'static str, icon: IconName) -> Self {
        self.listing = Some((label, icon));
        self
    }

    pub(crate) const fn listed_if(mut self, is_listed_for: fn(&Cx) -> bool) -> Self {
        self.is_listed_for = is_listed_for;
        self
    }

    pub(crate) fn link(&self) -> Link {
        Link::to(self.path)
    }

    /// With `key` in place of the path's parameter.
    pub(crate) fn link_to(&self, key: &str) -> Link {
        let (start, rest) = self.path.split_once('{').unwrap_or((self.path, ""));
        Link::item(start, key).then(rest.split_once('}').map_or("", |(_, end)| end))
    }

    fn segments(&self) -> impl Iterator<Item = &'static str> {
        self.path.split('/').filter(|segment| !segment.is_empty())
    }
}

fn parameter(segment: &str) -> Option<&str> {
    segment.strip_prefix('{')?.strip_suffix('}')
}

impl PossibleRouteMatch for &'static PageRoute {
    fn optional(&self) -> bool {
        false
    }

    fn test<'a>(&self, path: &'a str) -> Option<PartialPathMatch<'a>> {
        let mut given = path.split('/').filter(|segment| !segment.is_empty());
        let mut params = Vec::new();
        for segment in self.segments() {
            let given = given.next()?;
            match parameter(segment) {
                Some(name) => params.push((name.into(), given.to_owned())),
                None if segment == given => {}
                None => return None,
            }
        }
        (given.next().is_none()).then(|| PartialPathMatch::new("", params, path))
    }

    fn generate_path(&self, path: &mut Vec<PathSegment>) {
        path.extend(self.segments().map(|segment| match parameter(segment) {
            Some(name) => PathSegment::Param(name.into()),
            None => PathSegment::Static(segment.into()),
        }));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::app::{FLOW_FORM, PAGES};

    #[test]
    fn no_page_is_hidden_by_one_before_it() {
        for page in PAGES {
            let address = page.path.replace(['{', '}'], "");
            let first = PAGES.iter().find(|one| one.test(&address).is_some());
            assert_eq!(first.map(|first| first.path), Some(page.path));
        }
    }

    #[test]
    fn a_key_stays_one_segment_of_its_link() {
        assert_eq!(FLOW_FORM.link_to("a/b?").href(), "/flows/a%2Fb%3F/form");
    }
}
