//! What each card of the home page shows.

use dayboard_graph::{MailQuery, Window};
use dayboard_locale::DateStyle;
use futures::future::join;
use leptos::prelude::*;

use super::{
    catalogue::{Card, Content, Kind},
    layout::Placement,
};
use crate::{
    Cx, Html,
    app::{AGENDA, GROUPS, MAIL, PEOPLE, TASKS},
    components::{
        agenda::{Range, Size, Start, agenda},
        avatar::{AvatarSize, Picture, avatar},
        file_list,
        mail::{self, MailProps},
        next_up::next_up,
        person::PersonView,
        role,
    },
    html::maybe,
    pages::site::saved_card,
    shell::{self, age_button},
    ui::{self, Icon, IconName, Skeleton, Subject},
};

const DAYS: Range = Range {
    start: Start::Today,
    days: 3,
};
const MESSAGES_SHOWN: usize = 10;
const PEOPLE_SHOWN: usize = 5;
const GROUPS_SHOWN: usize = 4;

pub(super) fn card(card: &Card, placed: &Placement) -> AnyView {
    let (key, title) = (placed.card.as_str(), card.title.clone());
    let age = age_button(key, &title);
    let body = body(card);
    let (class, content) = match card.content {
        Content::BuiltIn(Kind::Next) => (
            "db-card db-home-next",
            view! {
                {body}
                {age}
            }
            .into_any(),
        ),
        _ => {
            let badge = matches!(card.content, Content::BuiltIn(Kind::Mail))
                .then(|| view! { <shell::Card live="unread" load=unread_count /> });
            // Markup may hold nothing that takes the focus, and must still scroll by keyboard.
            let tab_stop = matches!(card.content, Content::Saved(_)).then_some("0");
            let content = view! {
                <div class="db-card-title">
                    <h2>{title.clone()}</h2>
                    <div class="db-card-badge">{badge}</div>
                    {age}
                    {maybe(link_to_more(&card.content))}
                </div>
                <div class="db-card-body" tabindex=tab_stop>
                    {body}
                </div>
            };
            ("db-card", content.into_any())
        }
    };
    view! {
        <section class=class aria-label=title data-width=placed.width data-height=placed.height.name()>
            {content}
        </section>
    }.into_any()
}

fn body(card: &Card) -> AnyView {
    let key = &card.at_first.card;
    match &card.content {
        Content::BuiltIn(Kind::Next) => live(key, 1, async |cx| next_up(&cx, DAYS).await),
        Content::BuiltIn(Kind::Agenda) => {
            live(key, 8, async |cx| agenda(&cx, DAYS, Size::Card).await)
        }
        Content::BuiltIn(Kind::Mail) => live(key, MESSAGES_SHOWN, recent_mail),
        Content::BuiltIn(Kind::People) => live(key, PEOPLE_SHOWN, colleagues),
        Content::BuiltIn(Kind::Groups) => live(key, GROUPS_SHOWN, my_groups),
        Content::BuiltIn(Kind::Tasks) => live(key, 6, crate::pages::tasks::card),
        Content::BuiltIn(Kind::Files) => live(key, 8, file_list::home_card),
        Content::Saved(document) => {
            let document = document.clone();
            live(key, 3, move |cx| saved_card(cx, document))
        }
    }
}

fn live<F>(key: &str, rows: usize, load: impl FnOnce(Cx) -> F + Send + 'static) -> AnyView
where
    F: Future<Output = Html> + Send + 'static,
{
    view! { <shell::Card live=key fallback=move || view! { <Skeleton rows=rows /> } load=load /> }
        .into_any()
}

fn link_to_more(content: &Content) -> Option<Html> {
    let (href, label) = match content {
        Content::BuiltIn(Kind::Agenda) => (AGENDA.path, "Full agenda"),
        Content::BuiltIn(Kind::Mail) => (MAIL.path, "All mail"),
        Content::BuiltIn(Kind::People) => (PEOPLE.path, "All people"),
        Content::BuiltIn(Kind::Groups) => (GROUPS.path, "All groups"),
        Content::BuiltIn(Kind::Tasks) => (TASKS.path, "All tasks"),
        Content::BuiltIn(Kind::Next | Kind::Files) | Content::Saved(_) => return None,
    };
    Some(
        html! { <a class="db-home-more" href=href aria-label=label title=label><span>{label}</span> <Icon name=IconName::Next /></a> },
    )
}

pub(super) async fn greeting(cx: Cx) -> Html {
    let (profile, formats) = join(cx.graph.me(), cx.formats()).await;
    // The sign-in told us the name, so the greeting stands even when Graph does not answer.
    let me = profile.unwrap_or_else(|_| cx.viewer.as_person());
    let salutation = match formats.zone.to_datetime(cx.now).hour() {
        4..12 => "Good morning",
        12..18 => "Good afternoon",
        _ => "Good evening",
    };
    let name = me
        .given_name
        .as_deref()
        .or(me.name())
        .unwrap_or_default()
        .to_owned();
    let role: Vec<_> = [&me.display_name, &me.job_title]
        .into_iter()
        .flatten()
        .map(|text| html! { <bdi>{text.clone()}</bdi> })
        .collect();
    html! {
        {avatar(&cx, &me, AvatarSize::Portrait, Picture::Photo, None)}
        <div>
            <p class="db-quiet db-dotted">
                <span>{formats.instant(cx.now, DateStyle::LongDay)}</span>
                {cx.zone_is_unusual().then(|| view! { <span>{format!("Times in {}", formats.zone_name())}</span> })}
            </p>
            <h1>{salutation} ", " <bdi>{name}</bdi></h1>
            <p class="db-quiet db-dotted">{role.into_iter().collect::<Html>()}</p>
        </div>
    }
}

async fn unread_count(cx: Cx) -> Html {
    match join(cx.graph.mail_folder("inbox"), cx.formats()).await {
        (Ok(inbox), formats) if inbox.unread_item_count > 0 => html! {
            <a class="db-count" href=MAIL.link().with("unread", 1).href()>{format!("{} unread", formats.count(inbox.unread_item_count))}</a>
        },
        _ => Html::default(),
    }
}

async fn recent_mail(cx: Cx) -> Html {
    let query = MailQuery {
        folder: Some("inbox"),
        ..MailQuery::default()
    };
    let props = MailProps {
        query,
        window: Window::first(MESSAGES_SHOWN),
        list: MAIL.link(),
        open: None,
    };
    mail::render(cx.child(&mail::DECLARATION, role::NONE), props).await
}

async fn colleagues(cx: Cx) -> Html {
    crate::pages::people::colleagues(&cx, PEOPLE_SHOWN, PersonView::TWO_LINES).await
}

async fn my_groups(cx: Cx) -> Html {
    match cx.graph.my_groups(Window::first(GROUPS_SHOWN)).await {
        Ok(page) => crate::pages::groups::own_groups(&cx, &page.items),
        Err(error) => ui::problem(&cx, Subject::GROUPS, &error),
    }
}
