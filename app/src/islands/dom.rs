//! Small conveniences over `web_sys`.

use leptos::prelude::{document, window};
use wasm_bindgen::{JsCast, JsValue, closure::Closure};
use web_sys::{
    CustomEvent, CustomEventInit, Element, Event, EventTarget, FocusOptions, FormData, HtmlElement,
    HtmlInputElement, HtmlTemplateElement, MouseEvent, Node, ScrollIntoViewOptions,
    ScrollLogicalPosition, UrlSearchParams,
    js_sys::{Array, Function, JSON, Reflect},
};

pub fn find(selector: &str) -> Option<Element> {
    document().find(selector)
}

pub fn focused() -> Option<Element> {
    document().active_element()
}

/// Whether the keyboard has lost its place, because what had the focus is gone or hidden.
pub fn is_focus_lost() -> bool {
    focused().is_none_or(|focused| focused.is("body") || !focused.is_visible())
}

/// The nearest element at or above an event's target that fits `selector`.
pub fn target(event: &Event, selector: &str) -> Option<Element> {
    event
        .target()?
        .dyn_into::<Element>()
        .ok()?
        .nearest(selector)
}

/// Whether the browser should have this click, to open a tab or a window.
pub fn is_modified(click: &MouseEvent) -> bool {
    click.ctrl_key() || click.meta_key() || click.shift_key() || click.alt_key()
}

/// `html` must be ours or the server's. The result is a fragment, in which nothing runs or loads.
pub fn parse(html: &str) -> Node {
    let template = document().create_element("template");
    let template: HtmlTemplateElement = template.expect("a known tag").unchecked_into();
    template.set_inner_html(html);
    template.content().into()
}

/// As the browser would send them.
pub fn fields_of(form: &Element, submitter: Option<&Element>) -> Option<UrlSearchParams> {
    let data = FormData::new_with_form(form.unchecked_ref()).ok()?;
    let fields = UrlSearchParams::new_with_str_sequence_sequence(&data).ok()?;
    if let Some((name, button)) =
        submitter.and_then(|button| Some((button.attribute("name")?, button)))
    {
        fields.append(&name, &button.current_value());
    }
    Some(fields)
}

pub fn js_value_of(text: Option<&str>) -> JsValue {
    text.and_then(|text| JSON::parse(text).ok())
        .unwrap_or(JsValue::NULL)
}

/// Listens for as long as the page lives, after the listeners of its elements.
pub fn on<E: JsCast>(name: &str, listener: impl Fn(E) + 'static) {
    listen(
        &window(),
        name,
        false,
        Box::new(move |event| listener(event.unchecked_into())),
    );
}

/// As [`on`], but before them, and for events that do not bubble too.
pub fn on_capture<E: JsCast>(name: &str, listener: impl Fn(E) + 'static) {
    listen(
        &window(),
        name,
        true,
        Box::new(move |event| listener(event.unchecked_into())),
    );
}

pub fn listen(target: &EventTarget, name: &str, capture: bool, listener: Box<dyn Fn(Event)>) {
    let listener = Closure::wrap(listener).into_js_value();
    _ = target.add_event_listener_with_callback_and_bool(name, listener.unchecked_ref(), capture);
}

/// What the DOM offers for elements, without the casts and the errors that only a bad selector gives.
pub trait Dom: AsRef<Node> {
    fn cast<T: JsCast>(&self) -> &T {
        self.as_ref().unchecked_ref()
    }

    fn find(&self, selector: &str) -> Option<Element> {
        self.cast::<Element>().query_selector(selector).ok()?
    }

    fn find_all(&self, selector: &str) -> Vec<Element> {
        let found = self.cast::<Element>().query_selector_all(selector);
        let found = found.map(|found| Array::from(&found)).unwrap_or_default();
        found.iter().map(JsCast::unchecked_into).collect()
    }

    fn nearest(&self, selector: &str) -> Option<Element> {
        self.cast::<Element>().closest(selector).ok()?
    }

    fn is_element(&self) -> bool {
        self.as_ref().node_type() == Node::ELEMENT_NODE
    }

    fn is(&self, selector: &str) -> bool {
        self.is_element() && self.cast::<Element>().matches(selector) == Ok(true)
    }

    /// Whether it, or anything in it, fits.
    fn holds(&self, selector: &str) -> bool {
        self.is(selector) || (self.is_element() && self.find(selector).is_some())
    }

    fn attribute(&self, name: &str) -> Option<String> {
        self.cast::<Element>().get_attribute(name)
    }

    fn set_attr(&self, name: &str, value: &str) {
        _ = self.cast::<Element>().set_attribute(name, value);
    }

    /// Gives the attribute this value, or else removes it.
    fn put_attr(&self, name: &str, value: Option<&str>) {
        match value {
            Some(value) => self.set_attr(name, value),
            None => _ = self.cast::<Element>().remove_attribute(name),
        }
    }

    fn set_flag(&self, name: &str, is_set: bool) {
        self.put_attr(name, is_set.then_some(""));
    }

    fn set_busy(&self, is_busy: bool) {
        self.put_attr("aria-busy", is_busy.then_some("true"));
    }

    fn set_class(&self, name: &str, is_set: bool) {
        _ = self
            .cast::<Element>()
            .class_list()
            .toggle_with_force(name, is_set);
    }

    fn text(&self) -> String {
        self.as_ref().text_content().unwrap_or_default()
    }

    fn set_text(&self, text: &str) {
        if self.text() != text {
            self.as_ref().set_text_content(Some(text));
        }
    }

    /// Of any form control.
    fn current_value(&self) -> String {
        self.cast::<HtmlInputElement>().value()
    }

    fn set_current_value(&self, value: &str) {
        self.cast::<HtmlInputElement>().set_value(value);
    }

    fn add(&self, child: &Node) {
        _ = self.as_ref().append_child(child);
    }

    fn replace_content(&self, content: &Node) {
        self.cast::<Element>().replace_children_with_node_1(content);
    }

    fn has_focus_within(&self) -> bool {
        self.as_ref().contains(focused().as_deref())
    }

    fn take_focus(&self) {
        _ = self.cast::<HtmlElement>().focus();
    }

    fn take_focus_in_place(&self) {
        let options = FocusOptions::new();
        options.set_prevent_scroll(true);
        _ = self.cast::<HtmlElement>().focus_with_options(&options);
    }

    /// Scrolls no further than it takes to show it.
    fn reveal(&self) {
        let options = ScrollIntoViewOptions::new();
        options.set_block(ScrollLogicalPosition::Nearest);
        self.cast::<Element>()
            .scroll_into_view_with_scroll_into_view_options(&options);
    }

    fn is_visible(&self) -> bool {
        // `web_sys` counts this method as unstable.
        let check = Reflect::get(self.as_ref(), &"checkVisibility".into());
        let check = check.and_then(JsCast::dyn_into::<Function>);
        check.and_then(|check| check.call0(self.as_ref())) != Ok(JsValue::FALSE)
    }

    fn fire(&self, name: &str, detail: &JsValue, bubbles: bool) {
        let options = CustomEventInit::new();
        options.set_detail(detail);
        options.set_bubbles(bubbles);
        options.set_composed(true);
        if let Ok(event) = CustomEvent::new_with_event_init_dict(name, &options) {
            _ = self.as_ref().dispatch_event(&event);
        }
    }
}

impl Dom for Node {}
