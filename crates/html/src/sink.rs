//! Builds a [`Tree`] from html5ever's instructions. Handles are indexes.

use std::{
    borrow::Cow,
    cell::{Cell, Ref, RefCell},
    iter,
};

use html5ever::{
    Attribute, QualName,
    interface::{ElementFlags, NodeOrText, QuirksMode, TreeSink},
    tendril::StrTendril,
};

use crate::{Element, Node, NodeKind, Tree};

/// A reopened element copies its attributes, so long ones count for more.
const ATTRIBUTE_BYTES_PER_NODE: usize = 200;

pub(crate) struct Sink {
    nodes: RefCell<Vec<Node>>,
    /// Where the input being parsed starts.
    pub at: Cell<usize>,
    pub deepest: Cell<usize>,
    pub weight: Cell<usize>,
}

impl Sink {
    pub fn new() -> Self {
        let sink = Self {
            nodes: RefCell::default(),
            at: Cell::new(0),
            deepest: Cell::new(0),
            weight: Cell::new(0),
        };
        sink.add(NodeKind::Other);
        sink
    }

    pub fn into_tree(self) -> Tree {
        Tree(self.nodes.into_inner())
    }

    fn add(&self, kind: NodeKind) -> usize {
        let mut nodes = self.nodes.borrow_mut();
        nodes.push(Node {
            kind,
            at: self.at.get(),
            children: Vec::new(),
            parent: None,
        });
        nodes.len() - 1
    }

    fn insert(&self, parent: usize, place: usize, child: NodeOrText<usize>) {
        let child = match child {
            NodeOrText::AppendNode(node) => node,
            NodeOrText::AppendText(text) => {
                let mut nodes = self.nodes.borrow_mut();
                let before = place
                    .checked_sub(1)
                    .map(|before| nodes[parent].children[before]);
                if let Some(NodeKind::Text(earlier)) = before.map(|before| &mut nodes[before].kind)
                {
                    return earlier.push_str(&text);
                }
                drop(nodes);
                self.add(NodeKind::Text(text.into()))
            }
        };
        let mut nodes = self.nodes.borrow_mut();
        nodes[parent].children.insert(place, child);
        nodes[child].parent = Some(parent);
        if matches!(nodes[child].kind, NodeKind::Element(_)) {
            // Counted afresh, since mending misnested tags moves whole branches.
            let depth = iter::successors(Some(parent), |node| nodes[*node].parent).count();
            self.deepest.update(|deepest| deepest.max(depth));
        }
    }

    /// A node's parent, and its place among the parent's children.
    fn position(&self, node: usize) -> Option<(usize, usize)> {
        let nodes = self.nodes.borrow();
        let parent = nodes[node].parent?;
        Some((
            parent,
            nodes[parent]
                .children
                .iter()
                .rposition(|child| *child == node)?,
        ))
    }
}

impl TreeSink for Sink {
    type Handle = usize;
    type Output = Self;
    type ElemName<'a> = Ref<'a, QualName>;

    fn finish(self) -> Self {
        self
    }

    fn get_document(&self) -> usize {
        0
    }

    fn elem_name<'a>(&'a self, target: &'a usize) -> Ref<'a, QualName> {
        Ref::map(self.nodes.borrow(), |nodes| match &nodes[*target].kind {
            NodeKind::Element(element) => &element.name,
            _ => unreachable!("html5ever asks only for the names of elements"),
        })
    }

    fn create_element(&self, name: QualName, attributes: Vec<Attribute>, _: ElementFlags) -> usize {
        let copies: usize = attributes
            .iter()
            .map(|attribute| 1 + attribute.value.len() / ATTRIBUTE_BYTES_PER_NODE)
            .sum();
        self.weight.update(|weight| weight + 1 + copies);
        let attributes =
            attributes
                .into_iter()
                .map(|Attribute { name, value }| match name.prefix {
                    Some(prefix) if !prefix.is_empty() => {
                        (format!("{}:{}", &*prefix, &*name.local), value.into())
                    }
                    _ => ((*name.local).to_owned(), value.into()),
                });
        self.add(NodeKind::Element(Element {
            name,
            attributes: attributes.collect(),
        }))
    }

    fn create_comment(&self, _: StrTendril) -> usize {
        self.add(NodeKind::Other)
    }

    fn create_pi(&self, _: StrTendril, _: StrTendril) -> usize {
        self.add(NodeKind::Other)
    }

    fn append(&self, parent: &usize, child: NodeOrText<usize>) {
        let end = self.nodes.borrow()[*parent].children.len();
        self.insert(*parent, end, child);
    }

    fn append_based_on_parent_node(
        &self,
        element: &usize,
        previous: &usize,
        child: NodeOrText<usize>,
    ) {
        match self.position(*element) {
            Some(_) => self.append_before_sibling(element, child),
            None => self.append(previous, child),
        }
    }

    fn append_before_sibling(&self, sibling: &usize, child: NodeOrText<usize>) {
        if let NodeOrText::AppendNode(node) = &child {
            self.remove_from_parent(node);
        }
        if let Some((parent, place)) = self.position(*sibling) {
            self.insert(parent, place, child);
        }
    }

    fn remove_from_parent(&self, target: &usize) {
        if let Some((parent, place)) = self.position(*target) {
            let mut nodes = self.nodes.borrow_mut();
            nodes[parent].children.remove(place);
            nodes[*target].parent = None;
        }
    }

    fn reparent_children(&self, node: &usize, new_parent: &usize) {
        let children = std::mem::take(&mut self.nodes.borrow_mut()[*node].children);
        for child in children {
            self.append(new_parent, NodeOrText::AppendNode(child));
        }
    }

    fn get_template_contents(&self, target: &usize) -> usize {
        *target
    }

    fn same_node(&self, one: &usize, other: &usize) -> bool {
        one == other
    }

    fn allow_declarative_shadow_roots(&self, _: &usize) -> bool {
        false
    }

    // Only what is inside `<head>` and `<body>` is used, and mistakes are mended in silence.
    fn add_attrs_if_missing(&self, _: &usize, _: Vec<Attribute>) {}
    fn append_doctype_to_document(&self, _: StrTendril, _: StrTendril, _: StrTendril) {}
    fn set_quirks_mode(&self, _: QuirksMode) {}
    fn parse_error(&self, _: Cow<'static, str>) {}
}
