//! Groups and membership, in both directions.

use super::call::Call;
use super::directory::Listing;
use super::odata::select::Select;
use super::visibility::{self, READ_GROUPS};
use super::{error, is_guid};
use crate::company::{Group, Kind, Object, company, reachable};
use crate::http::Outcome;

/// Whether a relation follows nested groups.
#[derive(Clone, Copy, PartialEq)]
pub enum Reach {
    Direct,
    Transitive,
}

pub fn find(id: &str) -> Outcome<&'static Group> {
    if !is_guid(id) {
        return Err(error::reply(
            400,
            "Request_BadRequest",
            format!("Invalid object identifier '{id}'."),
        ));
    }
    company()
        .group(id)
        .ok_or_else(|| error::not_in_directory(id))
}

pub fn list(call: &Call, tail: &[&str]) -> Outcome {
    call.require_scope(READ_GROUPS, error::directory_denied)?;
    let objects = (0..company().groups.len()).map(Object::Group).collect();
    Listing {
        objects,
        kinds: vec![Kind::Group],
        is_relation: false,
    }
    .answer(call, tail)
}

pub fn one(call: &Call, group: &Group) -> Outcome {
    call.require_scope(READ_GROUPS, error::directory_denied)?;
    call.allow_options(&["$select"])?;
    let select = Select::of(call, &visibility::selectable(&[Kind::Group]))?;
    Ok(call.entity(
        "groups",
        visibility::show(call, Object::Group(group.index), &select),
    ))
}

pub fn members(call: &Call, group: &Group, reach: Reach, tail: &[&str]) -> Outcome {
    call.require_scope(READ_GROUPS, error::directory_denied)?;
    let replaced = call.tenant.member_lists.lock().get(&group.index).cloned();
    let objects = replaced.unwrap_or_else(|| {
        related(Object::Group(group.index), reach, |holder| {
            company().children(holder)
        })
    });
    let kinds = vec![Kind::User, Kind::Group, Kind::Device, Kind::Contact];
    let holds_only_users = group.mail.is_some();
    if let Some(cast) = tail
        .first()
        .filter(|segment| holds_only_users && !["microsoft.graph.user", "$count"].contains(segment))
    {
        return Err(error::unsupported_query(format!(
            "A Microsoft 365 group cannot hold '{cast}'."
        )));
    }
    Listing {
        objects,
        kinds,
        is_relation: true,
    }
    .answer(call, tail)
}

pub fn member_of(call: &Call, member: Object, reach: Reach, tail: &[&str]) -> Outcome {
    let scopes: &[&str] = match member {
        Object::User(index) if index == call.grant.user.index => &[
            "User.Read",
            "User.Read.All",
            "GroupMember.Read.All",
            "Directory.Read.All",
        ],
        Object::User(_) => visibility::READ_FULL_PROFILES,
        _ => READ_GROUPS,
    };
    call.require_scope(scopes, error::directory_denied)?;
    let objects = related(member, reach, |member| company().parents(member));
    Listing {
        objects,
        kinds: vec![Kind::Group, Kind::Role],
        is_relation: true,
    }
    .answer(call, tail)
}

fn related(start: Object, reach: Reach, step: impl Fn(Object) -> Vec<Object>) -> Vec<Object> {
    match reach {
        Reach::Direct => step(start),
        Reach::Transitive => reachable(start, step),
    }
}
