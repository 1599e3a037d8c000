//! `/me/todo`. Nothing documents that it honours `If-Match`, so the sandbox ignores the header.

use jiff::Timestamp;
use jiff::civil::DateTime;
use serde_json::{Map, Value, json};

use super::call::Call;
use super::odata::paging::Page;
use super::{error, outlook, tasks};
use crate::company::tasks::{List, Task};
use crate::company::{outlook_id, time_zone};
use crate::http::{Outcome, Reply};
use crate::random::fresh_guid;

const WRITABLE: [&str; 3] = ["title", "status", "dueDateTime"];

/// `path` is what follows `/me/todo`.
pub fn route(call: &Call, path: &[&str]) -> Outcome {
    let owner = call.grant.user;
    outlook::check_access(call, owner, tasks::scopes(call))?;
    let mut all = call.tenant.tasks.lock();
    let to_do = all.of_owner(owner, call.tenant.anchor);
    let method = call.request.method.as_str();
    let rest = match (method, path) {
        ("GET", ["lists"]) => {
            call.allow_options(&["$top", "$skiptoken"])?;
            return Ok(Page::of_outlook(call)?.reply(call, "lists", &to_do.lists, show_list));
        }
        (_, ["lists", _, rest @ ..]) => rest,
        _ => return Err(error::unknown_path(path)),
    };
    let list_id = call.segment_before(rest);
    let list = to_do.lists.iter().find(|list| list.id == list_id);
    let list = list.ok_or_else(|| outlook::item_not_found(list_id))?;
    match (method, rest) {
        ("GET", []) => {
            call.allow_options(&[])?;
            Ok(call.entity("lists", show_list(list)))
        }
        ("GET", ["tasks"]) => list_tasks(call, &to_do.tasks, list_id),
        ("POST", ["tasks"]) => {
            let given = tasks::properties(call, &WRITABLE)?;
            let (id, title) = (
                outlook_id(&owner.id, &fresh_guid()),
                tasks::title(given.get("title"))?,
            );
            let mut task = Task::new(id, list_id, title, Timestamp::now());
            apply(&mut task, &given)?;
            let reply = call.entity("tasks", show(&task));
            to_do.tasks.push(task);
            Ok(Reply {
                status: 201,
                ..reply
            })
        }
        (_, ["tasks", _]) => {
            let id = call.segment_before(&[]);
            let position = (to_do.tasks.iter())
                .position(|task| task.id == id && task.home == list_id)
                .ok_or_else(|| outlook::item_not_found(id))?;
            call.allow_options(&[])?;
            match method {
                "GET" => {}
                "PATCH" => apply(
                    &mut to_do.tasks[position],
                    &tasks::properties(call, &WRITABLE)?,
                )?,
                "DELETE" => {
                    to_do.tasks.remove(position);
                    return Ok(Reply::empty(204));
                }
                _ => return Err(error::wrong_method()),
            }
            Ok(call.entity("tasks", show(&to_do.tasks[position])))
        }
        _ => Err(error::unknown_path(rest)),
    }
}

fn list_tasks(call: &Call, all: &[Task], list_id: &str) -> Outcome {
    call.allow_options(&["$top", "$skip", "$skiptoken", "$filter", "$orderby"])?;
    let done = match call.options.get("$filter") {
        None => None,
        Some("status eq 'completed'") => Some(true),
        Some("status ne 'completed'") => Some(false),
        Some(_) => {
            return Err(error::bad_request(
                "The sandbox filters tasks only by whether their status is 'completed'.",
            ));
        }
    };
    let mut found: Vec<&Task> = (all.iter())
        .filter(|task| task.home == list_id)
        .filter(|task| done.is_none_or(|done| done == (task.percent == 100)))
        .collect();
    match call.options.get("$orderby") {
        None => {}
        Some("lastModifiedDateTime desc") => {
            found.sort_by_key(|task| std::cmp::Reverse(task.modified))
        }
        Some(_) => {
            return Err(error::bad_request(
                "The sandbox orders tasks only by 'lastModifiedDateTime desc'.",
            ));
        }
    }
    Ok(Page::of_outlook(call)?.reply(call, "tasks", &found, |task| show(task)))
}

/// Changes nothing unless all of it is valid.
fn apply(task: &mut Task, given: &Map<String, Value>) -> Outcome<()> {
    let title = tasks::title(given.get("title").or(Some(&json!(task.title))))?.to_owned();
    let percent = match given.get("status").map(Value::as_str) {
        None => task.percent,
        Some(Some("completed")) => 100,
        Some(Some("notStarted")) => 0,
        Some(_) => {
            return Err(error::bad_request(
                "The sandbox keeps only the statuses notStarted and completed.",
            ));
        }
    };
    task.due = match given.get("dueDateTime") {
        None => task.due,
        Some(Value::Null) => None,
        Some(due) => Some(midnight(due).ok_or_else(|| {
            error::bad_request("dueDateTime needs a dateTime and a known timeZone.")
        })?),
    };
    (task.title, task.percent) = (title, percent);
    task.touch();
    Ok(())
}

/// To Do drops the time of day in the zone it is given, and answers in UTC.
fn midnight(due: &Value) -> Option<Timestamp> {
    let written: DateTime = due["dateTime"].as_str()?.parse().ok()?;
    let zone = time_zone(due["timeZone"].as_str()?)?;
    zone.to_timestamp(written.date().into()).ok()
}

fn show_list(list: &List) -> Value {
    json!({
        "id": list.id,
        "displayName": list.name,
        "isOwner": true,
        "isShared": false,
        "wellknownListName": if list.is_default { "defaultList" } else { "none" },
    })
}

fn show(task: &Task) -> Value {
    let mut record = json!({
        "@odata.etag": task.etag(),
        "id": task.id,
        "title": task.title,
        "status": if task.percent == 100 { "completed" } else { "notStarted" },
        "importance": if task.is_important { "high" } else { "normal" },
        "isReminderOn": false,
        "createdDateTime": task.created.to_string(),
        "lastModifiedDateTime": task.modified.to_string(),
        "body": { "content": "", "contentType": "text" },
    });
    if let Some(due) = task.due {
        let written = due.strftime("%Y-%m-%dT%H:%M:%S.0000000").to_string();
        record["dueDateTime"] = json!({ "dateTime": written, "timeZone": "UTC" });
    }
    record
}
