//! `If-Match` and `If-None-Match`, as RFC 9110 defines them. A file's ETag is its version.

use axum::http::{HeaderMap, HeaderName, header};
use dayboard_storage::Expect;

pub(super) fn etag(version: u64) -> String {
    format!("\"{version}\"")
}

pub(super) struct Conditions {
    if_match: Option<Vec<String>>,
    if_none_match: Option<Vec<String>>,
}

impl Conditions {
    pub fn of(headers: &HeaderMap) -> Self {
        Self {
            if_match: tags(headers, header::IF_MATCH),
            if_none_match: tags(headers, header::IF_NONE_MATCH),
        }
    }

    /// Compares strongly. A tag that is malformed matches nothing, so it never lets a change by.
    pub fn if_match_holds(&self, current: Option<u64>) -> bool {
        let tags = self.if_match.as_ref();
        tags.is_none_or(|tags| tags.iter().any(|tag| names(tag, current)))
    }

    /// Compares weakly.
    pub fn if_none_match_holds(&self, current: Option<u64>) -> bool {
        let mut tags = self.if_none_match.iter().flatten();
        !tags.any(|tag| names(tag.trim_start_matches("W/"), current))
    }

    /// What the store must find, inside its transaction, for the conditions to hold still.
    /// `None` if they do not hold now.
    pub fn expectation(&self, current: Option<u64>) -> Option<Expect> {
        if !self.if_match_holds(current) || !self.if_none_match_holds(current) {
            return None;
        }
        Some(match (&self.if_match, &self.if_none_match) {
            (None, None) => Expect::Anything,
            (Some(tags), None) if tags == &["*"] => Expect::Present,
            _ => current.map_or(Expect::Absent, Expect::Version),
        })
    }
}

fn names(tag: &str, current: Option<u64>) -> bool {
    current.is_some_and(|version| tag == "*" || tag == etag(version))
}

fn tags(headers: &HeaderMap, name: HeaderName) -> Option<Vec<String>> {
    let mut tags = Vec::new();
    for line in headers.get_all(name) {
        let line = String::from_utf8_lossy(line.as_bytes());
        tags.extend(line.split(',').map(|tag| tag.trim().to_owned()));
    }
    (!tags.is_empty()).then_some(tags)
}
