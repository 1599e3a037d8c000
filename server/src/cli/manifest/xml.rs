//! Writes XML from a tree, so that no value can be left unescaped.

use std::fmt::{self, Display, Formatter};

#[derive(Clone)]
pub struct Element {
    name: &'static str,
    attributes: Vec<(&'static str, String)>,
    content: Content,
}

#[derive(Clone)]
enum Content {
    Text(String),
    Elements(Vec<Element>),
}

pub fn element(name: &'static str, children: impl IntoIterator<Item = Element>) -> Element {
    Element {
        name,
        attributes: Vec::new(),
        content: Content::Elements(children.into_iter().collect()),
    }
}

pub fn empty(name: &'static str) -> Element {
    element(name, [])
}

pub fn text(name: &'static str, text: impl Display) -> Element {
    Element {
        content: Content::Text(text.to_string()),
        ..empty(name)
    }
}

impl Element {
    pub fn with(mut self, attribute: &'static str, value: impl Display) -> Self {
        self.attributes.push((attribute, value.to_string()));
        self
    }

    fn write(&self, out: &mut Formatter, depth: usize) -> fmt::Result {
        let (name, indent) = (self.name, "  ".repeat(depth));
        write!(out, "{indent}<{name}")?;
        for (attribute, value) in &self.attributes {
            write!(out, r#" {attribute}="{}""#, escape(value))?;
        }
        match &self.content {
            Content::Text(text) => writeln!(out, ">{}</{name}>", escape(text)),
            Content::Elements(children) if children.is_empty() => writeln!(out, "/>"),
            Content::Elements(children) => {
                writeln!(out, ">")?;
                for child in children {
                    child.write(out, depth + 1)?;
                }
                writeln!(out, "{indent}</{name}>")
            }
        }
    }
}

/// As a whole document.
impl Display for Element {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
        self.write(out, 0)
    }
}

fn escape(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}
