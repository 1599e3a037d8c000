//! The four pickers. Each is a plain form field that `islands/combobox` turns into a combobox. Its
//! options are rendered here, in the place that its ticket names.

mod candidates;
pub(crate) mod channel_picker;
mod combobox;
pub(crate) mod item_picker;
mod list;
pub(crate) mod people_picker;
pub(crate) mod taxonomy_picker;

pub(crate) use combobox::InForm;
use dayboard_template::{Attribute, AttributeKind::*, Declaration, Layers, Place};
use futures::{FutureExt, future::BoxFuture};
use serde::Deserialize;
use serde_json::Value;

use super::role;
use crate::{
    Cx, Html,
    islands::{CallError, Wanted},
    markup::{Attributes, Ticket},
};

const LONGEST_QUERY: usize = 200;
const MOST_CHOSEN: usize = 200;
/// Keys that no markup can set, since attribute names have no spaces.
const IN_FORM: &str = "in form";
const VALUES: &str = "form values";

const NAME: Attribute = Attribute::new(
    "name",
    Text,
    "The field's name in a [form](../customise/templates.md#pickers-files-and-tasks). Ignored in saved templates",
);
const REQUIRED: Attribute = Attribute::new("required", Flag, "Its form needs a choice");
const DISABLED: Attribute =
    Attribute::new("disabled", Flag, "It cannot be changed, and is not sent");
const PLACEHOLDER: Attribute =
    Attribute::new("placeholder", Text, "Shown while the field is empty");
const LABEL: Attribute = Attribute::new(
    "aria-label",
    Text,
    "The field's accessible name. Default: the placeholder",
);

/// What a combobox asks for, in the form that `/cards/options` takes.
#[derive(Debug, Default, Deserialize)]
#[serde(default)]
pub struct OptionsWanted {
    pub ticket: String,
    query: String,
    /// The values that are chosen already, and so not offered.
    chosen: Vec<String>,
    /// In place of a search: what a script selects.
    select: Option<Selection>,
}

#[derive(Debug, Default, Deserialize)]
#[serde(default)]
struct Selection {
    ids: Vec<String>,
    groups: Vec<String>,
    people: Vec<Value>,
}

impl TryFrom<Wanted> for OptionsWanted {
    type Error = CallError;

    fn try_from(wanted: Wanted) -> Result<Self, CallError> {
        let mut options = Self::default();
        match wanted {
            Wanted::Search { query, chosen } => (options.query, options.chosen) = (query, chosen),
            Wanted::Selection(json) => {
                let advice = |_| CallError::new(400, "Select a list of IDs or of people.");
                options.select = Some(serde_json::from_str(&json).map_err(advice)?);
            }
        }
        Ok(options)
    }
}

impl OptionsWanted {
    /// The limit that it is past, if any.
    fn fault(&self) -> Option<&'static str> {
        let selected = self.select.as_ref();
        let selected =
            selected.map_or(0, |all| all.ids.len() + all.groups.len() + all.people.len());
        if self.query.chars().count() > LONGEST_QUERY {
            Some("Search for at most 200 characters.")
        } else if self.chosen.len().max(selected) > MOST_CHOSEN {
            Some("A picker holds at most 200 choices. Remove some.")
        } else {
            None
        }
    }
}

/// The content of a picker's list.
pub async fn picker_options(
    cx: &Cx,
    ticket: &[u8],
    wanted: OptionsWanted,
) -> Result<Html, CallError> {
    match wanted.fault() {
        Some(fault) => Err(CallError::new(400, fault)),
        None => options(cx, ticket, &wanted)
            .await
            .ok_or_else(CallError::stale),
    }
}

/// `None` if its page has been edited since.
async fn options(cx: &Cx, ticket: &[u8], wanted: &OptionsWanted) -> Option<Html> {
    let (mut cx, attributes) = Ticket::redeem(cx, ticket)?;
    let declaration = cx.place.component()?;
    if attributes.json(IN_FORM).is_some() {
        cx = without_saved_templates(&cx, declaration);
    }
    let source = match declaration.tag {
        "mgt-people-picker" => None,
        tag => Some(list::Source::of(tag)?),
    };
    let content = cx.card(|cx| {
        async move {
            match source {
                Some(source) => list::options(&cx, source, &attributes, wanted).await,
                None => people_picker::options(&cx, &attributes, wanted).await,
            }
        }
        .boxed()
    });
    Some(cx.graph.drive(content).await)
}

/// A picker as a field of one of our own forms, holding `values`.
pub(crate) fn field(
    cx: &Cx,
    declaration: &'static Declaration,
    attributes: Attributes,
    form: &InForm,
    values: &[String],
) -> BoxFuture<'static, Html> {
    let cx = without_saved_templates(cx, declaration);
    let attributes = attributes
        .with(IN_FORM, serde_json::json!(form))
        .with(VALUES, values.into());
    match list::Source::of(declaration.tag) {
        Some(source) => list::render(cx, source, attributes).boxed(),
        None => people_picker::from_markup(cx, attributes).boxed(),
    }
}

/// A saved template could show one choice while the form sends another.
fn without_saved_templates(cx: &Cx, declaration: &'static Declaration) -> Cx {
    let mut cx = cx.clone();
    cx.place = Place::new(Layers {
        organisation: cx.site.templates.clone(),
        ..Layers::default()
    });
    cx.child(declaration, role::NONE)
}

/// Whether every word of `query` is somewhere in `text`, in any case.
fn has_words(text: &str, query: &str) -> bool {
    let text = text.to_lowercase();
    let query = query.to_lowercase();
    query.split_whitespace().all(|word| text.contains(word))
}
