//! The tasks that a component shows, and what else the viewer may choose.

use dayboard_graph::model::{Resource, Task, TaskList};
use jiff::{civil::Date, tz::TimeZone};

use super::{MOST_DONE, MOST_OPEN, Service, controls, row::row};
use crate::{
    Cx, Feature, Html,
    html::{maybe, together},
    markup::Attributes,
    ui::{self, IconName},
};

pub(super) struct Item {
    pub task: Resource<Task>,
    pub due: Option<Date>,
    /// Names, in Planner.
    pub plan: Option<String>,
    pub bucket: Option<String>,
}

impl Item {
    pub fn new(task: Resource<Task>, mailbox_zone: &TimeZone) -> Self {
        Self {
            due: task.due(mailbox_zone),
            task,
            plan: None,
            bucket: None,
        }
    }

    pub fn title(&self) -> String {
        self.task
            .title
            .clone()
            .unwrap_or_else(|| "(No title)".into())
    }
}

pub(super) struct Board {
    pub service: Service,
    /// The list or plan that is shown.
    pub list: Option<Resource<TaskList>>,
    /// Those to choose from.
    pub lists: Vec<Resource<TaskList>>,
    pub offers_own_tasks: bool,
    pub bucket: Option<String>,
    pub buckets: Vec<Resource<TaskList>>,
    pub is_bucket_fixed: bool,
    pub items: Vec<Item>,
    pub is_cut: bool,
}

/// What the viewer may do.
#[derive(Clone, Copy)]
pub(super) struct Powers {
    pub edit: bool,
    pub remove: bool,
}

impl Board {
    pub fn new(service: Service, list: Option<Resource<TaskList>>) -> Self {
        Self {
            service,
            list,
            lists: Vec::new(),
            offers_own_tasks: false,
            bucket: None,
            buckets: Vec::new(),
            is_bucket_fixed: false,
            items: Vec::new(),
            is_cut: false,
        }
    }

    /// Open tasks by due date, then completed ones.
    pub fn fill(&mut self, items: Vec<Item>) {
        let (done, mut open): (Vec<_>, Vec<_>) =
            items.into_iter().partition(|item| item.task.is_done());
        open.sort_by_key(|item| item.due.unwrap_or(Date::MAX));
        self.is_cut = open.len() > MOST_OPEN || done.len() > MOST_DONE;
        open.truncate(MOST_OPEN);
        open.extend(done.into_iter().take(MOST_DONE));
        self.items = open;
    }

    pub async fn render(self, cx: &Cx, attributes: &Attributes) -> Html {
        // Saved markup could restyle a control, or lay something else over it.
        let edit = cx.has(Feature::TaskEditing)
            && !attributes.flag("read-only")
            && !cx.place.is_confined();
        let powers = Powers {
            edit,
            remove: edit && !attributes.flag("hide-options"),
        };
        let tasks = if self.items.is_empty() || !cx.afford(self.items.len()) {
            let nothing = || {
                html! {
                    <ui::EmptyState icon=IconName::Done title="No tasks here"
                        hint="Tasks will show here when there are some." />
                }
            };
            cx.part_or("no-data", nothing).await
        } else {
            let rows: Vec<_> = self
                .items
                .iter()
                .map(|item| row(cx, &self, item, powers))
                .collect();
            let rows = together(rows).await;
            html! { <ul class="db-tasks">{rows}</ul> }
        };
        let header = (!attributes.flag("hide-header")).then(|| controls::header(&self));
        let adding = edit.then(|| controls::add(cx, &self));
        let cut = self.is_cut.then(|| {
            let note = format!("Up to {MOST_OPEN} open and {MOST_DONE} completed tasks are shown.");
            html! { <p class="db-tasks-note db-quiet">{note}</p> }
        });
        html! { {maybe(header)} {maybe(adding)} {tasks} {maybe(cut)} }
    }
}
