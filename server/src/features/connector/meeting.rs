//! Flattens a meeting, so that each role is a property at its root.

use std::collections::{HashMap, HashSet};

use dayboard_graph::model::{Event, EventSpan, Resource};
use serde_json::{Value, json};

use super::role_keys::{Numbering, stem};
use super::shapes;
use crate::features::api::json_schema::trimmed;

/// By mail address, in lower case.
pub(super) type JobTitles = HashMap<String, String>;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    Organiser,
    Required,
    Optional,
    Room,
}

/// Each kind of attendee, with its key and its title.
const ATTENDEE_ROLES: [(Kind, &str, &str); 3] = [
    (Kind::Required, "requiredAttendee", "Required attendee"),
    (Kind::Optional, "optionalAttendee", "Optional attendee"),
    (Kind::Room, "room", "Room"),
];
const NO_JOB_TITLE: &str = "No job title";

/// Sorted by these fields, so that Graph's order never decides a key.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Participant {
    kind: Kind,
    email: Option<String>,
    name: Option<String>,
    response: Option<String>,
}

impl Participant {
    fn read(kind: Kind, recipient: &Value) -> Self {
        let text = |pointer| {
            let text = recipient.pointer(pointer)?.as_str()?.trim();
            (!text.is_empty()).then(|| text.to_owned())
        };
        Self {
            kind,
            email: text("/emailAddress/address").map(|address| address.to_lowercase()),
            name: text("/emailAddress/name"),
            response: text("/status/response"),
        }
    }

    fn json(&self) -> Value {
        json!({ "name": self.name, "email": self.email, "response": self.response })
    }
}

/// A reply and its schema, made together so that they agree.
pub(super) struct Flat {
    pub schema: Value,
    pub value: Value,
}

pub(super) struct Meeting {
    event: Resource<Event>,
    categories: Value,
    participants: Vec<Participant>,
}

impl Meeting {
    pub fn new(event: Resource<Event>) -> Self {
        let mut json = event.json().to_tree();
        let attendees = json["attendees"].as_array().into_iter().flatten();
        let attendees = attendees.map(|attendee| {
            let kind = match attendee["type"].as_str() {
                Some("optional") => Kind::Optional,
                Some("resource") => Kind::Room,
                _ => Kind::Required,
            };
            Participant::read(kind, attendee)
        });
        let organiser = Participant::read(Kind::Organiser, &json["organizer"]);
        let mut participants = Vec::from_iter(attendees.chain([organiser]));
        participants.sort();
        // Outlook often lists the organiser among the attendees too.
        let mut seen = HashSet::new();
        participants.retain(|one| match &one.email {
            Some(email) => seen.insert(email.clone()),
            None => one.name.is_some(),
        });
        Self {
            event,
            categories: json
                .get_mut("categories")
                .map(Value::take)
                .unwrap_or_default(),
            participants,
        }
    }

    pub fn categories(&self) -> impl Iterator<Item = &str> {
        let categories = self.categories.as_array();
        categories.into_iter().flatten().filter_map(Value::as_str)
    }

    pub fn addresses_of_people(&self) -> Vec<&str> {
        self.people()
            .filter_map(|one| one.email.as_deref())
            .collect()
    }

    pub fn fixed(&self) -> Flat {
        self.flat(shapes::fixed_meeting(), Vec::new())
    }

    pub fn by_attendee_type(&self) -> Flat {
        self.flat(shapes::meeting_basics(), self.attendee_roles(|_| true))
    }

    pub fn by_job_title(&self, titles: &JobTitles) -> Flat {
        let mut roles = self.job_roles(titles);
        roles.extend(self.attendee_roles(|kind| kind == Kind::Room));
        self.flat(shapes::meeting_basics(), roles)
    }

    /// Every property of every shape, for a stored schema to choose from.
    pub fn in_full(&self, titles: &JobTitles) -> Value {
        let mut roles = self.job_roles(titles);
        roles.extend(self.attendee_roles(|_| true));
        self.flat(shapes::fixed_meeting(), roles).value
    }

    fn people(&self) -> impl Iterator<Item = &Participant> {
        self.participants
            .iter()
            .filter(|one| one.kind != Kind::Room)
    }

    fn of_kind(&self, kind: Kind) -> impl Iterator<Item = &Participant> {
        self.participants.iter().filter(move |one| one.kind == kind)
    }

    fn attendee_roles(&self, wanted: fn(Kind) -> bool) -> Vec<Role<'_>> {
        let kinds = ATTENDEE_ROLES.into_iter().filter(|role| wanted(role.0));
        let roles = kinds.flat_map(|(kind, stem, title)| {
            self.of_kind(kind).map(move |holder| Role {
                stem: stem.to_owned(),
                title,
                holder,
            })
        });
        roles.collect()
    }

    fn job_roles<'a>(&'a self, titles: &'a JobTitles) -> Vec<Role<'a>> {
        let fixed = shapes::fixed_meeting();
        let keys = fixed["properties"].as_object().into_iter().flatten();
        let keys = keys.map(|(key, _)| key.as_str());
        let reserved = Vec::from_iter(keys.chain(ATTENDEE_ROLES.map(|role| role.1)));
        let roles = self.people().map(|holder| {
            let title = holder.email.as_ref().and_then(|email| titles.get(email));
            let title = title.map_or(NO_JOB_TITLE, |title| title.trim());
            Role {
                stem: stem(title, &reserved),
                title,
                holder,
            }
        });
        roles.collect()
    }

    fn flat(&self, mut schema: Value, roles: Vec<Role<'_>>) -> Flat {
        let (mut value, mut numbering) = (self.fixed_value(), Numbering::default());
        for role in roles {
            let (key, title) = numbering.assign(&role.stem, role.title);
            let meaning = format!("Takes part as: {}.", role.title);
            schema["properties"][&key] = shapes::participant(&title, &meaning);
            value[&key] = role.holder.json();
        }
        Flat {
            value: trimmed(&schema, value),
            schema,
        }
    }

    fn fixed_value(&self) -> Value {
        let event = &self.event;
        let (start, end) = event.span().map(bounds).unzip();
        let all = |kind| Value::from_iter(self.of_kind(kind).map(Participant::json));
        json!({
            "id": event.id,
            "name": event.subject.as_deref().unwrap_or_default(),
            "date": start.as_deref().and_then(|start| start.split('T').next()),
            "start": start,
            "end": end,
            "isAllDay": event.is_all_day,
            "isCancelled": event.is_cancelled,
            "location": event.location(),
            "joinUrl": event.join_url(),
            "webLink": event.web_link,
            "categories": Value::from_iter(self.categories()),
            "organiser": self.of_kind(Kind::Organiser).next().map(Participant::json),
            "requiredAttendees": all(Kind::Required),
            "optionalAttendees": all(Kind::Optional),
            "rooms": all(Kind::Room),
        })
    }
}

struct Role<'a> {
    stem: String,
    title: &'a str,
    holder: &'a Participant,
}

fn bounds(span: EventSpan) -> (String, String) {
    match span {
        EventSpan::Timed { start, end } => (start.to_string(), end.to_string()),
        EventSpan::AllDay { first, last } => {
            let after = last.tomorrow().unwrap_or(last);
            (format!("{first}T00:00:00Z"), format!("{after}T00:00:00Z"))
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    const TITLE: &str = "id|ID|Name|date|Room|Organiser|Required attendee|name role|name_role|\
        Lead|lead|LEAD|Lead 2|lead_2|Le ad|No job title|部長|課長|C#|C\\+\\+|3D|[ -~]{1,70}|\\PC{1,6}";

    fn meeting(attendees: &[Value]) -> Meeting {
        let event = json!({ "id": "a/b+c=", "subject": "Review", "attendees": attendees });
        Meeting::new(Resource::read(&event).unwrap())
    }

    proptest! {
        #![proptest_config(dayboard_testing::seeded(96))]

        #[test]
        fn everyone_gets_one_plain_key_whatever_the_order(
            people in prop::collection::vec((TITLE, "required|optional|resource"), 0..12),
            turn in 0..12_usize,
        ) {
            let email = |index| format!("p{index}@example.com");
            let people = || people.iter().enumerate();
            let titles = JobTitles::from_iter(people().map(|(index, one)| (email(index), one.0.clone())));
            let mut attendees = Vec::from_iter(people().map(|(index, one)| {
                json!({ "type": one.1, "emailAddress": { "address": email(index), "name": null } })
            }));
            let first = meeting(&attendees);
            let turn = turn.min(attendees.len());
            attendees.rotate_left(turn);
            attendees.reverse();
            let second = meeting(&attendees);

            for (flat, again) in [
                (first.by_attendee_type(), second.by_attendee_type()),
                (first.by_job_title(&titles), second.by_job_title(&titles)),
            ] {
                prop_assert_eq!(&flat.value, &again.value);
                prop_assert_eq!(&flat.schema, &again.schema);
                prop_assert!(jsonschema::is_valid(&flat.schema, &flat.value));
                prop_assert_eq!(&flat.value["id"], "a/b+c=");
                prop_assert_eq!(&flat.value["name"], "Review");
                let members = flat.value.as_object().unwrap();
                let holders = members.values().filter_map(|member| member["email"].as_str());
                prop_assert_eq!(holders.collect::<HashSet<_>>().len(), attendees.len());
                let mut seen = HashSet::new();
                for key in flat.schema["properties"].as_object().unwrap().keys() {
                    prop_assert!(seen.insert(key.to_lowercase()), "{}", key);
                    prop_assert!(key.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_'));
                }
            }
        }
    }
}
