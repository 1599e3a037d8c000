//! Look-ups that Graph answers for many keys in one call.

use std::{collections::HashMap, time::Duration};

use serde_json::Value;

use crate::{ErrorKind, GraphError, Request, reply::Outcome};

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
    pub fn items_by_key<'a>(
        &self,
        reply: &'a Outcome,
    ) -> Result<HashMap<String, &'a Value>, GraphError> {
        let reply = reply.as_ref().map_err(Clone::clone)?;
        let items = reply["value"].as_array().ok_or(ErrorKind::Garbled)?;
        let key_of = |item: &Value| Some(item[self.key_field].as_str()?.to_ascii_lowercase());
        let last_first = items.iter().rev();
        Ok(last_first
            .filter_map(|item| Some((key_of(item)?, item)))
            .collect())
    }
}
