//! Makes content equal to new markup while keeping the nodes that are in both, and with them the
//! focus, scroll positions and the person whose card is open.

use std::iter::successors;

use wasm_bindgen::{JsCast, JsValue};
use web_sys::{
    Element, Node,
    js_sys::{Array, Map, Set},
};

use super::dom::Dom;

const OPENER: &str = ":is([data-card], [data-flow])[aria-expanded]";
/// Marks that are acted on when they are first seen, so each rendering needs its own.
const ONE_OFF: &str = "template[data-when=shown], template[data-ticket], template[data-state]";
/// A new rendering would go back to the first folder, and lose the news of uploads.
const BROWSED_FILES: &str =
    "mgt-file-list:has(> [data-moved], > .db-file-notices > :not([data-state=done]))";
const LISTENED_TO: &str = "[data-generated]:has(> template[data-fires=templateRendered])";

/// The children of `parent` that lie between two of them, or else all.
pub struct Range {
    pub parent: Node,
    pub ends: Option<(Node, Node)>,
}

impl Range {
    pub fn whole(parent: &Node) -> Self {
        let parent = parent.clone();
        Self { parent, ends: None }
    }

    fn first(&self) -> Option<Node> {
        match &self.ends {
            Some((start, _)) => start.next_sibling(),
            None => self.parent.first_child(),
        }
    }

    fn end(&self) -> Option<&Node> {
        self.ends.as_ref().map(|(_, end)| end)
    }

    fn nodes(&self) -> Vec<Node> {
        let onwards = successors(self.first(), Node::next_sibling);
        onwards
            .take_while(|node| Some(node) != self.end())
            .collect()
    }

    pub fn find_all(&self, selector: &str) -> Vec<Element> {
        let mut found = Vec::new();
        for node in self.nodes().into_iter().filter(Dom::is_element) {
            match node.is(selector) {
                true => found.push(node.unchecked_into()),
                false => found.extend(node.find_all(selector)),
            }
        }
        found
    }

    /// Takes its new nodes from the children of `wanted`.
    pub fn patch(&self, wanted: &Node) {
        let (present, spare, kept) = (self.nodes(), Map::new(), Set::new(&JsValue::NULL));
        for node in present.iter().filter(|node| is_reusable(node)) {
            let key = key_of(node);
            let alike: Array = spare.get(&key).dyn_into().unwrap_or_default();
            alike.push(node);
            spare.set(&key, &alike);
        }
        let pair = |fresh: Node| {
            let alike = spare.get(&key_of(&fresh)).dyn_into::<Array>().ok();
            let old = alike.and_then(|alike| alike.shift().dyn_into::<Node>().ok());
            (old.inspect(|old| _ = kept.add(old)), fresh)
        };
        let pairs: Vec<_> = Self::whole(wanted).nodes().into_iter().map(pair).collect();
        // A row that has gone stays for as long as a card is open on it.
        for node in present
            .iter()
            .filter(|node| !kept.has(node) && !node.holds(OPENER))
        {
            _ = self.parent.remove_child(node);
        }

        let mut next = self.first();
        for (old, fresh) in pairs {
            // Moving a node takes its focus away, so those before it make way. They come back in turn.
            while let Some(node) = next.take_if(|node| {
                let must_stay = |old: &Node| old != node && is_held(old) && !is_held(node);
                Some(&*node) != self.end()
                    && (!kept.has(node) || old.as_ref().is_some_and(must_stay))
            }) {
                next = node.next_sibling();
                if kept.has(&node) {
                    _ = self.parent.remove_child(&node);
                }
            }
            match &old {
                Some(old) if next.as_ref() == Some(old) => next = old.next_sibling(),
                _ => {
                    _ = self
                        .parent
                        .insert_before(old.as_ref().unwrap_or(&fresh), next.as_ref())
                }
            }
            if let Some(old) = old {
                patch_node(&old, &fresh);
            }
        }
    }
}

fn is_held(node: &Node) -> bool {
    node.has_focus_within() || node.holds(OPENER) || node.holds(":popover-open")
}

fn is_reusable(node: &Node) -> bool {
    if !node.is(LISTENED_TO) {
        return !node.is(ONE_OFF);
    }
    // A `templateRendered` listener expects new elements, and would add its own listeners twice.
    let is_scrolled = |one: &Element| one.scroll_top() != 0 || one.scroll_left() != 0;
    is_held(node) || is_scrolled(node.cast()) || node.find_all("*").iter().any(is_scrolled)
}

fn key_of(node: &Node) -> JsValue {
    if !node.is_element() {
        return node.node_name().into();
    }
    let element: &Element = node.cast();
    // A row is known by where it leads: its message, its event, or else its person.
    let is_row = node.is("li, tr, mgt-person, [data-generated]");
    let lead = || (node.find("a[href]:not([data-card])")).or_else(|| node.find("[data-card]"));
    let lead = is_row.then(lead).flatten();
    let subject = lead.as_ref().unwrap_or(element);
    let identity = (node
        .attribute("data-key")
        .or_else(|| node.attribute("data-date")))
    .or_else(|| {
        subject
            .attribute("data-card")
            .or_else(|| subject.attribute("href"))
    });
    let (tag, class) = (Some(node.node_name()), element.class_list().item(0));
    let parts = [
        tag,
        class,
        identity,
        node.attribute("data-on"),
        node.attribute("data-fires"),
    ];
    parts.map(Option::unwrap_or_default).join("\n").into()
}

fn patch_node(node: &Node, wanted: &Node) {
    if !node.is_element() {
        if node.node_value() != wanted.node_value() {
            node.set_node_value(wanted.node_value().as_deref());
        }
    } else if node.is("db-combobox[data-enhanced]") {
        // It holds what the viewer has chosen and typed.
        node.put_attr(
            "data-options-ticket",
            wanted.attribute("data-options-ticket").as_deref(),
        );
    } else if !node.is(BROWSED_FILES) {
        patch_attributes(node.cast(), wanted.cast());
        // Navigation fills a page's cards itself.
        if !node.is("[data-shows]") {
            Range::whole(node).patch(wanted);
        }
    }
}

fn patch_attributes(element: &Element, wanted: &Element) {
    let names = element
        .get_attribute_names()
        .concat(&wanted.get_attribute_names());
    for name in names.iter().filter_map(|name| name.as_string()) {
        let is_viewers_own = match name.as_str() {
            "aria-expanded" => element.is(OPENER),
            "open" => element.is("details"),
            _ => false,
        };
        if is_viewers_own || wanted.attribute(&name) == element.attribute(&name) {
            continue;
        }
        // As a node, since the parser allows names that `setAttribute` refuses.
        match wanted
            .get_attribute_node(&name)
            .and_then(|one| one.clone_node().ok())
        {
            Some(copy) => _ = element.set_attribute_node(copy.unchecked_ref()),
            None => element.put_attr(&name, None),
        }
    }
}
