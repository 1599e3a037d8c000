//! Arranges the home page's cards without a round trip. The form's fields, in their order, are the
//! layout; see `pages/home/customise.rs`.

use std::{cell::RefCell, rc::Rc, time::Duration};

use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::{Element, Event, HtmlElement, KeyboardEvent, PointerEvent, SubmitEvent};

use super::dom::{Dom, find, focused, on, target};

const TILE: &str = ".db-home-tile";
/// How near the window's edge a drag scrolls the page, which clears the bars.
const EDGE: i32 = 90;
const FRAME: Duration = Duration::from_millis(16);

#[island]
pub fn LayoutEditor() -> impl IntoView {
    if cfg!(feature = "hydrate")
        && let Some(form) = find(".db-customise")
    {
        Editor(Box::leak(Box::new(form))).listen();
    }
}

/// Holds the form.
#[derive(Clone, Copy)]
struct Editor(&'static Element);

impl Editor {
    fn listen(self) {
        on("submit", move |event| _ = self.on_button(&event));
        on("change", move |event| _ = self.on_resized(&event));
        on("keydown", move |event| _ = self.on_key(&event));

        let current = Rc::new(RefCell::new(None::<Drag>));
        let drag = current.clone();
        on("pointerdown", move |event| {
            if let Some(begun) = Drag::begin(&event, &drag) {
                drag.replace(Some(begun));
            }
        });
        let drag = current.clone();
        on("pointermove", move |event: PointerEvent| {
            if let Some(drag) = drag.borrow_mut().as_mut() {
                drag.follow((event.client_x(), event.client_y()));
            }
        });
        for name in ["pointerup", "pointercancel", "keydown"] {
            let drag = current.clone();
            on(name, move |event: KeyboardEvent| {
                let ended = (name != "keydown" || event.key() == "Escape").then(|| drag.take());
                if let Some(Drag {
                    tile,
                    target: Some(target),
                    ..
                }) = &ended.flatten()
                    && name == "pointerup"
                {
                    self.move_to(tile, place_of(target));
                }
            });
        }
    }

    fn announce(self, text: String) {
        self.0
            .find("[role=status]")
            .inspect(|status| status.set_text(&(text + " Not saved yet.")));
    }

    fn on_button(self, event: &SubmitEvent) -> Option<()> {
        let edit = event
            .submitter()
            .filter(|button| button.is(".db-customise [name=do]"))?;
        event.prevent_default();
        let edit = edit.current_value();
        let (verb, key) = edit.split_once(' ')?;
        let tile = with_value("[name=card]", key)?.nearest(TILE)?;
        match verb {
            "earlier" => self.step(&tile, -1),
            "later" => self.step(&tile, 1),
            "add" if placed().len() >= self.0.attribute("data-most-cards")?.parse().ok()? => {
                self.announce(self.0.attribute("data-too-many")?)
            }
            "add" => {
                tile.parent_node()?.add(&tile);
                self.set_placed(&tile, key, true);
                tile.find(".db-grip")?.take_focus();
            }
            _ => {
                let place = place_of(&tile);
                self.set_placed(&tile, key, false);
                let rest = placed();
                let grip = rest
                    .get(place)
                    .or(rest.last())
                    .and_then(|next| next.find(".db-grip"));
                grip.or_else(|| find(".db-additions button:not([hidden])"))?
                    .take_focus();
            }
        }
        Some(())
    }

    fn on_resized(self, event: &Event) -> Option<()> {
        let list = target(event, ".db-home-tile select")?;
        list.nearest(TILE)?.set_attr(
            &format!("data-{}", list.attribute("name")?),
            &list.current_value(),
        );
        self.announce(format!(
            "{}: {}.",
            label_of(&list),
            list.find(":checked")?.text()
        ));
        Some(())
    }

    fn on_key(self, event: &KeyboardEvent) -> Option<()> {
        let tile = target(event, ".db-grip")
            .filter(|_| !event.alt_key())?
            .nearest(TILE)?;
        let by = match event.key().as_str() {
            "ArrowLeft" | "ArrowUp" => -1,
            "ArrowRight" | "ArrowDown" => 1,
            "Home" => isize::MIN,
            "End" => isize::MAX,
            _ => return None,
        };
        event.prevent_default();
        self.step(&tile, by);
        Some(())
    }

    fn step(self, tile: &Element, by: isize) {
        self.move_to(tile, place_of(tile).saturating_add_signed(by));
        focused().inspect(|control| control.reveal());
    }

    /// Moves the others around the tile, since moving it would take the focus from its controls.
    fn move_to(self, tile: &Element, wanted: usize) {
        let others: Vec<_> = placed().into_iter().filter(|other| other != tile).collect();
        let (before, after) = others.split_at(wanted.min(others.len()));
        before
            .iter()
            .for_each(|other| _ = tile.before_with_node_1(other));
        after
            .iter()
            .rev()
            .for_each(|other| _ = tile.after_with_node_1(other));
        self.announce(format!(
            "{} is card {} of {}.",
            label_of(tile),
            before.len() + 1,
            others.len() + 1
        ));
    }

    fn set_placed(self, tile: &Element, key: &str, is_placed: bool) {
        tile.set_flag("hidden", !is_placed);
        tile.set_flag("disabled", !is_placed);
        with_value("[name=do]", &format!("add {key}"))
            .inspect(|add| add.set_flag("hidden", is_placed));
        self.announce(label_of(tile) + if is_placed { " added." } else { " removed." });
    }
}

fn placed() -> Vec<Element> {
    document().find_all(".db-home-tile:not([hidden])")
}

fn place_of(tile: &Element) -> usize {
    placed().iter().position(|one| one == tile).unwrap_or(0)
}

fn label_of(element: &Element) -> String {
    element.attribute("aria-label").unwrap_or_default()
}

fn with_value(selector: &str, value: &str) -> Option<Element> {
    document()
        .find_all(selector)
        .into_iter()
        .find(|control| control.current_value() == value)
}

/// The cards stay put until the drop, since a grid that reflowed would move the target away.
struct Drag {
    tile: Element,
    /// In the page.
    start: (i32, i32),
    /// In the window, once the pointer has moved.
    pointer: Option<(i32, i32)>,
    target: Option<Element>,
    scroller: IntervalHandle,
}

impl Drag {
    fn begin(event: &PointerEvent, current: &Rc<RefCell<Option<Self>>>) -> Option<Self> {
        // A finger anywhere but on the grip is scrolling.
        let is_handle = target(event, ".db-grip").is_some()
            || (event.pointer_type() == "mouse" && target(event, "button, select").is_none());
        let tile = target(event, TILE)
            .filter(|_| is_handle && event.is_primary() && event.button() == 0)?;
        let (page, current) = (document().scrolling_element()?, current.clone());
        // The dragged card lengthens the page, so without a limit it could scroll for ever.
        let furthest = page.scroll_height() - page.client_height();
        let scroll = move || {
            if let Some(drag) = current.borrow_mut().as_mut()
                && let Some((x, y)) = drag.pointer
            {
                let beyond = (y - EDGE).min(0) + (y - page.client_height() + EDGE).max(0);
                page.set_scroll_top((page.scroll_top() + beyond / 3).min(furthest));
                drag.follow((x, y));
            }
        };
        Some(Self {
            tile,
            start: (event.page_x(), event.page_y()),
            pointer: None,
            target: None,
            scroller: set_interval_with_handle(scroll, FRAME).ok()?,
        })
    }

    fn follow(&mut self, (x, y): (i32, i32)) {
        self.pointer = Some((x, y));
        let scrolled = document()
            .scrolling_element()
            .map_or(0, |page| page.scroll_top());
        self.shift(&format!(
            "{}px {}px",
            x - self.start.0,
            y + scrolled - self.start.1
        ));
        let under = document().elements_from_point(x as f32, y as f32);
        let mut under = under.iter().map(JsCast::unchecked_into::<Element>);
        self.target = under.find(|one| *one != self.tile && one.is(TILE));
        self.target
            .as_ref()
            .inspect(|target| target.set_class("db-drop-target", true));
    }

    /// An empty offset puts the card back.
    fn shift(&self, offset: &str) {
        self.tile.set_class("db-dragged", !offset.is_empty());
        _ = HtmlElement::style(self.tile.cast()).set_property("translate", offset);
        self.target
            .as_ref()
            .inspect(|target| target.set_class("db-drop-target", false));
    }
}

impl Drop for Drag {
    fn drop(&mut self) {
        self.scroller.clear();
        self.shift("");
    }
}
