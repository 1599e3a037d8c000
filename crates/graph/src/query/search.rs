//! Microsoft Search.

use std::time::Duration;

use serde_json::{Value, json};

use crate::{
    GraphError, Json, Loader, Page, Path, Request, Window,
    model::{Hit, Person, Resource},
    request::{DEFAULT_LIFE, Lane},
};

/// Outlook's results come in pages of at most this many.
const MOST_FROM_OUTLOOK: usize = 25;
const MOST_FROM_ELSEWHERE: usize = 200;
/// Enough to leave some once a namesake's have been dropped.
const FILES_OF_A_NAME: usize = 15;

#[derive(Clone, Debug, Default)]
pub struct SearchQuery {
    /// In KQL.
    pub text: String,
    pub types: Vec<String>,
    pub template: Option<String>,
    pub fields: Option<Vec<String>>,
    pub content_sources: Option<Vec<String>>,
    pub top_results: bool,
    pub beta: bool,
    pub life: Option<Duration>,
}

pub struct Found {
    pub reply: Json,
    pub page: Page<Hit>,
}

impl SearchQuery {
    /// For words that somebody typed. A quote or bracket left open would be a syntax error.
    pub fn words(text: &str, kind: &str) -> Self {
        let is_open = text.matches('"').count() % 2 == 1;
        Self {
            text: text.replace(|sign| "()".contains(sign) || (is_open && sign == '"'), " "),
            types: vec![kind.to_owned()],
            ..Self::default()
        }
    }

    pub fn is_for(&self, kinds: &[&str]) -> bool {
        let is_listed = |given: &String| kinds.iter().any(|kind| given.eq_ignore_ascii_case(kind));
        self.types.iter().any(is_listed)
    }

    pub fn largest_page(&self) -> usize {
        match self.is_for(&["message", "event", "chatMessage"]) {
            true => MOST_FROM_OUTLOOK,
            false => MOST_FROM_ELSEWHERE,
        }
    }

    fn body(&self, window: Window) -> Value {
        let mut body = json!({
            "entityTypes": self.types,
            "query": { "queryString": self.text },
            "from": window.skip,
            "size": window.take,
        });
        if let Some(template) = &self.template {
            body["query"]["queryTemplate"] = json!(template);
        }
        if let Some(fields) = &self.fields {
            body["fields"] = json!(fields);
        }
        if let Some(sources) = &self.content_sources {
            body["contentSources"] = json!(sources);
        }
        if self.top_results {
            body["enableTopResults"] = true.into();
        }
        body
    }
}

fn request(body: Value) -> Request {
    let mut request = Request::post(Path::new("/search/query"), json!({ "requests": [body] }));
    request.lists = true;
    request
}

impl Loader {
    pub async fn search(&self, query: &SearchQuery, window: Window) -> Result<Found, GraphError> {
        let mut request =
            request(query.body(window)).cached_for(query.life.unwrap_or(DEFAULT_LIFE));
        request.version = if query.beta { "beta" } else { "v1.0" };
        request.own_lane = Some(match () {
            () if query.is_for(&["event"]) => Lane::Calendar,
            () if query.is_for(&["message"]) => Lane::Mail,
            () => Lane::Search,
        });
        let reply = self.text(request).await?;
        let mut page = self.hits(&reply)?;
        // For these, Graph counts only the page.
        if query.is_for(&["message", "event", "chatMessage"]) {
            page.total = None;
        }
        Ok(Found { reply, page })
    }

    /// The files by `author` that the viewer may see, last changed first.
    pub async fn files_by(&self, author: &Person) -> Result<Vec<Resource<Hit>>, GraphError> {
        let Some(name) = author.display_name.as_deref() else {
            return Ok(Vec::new());
        };
        // A name is data, and KQL has no other way out of a phrase.
        let name = name.replace(['"', '“', '”', '\\', '*'], " ");
        let query = SearchQuery {
            text: format!("author:\"{name}\" isDocument:true"),
            types: vec!["driveItem".into()],
            ..SearchQuery::default()
        };
        let mut body = query.body(Window::first(FILES_OF_A_NAME));
        body["sortProperties"] = json!([{ "name": "lastModifiedDateTime", "isDescending": true }]);
        let mut files = self.hits(&self.text(request(body)).await?)?.items;
        let addresses = [author.email(), author.user_principal_name.as_deref()];
        files.retain(|hit| {
            hit.text(&["/createdBy/user/email"]).is_none_or(|given| {
                let mut own = addresses.iter().flatten();
                own.any(|address| address.eq_ignore_ascii_case(given))
            })
        });
        Ok(files)
    }

    fn hits(&self, reply: &Json) -> Result<Page<Hit>, GraphError> {
        // A hit holds its resource as a tree.
        self.reserve(reply.tree_size())?;
        let first = |of: &Json, name| of.field(name)?.items()?.into_iter().next();
        let answer = first(reply, "value");
        let container = answer.and_then(|answer| first(&answer, "hitsContainers"));
        let container = container.unwrap_or_default();
        let container = container.fields();
        let hits = container.get("hits").and_then(|hits| hits.items());
        let hits = hits.into_iter().flatten().map(|hit| self.read(hit));
        let more = container.get("moreResultsAvailable");
        Ok(Page {
            items: hits.collect::<Result<_, _>>()?,
            more: more.and_then(|more| more.parse()) == Some(true),
            total: container.get("total").and_then(|total| total.parse()),
        })
    }
}
