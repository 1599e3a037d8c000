use serde::de::DeserializeOwned;

use crate::{ErrorKind, GraphError, Json, Loader, Request, freshness::Purpose, model::Resource};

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
            let reply = self.text_for(Purpose::Main, request.clone()).await?;
            let reply = reply.fields();
            total = total.or_else(|| reply.get("@odata.count")?.parse());
            let values = reply.get("value").and_then(|values| values.items());
            let values = values.ok_or(ErrorKind::Unreadable)?;
            self.remember_users(&values);
            let wanted = values
                .iter()
                .take(end.saturating_sub(seen))
                .skip(window.skip.saturating_sub(seen));
            for value in wanted {
                items.push(self.read(value.clone())?);
            }
            seen += values.len();

            let Some(link) = reply.text("@odata.nextLink") else {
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
            request = request.at_link(&link, &self.transport.graph.0.origin)?;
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
    ) -> Result<Vec<Json>, GraphError> {
        let mut replies = Vec::new();
        while replies.len() < MOST_PAGES {
            let reply = self.text_for(Purpose::Main, request.clone()).await?;
            let fields = reply.fields();
            let listed = fields.get("value").and_then(|values| values.items());
            self.remember_users(listed.as_deref().unwrap_or(std::slice::from_ref(&reply)));
            replies.push(reply.clone());
            match fields.text("@odata.nextLink") {
                Some(link) if replies.len() < most => {
                    request = request.at_link(&link, &self.transport.graph.0.origin)?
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
