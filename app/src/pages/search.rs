//! One search of people, mail, events and files.

use dayboard_graph::{MailQuery, SearchQuery};
use futures::future::join;
use leptos::prelude::*;

use crate::{
    BadInput, Cx, Feature, Html, Params,
    app::SEARCH,
    components::{
        mail::brief_list,
        people::people_list,
        person::PersonView,
        role,
        search::{hit, results},
    },
    html::{maybe, together},
    links::Link,
    markup::Ticket,
    params::Paging,
    shell::{Card, Page, PageError, PageRequest},
    ui::{self, IconName, SearchForm, Skeleton, Subject},
};

const IN_OVERVIEW: usize = 5;
const PAGE_SIZE: usize = 25;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    People,
    Mail,
    Events,
    Files,
}

const KINDS: [(Kind, &str, &str); 4] = [
    (Kind::People, "people", "People"),
    (Kind::Mail, "mail", "Mail"),
    (Kind::Events, "events", "Events"),
    (Kind::Files, "files", "Files"),
];

#[component]
pub fn SearchPage() -> Result<impl IntoView, PageError> {
    let request = PageRequest::current();
    let (cx, params) = (&request.cx, &request.params);
    let (text, only) = (params.search()?, params.text("only"));
    let mut kinds = KINDS.to_vec();
    kinds.retain(|(kind, ..)| *kind != Kind::Files || cx.has(Feature::SharePoint));
    let names: Vec<_> = kinds.iter().map(|(_, name, _)| *name).collect();
    kinds.retain(|(_, name, _)| only.is_none_or(|only| only == *name));
    if kinds.is_empty() {
        let names = names.join(", ");
        return Err(BadInput(format!(
            "A search here can be narrowed to one of: {names}. Choose one, or leave `only` out."
        ))
        .into());
    }
    let is_overview = only.is_none();
    let paging = match is_overview {
        true => Paging {
            number: 1,
            size: IN_OVERVIEW,
        },
        false => params.paging(PAGE_SIZE)?,
    };
    let form = view! { <SearchForm page=&SEARCH label="Search everything" text=text.clone() /> };
    let Some(text) = text else {
        let hint = "Type a name, a subject or a few words.";
        let start = html! { <ui::EmptyState icon=IconName::Search title="What are you looking for?" hint=hint /> };
        let content = view! {
            <div class="db-page db-search-page">
                <div class="db-page-title">
                    <h1>"Search"</h1>
                    {form}
                </div>
                <div class="db-card">{start}</div>
            </div>
        };
        return Ok(view! { <Page title="Search">{content}</Page> }.into_any());
    };
    let all = SEARCH.link().with("q", &text);
    let sections = kinds.into_iter().map(|(kind, name, title)| {
        let listing = Listing {
            text: text.clone(),
            address: all.clone().with("only", name),
            name,
            paging,
            is_overview,
        };
        let list = async move |cx: Cx| Box::pin(listing.of(&cx, kind)).await;
        view! {
            <section class="db-card" aria-label=title>
                <div class="db-card-title">
                    <h2>{title}</h2>
                </div>
                <Card fallback=|| view! { <Skeleton rows=3 /> } load=list />
            </section>
        }
    });
    let sections = sections.collect_view();
    let back = (!is_overview).then(|| html! { <a href=all.href()>"All results"</a> });
    let content = view! {
        <div class="db-page db-search-page">
            <div class="db-page-title">
                <h1>"Results for “"<bdi>{text}</bdi>"”"</h1>
                {maybe(back)}
                {form}
            </div>
            <div class="db-search-sections">{sections}</div>
        </div>
    };
    Ok(view! { <Page title="Search">{content}</Page> }.into_any())
}

struct Listing {
    text: String,
    /// Of the page that has only this kind.
    address: Link,
    name: &'static str,
    paging: Paging,
    is_overview: bool,
}

impl Listing {
    async fn of(&self, cx: &Cx, kind: Kind) -> Html {
        match kind {
            Kind::People => self.people(cx).await,
            Kind::Mail => self.mail(cx).await,
            Kind::Events => self.hits(cx, "event").await,
            Kind::Files => self.hits(cx, "driveItem").await,
        }
    }

    async fn people(&self, cx: &Cx) -> Html {
        match cx
            .graph
            .search_users(&self.text, self.paging.window())
            .await
        {
            Ok(page) => {
                let list = people_list(cx, role::NONE, &page.items, PersonView::TWO_LINES).await;
                self.with_more(cx, list, &page).await
            }
            Err(error) => ui::problem(cx, Subject::DIRECTORY, &error),
        }
    }

    async fn mail(&self, cx: &Cx) -> Html {
        let query = MailQuery {
            search: Some(&self.text),
            ..MailQuery::default()
        };
        match join(cx.graph.messages(query, self.paging.window()), cx.formats()).await {
            (Ok(page), formats) => {
                self.with_more(cx, brief_list(cx, formats, &page.items, true), &page)
                    .await
            }
            (Err(error), _) => ui::problem(cx, Subject::MAIL, &error),
        }
    }

    async fn hits(&self, cx: &Cx, kind: &str) -> Html {
        let query = SearchQuery::words(&self.text, kind);
        if query.text.trim().is_empty() {
            return self.nothing_found();
        }
        match join(cx.graph.search(&query, self.paging.window()), cx.formats()).await {
            (Ok(found), _) => {
                let rows = together(found.page.items.iter().map(|found| async move {
                    let content = hit::view(cx, found).await;
                    html! { <li>{content}</li> }
                }))
                .await;
                self.with_more(cx, html! { <ul class="db-hits">{rows}</ul> }, &found.page)
                    .await
            }
            (Err(error), _) => ui::problem(cx, results::subject(&query), &error),
        }
    }

    /// In the overview, the spelling may be right and the match in another section.
    fn nothing_found(&self) -> Html {
        match self.is_overview {
            true => html! { <p class="db-state">{format!("No matching {}", self.name)}</p> },
            false => hit::nothing_found(),
        }
    }

    async fn with_more<T>(&self, cx: &Cx, list: Html, page: &dayboard_graph::Page<T>) -> Html {
        let list = if page.items.is_empty() {
            self.nothing_found()
        } else {
            list
        };
        let more = match self.is_overview {
            true => maybe(page.more.then(|| {
                let label = format!("More {}", self.name);
                html! { <a class="db-card-more" href=self.address.clone().href()>{label}</a> }
            })),
            false => {
                html! { <ui::Pager formats=cx.formats().await list=self.address.clone() paging=self.paging page=page /> }
            }
        };
        html! { {list} {more} }
    }
}

/// The content of an `mgt-search-results` for another query or page. `None` for a stale ticket.
pub async fn search_results(
    cx: &Cx,
    params: &Params,
    ticket: &[u8],
) -> Result<Option<Html>, BadInput> {
    let number = params.paging(1)?.number;
    let redeemed = Ticket::redeem(cx, ticket).filter(|(cx, _)| {
        (cx.place.component()).is_some_and(|component| component.tag == results::DECLARATION.tag)
    });
    let Some((cx, attributes)) = redeemed else {
        return Ok(None);
    };
    if params.flag("afresh") {
        cx.graph.ask_afresh();
    }
    let attributes = attributes.with("query-string", params.text("q").into());
    let content = Box::pin(cx.card(async |cx| results::content(&cx, attributes, number).await));
    Ok(Some(cx.graph.drive(content).await))
}
