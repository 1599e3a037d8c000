//! A flow's form: filled in from a preset or from a post, and read as the flow's input.

use std::collections::HashMap;

use dayboard_locale::find_zone;
use futures::FutureExt;
use jiff::tz::TimeZone;
use serde_json::Value;

use super::{
    Flow,
    field::{Entry, Field, fields},
    picked,
};
use crate::{
    Cx, Html,
    html::{maybe, together},
};

pub struct Form {
    pub(super) flow: Flow,
    /// The same key never starts a second run.
    key: String,
    /// The zone that times are shown in travels with the form, so that they are read in it too.
    zone: TimeZone,
    texts: HashMap<String, Vec<String>>,
    is_preset: bool,
    /// The field, and what is wrong with it.
    problems: Vec<(String, String)>,
}

impl Form {
    /// Of `preset`, only what has a field is kept, so nothing is sent that was not shown.
    pub async fn new(cx: &Cx, flow: Flow, preset: &Value, key: String) -> Self {
        let has_times = fields(&flow.input).any(|field| field.schema["format"] == "date-time");
        let zone = match has_times {
            true => cx.graph.drive(cx.formats()).await.zone.clone(),
            false => TimeZone::UTC,
        };
        Self::in_zone(flow, preset, key, zone)
    }

    fn in_zone(flow: Flow, preset: &Value, key: String, zone: TimeZone) -> Self {
        let zone = zone
            .iana_name()
            .and_then(find_zone)
            .unwrap_or(TimeZone::UTC);
        let texts = fields(&flow.input).map(|field| {
            let value = preset.get(field.name).filter(|value| !value.is_null());
            let texts = field.write(value.unwrap_or(&field.schema["default"]), &zone);
            let visible = texts.iter().map(|text| text.replace(is_invisible, ""));
            (field.form_name(), visible.collect())
        });
        let texts = texts.collect();
        let is_preset = fields(&flow.input).any(|field| !preset[field.name].is_null());
        Self {
            flow,
            key,
            zone,
            texts,
            is_preset,
            problems: Vec::new(),
        }
    }

    pub fn posted(flow: Flow, body: &str) -> Self {
        let mut texts = HashMap::<_, Vec<_>>::new();
        for (name, text) in url::form_urlencoded::parse(body.as_bytes()).into_owned() {
            texts.entry(name).or_default().push(text);
        }
        let mut own = |name: &str| texts.remove(name).and_then(|mut all| all.pop());
        let key = own("key").unwrap_or_default();
        let zone = own("zone")
            .and_then(|name| find_zone(&name))
            .unwrap_or(TimeZone::UTC);
        Self {
            flow,
            key,
            zone,
            texts,
            is_preset: false,
            problems: Vec::new(),
        }
    }

    pub fn key(&self) -> &str {
        &self.key
    }

    pub fn input(&self) -> Value {
        let values = fields(&self.flow.input).filter_map(|field| {
            Some((
                field.name.to_owned(),
                field.read(self.texts_of(&field), &self.zone)?,
            ))
        });
        Value::Object(values.collect())
    }

    /// A problem that names no field is shown above them all.
    pub fn with_problems(mut self, problems: impl IntoIterator<Item = (String, String)>) -> Self {
        self.problems.extend(problems);
        self
    }

    fn texts_of(&self, field: &Field) -> &[String] {
        self.texts
            .get(&field.form_name())
            .map_or(&[], Vec::as_slice)
    }

    async fn field_view(&self, cx: &Cx, field: Field<'_>, zone: &str) -> Html {
        let problems = self
            .problems
            .iter()
            .filter(|(place, _)| place == field.name);
        let problems = problems.map(|(_, text)| text.as_str()).collect();
        let entry = Entry {
            id: cx.unique_id(),
            texts: self.texts_of(&field),
            problems,
            zone,
        };
        let picker = picked::control(cx, &field, &entry).await;
        field.view(&entry, picker)
    }

    pub(super) async fn view(&self, cx: &Cx) -> Html {
        let zone = self.zone.iana_name().unwrap_or("UTC");
        let controls: Vec<_> = fields(&self.flow.input)
            .map(|field| self.field_view(cx, field, zone).boxed())
            .collect();
        let controls = cx.graph.drive(together(controls)).await;
        let description = self.flow.description.clone();
        let description = description.map(|text| html! { <p class="db-quiet">{text}</p> });
        let preset = self.is_preset.then(|| html! {
            <p class="db-note">"Some of this was filled in for you. Check it before you run the flow."</p>
        });
        let action = crate::app::FLOW_START.link_to(&self.flow.name).href();
        html! {
            <form class="db-flow-form" method="post" action=action data-starts=self.flow.name.clone() autocomplete="off">
                {maybe(description)} {maybe(preset)} {self.summary()} {controls}
                <input type="hidden" name="key" value=self.key.clone() />
                <input type="hidden" name="zone" value=zone.to_owned() />
                {cx.account_field()}
                <div class="db-actions">
                    <button class="db-button db-primary" type="submit">"Run"</button>
                    <span class="db-flow-hint">{format!("Runs as {}", cx.viewer.name)}</span>
                </div>
            </form>
        }
    }

    fn summary(&self) -> Html {
        let is_by_field = |place: &str| fields(&self.flow.input).any(|field| field.name == place);
        let general = self
            .problems
            .iter()
            .filter(|(place, _)| !is_by_field(place));
        let general: Html = general
            .map(|(_, text)| html! { <p>{text.clone()}</p> })
            .collect();
        let marked = self.problems.iter().any(|(place, _)| is_by_field(place));
        let marked =
            marked.then(|| html! { <p>"Nothing was sent. Correct the marked fields."</p> });
        maybe((!self.problems.is_empty()).then(|| {
            html! { <div class="db-flow-problem" role="alert">{maybe(marked)} {general}</div> }
        }))
    }
}

/// Signs that could carry or reorder text unseen. Joiners stay, since some scripts need them.
fn is_invisible(sign: char) -> bool {
    (sign.is_control() && sign != '\n' && sign != '\t')
        || matches!(sign, '\u{200b}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{2069}' | '\u{feff}' | '\u{e0000}'..='\u{e01ef}')
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    fn flow() -> Flow {
        let input = json!({ "properties": {
            "key": { "type": "string" },
            "size": { "enum": [1, 2] },
            "day": { "type": "string", "format": "date" },
            "at": { "type": "string", "format": "date-time" },
            "count": { "type": "integer", "default": 3 },
            "price": { "type": ["number", "null"] },
            "urgent": { "type": "boolean" },
            "extras": { "type": "array", "items": { "enum": ["tea", "cake"] } },
            "guests": { "type": "array", "items": { "type": "string" } },
            "copies": { "type": "array", "items": { "type": "string", "format": "email" } },
            "more": { "type": "object" },
        } });
        Flow {
            name: "a".into(),
            title: "A".into(),
            description: None,
            input,
        }
    }

    fn preset(input: &Value) -> Form {
        Form::in_zone(flow(), input, "k".into(), find_zone("Asia/Tokyo").unwrap())
    }

    #[test]
    fn every_kind_of_field_gives_back_its_preset() {
        let input = json!({
            "key": "a\nb", "size": 2, "day": "2031-03-24", "at": "2031-03-24T09:30:00Z", "count": -4,
            "price": 1.5, "urgent": true, "extras": ["tea", "cake"], "guests": ["Ann", "Bo"], "more": { "a": [1] },
            "copies": ["a@b.example", "c@d.example"],
        });
        assert_eq!(preset(&input).input(), input);
    }

    #[test]
    fn a_preset_sends_nothing_that_cannot_be_seen() {
        let form = preset(&json!({ "key": "a\u{202e}b\u{e0041}", "unlisted": 1 }));
        assert_eq!(
            form.input(),
            json!({ "key": "ab", "count": 3, "urgent": false })
        );
    }

    #[test]
    fn a_post_is_read_in_its_zone_and_keeps_mistakes_for_the_schema_to_name() {
        let body = "key=k&zone=Asia/Tokyo&input.at=2031-03-24T09:30&input.count=many&input.price=NaN&input.day=&input.caller=x";
        let form = Form::posted(flow(), body);
        let read = json!({ "at": "2031-03-24T00:30:00Z", "count": "many", "price": "NaN", "urgent": false });
        assert_eq!((form.key(), form.input()), ("k", read));
    }

    #[test]
    fn a_long_preset_is_shown_whole_and_as_text() {
        let form = preset(&json!({ "key": "</textarea><b>\n\n\n\nend" }));
        let field = fields(&form.flow.input).next().unwrap();
        let entry = Entry {
            id: "a".into(),
            texts: form.texts_of(&field),
            problems: Vec::new(),
            zone: "UTC",
        };
        let markup = field.view(&entry, None).into_string();
        assert!(
            markup.contains("rows=\"5\"") && markup.contains("&lt;/textarea>&lt;b>"),
            "{markup}"
        );
    }
}
