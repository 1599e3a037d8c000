//! A component's attributes, read as their declarations say.

use dayboard_graph::{
    model::{Person, Resource},
    tree_size,
};
use dayboard_template::{AttributeKind, Instance};
use serde::{Deserialize, Serialize, de::DeserializeOwned};
use serde_json::{Map, Value};

use crate::Cx;

/// A value that is missing, empty or of no use reads as `None`, which means the default.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Attributes(Map<String, Value>);

impl Attributes {
    pub fn of(cx: &Cx, instance: &Instance) -> Self {
        let env = cx.env_without_waiting();
        let values = instance.attributes.iter().filter_map(|(name, value)| {
            let value = match (instance.declaration.attribute(name)?.kind, value.as_str()) {
                (AttributeKind::Flag, _) => value.is_truthy().into(),
                (AttributeKind::Json, Some(text)) => {
                    cx.within_limits(env.budget.bytes(text.len()))?;
                    let fits = cx.reserve(tree_size(text.as_bytes()));
                    fits.then(|| serde_json::from_str(text).ok())??
                }
                _ => cx.within_limits(value.to_json(&env))?,
            };
            cx.reserve(cost_of_showing(&value))
                .then(|| ((*name).to_owned(), value))
        });
        Self(values.collect())
    }

    pub fn with(mut self, name: &str, value: Value) -> Self {
        self.0.insert(name.to_owned(), value);
        self
    }

    pub fn json(&self, name: &str) -> Option<&Value> {
        self.0.get(name).filter(|value| !value.is_null())
    }

    pub fn flag(&self, name: &str) -> bool {
        self.json(name) == Some(&Value::Bool(true))
    }

    pub fn text(&self, name: &str) -> Option<String> {
        as_text(self.json(name)?)
    }

    /// In lower case.
    pub fn choice(&self, name: &str) -> String {
        self.text(name).unwrap_or_default().to_ascii_lowercase()
    }

    /// Whole, and zero where it is negative.
    pub fn count(&self, name: &str) -> Option<usize> {
        let number: f64 = self.text(name)?.parse().ok()?;
        (!number.is_nan()).then_some(number as usize)
    }

    pub fn list(&self, name: &str) -> Option<Vec<String>> {
        let items: Vec<_> = match self.json(name)? {
            Value::Array(items) => items.iter().filter_map(as_text).collect(),
            other => as_text(other)?
                .split(',')
                .filter_map(|item| as_text(&item.into()))
                .collect(),
        };
        (!items.is_empty()).then_some(items)
    }

    pub fn resource<T: DeserializeOwned>(&self, name: &str) -> Option<Resource<T>> {
        as_resource(self.json(name)?)
    }

    pub fn resources<T: DeserializeOwned>(&self, name: &str) -> Option<Vec<Resource<T>>> {
        Some(
            self.json(name)?
                .as_array()?
                .iter()
                .filter_map(as_resource)
                .collect(),
        )
    }
}

/// What a component may make of an attribute: its text escaped and shown in several places, a list
/// of what stands between its commas, and a model of each item.
fn cost_of_showing(value: &Value) -> usize {
    const PLACES_SHOWN: usize = 4;
    const LONGEST_ESCAPE: usize = "&quot;".len();
    let of_byte = |byte: u8| match byte {
        b',' => 4 * size_of::<String>(),
        b'"' | b'\'' | b'&' | b'<' | b'>' | ..b' ' => PLACES_SHOWN * LONGEST_ESCAPE,
        _ => PLACES_SHOWN,
    };
    match value {
        Value::String(text) => text.bytes().map(of_byte).sum(),
        Value::Array(items) => {
            items.len() * size_of::<Person>() + items.iter().map(cost_of_showing).sum::<usize>()
        }
        Value::Object(fields) => fields.values().map(cost_of_showing).sum(),
        _ => 0,
    }
}

fn as_text(value: &Value) -> Option<String> {
    match value {
        Value::String(text) => Some(text.trim().to_owned()).filter(|text| !text.is_empty()),
        Value::Number(number) => Some(number.to_string()),
        _ => None,
    }
}

fn as_resource<T: DeserializeOwned>(json: &Value) -> Option<Resource<T>> {
    json.is_object().then(|| Resource::read(json).ok())?
}
