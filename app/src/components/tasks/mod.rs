//! `mgt-todo`, `mgt-planner` and the older `mgt-tasks`, which is either.

mod board;
mod controls;
pub(crate) mod older;
pub(crate) mod planner;
mod row;
pub(crate) mod todo;

use dayboard_template::{Attribute, AttributeKind::*};
use futures::FutureExt;

use crate::{
    Cx, Feature, Html,
    html::maybe,
    markup::Attributes,
    ui::{self, Subject},
};

/// Kept in the ticket: what the viewer has chosen in the header.
const CHOSEN_LIST: &str = "chosen list";
const CHOSEN_BUCKET: &str = "chosen bucket";
const MOST_OPEN: usize = 200;
const MOST_DONE: usize = 20;

const SUBJECT: Subject = Subject {
    name: "your tasks",
    scope: "Tasks.Read",
};
const SCOPES: &[&str] = &["Tasks.Read", "Tasks.ReadWrite"];

const READ_ONLY: Attribute = Attribute::new("read-only", Flag, "No adding, completing or removing");
const HIDE_HEADER: Attribute = Attribute::new(
    "hide-header",
    Flag,
    "Hides the list's name and the choice of another",
);
const HIDE_OPTIONS: Attribute =
    Attribute::new("hide-options", Flag, "Hides each task's remove button");

const TASK_ADDED: (&str, &str) = ("taskAdded", "The viewer has added a task; the task");
const TASK_CHANGED: (&str, &str) = (
    "taskChanged",
    "The viewer has completed or reopened one; the task",
);
const TASK_REMOVED: (&str, &str) = ("taskRemoved", "The viewer has removed one; the task");

#[derive(Clone, Copy, PartialEq, Eq)]
enum Service {
    ToDo,
    Planner,
}

impl Service {
    fn of(cx: &Cx, attributes: &Attributes) -> Self {
        let tag = cx.place.component().map(|component| component.tag);
        match tag == Some(todo::DECLARATION.tag) || attributes.choice("data-source") == "todo" {
            true => Self::ToDo,
            false => Self::Planner,
        }
    }

    fn name(self) -> &'static str {
        match self {
            Self::ToDo => "todo",
            Self::Planner => "planner",
        }
    }
}

pub(crate) fn is_tag(tag: &str) -> bool {
    [
        &todo::DECLARATION,
        &planner::DECLARATION,
        &older::DECLARATION,
    ]
    .iter()
    .any(|declaration| declaration.tag == tag)
}

/// With the choice that the header's form has sent.
pub(crate) fn with_choice(
    attributes: Attributes,
    list: Option<&str>,
    bucket: Option<&str>,
) -> Attributes {
    attributes
        .with(CHOSEN_LIST, list.into())
        .with(CHOSEN_BUCKET, bucket.into())
}

pub(crate) async fn from_markup(cx: Cx, attributes: Attributes) -> Html {
    let content = content(&cx, attributes).boxed().await;
    cx.element(content)
}

/// What goes inside the element.
pub(crate) async fn content(cx: &Cx, attributes: Attributes) -> Html {
    if !cx.has(Feature::Tasks) {
        return ui::feature_off(Feature::Tasks);
    }
    let loaded = match Service::of(cx, &attributes) {
        Service::ToDo => todo::load(cx, &attributes).boxed().await,
        Service::Planner => planner::load(cx, &attributes).boxed().await,
    };
    let shown = match loaded {
        Ok(board) => board.render(cx, &attributes).boxed().await,
        Err(error) => cx.failure(SUBJECT, &error).await,
    };
    let ticket = cx.ticket(attributes);
    let ticket = ticket.map(|ticket| html! { <template data-ticket=ticket></template> });
    html! { {shown} {maybe(ticket)} }
}
