use std::sync::Arc;

use serde::de::DeserializeOwned;
use serde_json::Value;

use crate::{ErrorKind, GraphError, Loader, Request, freshness::Purpose, model::Resource};

/// Stops links that lead in a circle, which the cache would otherwise answer for ever.
const MOST_PAGES: usize = crate::MOST_CALLS;

/// Which items of a collection to show.
#[derive(Clone, Copy, Debug)]
pub struct Window {
    pub skip: usize,
    pub take: usize,
}

impl Window {
    pub const ALL: Self = Self::first(usize::MAX);

    pub const fn first(take: usize) -> Self {
        Self { skip: 0, take }
    }
}

#[derive(Debug)]
pub struct Page<T> {
    pub items: Vec<Resource<T>>,
    /// Whether items may follow the window.
    pub more: bool,
    /// The size of the whole collection, where Graph gave it or we saw its end.
    pub total: Option<usize>,
}

impl Loader {
    /// Reads a window of a collection. Offsets are never computed: it follows Graph's links from
    /// the start, and the cache answers for the pages seen before.
    pub async fn page<T: DeserializeOwned>(
        &self,
        mut request: Request,
        window: Window,
    ) -> Result<Page<T>, GraphError> {
        request.lists = true;
        let end = window.skip.saturating_add(window.take);
        let (mut items, mut seen, mut total) = (Vec::new(), 0_usize, None);
        for _ in 0..MOST_PAGES {
            let reply = self.json_for(Purpose::Main, request.clone()).await?;
            self.keep_in_hand(&reply);
            total = total.or(reply["@odata.count"]
                .as_u64()
                .and_then(|count| count.try_into().ok()));
            let values = reply["value"].as_array().ok_or(ErrorKind::Unreadable)?;
            let wanted = values
                .iter()
                .take(end.saturating_sub(seen))
                .skip(window.skip.saturating_sub(seen));
            for value in wanted {
                items.push(Resource::read(Arc::new(value.clone()))?);
            }
            seen += values.len();

            let Some(link) = reply.get("@odata.nextLink").and_then(Value::as_str) else {
                return Ok(Page {
                    items,
                    more: seen > end,
                    total: total.or(Some(seen)),
                });
            };
            if seen >= end {
                return Ok(Page {
                    items,
                    more: true,
                    total,
                });
            }
            request = request.at_link(link, &self.transport.graph.0.origin)?;
        }
        Err(ErrorKind::TooManyCalls.into())
    }

    /// A request for a path or URL that an author wrote. It can only read, and only from Graph.
    pub fn written(&self, resource: &str, version: &str) -> Result<Request, GraphError> {
        Request::written(resource, version, &self.transport.graph.0.origin)
    }

    /// The replies for up to `most` pages of any resource.
    pub async fn replies(
        &self,
        mut request: Request,
        most: usize,
    ) -> Result<Vec<Arc<Value>>, GraphError> {
        let mut replies = Vec::new();
        while replies.len() < MOST_PAGES {
            let reply = self.json_for(Purpose::Main, request.clone()).await?;
            self.keep_in_hand(&reply);
            replies.push(reply.clone());
            match reply.get("@odata.nextLink").and_then(Value::as_str) {
                Some(link) if replies.len() < most => {
                    request = request.at_link(link, &self.transport.graph.0.origin)?
                }
                _ => return Ok(replies),
            }
        }
        Err(ErrorKind::TooManyCalls.into())
    }

    pub async fn items<T: DeserializeOwned>(
        &self,
        request: Request,
        window: Window,
    ) -> Result<Vec<Resource<T>>, GraphError> {
        Ok(self.page(request, window).await?.items)
    }
}
