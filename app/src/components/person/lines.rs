//! The lines of text beside a person.

use dayboard_graph::model::{Person, Presence, Resource};

use super::UNNAMED;
use crate::{Cx, Html, html::together, markup::When};

pub(super) const PARTS: [&str; 4] = ["line1", "line2", "line3", "line4"];
const EVENTS: [&str; 4] = [
    "line1clicked",
    "line2clicked",
    "line3clicked",
    "line4clicked",
];

/// For each line, the properties to try.
#[derive(Clone, Default)]
pub(crate) struct Lines {
    chosen: [Option<Vec<String>>; 4],
    /// Markup gets the toolkit's defaults. Built-in pages fall back on the address.
    as_toolkit: bool,
}

impl Lines {
    pub(crate) fn from_markup(chosen: [Option<Vec<String>>; 4]) -> Self {
        Self {
            chosen,
            as_toolkit: true,
        }
    }

    pub(crate) fn as_toolkit() -> Self {
        Self::from_markup(Default::default())
    }

    fn properties(&self, line: usize) -> Vec<&str> {
        match (&self.chosen[line], line) {
            (Some(chosen), _) => chosen.iter().map(String::as_str).collect(),
            (None, 1) if !self.as_toolkit => vec!["jobTitle", "email"],
            (None, _) => vec![["displayName", "jobTitle", "department", "email"][line]],
        }
    }

    /// The directory's fields that the first `count` lines read, beyond name and address.
    pub(super) fn fields(&self, count: usize) -> impl Iterator<Item = &str> {
        let is_field = |name: &&str| {
            name.chars()
                .all(|letter| letter.is_ascii_alphanumeric() || letter == '_')
                && !matches!(*name, "displayName" | "email" | "mail")
                && !name.starts_with("presence")
        };
        (0..count)
            .flat_map(|line| self.properties(line))
            .filter(is_field)
    }

    pub(super) fn read_presence(&self, count: usize) -> bool {
        (0..count)
            .flat_map(|line| self.properties(line))
            .any(|name| name.starts_with("presence"))
    }

    pub(super) async fn render(
        &self,
        cx: &Cx,
        count: usize,
        person: &Resource<Person>,
        presence: Option<&Presence>,
    ) -> Html {
        let lines = together((0..count).map(|line| async move {
            let content = match (cx.part(PARTS[line]), self.text(line, person, presence)) {
                (Some(part), _) => part.render([("person", cx.value(person.json()))]).await,
                (None, Some(text)) => html! { <bdi>{text}</bdi> },
                (None, None) => return Html::default(),
            };
            let click = cx.fires(When::Clicked, EVENTS[line], || person.json());
            let shown = html! { <span class=["db-line1", "db-line2", "db-line3", "db-line4"][line]>{content} {click}</span> };
 cx.built_in(&PARTS[line..=line], || serde_json::json!({ "person": person.json() }), shown)
        }))
        .await;
        html! { <span class="db-person-lines">{lines}</span> }
    }

    fn text(
        &self,
        line: usize,
        person: &Resource<Person>,
        presence: Option<&Presence>,
    ) -> Option<String> {
        let property = |name: &str| match name {
            "displayName" if self.chosen[line].is_none() => person
                .name()
                .or((!self.as_toolkit).then_some(UNNAMED))
                .map(str::to_owned),
            // The first line already shows the address of someone with no name.
            "email" if self.chosen[line].is_none() && person.display_name.is_none() => None,
            "email" | "mail" => person.email().map(str::to_owned),
            "presenceActivity" => presence?.activity.clone(),
            "presenceAvailability" => presence?.availability.clone(),
            "jobTitle" if let Some(title) = &person.job_title => Some(title.trim().to_owned()),
            name => plain_text(&person.json().field(name).unwrap_or_default().to_tree()),
        };
        self.properties(line).into_iter().find_map(property)
    }
}

fn plain_text(json: &serde_json::Value) -> Option<String> {
    let text = match json {
        serde_json::Value::String(text) => text.trim().to_owned(),
        serde_json::Value::Number(number) => number.to_string(),
        serde_json::Value::Array(items) => items
            .iter()
            .filter_map(plain_text)
            .collect::<Vec<_>>()
            .join(", "),
        _ => return None,
    };
    (!text.is_empty()).then_some(text)
}
