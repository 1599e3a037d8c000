//! `mgt-todo`: one of the viewer's To Do lists.

use dayboard_graph::{ErrorKind, GraphError};
use dayboard_locale::find_zone;
use dayboard_template::{Attribute, AttributeKind::*, Declaration, Part};
use futures::future::join;
use jiff::tz::TimeZone;

pub(crate) use super::from_markup;
use super::{
    CHOSEN_LIST, HIDE_HEADER, HIDE_OPTIONS, MOST_DONE, MOST_OPEN, READ_ONLY, Service, TASK_ADDED,
    TASK_CHANGED, TASK_REMOVED,
    board::{Board, Item},
};
use crate::{
    Cx,
    markup::{Attributes, ERROR, LOADING, NO_DATA},
};

pub(crate) static DECLARATION: Declaration = Declaration {
    tag: "mgt-todo",
    summary: "One of the viewer's To Do lists: up to 200 open tasks by due date, then 20 completed ones. It needs the feature `tasks`, and `task-editing` to add, complete and remove them.",
    attributes: &[
        Attribute::new("target-id", Text, "The only list to show"),
        Attribute::new(
            "initial-id",
            Text,
            "The list to show first. Default: the main list",
        ),
        READ_ONLY,
        HIDE_HEADER,
        HIDE_OPTIONS,
    ],
    parts: &[
        Part::new("task", &["task", "list"], "Each task, controls included"),
        Part::new(
            "task-details",
            &["task", "list"],
            "Each task's title and due date",
        ),
        LOADING,
        NO_DATA,
        ERROR,
    ],
    children: &[],
    passes_roles: false,
    events: &[
        ("taskClick", "A click on a task's text; `task`"),
        TASK_ADDED,
        TASK_CHANGED,
        TASK_REMOVED,
    ],
    scopes: super::SCOPES,
};

pub(super) async fn load(cx: &Cx, attributes: &Attributes) -> Result<Board, GraphError> {
    let (lists, mailbox) = join(cx.graph.todo_lists(), cx.graph.mailbox_settings()).await;
    let lists = lists?;
    let named = |name: &str| {
        let id = attributes.text(name)?;
        lists.iter().find(|list| list.id == id)
    };
    let is_fixed = attributes.text("target-id").is_some();
    let list = match is_fixed {
        true => Some(named("target-id").ok_or(ErrorKind::NotFound)?),
        false => named(CHOSEN_LIST)
            .or_else(|| named("initial-id"))
            .or_else(|| {
                (lists.iter())
                    .find(|list| list.wellknown_list_name.as_deref() == Some("defaultList"))
            })
            .or(lists.first()),
    };
    let mut board = Board::new(Service::ToDo, list.cloned());
    if let Some(list) = list {
        let (open, done) = join(
            cx.graph.open_todo_tasks(&list.id, MOST_OPEN),
            cx.graph.done_todo_tasks(&list.id, MOST_DONE),
        )
        .await;
        let (open, done) = (open?, done?);
        let zone = (mailbox.ok())
            .and_then(|settings| find_zone(settings.time_zone.as_deref()?))
            .unwrap_or(TimeZone::UTC);
        let tasks = open.items.into_iter().chain(done.items);
        board.fill(tasks.map(|task| Item::new(task, &zone)).collect());
        board.is_cut |= open.more || done.more;
    }
    if !is_fixed {
        board.lists = lists;
    }
    Ok(board)
}
