use futures::future::join;

use crate::{
    BadInput, Cx, Html, Page, Params,
    components::{
        people::people_list,
        person::{self, PersonView},
        person_card::{self, CardProps, Layout},
        role,
    },
    islands::ASK_AGAIN,
    links::Link,
    markup::Ticket,
    params::Paging,
    shell::{Section, Slots},
    ui::{self, Icon, Subject, skeleton},
};

const PAGE_SIZE: usize = 48;

pub fn people(cx: &Cx, params: &Params) -> Result<Page, BadInput> {
    let (search, paging) = (params.search()?, params.paging(PAGE_SIZE)?);
    let title = search
        .as_ref()
        .map_or("People you work with".into(), |text| {
            format!("Results for “{text}”")
        });
    let form = ui::search_form("/people", "Name, address or ID", search.clone(), Vec::new());
    let mut slots = Slots::new(cx);
    let list = slots.defer(skeleton(6), async move |cx| match search {
        Some(text) => results(&cx, &text, paging).await,
        None => colleagues(&cx, PAGE_SIZE, PersonView::THREE_LINES).await,
    });
    let content = html! {
        <div class="db-page">
            <div class="db-page-title"><h1>"People"</h1> {form}</div>
            <section class="db-card db-directory"><div class="db-card-title"><h2>{title}</h2></div> {list}</section>
        </div>
    };
    Ok(slots.into_page("People", Section::People, content))
}

pub(super) async fn colleagues(cx: &Cx, most: usize, view: PersonView) -> Html {
    match cx.graph.relevant_people(&cx.viewer.id).await {
        Ok(people) if people.is_empty() => ui::empty(
            Icon::Person,
            "Nobody here yet",
            "People you mail and meet will show here.",
        ),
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
        true => ui::empty(
            Icon::Search,
            "Nobody found",
            "Search matches the start of a name or address. Try fewer letters.",
        ),
        false => people_list(cx, role::NONE, &page.items, PersonView::THREE_LINES).await,
    };
    html! { {list} {ui::pager(formats, &Link::to("/people").with("q", text), paging, &page)} }
}

pub fn person(cx: &Cx, key: String, params: &Params) -> Result<Page, BadInput> {
    let props = CardProps::from_address(&key, params.owned("name"), Layout::Page);
    let mut slots = Slots::new(cx);
    let card = slots.defer(skeleton(4), |cx| {
        person_card::render(cx.child(&person_card::DECLARATION, role::NONE), props)
    });
    let content = html! { <div class="db-page db-narrow">{card}</div> };
    Ok(slots.into_page("Person", Section::People, content))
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
