//! Turns a picker's plain field into a combobox (ARIA 1.2, list autocomplete). The server renders
//! its options; see `components/picker`. What is chosen lies in the markup, where
//! `public/picker-api.js` reads it for a site's script.

mod field;
mod suggestions;

use leptos::prelude::*;
use serde::{Deserialize, Serialize};
use wasm_bindgen::{JsCast, closure::Closure, prelude::wasm_bindgen};
use web_sys::{Element, Event, KeyboardEvent, MutationObserver, MutationObserverInit};

use self::{
    field::{Combobox, Mode},
    suggestions::{Then, is_searching},
};
use super::{
    CallError,
    dom::{Dom, find, on_capture, target},
    json::Json,
    task::spawn,
};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Wanted {
    /// `chosen` are the values that are not to be offered again.
    Search { query: String, chosen: Vec<String> },
    /// What a script selects: `ids`, `groups` and `people`, as JSON.
    Selection(String),
}

#[server(prefix = "/islands", endpoint = "find-options", input = Json, output = Json)]
pub async fn find_options(ticket: String, wanted: Wanted) -> Result<String, CallError> {
    let (cx, ticket) = super::CardContext::open(&ticket)?;
    let options = crate::picker_options(&cx, &ticket, wanted.try_into()?);
    Ok(Box::pin(options).await?.into_string())
}

#[island]
pub fn Comboboxes() -> impl IntoView {
    if cfg!(feature = "hydrate") {
        enhance_as_they_arrive();
        listen();
    }
}

/// For `picker-api.js`. A selection that fails changes nothing, and an empty one only clears.
#[wasm_bindgen(js_name = selectInPicker)]
pub async fn select_for_script(root: Element, selection: Option<String>, replaces: bool) {
    let Some(combobox) = Combobox::enhance(root) else {
        return;
    };
    match selection {
        Some(selection) => combobox.select(selection, replaces).await,
        None if replaces => combobox.clear(),
        None => {}
    }
}

fn enhance_as_they_arrive() -> Option<()> {
    let enhance = || {
        for root in document().find_all("db-combobox:not([data-enhanced])") {
            Combobox::enhance(root);
        }
    };
    enhance();
    let options = MutationObserverInit::new();
    options.set_child_list(true);
    options.set_subtree(true);
    let observer = MutationObserver::new(
        Closure::<dyn Fn()>::new(enhance)
            .into_js_value()
            .unchecked_ref(),
    );
    observer
        .ok()?
        .observe_with_options(&document(), &options)
        .ok()
}

fn listen() {
    let on_field = |name, listener: fn(Combobox, &Event)| {
        on_capture(name, move |event: Event| {
            if let Some(combobox) =
                target(&event, "db-combobox [role=combobox]").and_then(Combobox::around)
            {
                listener(combobox, &event);
            }
        });
    };
    on_field("keydown", |combobox, event| {
        on_key(combobox, event.unchecked_ref())
    });
    on_field("blur", |combobox, _| combobox.leave());
    on_field("input", |combobox, _| {
        combobox.sync();
        combobox.search(Then::Wait);
    });
    on_capture("click", |event| _ = on_click(&event));
    on_capture("mousedown", |event: Event| {
        // The focus stays in the field.
        target(&event, ".db-picker-popup").inspect(|_| event.prevent_default());
    });
    on_capture("reset", |event: Event| {
        let form = target(&event, "form");
        let all = document()
            .find_all("db-combobox")
            .into_iter()
            .filter_map(Combobox::around);
        for combobox in all.filter(|combobox| combobox.form() == form) {
            spawn(combobox.reset());
        }
    });
    for name in ["scroll", "resize"] {
        on_capture(name, |_: Event| {
            _ = find(".db-picker-popup:popover-open")
                .and_then(Combobox::around)
                .map(|open| open.place())
        });
    }
}

fn on_click(click: &Event) -> Option<()> {
    let combobox = Combobox::around(target(click, "db-combobox")?)?;
    if target(click, ".db-picker-popup > [role=listbox]").is_some() {
        click.prevent_default();
        combobox.pick(&target(click, ".db-picker-popup > [role=listbox] > *")?);
    } else if target(click, ".db-picker-field").is_some() && !combobox.input.is(":disabled") {
        match target(click, ".db-chip") {
            Some(chip) => combobox.remove(target(click, "[data-remove]").map(|_| &chip)?),
            None if combobox.is_open() => {}
            None => combobox.clone().search(Then::Show),
        }
        combobox.input.take_focus();
    }
    Some(())
}

fn on_key(combobox: Combobox, event: &KeyboardEvent) {
    let (key, text) = (event.key(), combobox.input.current_value());
    let takes_addresses = combobox.mode.has_chips() && combobox.root.is("[data-any-email]");
    let ends_address = matches!(&*key, "," | ";") && takes_addresses && text.contains('@');
    let is_settled = combobox.is_open() && !is_searching();
    match &*key {
        _ if event.is_composing() => return,
        "ArrowDown" | "ArrowUp" => {
            let step = Then::Move(if key == "ArrowDown" { 1 } else { -1 });
            match () {
                () if is_searching() => suggestions::when_found(step),
                () if is_settled => combobox.carry_out(step),
                () => combobox.search(if event.alt_key() { Then::Show } else { step }),
            }
        }
        "Enter" if let Some(option) = combobox.active() => combobox.pick(&option),
        // What is listed may belong to an earlier text, so the choice waits for the reply to this one.
        _ if (key == "Enter" || ends_address)
            && combobox.mode != Mode::Text
            && !combobox.query().is_empty() =>
        {
            match is_settled {
                true => combobox.carry_out(Then::PickFirst),
                false => combobox.search(Then::PickFirst),
            }
        }
        "Escape" if combobox.is_open() || is_searching() => {
            combobox.close();
            event.stop_propagation();
        }
        "Backspace" if text.is_empty() && combobox.mode.has_chips() && !event.repeat() => {
            combobox
                .choices
                .last_element_child()
                .inspect(|last| combobox.remove(last));
        }
        "Enter" => return combobox.leave(),
        _ => return,
    }
    event.prevent_default();
}
