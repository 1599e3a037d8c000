//! The OData query options, applied to JSON records.

pub mod filter;
mod filter_parser;
pub mod order;
pub mod paging;
pub mod search;
pub mod select;

use serde_json::Value;

/// The value at a path such as `from/emailAddress/address`, whose names may be in any case.
fn lookup<'a>(record: &'a Value, path: &str) -> &'a Value {
    path.split('/').fold(record, |value, name| {
        let field = value.as_object().and_then(|fields| {
            fields
                .iter()
                .find(|(key, _)| key.eq_ignore_ascii_case(name))
        });
        field.map_or(&Value::Null, |(_, value)| value)
    })
}

/// Finds a property, given in any case, in a space-separated list.
pub fn listed(list: &'static str, name: &str) -> Option<&'static str> {
    list.split_whitespace()
        .find(|known| known.eq_ignore_ascii_case(name))
}
