//! A card that refreshes: where it is, how old its data is, and how new content goes in.

use std::{cell::Cell, iter::successors, time::Duration};

use leptos::prelude::document;
use web_sys::{Element, Node, js_sys::Date};

use super::updates::{CardState, CardUpdate, RECOVERING, age_in_words};
use crate::islands::{
    dom::{Dom, focused, parse},
    patch::Range,
};

/// `NodeFilter.SHOW_COMMENT`
const COMMENTS: u32 = 0x80;

pub struct Part {
    pub key: String,
    range: Range,
    button: Option<Element>,
    state: Cell<CardState>,
    /// When its data was fetched, by the browser's clock.
    fetched: Cell<Option<f64>>,
    has_failed: Cell<bool>,
}

impl Part {
    pub fn all() -> Vec<Self> {
        let live = document()
            .find_all("[data-live]:not(.db-live *)")
            .into_iter();
        let live = live
            .filter_map(|card| Some(Self::new(card.attribute("data-live")?, Range::whole(&card))));
        let mut all: Vec<_> = live.collect();
        let comments = document().create_tree_walker_with_what_to_show(&document(), COMMENTS);
        while let Some(comment) = comments
            .as_ref()
            .ok()
            .and_then(|walk| walk.next_node().ok()?)
        {
            all.extend(Self::recovering(comment));
        }
        all
    }

    fn recovering(start: Node) -> Option<Self> {
        let text = start.text();
        let (key, _) = text
            .strip_prefix(RECOVERING.0)?
            .strip_prefix(' ')?
            .split_once(' ')?;
        let is_end =
            |node: &Node| node.node_type() == Node::COMMENT_NODE && node.text() == RECOVERING.1;
        let end = successors(start.next_sibling(), Node::next_sibling).find(is_end)?;
        let (parent, ends) = (start.parent_node()?, Some((start, end)));
        Some(Self::new(key.to_owned(), Range { parent, ends }))
    }

    fn new(key: String, range: Range) -> Self {
        let mut buttons = document()
            .find_all("[data-age-of]:not(.db-live *)")
            .into_iter();
        let part = Self {
            button: buttons.find(|button| button.attribute("data-age-of").as_ref() == Some(&key)),
            key,
            range,
            state: Cell::new(CardState::Failed),
            fetched: Cell::default(),
            has_failed: Cell::default(),
        };
        part.read_marks();
        part
    }

    fn read_marks(&self) {
        let (state, mark) = match &self.range.ends {
            Some((start, _)) => (
                start.text().rsplit(' ').next().map(str::to_owned),
                self.old_note(),
            ),
            None => {
                let mark = self.range.parent.find(":scope > template[data-state]");
                (
                    mark.as_ref().and_then(|mark| mark.attribute("data-state")),
                    mark,
                )
            }
        };
        let state = state.as_deref().and_then(CardState::parse);
        self.state.set(state.unwrap_or(CardState::Failed));
        let age = mark.and_then(|mark| mark.attribute("data-age")?.parse::<u32>().ok());
        self.fetched
            .set(age.map(|age| Date::now() - f64::from(age)));
    }

    fn old_note(&self) -> Option<Element> {
        self.range.find_all(".db-old").pop()
    }

    /// It refreshes even while all is well.
    pub fn is_live(&self) -> bool {
        self.range.ends.is_none()
    }

    pub fn is_troubled(&self) -> bool {
        self.has_failed.get() || self.state.get() != CardState::Current
    }

    /// It keeps its content, but for presence, which would pass for current.
    pub fn mark_failed(&self) {
        self.has_failed.set(true);
        for presence in self.range.find_all(".db-presence, .db-presence-label") {
            presence.set_class("db-outdated", true);
        }
    }

    pub fn update(&self, CardUpdate { key, state, html }: CardUpdate) {
        // The server has nothing, and what is shown is better than that.
        if state == CardState::Failed && self.state.get() != CardState::Failed {
            return self.mark_failed();
        }
        let had_focus = focused();
        self.range.patch(&parse(&html));
        if let Some((start, _)) = &self.range.ends {
            start.set_text(&[RECOVERING.0, &key, state.name()].join(" "));
        }
        self.read_marks();
        self.has_failed.set(false);
        if had_focus != focused() {
            // If what had the focus is gone, the keyboard carries on from the top of its card.
            let place = had_focus.filter(|element| element.is_connected());
            place
                .or(self.button.clone())
                .inspect(|place| place.take_focus_in_place());
        }
    }

    pub fn show_age(&self, is_busy: bool) {
        let age = self.fetched.get().map(|fetched| Date::now() - fetched);
        let age = age.map(|age| age_in_words(Duration::from_millis(age as u64)));
        let note = self
            .is_troubled()
            .then(|| self.old_note()?.find(".db-old-age"));
        if let (Some(note), Some(age)) = (note.flatten(), &age) {
            note.set_text(age.as_deref().unwrap_or("a moment"));
        }
        let Some(button) = &self.button else { return };
        let (short, updated) = match age {
            Some(Some(age)) => (age.clone(), format!("Updated {age} ago. ")),
            Some(None) => ("now".into(), "Updated just now. ".into()),
            None => Default::default(),
        };
        let (state, failure) = match self.has_failed.get() || self.state.get() == CardState::Old {
            true => ("failed", "The last refresh failed. "),
            false => ("", ""),
        };
        let title = button.attribute("data-title").unwrap_or_default();
        let label = format!("{updated}{failure}Refresh {title}");
        button.set_attr("aria-label", &label);
        button.set_attr("title", &label);
        button.set_attr("data-state", if is_busy { "busy" } else { state });
        button
            .last_element_child()
            .inspect(|text| text.set_text(&short));
    }
}
