//! A component's tag and attributes.

use std::sync::Arc;

use dayboard_expression::parse_date;
use dayboard_html::{Element, Node as Parsed};
use jiff::tz::TimeZone;

use super::{
    Compiler,
    element::{DIRECTIVES, Nesting},
};
use crate::{
    Attribute, AttributeKind, Declaration, Severity,
    declaration::by_tag,
    diagnostic::suggest_one_of,
    document::{Id, Node, Setting, Usage},
    encoding::Destination,
};

/// Attributes that mean the same on every element.
const GLOBAL_ATTRIBUTES: [&str; 13] = [
    "exportparts",
    "part",
    "class",
    "dir",
    "hidden",
    "id",
    "inert",
    "lang",
    "role",
    "slot",
    "style",
    "tabindex",
    "title",
];

impl<'a> Compiler<'a> {
    /// Apps could rename the toolkit's tags to `mgt-{prefix}-person`.
    pub(super) fn declaration_of(&self, tag: &str) -> Option<&'static Declaration> {
        let renamed = || {
            by_tag(
                self.vocabulary,
                &format!("mgt-{}", tag.strip_prefix("mgt-")?.split_once('-')?.1),
            )
        };
        by_tag(self.vocabulary, tag).or_else(renamed)
    }

    pub(super) fn component(
        &mut self,
        node: &'a Parsed,
        element: &'a Element,
        nesting: Nesting,
        out: &mut Vec<Node>,
    ) {
        let tag = element.tag();
        if tag.ends_with("-provider") {
            self.report(
                Severity::Note,
                node.at,
                format!("<{tag}> is ignored: Dayboard signs people in on the server"),
                "remove it",
            );
            return self.children(node, nesting, out);
        }
        let Some(declaration) = self.declaration_of(tag) else {
            let hint = suggest_one_of(tag, self.vocabulary.iter().map(|known| known.tag));
            return self.report(
                Severity::Mistake,
                node.at,
                format!("there is no component <{tag}>"),
                hint,
            );
        };
        self.document.weight += super::weight::ELEMENT;
        let mut usage = Usage {
            id: Id(self.document.id, 0),
            declaration,
            attributes: Vec::new(),
            host: Vec::new(),
            element_id: element.attribute("id").map(str::to_owned),
            class: element.attribute("class").unwrap_or_default().to_owned(),
            template_context: None,
            held: Vec::new(),
            references: Vec::new(),
            needs_guard: nesting.closes_early,
            confined: self.is_saved(),
        };
        for (name, value) in element
            .attributes
            .iter()
            .filter(|(name, _)| !DIRECTIVES.contains(&name.as_str()))
        {
            self.component_attribute(node.at, name, value, &mut usage);
        }
        self.component_properties(node.at, element, &mut usage);
        usage.held = self.held_templates(node, &usage);

        usage.id.1 = self.document.usages.len();
        let usage = Arc::new(usage);
        self.document.usages.push(usage.clone());
        out.push(Node::Component(usage));
    }

    fn component_attribute(&mut self, tag_at: usize, name: &str, value: &str, usage: &mut Usage) {
        let (at, declaration) = (self.find_attribute(tag_at, name), usage.declaration);
        if let Some(attribute) = declaration.attribute(name) {
            self.check_withdrawn(at, attribute, value);
            let destination = match attribute.kind {
                AttributeKind::GraphPath => Destination::GraphPath,
                AttributeKind::Json => Destination::Json,
                _ => Destination::Text,
            };
            // A picture is judged as an `<img>`'s would be.
            let is_picture = self.is_saved()
                && name.ends_with("-image")
                && attribute.kind == AttributeKind::Text;
            let value = self.interpolate(
                value,
                at,
                if is_picture {
                    Destination::PictureUrl
                } else {
                    destination
                },
            );
            self.check_saved_value(at, &value);
            if let Some(literal) = value.literal().filter(|literal| !literal.trim().is_empty()) {
                self.check_value(at, attribute, literal.trim());
            }
            usage
                .attributes
                .push((attribute, Setting::Attribute(value)));
        } else if let Some(part) = name.strip_prefix("template-") {
            self.reference(at, part, value.trim(), usage);
        } else if GLOBAL_ATTRIBUTES.contains(&name)
            || ["data-", "aria-", "on"]
                .iter()
                .any(|prefix| name.starts_with(prefix))
        {
            self.attribute(tag_at, declaration.tag, name, value, &mut usage.host);
        } else {
            self.unknown_attribute(at, name, declaration);
        }
    }

    fn component_properties(&mut self, tag_at: usize, element: &Element, usage: &mut Usage) {
        let declaration = usage.declaration;
        for property in self.properties(tag_at, element, &mut usage.host) {
            let lower = property.name.to_ascii_lowercase();
            let declared = declaration
                .attributes
                .iter()
                .find(|attribute| attribute.name.replace('-', "") == lower.replace('-', ""));
            match declared {
                Some(attribute) => usage
                    .attributes
                    .push((attribute, Setting::Property(property.value))),
                None if lower == "templatecontext" => usage.template_context = Some(property.value),
                None if lower == "classname" || GLOBAL_ATTRIBUTES.contains(&lower.as_str()) => {
                    self.property_as_attribute(declaration.tag, property, &mut usage.host);
                }
                None => self.unknown_attribute(property.at, &property.name, declaration),
            }
        }
    }

    fn unknown_attribute(&mut self, at: usize, name: &str, declaration: &Declaration) {
        let hint = self.suggest(
            name,
            declaration.attributes.iter().map(|known| known.name),
            "docs/reference/components.md lists its attributes",
        );
        self.report(
            Severity::Mistake,
            at,
            format!("<{}> has no attribute `{name}`", declaration.tag),
            hint,
        );
    }

    fn reference(&mut self, at: usize, part: &str, name: &str, usage: &mut Usage) {
        self.check_part(at, part, &[usage.declaration]);
        let shared = self
            .options
            .shared
            .iter()
            .flat_map(|document| document.named.keys());
        let is_shared = self
            .options
            .shared
            .iter()
            .any(|document| document.named.contains_key(name));
        if !is_shared && !self.template_names.contains(name) {
            let known = self.template_names.iter().chain(shared).map(String::as_str);
            let hint = self.suggest(
                name,
                known,
                "write <template name=\"…\"> in this file or in templates/",
            );
            self.report(
                Severity::Mistake,
                at,
                format!("there is no template named `{name}`"),
                hint,
            );
        }
        usage.references.push((part.to_owned(), name.to_owned()));
    }

    fn check_value(&mut self, at: usize, attribute: &Attribute, value: &str) {
        let fault = match attribute.kind {
            AttributeKind::Number if value.parse::<f64>().is_err() => {
                Some("write a number".to_owned())
            }
            AttributeKind::Json => serde_json::from_str::<serde_json::Value>(value)
                .err()
                .map(|error| format!("write JSON ({error}); bindings work only inside a template")),
            AttributeKind::Choice(choices)
                if !choices
                    .iter()
                    .any(|choice| choice.eq_ignore_ascii_case(value)) =>
            {
                Some(suggest_one_of(value, choices.iter().copied()))
            }
            AttributeKind::Date
                if !value.eq_ignore_ascii_case("today")
                    && parse_date(value, &TimeZone::UTC).is_none() =>
            {
                Some("write a date such as 2031-03-24, or `today`".to_owned())
            }
            AttributeKind::TimeZone if dayboard_locale::find_zone(value).is_none() => {
                Some("write an IANA or Windows name, such as Europe/Stockholm".to_owned())
            }
            _ => None,
        };
        if let Some(hint) = fault {
            self.report(
                Severity::Mistake,
                at,
                format!("`{}` cannot have this value", attribute.name),
                hint,
            );
        }
    }
}
