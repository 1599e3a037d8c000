//! `<template>` elements: held by a component, held by the page, or named.

use std::sync::Arc;

use dayboard_html::{Element, Node as Parsed, NodeKind};

use super::{
    Compiler,
    element::{Nesting, push_markup},
    names::Frame,
    page::as_element,
    weight,
};
use crate::{
    Declaration, Severity, Template, Variables,
    diagnostic::suggest_one_of,
    document::{Held, Id, Usage},
    selector::{self, Selector},
};

const LONGEST_TITLE: usize = 80;
const ATTRIBUTES: [&str; 8] = [
    "data-type",
    "data-title",
    "data-part",
    "data-locked",
    "data-if",
    "data-else",
    "name",
    "id",
];

impl<'a> Compiler<'a> {
    /// A component's children. Only its templates count.
    pub(super) fn held_templates(&mut self, holder: &'a Parsed, usage: &Usage) -> Vec<Held> {
        let (mut held, mut follows_if, mut reported) = (Vec::new(), false, false);
        for node in self.tree.children(holder) {
            match &node.kind {
                NodeKind::Element(element)
                    if element.tag() == "template" && element.attribute("name").is_some() =>
                {
                    self.free_template(node, element)
                }
                NodeKind::Element(element) if element.tag() == "template" => {
                    let condition = self.condition(node.at, element, &mut follows_if);
                    held.push(Held {
                        template: self.template(node, element, Some((holder, usage))),
                        condition,
                    });
                }
                NodeKind::Text(text) if text.trim().is_empty() => {}
                NodeKind::Other => {}
                _ if std::mem::replace(&mut reported, true) => {}
                _ => {
                    let tag = usage.declaration.tag;
                    let hint = format!(
                        "wrap it in a <template>, or close the component with </{tag}>; `/>` does not close it"
                    );
                    self.report(
                        Severity::Mistake,
                        node.at,
                        format!("content inside <{tag}> is not shown"),
                        hint,
                    );
                }
            }
        }
        held
    }

    /// A template that is no component's child, or has a name.
    pub(super) fn free_template(&mut self, node: &'a Parsed, element: &'a Element) {
        if let Some(name) = element.attribute("name") {
            // It is used elsewhere, so the templates around it are not its `$parent`.
            let outer = std::mem::take(&mut self.frames);
            let template = self.template(node, element, None);
            self.frames = outer;
            self.document.named.insert(name.to_owned(), template);
        } else if !self.frames.is_empty() {
            let hint = "make it a direct child of a component; to repeat or hide content, put the directive on an ordinary element";
            self.report(
                Severity::Mistake,
                node.at,
                "this template belongs to no component, so it does nothing",
                hint,
            );
        } else if element.attribute("data-part").is_some() {
            let template = self.template(node, element, None);
            self.document.templates.push(template);
        } else {
            let hint = "say what it is for with data-part, give it a name, or make it a direct child of a component";
            self.report(
                Severity::Mistake,
                node.at,
                "this template belongs to no component, so it does nothing",
                hint,
            );
        }
    }

    fn template(
        &mut self,
        node: &'a Parsed,
        element: &'a Element,
        holder: Option<(&'a Parsed, &Usage)>,
    ) -> Arc<Template> {
        let id = Id(self.document.id, self.templates_seen);
        self.templates_seen += 1;
        let part = element
            .attribute("data-type")
            .filter(|part| !part.is_empty())
            .unwrap_or("default");
        let data_part = element
            .attribute("data-part")
            .filter(|text| !text.trim().is_empty());
        let has_unknown_context = holder.is_some_and(|(_, usage)| usage.template_context.is_some());
        self.frames.push(Frame {
            has_unknown_context,
            ..Frame::default()
        });
        self.check_attributes(node.at, element);
        let heading = element.attribute("data-title").map(str::trim);
        let heading = heading.filter(|text| (1..=LONGEST_TITLE).contains(&text.chars().count()));
        if part == "section" && heading.is_none() {
            let message = format!("a section needs a title of up to {LONGEST_TITLE} characters");
            let hint = "give the template one, such as data-title=\"Projects\"";
            self.report(Severity::Mistake, node.at, message, hint);
        }

        let holder = holder.map(|(node, usage)| (node, usage.declaration));
        let (selectors, targets) = match data_part {
            Some(text) => self.selectors(node.at, text, holder),
            None => (
                Vec::new(),
                holder.iter().map(|(_, declaration)| *declaration).collect(),
            ),
        };
        if !targets.is_empty() {
            self.check_part(self.find_attribute(node.at, "data-type"), part, &targets);
        }
        if let Some(frame) = self.frames.last_mut() {
            frame.variables = variables_of(part, &targets);
        }

        let mut body = Vec::new();
        // Outside a table, a browser would drop the rows and keep only their text.
        let first = self.tree.children(node).find_map(as_element);
        let needs_table = first.is_some_and(|(_, first)| {
            matches!(first.tag(), "tr" | "td" | "th" | "thead" | "tbody")
        });
        push_markup(&mut body, if needs_table { "<table>" } else { "" });
        self.children(node, Nesting::default(), &mut body);
        push_markup(&mut body, if needs_table { "</table>" } else { "" });
        let mut frame = self.frames.pop().unwrap_or_default();
        frame.limit_words();
        let words: usize = frame
            .words
            .iter()
            .map(|word| weight::MEMBER + word.len())
            .sum();
        self.document.weight += weight::ELEMENT + words;
        if let Some(outer) = self.frames.last_mut() {
            outer.words.extend(frame.words.iter().cloned());
        }
        Arc::new(Template {
            id,
            source: self.source.clone(),
            part: part.to_owned(),
            data_part: data_part.map(str::to_owned),
            heading: heading.map(str::to_owned),
            selectors,
            confined: self.is_saved(),
            at: node.at,
            locked: element.attribute("data-locked").is_some(),
            body: frame.broken_at.map_or(Ok(body), Err),
            words: frame.words,
            parent_paths: frame.parent_paths,
        })
    }

    fn check_attributes(&mut self, tag_at: usize, element: &Element) {
        for (name, _) in &element.attributes {
            let at = self.find_attribute(tag_at, name);
            let may_lock = self
                .options
                .saved
                .as_ref()
                .map_or(self.options.is_layer, |rules| rules.may_lock);
            if name == "data-locked" && !may_lock {
                self.report(
                    Severity::Note,
                    at,
                    "data-locked does nothing here",
                    "only the organisation's templates can be locked",
                );
            } else if name == "data-part" && element.attribute("name").is_some() {
                self.report(
                    Severity::Mistake,
                    at,
                    "data-part does nothing on a named template",
                    "remove the name, or use template-{part} on a component",
                );
            } else if name == "data-for" {
                self.report(
                    Severity::Mistake,
                    at,
                    "a <template> cannot repeat",
                    "put data-for on an element inside it",
                );
            } else if !ATTRIBUTES.contains(&name.as_str()) {
                let meant = self.suggest(
                    name,
                    ATTRIBUTES,
                    &self.suggest(&format!("data-{name}"), ATTRIBUTES, ""),
                );
                if !meant.is_empty() {
                    self.report(
                        Severity::Mistake,
                        at,
                        format!("a <template> has no attribute `{name}`"),
                        meant,
                    );
                }
            }
        }
    }

    /// The selectors, and the components that they can end on.
    fn selectors(
        &mut self,
        tag_at: usize,
        text: &str,
        holder: Option<(&'a Parsed, &'static Declaration)>,
    ) -> (Vec<Selector>, Vec<&'static Declaration>) {
        let at = self.find_attribute(tag_at, "data-part") + "data-part".len();
        let selectors = match selector::parse(text, self.vocabulary) {
            Ok(selectors) => selectors,
            Err(error) => {
                self.report(
                    Severity::Broken,
                    self.find(at, &error.word),
                    error.message,
                    error.hint,
                );
                return Default::default();
            }
        };
        let mut targets = Vec::new();
        for (selector, written) in selectors.iter().zip(text.split(',').map(str::trim)) {
            match self.targets(selector, holder) {
                Ok(found) => targets.extend(found),
                Err(hint) => self.report(
                    Severity::Mistake,
                    self.find(at, written),
                    format!("`{written}` can match nothing here"),
                    hint,
                ),
            }
        }
        (selectors, targets)
    }

    pub(super) fn check_part(&mut self, at: usize, part: &str, targets: &[&'static Declaration]) {
        if targets.iter().all(|target| target.part(part).is_none()) {
            let hint = suggest_one_of(
                part,
                targets
                    .iter()
                    .flat_map(|target| target.parts)
                    .map(|known| known.name),
            );
            self.report(
                Severity::Mistake,
                at,
                format!("<{}> has no part `{part}`", targets[0].tag),
                hint,
            );
        }
    }
}

/// `None` where they cannot be known.
fn variables_of(part: &str, targets: &[&'static Declaration]) -> Option<Vec<&'static str>> {
    let mut all: Option<Vec<_>> = None;
    for part in targets.iter().filter_map(|target| target.part(part)) {
        let Variables::Named(names) = part.variables else {
            return None;
        };
        let all = all.get_or_insert_default();
        all.extend(
            names
                .iter()
                .filter(|name| !all.contains(*name))
                .copied()
                .collect::<Vec<_>>(),
        );
    }
    all
}
