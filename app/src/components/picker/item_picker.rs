//! `mgt-picker`: one item of any Graph collection.

use dayboard_graph::GraphError;
use dayboard_template::{Attribute, AttributeKind::*, Declaration, Part};
use serde_json::Value;

use super::{DISABLED, LABEL, NAME, PLACEHOLDER, REQUIRED, combobox::Offer, list};
use crate::{
    Cx, Html,
    components::get,
    markup::{Attributes, LOADING, NO_DATA},
};

pub(crate) static DECLARATION: Declaration = Declaration {
    tag: "mgt-picker",
    summary: "A picker for one item of any Graph collection. It shows the first 100 matches, as the channel and taxonomy pickers do. Script can read `selectedItem`, and its text as `selectedValue`.",
    attributes: &[
        Attribute::new(
            "resource",
            GraphPath,
            "A collection, such as `/me/mailFolders`",
        ),
        Attribute::new(
            "key-name",
            Text,
            "The field to show; it may be a dotted path. Default `displayName`",
        ),
        Attribute::new(
            "selected-value",
            Text,
            "The id or text of the item chosen at first",
        ),
        Attribute::new("version", Choice(&["v1.0", "beta"]), "Default `v1.0`"),
        Attribute::new(
            "max-pages",
            Number,
            "How many pages to load; 0 means all. Default 3",
        ),
        Attribute::new("cache-enabled", Flag, "As on `mgt-get`"),
        Attribute::new("cache-invalidation-period", Number, "As on `mgt-get`"),
        Attribute::new(
            "scopes",
            List,
            "Accepted and ignored; the deployment's permissions apply",
        ),
        Attribute::new(
            "entity-type",
            Text,
            "Accepted and ignored, as in the toolkit",
        ),
        PLACEHOLDER,
        LABEL,
        NAME,
        REQUIRED,
        DISABLED,
    ],
    parts: &[
        LOADING,
        NO_DATA,
        Part::new(
            "error",
            &["error", "statusCode", "code", "message", "requestId"],
            "When Graph fails. `error` holds the other variables",
        ),
    ],
    children: &[],
    passes_roles: false,
    events: &[(
        "selectionChanged",
        "The item, or `null` once cleared. It bubbles",
    )],
    scopes: &["Whatever the resource needs"],
};

pub(crate) async fn from_markup(cx: Cx, attributes: Attributes) -> Html {
    list::render(cx, list::Source::Resource, attributes).await
}

pub(super) async fn load(cx: &Cx, attributes: &Attributes) -> Result<Vec<Offer>, GraphError> {
    let reply = get::load(cx, attributes, false).await?;
    let key = attributes.text("key-name").unwrap_or("displayName".into());
    let items = reply.and_then(|reply| reply.field("value")?.items());
    let items = items.filter(|items| cx.reserve(items.len() * 4 * size_of::<Offer>()));
    let choices = items.into_iter().flatten().filter_map(|detail| {
        let item = detail.to_tree();
        let label = as_text(key.split('.').fold(&item, |owner, name| &owner[name]));
        let value = as_text(&item["id"]).or(label.clone())?;
        let label = label.unwrap_or_else(|| format!("(no {key})"));
        cx.reserve(label.len()).then_some(Offer {
            label,
            value,
            detail,
        })
    });
    Ok(choices.collect())
}

fn as_text(value: &Value) -> Option<String> {
    match value {
        Value::String(text) if !text.trim().is_empty() => Some(text.clone()),
        Value::Number(_) | Value::Bool(_) => Some(value.to_string()),
        _ => None,
    }
}
