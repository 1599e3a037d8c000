//! The schemas of replies that are the same for everyone.

use serde_json::{Value, json};

use crate::features::api::json_schema::{flag, formatted, list, object, text, typed};

pub(super) fn page_of(item: Value) -> Value {
    let properties = json!({
        "value": list("Items", "The items on this page.", item),
        "nextLink": text("Next page", "Its address, while more may follow."),
    });
    object("Page", "A page of items.", properties)
}

pub(super) fn choices() -> Value {
    let properties = json!({
        "id": text("ID", "What the action is given."),
        "title": text("Title", "What the pick-list shows."),
    });
    page_of(object("Choice", "An entry of a pick-list.", properties))
}

pub(super) fn schema_holder() -> Value {
    let schema = typed(
        "object",
        "Schema",
        "A JSON Schema with single types and no references.",
    );
    object("Reply", "Holds the schema.", json!({ "schema": schema }))
}

pub(super) fn person() -> Value {
    let properties = json!({
        "id": text("ID", "The object ID in the directory."),
        "displayName": text("Name", "The full name."),
        "givenName": text("Given name", "The given name."),
        "surname": text("Surname", "The family name."),
        "mail": text("Email", "The mail address."),
        "userPrincipalName": text("Sign-in name", "The user principal name."),
        "jobTitle": text("Job title", "As the directory has it."),
        "department": text("Department", "As the directory has it."),
        "companyName": text("Company", "As the directory has it."),
        "officeLocation": text("Office", "Where they work."),
        "mobilePhone": text("Mobile phone", "The mobile number."),
        "businessPhones": list("Work phones", "The work numbers.", text("Work phone", "A number.")),
    });
    object("Person", "Someone in the organisation.", properties)
}

pub(super) fn member() -> Value {
    let mut member = object(
        "Member",
        "A member of the group.",
        person()["properties"].take(),
    );
    member["properties"]["kind"] = text("Kind", "Such as user, group, device or orgContact.");
    member
}

pub(super) fn message() -> Value {
    let properties = json!({
        "id": text("ID", "The message's ID."),
        "subject": text("Subject", "The subject line."),
        "bodyPreview": text("Preview", "The first lines, as text."),
        "fromName": text("From", "The sender's name."),
        "fromAddress": text("From address", "The sender's mail address."),
        "receivedDateTime": formatted("date-time", "Received", "When it arrived, in UTC."),
        "importance": text("Importance", "low, normal or high."),
        "isRead": flag("Is read", "Whether you have read it."),
        "hasAttachments": flag("Has attachments", "Whether files are attached."),
        "webLink": text("Link", "Opens it in Outlook."),
    });
    object("Message", "A mail message.", properties)
}

/// Its properties are titled after the role, since the designer lists them all side by side.
pub(super) fn participant(role: &str, meaning: &str) -> Value {
    let part = |name: &str, meaning| text(&format!("{role} {name}"), meaning);
    let properties = json!({
        "name": part("name", "The name on the invitation."),
        "email": part("email", "The mail address."),
        "response": part("response", "Such as accepted, declined or none."),
    });
    object(role, meaning, properties)
}

/// What every shape of a meeting has.
pub(super) fn meeting_basics() -> Value {
    let properties = json!({
        "id": text("ID", "The meeting's ID."),
        "name": text("Name", "The meeting's subject."),
        "date": formatted("date", "Date", "The day it starts: in UTC, unless it is all day."),
        "start": formatted("date-time", "Start", "When it starts, in UTC."),
        "end": formatted("date-time", "End", "When it ends, in UTC."),
        "isAllDay": flag("Is all day", "Whether it has dates and no times."),
        "isCancelled": flag("Is cancelled", "Whether it was called off."),
        "location": text("Location", "Where it is held."),
        "joinUrl": text("Join link", "Joins it online."),
        "webLink": text("Link", "Opens it in Outlook."),
        "categories": list("Categories", "Its Outlook categories.", text("Category", "A name.")),
        "organiser": participant("Organiser", "Who called the meeting."),
    });
    object("Meeting", "A meeting in your calendar.", properties)
}

pub(super) fn fixed_meeting() -> Value {
    let mut meeting = meeting_basics();
    for (key, title, role, meaning) in [
        (
            "requiredAttendees",
            "Required attendees",
            "Required attendee",
            "Expected to come.",
        ),
        (
            "optionalAttendees",
            "Optional attendees",
            "Optional attendee",
            "Welcome to come.",
        ),
        ("rooms", "Rooms", "Room", "Booked for the meeting."),
    ] {
        meeting["properties"][key] = list(title, meaning, participant(role, meaning));
    }
    meeting
}
