//! Users that came with another reply for the same card, and so need no call of their own.

use std::collections::HashMap;

use parking_lot::Mutex;

use crate::{
    Json, Loader, is_object_id,
    json::Fields,
    model::{Person, Resource},
};

const KEYS: [&str; 3] = ["id", "userPrincipalName", "mail"];

/// By each of a user's keys, in lower case.
#[derive(Default)]
pub(crate) struct KnownUsers(Mutex<HashMap<String, Json>>);

fn is_user(item: &Fields) -> bool {
    let by_shape = || {
        (item.has("userPrincipalName") || item.has("jobTitle"))
            && !item.has("personType")
            && !item.has("emailAddresses")
    };
    item.get("displayName").is_some_and(|name| name.is_string())
        && item.text("id").is_some_and(|id| is_object_id(&id))
        && item
            .text("@odata.type")
            .map_or_else(by_shape, |kind| kind.ends_with(".user"))
}

impl Loader {
    pub(crate) fn remember_users(&self, items: &[Json]) {
        let mut known = self.known_users.0.lock();
        for item in items {
            let fields = item.fields();
            if is_user(&fields) {
                let keys = KEYS.iter().filter_map(|key| fields.text(key));
                known.extend(keys.map(|key| (key.to_ascii_lowercase(), item.clone())));
            }
        }
    }

    /// By object id, UPN or address, if the reply they came in selected all of `fields`.
    pub fn known_user(&self, key: &str, fields: &[&str]) -> Option<Resource<Person>> {
        let known = self.known_users.0.lock();
        let user = known.get(&key.to_ascii_lowercase())?;
        let selected = user.fields();
        let complete = fields.iter().all(|field| selected.has(field));
        complete.then(|| self.read(user.clone()).ok())?
    }
}
