//! `$top`, `$skip` and next links.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use serde_json::Value;

use crate::graph::call::Call;
use crate::graph::error;
use crate::http::{Outcome, Reply, percent_decode};
use crate::random::fingerprint;

pub struct Page {
    start: usize,
    size: usize,
    is_first: bool,
    counted: bool,
}

impl Page {
    pub fn of_directory(call: &Call) -> Outcome<Self> {
        // Without the header, the directory ignores $count=true.
        Self::of(call, 100, 999, call.wants_count()? && call.is_eventual())
    }

    pub fn of_drive(call: &Call) -> Outcome<Self> {
        Self::of(call, 200, 999, false)
    }

    pub fn of_outlook(call: &Call) -> Outcome<Self> {
        Self::of(call, 10, 1000, call.wants_count()?)
    }

    fn of(call: &Call, usual_size: usize, largest_size: usize, counted: bool) -> Outcome<Self> {
        let number = |name: &str| {
            let parsed = call.options.get(name).map(str::parse::<usize>).transpose();
            parsed.map_err(|_| error::bad_request(format!("{name} must be a whole number.")))
        };
        let size = number("$top")?.unwrap_or(usual_size);
        if !(1..=largest_size).contains(&size) {
            return Err(error::bad_request(format!(
                "Invalid page size: $top must be from 1 to {largest_size}."
            )));
        }
        let token = call.options.get("$skiptoken");
        let start = match token {
            Some(token) => read_token(call, token).ok_or_else(|| error::bad_request("The skip token does not belong to this query. Follow @odata.nextLink unchanged."))?,
            None => number("$skip")?.unwrap_or(0),
        };
        Ok(Self {
            start,
            size,
            is_first: token.is_none(),
            counted,
        })
    }

    pub fn reply<T>(
        &self,
        call: &Call,
        context: &str,
        items: &[T],
        show: impl Fn(&T) -> Value,
    ) -> Reply {
        let mut body = call.envelope(context);
        if self.counted && self.is_first {
            body.insert("@odata.count".into(), items.len().into());
        }
        let end = self.start.saturating_add(self.size);
        if end < items.len() {
            body.insert("@odata.nextLink".into(), next_link(call, end).into());
        }
        body.insert(
            "value".into(),
            items
                .iter()
                .skip(self.start)
                .take(self.size)
                .map(show)
                .collect(),
        );
        Reply::json(200, body.into())
    }
}

fn is_position(option: &str) -> bool {
    ["$skip", "$skiptoken"].contains(&option.to_ascii_lowercase().as_str())
}

/// Ties a token to its user and query, so that it cannot be moved to another.
fn token(call: &Call, start: usize) -> String {
    let mut options: Vec<_> = call
        .options
        .0
        .iter()
        .filter(|(name, _)| !is_position(name))
        .collect();
    options.sort();
    let seal = fingerprint(&format!(
        "{start} {} {:?} {options:?}",
        call.grant.user.id, call.segments
    ));
    URL_SAFE_NO_PAD.encode(format!("{seal:x}:{start}"))
}

fn read_token(call: &Call, given: &str) -> Option<usize> {
    let decoded = String::from_utf8(URL_SAFE_NO_PAD.decode(given).ok()?).ok()?;
    let start = decoded.split_once(':')?.1.parse().ok()?;
    (token(call, start) == given).then_some(start)
}

fn next_link(call: &Call, start: usize) -> String {
    let kept: String = (call.request.query().split('&'))
        .filter(|pair| {
            !pair.is_empty()
                && !is_position(&percent_decode(pair.split('=').next().unwrap_or_default()))
        })
        .map(|pair| format!("{pair}&"))
        .collect();
    let link = format!(
        "{}{}?{kept}$skiptoken={}",
        call.tenant.graph_origin,
        call.request.path(),
        token(call, start)
    );
    // The URL of a batch item may hold spaces and quotes that a link cannot.
    url::Url::parse(&link).map_or(link, String::from)
}
