//! Keeps the person's place when they move within a page: the focus, scroll positions and typed text.

use std::cell::RefCell;

use leptos::prelude::{document, location, window};
use web_sys::{Element, HtmlFormElement, Url};

use super::navigation::CARDS;
use crate::islands::dom::{Dom, find, is_focus_lost};

const OPEN_ROW: &str = ".db-message-link[aria-current]:not(.db-saved *)";

/// Where a move began.
pub struct Origin {
    control: Option<Element>,
    open_row: Option<Element>,
}

impl Origin {
    pub fn new(control: Option<Element>) -> Self {
        let open_row = find(OPEN_ROW);
        Self { control, open_row }
    }

    /// Gives the focus to the control in `card` that has taken the place of ours.
    pub fn restore_focus(&self, card: &Element) {
        let Some(control) = self
            .control
            .as_ref()
            .filter(|control| !control.is_connected())
        else {
            return;
        };
        let name = |one: &Element| {
            one.attribute("aria-label")
                .or_else(|| one.attribute("href"))
                .unwrap_or_else(|| one.text())
        };
        let mut candidates = card.find_all(&control.local_name()).into_iter();
        if is_focus_lost()
            && let Some(twin) = candidates.find(|one| name(one) == name(control))
        {
            twin.take_focus_in_place();
        }
    }

    /// Once the new layout is in place: what a page load would have done.
    pub fn arrive(&self, main: &Element, address: &Url, is_from_history: bool) {
        // The list is not fetched again for each message that is opened from it.
        let is_open =
            |link: &Element| same_query(&link.attribute("href").unwrap_or_default(), address);
        for link in main.find_all(".db-message-link:not(.db-saved *)") {
            link.put_attr("aria-current", is_open(&link).then_some("true"));
        }
        let path = location().pathname().unwrap_or_default();
        for form in document().find_all("form[action]") {
            // Someone may be typing the next search already.
            if form.attribute("action").as_ref() == Some(&path)
                && (is_from_history || !form.has_focus_within())
            {
                let text = address.search_params().get("q").unwrap_or_default();
                form.find("input[type=search]")
                    .inspect(|field| field.set_attr("value", &text));
                form.cast::<HtmlFormElement>().reset();
            }
        }
        if is_from_history {
            return;
        }
        if is_focus_lost() || !main.has_focus_within() {
            window().scroll_to_with_x_and_y(0.0, 0.0);
        }
        document()
            .get_element_by_id(address.hash().trim_start_matches('#'))
            .inspect(|named| named.take_focus());
    }

    /// If the focus has nowhere to return to, it goes to what is new, or to the row that was left.
    pub fn settle_focus(&self, main: &Element, changed: &[Element]) {
        if !is_focus_lost() {
            return;
        }
        let mut sections = changed.iter().filter_map(|card| card.nearest("section"));
        let open_row = self.open_row.as_ref().filter(|row| row.is_visible());
        match (sections.find(|section| section.is_visible()), open_row) {
            (Some(section), _) => {
                section.set_attr("tabindex", "-1");
                section.take_focus_in_place();
            }
            (None, Some(row)) => row.take_focus(),
            (None, None) => main.take_focus_in_place(),
        }
    }
}

fn same_query(link: &str, address: &Url) -> bool {
    Url::new_with_base(link, &address.href()).is_ok_and(|link| link.search() == address.search())
}

/// For each query that has been shown: how far the page, and the box around each card, was scrolled.
#[derive(Default)]
pub struct ScrollPositions(RefCell<Vec<(String, Vec<i32>)>>);

impl ScrollPositions {
    pub fn save(&self, query: &str, main: &Element) {
        let positions = scrollers(main).iter().map(Element::scroll_top).collect();
        let mut saved = self.0.borrow_mut();
        saved.retain(|(earlier, _)| earlier != query);
        saved.push((query.to_owned(), positions));
    }

    pub fn restore(&self, query: &str, main: &Element) {
        if let Some((_, positions)) = self.0.borrow().iter().find(|(saved, _)| saved == query) {
            for (scroller, &position) in scrollers(main).iter().zip(positions) {
                scroller.set_scroll_top(position);
            }
        }
    }
}

fn scrollers(main: &Element) -> Vec<Element> {
    let boxes = main
        .find_all(CARDS)
        .into_iter()
        .filter_map(|card| card.parent_element());
    document()
        .scrolling_element()
        .into_iter()
        .chain(boxes)
        .collect()
}

/// What is typed in forms that a move has taken off the page, until they are back.
#[derive(Default)]
pub struct Drafts(RefCell<Vec<(String, String)>>);

impl Drafts {
    pub fn save(&self, within: &Element) {
        let mut drafts = self.0.borrow_mut();
        for (key, field) in typed_fields(within) {
            drafts.retain(|(earlier, text)| *earlier != key && !text.is_empty());
            drafts.push((key, field.current_value()));
        }
    }

    pub fn restore(&self, main: &Element) {
        for (key, field) in typed_fields(main) {
            let draft = self
                .0
                .borrow()
                .iter()
                .find(|(saved, _)| *saved == key)
                .cloned();
            if let Some((_, text)) =
                draft.filter(|(_, text)| !text.is_empty() && field.current_value().is_empty())
            {
                field.set_current_value(&text);
                field
                    .nearest("details")
                    .inspect(|folded| folded.set_flag("open", true));
            }
        }
    }
}

/// Each by its name and the message or meeting that its form is about.
fn typed_fields(within: &Element) -> impl Iterator<Item = (String, Element)> {
    let fields = within.find_all(".db-write :is(textarea, input:not([type=hidden]))");
    fields.into_iter().filter_map(|field| {
        let subject = field.nearest("form")?.find("[name=message], [name=event]");
        let subject = subject.map(|id| id.current_value()).unwrap_or_default();
        Some((field.attribute("name")? + " " + &subject, field))
    })
}
