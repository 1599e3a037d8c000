//! The card's sections. One that is empty, or that permissions do not allow, is left out.

use dayboard_graph::{
    ErrorKind, GraphError,
    model::{Person, Resource},
};
use futures::future::{join, join3};

use super::Layout;
use crate::{
    Cx, Html,
    components::{
        mail::brief_list,
        people::people_list,
        person::{Opens, PersonView},
        role::{self, Roles},
    },
    html::maybe,
    links::{self, Link},
    ui::{self, Icon, IconName, Subject},
};

pub(super) const MAIL_IN_FULL_CARD: usize = 6;
const ITEMS_IN_SMALL_CARD: usize = 3;

pub(super) fn contact(person: &Person, free_time: Html) -> Html {
    let rows = [
        (
            IconName::Mail,
            "Mail",
            person.email(),
            person
                .email()
                .map(|address| Link::item("mailto:", address).href()),
        ),
        (
            IconName::Call,
            "Work phone",
            person.work_phone(),
            person.work_phone().map(links::phone),
        ),
        (
            IconName::Mobile,
            "Mobile phone",
            person.mobile_phone(),
            person.mobile_phone().map(links::phone),
        ),
        (
            IconName::Department,
            "Department",
            person.department.as_deref(),
            None,
        ),
        (
            IconName::Location,
            "Office",
            person.office_location.as_deref(),
            None,
        ),
        (
            IconName::Company,
            "Company",
            person.company_name.as_deref(),
            None,
        ),
    ];
    let rows: Html = rows
        .into_iter()
        .filter_map(|(symbol, label, text, href)| {
            let text = text?.to_owned();
            let value = match href {
                Some(href) => html! { <a href=href>{text}</a> },
                None => html! { <bdi>{text}</bdi> },
            };
            Some(html! { <li><Icon name=symbol label=label /> {value}</li> })
        })
        .chain([free_time])
        .collect();
    maybe(
        (!rows.is_empty()).then(|| section("Contact", html! { <ul class="db-facts">{rows}</ul> })),
    )
}

pub(super) async fn organisation(cx: &Cx, person: &Person, layout: Layout) -> Html {
    let Some(id) = person.directory_id() else {
        return Html::default();
    };
    let (managers, reports, colleagues) = match layout.is_full() {
        true => (usize::MAX, usize::MAX, 8),
        false => (1, ITEMS_IN_SMALL_CARD, ITEMS_IN_SMALL_CARD),
    };
    let section =
        |title, roles, people, most| people_section(cx, title, roles, people, most, layout);
    let sections = join3(
        async {
            section(
                "Reports to",
                role::MANAGER,
                cx.graph.managers(id).await,
                managers,
            )
            .await
        },
        async {
            section(
                "Direct reports",
                role::REPORT,
                cx.graph.direct_reports(id).await,
                reports,
            )
            .await
        },
        async {
            section(
                "Works with",
                role::NONE,
                cx.graph.relevant_people(id).await,
                colleagues,
            )
            .await
        },
    )
    .await;
    <[Html; 3]>::from(sections).into_iter().collect()
}

async fn people_section(
    cx: &Cx,
    title: &'static str,
    roles: Roles,
    people: Result<Vec<Resource<Person>>, GraphError>,
    most: usize,
    layout: Layout,
) -> Html {
    let people = match people {
        Ok(people) if people.is_empty() => return Html::default(),
        Ok(people) => people,
        Err(error) => return failed(cx, title, Subject::DIRECTORY, &error),
    };
    // A card within a card would replace the one being read.
    let opens = if layout == Layout::Flyout {
        Opens::Page
    } else {
        Opens::CardOnHover
    };
    let view = PersonView {
        opens,
        ..PersonView::TWO_LINES
    };
    section(
        title,
        people_list(cx, roles, &people[..most.min(people.len())], view).await,
    )
}

pub(super) async fn recent_mail(cx: &Cx, person: &Person, layout: Layout) -> Html {
    const TITLE: &str = "Recent mail";
    let Some(address) = person
        .email()
        .filter(|_| person.id.as_deref() != Some(&cx.viewer.id))
    else {
        return Html::default();
    };
    let count = if layout.is_full() {
        MAIL_IN_FULL_CARD
    } else {
        ITEMS_IN_SMALL_CARD
    };
    match join(cx.graph.messages_from(address, count), cx.formats()).await {
        (Ok(messages), _) if messages.is_empty() => Html::default(),
        (Ok(messages), formats) => section(TITLE, brief_list(cx, formats, &messages, false)),
        (Err(error), _) => failed(cx, TITLE, Subject::MAIL, &error),
    }
}

pub(super) fn failed(cx: &Cx, title: &'static str, subject: Subject, error: &GraphError) -> Html {
    match error.kind {
        ErrorKind::Forbidden | ErrorKind::NoMailbox | ErrorKind::NotFound => Html::default(),
        _ => section(title, ui::problem(cx, subject, error)),
    }
}

pub(super) fn section(title: &str, content: Html) -> Html {
    let title = title.to_owned();
    html! { <section class="db-card-section"><h2>{title}</h2> {content}</section> }
}
