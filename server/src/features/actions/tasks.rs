//! Adds, completes, reopens and removes tasks.

use axum::http::StatusCode;
use dayboard_app::Feature;
use dayboard_graph::{ErrorKind, TaskEdit, TaskHome};
use jiff::civil::Date;
use serde::Deserialize;

use super::action::{Action, ActionResult, INCOMPLETE};
use crate::features::pages::Renderer;

const LONGEST_TITLE: usize = 255;
const LONGEST_ID: usize = 512;
const CHANGED: &str = "This task was changed or removed elsewhere, so Dayboard left it alone. Look at it as it is now, then try again.";

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct Addition {
    key: String,
    service: String,
    list: String,
    bucket: String,
    title: String,
    due: String,
    assign: String,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct Change {
    key: String,
    service: String,
    list: String,
    task: String,
    etag: String,
    edit: String,
}

fn is_id(text: &str) -> bool {
    (1..=LONGEST_ID).contains(&text.len())
}

fn home<'a>(service: &str, list: &'a str) -> Option<TaskHome<'a>> {
    match service {
        "todo" if is_id(list) => Some(TaskHome::ToDo { list }),
        "planner" => Some(TaskHome::Planner),
        _ => None,
    }
}

impl Addition {
    fn read(&self) -> Result<(TaskHome<'_>, &str, Option<Date>), &'static str> {
        let home = home(&self.service, &self.list)
            .filter(|_| is_id(&self.list) && self.bucket.len() <= LONGEST_ID)
            .ok_or(INCOMPLETE)?;
        let title = self.title.trim();
        if !(1..=LONGEST_TITLE).contains(&title.encode_utf16().count()) {
            return Err("A task needs a title of up to 255 characters.");
        }
        let due = match self.due.parse::<Date>() {
            _ if self.due.is_empty() => None,
            Ok(due) if (1900..=2999).contains(&due.year()) => Some(due),
            _ => {
                return Err(
                    "The due date must be a day between the years 1900 and 2999, written like 2031-03-24.",
                );
            }
        };
        Ok((home, title, due))
    }
}

pub(super) async fn add(renderer: &Renderer, form: Addition) -> ActionResult {
    let action = Action::begin(renderer, Feature::TaskEditing, &form.key).await?;
    let action = action.typed(&form.title);
    let (home, title, due) = match form.read() {
        Ok(task) => task,
        Err(advice) => return action.refuse(advice).await,
    };
    let graph = &renderer.graph;
    let result = match home {
        TaskHome::ToDo { list } => Box::pin(graph.add_todo_task(list, title, due)).await,
        TaskHome::Planner => {
            let bucket = Some(form.bucket.as_str()).filter(|id| !id.is_empty());
            let me = (form.assign == "me").then(|| renderer.cx.viewer.id.as_str());
            Box::pin(graph.add_planner_task(&form.list, bucket, title, due, me)).await
        }
    };
    action.finish(result, "Task added").await
}

pub(super) async fn edit(renderer: &Renderer, form: Change) -> ActionResult {
    let action = Action::begin(renderer, Feature::TaskEditing, &form.key).await?;
    let (edit, done) = match form.edit.as_str() {
        "complete" => (TaskEdit::Complete, "Task completed"),
        "reopen" => (TaskEdit::Reopen, "Task reopened"),
        "remove" => (TaskEdit::Remove, "Task removed"),
        _ => return action.refuse(INCOMPLETE).await,
    };
    let home = home(&form.service, &form.list);
    let Some(home) = home.filter(|_| is_id(&form.task) && is_id(&form.etag)) else {
        return action.refuse(INCOMPLETE).await;
    };
    match Box::pin(renderer.graph.edit_task(home, &form.task, &form.etag, edit)).await {
        Err(error) if error.kind == ErrorKind::Conflict => {
            action.refuse_with(StatusCode::CONFLICT, CHANGED).await
        }
        result => action.finish(result, done).await,
    }
}
