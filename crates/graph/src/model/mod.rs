//! Graph's resources. Every field is optional, because Graph leaves out or nulls whatever was not
//! selected, is not set or may not be read.

pub(crate) mod availability;
mod drive_item;
mod event;
mod group;
mod hit;
mod mail;
mod person;
mod schedule;
mod task;

use std::{ops::Deref, sync::Arc};

pub use drive_item::DriveItem;
pub use event::{Attendee, Event, EventSpan};
pub use group::{Group, Member, MemberKind};
pub use hit::Hit;
pub use mail::{Body, MailFolder, MailboxSettings, Message, Recipient};
pub use person::{EmailAddress, Person, Presence};
pub use schedule::{Day, by_day, by_own_days, next_up};
use serde::{Deserialize, Deserializer, de::DeserializeOwned};
use serde_json::Value;
pub use task::{Task, TaskList};

use crate::{ErrorKind, GraphError, Json};

const LARGEST_FORGIVEN: usize = 256 * 1024;

/// The fields we know, together with the JSON they came from.
#[derive(Debug)]
pub struct Resource<T> {
    fields: Arc<T>,
    json: Json,
}

impl<T: DeserializeOwned> Resource<T> {
    pub fn read(tree: &Value) -> Result<Self, GraphError> {
        Self::from_json(Json::of(tree))
    }

    pub fn from_json(json: Json) -> Result<Self, GraphError> {
        // Only a tree forgives a repeated field.
        let forgiving =
            || (json.size() <= LARGEST_FORGIVEN).then(|| T::deserialize(json.to_tree()).ok())?;
        let fields = json
            .parse()
            .or_else(forgiving)
            .ok_or(ErrorKind::Unreadable)?;
        Ok(Self {
            fields: Arc::new(fields),
            json,
        })
    }
}

impl<T> Resource<T> {
    pub fn json(&self) -> &Json {
        &self.json
    }
}

impl<T> Clone for Resource<T> {
    fn clone(&self) -> Self {
        Self {
            fields: self.fields.clone(),
            json: self.json.clone(),
        }
    }
}

impl<T> Deref for Resource<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.fields
    }
}

/// Graph writes "not set" as null in some places and as an empty string in others.
fn filled<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<String>, D::Error> {
    Ok(match Value::deserialize(deserializer)? {
        Value::String(text) => Some(text).filter(|text| !text.trim().is_empty()),
        // Markup can supply its own people and events, often with numbers for ids.
        Value::Number(number) => Some(number.to_string()),
        _ => None,
    })
}

fn or_default<'de, D: Deserializer<'de>, T: Deserialize<'de> + Default>(
    deserializer: D,
) -> Result<T, D::Error> {
    Ok(Option::deserialize(deserializer)?.unwrap_or_default())
}
