//! What each card of the home page shows.

use dayboard_graph::{MailQuery, Window};
use dayboard_locale::DateStyle;
use futures::future::join;

use super::{
    catalogue::{Card, Content, Kind},
    layout::Placement,
};
use crate::{
    Cx, Html,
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
    links::Link,
    pages::site::saved_card,
    shell::{Slots, age_button},
    ui::{self, Icon, Subject, icon, skeleton},
};

const DAYS: Range = Range {
    start: Start::Today,
    days: 3,
};
const MESSAGES_SHOWN: usize = 10;
const PEOPLE_SHOWN: usize = 5;
const GROUPS_SHOWN: usize = 4;

pub(super) fn card(slots: &mut Slots, card: &Card, placed: &Placement) -> Html {
    let (key, title) = (placed.card.as_str(), card.title.clone());
    let age = age_button(key, &title);
    let body = body(slots, card);
    let (class, content) = match card.content {
        Content::BuiltIn(Kind::Next) => ("db-card db-home-next", html! { {body} {age} }),
        _ => {
            let badge = matches!(card.content, Content::BuiltIn(Kind::Mail))
                .then(|| slots.live("unread", Html::default(), unread_count));
            // Markup may hold nothing that takes the focus, and must still scroll by keyboard.
            let tab_stop = matches!(card.content, Content::Saved(_)).then_some("0");
            let content = html! {
                <div class="db-card-title">
                    <h2>{title.clone()}</h2>
                    <div class="db-card-badge">{maybe(badge)}</div>
                    {age}
                    {maybe(link_to_more(&card.content))}
                </div>
                <div class="db-card-body" tabindex=tab_stop>{body}</div>
            };
            ("db-card", content)
        }
    };
    html! {
        <section class=class aria-label=title data-width=placed.width data-height=placed.height.name()>{content}</section>
    }
}

fn body(slots: &mut Slots, card: &Card) -> Html {
    let key = &card.at_first.card;
    match &card.content {
        Content::BuiltIn(Kind::Next) => {
            slots.live(key, skeleton(1), async |cx| next_up(&cx, DAYS).await)
        }
        Content::BuiltIn(Kind::Agenda) => slots.live(key, skeleton(8), async |cx| {
            agenda(&cx, DAYS, Size::Card).await
        }),
        Content::BuiltIn(Kind::Mail) => slots.live(key, skeleton(MESSAGES_SHOWN), recent_mail),
        Content::BuiltIn(Kind::People) => slots.live(key, skeleton(PEOPLE_SHOWN), colleagues),
        Content::BuiltIn(Kind::Groups) => slots.live(key, skeleton(GROUPS_SHOWN), my_groups),
        Content::BuiltIn(Kind::Tasks) => slots.live(key, skeleton(6), crate::pages::tasks::card),
        Content::BuiltIn(Kind::Files) => slots.live(key, skeleton(8), file_list::home_card),
        Content::Saved(document) => {
            let document = document.clone();
            slots.live(key, skeleton(3), move |cx| saved_card(cx, document))
        }
    }
}

fn link_to_more(content: &Content) -> Option<Html> {
    let (href, label) = match content {
        Content::BuiltIn(Kind::Agenda) => ("/agenda", "Full agenda"),
        Content::BuiltIn(Kind::Mail) => ("/mail", "All mail"),
        Content::BuiltIn(Kind::People) => ("/people", "All people"),
        Content::BuiltIn(Kind::Groups) => ("/groups", "All groups"),
        Content::BuiltIn(Kind::Tasks) => ("/tasks", "All tasks"),
        Content::BuiltIn(Kind::Next | Kind::Files) | Content::Saved(_) => return None,
    };
    Some(
        html! { <a class="db-home-more" href=href aria-label=label title=label><span>{label}</span> {icon(Icon::Next)}</a> },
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
            <a class="db-count" href="/mail?unread=1">{format!("{} unread", formats.count(inbox.unread_item_count))}</a>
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
        list: Link::to("/mail"),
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
