//! Planner's plans, buckets and tasks.

use jiff::Timestamp;
use serde_json::{Map, Value, json};

use super::call::Call;
use super::{error, groups, tasks};
use crate::company::tasks::{PLANS, Plan, Task, fresh_planner_id};
use crate::company::{Object, company};
use crate::http::{Outcome, Reply};

pub fn route(call: &Call, path: &[&str]) -> Outcome {
    call.require_scope(tasks::scopes(call), denied)?;
    call.allow_options(&[])?;
    let user = call.grant.user;
    let mut all = call.tenant.tasks.lock();
    let planned = all.planned(call.tenant.anchor);
    let listed = |wanted: &dyn Fn(&Task) -> bool| {
        Ok(collection(
            call,
            planned.iter().filter(|task| wanted(task)).map(show),
        ))
    };
    let parent = call.segment_before(&["tasks"]);
    match (call.request.method.as_str(), path) {
        ("GET", ["me", "planner", "tasks"]) => listed(&|task| task.assignees.contains(&user.id)),
        ("GET", ["me", "planner", "plans"]) => {
            let plans = PLANS.iter().filter(|plan| plan.is_open_to(user));
            Ok(collection(call, plans.map(show_plan)))
        }
        ("GET", ["groups", id, "planner", "plans"]) => {
            let group = groups::find(id)?;
            if !group.members.contains(&Object::User(user.index)) {
                return Err(denied());
            }
            let plans = PLANS.iter().filter(|plan| plan.group == group.id);
            Ok(collection(call, plans.map(show_plan)))
        }
        ("GET", ["planner", "plans", _]) => {
            let plan = plan(call, call.segment_before(&[]))?;
            Ok(call.entity("planner/plans", show_plan(plan)))
        }
        ("GET", ["planner", "plans", _, "buckets"]) => {
            let plan = plan(call, parent)?;
            let buckets = plan.buckets.iter().enumerate().map(|(place, (id, name))| {
                json!({ "id": id, "name": name, "planId": plan.id, "orderHint": format!("858{place}") })
            });
            Ok(collection(call, buckets))
        }
        ("GET", ["planner", "plans", _, "tasks"]) => {
            plan(call, parent)?;
            listed(&|task| task.home == parent)
        }
        ("GET", ["planner", "buckets", _, "tasks"]) => {
            let holder = PLANS.iter().find(|plan| has_bucket(plan, parent));
            plan(call, holder.ok_or_else(not_found)?.id)?;
            listed(&|task| task.bucket.as_deref() == Some(parent))
        }
        ("POST", ["planner", "tasks"]) => {
            let task = create(call)?;
            let reply = call.entity("planner/tasks", show(&task));
            planned.push(task);
            Ok(Reply {
                status: 201,
                ..reply
            })
        }
        (_, ["planner", "tasks", _]) => one(call, planned),
        _ => Err(error::unknown_path(path)),
    }
}

fn one(call: &Call, planned: &mut Vec<Task>) -> Outcome {
    let id = call.segment_before(&[]);
    let position = planned.iter().position(|task| task.id == id);
    let position = position.ok_or_else(not_found)?;
    let task = &mut planned[position];
    plan(call, &task.home)?;
    match call.request.method.as_str() {
        "GET" => return Ok(call.entity("planner/tasks", show(task))),
        "PATCH" => {
            let given = tasks::properties(call, &["percentComplete"])?;
            check_version(call, task)?;
            task.percent = (given.get("percentComplete").and_then(Value::as_u64))
                .and_then(|percent| u8::try_from(percent).ok())
                .filter(|percent| *percent <= 100)
                .ok_or_else(|| error::bad_request("percentComplete must be from 0 to 100."))?;
            task.touch();
        }
        "DELETE" => {
            check_version(call, task)?;
            planned.remove(position);
        }
        _ => return Err(error::wrong_method()),
    }
    Ok(Reply::empty(204))
}

/// Planner may merge a write to an older version. The sandbox takes each for a conflict.
fn check_version(call: &Call, task: &Task) -> Outcome<()> {
    let given = call.request.header("if-match").unwrap_or_default();
    match (1..=task.version).find(|&version| task.etag_of(version) == given) {
        Some(version) if version == task.version => Ok(()),
        Some(_) => Err(error::reply(
            409,
            "",
            "The change conflicts with a later one.",
        )),
        None => Err(error::reply(
            412,
            "",
            "If-Match must hold an ETag of this task.",
        )),
    }
}

fn create(call: &Call) -> Outcome<Task> {
    let given = tasks::properties(
        call,
        &["planId", "bucketId", "title", "dueDateTime", "assignments"],
    )?;
    let text = |name: &str| given.get(name).and_then(Value::as_str);
    let plan = plan(
        call,
        text("planId").ok_or_else(|| error::bad_request("planId is required."))?,
    )?;
    if text("bucketId").is_some_and(|id| !has_bucket(plan, id)) {
        return Err(error::bad_request("The bucket is not one of this plan."));
    }
    let due = given
        .get("dueDateTime")
        .filter(|due| !due.is_null())
        .map(|due| {
            let instant = due.as_str().and_then(|text| text.parse::<Timestamp>().ok());
            instant.ok_or_else(|| {
                error::bad_request("dueDateTime must be a timestamp with an offset.")
            })
        });
    let assignments = given.get("assignments").and_then(Value::as_object);
    let assignees = assignments.into_iter().flatten().map(|(id, assignment)| {
        let is_typed = (assignment["@odata.type"].as_str()).is_some_and(|name| {
            name.trim_start_matches('#') == "microsoft.graph.plannerAssignment"
        });
        let is_user = company().person(id).is_some_and(|person| person.id == *id);
        match is_user && is_typed && assignment["orderHint"].is_string() {
            true => Ok(id.clone()),
            false => Err(error::bad_request(
                "An assignment needs a user's id, an @odata.type and an orderHint.",
            )),
        }
    });
    let title = tasks::title(given.get("title"))?;
    Ok(Task {
        bucket: text("bucketId").map(str::to_owned),
        due: due.transpose()?,
        assignees: assignees.collect::<Outcome<_>>()?,
        ..Task::new(fresh_planner_id(), plan.id, title, Timestamp::now())
    })
}

fn plan(call: &Call, id: &str) -> Outcome<&'static Plan> {
    let plan = PLANS
        .iter()
        .find(|plan| plan.id == id)
        .ok_or_else(not_found)?;
    plan.is_open_to(call.grant.user)
        .then_some(plan)
        .ok_or_else(denied)
}

fn has_bucket(plan: &Plan, id: &str) -> bool {
    plan.buckets.iter().any(|(bucket, _)| *bucket == id)
}

fn denied() -> Reply {
    error::reply(403, "", "You may not access this item.")
}

fn not_found() -> Reply {
    error::reply(404, "", "There is no such item.")
}

fn collection(call: &Call, items: impl Iterator<Item = Value>) -> Reply {
    let mut body = call.envelope("planner");
    body.insert("value".into(), items.collect());
    Reply::json(200, body.into())
}

fn show_plan(plan: &Plan) -> Value {
    json!({
        "id": plan.id,
        "title": plan.title,
        "owner": plan.group,
        "container": { "containerId": plan.group, "type": "group" },
    })
}

fn show(task: &Task) -> Value {
    let assignment =
        json!({ "@odata.type": "#microsoft.graph.plannerAssignment", "orderHint": "8585" });
    let assignments: Map<_, _> = (task.assignees.iter())
        .map(|id| (id.clone(), assignment.clone()))
        .collect();
    json!({
        "@odata.etag": task.etag(),
        "id": task.id,
        "planId": task.home,
        "bucketId": task.bucket,
        "title": task.title,
        "percentComplete": task.percent,
        "priority": 5,
        "createdDateTime": task.created.to_string(),
        "dueDateTime": task.due.map(|due| due.to_string()),
        "completedDateTime": (task.percent == 100).then(|| task.modified.to_string()),
        "assignments": assignments,
    })
}
