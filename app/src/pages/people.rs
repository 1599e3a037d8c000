use futures::future::join;
use leptos::prelude::*;

use crate::{
    Cx, Html, Params,
    app::PEOPLE,
    components::{
        people::people_list,
        person::{self, PersonView},
        person_card::{self, CardProps, Layout},
        role,
    },
    islands::ASK_AGAIN,
    markup::Ticket,
    params::Paging,
    shell::{Card, Page, PageError, PageRequest},
    ui::{self, IconName, SearchForm, Skeleton, Subject},
};

const PAGE_SIZE: usize = 48;

#[component]
pub fn PeoplePage() -> Result<impl IntoView, PageError> {
    let request = PageRequest::current();
    let params = &request.params;
    let (search, paging) = (params.search()?, params.paging(PAGE_SIZE)?);
    let title = search
        .as_ref()
        .map_or("People you work with".into(), |text| {
            format!("Results for “{text}”")
        });
    let form =
        view! { <SearchForm page=&PEOPLE label="Name, address or ID" text=search.clone() /> };
    let list = async move |cx: Cx| match search {
        Some(text) => results(&cx, &text, paging).await,
        None => colleagues(&cx, PAGE_SIZE, PersonView::THREE_LINES).await,
    };
    let content = view! {
        <div class="db-page">
            <div class="db-page-title">
                <h1>"People"</h1>
                {form}
            </div>
            <section class="db-card db-directory">
                <div class="db-card-title">
                    <h2>{title}</h2>
                </div>
                <Card fallback=|| view! { <Skeleton rows=6 /> } load=list />
            </section>
        </div>
    };
    Ok(view! { <Page title="People">{content}</Page> })
}

pub(super) async fn colleagues(cx: &Cx, most: usize, view: PersonView) -> Html {
    match cx.graph.relevant_people(&cx.viewer.id).await {
        Ok(people) if people.is_empty() => html! {
            <ui::EmptyState icon=IconName::Person title="Nobody here yet" hint="People you mail and meet will show here." />
        },
        Ok(people) => people_list(cx, role::NONE, &people[..most.min(people.len())], view).await,
        Err(error) => ui::problem(cx, Subject::COLLEAGUES, &error),
    }
}

async fn results(cx: &Cx, text: &str, paging: Paging) -> Html {
    let (page, formats) =
        match join(cx.graph.search_users(text, paging.window()), cx.formats()).await {
            (Ok(page), formats) => (page, formats),
            (Err(error), _) => return ui::problem(cx, Subject::DIRECTORY, &error),
        };
    let list = match page.items.is_empty() {
        true => html! {
            <ui::EmptyState icon=IconName::Search title="Nobody found"
                hint="Search matches the start of a name or address. Try fewer letters." />
        },
        false => people_list(cx, role::NONE, &page.items, PersonView::THREE_LINES).await,
    };
    html! { {list} <ui::Pager formats=formats list=PEOPLE.link().with("q", text) paging=paging page=&page /> }
}

#[component]
pub fn PersonPage() -> Result<impl IntoView, PageError> {
    let request = PageRequest::current();
    let (key, name) = (request.path_parameter("key")?, request.params.owned("name"));
    let props = CardProps::from_address(&key, name, Layout::Page);
    let card = |cx: Cx| person_card::render(cx.child(&person_card::DECLARATION, role::NONE), props);
    Ok(view! {
        <Page title="Person">
            <div class="db-page db-narrow">
                <Card fallback=|| view! { <Skeleton rows=4 /> } load=card />
            </div>
        </Page>
    })
}

/// The content of the flyout, fetched when it opens. The ticket says where the person appeared.
pub async fn person_flyout(cx: &Cx, key: &str, params: &Params, ticket: Option<&[u8]>) -> Html {
    let props = CardProps::from_address(key, params.owned("name"), Layout::Flyout);
    let redeemed = ticket.and_then(|ticket| Ticket::redeem(cx, ticket));
    let from_person = redeemed.filter(|(cx, _)| {
        cx.place
            .component()
            .is_some_and(|component| component.tag == person::DECLARATION.tag)
    });
    let (cx, given) = from_person.unwrap_or_else(|| {
        (
            cx.child(&person::DECLARATION, role::NONE),
            Default::default(),
        )
    });
    let card = cx
        .card_alone(|cx| person_card::flyout(cx, props, &given))
        .await;
    let again = if cx.graph.freshness().incomplete {
        ASK_AGAIN
    } else {
        ""
    };
    Html::trusted(card.into_string() + again)
}
