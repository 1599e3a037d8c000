//! Which handler answers which path.

use super::call::Call;
use super::groups::Reach::{Direct, Transitive};
use super::{
    calendar, error, groups, mail, other_tenant, outlook, people, photos, presence, teams,
    term_store, users,
};
use crate::OTHER_TENANT_ID;
use crate::company::{Group, Object, Person, company};
use crate::http::Outcome;

const OUTLOOK_RESOURCES: [&str; 9] = [
    "calendar",
    "calendarview",
    "events",
    "mailboxsettings",
    "mailfolders",
    "messages",
    "people",
    "photo",
    "photos",
];

/// The id of the user or group whose mailbox serves this call, if one does.
pub fn mailbox_behind(call: &Call) -> Option<&'static str> {
    let (owner, resource) = match call.segments.as_slice() {
        [root, resource, ..] if root.eq_ignore_ascii_case("me") => (&call.grant.user.id, resource),
        [root, key, resource, ..] if root.eq_ignore_ascii_case("users") => {
            (&company().person(key)?.id, resource)
        }
        [root, id, resource, ..] if root.eq_ignore_ascii_case("groups") => {
            (&company().group(id)?.id, resource)
        }
        _ => return None,
    };
    OUTLOOK_RESOURCES
        .contains(&resource.to_lowercase().as_str())
        .then_some(owner)
}

pub fn route(call: &Call) -> Outcome {
    let lower_case: Vec<String> = call
        .segments
        .iter()
        .map(|segment| segment.to_lowercase())
        .collect();
    let path: Vec<&str> = lower_case.iter().map(String::as_str).collect();
    if call.grant.user.tenant_id() == OTHER_TENANT_ID {
        return other_tenant::route(call, &path);
    }
    if let Some(outcome) = super::drives::route(call, &path) {
        return outcome;
    }
    if !call.grant.user.is_app()
        && let Some(outcome) = super::outlook_writes::route(call, &path)
    {
        return outcome;
    }
    match (call.request.method.as_str(), path.as_slice()) {
        (_, ["me", ..]) if call.grant.user.is_app() => Err(error::bad_request(
            "/me is only valid with a token that was issued for a user.",
        )),
        (_, ["me", "todo", rest @ ..]) => super::todo::route(call, rest),
        (_, ["planner", ..] | ["me", "planner", ..] | ["groups", _, "planner", ..]) => {
            super::planner::route(call, &path)
        }
        ("POST", ["search", "query"]) => super::search::query(call),
        ("POST", ["me", "calendar", "getschedule"]) => super::schedule::get(call),
        ("POST", ["chats"]) => super::chats::create(call),
        ("POST", ["chats", chat, "messages"]) => super::chats::post(call, chat),
        ("POST", ["communications", "getpresencesbyuserid"]) => presence::many(call),
        ("GET", ["users", rest @ ..]) if matches!(rest, [] | ["$count"]) => users::list(call, rest),
        ("GET", ["groups", rest @ ..]) if matches!(rest, [] | ["$count"]) => {
            groups::list(call, rest)
        }
        ("GET", ["me", "joinedteams"]) => teams::joined(call),
        ("GET", ["teams", id, "channels"]) => teams::channels(call, id),
        ("GET", ["sites", site, "termstore", rest @ ..]) => term_store::route(call, site, rest),
        ("GET", ["me", "presence"]) => presence::one(call, &call.grant.user.id),
        ("GET", ["users", id, "presence"] | ["communications", "presences", id]) => {
            presence::one(call, id)
        }
        ("GET", ["me", rest @ ..]) => route_user(call, call.grant.user, rest),
        ("GET", ["users", key, rest @ ..]) => route_user(
            call,
            company()
                .person(key)
                .ok_or_else(|| error::not_in_directory(key))?,
            rest,
        ),
        ("GET", ["groups", id, rest @ ..]) => route_group(call, groups::find(id)?, rest),
        ("GET", _) => Err(error::unknown_path(&path)),
        _ => Err(error::wrong_method()),
    }
}

fn route_user(call: &Call, user: &'static Person, path: &[&str]) -> Outcome {
    match path {
        [] => users::one(call, user),
        ["manager"] => users::manager(call, user),
        ["directreports", rest @ ..] => users::direct_reports(call, user, rest),
        ["memberof", rest @ ..] => groups::member_of(call, Object::User(user.index), Direct, rest),
        ["transitivememberof", rest @ ..] => {
            groups::member_of(call, Object::User(user.index), Transitive, rest)
        }
        ["photo" | "photos", ..] => photos::of_user(call, user, path),
        ["profile"] => super::profile::of_user(call, user),
        ["people"] => people::list(call, user),
        ["mailboxsettings", rest @ ..] => outlook::mailbox_settings(call, user, rest),
        ["mailfolders" | "messages", ..] => mail::route(call, user, path),
        ["calendar" | "calendarview" | "events", ..] => calendar::of_user(call, user, path),
        _ => Err(error::unknown_path(path)),
    }
}

fn route_group(call: &Call, group: &'static Group, path: &[&str]) -> Outcome {
    match path {
        [] => groups::one(call, group),
        ["members", rest @ ..] => groups::members(call, group, Direct, rest),
        ["transitivemembers", rest @ ..] => groups::members(call, group, Transitive, rest),
        ["memberof", rest @ ..] => {
            groups::member_of(call, Object::Group(group.index), Direct, rest)
        }
        ["transitivememberof", rest @ ..] => {
            groups::member_of(call, Object::Group(group.index), Transitive, rest)
        }
        ["photo" | "photos", ..] => photos::of_group(call, group, path),
        ["calendar" | "calendarview" | "events", ..] => calendar::of_group(call, group, path),
        _ => Err(error::unknown_path(path)),
    }
}
