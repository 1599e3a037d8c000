//! The forms that choose a list, and that add, complete and remove a task.

use dayboard_graph::model::{Resource, TaskList};

use super::{
    Service,
    board::{Board, Item},
    planner::ALL,
};
use crate::{Cx, Html, app::TASKS, html::maybe};

const OWN_TASKS: &str = "Assigned to me";

fn name_of(list: &TaskList) -> String {
    list.name.clone().unwrap_or_else(|| "(No name)".into())
}

fn hidden(name: &'static str, value: Option<&str>) -> Html {
    maybe(value.map(|value| html! { <input type="hidden" name=name value=value.to_owned() /> }))
}

fn list_id(board: &Board) -> Option<&str> {
    board.list.as_ref().map(|list| list.id.as_str())
}

/// `all` is the label of the choice of none, if there is one.
fn select(
    name: &'static str,
    label: &'static str,
    all: Option<&'static str>,
    choices: &[Resource<TaskList>],
    chosen: Option<&str>,
) -> Html {
    let all = all.map(|label| (ALL.to_owned(), label.to_owned()));
    let choices = choices.iter().map(|list| (list.id.clone(), name_of(list)));
    let options = all.into_iter().chain(choices).map(|(id, text)| {
        let is_chosen = id == chosen.unwrap_or(ALL);
        html! { <option value=id selected=is_chosen>{text}</option> }
    });
    html! { <select name=name aria-label=label>{options.collect::<Html>()}</select> }
}

/// Without script, a choice leads to the Tasks page.
pub(super) fn header(board: &Board) -> Html {
    let label = match board.service {
        Service::ToDo => "List",
        Service::Planner => "Plan",
    };
    let list = if board.lists.is_empty() {
        let name = board.list.as_ref().map(|list| name_of(list));
        let name = name.or(board.offers_own_tasks.then(|| OWN_TASKS.into()));
        html! { <strong><bdi>{name}</bdi></strong> {hidden("list", list_id(board))} }
    } else {
        let all = board.offers_own_tasks.then_some(OWN_TASKS);
        select("list", label, all, &board.lists, list_id(board))
    };
    let chosen = board.bucket.as_deref();
    let offers_buckets = !board.is_bucket_fixed && !board.buckets.is_empty();
    let bucket = match offers_buckets {
        true => select(
            "bucket",
            "Bucket",
            Some("All buckets"),
            &board.buckets,
            chosen,
        ),
        false => (board.buckets.iter())
            .filter(|bucket| Some(bucket.id.as_str()) == chosen)
            .map(|bucket| html! { <bdi class="db-quiet">{name_of(bucket)}</bdi> })
            .collect(),
    };
    let submit = (offers_buckets || !board.lists.is_empty())
        .then(|| html! { <button class="db-button" type="submit">"Show"</button> });
    html! {
        <form class="db-tasks-header" action=TASKS.path autocomplete="off">
            {hidden("service", Some(board.service.name()))} {list} {bucket} {maybe(submit)}
        </form>
    }
}

/// Nothing while no list or plan is chosen.
pub(super) fn add(cx: &Cx, board: &Board) -> Html {
    let Some(list) = list_id(board) else {
        return Html::default();
    };
    let first = board.buckets.first().map(|bucket| bucket.id.as_str());
    let assign = (board.service == Service::Planner)
        .then(|| html! { <label><input type="checkbox" name="assign" value="me" /> "Assign to me"</label> });
    html! {
        <form class="db-task-add" method="post" action="/actions/tasks/add" data-action="" data-task-event="taskAdded" autocomplete="off">
            {cx.action_fields()}
            {hidden("service", Some(board.service.name()))}
            {hidden("list", Some(list))}
            {hidden("bucket", board.bucket.as_deref().or(first))}
            <div class="db-field">
                <input type="text" name="title" maxlength="255" dir="auto" placeholder="Add a task" aria-label="New task" required />
            </div>
            <input type="date" name="due" min="1900-01-01" max="2999-12-31" aria-label="Due date" />
            {maybe(assign)}
            <button class="db-button" type="submit">"Add"</button>
        </form>
    }
}

fn edit_form(cx: &Cx, board: &Board, item: &Item, edit: &'static str, button: Html) -> Html {
    let event = if edit == "remove" {
        "taskRemoved"
    } else {
        "taskChanged"
    };
    html! {
        <form method="post" action="/actions/tasks/edit" data-action="" data-task-event=event>
            {cx.action_fields()}
            {hidden("service", Some(board.service.name()))}
            {hidden("list", list_id(board))}
            {hidden("task", Some(&item.task.id))}
            {hidden("etag", item.task.etag.as_deref())}
            {hidden("edit", Some(edit))}
            {button}
        </form>
    }
}

pub(super) fn check(cx: &Cx, board: &Board, item: &Item, may_edit: bool) -> Html {
    let (checked, edit, state) = match item.task.is_done() {
        true => ("true", "reopen", "Completed"),
        false => ("false", "complete", "Not completed"),
    };
    if !may_edit {
        return html! { <span class="db-task-check" role="img" aria-label=state></span> };
    }
    let button = html! {
        <button class="db-task-check" type="submit" role="checkbox" aria-checked=checked aria-label=item.title()></button>
    };
    edit_form(cx, board, item, edit, button)
}

/// It takes two steps, because Planner cannot bring a task back.
pub(super) fn remove(cx: &Cx, board: &Board, item: &Item) -> Html {
    let button = html! { <button class="db-button" type="submit">"Remove for good"</button> };
    html! {
        <details class="db-task-remove">
            <summary aria-label=format!("Remove {}", item.title()) title="Remove">
                <span class="db-icon db-icon-close" aria-hidden="true"></span>
            </summary>
            {edit_form(cx, board, item, "remove", button)}
        </details>
    }
}
