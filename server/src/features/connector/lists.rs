//! The actions with fixed schemas, and the pick-lists.

use axum::Json;
use axum::extract::{Path, State};
use axum::http::StatusCode;
use dayboard_graph::model::{EventSpan, Resource};
use dayboard_graph::{Calendar, Graph, GraphError, Page, Window};
use dayboard_model::Clock;
use futures::future::try_join_all;
use jiff::ToSpan;
use jiff::tz::TimeZone;
use serde_json::{Value, json};

use super::meeting::Meeting;
use super::shapes;
use crate::auth::SignedIn;
use crate::features::api::json_schema::trimmed;
use crate::features::api::{List, ListReply, Query, Reply, bad_parameter, microsoft365};
use crate::http::Problem;

const MOST_GROUPS: usize = 1000;
const FOLDER_LEVELS: usize = 3;
const DAYS_BACK: i32 = 7;
const DAYS_AHEAD: i32 = 30;

pub(super) async fn profile(graph: State<Graph>, user: SignedIn) -> Reply {
    let Json(profile) = microsoft365::me(graph, user).await?;
    Ok(Json(trimmed(&shapes::person(), profile)))
}

pub(super) async fn agenda(
    clock: State<Clock>,
    graph: State<Graph>,
    user: SignedIn,
    query: Query,
) -> ListReply {
    let events = microsoft365::events(clock, graph, user, query).await?;
    Ok(events.map(|event| {
        let meeting = Meeting::new(Resource::from_json(event.clone())?);
        Ok(meeting.fixed().value)
    })?)
}

pub(super) async fn mail(graph: State<Graph>, user: SignedIn, mut query: Query) -> ListReply {
    if let Some(folder) = query.outlook_id("folder") {
        query.set("folder", folder);
    }
    let messages = microsoft365::messages(graph, user, query).await?;
    shaped(messages, &shapes::message(), |message| {
        let sender = message
            .pointer("/from/emailAddress")
            .cloned()
            .unwrap_or_default();
        message["fromName"] = sender["name"].clone();
        message["fromAddress"] = sender["address"].clone();
    })
}

pub(super) async fn members(
    graph: State<Graph>,
    user: SignedIn,
    group: Path<String>,
    query: Query,
) -> ListReply {
    let members = microsoft365::members(graph, user, group, query).await?;
    shaped(members, &shapes::member(), |member| {
        let kind = member["@odata.type"]
            .as_str()
            .and_then(|kind| kind.rsplit('.').next());
        member["kind"] = json!(kind);
    })
}

pub(super) async fn people(State(graph): State<Graph>, user: SignedIn, query: Query) -> ListReply {
    let window = query.window()?;
    let graph = graph.loader(&user.key, user.tokens);
    let page = match query.text("search") {
        Some(text) => graph.drive(graph.search_users(&text, window)).await?,
        None => {
            let all = graph
                .drive(graph.relevant_people(&user.key.object_id))
                .await?;
            Page {
                more: all.len() > window.skip + window.take,
                total: Some(all.len()),
                items: all
                    .into_iter()
                    .skip(window.skip)
                    .take(window.take)
                    .collect(),
            }
        }
    };
    shaped(
        query.list(window, page, &graph),
        &shapes::person(),
        |person| {
            // The People API has no `mail`.
            if let Some(address) = person.pointer("/scoredEmailAddresses/0/address").cloned() {
                person["mail"] = address;
            }
        },
    )
}

pub(super) async fn person(State(graph): State<Graph>, user: SignedIn, query: Query) -> Reply {
    let advice = "Give a mail address, sign-in name or object ID.";
    let key = query.text("person");
    let key = key.ok_or_else(|| bad_parameter(format!("person is missing. {advice}")))?;
    let graph = graph.loader(&user.key, user.tokens);
    let found = graph.drive(graph.find_user(&key)).await?;
    let missing = || Problem::new(StatusCode::NOT_FOUND, format!("No such person. {advice}"));
    let person = found.ok_or_else(missing)?.json().to_tree();
    Ok(Json(trimmed(&shapes::person(), person)))
}

pub(super) async fn meeting_choices(
    State(clock): State<Clock>,
    State(graph): State<Graph>,
    user: SignedIn,
) -> Reply {
    let today = TimeZone::UTC.to_datetime(clock.now()).date();
    let (first, last) = (
        today.saturating_sub(DAYS_BACK.days()),
        today.saturating_add(DAYS_AHEAD.days()),
    );
    let graph = graph.loader(&user.key, user.tokens);
    let calendar = Calendar {
        few_attendees: true,
        ..Calendar::default()
    };
    let events = graph.drive(graph.events(calendar, first, last)).await?;
    Ok(choices(events.iter().filter_map(|event| {
        let when = match event.span()? {
            EventSpan::AllDay { first, .. } => first.to_string(),
            EventSpan::Timed { start, .. } => start.strftime("%Y-%m-%d %H:%M UTC").to_string(),
        };
        let subject = event.subject.as_deref().unwrap_or("No subject");
        Some((event.id.clone()?, format!("{subject} ({when})")))
    })))
}

pub(super) async fn group_choices(State(graph): State<Graph>, user: SignedIn) -> Reply {
    let graph = graph.loader(&user.key, user.tokens);
    let groups = graph
        .drive(graph.my_groups(Window::first(MOST_GROUPS)))
        .await?;
    Ok(choices(
        groups.items.iter().filter_map(|group| named(group.json())),
    ))
}

pub(super) async fn folder_choices(State(graph): State<Graph>, user: SignedIn) -> Reply {
    let graph = graph.loader(&user.key, user.tokens);
    let walk = async {
        let mut found = Vec::new();
        let mut parents: Vec<(Option<String>, String)> = vec![(None, String::new())];
        for _ in 0..FOLDER_LEVELS {
            let lookups = Vec::from_iter(
                parents
                    .iter()
                    .map(|(id, _)| graph.mail_folders(id.as_deref())),
            );
            let listings = try_join_all(lookups).await?;
            for ((_, prefix), folders) in std::mem::take(&mut parents).into_iter().zip(listings) {
                for folder in folders {
                    let Some((id, name)) = named(folder.json()) else {
                        continue;
                    };
                    if folder.json().to_tree()["childFolderCount"].as_u64() > Some(0) {
                        parents.push((Some(id.clone()), format!("{prefix}{name} / ")));
                    }
                    found.push((id, format!("{prefix}{name}")));
                }
            }
        }
        found.sort_by_key(|(_, title)| title.to_lowercase());
        Ok::<_, GraphError>(found)
    };
    Ok(choices(graph.drive(walk).await?))
}

pub(super) fn choices(entries: impl IntoIterator<Item = (String, String)>) -> Json<Value> {
    let entries = entries
        .into_iter()
        .map(|(id, title)| json!({ "id": id, "title": title }));
    Json(json!({ "value": entries.collect::<Value>() }))
}

fn named(item: &dayboard_graph::Json) -> Option<(String, String)> {
    let item = item.fields();
    let id = item.text("id")?;
    let name = item.text("displayName").unwrap_or_else(|| id.clone());
    Some((id, name))
}

/// Each item with what `complete` adds, and trimmed to `shape`.
fn shaped(list: List, shape: &Value, complete: impl Fn(&mut Value)) -> ListReply {
    Ok(list.map(|item| {
        let mut item = item.to_tree();
        if item.is_object() {
            complete(&mut item);
        }
        Ok(trimmed(shape, item))
    })?)
}
