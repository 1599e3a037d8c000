//! `mgt-tasks`, from before the toolkit split it in two.

use dayboard_template::{Attribute, AttributeKind::*, Declaration, Part};

pub(crate) use super::from_markup;
use super::{HIDE_HEADER, HIDE_OPTIONS, READ_ONLY, planner};
use crate::markup::{ERROR, LOADING, NO_DATA};

pub(crate) static DECLARATION: Declaration = Declaration {
    tag: "mgt-tasks",
    summary: "The name of `mgt-planner` before version 4 of the toolkit. With `data-source=\"todo\"` it is `mgt-todo`, and its ids name lists.",
    attributes: &[
        Attribute::new(
            "data-source",
            Choice(&["planner", "todo"]),
            "Default `planner`",
        ),
        planner::GROUP_ID,
        planner::TARGET_ID,
        planner::TARGET_BUCKET_ID,
        planner::INITIAL_ID,
        planner::INITIAL_BUCKET_ID,
        READ_ONLY,
        HIDE_HEADER,
        HIDE_OPTIONS,
    ],
    parts: &[
        Part::new(
            "task",
            &["task", "list"],
            "Each task, controls included. Only To Do has a `list`",
        ),
        Part::new(
            "task-details",
            &["task", "list"],
            "What is said about each task",
        ),
        LOADING,
        NO_DATA,
        ERROR,
    ],
    children: planner::CHILDREN,
    passes_roles: false,
    events: planner::EVENTS,
    scopes: super::SCOPES,
};
