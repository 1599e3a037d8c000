//! Renders a component again from its ticket; see `markup/ticket.rs`.

use leptos::prelude::*;
use wasm_bindgen::{JsValue, prelude::wasm_bindgen};
use web_sys::{
    Element,
    js_sys::{Object, WeakMap},
};

use super::{
    CallError,
    dom::{Dom, parse},
    json::Json,
    patch::Range,
};

pub const TICKET: &str = ":scope > template[data-ticket]";

#[server(prefix = "/islands", endpoint = "render-component", input = Json, output = Json)]
pub async fn render_component(ticket: String) -> Result<String, CallError> {
    let (cx, ticket) = super::CardContext::open(&ticket)?;
    let content = Box::pin(crate::pages::poll(&cx, &ticket)).await;
    Ok(content.ok_or_else(CallError::stale)?.into_string())
}

/// What its own ticket gives now. `None` if other content has come meanwhile.
async fn render_again(component: &Element) -> Option<Result<String, CallError>> {
    let mark = component.find(TICKET)?;
    let content = render_component(mark.attribute("data-ticket")?).await;
    mark.is_connected().then_some(content)
}

/// Keeps the nodes that stay, and with them the focus.
pub async fn reload_in_place(component: &Element) {
    if let Some(Ok(content)) = render_again(component).await {
        Range::whole(component).patch(&parse(&content));
        tell_reloaded(component);
    }
}

/// For `events.js`. Resolves to whether the old content was kept, so that a poll should go on.
#[wasm_bindgen(js_name = reloadComponent)]
pub async fn reload_for_script(component: Element, is_poll: bool) -> bool {
    match render_again(&component).await {
        // Replacing the content would take the focus, or close a card, under the person using it.
        Some(Ok(_)) if is_poll && component.is(":focus-within, :has([aria-expanded])") => true,
        Some(Ok(content)) => {
            component.set_inner_html(&content);
            tell_reloaded(&component);
            false
        }
        Some(Err(error)) => !matches!(error.status, 401 | 410),
        None => false,
    }
}

/// `events.js` turns it into the component's `updated`.
pub fn tell_reloaded(component: &Element) {
    component.fire("dayboard:reloaded", &JsValue::NULL, true);
}

/// `None` if something else has been asked for this component meanwhile.
pub async fn if_still_wanted<T>(
    component: &Element,
    request: impl Future<Output = T>,
) -> Option<T> {
    thread_local!(static LATEST: WeakMap = WeakMap::new());
    let this_one = JsValue::from(Object::new());
    LATEST.with(|latest| latest.set(component, &this_one));
    let answer = request.await;
    LATEST
        .with(|latest| latest.get(component) == this_one)
        .then_some(answer)
}
