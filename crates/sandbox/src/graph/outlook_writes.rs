//! Marking and sending mail, and answering invitations.

use jiff::Timestamp;
use serde_json::Value;

use super::call::Call;
use super::{error, outlook};
use crate::company::{Account, Calendar, Mailbox, Party, Person, company};
use crate::http::{Outcome, Reply};

/// `None` for a call that is none of these.
pub fn route(call: &Call, path: &[&str]) -> Option<Outcome> {
    Some(match (call.request.method.as_str(), path) {
        ("PATCH", ["me", "messages", _]) => mark(call),
        ("POST", ["me", "sendmail"]) => send(call),
        ("POST", ["me", "messages", _, "reply"]) => reply(call),
        ("POST", ["me", "events", _, "accept"]) => respond(call, "accepted"),
        ("POST", ["me", "events", _, "tentativelyaccept"]) => respond(call, "tentativelyAccepted"),
        ("POST", ["me", "events", _, "decline"]) => respond(call, "declined"),
        _ => return None,
    })
}

/// The body of a call that `scope` permits, if it has no property but these.
fn admit(call: &Call, scope: &str, properties: &[&str]) -> Outcome<Value> {
    outlook::check_access(call, call.grant.user, &[scope])?;
    call.allow_options(&[])?;
    let body = serde_json::from_slice::<Value>(&call.request.body).ok();
    let body = body.filter(|_| call.request.has_content_type("application/json"));
    let Some(Value::Object(body)) = body else {
        return Err(error::bad_request("The body must be a JSON object."));
    };
    match body.keys().find(|key| !properties.contains(&key.as_str())) {
        Some(unknown) => Err(error::unknown_property(unknown)),
        None => Ok(body.into()),
    }
}

fn in_mailbox<R>(call: &Call, owner: &Person, change: impl FnOnce(&mut Mailbox) -> R) -> R {
    let generate = || Mailbox::new(owner, call.tenant.anchor);
    call.tenant.mailboxes.change(&owner.id, generate, change)
}

fn with_message<R>(call: &Call, id: &str, change: impl FnOnce(&mut Value) -> R) -> Outcome<R> {
    in_mailbox(call, call.grant.user, |mailbox| {
        let mut records = mailbox.messages.iter_mut().map(|one| &mut one.record);
        let record = records.find(|record| record["id"] == id);
        record
            .map(change)
            .ok_or_else(|| outlook::item_not_found(id))
    })
}

fn mark(call: &Call) -> Outcome {
    let body = admit(call, "Mail.ReadWrite", &["isRead"])?;
    let is_read = body["isRead"].as_bool();
    let is_read = is_read.ok_or_else(|| error::bad_request("isRead must be a boolean."))?;
    let record = with_message(call, call.segment_before(&[]), |record| {
        record["isRead"] = is_read.into();
        record.clone()
    })?;
    let context = format!("users('{}')/messages", call.grant.user.id);
    Ok(call.entity(&context, record))
}

fn send(call: &Call) -> Outcome {
    let body = admit(call, "Mail.Send", &["message"])?;
    let message = &body["message"];
    let recipients = message["toRecipients"].as_array().into_iter().flatten();
    let subject = message["subject"].as_str().unwrap_or_default();
    deliver(call, recipients, subject, text_of(message)?)
}

fn reply(call: &Call) -> Outcome {
    let body = admit(call, "Mail.Send", &["message"])?;
    let original = with_message(call, call.segment_before(&["reply"]), |one| one.clone())?;
    let subject = original["subject"].as_str().unwrap_or_default();
    let subject = format!("RE: {}", subject.trim_start_matches("RE: "));
    let text = text_of(&body["message"])?;
    deliver(call, [&original["from"]], &subject, text)
}

fn text_of(message: &Value) -> Outcome<&str> {
    let kind = message["body"]["contentType"].as_str();
    let text = message["body"]["content"].as_str();
    text.filter(|_| kind.is_some_and(|kind| kind.eq_ignore_ascii_case("text")))
        .ok_or_else(|| error::bad_request("The sandbox sends only bodies of type Text."))
}

/// Mail for anyone outside the company goes nowhere.
fn deliver<'a>(
    call: &Call,
    recipients: impl IntoIterator<Item = &'a Value>,
    subject: &str,
    text: &str,
) -> Outcome {
    let addresses: Option<Vec<_>> = recipients
        .into_iter()
        .map(|one| one["emailAddress"]["address"].as_str())
        .map(|address| address.filter(|address| address.contains('@')))
        .collect();
    let addresses = addresses.filter(|all| !all.is_empty()).ok_or_else(|| {
        let message = "At least one recipient is not valid.";
        error::reply(400, "ErrorInvalidRecipients", message)
    })?;
    let party = |address: &&str| match company().person(address) {
        Some(person) => Party::of(person),
        None => Party::new((address, address)),
    };
    let to: Vec<_> = addresses.iter().map(party).collect();
    let (sender, now) = (call.grant.user, Timestamp::now().max(call.tenant.anchor));
    let file = |owner: &Person, folder: &str| {
        in_mailbox(call, owner, |mailbox| {
            mailbox.add(folder, Party::of(sender), &to, (subject, text), now);
        });
    };
    file(sender, "sentitems");
    let colleagues = addresses.iter().filter_map(|one| company().person(one));
    for colleague in colleagues.filter(|one| one.account == Account::WithMailbox) {
        file(colleague, "inbox");
    }
    Ok(Reply::empty(202))
}

fn respond(call: &Call, response: &'static str) -> Outcome {
    admit(call, "Calendars.ReadWrite", &["comment", "sendResponse"])?;
    let (owner, id) = (call.grant.user, call.segment_before(&[response]));
    let generate = || Calendar::of_person(owner, call.tenant.anchor);
    let refusal = |message| Err(error::reply(400, "ErrorInvalidRequest", message));
    let calendars = &call.tenant.calendars;
    calendars.change(&owner.id, generate, |calendar| {
        let event = calendar.events.iter_mut().find(|event| event.id == id);
        let event = event.ok_or_else(|| outlook::item_not_found(id))?;
        if event.organizer.address == calendar.owner.address {
            return refusal("You can't respond to a meeting that you organised.");
        }
        if event.is_cancelled {
            return refusal("You can't respond to a meeting that has been cancelled.");
        }
        event.response = response;
        Ok(Reply::empty(202))
    })
}
