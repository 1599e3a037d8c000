//! The file as a whole: its head, and what of it becomes the page.

use dayboard_html::{Element, Node as Parsed, NodeKind, Tree};

use super::{Compiler, element::Nesting};
use crate::{Severity, document::Node};

/// Each piece of text is searched for them.
const LONGEST_DELIMITER: usize = 16;

impl<'a> Compiler<'a> {
    pub(super) fn page(&mut self) {
        let tree = self.tree;
        for (node, element) in elements_in(tree, tree.root()) {
            match (element.tag(), element.attribute("name")) {
                ("template", Some(name)) if !self.template_names.insert(name.to_owned()) => {
                    self.report(
                        Severity::Mistake,
                        node.at,
                        format!("there is already a template named `{name}`"),
                        "rename one of them",
                    );
                }
                ("meta", Some(name)) => self.meta(
                    node.at,
                    name,
                    element.attribute("content").unwrap_or_default(),
                ),
                ("title", _) if element.is_html() && self.document.title.is_none() => {
                    let words: Vec<_> = text_of(tree, node).split_whitespace().collect();
                    self.document.title = Some(words.join(" ")).filter(|title| !title.is_empty());
                }
                _ => {}
            }
        }
        if self.is_saved() {
            self.check_saved_elements();
            self.document.is_card = self.has_content(tree.root());
        }
        let mut body = Vec::new();
        self.children(tree.root(), Nesting::default(), &mut body);
        let has_content = body
            .iter()
            .any(|node| !matches!(node, Node::Markup(markup) if markup.trim().is_empty()));
        if self.options.is_layer && !self.is_saved() && has_content {
            let outside = tree
                .children(tree.root())
                .flat_map(|html| tree.children(html))
                .flat_map(|half| tree.children(half));
            let stray = outside
                .filter_map(as_element)
                .find(|(_, element)| !matches!(element.tag(), "template" | "meta" | "title"));
            let at = stray.map_or(0, |(node, _)| node.at);
            self.report(
                Severity::Mistake,
                at,
                "only templates count in this file",
                "wrap this in <template data-part=\"…\">, or move it to pages/ or site.css",
            );
        }
        self.document.body = body;
    }

    fn meta(&mut self, at: usize, name: &str, content: &str) {
        match (name, &content.split_whitespace().collect::<Vec<_>>()[..]) {
            ("navigation", ["none"]) => self.document.hidden = true,
            ("binding-syntax", [open, close])
                if open.len().max(close.len()) <= LONGEST_DELIMITER =>
            {
                self.delimiters = ((*open).to_owned(), (*close).to_owned())
            }
            ("binding-syntax", _) => self.report(
                Severity::Broken,
                at,
                format!("binding-syntax needs two delimiters of up to {LONGEST_DELIMITER} bytes"),
                "write content=\"[[ ]]\"",
            ),
            _ => {}
        }
    }
}

pub(super) fn as_element(node: &Parsed) -> Option<(&Parsed, &Element)> {
    match &node.kind {
        NodeKind::Element(element) => Some((node, element)),
        _ => None,
    }
}

/// Every element beneath `top`, in the order written.
pub(super) fn elements_in<'a>(
    tree: &'a Tree,
    top: &'a Parsed,
) -> impl Iterator<Item = (&'a Parsed, &'a Element)> {
    let mut levels = vec![tree.children(top)];
    std::iter::from_fn(move || {
        loop {
            match levels.last_mut()?.next() {
                Some(node) => {
                    levels.push(tree.children(node));
                    return Some(node);
                }
                None => drop(levels.pop()),
            }
        }
    })
    .filter_map(as_element)
}

/// The content of an element that holds only text.
pub(super) fn text_of<'a>(tree: &'a Tree, node: &'a Parsed) -> &'a str {
    match tree.children(node).next().map(|child| &child.kind) {
        Some(NodeKind::Text(text)) => text,
        _ => "",
    }
}
