//! `mgt-planner`: the tasks of a plan, or those assigned to the viewer.

use std::collections::{BTreeSet, HashMap};

use dayboard_graph::GraphError;
use dayboard_template::{Attribute, AttributeKind::*, Child, Declaration, Part};
use futures::future::{join, join_all};
use jiff::tz::TimeZone;

pub(crate) use super::from_markup;
use super::{
    CHOSEN_BUCKET, CHOSEN_LIST, HIDE_HEADER, HIDE_OPTIONS, READ_ONLY, Service, TASK_ADDED,
    TASK_CHANGED, TASK_REMOVED,
    board::{Board, Item},
};
use crate::{
    Cx,
    components::role,
    markup::{Attributes, ERROR, LOADING, NO_DATA},
};

/// The choice of no plan, and of no bucket.
pub(super) const ALL: &str = "all";

pub(super) const GROUP_ID: Attribute = Attribute::new(
    "group-id",
    Text,
    "Offers this group's plans in place of the viewer's",
);
pub(super) const TARGET_ID: Attribute = Attribute::new("target-id", Text, "The only plan to show");
pub(super) const TARGET_BUCKET_ID: Attribute =
    Attribute::new("target-bucket-id", Text, "The only bucket to show");
pub(super) const INITIAL_ID: Attribute = Attribute::new(
    "initial-id",
    Text,
    "The plan to show first. Default: the group's first, or else the viewer's tasks from all plans",
);
pub(super) const INITIAL_BUCKET_ID: Attribute = Attribute::new(
    "initial-bucket-id",
    Text,
    "The bucket to show first. Default: all",
);
pub(super) const CHILDREN: &[Child] = &[Child {
    tag: "mgt-people",
    roles: role::ASSIGNEE,
}];
pub(super) const EVENTS: &[(&str, &str)] = &[
    ("taskClick", "A click on a task's text; the task"),
    TASK_ADDED,
    TASK_CHANGED,
    TASK_REMOVED,
];

pub(crate) static DECLARATION: Declaration = Declaration {
    tag: "mgt-planner",
    summary: "Planner tasks, shown and edited as in `mgt-todo`. A new task goes in the chosen bucket, or else the first, and is assigned to the viewer or to nobody. A task also has `groupTitle`, its plan's title, and `folderTitle`, its bucket's name.",
    attributes: &[
        GROUP_ID,
        TARGET_ID,
        TARGET_BUCKET_ID,
        INITIAL_ID,
        INITIAL_BUCKET_ID,
        READ_ONLY,
        HIDE_HEADER,
        HIDE_OPTIONS,
    ],
    parts: &[
        Part::new("task", &["task"], "Each task, controls included"),
        Part::new(
            "task-details",
            &["task"],
            "Each task's plan, bucket, due date and assignees",
        ),
        LOADING,
        NO_DATA,
        ERROR,
    ],
    children: CHILDREN,
    passes_roles: false,
    events: EVENTS,
    scopes: super::SCOPES,
};

pub(super) async fn load(cx: &Cx, attributes: &Attributes) -> Result<Board, GraphError> {
    let mut board = choose_plan(cx, attributes).await?;
    let plan = board.list.as_ref().map(|plan| plan.id.clone());
    let mut tasks = match &plan {
        Some(id) => {
            let (tasks, buckets) =
                join(cx.graph.planner_tasks(Some(id)), cx.graph.buckets(id)).await;
            board.buckets = buckets?;
            tasks?
        }
        None if board.offers_own_tasks => cx.graph.planner_tasks(None).await?,
        None => Vec::new(),
    };

    let fixed = attributes.text("target-bucket-id");
    board.is_bucket_fixed = fixed.is_some();
    // A bucket that was chosen in another plan means nothing in this one.
    let chosen = (attributes.text(CHOSEN_BUCKET))
        .or_else(|| attributes.text("initial-bucket-id"))
        .filter(|id| board.buckets.iter().any(|bucket| bucket.id == *id));
    board.bucket = fixed.or(chosen);
    tasks.retain(|task| board.bucket.is_none() || task.bucket_id == board.bucket);
    board.fill(
        tasks
            .into_iter()
            .map(|task| Item::new(task, &TimeZone::UTC))
            .collect(),
    );
    name_places(cx, &mut board).await;
    Ok(board)
}

async fn choose_plan(cx: &Cx, attributes: &Attributes) -> Result<Board, GraphError> {
    if let Some(id) = attributes.text("target-id") {
        return Ok(Board::new(
            Service::Planner,
            Some(cx.graph.plan(&id).await?),
        ));
    }
    let group = attributes.text("group-id");
    let mut plans = cx.graph.plans(group.as_deref()).await?;
    let wanted = (attributes.text(CHOSEN_LIST))
        .or_else(|| attributes.text("initial-id"))
        .filter(|id| id != ALL);
    // The viewer may be able to read plans that are not listed as theirs.
    if let Some(id) = &wanted
        && plans.iter().all(|plan| plan.id != *id)
    {
        plans.extend(cx.graph.plan(id).await.ok());
    }
    let plan = plans.iter().find(|plan| Some(&plan.id) == wanted.as_ref());
    let plan = plan.or(plans.first().filter(|_| group.is_some())).cloned();
    Ok(Board {
        lists: plans,
        offers_own_tasks: group.is_none(),
        ..Board::new(Service::Planner, plan)
    })
}

/// A task is still shown if the name of its plan or bucket cannot be read.
async fn name_places(cx: &Cx, board: &mut Board) {
    let plans: BTreeSet<_> = (board.items.iter())
        .filter_map(|item| item.task.plan_id.clone())
        .collect();
    let mut known = board.lists.clone();
    known.extend(board.list.clone());
    let unknown = plans
        .iter()
        .filter(|id| known.iter().all(|plan| plan.id != **id));
    let (more, buckets) = join(
        join_all(unknown.map(|id| cx.graph.plan(id)).collect::<Vec<_>>()),
        join_all(
            plans
                .iter()
                .map(|id| cx.graph.buckets(id))
                .collect::<Vec<_>>(),
        ),
    )
    .await;
    let names: HashMap<_, _> = (known.into_iter())
        .chain(more.into_iter().flatten())
        .chain(buckets.into_iter().flatten().flatten())
        .filter_map(|place| Some((place.id.clone(), place.name.clone()?)))
        .collect();
    let name = |id: &Option<String>| names.get(id.as_ref()?).cloned();
    for item in &mut board.items {
        (item.plan, item.bucket) = (name(&item.task.plan_id), name(&item.task.bucket_id));
    }
}
