//! One task.

use dayboard_graph::Json;
use dayboard_locale::{DateStyle, Formats};
use futures::FutureExt;
use serde_json::{Value, json};

use super::{
    Service,
    board::{Board, Item, Powers},
    controls,
};
use crate::{
    Cx, Html,
    components::{people, role},
    html::maybe,
    markup::{Attributes, When},
    ui::{Icon, IconName},
};

pub(super) async fn row(cx: &Cx, board: &Board, item: &Item, powers: Powers) -> Html {
    let variables = || variables(board, item);
    let click = cx.fires(When::Clicked, "taskClick", || match board.service {
        Service::ToDo => json!({ "task": item.task.json() }),
        Service::Planner => variables()["task"].take(),
    });
    let key = item.task.id.clone();
    if let Some(part) = cx.part("task") {
        let content = part.render_fields(cx.value(&Json::of(&variables()))).await;
        return html! { <li data-key=key>{content} {click}</li> };
    }
    let is_important = item.task.importance.as_deref() == Some("high");
    let title = html! {
        <span class="db-task-title">
            <bdi>{item.title()}</bdi>
            {is_important.then(|| view! { <Icon name=IconName::Important label="Important" /> })}
        </span>
    };
    let (text, assignees) = match cx.part("task-details") {
        Some(part) => {
            // A saved template must not pass one task off as another beside its controls.
            let keeps_title =
                board.service == Service::Planner || part.template().confinement().is_some();
            let details = part.render_fields(cx.value(&Json::of(&variables()))).await;
            (
                html! { {maybe(keeps_title.then_some(title))} {details} },
                Html::default(),
            )
        }
        None => {
            let facts = facts(cx, cx.formats().await, board, item);
            (html! { {title} {facts} }, assignees(cx, item).await)
        }
    };
    let row = html! {
        <li class=if item.task.is_done() { "db-task db-task-done" } else { "db-task" } data-key=key>
            {controls::check(cx, board, item, powers.edit)}
            <div class="db-task-text">{text} {click}</div>
            {assignees}
            {maybe(powers.remove.then(|| controls::remove(cx, board, item)))}
        </li>
    };
    cx.built_in(&["task-details", "task"], variables, row)
}

fn variables(board: &Board, item: &Item) -> Value {
    let mut task = item.task.json().to_tree();
    match board.service {
        Service::ToDo => {
            json!({ "task": task, "list": board.list.as_ref().map(|list| list.json()) })
        }
        Service::Planner => {
            if let Some(fields) = task.as_object_mut() {
                fields.insert("groupTitle".into(), json!(item.plan));
                fields.insert("folderTitle".into(), json!(item.bucket));
            }
            json!({ "task": task })
        }
    }
}

/// The due date, and the plan and bucket unless the header names them.
fn facts(cx: &Cx, formats: &Formats, board: &Board, item: &Item) -> Html {
    let today = formats.date_of(cx.now);
    let due = item.due.map(|due| {
        let day = match due.year() == today.year() {
            true => formats.date(due, DateStyle::ShortDay),
            false => formats.date(due, DateStyle::Date),
        };
        let is_late = due < today && !item.task.is_done();
        let text = match () {
            () if is_late => format!("Overdue since {day}"),
            () if due == today => "Due today".to_owned(),
            () => format!("Due {day}"),
        };
        html! { <time class=is_late.then_some("db-task-late") datetime=due.to_string()>{text}</time> }
    });
    let places = [
        item.plan.clone().filter(|_| board.list.is_none()),
        item.bucket.clone().filter(|_| board.bucket.is_none()),
    ];
    let places = places
        .into_iter()
        .flatten()
        .map(|name| html! { <bdi>{name}</bdi> });
    let facts: Html = due.into_iter().chain(places).collect();
    maybe(
        (!facts.is_empty()).then(|| html! { <span class="db-task-facts db-dotted">{facts}</span> }),
    )
}

async fn assignees(cx: &Cx, item: &Item) -> Html {
    let ids: Vec<_> = item.task.assignee_ids().collect();
    if ids.is_empty() {
        return Html::default();
    }
    let attributes = Attributes::default().with("user-ids", json!(ids));
    let list = cx.child(&people::DECLARATION, role::NONE);
    people::in_role(list, attributes, role::ASSIGNEE)
        .boxed()
        .await
}
