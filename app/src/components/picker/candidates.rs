//! Finds the people and groups that a people picker may offer.

use dayboard_graph::{
    Among, ErrorKind, GraphError, Membership,
    model::{Person, Resource},
};
use futures::future::{join, join_all};
use serde_json::json;

use super::has_words;
use crate::{Cx, components::person::Source, markup::Attributes};

pub(super) type Found = Result<Vec<Resource<Person>>, GraphError>;

/// Rooms and groups are dropped from the People API's reply, so it is asked for more.
const SPARE: usize = 10;

/// Best first, and perhaps with repeats.
pub(super) async fn search(cx: &Cx, attributes: &Attributes, text: &str, most: usize) -> Found {
    if let Some(mut listed) = listed(cx, attributes).await? {
        listed.retain(|person| {
            let (name, address) = (person.name(), person.email());
            has_words(
                &[name, address].map(Option::unwrap_or_default).join(" "),
                text,
            )
        });
        return Ok(listed);
    }
    let groups = attributes.list("group-id").or(attributes.list("group-ids"));
    let places = places(attributes, groups.as_deref(), text);
    if !cx.afford(places.len()) {
        return Ok(Vec::new());
    }
    let calls: Vec<_> = places
        .iter()
        .map(|among| look(cx, attributes, *among, text, most))
        .collect();
    let replies = join_all(calls).await;
    let (mut found, mut failure) = (Vec::new(), None);
    for (among, reply) in places.iter().zip(replies) {
        // Many accounts have no mailbox or may not read groups, and a Microsoft 365 group refuses
        // to be asked for groups. Beside a search of users, none of that is a failure.
        let is_extra = places.len() > 1 && !matches!(among, Among::Users | Among::UsersIn(..));
        match reply {
            Ok(people) => found.extend(people),
            Err(error) if !is_extra => failure = Some(error),
            Err(_) => {}
        }
    }
    match failure {
        Some(error) if found.is_empty() => Err(error),
        _ => Ok(found),
    }
}

/// Everyone on offer, where the markup lists them.
async fn listed(
    cx: &Cx,
    attributes: &Attributes,
) -> Result<Option<Vec<Resource<Person>>>, GraphError> {
    if let Some(people) = attributes.resources("people") {
        return Ok(Some(people));
    }
    match (attributes.list("user-ids"), attributes.list("group-ids")) {
        (Some(users), _) => by_ids(cx, &users, &[]).await.map(Some),
        (_, Some(groups)) if attributes.choice("type") == "group" => {
            by_ids(cx, &[], &groups).await.map(Some)
        }
        _ => Ok(None),
    }
}

fn places<'a>(attributes: &Attributes, groups: Option<&'a [String]>, text: &str) -> Vec<Among<'a>> {
    let kind = attributes.choice("type");
    let (wants_people, wants_groups) = (kind != "group", kind != "person");
    if let Some(groups) = groups {
        let reach = match attributes.flag("transitive-search") {
            true => Membership::Nested,
            false => Membership::Direct,
        };
        let users = groups.iter().filter(|_| wants_people);
        let nested = groups.iter().filter(|_| wants_groups);
        return users
            .map(|id| Among::UsersIn(id, reach))
            .chain(nested.map(|id| Among::GroupsIn(id, reach)))
            .collect();
    }
    // A source that a filter cannot apply to would offer those whom it is meant to keep out.
    let has = |filter| attributes.text(filter).is_some();
    let user_type = attributes.choice("user-type");
    let known = wants_people && (has("people-filters") || !has("user-filters"));
    let users =
        wants_people && user_type != "contact" && (has("user-filters") || !has("people-filters"));
    let is_narrowed =
        has("people-filters") || has("user-filters") || !matches!(&*user_type, "" | "any");
    let groups = !wants_people || (wants_groups && !text.is_empty() && !is_narrowed);
    [
        (known, Among::Known),
        (users, Among::Users),
        (groups, Among::Groups),
    ]
    .into_iter()
    .filter_map(|(is_wanted, among)| is_wanted.then_some(among))
    .collect()
}

async fn look(
    cx: &Cx,
    attributes: &Attributes,
    among: Among<'_>,
    text: &str,
    most: usize,
) -> Found {
    let (path, attribute) = match among {
        Among::Known => ("/me/people", "people-filters"),
        Among::Users => ("/users", "user-filters"),
        Among::Groups => ("/groups", "group-filters"),
        Among::UsersIn(_, Membership::Direct) => ("/groups/id/members", "user-filters"),
        Among::GroupsIn(_, Membership::Direct) => ("/groups/id/members", "group-filters"),
        Among::UsersIn(..) => ("/groups/id/transitiveMembers", "user-filters"),
        Among::GroupsIn(..) => ("/groups/id/transitiveMembers", "group-filters"),
    };
    let mut filter = attributes.text(attribute);
    if filter.is_some() {
        // A filter is a query of the author's own, so saved markup needs its path to be allowed.
        cx.written(path, "v1.0")?;
    }
    if attribute == "group-filters"
        && let Some(kinds) = group_kinds(attributes)
    {
        filter = Some(filter.map_or(kinds.clone(), |own| format!("({own}) and ({kinds})")));
    }
    if !matches!(among, Among::Known) {
        return cx.graph.matches(among, text, filter.as_deref(), most).await;
    }
    let mut known = cx
        .graph
        .matches(among, text, filter.as_deref(), most + SPARE)
        .await?;
    let user_type = attributes.choice("user-type");
    known.retain(|person| {
        person.is_human()
            && match user_type.as_str() {
                "user" => person.directory_id().is_some(),
                "contact" => person.directory_id().is_none(),
                _ => true,
            }
    });
    Ok(known)
}

/// `group-type` as a filter. `None` is any kind.
fn group_kinds(attributes: &Attributes) -> Option<String> {
    let kinds = attributes.list("group-type")?;
    let clauses = kinds.iter().map(|kind| match kind.to_lowercase().as_str() {
        "unified" => Some("groupTypes/any(t:t eq 'Unified')"),
        "security" => Some("(mailEnabled eq false and securityEnabled eq true)"),
        "mailenabledsecurity" => Some("(mailEnabled eq true and securityEnabled eq true)"),
        "distribution" => Some(
            "(mailEnabled eq true and securityEnabled eq false and not groupTypes/any(t:t eq 'Unified'))",
        ),
        _ => None,
    });
    Some(clauses.collect::<Option<Vec<_>>>()?.join(" or "))
}

/// Those that do not exist are left out.
pub(super) async fn by_ids(cx: &Cx, users: &[String], groups: &[String]) -> Found {
    if !cx.afford(users.len() + groups.len()) {
        return Ok(Vec::new());
    }
    let users: Vec<_> = users
        .iter()
        .map(|id| Source::Id(id.clone()).find(cx, &[]))
        .collect();
    let groups: Vec<_> = groups.iter().map(|id| group(cx, id)).collect();
    let (users, groups) = join(join_all(users), join_all(groups)).await;
    users
        .into_iter()
        .chain(groups)
        .filter_map(Result::transpose)
        .collect()
}

async fn group(cx: &Cx, id: &str) -> Result<Option<Resource<Person>>, GraphError> {
    match cx.graph.group(id).await {
        Ok(group) => Resource::from_json(group.json().clone()).map(Some),
        Err(error) if matches!(error.kind, ErrorKind::NotFound | ErrorKind::Refused) => Ok(None),
        Err(error) => Err(error),
    }
}

/// Someone known only by what was typed, in the toolkit's shape.
pub(super) fn by_address(address: &str) -> Option<Resource<Person>> {
    Resource::read(&json!({ "mail": address, "displayName": address })).ok()
}
