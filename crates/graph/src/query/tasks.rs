use std::{sync::Arc, time::Duration};

use jiff::civil::Date;
use serde_json::{Value, json};

use crate::{
    ErrorKind, GraphError, Loader, Page, Path, Request, Window, Write,
    model::{Resource, Task, TaskList},
};

/// Where a task is kept.
#[derive(Clone, Copy, Debug)]
pub enum TaskHome<'a> {
    ToDo { list: &'a str },
    Planner,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TaskEdit {
    Complete,
    Reopen,
    Remove,
}

type Written = Result<Option<Arc<Value>>, GraphError>;

const CACHED_UNDER: &[&str] = &["todo", "planner"];

impl TaskHome<'_> {
    fn tasks(self) -> Path {
        match self {
            Self::ToDo { list } => Path::new("/me/todo/lists").key(list).then("/tasks"),
            Self::Planner => Path::new("/planner/tasks"),
        }
    }
}

impl Loader {
    pub async fn todo_lists(&self) -> Result<Vec<Resource<TaskList>>, GraphError> {
        let path = Path::new("/me/todo/lists").option("$top", 100);
        self.items(Request::get(path), Window::ALL).await
    }

    pub async fn open_todo_tasks(&self, list: &str, most: usize) -> Result<Page<Task>, GraphError> {
        let path = (TaskHome::ToDo { list }.tasks())
            .option("$filter", "status ne 'completed'")
            .option("$top", 100);
        self.page(Request::get(path), Window::first(most)).await
    }

    /// The latest first.
    pub async fn done_todo_tasks(&self, list: &str, most: usize) -> Result<Page<Task>, GraphError> {
        let path = (TaskHome::ToDo { list }.tasks())
            .option("$filter", "status eq 'completed'")
            .option("$orderby", "lastModifiedDateTime desc")
            .option("$top", most);
        self.page(Request::get(path), Window::first(most)).await
    }

    /// A group's, or else the viewer's.
    pub async fn plans(&self, group: Option<&str>) -> Result<Vec<Resource<TaskList>>, GraphError> {
        let owner = group.map_or(Path::new("/me"), |id| Path::new("/groups").key(id));
        self.items(Request::get(owner.then("/planner/plans")), Window::ALL)
            .await
    }

    pub async fn plan(&self, id: &str) -> Result<Resource<TaskList>, GraphError> {
        self.one(Request::get(Path::new("/planner/plans").key(id)))
            .await
    }

    pub async fn buckets(&self, plan: &str) -> Result<Vec<Resource<TaskList>>, GraphError> {
        let path = Path::new("/planner/plans").key(plan).then("/buckets");
        self.items(Request::get(path), Window::ALL).await
    }

    /// A plan's, or else those assigned to the viewer.
    pub async fn planner_tasks(
        &self,
        plan: Option<&str>,
    ) -> Result<Vec<Resource<Task>>, GraphError> {
        let owner = plan.map_or(Path::new("/me/planner"), |id| {
            Path::new("/planner/plans").key(id)
        });
        self.items(Request::get(owner.then("/tasks")), Window::ALL)
            .await
    }

    /// The task is due from midnight in the mailbox's zone, so that To Do shows the same day.
    pub async fn add_todo_task(&self, list: &str, title: &str, due: Option<Date>) -> Written {
        let mut task = json!({ "title": title });
        if let Some(due) = due {
            let zone = match self.drive(self.mailbox_settings()).await {
                Ok(settings) => settings.time_zone.clone(),
                Err(error) if error.kind.is_passing() => return Err(error),
                Err(_) => None,
            };
            let zone = zone.unwrap_or_else(|| "UTC".into());
            task["dueDateTime"] =
                json!({ "dateTime": format!("{due}T00:00:00"), "timeZone": zone });
        }
        let write = Write::post(TaskHome::ToDo { list }.tasks(), task);
        self.write(write.clears(CACHED_UNDER)).await
    }

    pub async fn add_planner_task(
        &self,
        plan: &str,
        bucket: Option<&str>,
        title: &str,
        due: Option<Date>,
        assignee: Option<&str>,
    ) -> Written {
        let mut task = json!({ "planId": plan, "title": title });
        if let Some(bucket) = bucket {
            task["bucketId"] = bucket.into();
        }
        if let Some(due) = due {
            // At this hour it is the same day from Hawaii to New Zealand.
            task["dueDateTime"] = format!("{due}T10:00:00Z").into();
        }
        if let Some(id) = assignee {
            task["assignments"][id] =
                json!({ "@odata.type": "#microsoft.graph.plannerAssignment", "orderHint": " !" });
        }
        let write = Write::post(TaskHome::Planner.tasks(), task);
        self.write(write.clears(CACHED_UNDER)).await
    }

    /// Fails with [`ErrorKind::Conflict`] unless the task is still as it was `seen`, by its ETag.
    /// `If-Match` alone is not enough: To Do may ignore it, and Planner merges what it can.
    pub async fn edit_task(
        &self,
        home: TaskHome<'_>,
        id: &str,
        seen: &str,
        edit: TaskEdit,
    ) -> Written {
        let path = home.tasks().key(id);
        let afresh = Request::get(path.clone()).cached_for(Duration::ZERO);
        let current = match self.drive(self.one::<Task>(afresh)).await {
            Ok(task) if task.etag.as_deref() == Some(seen) => task,
            Err(error) if error.kind != ErrorKind::NotFound => return Err(error),
            _ => {
                self.clear(CACHED_UNDER);
                return Err(ErrorKind::Conflict.into());
            }
        };
        let mut task = current.json().to_tree();
        let change = match (edit, home) {
            (TaskEdit::Remove, _) => None,
            (TaskEdit::Complete, TaskHome::Planner) => Some(("percentComplete", json!(100))),
            (TaskEdit::Reopen, TaskHome::Planner) => Some(("percentComplete", json!(0))),
            (TaskEdit::Complete, TaskHome::ToDo { .. }) => Some(("status", json!("completed"))),
            (TaskEdit::Reopen, TaskHome::ToDo { .. }) => Some(("status", json!("notStarted"))),
        };
        let write = match change {
            Some((name, value)) => {
                task[name] = value.clone();
                Write::patch(path, json!({ name: value }))
            }
            None => Write::delete(path),
        };
        let reply = self
            .write(write.if_match(seen).clears(CACHED_UNDER))
            .await?;
        Ok(reply.or_else(|| Some(Arc::new(task))))
    }
}
