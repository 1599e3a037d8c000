//! In a preview, notes for each part why it looks as it does. Elsewhere this costs nothing.

use dayboard_graph::{
    Json,
    model::{Person, Resource},
};
use dayboard_template::Place;
use parking_lot::Mutex;
use serde_json::Value;

use crate::{Cx, Html};

/// A draft can render far more parts than anyone will inspect.
const MOST_EXPLAINED: usize = 500;
const NUMBERS: &str = " data-explain=\"";
const PERSON_MARK: &str = " data-preview-person=\"";

#[derive(Default)]
pub(crate) struct Trace {
    explanations: Mutex<Vec<Json>>,
    people: Mutex<Vec<(Place, Resource<Person>)>>,
}

impl Trace {
    pub fn to_json(&self) -> String {
        serde_json::to_string(&*self.explanations.lock()).unwrap_or_default()
    }

    /// The first person in `content` who has a card, and where they are.
    pub fn first_person_in(&self, content: &Html) -> Option<(Place, Resource<Person>)> {
        let (number, _) = content
            .as_str()
            .split_once(PERSON_MARK)?
            .1
            .split_once('"')?;
        self.people
            .lock()
            .get(number.parse::<usize>().ok()?)
            .cloned()
    }
}

impl Cx {
    /// Marks `content` as the built-in view of these parts. One with a template marks itself.
    pub(crate) fn built_in(
        &self,
        parts: &[&'static str],
        variables: impl Fn() -> Value,
        content: Html,
    ) -> Html {
        let untemplated = parts
            .iter()
            .filter(|part| self.trace.is_some() && self.part(part).is_none());
        untemplated.fold(content, |content, part| {
            self.explained(part, &variables, content)
        })
    }

    pub(super) fn explained(
        &self,
        part: &'static str,
        variables: impl FnOnce() -> Value,
        content: Html,
    ) -> Html {
        let Some(trace) = self
            .trace
            .as_ref()
            .filter(|trace| trace.explanations.lock().len() < MOST_EXPLAINED)
        else {
            return content;
        };
        let mut explanation = serde_json::to_value(self.place.explain(part)).unwrap_or_default();
        explanation["variables"] = variables();
        let explanation = Json::of(&explanation);
        // The trace outlives the card.
        let is_kept = || self.graph.meter().keep(explanation.size()).is_ok();
        if !self.afford_bytes(explanation.size()) || !is_kept() {
            return content;
        }
        let mut explanations = trace.explanations.lock();
        explanations.push(explanation);
        with_number(content, explanations.len() - 1)
    }

    /// A number by which the preview can open this person's card.
    pub(crate) fn preview_number(&self, person: &Resource<Person>) -> Option<usize> {
        let mut people = self.trace.as_ref()?.people.lock();
        people.push((self.place.clone(), person.clone()));
        Some(people.len() - 1)
    }
}

/// Adds to the `data-explain` of the first element.
fn with_number(content: Html, number: usize) -> Html {
    let mut markup = content.into_string();
    if let Some(end_of_name) = markup.find([' ', '>']).filter(|_| markup.starts_with('<')) {
        match markup[end_of_name..].starts_with(NUMBERS) {
            true => markup.insert_str(end_of_name + NUMBERS.len(), &format!("{number} ")),
            false => markup.insert_str(end_of_name, &format!("{NUMBERS}{number}\"")),
        }
    }
    Html::trusted(markup)
}

pub(crate) fn json_of_all<T>(cx: &Cx, items: &[Resource<T>]) -> Value {
    items.iter().map(|item| cx.tree(item.json())).collect()
}
