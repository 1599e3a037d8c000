//! Changes a task as another app or a colleague would.

use serde::Deserialize;

use super::{Control, ControlError, account};

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, rename_all = "camelCase", deny_unknown_fields)]
pub struct TaskChange {
    /// The UPN or id of the To Do task's owner. Without it, the task is Planner's.
    pub user: Option<String>,
    /// The task's present title.
    pub title: String,
    pub new_title: Option<String>,
    pub completed: Option<bool>,
    pub remove: bool,
}

impl Control {
    /// Changes a task behind the app's back, which gives it a new ETag.
    pub fn change_task(&self, change: TaskChange) -> Result<(), ControlError> {
        let mut all = self.tenant.tasks.lock();
        let tasks = match &change.user {
            Some(user) => &mut all.of_owner(account(user)?, self.tenant.anchor).tasks,
            None => all.planned(self.tenant.anchor),
        };
        let position = tasks.iter().position(|task| task.title == change.title);
        let position = position.ok_or(ControlError::UnknownTask(change.title))?;
        let task = &mut tasks[position];
        if let Some(title) = change.new_title {
            task.title = title;
        }
        if let Some(completed) = change.completed {
            task.percent = if completed { 100 } else { 0 };
        }
        task.touch();
        if change.remove {
            tasks.remove(position);
        }
        Ok(())
    }
}
