//! Joined teams and their channels. Every Microsoft 365 group of the company has a team.

use serde_json::{Value, json};

use super::call::Call;
use super::odata::filter::{Filter, Filterable};
use super::odata::select::Select;
use super::{error, groups};
use crate::company::{Group, Object, company};
use crate::http::{Outcome, Reply};
use crate::random::Dice;

const CHANNEL_PROPERTIES: &str = "id displayName description membershipType createdDateTime";
const CHANNEL_FILTERS: Filterable = Filterable {
    texts: "displayName membershipType",
    text_lists: "",
    flags: "",
    times: "",
};

fn denied() -> Reply {
    error::reply(403, "Forbidden", "The caller may not read this team.")
}

fn has_caller(call: &Call, group: &Group) -> bool {
    group.members.contains(&Object::User(call.grant.user.index))
}

fn collection(call: &Call, context: &str, items: Vec<Value>) -> Reply {
    let mut body = call.envelope(context);
    body.insert("@odata.count".into(), items.len().into());
    body.insert("value".into(), items.into());
    Reply::json(200, body.into())
}

pub fn joined(call: &Call) -> Outcome {
    call.require_scope(&["Team.ReadBasic.All", "User.Read.All"], denied)?;
    call.allow_options(&[])?;
    let teams = company()
        .groups
        .iter()
        .filter(|group| group.mail.is_some() && has_caller(call, group))
        .map(|group| {
            let description = &Object::Group(group.index).record()["description"];
            json!({ "id": group.id, "displayName": group.name, "description": description, "webUrl": null })
        });
    Ok(collection(call, "teams", teams.collect()))
}

pub fn channels(call: &Call, team_id: &str) -> Outcome {
    call.require_scope(&["Channel.ReadBasic.All"], denied)?;
    call.allow_options(&["$filter", "$select"])?;
    let team = groups::find(team_id)
        .ok()
        .filter(|group| group.mail.is_some())
        .ok_or_else(|| error::reply(404, "NotFound", "No team has this id."))?;
    if !has_caller(call, team) {
        return Err(denied());
    }
    let select = Select::of(call, &[CHANNEL_PROPERTIES])?;
    let filter = Filter::of(call, &CHANNEL_FILTERS)?;
    let channels = channel_names(team)
        .iter()
        .map(|name| channel(team, name))
        .filter(|channel| filter.as_ref().is_none_or(|filter| filter.matches(channel)))
        .map(|channel| select.outlook_item(&channel));
    let context = format!("teams('{}')/channels", team.id);
    Ok(collection(call, &context, channels.collect()))
}

fn channel_names(team: &Group) -> &'static [&'static str] {
    match team.name.as_str() {
        "Aurora launch team" => &[
            "General",
            "Firmware",
            "Launch event",
            "Pricing & <packaging>",
        ],
        "Team leads" => &["General", "Hiring"],
        "Lunchtime runners" => &["General", "Routes"],
        _ => &["General", "Announcements"],
    }
}

fn channel(team: &Group, name: &str) -> Value {
    let thread = Dice::new(&format!("{} {name}", team.id)).guid();
    json!({
        "id": format!("19:{}@thread.tacv2", thread.replace('-', "")),
        "displayName": name,
        "description": null,
        "membershipType": "standard",
        "createdDateTime": (name != "General").then_some("2024-02-12T08:00:00Z"),
    })
}
