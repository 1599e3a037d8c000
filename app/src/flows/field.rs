//! One property of a flow's input schema, as a form field.
//!
//! A new kind of field is a [`Control`]: chosen in `Control::of`, drawn in `Field::control`, and
//! read back in `Field::read`. A picker may be drawn in its place; see `picked.rs`.

use jiff::{Timestamp, civil::DateTime, tz::TimeZone};
use serde_json::Value;

use crate::{Html, html::maybe};

/// Text that may be longer than this gets several lines.
const LONG_TEXT: u64 = 200;
/// What fits in a field on a phone.
const LINE: usize = 32;

#[derive(Clone, Copy)]
enum Control<'a> {
    /// With its `inputmode`.
    Text(&'static str),
    LongText,
    Date,
    DateTime,
    Number,
    Checkbox,
    OneOf(&'a [Value]),
    SomeOf(&'a [Value]),
    Lines,
    /// Between commas.
    Addresses,
    Json,
}

impl<'a> Control<'a> {
    fn of(schema: &'a Value) -> Self {
        if let Some(choices) = schema["enum"].as_array() {
            return Self::OneOf(choices);
        }
        match (type_of(schema), schema["format"].as_str()) {
            ("string", Some("date")) => Self::Date,
            ("string", Some("date-time")) => Self::DateTime,
            ("string", Some("email")) => Self::Text("email"),
            ("string", Some("uri")) => Self::Text("url"),
            ("string", Some("multiline")) => Self::LongText,
            ("string", _) if schema["maxLength"].as_u64() > Some(LONG_TEXT) => Self::LongText,
            ("string", _) => Self::Text("text"),
            ("integer" | "number", _) => Self::Number,
            ("boolean", _) => Self::Checkbox,
            ("array", _) => match schema["items"]["enum"].as_array() {
                Some(choices) => Self::SomeOf(choices),
                None if schema["items"]["format"] == "email" => Self::Addresses,
                None if type_of(&schema["items"]) == "string" => Self::Lines,
                None => Self::Json,
            },
            _ => Self::Json,
        }
    }
}

/// No part of a preset may lie out of sight, past the end of a field.
fn fits_a_line(text: &str) -> bool {
    text.chars().count() <= LINE && !text.contains('\n')
}

fn addresses(text: &str) -> impl Iterator<Item = &str> {
    let parts = text.split([',', ';', '\n']).map(str::trim);
    parts.filter(|address| !address.is_empty())
}

fn type_of(schema: &Value) -> &str {
    match &schema["type"] {
        Value::Array(types) => types
            .iter()
            .filter_map(Value::as_str)
            .find(|name| *name != "null"),
        one => one.as_str(),
    }
    .unwrap_or("string")
}

pub(super) struct Field<'a> {
    pub name: &'a str,
    pub schema: &'a Value,
    pub is_required: bool,
    control: Control<'a>,
}

/// What a field holds in one rendering of a form.
pub(super) struct Entry<'a> {
    pub id: String,
    pub texts: &'a [String],
    pub problems: Vec<&'a str>,
    pub zone: &'a str,
}

pub(super) fn fields(input: &Value) -> impl Iterator<Item = Field<'_>> {
    let properties = input["properties"].as_object().into_iter().flatten();
    properties.map(|(name, schema)| Field {
        name,
        schema,
        is_required: input["required"]
            .as_array()
            .is_some_and(|required| required.iter().any(|one| one == name)),
        control: Control::of(schema),
    })
}

pub(super) fn as_text(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        other => other.to_string(),
    }
}

impl Field<'_> {
    pub fn title(&self) -> String {
        let title = self.schema["title"].as_str();
        title.map_or_else(|| in_words(self.name), str::to_owned)
    }

    /// The prefix keeps it apart from the form's own fields.
    pub fn form_name(&self) -> String {
        format!("input.{}", self.name)
    }

    /// A value as a browser would post it.
    pub fn write(&self, value: &Value, zone: &TimeZone) -> Vec<String> {
        match (self.control, value) {
            (_, Value::Null) => Vec::new(),
            (Control::Json, _) => vec![format!("{value:#}")],
            (Control::SomeOf(_), Value::Array(items)) => items.iter().map(as_text).collect(),
            (Control::Lines, Value::Array(items)) => {
                vec![items.iter().map(as_text).collect::<Vec<_>>().join("\n")]
            }
            (Control::Addresses, Value::Array(items)) => {
                vec![items.iter().map(as_text).collect::<Vec<_>>().join(", ")]
            }
            (Control::DateTime, Value::String(text)) => {
                // Graph's times are in UTC and have no `Z`.
                let instant = text.parse().or_else(|_| format!("{text}Z").parse());
                let local = instant.map(|instant: Timestamp| zone.to_datetime(instant));
                let local = local.map(|local| local.strftime("%Y-%m-%dT%H:%M").to_string());
                local.into_iter().collect()
            }
            (Control::Date, Value::String(text)) => vec![text.chars().take(10).collect()],
            _ => vec![as_text(value)],
        }
    }

    /// `None` for a blank field. What cannot be converted stays text, for the schema to refuse.
    pub fn read(&self, texts: &[String], zone: &TimeZone) -> Option<Value> {
        let text = texts.first().map_or("", |text| text.trim());
        let chosen = |choices: &[Value], text: &str| {
            let choice = choices
                .iter()
                .find(|choice| as_text(choice).trim() == text.trim());
            choice.cloned().unwrap_or_else(|| text.into())
        };
        let converted =
            match self.control {
                Control::Checkbox => Some((text == "true").into()),
                Control::SomeOf(_) | Control::Lines | Control::Addresses
                    if text.is_empty() && self.is_required =>
                {
                    Some(Value::Array(Vec::new()))
                }
                _ if text.is_empty() => return None,
                Control::OneOf(choices) => Some(chosen(choices, text)),
                Control::SomeOf(choices) => {
                    Some(texts.iter().map(|text| chosen(choices, text)).collect())
                }
                Control::Lines => Some(
                    text.lines()
                        .map(str::trim)
                        .filter(|line| !line.is_empty())
                        .collect(),
                ),
                Control::Addresses => Some(addresses(text).collect()),
                Control::Number => text.parse::<i64>().map(Value::from).ok().or_else(|| {
                    serde_json::Number::from_f64(text.parse().ok()?).map(Value::Number)
                }),
                Control::Json => serde_json::from_str(text).ok(),
                Control::DateTime => text
                    .parse::<DateTime>()
                    .ok()
                    .and_then(|local| Some(zone.to_timestamp(local).ok()?.to_string().into())),
                Control::Text(_) | Control::LongText | Control::Date => None,
            };
        Some(converted.unwrap_or_else(|| text.replace("\r\n", "\n").into()))
    }

    /// What a picker would hold. `None` if the field is of another kind, or a picker would hide
    /// part of its text.
    pub fn picked_values(&self, texts: &[String], is_people: bool) -> Option<Vec<String>> {
        let text = texts.first().map_or("", String::as_str);
        match self.control {
            Control::Addresses => Some(addresses(text).map(str::to_owned).collect()),
            Control::Text(_) if !is_people || fits_a_line(text) => Some(vec![text.to_owned()]),
            _ => None,
        }
    }

    pub fn view(&self, entry: &Entry, picker: Option<Html>) -> Html {
        let id = &entry.id;
        let hint = self.hint(entry.zone);
        let hint = (!hint.is_empty()).then(|| html! { <p class="db-flow-hint">{hint}</p> });
        let problems = entry.problems.iter();
        let problems =
            problems.map(|text| html! { <p class="db-flow-problem">{text.to_string()}</p> });
        let notes = html! { <div id=format!("{id}-notes")>{problems.collect::<Html>()} {maybe(hint)}</div> };
        let is_optional = !self.is_required && !matches!(self.control, Control::Checkbox);
        let optional =
            is_optional.then(|| html! { <span class="db-flow-optional">" (optional)"</span> });
        let title = html! { {self.title()} {maybe(optional)} };
        let control = picker.unwrap_or_else(|| self.control(entry));
        match self.control {
            Control::Checkbox => html! {
                <div class="db-flow-field"><label class="db-flow-choice">{control} {title}</label> {notes}</div>
            },
            Control::SomeOf(_) => html! {
                <fieldset class="db-flow-field"><legend>{title}</legend> {control} {notes}</fieldset>
            },
            _ => html! {
                <div class="db-flow-field"><label for=id.clone()>{title}</label> {control} {notes}</div>
            },
        }
    }

    /// The server judges every limit. A browser would cut pasted text short at `maxlength`, and
    /// post a mistyped number as nothing.
    fn control(&self, entry: &Entry) -> Html {
        let (id, name) = (entry.id.clone(), self.form_name());
        let text = entry.texts.first().cloned().unwrap_or_default();
        let notes = format!("{id}-notes");
        let invalid = (!entry.problems.is_empty()).then_some("true");
        let required = self.is_required.then_some("true");
        let checkbox = |value: String| {
            let checked = entry.texts.contains(&value);
            html! { <input type="checkbox" name=name.clone() value=value checked=checked aria-describedby=notes.clone() aria-invalid=invalid /> }
        };
        let input = |kind: &'static str, mode: Option<&'static str>| {
            html! {
                <input id=id.clone() type=kind inputmode=mode name=name.clone() value=text.clone() dir="auto"
                    aria-describedby=notes.clone() aria-invalid=invalid aria-required=required />
            }
        };
        let fits_a_line = fits_a_line(&text);
        match self.control {
            Control::Checkbox => checkbox("true".into()),
            Control::SomeOf(choices) => choices
                .iter()
                .map(as_text)
                .map(|choice| html! { <label class="db-flow-choice">{checkbox(choice.clone())} {choice}</label> })
                .collect(),
            Control::OneOf(choices) => {
                let options = choices.iter().map(as_text).map(|choice| {
                    let (value, selected) = (choice.clone(), choice == text);
                    html! { <option value=value selected=selected>{choice}</option> }
                });
                let options: Html = options.collect();
                html! {
                    <select id=id name=name aria-describedby=notes aria-invalid=invalid aria-required=required>
                        <option value="">"Choose…"</option> {options}
                    </select>
                }
            }
            Control::Date => input("date", None),
            Control::DateTime => input("datetime-local", None),
            Control::Number if fits_a_line => {
                // A phone's number pad has no minus sign.
                let is_unsigned = self.schema["minimum"].as_f64() >= Some(0.0);
                input("text", is_unsigned.then_some("decimal"))
            }
            Control::Text(mode) if fits_a_line => input("text", Some(mode)),
            _ => {
                let rows: usize = text.split('\n').map(|line| line.chars().count() / LINE + 1).sum();
                let is_short = matches!(self.control, Control::Text(_) | Control::Number);
                // A parser drops the first line break.
                let escaped = format!("\n{}", text.replace('&', "&amp;").replace('<', "&lt;"));
                html! {
                    <textarea id=id name=name rows=rows.max(3) class=is_short.then_some("db-flow-short") dir="auto"
                        aria-describedby=notes aria-invalid=invalid aria-required=required inner_html=escaped></textarea>
                }
            }
        }
    }

    fn hint(&self, zone: &str) -> String {
        let range = |least: &str, most: &str, unit: &str| match (
            self.schema[least].as_number(),
            self.schema[most].as_number(),
        ) {
            (Some(least), Some(most)) => Some(format!("From {least} to {most}{unit}.")),
            (Some(least), None) => Some(format!("At least {least}{unit}.")),
            (None, Some(most)) => Some(format!("Up to {most}{unit}.")),
            (None, None) => None,
        };
        let how = match self.control {
            Control::DateTime => Some(format!("Time zone: {zone}.")),
            Control::Lines => Some("One on each line.".into()),
            Control::Json => Some("Written as JSON.".into()),
            _ => None,
        };
        let sentences = [
            self.schema["description"].as_str().map(str::to_owned),
            how,
            range("minimum", "maximum", ""),
            range("minLength", "maxLength", " characters"),
            range("minItems", "maxItems", " items"),
        ];
        sentences
            .into_iter()
            .flatten()
            .collect::<Vec<_>>()
            .join(" ")
    }
}

/// `eventId` and `event_id` as "Event id".
pub(super) fn in_words(name: &str) -> String {
    let mut words = String::new();
    let mut after_lower_case = false;
    for sign in name.chars() {
        match sign {
            '_' | '-' => words.push(' '),
            _ if words.is_empty() => words.extend(sign.to_uppercase()),
            _ if sign.is_uppercase() && after_lower_case => {
                words.push(' ');
                words.extend(sign.to_lowercase());
            }
            _ => words.push(sign),
        }
        after_lower_case = sign.is_lowercase();
    }
    words
}
