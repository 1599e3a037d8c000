//! Compares a reply with what was stored, without relying on how a page is laid out.

use std::collections::BTreeMap;

use dayboard_html::{Element, Limits, Node, NodeKind, Tree};
use serde::Deserialize;
use serde_json::{Value, json};

type Fields = BTreeMap<String, Vec<String>>;

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct View {
    pub session: String,
    pub path: String,
    /// The reply, whose objects may have gained members.
    json: Option<Value>,
    /// The whole reply.
    text: Option<String>,
    /// In this order.
    shows: Vec<String>,
    hides: Vec<String>,
    /// What one of the page's forms would send under these names.
    fields: Fields,
}

impl View {
    pub fn faults(&self, body: &str) -> Vec<String> {
        let mut faults = Vec::new();
        if let Some(old) = &self.json
            && !serde_json::from_str(body).is_ok_and(|new| includes(&new, old))
        {
            faults.push(format!("{old} became {body}"));
        }
        if let Some(old) = self.text.as_ref().filter(|old| *old != body) {
            faults.push(format!("{old:?} became {body:?}"));
        }
        let mut rest = body;
        for text in &self.shows {
            match rest.split_once(text) {
                Some((_, after)) => rest = after,
                None => faults.push(format!("{text:?} is missing or out of order")),
            }
        }
        let shown = self.hides.iter().filter(|text| body.contains(*text));
        faults.extend(shown.map(|text| format!("{text:?} is shown")));
        if !self.fields.is_empty() {
            let (old, new) = (&self.fields, forms(body, self.fields.keys()));
            if !new.contains(old) {
                faults.push(format!("no form has {old:?}; they have {new:?}"));
            }
        }
        faults
    }
}

fn includes(new: &Value, old: &Value) -> bool {
    match (new, old) {
        (Value::Object(new), Value::Object(old)) => old
            .iter()
            .all(|(name, old)| new.get(name).is_some_and(|new| includes(new, old))),
        (Value::Array(new), Value::Array(old)) => {
            new.len() == old.len() && new.iter().zip(old).all(|(new, old)| includes(new, old))
        }
        _ => new == old,
    }
}

/// What each form of a page would send under these names.
fn forms<'a>(html: &str, names: impl Iterator<Item = &'a String> + Clone) -> Vec<Fields> {
    let limits = Limits {
        depth: 512,
        nodes: 1_000_000,
    };
    let tree = Tree::document(html, limits).unwrap();
    let values = |form, name: &str| -> Vec<String> {
        let controls = enabled_below(&tree, form).into_iter();
        controls
            .filter(|(_, control)| control.attribute("name") == Some(name))
            .filter_map(|(node, control)| value_of(&tree, node, control))
            .collect()
    };
    let elements = enabled_below(&tree, tree.root()).into_iter();
    elements
        .filter(|(_, element)| element.tag() == "form")
        .map(|(form, _)| {
            names
                .clone()
                .map(|name| (name.clone(), values(form, name)))
                .collect()
        })
        .collect()
}

fn enabled_below<'a>(tree: &'a Tree, node: &'a Node) -> Vec<(&'a Node, &'a Element)> {
    let mut found = Vec::new();
    for child in tree.children(node) {
        if let NodeKind::Element(element) = &child.kind
            && element.attribute("disabled").is_none()
        {
            found.push((child, element));
            found.extend(enabled_below(tree, child));
        }
    }
    found
}

fn value_of(tree: &Tree, node: &Node, control: &Element) -> Option<String> {
    let chosen = match (control.tag(), control.attribute("type")) {
        ("input", Some("radio" | "checkbox")) => control.attribute("checked").map(|_| control)?,
        ("input", _) => control,
        ("select", _) => {
            let mut options = enabled_below(tree, node);
            options.retain(|(_, one)| one.tag() == "option");
            let selected = options
                .iter()
                .find(|(_, one)| one.attribute("selected").is_some());
            selected.or(options.first())?.1
        }
        ("textarea", _) => {
            let texts = tree.children(node).map(|child| match &child.kind {
                NodeKind::Text(text) => text.as_str(),
                _ => "",
            });
            return Some(texts.collect());
        }
        _ => return None,
    };
    chosen.attribute("value").map(str::to_owned)
}

#[test]
fn each_kind_of_loss_is_a_fault_and_an_addition_is_none() {
    let form = "<form><input name=a value=1><fieldset disabled><input name=a value=2></fieldset>";
    for (view, whole, damaged) in [
        (
            json!({ "json": [{ "a": 1 }] }),
            r#"[{"a":1,"b":2}]"#,
            r#"[{"b":2}]"#,
        ),
        (json!({ "json": [1, 2] }), "[1,2]", "[1]"),
        (json!({ "text": "a\n" }), "a\n", "a"),
        (json!({ "shows": ["a", "b"] }), "a c b", "b a"),
        (json!({ "hides": ["a"] }), "b", "a b"),
        (
            json!({ "fields": { "a": ["1"] } }),
            form,
            "<form><input name=a value=2>",
        ),
    ] {
        let view: View = serde_json::from_value(view).unwrap();
        assert_eq!(view.faults(whole), [""; 0]);
        assert_eq!(view.faults(damaged).len(), 1, "{damaged}");
    }
}
