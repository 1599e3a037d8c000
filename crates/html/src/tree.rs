//! HTML as a browser would parse it. A few kilobytes can describe a tree of millions of nodes, so
//! parsing stops at a limit.

use html5ever::{
    ParseOpts, QualName, local_name, ns, tendril::TendrilSink, tree_builder::TreeBuilderOpts,
};

use crate::{attribute_count::overfull_tag, sink::Sink};

const MOST_ATTRIBUTES: usize = 1000;

#[derive(Clone, Copy, Debug)]
pub struct Limits {
    pub depth: usize,
    /// Each attribute counts as one too.
    pub nodes: usize,
}

impl Limits {
    fn check(self, sink: &Sink) -> Result<(), TooComplex> {
        let Self { depth, nodes } = self;
        // `<html>` and `<body>` are not the author's.
        let limit = if sink.deepest.get() > depth + 2 {
            format!("elements are nested more than {depth} deep")
        } else if sink.weight.get() > nodes {
            format!("there are more than {nodes} elements and attributes")
        } else {
            return Ok(());
        };
        let at = sink.at.get();
        Err(TooComplex { at, limit })
    }
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{limit}")]
pub struct TooComplex {
    /// A byte offset.
    pub at: usize,
    limit: String,
}

#[derive(Debug)]
pub struct Element {
    pub(crate) name: QualName,
    pub attributes: Vec<(String, String)>,
}

impl Element {
    pub fn tag(&self) -> &str {
        &self.name.local
    }

    /// False inside `<svg>` and `<math>`.
    pub fn is_html(&self) -> bool {
        self.name.ns == ns!(html)
    }

    pub fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes
            .iter()
            .find(|(key, _)| key == name)
            .map(|(_, value)| value.as_str())
    }
}

#[derive(Debug)]
pub enum NodeKind {
    Element(Element),
    Text(String),
    /// The document or a comment.
    Other,
}

/// A `<template>`'s content is its children.
#[derive(Debug)]
pub struct Node {
    pub kind: NodeKind,
    /// The byte offset of its start tag; for text, of the tag before it.
    pub at: usize,
    pub(crate) children: Vec<usize>,
    pub(crate) parent: Option<usize>,
}

#[derive(Debug)]
pub struct Tree(pub(crate) Vec<Node>);

impl Tree {
    /// Parses a whole document. The parser supplies `<html>`, `<head>` and `<body>` where missing.
    pub fn document(markup: &str, limits: Limits) -> Result<Self, TooComplex> {
        let tree_builder = TreeBuilderOpts {
            // A missing doctype must not switch on quirks: the page it lands in has one.
            iframe_srcdoc: true,
            scripting_enabled: false,
            ..TreeBuilderOpts::default()
        };
        let options = ParseOpts {
            tree_builder,
            ..ParseOpts::default()
        };
        Self::feed(
            html5ever::parse_document(Sink::new(), options),
            markup,
            limits,
        )
    }

    /// Parses the content of a `<div>`.
    pub(crate) fn fragment(markup: &str, limits: Limits) -> Result<Self, TooComplex> {
        let div = QualName::new(None, ns!(html), local_name!("div"));
        let parser =
            html5ever::parse_fragment(Sink::new(), ParseOpts::default(), div, Vec::new(), false);
        Self::feed(parser, markup, limits)
    }

    fn feed(
        mut parser: html5ever::Parser<Sink>,
        markup: &str,
        limits: Limits,
    ) -> Result<Self, TooComplex> {
        if let Some(at) = overfull_tag(markup, MOST_ATTRIBUTES) {
            return Err(TooComplex {
                at,
                limit: format!("a tag has more than {MOST_ATTRIBUTES} attributes"),
            });
        }
        // A tag at a time, which both places the nodes and lets us stop early.
        let opens_tag = |at: &usize| {
            markup[at + 1..].starts_with(|next: char| next.is_ascii_alphabetic() || next == '/')
        };
        let mut at = 0;
        for end in markup
            .match_indices('<')
            .map(|(at, _)| at)
            .filter(opens_tag)
            .chain([markup.len()])
        {
            parser.tokenizer.sink.sink.at.set(at);
            parser.process(markup[at..end].into());
            limits.check(&parser.tokenizer.sink.sink)?;
            at = end;
        }
        // Text that the parser held back can still reopen elements.
        let sink = parser.finish();
        limits.check(&sink)?;
        Ok(sink.into_tree())
    }

    pub fn root(&self) -> &Node {
        &self.0[0]
    }

    pub fn children<'a>(&'a self, node: &'a Node) -> impl Iterator<Item = &'a Node> {
        node.children.iter().map(|child| &self.0[*child])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const LIMITS: Limits = Limits {
        depth: 10,
        nodes: 5000,
    };

    fn outline(tree: &Tree, node: &Node) -> String {
        let inside: String = tree
            .children(node)
            .map(|child| outline(tree, child))
            .collect();
        match &node.kind {
            NodeKind::Element(element) => format!("{}({inside})", element.tag()),
            NodeKind::Text(text) => text.clone(),
            NodeKind::Other => inside,
        }
    }

    #[test]
    fn sloppy_markup_is_mended_as_the_standard_says() {
        for (markup, expected) in [
            ("<b>1<p>2</b>3", "b(1)p(b(2)3)"),
            ("a<table>b<tr><td>c", "abtable(tbody(tr(td(c))))"),
            (
                "<p><template><td>1 < 2</template>",
                "p(template(td(1 < 2)))",
            ),
        ] {
            let tree = Tree::document(markup, LIMITS).unwrap();
            assert_eq!(
                outline(&tree, tree.root()),
                format!("html(head()body({expected}))")
            );
        }
    }

    #[test]
    fn each_limit_holds_on_both_sides() {
        let tag = |count: usize| {
            format!(
                "<!--<a b='--><p {}>",
                (0..count).map(|n| format!("a{n}=\"\"")).collect::<String>()
            )
        };
        for (at_limit, past, cause) in [
            (
                "<div>".repeat(10),
                "<div>".repeat(11),
                "nested more than 10",
            ),
            // Each mended `</b>` leaves an `<i>` and a `<div>` open.
            (
                "<b><i><div></b>".repeat(4),
                "<b><i><div></b>".repeat(5),
                "nested more than 10",
            ),
            // The last text reopens three elements, but only once the input has ended.
            (
                format!("<p><b><i><u></p>{}<table>x", "<div>".repeat(7)),
                format!("<p><b><i><u></p>{}<table>x", "<div>".repeat(8)),
                "nested more than 10",
            ),
            (tag(1000), tag(1001), "1000 attributes"),
            ("<br>".repeat(4997), "<br>".repeat(4998), "5000 elements"),
        ] {
            Tree::document(&at_limit, LIMITS).unwrap();
            assert!(
                Tree::document(&past, LIMITS)
                    .unwrap_err()
                    .to_string()
                    .contains(cause)
            );
        }
    }
}
