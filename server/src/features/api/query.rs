//! Query parameters, and the paging that all lists share.

use std::ops::RangeInclusive;
use std::sync::Arc;

use axum::extract::{FromRef, FromRequestParts};
use axum::http::StatusCode;
use axum::http::request::Parts;
use dayboard_config::Config;
use dayboard_graph::{Loader, Page, Window};
use percent_encoding::percent_decode_str;
use url::Url;

use super::list::List;
use crate::http::Problem;

pub(crate) const DEFAULT_TOP: usize = 25;
pub(crate) const TOP: RangeInclusive<usize> = 1..=250;
/// Graph is walked from the start, so this bounds what one request can cost.
pub(crate) const SKIP: RangeInclusive<usize> = 0..=50_000;

/// The request's address at the public URL.
pub(crate) struct Query(Url);

impl<S: Send + Sync> FromRequestParts<S> for Query
where
    Arc<Config>: FromRef<S>,
{
    type Rejection = std::convert::Infallible;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Self, Self::Rejection> {
        let config = Arc::<Config>::from_ref(state);
        let mut url = config.public_address(parts.uri.path());
        url.set_query(parts.uri.query());
        Ok(Self(url))
    }
}

pub(crate) fn bad_parameter(detail: impl Into<String>) -> Problem {
    Problem::new(StatusCode::BAD_REQUEST, detail)
}

/// People who know Graph write `$top`.
fn is_named(key: &str, name: &str) -> bool {
    key.strip_prefix('$').unwrap_or(key) == name
}

impl Query {
    /// A blank value counts as none.
    pub fn text(&self, name: &str) -> Option<String> {
        let (_, value) = self.0.query_pairs().find(|(key, _)| is_named(key, name))?;
        Some(value.trim().to_owned()).filter(|value| !value.is_empty())
    }

    /// An Outlook ID, whether it was encoded once, twice or not at all. None holds `%` or a space.
    pub fn outlook_id(&self, name: &str) -> Option<String> {
        let (_, value) = self.0.query_pairs().find(|(key, _)| is_named(key, name))?;
        let id = percent_decode_str(&value).decode_utf8_lossy();
        (!id.trim().is_empty()).then(|| id.replace(' ', "+"))
    }

    pub fn switch(&self, name: &str) -> Result<bool, Problem> {
        let Some(text) = self.text(name) else {
            return Ok(false);
        };
        let value = text.to_ascii_lowercase().parse();
        value.map_err(|_| bad_parameter(format!("{name} must be true or false.")))
    }

    fn number(&self, name: &str, range: RangeInclusive<usize>) -> Result<Option<usize>, Problem> {
        let in_range = |text: String| {
            let number = text.parse().ok().filter(|number| range.contains(number));
            number.ok_or_else(|| {
                let (least, most) = (range.start(), range.end());
                bad_parameter(format!("{name} must be a number from {least} to {most}."))
            })
        };
        self.text(name).map(in_range).transpose()
    }

    pub fn window(&self) -> Result<Window, Problem> {
        Ok(Window {
            skip: self.number("skip", SKIP)?.unwrap_or(0),
            take: self.number("top", TOP)?.unwrap_or(DEFAULT_TOP),
        })
    }

    /// Changes the address that the next link is made from.
    pub fn set(&mut self, name: &str, value: impl ToString) {
        let pairs = self.0.query_pairs().into_owned();
        let others: Vec<_> = pairs.filter(|(key, _)| !is_named(key, name)).collect();
        self.0
            .query_pairs_mut()
            .clear()
            .extend_pairs(others)
            .append_pair(name, &value.to_string());
    }

    pub fn list<T>(mut self, window: Window, page: Page<T>, graph: &Loader) -> List {
        self.set("skip", window.skip + window.take);
        List {
            items: page.items.iter().map(|item| item.json().clone()).collect(),
            next_link: page.more.then(|| self.0.into()),
            meter: graph.meter().clone(),
        }
    }
}
