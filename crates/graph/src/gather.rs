//! Look-ups that Graph answers for many keys in one call.

use std::{collections::HashMap, time::Duration};

use crate::{ErrorKind, GraphError, Json, Request, reply::Outcome};

pub(crate) struct Gather {
    pub name: &'static str,
    pub most_keys: usize,
    pub life: Duration,
    /// Whether an answer past its life is better than none.
    pub outlasts: bool,
    pub request: fn(&[&str]) -> Request,
    /// The field of a result that holds the key it answers.
    pub key_field: &'static str,
}

impl Gather {
    /// The first item for each key, which is in lower case.
    pub fn items_by_key(&self, reply: Outcome) -> Result<HashMap<String, Json>, GraphError> {
        let items = reply?.field("value").and_then(|items| items.items());
        let key_of = |item: &Json| Some(item.fields().text(self.key_field)?.to_ascii_lowercase());
        let last_first = items.ok_or(ErrorKind::Garbled)?.into_iter().rev();
        Ok(last_first
            .filter_map(|item| Some((key_of(&item)?, item)))
            .collect())
    }
}
