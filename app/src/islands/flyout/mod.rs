//! The one person card flyout of a page. It listens on the window, so it serves people in cards
//! that stream in later, and a person costs no WebAssembly of their own.

mod placement;

use std::time::Duration;

use leptos::{html::Div, prelude::*};
use send_wrapper::SendWrapper;
use web_sys::{Element, Event, KeyboardEvent, MouseEvent, PointerEvent};

use self::placement::{Anchor, place};
use super::{
    dom::{Dom, find, focused, is_modified, on, target},
    fetch::{FetchError, fetch},
    page::NAVIGATED,
    task::spawn,
};

const HOVER_TRIGGER: &str = "[data-card][data-hover]";
/// A template can put links and buttons inside a person, and those keep their own meaning.
const CONTROL: &str = "[data-card], a, button, input, select, textarea, summary";
const PANEL: &str = ".db-flyout[popover]";
const FOCUSED_CONTENT: &str = ".db-flyout[popover] > div :focus";
const FOCUSED_FIELD: &str = ".db-flyout[popover] input:focus";
const HOVER_DELAY: Duration = Duration::from_millis(500);
/// Long enough for the pointer to cross from the person to the card.
const LEAVE_DELAY: Duration = Duration::from_millis(300);
const FIRST_RETRY: Duration = Duration::from_secs(5);
/// Retries count as use of the session, so a card left open must not go on for ever.
const LAST_RETRY: Duration = Duration::from_secs(160);

/// Ends a card that is old or lacks something.
pub const ASK_AGAIN: &str = "<!--again-->";

const LOADING: &str = r#"<div class="db-skeleton"><span class="db-visually-hidden">Loading</span><div class="db-skeleton-row"></div><div class="db-skeleton-row"></div></div>"#;
const SIGNED_OUT: &str =
    r#"<p class="db-state">Your sign-in has expired. <a href="">Reload the page</a></p>"#;
const FAILED: &str = r#"<p class="db-state">The card could not be loaded. Check your connection, then open it again.</p>"#;

#[island]
pub fn PersonCardFlyout() -> impl IntoView {
    let flyout = Flyout {
        panel: NodeRef::new(),
        content: RwSignal::new(String::new()),
        state: StoredValue::new(State::default()),
    };
    if cfg!(feature = "hydrate") {
        flyout.listen();
    }
    view! {
        <div node_ref=flyout.panel class="db-flyout" popover="manual" role="dialog" tabindex="-1">
            <button class="db-flyout-close" aria-label="Close" on:click=move |_| flyout.close()>
                <span class="db-icon db-icon-close" aria-hidden="true"></span>
            </button>
            <div inner_html=move || flyout.content.get()></div>
        </div>
    }
}

#[derive(Default)]
struct State {
    trigger: Option<SendWrapper<Element>>,
    /// Opened on purpose, so it holds the focus and stays when the pointer leaves.
    pinned: bool,
    timer: Option<TimeoutHandle>,
    retry: Option<TimeoutHandle>,
}

#[derive(Clone, Copy)]
struct Flyout {
    panel: NodeRef<Div>,
    content: RwSignal<String>,
    state: StoredValue<State>,
}

impl Flyout {
    fn listen(self) {
        on("click", move |event| self.on_click(&event));
        on("pointerover", move |event| self.on_pointer(&event));
        on("keydown", move |event| self.on_key(&event));
        on("resize", move |_: Event| self.follow_trigger());
        on("scroll", move |_: Event| self.follow_trigger());
        on(NAVIGATED, move |_: Event| self.close());
    }

    fn on_click(self, event: &MouseEvent) {
        match activated(event) {
            Some(_) if is_modified(event) => {}
            Some(trigger) => {
                event.prevent_default();
                self.open(trigger, true);
            }
            None if target(event, PANEL).is_none() => self.close(),
            None => {}
        }
    }

    fn on_pointer(self, event: &PointerEvent) {
        if event.pointer_type() == "touch" || self.is_pinned() {
            return;
        }
        self.cancel_timer();
        // Closing would lose a message that is being typed.
        let is_typing = find(FOCUSED_FIELD).is_some();
        if is_typing || target(event, PANEL).is_some() {
            return;
        }
        match (target(event, HOVER_TRIGGER), self.trigger()) {
            (Some(hovered), open) if Some(&hovered) != open.as_ref() => {
                self.after(HOVER_DELAY, move || self.open(hovered, false));
            }
            (None, Some(_)) => self.after(LEAVE_DELAY, move || self.close()),
            _ => {}
        }
    }

    fn on_key(self, event: &KeyboardEvent) {
        match event.key().as_str() {
            "Escape" => self.close(),
            "Tab" if self.is_pinned() => self.keep_focus_inside(event),
            " " | "Enter" => {
                if let Some(trigger) =
                    activated(event).filter(|_| !event.ctrl_key() && !event.meta_key())
                {
                    event.prevent_default();
                    self.open(trigger, true);
                }
            }
            _ => {}
        }
    }

    fn keep_focus_inside(self, event: &KeyboardEvent) {
        let Some(panel) = self.panel.get_untracked() else {
            return;
        };
        let stops = panel.find_all("a[href], button, input, select, textarea, summary");
        let Some((first, last)) = stops.first().zip(stops.last()) else {
            return;
        };
        let (edge, other_end) = if event.shift_key() {
            (first, last)
        } else {
            (last, first)
        };
        let focused = focused();
        let on_panel = focused.as_ref() == Some(&panel) && event.shift_key();
        if on_panel || focused.as_ref() == Some(edge) {
            event.prevent_default();
            other_end.take_focus();
        }
    }

    fn open(self, trigger: Element, pinned: bool) {
        let Some(panel) = self.panel.get_untracked() else {
            return;
        };
        self.cancel_timer();
        if self.trigger().as_ref() != Some(&trigger) {
            self.close();
            let _ = trigger.set_attribute("aria-expanded", "true");
            let _ = panel.set_attribute(
                "aria-label",
                &trigger.get_attribute("data-name").unwrap_or_default(),
            );
            self.state.write_value().trigger = Some(SendWrapper::new(trigger.clone()));
            self.follow_trigger();
            self.load(trigger);
            let _ = panel.show_popover();
        }
        if pinned {
            self.state.write_value().pinned = true;
            let _ = panel.focus();
        }
    }

    fn load(self, trigger: Element) {
        self.content.set(LOADING.to_owned());
        self.fetch(trigger, FIRST_RETRY);
    }

    fn fetch(self, trigger: Element, pause: Duration) {
        spawn(async move {
            let address = trigger.attribute("data-card").unwrap_or_default();
            let answer = fetch(&address, None, trigger.attribute("data-ticket"));
            let card = async { answer.await?.text().await }.await;
            if self.trigger().as_ref() != Some(&trigger) {
                return;
            }
            let card = card.unwrap_or_else(|error| match error {
                FetchError::SignedOut => SIGNED_OUT.to_owned(),
                _ => FAILED.to_owned(),
            });
            // New content would take the focus from the person using it.
            let in_use = find(FOCUSED_CONTENT).is_some();
            if pause <= LAST_RETRY && (in_use || card.ends_with(ASK_AGAIN)) {
                let again = move || self.fetch(trigger, pause * 2);
                self.cancel_retry();
                self.state.write_value().retry = set_timeout_with_handle(again, pause).ok();
            }
            if !in_use {
                self.content.set(card);
            }
        });
    }

    fn cancel_retry(self) {
        if let Some(retry) = self.state.write_value().retry.take() {
            retry.clear();
        }
    }

    fn close(self) {
        self.cancel_timer();
        self.cancel_retry();
        let (Some(trigger), Some(panel)) = (self.trigger(), self.panel.get_untracked()) else {
            return;
        };
        self.state.set_value(State::default());
        let _ = trigger.remove_attribute("aria-expanded");
        if panel.has_focus_within() {
            trigger.take_focus();
        }
        let _ = panel.hide_popover();
    }

    fn follow_trigger(self) {
        let (Some(trigger), Some(panel), Some(root)) = (
            self.trigger(),
            self.panel.get_untracked(),
            document().document_element(),
        ) else {
            return;
        };
        let bounds = trigger.get_bounding_client_rect();
        let anchor = Anchor {
            left: bounds.left() as i32,
            top: bounds.top() as i32,
            bottom: bounds.bottom() as i32,
        };
        let _ = panel.set_attribute(
            "style",
            &place(&anchor, root.client_width(), root.client_height()),
        );
    }

    fn trigger(self) -> Option<Element> {
        self.state.read_value().trigger.as_deref().cloned()
    }

    fn is_pinned(self) -> bool {
        self.state.read_value().pinned
    }

    fn after(self, delay: Duration, action: impl FnOnce() + 'static) {
        self.state.write_value().timer = set_timeout_with_handle(action, delay).ok();
    }

    fn cancel_timer(self) {
        if let Some(timer) = self.state.write_value().timer.take() {
            timer.clear();
        }
    }
}

/// The person that a click or key press is meant for.
fn activated(event: &Event) -> Option<Element> {
    target(event, CONTROL).filter(|control| control.has_attribute("data-card"))
}
