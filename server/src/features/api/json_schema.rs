//! Writes schemas that Power Automate can read, and trims values to them.

use serde_json::{Value, json};

pub(crate) fn typed(kind: &str, title: &str, meaning: &str) -> Value {
    json!({ "type": kind, "title": title, "x-ms-summary": title, "description": meaning })
}

pub(crate) fn text(title: &str, meaning: &str) -> Value {
    typed("string", title, meaning)
}

pub(crate) fn flag(title: &str, meaning: &str) -> Value {
    typed("boolean", title, meaning)
}

pub(crate) fn formatted(format: &str, title: &str, meaning: &str) -> Value {
    let mut schema = text(title, meaning);
    schema["format"] = format.into();
    schema
}

pub(crate) fn list(title: &str, meaning: &str, items: Value) -> Value {
    let mut schema = typed("array", title, meaning);
    schema["items"] = items;
    schema
}

pub(crate) fn object(title: &str, meaning: &str, properties: Value) -> Value {
    let mut schema = typed("object", title, meaning);
    schema["properties"] = properties;
    schema
}

/// Removes nulls, which no single type allows, and properties that `schema` does not name.
pub(crate) fn trim(schema: &Value, value: &mut Value) {
    match value {
        Value::Object(members) => {
            let named = schema.get("properties");
            members.retain(|name, member| {
                !member.is_null() && named.is_none_or(|named| named.get(name).is_some())
            });
            for (name, member) in members {
                trim(&schema["properties"][name], member);
            }
        }
        Value::Array(items) => {
            items.retain(|item| !item.is_null());
            for item in items {
                trim(&schema["items"], item);
            }
        }
        _ => {}
    }
}

pub(crate) fn trimmed(schema: &Value, mut value: Value) -> Value {
    trim(schema, &mut value);
    value
}
