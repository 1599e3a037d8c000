//! Users that came with another reply for the same card, and so need no call of their own.

use std::{collections::HashMap, sync::Arc};

use parking_lot::Mutex;
use serde_json::Value;

use crate::{
    Loader, is_object_id,
    model::{Person, Resource},
};

const KEYS: [&str; 3] = ["id", "userPrincipalName", "mail"];

/// A reply, and where in its `value` the user is, unless the reply is the user.
type Whereabouts = (Arc<Value>, Option<usize>);

/// By each of a user's keys, in lower case.
#[derive(Default)]
pub(crate) struct InHand(Mutex<HashMap<String, Whereabouts>>);

fn is_user(item: &Value) -> bool {
    let by_shape = || {
        ["userPrincipalName", "jobTitle"]
            .iter()
            .any(|field| item.get(field).is_some())
            && item.get("personType").is_none()
            && item.get("emailAddresses").is_none()
    };
    item["id"].as_str().is_some_and(is_object_id)
        && item["displayName"].is_string()
        && item["@odata.type"]
            .as_str()
            .map_or_else(by_shape, |kind| kind.ends_with(".user"))
}

impl Loader {
    pub(crate) fn keep_in_hand(&self, reply: &Arc<Value>) {
        let listed = reply["value"]
            .as_array()
            .into_iter()
            .flatten()
            .enumerate()
            .map(|(index, item)| (Some(index), item));
        let mut known = self.in_hand.0.lock();
        for (index, user) in listed
            .chain([(None, &**reply)])
            .filter(|(_, item)| is_user(item))
        {
            for key in KEYS.iter().filter_map(|key| user[key].as_str()) {
                known.insert(key.to_ascii_lowercase(), (reply.clone(), index));
            }
        }
    }

    /// By object id, UPN or address, if the reply they came in selected all of `fields`.
    pub fn user_in_hand(&self, key: &str, fields: &[&str]) -> Option<Resource<Person>> {
        let (reply, index) = self
            .in_hand
            .0
            .lock()
            .get(&key.to_ascii_lowercase())?
            .clone();
        let user = index.map_or(&*reply, |index| &reply["value"][index]);
        let complete = fields.iter().all(|field| user.get(field).is_some());
        complete.then(|| Resource::read(Arc::new(user.clone())).ok())?
    }
}
