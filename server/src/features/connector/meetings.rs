//! Get meeting, and the lookups that tell the designer what it will return.

use std::sync::Arc;

use axum::Json;
use axum::extract::State;
use axum::http::StatusCode;
use dayboard_graph::{Graph, GraphError, Loader};
use dayboard_storage::Storage;
use futures::future::try_join_all;
use serde_json::{Value, json};

use super::lists::choices;
use super::meeting::{Flat, JobTitles, Meeting};
use crate::auth::SignedIn;
use crate::features::api::{Query, Reply, StoredSchema, bad_parameter};
use crate::http::Problem;

pub(super) const DEFAULT_SHAPE: &str = "attendee-types";
const JOB_TITLES: &str = "job-titles";
const FIXED: &str = "fixed";
const OWN_CATEGORY: &str = "category";
const NAMED_CATEGORY: &str = "category:";

enum Shaped {
    Made(Flat),
    /// With every property that the schema may choose from.
    Stored(Box<StoredSchema>, Value),
}

pub(super) async fn read(
    State(graph): State<Graph>,
    State(storage): State<Arc<Storage>>,
    user: SignedIn,
    query: Query,
) -> Reply {
    Ok(Json(match shape(&graph, &storage, user, &query).await? {
        Shaped::Made(flat) => flat.value,
        Shaped::Stored(stored, meeting) => stored.apply(meeting)?,
    }))
}

pub(super) async fn describe(
    State(graph): State<Graph>,
    State(storage): State<Arc<Storage>>,
    user: SignedIn,
    query: Query,
) -> Reply {
    let schema = match shape(&graph, &storage, user, &query).await? {
        Shaped::Made(flat) => flat.schema,
        Shaped::Stored(stored, _) => stored.inlined,
    };
    Ok(Json(json!({ "schema": schema })))
}

pub(super) async fn shape_choices(State(storage): State<Arc<Storage>>, user: SignedIn) -> Reply {
    let built_in = [
        (DEFAULT_SHAPE, "Roles by attendee type"),
        (JOB_TITLES, "Roles by job title"),
        (FIXED, "Fixed, with lists of attendees"),
        (OWN_CATEGORY, "The schema of the meeting's own category"),
    ];
    let built_in = built_in.map(|(id, title)| (id.to_owned(), title.to_owned()));
    let stored = storage.meeting_schemas.list(&user.key.tenant_id).await?;
    let stored = stored.into_iter().map(|entry| {
        let name = entry.category;
        (
            format!("{NAMED_CATEGORY}{name}"),
            format!("Category: {name}"),
        )
    });
    Ok(choices(built_in.into_iter().chain(stored)))
}

async fn shape(
    graph: &Graph,
    storage: &Storage,
    user: SignedIn,
    query: &Query,
) -> Result<Shaped, Problem> {
    let id = query.outlook_id("meeting");
    let id = id.ok_or_else(|| bad_parameter("meeting is missing. Give a meeting's ID."))?;
    let graph = graph.loader(&user.key, user.tokens);
    let event = graph.drive(graph.event(&id)).await?;
    // Its shapes, with their schemas, are trees of about this size.
    let reserved = graph.reserve(event.json().tree_size());
    reserved.map_err(GraphError::from)?;
    let meeting = Meeting::new(event);

    let shape = query.text("shape");
    let categories: Vec<&str> = match shape.as_deref().unwrap_or(DEFAULT_SHAPE) {
        DEFAULT_SHAPE => return Ok(Shaped::Made(meeting.by_attendee_type())),
        FIXED => return Ok(Shaped::Made(meeting.fixed())),
        JOB_TITLES => {
            let titles = job_titles(&graph, &meeting).await?;
            return Ok(Shaped::Made(meeting.by_job_title(&titles)));
        }
        OWN_CATEGORY => meeting.categories().collect(),
        other => vec![other.strip_prefix(NAMED_CATEGORY).ok_or_else(|| {
            bad_parameter(format!(
                "shape must be {DEFAULT_SHAPE}, {JOB_TITLES}, {FIXED}, {OWN_CATEGORY}, or \
                 {NAMED_CATEGORY} and a category's name."
            ))
        })?],
    };
    let stored = first_stored(storage, &user.key.tenant_id, &categories).await?;
    let titles = job_titles(&graph, &meeting).await?;
    Ok(Shaped::Stored(Box::new(stored), meeting.in_full(&titles)))
}

async fn first_stored(
    storage: &Storage,
    tenant_id: &str,
    categories: &[&str],
) -> Result<StoredSchema, Problem> {
    for category in categories {
        if let Some(text) = storage.meeting_schemas.get(tenant_id, category).await? {
            return StoredSchema::read(category, &text);
        }
    }
    let cause = match categories {
        [] => "This meeting has no category".to_owned(),
        _ => format!("No schema is stored for {}", categories.join(" or ")),
    };
    let detail = format!("{cause}. Pick another shape, or a category that an admin gave a schema.");
    Err(Problem::new(StatusCode::NOT_FOUND, detail))
}

/// A failed lookup fails the call, since going on would move people to other keys.
async fn job_titles(graph: &Loader, meeting: &Meeting) -> Result<JobTitles, GraphError> {
    let addresses = meeting.addresses_of_people();
    let lookups = Vec::from_iter(addresses.iter().map(|address| graph.user_by_mail(address)));
    let found = graph.drive(try_join_all(lookups)).await?;
    let titles = addresses.into_iter().zip(found);
    let titles =
        titles.filter_map(|(address, user)| Some((address.to_owned(), user?.job_title.clone()?)));
    Ok(titles.collect())
}
