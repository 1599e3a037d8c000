//! Puts the answer to a move into the page, piece by piece.

use web_sys::{Element, Node};

use super::{navigation::CARDS, place::Origin, updates::CardUpdate};
use crate::islands::{
    dom::{Dom, parse},
    fetch::FetchError,
    patch::Range,
};

pub struct Exchange<'a> {
    pub main: &'a Element,
    /// `None` if the cards show the same things as before, and so are patched.
    pub origin: Option<Origin>,
    pub changed: Vec<Element>,
    pub waiting: Vec<Element>,
}

impl Exchange<'_> {
    pub fn lay_out(
        &mut self,
        layout: &Element,
        kept: &[Element],
        fingerprints: &[String],
    ) -> Result<(), FetchError> {
        let mut contents = Vec::new();
        for card in layout.find_all(CARDS) {
            let content = parse("");
            while let Some(child) = card.first_child() {
                content.add(&child);
            }
            contents.push((card.attribute("data-shows"), content));
        }
        Range::whole(self.main).patch(layout);
        for (card, (fingerprint, content)) in self.main.find_all(CARDS).into_iter().zip(contents) {
            if let Some(place) = fingerprints
                .iter()
                .position(|one| Some(one) == fingerprint.as_ref())
            {
                // The server sent nothing for it, so its content must be here already.
                (kept[place] == card)
                    .then_some(())
                    .ok_or(FetchError::Failed)?;
                continue;
            }
            let placeholder = content.cast::<Element>().first_element_child();
            let placeholder = placeholder.filter(|first| first.is(".db-slot"));
            // A card without a skeleton is small, and keeps its content until the new one is here.
            if placeholder
                .as_ref()
                .is_none_or(|slot| self.origin.is_some() && slot.first_element_child().is_some())
            {
                self.fill(&card, &content);
            }
            if placeholder.is_some() {
                card.set_busy(self.origin.is_some());
                self.waiting.push(card.clone());
            }
            self.changed.push(card);
        }
        Ok(())
    }

    pub fn receive(&mut self, update: CardUpdate) {
        let is_for = |card: &Element| card.attribute("data-shows").as_ref() == Some(&update.key);
        if let Some(place) = self.waiting.iter().position(is_for) {
            let card = self.waiting.remove(place);
            self.fill(&card, &parse(&update.html));
            card.set_busy(false);
        }
    }

    fn fill(&self, card: &Element, content: &Node) {
        let Some(origin) = &self.origin else {
            return Range::whole(card).patch(content);
        };
        // Not patched, or a reply that was typed to one message would stay for the next.
        card.replace_content(content);
        origin.restore_focus(card);
        if let Some(scroller) = card.parent_element().filter(|_| !card.has_focus_within()) {
            scroller.set_scroll_top(0);
        }
    }
}

/// For screen readers, which notice no new page.
pub fn summary(main: &Element, changed: &[Element]) -> String {
    let mut words: Vec<_> = main
        .find("h1")
        .map(|heading| heading.text())
        .into_iter()
        .collect();
    for card in changed {
        let marked = |name| card.find(&format!("[{name}]"))?.attribute(name);
        let state = || Some(card.find(".db-state-title")?.text());
        words.extend(
            marked("data-summary")
                .or_else(|| marked("data-page-title"))
                .or_else(state),
        );
    }
    words.join(". ")
}
