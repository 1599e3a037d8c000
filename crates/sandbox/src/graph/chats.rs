//! Chats between two people. A chat's id names its members, and messages are not kept.

use jiff::Timestamp;
use serde_json::{Value, json};

use super::call::Call;
use super::error;
use crate::company::{Person, company};
use crate::http::{Outcome, Reply};

fn forbidden() -> Reply {
    error::reply(403, "Forbidden", "The caller may not do this in this chat.")
}

fn body(call: &Call) -> Outcome<Value> {
    call.allow_options(&[])?;
    serde_json::from_slice(&call.request.body)
        .ok()
        .filter(|_| call.request.has_content_type("application/json"))
        .ok_or_else(|| error::bad_request("The body must be JSON."))
}

fn member(given: &Value) -> Outcome<&'static Person> {
    let key = (given["user@odata.bind"].as_str())
        .and_then(|link| link.split_once("/users('")?.1.strip_suffix("')"))
        .filter(|_| given["@odata.type"] == "#microsoft.graph.aadUserConversationMember")
        .filter(|_| given["roles"] == json!(["owner"]) || given["roles"] == json!(["guest"]))
        .ok_or_else(|| error::bad_request("A member needs a type, a role and a user."))?;
    company()
        .person(key)
        .ok_or_else(|| error::not_in_directory(key))
}

pub fn create(call: &Call) -> Outcome {
    call.require_scope(&["Chat.Create", "Chat.ReadWrite"], forbidden)?;
    let body = body(call)?;
    let members = body["members"].as_array().into_iter().flatten();
    let mut ids = members
        .map(|given| Ok(member(given)?.id.as_str()))
        .collect::<Outcome<Vec<_>>>()?;
    ids.sort_unstable();
    if body["chatType"] != "oneOnOne" || !matches!(ids[..], [one, other] if one != other) {
        return Err(error::bad_request(
            "A oneOnOne chat has two different members.",
        ));
    }
    if !ids.contains(&call.grant.user.id.as_str()) {
        return Err(forbidden());
    }
    let id = format!("19:{}@unq.gbl.spaces", ids.join("_"));
    let mut reply = call.entity(
        "chats",
        json!({ "id": id, "chatType": "oneOnOne", "topic": null }),
    );
    reply.status = 201;
    Ok(reply)
}

pub fn post(call: &Call, chat: &str) -> Outcome {
    call.require_scope(&["ChatMessage.Send", "Chat.ReadWrite"], forbidden)?;
    let members = (chat.strip_prefix("19:"))
        .and_then(|rest| rest.strip_suffix("@unq.gbl.spaces")?.split_once('_'))
        .ok_or_else(|| error::reply(404, "NotFound", "No chat has this id."))?;
    let sender = call.grant.user;
    if members.0 != sender.id && members.1 != sender.id {
        return Err(forbidden());
    }
    let body = body(call)?;
    if body["body"]["content"].as_str().is_none_or(str::is_empty) {
        return Err(error::bad_request("A message needs content."));
    }
    let now = Timestamp::now();
    let message = json!({
        "id": now.as_millisecond().to_string(),
        "chatId": chat,
        "createdDateTime": now.to_string(),
        "from": { "user": { "id": sender.id, "displayName": sender.name } },
        "body": body["body"],
    });
    let mut reply = call.entity(&format!("chats('{chat}')/messages"), message);
    reply.status = 201;
    Ok(reply)
}
