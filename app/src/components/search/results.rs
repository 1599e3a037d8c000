//! `mgt-search-results`: a page of results from Microsoft Search.

use std::time::Duration;

use dayboard_graph::{Found, GraphError, Page, SearchQuery, model::Hit};
use futures::future::join;
use serde_json::json;

pub(crate) use super::declaration::DECLARATION;
use super::hit;
use crate::{
    Cx, Feature, Html, Params,
    components::get::version,
    html::{maybe, together},
    links::Link,
    markup::{Attributes, DataChange, When},
    params::{LAST_PAGE, Paging},
    ui::{self, IconName, Subject},
};

/// What saved markup must be allowed to read in order to search.
pub(crate) const PATH: &str = "/search/query";
const LONGEST_QUERY: usize = 1000;
const DEFAULT_TYPES: [&str; 3] = ["driveItem", "listItem", "site"];
const IN_SHAREPOINT: &[&str] = &["driveItem", "drive", "listItem", "list", "site"];

pub(crate) async fn from_markup(cx: Cx, attributes: Attributes) -> Html {
    // Without script, a page number comes in the address, with the query that it is for.
    let params = Params::of_page(&cx);
    let is_asked_for = params.owned("results") == attributes.text("query-string");
    let number = match params.paging(1) {
        Ok(paging) if is_asked_for => paging.number,
        _ => 1,
    };
    let content = content(&cx, attributes, number).await;
    cx.element(html! {
        <div class="db-results">{content}</div>
        <p class="db-visually-hidden" role="status"></p>
        {cx.needs_script("search.js")}
    })
}

/// What script replaces when the query or the page changes.
pub(crate) async fn content(cx: &Cx, attributes: Attributes, number: usize) -> Html {
    let query = query(&attributes);
    let shown = if query.is_for(IN_SHAREPOINT) && !cx.has(Feature::SharePoint) {
        ui::feature_off(Feature::SharePoint)
    } else if query.text.is_empty() {
        Html::default()
    } else if query.text.chars().count() > LONGEST_QUERY {
        let hint = "A search may be up to 1,000 characters long. Search for less text.";
        html! { <ui::EmptyState icon=IconName::Warning title="This search is too long" hint=hint /> }
    } else {
        Box::pin(searched(cx, &attributes, &query, number)).await
    };
    let ticket = cx.ticket(attributes.with("query-string", json!(null)));
    html! {
        {shown}
        <template data-search=ticket data-query=query.text data-number=number></template>
    }
}

fn query(attributes: &Attributes) -> SearchQuery {
    let period = attributes
        .count("cache-invalidation-period")
        .unwrap_or(30_000);
    SearchQuery {
        text: attributes.text("query-string").unwrap_or_default(),
        types: (attributes.list("entity-types")).unwrap_or(DEFAULT_TYPES.map(Into::into).into()),
        template: attributes.text("query-template"),
        fields: attributes.list("fields"),
        content_sources: attributes.list("content-sources"),
        top_results: attributes.flag("enable-top-results"),
        beta: version(attributes) == "beta",
        life: (attributes.flag("cache-enabled"))
            .then(|| Duration::from_millis(period.min(3_600_000) as u64)),
    }
}

pub(crate) fn subject(query: &SearchQuery) -> Subject {
    let (name, scope) = match () {
        () if query.is_for(&["message"]) => return Subject::MAIL,
        () if query.is_for(&["event"]) => return Subject::CALENDAR,
        () if query.is_for(&["person"]) => return Subject::COLLEAGUES,
        () if query.is_for(&["listItem", "list", "site"]) => ("search results", "Sites.Read.All"),
        () if query.is_for(IN_SHAREPOINT) => ("files", "Files.Read.All"),
        () => return Subject::RESOURCE,
    };
    Subject { name, scope }
}

async fn searched(cx: &Cx, attributes: &Attributes, query: &SearchQuery, number: usize) -> Html {
    let size = attributes.count("size").filter(|size| *size > 0);
    let size = size.unwrap_or(10).min(query.largest_page());
    let paging = Paging { number, size };
    let search = async {
        cx.written(PATH, version(attributes))?;
        cx.graph.search(query, paging.window()).await
    };
    let (found, _): (Result<Found, GraphError>, _) = join(search, cx.formats()).await;
    let shown = match &found {
        Ok(found) => {
            let offered = attributes.count("paging-max").unwrap_or(7).clamp(1, 20);
            let pages = pager(&query.text, paging, &found.page, offered);
            let results = results(cx, found).await;
            html! { {results} {pages} }
        }
        Err(error) => cx.failure(subject(query), error).await,
    };
    let reply = found.as_ref().map(|found| Some(&found.reply));
    let changed = cx.fires(When::Shown, "dataChange", || DataChange::new(reply));
    html! { {shown} {changed} }
}

async fn results(cx: &Cx, found: &Found) -> Html {
    let of_reply = async |name| {
        let part = cx.part(name)?;
        Some(part.render_fields(cx.value(&found.reply)).await)
    };
    let hits = &found.page.items;
    let list = async {
        if let Some(whole) = of_reply("default").await {
            return whole;
        }
        if hits.is_empty() || !cx.afford(hits.len()) {
            return cx.part_or("no-data", hit::nothing_found).await;
        }
        let rows = together(hits.iter().map(|found| async move {
            let name = format!("result-{}", found.kind());
            let content = match DECLARATION.part(&name).and_then(|part| cx.part(part.name)) {
                Some(part) => part.render_fields(cx.value(found.json())).await,
                None => hit::view(cx, found).await,
            };
            html! { <li>{content}</li> }
        }))
        .await;
        html! { <ul class="db-hits">{rows}</ul> }
    };
    let (header, list) = join(of_reply("header"), list).await;
    html! { {maybe(header)} {list} }
}

/// Where Graph gives no total, the numbers end with the next page.
fn pager(text: &str, paging: Paging, page: &Page<Hit>, offered: usize) -> Html {
    let current = paging.number;
    let counted = page.total.unwrap_or(0).div_ceil(paging.size);
    let last = match page.more {
        true => counted.max(current + 1).min(LAST_PAGE),
        false => current,
    };
    if last == 1 {
        return Html::default();
    }
    let end = (current + offered / 2).max(offered).min(last);
    let link = |number: usize, label: String, rel: Option<&'static str>| {
        let href = Link::to("")
            .with("results", text)
            .with("page", number)
            .href();
        let is_current = (number == current).then_some("page");
        html! { <a class="db-button" href=href rel=rel data-page=number aria-current=is_current>{label}</a> }
    };
    let numbers: Html = (end.saturating_sub(offered) + 1..=end)
        .map(|number| link(number, number.to_string(), None))
        .collect();
    let previous = (current > 1).then(|| link(current - 1, "Previous".into(), Some("prev")));
    let next = (current < last).then(|| link(current + 1, "Next".into(), Some("next")));
    let label = format!("Pages of results for {text}");
    html! { <nav class="db-result-pages" aria-label=label>{maybe(previous)} {numbers} {maybe(next)}</nav> }
}
