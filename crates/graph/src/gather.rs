//! Look-ups that Graph answers for many keys in one call.

use std::{sync::Arc, time::Duration};

use serde_json::Value;

use crate::{ErrorKind, Request, reply::Outcome};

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
    /// One key's share of the reply: its item, or null.
    pub fn pick(&self, reply: &Outcome, key: &str) -> Outcome {
        let reply = reply.as_ref().map_err(Clone::clone)?;
        let items = reply["value"].as_array().ok_or(ErrorKind::Garbled)?;
        let item = items.iter().find(|item| {
            item[self.key_field]
                .as_str()
                .is_some_and(|found| found.eq_ignore_ascii_case(key))
        });
        Ok(Arc::new(item.cloned().unwrap_or(Value::Null)))
    }
}
