//! Ordinary elements, text, and the directives `data-if`, `data-else` and `data-for`.

use dayboard_html::{Element, Node as Parsed, NodeKind, scheme_of};

use super::{Compiler, page::text_of};
use crate::{
    Severity,
    document::{Binding, Condition, Control, Node},
    encoding::{Destination, escape_html},
};

const VOID: [&str; 14] = [
    "area", "base", "br", "col", "embed", "hr", "img", "input", "keygen", "link", "meta", "source",
    "track", "wbr",
];
pub(super) const DIRECTIVES: [&str; 4] = ["data-if", "data-else", "data-for", "data-props"];

#[derive(Clone, Copy, Default)]
pub(super) struct Nesting {
    /// Inside an element that a browser closes at a nested block, link or button.
    pub closes_early: bool,
}

/// Adds finished markup, joining it to any before it.
pub(super) fn push_markup(out: &mut Vec<Node>, markup: &str) {
    match out.last_mut() {
        Some(Node::Markup(earlier)) => earlier.push_str(markup),
        _ => out.push(Node::Markup(markup.to_owned())),
    }
}

fn is_plain_name(name: &str) -> bool {
    name.chars()
        .all(|letter| letter.is_alphanumeric() || "-_:.".contains(letter))
}

impl<'a> Compiler<'a> {
    pub(super) fn children(&mut self, parent: &'a Parsed, nesting: Nesting, out: &mut Vec<Node>) {
        let mut follows_if = false;
        for node in self.tree.children(parent) {
            match &node.kind {
                NodeKind::Text(text) => self.text(text, node.at, out),
                NodeKind::Element(element) if element.tag() == "template" => {
                    self.free_template(node, element)
                }
                NodeKind::Element(element) => {
                    self.controlled(node, element, &mut follows_if, nesting, out)
                }
                NodeKind::Other => {}
            }
        }
    }

    fn text(&mut self, text: &str, at: usize, out: &mut Vec<Node>) {
        let text = self.interpolate(text, at, Destination::Text);
        match text.literal() {
            Some(literal) => {
                let mut escaped = String::new();
                escape_html(literal, &mut escaped);
                push_markup(out, &escaped);
            }
            None => out.push(Node::Text(text)),
        }
    }

    fn controlled(
        &mut self,
        node: &'a Parsed,
        element: &'a Element,
        follows_if: &mut bool,
        nesting: Nesting,
        out: &mut Vec<Node>,
    ) {
        let repeat = self.repeat(node.at, element);
        let condition = self.condition(node.at, element, follows_if);
        if repeat.is_none() && matches!(condition, Condition::Always) {
            return self.element(node, element, nesting, out);
        }
        let mut body = Vec::new();
        self.element(node, element, nesting, &mut body);
        if let (Some(_), Some(frame)) = (&repeat, self.frames.last_mut()) {
            frame.loop_items.pop();
        }
        self.document.weight += super::weight::ELEMENT;
        out.push(Node::Control(Box::new(Control {
            repeat,
            condition,
            body,
        })));
    }

    /// Brings the item's name into scope.
    fn repeat(&mut self, tag_at: usize, element: &Element) -> Option<(String, Binding)> {
        let (text, at) = self.directive(tag_at, element, "data-for")?;
        let text = self.undelimited(text);
        let parts = text
            .split_once(char::is_whitespace)
            .and_then(|(name, rest)| {
                let (keyword, list) = rest.trim_start().split_once(char::is_whitespace)?;
                let is_name = name
                    .chars()
                    .all(|letter| letter.is_alphanumeric() || "_$".contains(letter));
                (is_name && ["in", "of"].contains(&&*keyword.to_lowercase()))
                    .then_some((name, list))
            });
        let Some((name, list)) = parts else {
            self.report(
                Severity::Broken,
                at,
                "data-for needs a name and a list",
                "write data-for=\"item in items\"; the position is `$index`",
            );
            return None;
        };
        let list = self.expression(list, at + "data-for".len() + name.len())?;
        self.frames.last_mut()?.loop_items.push(name.to_owned());
        Some((name.to_owned(), list))
    }

    pub(super) fn condition(
        &mut self,
        tag_at: usize,
        element: &Element,
        follows_if: &mut bool,
    ) -> Condition {
        let after_if = std::mem::take(follows_if);
        let otherwise = self.directive(tag_at, element, "data-else");
        let written = self
            .directive(tag_at, element, "data-if")
            .filter(|(text, _)| !text.trim().is_empty());
        match (written, otherwise) {
            (Some((text, at)), _) => {
                if let Some((_, at)) = otherwise {
                    self.report(
                        Severity::Note,
                        at,
                        "data-else is ignored beside data-if",
                        "there is no else-if; nest a data-if inside the data-else",
                    );
                }
                *follows_if = true;
                self.expression(text, at + "data-if".len())
                    .map_or(Condition::Always, Condition::If)
            }
            (None, Some(_)) if after_if => Condition::Else,
            (None, Some((_, at))) => {
                self.report(
                    Severity::Note,
                    at,
                    "this data-else follows no data-if, so it always shows",
                    "put it straight after the element with data-if",
                );
                Condition::Always
            }
            (None, None) => Condition::Always,
        }
    }

    /// A directive's value and place, if it is there and can work.
    pub(super) fn directive<'e>(
        &mut self,
        tag_at: usize,
        element: &'e Element,
        name: &str,
    ) -> Option<(&'e str, usize)> {
        let value = element.attribute(name)?;
        let at = self.find_attribute(tag_at, name);
        if self.frames.is_empty() {
            self.report(
                Severity::Note,
                at,
                format!("{name} does nothing outside a template"),
                "move it into a component's <template>",
            );
            return None;
        }
        Some((value, at))
    }

    fn element(
        &mut self,
        node: &'a Parsed,
        element: &'a Element,
        nesting: Nesting,
        out: &mut Vec<Node>,
    ) {
        match element.tag() {
            "html" | "head" | "body" | "frameset" => self.children(node, nesting, out),
            "meta" | "base" => {}
            "title" if element.is_html() => {}
            // It has been refused already.
            tag if self.is_saved()
                && crate::trust::elements::objection(tag, element.is_html()).is_some() => {}
            "script" => self.script(node, element),
            tag if tag.starts_with("mgt-") || tag.starts_with("day-") => {
                self.component(node, element, nesting, out)
            }
            tag if is_plain_name(tag) => self.ordinary(node, element, nesting, out),
            _ => self.children(node, nesting, out),
        }
    }

    fn script(&mut self, node: &Parsed, element: &Element) {
        match element.attribute("src") {
            Some(source) if source.contains("/mgt") => {
                self.report(
                    Severity::Note,
                    node.at,
                    "the toolkit's script is not needed, and is left out",
                    "remove it",
                );
            }
            _ => self.report(
                Severity::Mistake,
                node.at,
                "a <script> does not run here",
                "move handlers and listeners to client.js, and converters to context.js",
            ),
        }
    }

    fn ordinary(
        &mut self,
        node: &'a Parsed,
        element: &'a Element,
        nesting: Nesting,
        out: &mut Vec<Node>,
    ) {
        let tag = match element.tag() {
            // The page is already inside a `<main>`.
            "main" => "div",
            // A browser would read the rest of our page as their text.
            "plaintext" | "xmp" => "pre",
            tag => tag,
        };
        push_markup(out, &format!("<{tag}"));
        // Of two attributes of one name the first counts, and a property must win.
        let content = self.element_properties(node.at, element, out);
        for (name, value) in element
            .attributes
            .iter()
            .filter(|(name, _)| !DIRECTIVES.contains(&name.as_str()))
        {
            self.attribute(node.at, tag, name, value, out);
        }
        // The parser eats the first line break of these.
        push_markup(
            out,
            if matches!(tag, "pre" | "textarea") {
                ">\n"
            } else {
                ">"
            },
        );
        if element.is_html() && VOID.contains(&tag) {
            return;
        }
        let closes_early = nesting.closes_early || matches!(tag, "p" | "a" | "button");
        match content {
            _ if tag == "style" => {
                let css =
                    self.interpolate(text_of(self.tree, node), node.at, Destination::StyleSheet);
                self.check_saved_value(node.at, &css);
                out.push(Node::Style(css));
            }
            Some(content @ Node::UnsanitisedHtml(_)) if closes_early => {
                push_markup(out, "<object>");
                out.push(content);
                push_markup(out, "</object>");
            }
            Some(content) => out.push(content),
            None => self.children(node, Nesting { closes_early }, out),
        }
        push_markup(out, &format!("</{tag}>"));
    }

    pub(super) fn attribute(
        &mut self,
        tag_at: usize,
        tag: &str,
        name: &str,
        value: &str,
        out: &mut Vec<Node>,
    ) {
        let at = self.find_attribute(tag_at, name);
        if !self.may_set(at, name) {
            return;
        }
        let value = self.interpolate(value, at, Destination::of_attribute(tag, name));
        self.check_saved_value(at, &value);
        let Some(literal) = value.literal() else {
            return out.push(Node::Attribute(name.to_owned(), value));
        };
        if !self.is_saved()
            && value.destination == Destination::Url
            && scheme_of(literal).as_deref() == Some("javascript")
        {
            return self.report(
                Severity::Mistake,
                at,
                "a javascript: address does not run here",
                "use data-props=\"@click: handler\", with the handler in client.js",
            );
        }
        if tag == "link" && name == "href" && scheme_of(literal).is_some() {
            self.report(
                Severity::Mistake,
                at,
                "a page cannot load files from another origin",
                "copy the file to assets/, or its rules to site.css",
            );
        }
        let mut markup = format!(" {name}=\"");
        escape_html(literal, &mut markup);
        push_markup(out, &(markup + "\""));
    }

    /// False for attributes whose value is code.
    pub(super) fn may_set(&mut self, at: usize, name: &str) -> bool {
        let lower = name.to_ascii_lowercase();
        if let Some(event) = lower
            .strip_prefix("on")
            .filter(|event| !event.contains('-'))
        {
            let hint = match self.is_saved() {
                true => "remove it; a saved template cannot run script".to_owned(),
                false => format!(
                    "move the code to a function in client.js; in a template, call it with data-props=\"@{event}: handler\""
                ),
            };
            self.forbid(at, format!("`{name}` does not run here"), hint);
        } else if lower == "srcdoc" {
            self.forbid(
                at,
                "`srcdoc` is not allowed",
                "show HTML from data with data-props=\"innerHTML: …\"",
            );
        } else {
            self.check_saved_attribute(at, &lower);
            return is_plain_name(name);
        }
        false
    }
}
