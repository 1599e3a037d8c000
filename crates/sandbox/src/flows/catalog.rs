//! Larkspur's fictional flows: how each is reached, what it takes and what it does.

use jiff::civil::Date;
use serde_json::{Value, json};

const ROOMS: [(&str, i64); 3] = [("Fjord", 4), ("Prism", 8), ("Observatory", 20)];
const ROOM_NAMES: [&str; 3] = [ROOMS[0].0, ROOMS[1].0, ROOMS[2].0];
const MOST_ITEMS: i64 = 5;

/// Who the trigger admits.
#[derive(Clone, Copy, PartialEq)]
pub enum Mode {
    Tenant,
    NamedUsers,
    Signed,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Ending {
    Reply,
    Polling,
    Row,
}

pub enum Kind {
    Text,
    Email,
    Date,
    Count,
    Amount,
    Flag,
    OneOf(&'static [&'static str]),
}

pub struct Field {
    pub name: &'static str,
    pub title: &'static str,
    pub kind: Kind,
    pub required: bool,
}

pub struct Flow {
    pub name: &'static str,
    pub title: &'static str,
    pub description: &'static str,
    pub mode: Mode,
    pub ending: Ending,
    /// The app is given its workflow id in place of its URL.
    pub is_discovered: bool,
    pub calls_backend: bool,
    pub fields: &'static [Field],
    /// From valid input and the run's number to the result, or to why the run fails.
    pub work: fn(&Value, usize) -> Result<Value, String>,
}

const fn required(name: &'static str, title: &'static str, kind: Kind) -> Field {
    Field {
        name,
        title,
        kind,
        required: true,
    }
}

const fn optional(name: &'static str, title: &'static str, kind: Kind) -> Field {
    Field {
        name,
        title,
        kind,
        required: false,
    }
}

pub static FLOWS: [Flow; 5] = [
    Flow {
        name: "book-room",
        title: "Book a room",
        description: "Reserve a meeting room at the head office.",
        mode: Mode::Tenant,
        ending: Ending::Reply,
        is_discovered: true,
        calls_backend: false,
        fields: &[
            required("room", "Room", Kind::OneOf(&ROOM_NAMES)),
            optional("subject", "Subject", Kind::Text),
            optional("attendees", "Attendees", Kind::Count),
            optional("eventId", "Event", Kind::Text),
        ],
        work: book_room,
    },
    Flow {
        name: "order-equipment",
        title: "Order equipment",
        description: "Ask IT for something for your desk.",
        mode: Mode::Tenant,
        ending: Ending::Polling,
        is_discovered: false,
        calls_backend: true,
        fields: &[
            required(
                "item",
                "Item",
                Kind::OneOf(&["Laptop", "Monitor", "Headset", "Keyboard"]),
            ),
            required("quantity", "Quantity", Kind::Count),
            optional("urgent", "Urgent", Kind::Flag),
            optional("notes", "Notes", Kind::Text),
        ],
        work: order_equipment,
    },
    Flow {
        name: "request-leave",
        title: "Request leave",
        description: "Register days off with HR.",
        mode: Mode::Tenant,
        ending: Ending::Row,
        is_discovered: true,
        calls_backend: false,
        fields: &[
            required("from", "First day", Kind::Date),
            required("to", "Last day", Kind::Date),
            optional("reason", "Reason", Kind::Text),
        ],
        work: request_leave,
    },
    Flow {
        name: "send-kudos",
        title: "Send kudos",
        description: "Thank a colleague.",
        mode: Mode::Signed,
        ending: Ending::Reply,
        is_discovered: false,
        calls_backend: false,
        fields: &[
            required("to", "Colleague's email", Kind::Email),
            required("message", "Message", Kind::Text),
        ],
        work: |input, _| Ok(json!({ "message": format!("Kudos sent to {}.", text(&input["to"])) })),
    },
    Flow {
        name: "approve-budget",
        title: "Approve a budget",
        description: "Release funds to a team.",
        mode: Mode::NamedUsers,
        ending: Ending::Reply,
        is_discovered: false,
        calls_backend: false,
        fields: &[required("amount", "Amount in euros", Kind::Amount)],
        work: |input, _| {
            Ok(json!({ "message": format!("A budget of €{} is approved.", input["amount"]) }))
        },
    },
];

pub fn position(name: &str) -> Option<usize> {
    FLOWS.iter().position(|flow| flow.name == name)
}

/// The key of the flow's row in Dataverse's workflow table.
pub fn workflow_id(flow: usize) -> String {
    format!("44444444-0000-4000-8000-{:012}", flow + 1)
}

/// The flow's id in Power Automate, which is another.
pub fn resource_id(flow: usize) -> String {
    format!("55555555-0000-4000-8000-{:012}", flow + 1)
}

impl Flow {
    /// Where a trigger's body departs from the trigger's schema.
    pub fn mismatch(&self, body: &Value) -> Option<String> {
        let missing = |name| {
            Some(format!(
                "Required properties are missing from object: {name}."
            ))
        };
        let Some(input) = body["input"].as_object() else {
            return missing("input");
        };
        if !body["caller"]["objectId"].is_string() {
            return missing("caller.objectId");
        }
        self.fields
            .iter()
            .find_map(|field| match input.get(field.name) {
                None if field.required => missing(field.name),
                Some(value) if !field.kind.admits(value) => {
                    Some(format!("Invalid value for {}.", field.name))
                }
                _ => None,
            })
    }
}

impl Kind {
    fn admits(&self, value: &Value) -> bool {
        match self {
            Self::Text => value.is_string(),
            Self::Email => text(value).contains('@'),
            Self::Date => date(value).is_some(),
            Self::Count => value.as_i64().is_some_and(|count| count >= 1),
            Self::Amount => value.as_f64().is_some_and(|amount| amount >= 0.0),
            Self::Flag => value.is_boolean(),
            Self::OneOf(choices) => choices.contains(&text(value)),
        }
    }
}

fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_default()
}

fn date(value: &Value) -> Option<Date> {
    Date::strptime("%Y-%m-%d", text(value)).ok()
}

fn book_room(input: &Value, number: usize) -> Result<Value, String> {
    let (room, attendees) = (
        text(&input["room"]),
        input["attendees"].as_i64().unwrap_or(1),
    );
    match ROOMS.iter().find(|(name, _)| *name == room) {
        Some((_, seats)) if attendees > *seats => Err(format!(
            "{room} has {seats} seats, too few for {attendees} people."
        )),
        _ => Ok(json!({
            "message": format!("{room} is booked."),
            "room": room,
            "confirmation": format!("RM-{}", 1000 + number),
        })),
    }
}

fn order_equipment(input: &Value, number: usize) -> Result<Value, String> {
    if input["quantity"].as_i64() > Some(MOST_ITEMS) {
        return Err(format!(
            "Orders of more than {MOST_ITEMS} items go through Procurement."
        ));
    }
    Ok(json!({
        "message": format!("Ordered {} × {}.", input["quantity"], text(&input["item"])),
        "ticket": format!("IT-{}", 1000 + number),
    }))
}

fn request_leave(input: &Value, _: usize) -> Result<Value, String> {
    let (from, to) = (&input["from"], &input["to"]);
    if date(to) < date(from) {
        return Err("The last day of leave is before the first.".into());
    }
    Ok(format!("Leave from {} to {} is registered.", text(from), text(to)).into())
}
