//! Loads a page again once the server has been upgraded, at a moment when that loses nothing.

use std::{cell::Cell, rc::Rc, time::Duration};

use leptos::prelude::*;
use web_sys::{Element, Event, HtmlInputElement, js_sys::Date};

use crate::islands::{
    dom::{Dom, find, on_capture},
    fetch::is_outdated,
};

const CHECK_EVERY: Duration = Duration::from_secs(5);
const IDLE_MS: f64 = 30_000.0;
/// What is open, under way, or holds work that no field shows. Saved markup can only imitate these.
const IN_USE: &str = "[data-card][aria-expanded], :is(dialog[open], [aria-expanded=true], [aria-busy], \
    .db-toast-problem, .db-file-notices > :not([data-state=done]), form [data-chips] > *, .cm-editor, \
    form:not(.db-tasks-header) select, [data-flow-panel] :is(form, .db-run-running)):not(.db-saved *)";
const TYPED_IN: &str = "textarea, input:not([type=checkbox], [type=radio])";

pub fn on_use(listener: impl Fn() + Clone + 'static) {
    for name in ["pointerdown", "keydown", "wheel"] {
        let listener = listener.clone();
        on_capture(name, move |_: Event| listener());
    }
}

pub fn reload_when_idle() {
    let last_use = Rc::new(Cell::new(0.0));
    let latest = last_use.clone();
    on_use(move || latest.set(Date::now()));
    let check = move || {
        if is_outdated() && Date::now() - last_use.get() > IDLE_MS && !document().hidden() {
            reload_unless_in_use();
        }
    };
    set_interval(check, CHECK_EVERY);
}

pub fn reload_unless_in_use() {
    let is_edited =
        |field: &Element| field.current_value() != field.cast::<HtmlInputElement>().default_value();
    if find(IN_USE).is_none() && !document().find_all(TYPED_IN).iter().any(is_edited) {
        _ = location().reload();
    }
}
