//! Follows a link or form that leads to the same page, and fetches only the cards that differ.
//! Whatever goes wrong, the browser loads the address as it would have without us.

use std::{
    cell::{Cell, RefCell},
    time::Duration,
};

use leptos::prelude::*;
use wasm_bindgen::JsValue;
use web_sys::{Element, Event, MouseEvent, SubmitEvent, Url, js_sys::Date};

use super::{
    Refresher,
    exchange::{Exchange, summary},
    place::{Drafts, Origin, ScrollPositions},
    updates::{CardUpdate, NAVIGATION_HEADER},
};
use crate::islands::{
    dom::{Dom, fields_of, find, focused, is_modified, on, parse, target},
    fetch::{FetchError, fetch},
    task::{Latest, is_streaming, sleep, spawn},
};

/// Fired when the address has changed, before the content does.
pub const NAVIGATED: &str = "dayboard:navigated";
const MAIN: &str = "main[data-in-place]";
/// `data-shows` is a fingerprint of what the card shows.
pub(super) const CARDS: &str = "[data-shows]:not(.db-live *)";
const LONGEST_KEPT_MS: f64 = 60_000.0;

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
    pub(super) drafts: Drafts,
    /// When every card was last fetched.
    renewed: Cell<f64>,
}

impl Navigator {
    pub fn start(refresher: &'static Refresher, announcement: RwSignal<String>) -> &'static Self {
        let loaded_for = find("html").and_then(|page| page.attribute("data-query"));
        let this: &Self = Box::leak(Box::new(Self {
            refresher,
            announcement,
            running: Latest::default(),
            shown: RefCell::new(loaded_for.unwrap_or_default()),
            scrolls: ScrollPositions::default(),
            drafts: Drafts::default(),
            renewed: Cell::new(Date::now()),
        }));
        on("click", move |event| _ = this.on_click(&event));
        on("submit", move |event| _ = this.on_submit(&event));
        on("popstate", move |_: Event| _ = this.catch_up());
        this.catch_up();
        this
    }

    /// After Back or Forward, which may have come before this island woke.
    fn catch_up(&'static self) -> Option<()> {
        // A change of fragment alone is the browser's business.
        let has_moved = location().search().ok()? != *self.shown.borrow();
        find(MAIN).filter(|_| has_moved || self.running.is_running())?;
        if is_streaming() {
            return location().reload().ok();
        }
        spawn(self.move_to(location().href().ok()?, Cause::BackOrForward));
        Some(())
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
        let is_ours = is_here && !event.default_prevented() && !is_streaming();
        // A site's script listens on the elements that it found, and expects to run for each page.
        find(MAIN).filter(|main| is_ours && !main.is("[data-scripted]"))?;
        event.prevent_default();
        spawn(self.move_to(address.href(), Cause::Followed(control)));
        Some(())
    }

    async fn move_to(&self, address: String, cause: Cause) {
        let has_arrived = self.go(address, cause).await.is_some();
        // Or a list that is kept from move to move would never show what is new.
        if has_arrived && Date::now() - self.renewed.get() > LONGEST_KEPT_MS {
            self.reload_cards().await;
        }
    }

    /// Renews every card, and keeps what is typed in them.
    pub async fn reload_cards(&self) {
        // A move goes first, whether it began before or meanwhile, but may keep cards that are behind.
        while find(MAIN).is_some() {
            let address = location().href().unwrap_or_default();
            if self.running.is_running() || is_streaming() {
                sleep(Duration::from_millis(100)).await;
            } else if self.go(address, Cause::Change).await.is_some() {
                return;
            }
        }
    }

    /// `None` if it was overtaken.
    async fn go(&self, address: String, cause: Cause) -> Option<()> {
        let (main, address) = (find(MAIN)?, resolve(&address)?);
        self.refresher.pause();
        self.announcement.set(String::new());
        main.set_flag("data-moving", !matches!(cause, Cause::Change));
        let outcome = self.running.run(self.load(&main, &address, &cause)).await?;
        main.set_flag("data-moving", false);
        self.refresher.resume();
        match (outcome, cause) {
            (Ok(()), _) | (Err(_), Cause::Change) => Some(()),
            // The shell around a frame has heard of it, and starts the next session.
            (Err(FetchError::SignedOut), _) if window().frame_element().ok()?.is_some() => Some(()),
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
        self.drafts.save(main);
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
        let restore_place = || {
            self.drafts.restore(main);
            if matches!(cause, Cause::BackOrForward) {
                self.scrolls.restore(&address.search(), main);
            }
        };
        if let Some(origin) = &page.origin {
            origin.arrive(main, address, matches!(cause, Cause::BackOrForward));
        }
        while !page.waiting.is_empty() {
            restore_place();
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
        if page.changed.len() == main.find_all(CARDS).len() {
            self.renewed.set(Date::now());
        }
        restore_place();
        Ok(())
    }
}

fn resolve(address: &str) -> Option<Url> {
    Url::new_with_base(address, &location().href().ok()?).ok()
}
