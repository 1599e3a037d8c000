//! Rewrites a JSON Schema for Power Automate: no references, single types, titles everywhere.

use percent_encoding::percent_decode_str;
use serde_json::{Map, Value, json};

type Node = Map<String, Value>;

const DEEPEST: usize = 32;
const MOST_NODES: usize = 2000;
const MOST_BYTES: usize = 256 * 1024;

const ANNOTATIONS: &str = "title description default x-ms-summary x-ms-visibility";
const RULES: &str = "enum format pattern minLength maxLength minimum maximum multipleOf minItems \
    maxItems uniqueItems minProperties maxProperties required";
const IGNORED: &str = "$schema $id id $comment $defs definitions examples example deprecated \
    readOnly writeOnly";
/// Marks, until the end, what allowed null. Replies leave such a property out.
const NULLABLE: &str = "nullable";

fn is_among(keywords: &str, keyword: &str) -> bool {
    keywords.split(' ').any(|one| one == keyword)
}

pub(super) fn inline(schema: &Value, title: &str) -> Result<Value, String> {
    let mut inliner = Inliner {
        root: schema,
        open: vec!["#".to_owned()],
        nodes: 0,
        bytes: 0,
    };
    let mut inlined = Value::from(inliner.expand(schema, "#", 0)?);
    finish(&mut inlined, "#", title)?;
    if inlined["type"] != "object" {
        return Err("A meeting is an object. Set the root's type to object.".into());
    }
    Ok(inlined)
}

struct Inliner<'a> {
    root: &'a Value,
    /// The references being expanded.
    open: Vec<String>,
    nodes: usize,
    bytes: usize,
}

impl Inliner<'_> {
    fn expand(&mut self, schema: &Value, at: &str, depth: usize) -> Result<Node, String> {
        self.nodes += 1;
        if depth > DEEPEST {
            return Err(format!(
                "At {at}: it nests more than {DEEPEST} deep. Flatten it."
            ));
        }
        let Some(keywords) = schema.as_object() else {
            return Err(format!("At {at}: a schema must be an object with a type."));
        };
        let (mut node, mut parts) = (Node::new(), Vec::new());
        for (keyword, value) in keywords {
            let here = format!("{at}/{keyword}");
            self.spend(keyword.len())?;
            let kept = match (keyword.as_str(), value) {
                ("$ref", Value::String(reference)) => {
                    parts.push(self.follow(reference, at, depth)?);
                    continue;
                }
                ("allOf", Value::Array(all)) => {
                    for (index, part) in all.iter().enumerate() {
                        parts.push(self.expand(part, &format!("{here}/{index}"), depth + 1)?);
                    }
                    continue;
                }
                ("anyOf" | "oneOf", Value::Array(options)) => {
                    let only = sole(options, |one| one["type"] == "null", &mut node, &here)?;
                    parts.push(self.expand(only, &here, depth + 1)?);
                    continue;
                }
                ("const", _) => {
                    parts.push(self.expand(&json!({ "enum": [value] }), &here, depth + 1)?);
                    continue;
                }
                ("type", Value::Array(kinds)) => {
                    self.copy(sole(kinds, |one| one == "null", &mut node, &here)?)?
                }
                ("properties", Value::Object(properties)) => {
                    let mut expanded = Node::new();
                    for (name, property) in properties {
                        self.spend(name.len())?;
                        let property =
                            self.expand(property, &format!("{here}/{name}"), depth + 1)?;
                        expanded.insert(name.clone(), property.into());
                    }
                    expanded.into()
                }
                ("items" | "additionalProperties", Value::Object(_)) => {
                    self.expand(value, &here, depth + 1)?.into()
                }
                ("type", Value::String(_))
                | ("additionalProperties" | NULLABLE, Value::Bool(_)) => self.copy(value)?,
                ("default", Value::Null) => continue,
                (name, _) if is_among(ANNOTATIONS, name) || is_among(RULES, name) => {
                    self.copy(value)?
                }
                (name, _) if is_among(IGNORED, name) || name.starts_with("x-") => continue,
                _ => {
                    return Err(format!(
                        "At {at}: this use of {keyword} is not supported. Remove or correct it."
                    ));
                }
            };
            node.insert(keyword.clone(), kept);
        }
        for part in parts {
            merge(&mut node, part, at)?;
        }
        self.spend(0)?;
        Ok(node)
    }

    fn follow(&mut self, reference: &str, at: &str, depth: usize) -> Result<Node, String> {
        let target = percent_decode_str(reference)
            .decode_utf8_lossy()
            .into_owned();
        let Some(pointer) = target.strip_prefix('#') else {
            return Err(format!(
                "At {at}: {reference} is outside this schema, and nothing is fetched. Copy it into $defs."
            ));
        };
        if self.open.contains(&target) {
            return Err(format!(
                "At {at}: {reference} contains itself, and a cycle cannot be inlined. Spell out the levels that you need."
            ));
        }
        let missing = || format!("At {at}: {reference} points at nothing. Use #/$defs/NAME.");
        let schema = self.root.pointer(pointer).ok_or_else(missing)?;
        self.open.push(target.clone());
        let expanded = self.expand(schema, &target, depth + 1);
        self.open.pop();
        expanded
    }

    fn copy(&mut self, value: &Value) -> Result<Value, String> {
        self.spend(value.to_string().len())?;
        Ok(value.clone())
    }

    fn spend(&mut self, bytes: usize) -> Result<(), String> {
        self.bytes += bytes;
        if self.nodes > MOST_NODES || self.bytes > MOST_BYTES {
            let size = MOST_BYTES / 1024;
            return Err(format!(
                "Inlined, it has more than {MOST_NODES} parts or {size} KB. Use fewer references."
            ));
        }
        Ok(())
    }
}

/// The one alternative that is not null.
fn sole<'a>(
    options: &'a [Value],
    is_null: fn(&Value) -> bool,
    node: &mut Node,
    at: &str,
) -> Result<&'a Value, String> {
    let (nulls, others): (Vec<&Value>, Vec<&Value>) = options.iter().partition(|one| is_null(one));
    if !nulls.is_empty() {
        node.insert(NULLABLE.into(), true.into());
    }
    match others[..] {
        [only] => Ok(only),
        _ => Err(format!(
            "At {at}: Power Automate needs one type besides null. Keep one."
        )),
    }
}

fn merge(node: &mut Node, part: Node, at: &str) -> Result<(), String> {
    for (keyword, theirs) in part {
        let Some(ours) = node.get_mut(&keyword) else {
            node.insert(keyword, theirs);
            continue;
        };
        match (keyword.as_str(), ours, theirs) {
            ("properties", Value::Object(ours), Value::Object(theirs)) => {
                for (name, property) in theirs {
                    let here = format!("{at}/properties/{name}");
                    let ours = ours.entry(name).or_insert_with(|| json!({}));
                    if let (Value::Object(ours), Value::Object(theirs)) = (ours, property) {
                        merge(ours, theirs, &here)?;
                    }
                }
            }
            ("items", Value::Object(ours), Value::Object(theirs)) => merge(ours, theirs, at)?,
            ("required", Value::Array(ours), Value::Array(mut theirs)) => {
                theirs.retain(|name| !ours.contains(name));
                ours.append(&mut theirs);
            }
            (name, ours, theirs) if *ours == theirs || is_among(ANNOTATIONS, name) => {}
            _ => {
                return Err(format!(
                    "At {at}: its parts disagree about {keyword}. Give it once."
                ));
            }
        }
    }
    Ok(())
}

/// Fills in what the designer needs and the author left out.
fn finish(node: &mut Value, at: &str, name: &str) -> Result<(), String> {
    let properties = node["properties"].as_object().into_iter().flatten();
    let nullable = properties.filter(|(_, property)| property[NULLABLE] == true);
    let nullable = Vec::from_iter(nullable.map(|(name, _)| json!(name)));
    if let Some(Value::Array(required)) = node.get_mut("required") {
        required.retain(|name| !nullable.contains(name));
    }
    if let Some(Value::Array(values)) = node.get_mut("enum") {
        values.retain(|value| !value.is_null());
    }
    let kind = node["type"].as_str().or_else(|| implied_type(node));
    let kind = kind.filter(|kind| *kind != "null");
    let kind = json!(kind.ok_or_else(|| format!("At {at}: it has no type. Give it one."))?);
    if kind == "array" && node.get("items").is_none() {
        return Err(format!(
            "At {at}: the array has no items. Give them a schema."
        ));
    }
    let title = node["title"].as_str().unwrap_or(name).to_owned();
    if let Some(keywords) = node.as_object_mut() {
        keywords.retain(|keyword, value| {
            keyword != NULLABLE && (keyword != "required" || *value != json!([]))
        });
        keywords.insert("type".into(), kind);
        for keyword in ["title", "x-ms-summary", "description"] {
            keywords.entry(keyword).or_insert_with(|| json!(title));
        }
    }
    for keyword in ["items", "additionalProperties"] {
        if let Some(child) = node.get_mut(keyword).filter(|child| child.is_object()) {
            finish(child, &format!("{at}/{keyword}"), "Item")?;
        }
    }
    if let Some(Value::Object(properties)) = node.get_mut("properties") {
        for (name, property) in properties {
            finish(property, &format!("{at}/properties/{name}"), name)?;
        }
    }
    // A reply holds only the properties that are named, so no meeting could meet this.
    let mut required = node["required"]
        .as_array()
        .into_iter()
        .flatten()
        .filter_map(Value::as_str);
    match required.find(|name| node["properties"].get(name).is_none()) {
        Some(name) => Err(format!(
            "At {at}: {name} is required but not described. Add it to properties."
        )),
        None => Ok(()),
    }
}

fn implied_type(node: &Value) -> Option<&'static str> {
    match node["enum"][0] {
        Value::String(_) => Some("string"),
        Value::Bool(_) => Some("boolean"),
        Value::Number(_) => Some("number"),
        _ if node.get("properties").is_some() => Some("object"),
        _ => node.get("items").map(|_| "array"),
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn schemas() -> impl Strategy<Value = Value> {
        let leaf = prop::sample::select(vec![
            json!({ "type": "string" }),
            json!({ "type": ["boolean", "null"] }),
            json!({ "const": "a" }),
            json!({ "$ref": "#/$defs/a" }),
            json!({ "$ref": "#" }),
            json!(true),
        ]);
        leaf.prop_recursive(3, 12, 2, |inner| {
            (inner.clone(), inner, 0..4).prop_map(|(a, b, form)| match form {
                0 => json!({ "properties": { "a": a, "b": b }, "required": ["a"] }),
                1 => json!({ "items": a }),
                2 => json!({ "allOf": [a, b] }),
                _ => json!({ "anyOf": [a, { "type": "null" }] }),
            })
        })
    }

    proptest! {
        #![proptest_config(dayboard_testing::seeded(256))]

        #[test]
        fn a_schema_is_refused_or_made_plain_for_good(property in schemas(), shared in schemas()) {
            let schema = json!({ "properties": { "p": property }, "$defs": { "a": shared } });
            match inline(&schema, "Test") {
                Err(reason) => prop_assert!(reason.starts_with("At #"), "{}", reason),
                Ok(inlined) => {
                    let text = inlined.to_string();
                    for banned in ["$ref", "$defs", "Of\"", "null", "\"type\":["] {
                        prop_assert!(!text.contains(banned), "{}", text);
                    }
                    prop_assert_eq!(inline(&inlined, "Test"), Ok(inlined));
                }
            }
        }
    }
}
