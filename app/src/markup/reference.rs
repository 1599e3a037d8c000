//! Writes `docs/reference/components.md` from the components' declarations.

use dayboard_template::{AttributeKind, Declaration, Variables};

use crate::components::VOCABULARY;

const INTRODUCTION: &str = "\
# Components

Generated from the components' declarations. To update it, run `UPDATE_DOCS=1 scripts/test rust reference`.

A flag is true by presence, even as `=\"false\"`. Choices ignore letter case. A list is separated by commas. \
Every component also takes `id`, `class`, `style`, `data-*` and the other global attributes, and `template-{part}` \
to name a template. Each fires `updated` and `templateRendered`, which bubble. See [Templates](../customise/templates.md) and [The cascade](../customise/cascade.md).
";

fn component_reference() -> String {
    VOCABULARY
        .iter()
        .fold(INTRODUCTION.to_owned(), |text, declaration| {
            text + &section(declaration)
        })
}

fn section(declaration: &Declaration) -> String {
    let attributes = declaration.attributes.iter().map(|attribute| {
        let kind = match attribute.kind {
            AttributeKind::Choice(choices) => quoted(choices),
            AttributeKind::Json => "JSON".into(),
            AttributeKind::TimeZone => "time zone".into(),
            AttributeKind::GraphPath => "Graph path".into(),
            kind => format!("{kind:?}").to_lowercase(),
        };
        format!("`{}` | {kind} | {}", attribute.name, attribute.help)
    });
    let parts = declaration.parts.iter().map(|part| {
        let variables = match part.variables {
            Variables::Named(names) => quoted(names),
            Variables::FieldsOf(what) => format!("The fields of {what}"),
        };
        format!("`{}` | {variables} | {}", part.name, part.help)
    });
    let events = declaration
        .events
        .iter()
        .map(|(name, help)| format!("`{name}` | {help}"));
    let children = declaration.children.iter().map(|child| match child.roles {
        [] => format!("`{}`", child.tag),
        roles => format!(
            "`{}` as {}",
            child.tag,
            roles
                .iter()
                .map(|role| format!("`{role}`"))
                .collect::<Vec<_>>()
                .join(" and ")
        ),
    });
    [
        format!("\n## {}\n\n{}\n", declaration.tag, declaration.summary),
        table("Attribute | Value | Meaning", attributes),
        table("Part | Variables | Use", parts),
        table("Event | When, and its `detail`", events),
        sentence("Renders", children),
        sentence(
            "Permissions",
            declaration.scopes.iter().map(ToString::to_string),
        ),
    ]
    .concat()
}

fn quoted(names: &[&str]) -> String {
    names
        .iter()
        .map(|name| format!("`{name}`"))
        .collect::<Vec<_>>()
        .join(", ")
}

fn table(heading: &str, rows: impl Iterator<Item = String>) -> String {
    let rows: String = rows.map(|row| format!("| {row} |\n")).collect();
    let rule = "|---".repeat(heading.split('|').count());
    if rows.is_empty() {
        rows
    } else {
        format!("\n| {heading} |\n{rule}|\n{rows}")
    }
}

fn sentence(label: &str, items: impl Iterator<Item = String>) -> String {
    let items = items.collect::<Vec<_>>().join(", ");
    if items.is_empty() {
        items
    } else {
        format!("\n{label}: {items}.\n")
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_reference_in_the_docs_is_current() {
        let path = std::path::Path::new(&std::env::var("CARGO_MANIFEST_DIR").unwrap())
            .join("../docs/reference/components.md");
        if std::env::var_os("UPDATE_DOCS").is_some() {
            std::fs::write(&path, super::component_reference()).unwrap();
        }
        let written = std::fs::read_to_string(path).unwrap().replace("\r\n", "\n");
        assert!(
            written == super::component_reference(),
            "run this test again with UPDATE_DOCS=1"
        );
    }
}
