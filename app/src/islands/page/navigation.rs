//! Follows a link or form that leads to the same page, and fetches only the cards that differ.
//! Whatever goes wrong, the browser loads the address as it would have without us.

use std::{cell::RefCell, time::Duration};

use leptos::prelude::*;
use wasm_bindgen::JsValue;
use web_sys::{Element, Event, MouseEvent, Node, SubmitEvent, Url};

use super::{
    Refresher,
    place::{Origin, ScrollPositions},
    updates::{CardUpdate, NAVIGATION_HEADER},
};
use crate::islands::{
    dom::{Dom, fields_of, find, focused, is_modified, on, parse, target},
    fetch::{FetchError, fetch},
    patch::Range,
    task::{Latest, is_streaming, sleep, spawn},
};

/// Fired when the address has changed, before the content does.
pub const NAVIGATED: &str = "dayboard:navigated";
const MAIN: &str = "main[data-in-place]";
/// `data-shows` is a fingerprint of what the card shows.
pub(super) const CARDS: &str = "[data-shows]:not(.db-live *)";

enum Cause {
    /// A link, or the control that sent a form.
    Followed(Element),
    BackOrForward,
    /// An action has changed the data, and the address stays.
    Change,
}

pub struct Navigator {
    refresher: &'static Refresher,
    announcement: RwSignal<String>,
    running: Latest,
    /// The query of the address that is shown.
    shown: RefCell<String>,
    scrolls: ScrollPositions,
}

impl Navigator {
    pub fn start(refresher: &'static Refresher, announcement: RwSignal<String>) -> &'static Self {
        let this: &Self = Box::leak(Box::new(Self {
            refresher,
            announcement,
            running: Latest::default(),
            shown: RefCell::new(location().search().unwrap_or_default()),
            scrolls: ScrollPositions::default(),
        }));
        on("click", move |event| _ = this.on_click(&event));
        on("submit", move |event| _ = this.on_submit(&event));
        on("popstate", move |_: Event| {
            // A change of fragment alone is the browser's business.
            let has_moved = location()
                .search()
                .is_ok_and(|query| query != *this.shown.borrow());
            if has_moved || this.running.is_running() {
                spawn(this.go(location().href().unwrap_or_default(), Cause::BackOrForward));
            }
        });
        this
    }

    fn on_click(&'static self, click: &MouseEvent) -> Option<()> {
        let link = target(
            click,
            "a[href]:not([target], [download], [href=''], [href^='#'])",
        )?;
        let address = resolve(&link.attribute("href").filter(|_| !is_modified(click))?)?;
        self.follow(click, &address, link)
    }

    fn on_submit(&'static self, event: &SubmitEvent) -> Option<()> {
        let form = target(event, "form[action]:not([method=post i], [target])")?;
        let address = resolve(&form.attribute("action")?)?;
        address.set_search(&String::from(
            fields_of(&form, event.submitter().as_deref())?.to_string(),
        ));
        self.follow(event, &address, focused().unwrap_or(form))
    }

    fn follow(&'static self, event: &Event, address: &Url, control: Element) -> Option<()> {
        let is_here = address.origin() == location().origin().ok()?
            && address.pathname() == location().pathname().ok()?;
        find(MAIN).filter(|_| is_here && !event.default_prevented() && !is_streaming())?;
        event.prevent_default();
        spawn(self.go(address.href(), Cause::Followed(control)));
        Some(())
    }

    /// Renews every card, and keeps what is typed in them.
    pub async fn reload_cards(&self) {
        // A move that is under way may have fetched its cards before the change.
        while self.running.is_running() || is_streaming() {
            sleep(Duration::from_millis(100)).await;
        }
        self.go(location().href().unwrap_or_default(), Cause::Change)
            .await;
    }

    async fn go(&self, address: String, cause: Cause) -> Option<()> {
        let (main, address) = (find(MAIN)?, resolve(&address)?);
        self.refresher.pause();
        self.announcement.set(String::new());
        main.set_flag("data-moving", true);
        let outcome = self.running.run(self.load(&main, &address, &cause)).await?;
        main.set_flag("data-moving", false);
        self.refresher.resume();
        match (outcome, cause) {
            (Ok(()), _) | (Err(_), Cause::Change) => Some(()),
            (Err(_), _) if location().href().ok()? == address.href() => location().reload().ok(),
            (Err(_), _) => location().assign(&address.href()).ok(),
        }
    }

    async fn load(&self, main: &Element, address: &Url, cause: &Cause) -> Result<(), FetchError> {
        let left = self.shown.borrow().clone();
        let is_again = address.search() == left;
        let whole = main
            .find_all(CARDS)
            .into_iter()
            .filter(|card| !card.is("[aria-busy]"));
        let kept: Vec<_> = whole.filter(|_| !is_again).collect();
        let fingerprints: Vec<_> = kept
            .iter()
            .filter_map(|card| card.attribute("data-shows"))
            .collect();
        self.scrolls.save(&left, main);
        // Never empty, since a proxy might then drop it.
        let header = (NAVIGATION_HEADER, &*(fingerprints.join(" ") + " -"));
        let mut answer = fetch(&address.href(), Some(header), None).await?;
        let layout = CardUpdate::next_of(&mut answer).await?;
        let layout = layout.and_then(|layout| parse(&layout.html).find(MAIN));
        let layout = layout.ok_or(FetchError::Failed)?;

        if matches!(cause, Cause::Followed(_)) && address.href() != location().href()? {
            window()
                .history()?
                .push_state_with_url(&JsValue::NULL, "", Some(&address.href()))?;
        }
        self.shown.replace(address.search());
        let origin = match cause {
            Cause::Followed(control) => Some(Origin::new(Some(control.clone()))),
            Cause::BackOrForward => Some(Origin::new(focused())),
            Cause::Change => None,
        };
        origin
            .as_ref()
            .inspect(|_| main.fire(NAVIGATED, &JsValue::NULL, true));
        let mut page = Exchange {
            main,
            origin,
            changed: Vec::new(),
            waiting: Vec::new(),
        };
        page.lay_out(&layout, &kept, &fingerprints)?;
        let settle_scroll = || {
            if matches!(cause, Cause::BackOrForward) {
                self.scrolls.restore(&address.search(), main);
            }
        };
        if let Some(origin) = &page.origin {
            origin.arrive(main, address, matches!(cause, Cause::BackOrForward));
        }
        while !page.waiting.is_empty() {
            settle_scroll();
            page.receive(
                CardUpdate::next_of(&mut answer)
                    .await?
                    .ok_or(FetchError::Failed)?,
            );
        }

        let subject = main
            .find("[data-page-title]")
            .and_then(|one| one.attribute("data-page-title"));
        let title = subject
            .or_else(|| layout.attribute("data-in-place"))
            .unwrap_or_default();
        document().set_title(&format!("{title} – Dayboard"));
        if let Some(origin) = &page.origin {
            origin.settle_focus(main, &page.changed);
            self.announcement.set(summary(main, &page.changed));
        }
        settle_scroll();
        Ok(())
    }
}

fn resolve(address: &str) -> Option<Url> {
    Url::new_with_base(address, &location().href().ok()?).ok()
}

/// Puts the answer into the page, piece by piece.
struct Exchange<'a> {
    main: &'a Element,
    /// `None` if the cards show the same things as before, and so are patched.
    origin: Option<Origin>,
    changed: Vec<Element>,
    waiting: Vec<Element>,
}

impl Exchange<'_> {
    fn lay_out(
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
            let placeholder = content.find(".db-slot");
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

    fn receive(&mut self, update: CardUpdate) {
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
fn summary(main: &Element, changed: &[Element]) -> String {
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
