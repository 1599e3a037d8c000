//! The fields of a flow's form that are pickers.

use dayboard_template::Declaration;
use serde_json::Value;

use super::field::{Entry, Field};
use crate::{
    Cx, Feature, Html,
    components::picker::{
        self, InForm, channel_picker, item_picker, people_picker, taxonomy_picker,
    },
    markup::Attributes,
};

/// `None` where the plain control applies, as it does while a picker's feature is off.
fn picker_for(cx: &Cx, schema: &Value) -> Option<&'static Declaration> {
    match schema["format"]
        .as_str()
        .or(schema["items"]["format"].as_str())?
    {
        "email" => Some(&people_picker::DECLARATION),
        _ if schema["format"].is_null() => None,
        "teams-channel" if cx.has(Feature::Channels) => Some(&channel_picker::DECLARATION),
        "term" if cx.has(Feature::Taxonomy) => Some(&taxonomy_picker::DECLARATION),
        "graph-item" => Some(&item_picker::DECLARATION),
        _ => None,
    }
}

pub(super) async fn control(cx: &Cx, field: &Field<'_>, entry: &Entry<'_>) -> Option<Html> {
    let declaration = picker_for(cx, field.schema)?;
    let is_people = declaration.tag == people_picker::DECLARATION.tag;
    let values = field.picked_values(entry.texts, is_people)?;
    let defaults = match is_people {
        true => Attributes::default()
            .with("type", "person".into())
            .with("allow-any-email", true.into()),
        false => Attributes::default(),
    };
    let given = field.schema["x-picker"].as_object().into_iter().flatten();
    let attributes = given
        .filter(|(name, _)| declaration.attribute(name).is_some())
        .fold(defaults, |all, (name, value)| all.with(name, value.clone()))
        .with("name", field.form_name().into());
    let form = InForm {
        id: entry.id.clone(),
        notes: format!("{}-notes", entry.id),
        is_required: field.is_required,
        is_invalid: !entry.problems.is_empty(),
        is_free_text: field.schema["format"] == "email",
    };
    Some(
        cx.card(|cx| picker::field(&cx, declaration, attributes, &form, &values))
            .await,
    )
}
