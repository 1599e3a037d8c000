//! Keeps a page's live cards current, and asks again for any card that is old or has failed.

use std::{
    cell::{Cell, RefCell},
    pin::pin,
    rc::Rc,
    time::Duration,
};

use futures::future::{Either, select};
use leptos::prelude::*;
use web_sys::{Event, Url, js_sys::Date};

use super::{
    part::Part,
    updates::{CardUpdate, REFRESH_HEADER, RefreshKind},
    upgrade,
};
use crate::islands::{
    dom::{on, on_capture, target},
    fetch::{FetchError, fetch},
    task::{Latest, is_streaming, sleep, spawn},
};

const TICK: Duration = Duration::from_secs(1);
const MINUTE_MS: u32 = 60_000;
/// Doubles up to a minute, so that open pages do not add to an outage.
const FIRST_RETRY_MS: u32 = 4_000;
/// Longer than the server waits for Graph.
const PATIENCE: Duration = Duration::from_secs(50);

pub struct Refresher {
    standstill: RwSignal<Option<FetchError>>,
    parts: RefCell<Rc<Vec<Part>>>,
    running: Latest,
    kind: Cell<RefreshKind>,
    last_refresh: Cell<f64>,
    retry_pause: Cell<u32>,
    is_attended: Cell<bool>,
}

impl Refresher {
    pub fn start(standstill: RwSignal<Option<FetchError>>) -> &'static Self {
        let this: &Self = Box::leak(Box::new(Self {
            standstill,
            parts: RefCell::default(),
            running: Latest::default(),
            kind: Cell::new(RefreshKind::Unattended),
            last_refresh: Cell::default(),
            retry_pause: Cell::new(FIRST_RETRY_MS),
            is_attended: Cell::default(),
        }));
        on("click", move |event: Event| {
            if target(&event, "[data-age-of]:not(.db-live *)").is_some() && !this.is_asked_for() {
                spawn(this.refresh(RefreshKind::Now));
            }
        });
        upgrade::on_use(move || this.is_attended.set(true));
        on_capture("visibilitychange", move |_: Event| this.tick());
        set_interval(move || this.tick(), TICK);
        match is_streaming() {
            true => on("DOMContentLoaded", move |_: Event| this.resume()),
            false => this.resume(),
        }
        this
    }

    /// While the page's cards are being exchanged for others.
    pub fn pause(&self) {
        self.running.stop();
        self.parts.take();
    }

    pub fn resume(&self) {
        self.parts.replace(Rc::new(Part::all()));
        self.last_refresh.set(Date::now());
        self.show_ages();
    }

    fn parts(&self) -> Rc<Vec<Part>> {
        self.parts.borrow().clone()
    }

    pub fn has_live_cards(&self) -> bool {
        self.parts().iter().any(Part::is_live)
    }

    fn is_asked_for(&self) -> bool {
        self.running.is_running() && self.kind.get() == RefreshKind::Now
    }

    fn show_ages(&self) {
        for part in self.parts().iter() {
            part.show_age(self.is_asked_for());
        }
    }

    fn tick(&'static self) {
        if document().hidden() {
            return;
        }
        self.show_ages();
        let pause = match self.parts().iter().any(Part::is_troubled) {
            true => self.retry_pause.get(),
            false if self.has_live_cards() => MINUTE_MS,
            false => return,
        };
        let is_due = Date::now() - self.last_refresh.get() >= f64::from(pause);
        if is_due && !self.running.is_running() && self.standstill.get_untracked().is_none() {
            spawn(self.refresh(match self.is_attended.get() {
                true => RefreshKind::Attended,
                false => RefreshKind::Unattended,
            }));
        }
    }

    pub async fn refresh(&self, kind: RefreshKind) {
        let parts = self.parts();
        let is_wanted = |part: &&Part| part.is_live() || part.is_troubled();
        let mut waiting: Vec<_> = parts.iter().filter(is_wanted).collect();
        let was_troubled = waiting.iter().any(|part| part.is_troubled());
        self.is_attended.set(false);
        self.kind.set(kind);
        let in_time = async {
            match select(pin!(self.load(kind, &mut waiting)), pin!(sleep(PATIENCE))).await {
                Either::Left((outcome, _)) => outcome,
                Either::Right(_) => Err(FetchError::Failed),
            }
        };
        let Some(outcome) = self.running.run(in_time).await else {
            return;
        };
        let standstill = outcome.err().filter(|cause| *cause != FetchError::Failed);
        match standstill {
            None => waiting.iter().for_each(|part| part.mark_failed()),
            Some(FetchError::Outdated) if kind != RefreshKind::Attended => {
                upgrade::reload_unless_in_use()
            }
            Some(_) => {}
        }
        self.standstill.set(standstill);
        self.retry_pause.set(match was_troubled {
            true => (self.retry_pause.get() * 2).min(MINUTE_MS),
            false => FIRST_RETRY_MS,
        });
        self.last_refresh.set(Date::now());
        self.show_ages();
    }

    async fn load(&self, kind: RefreshKind, waiting: &mut Vec<&Part>) -> Result<(), FetchError> {
        self.show_ages();
        let address = Url::new(&location().href()?)?;
        // Or this tab would switch safe mode back each minute, whatever was chosen in another.
        address.search_params().delete("safe");
        let mut answer = fetch(&address.href(), Some((REFRESH_HEADER, kind.name())), None).await?;
        while let Some(update) = CardUpdate::next_of(&mut answer).await? {
            if let Some(place) = waiting.iter().position(|part| part.key == update.key) {
                waiting.remove(place).update(update);
                self.show_ages();
            }
        }
        Ok(())
    }
}

/// Says why the page no longer updates, and links to it anew.
#[component]
pub fn Standstill(cause: RwSignal<Option<FetchError>>) -> impl IntoView {
    let notice = |cause| {
        let (reason, label) = match cause {
            FetchError::OtherAccount => ("Another account has signed in", "Reload"),
            FetchError::Outdated => ("Dayboard has been upgraded", "Reload"),
            _ => ("You are signed out", "Sign in"),
        };
        view! { <p role="status">{format!("{reason}, so this page no longer updates. ")} <a href="">{label}</a></p> }
    };
    view! {
        <div class="db-refresh-status" aria-live="polite">
            {move || cause.get().map(notice)}
        </div>
    }
}
