//! The card's `person-details` part: its header and contact buttons.

use dayboard_graph::model::{Person, Presence};

use super::Layout;
use crate::{
    Cx, Html,
    components::{
        avatar::{AvatarSize, Picture, avatar},
        person::UNNAMED,
        presence,
    },
    html::maybe,
    links::{self, Link},
    ui::{ExternalLink, Icon, IconName},
};

pub(super) fn person_details(
    cx: &Cx,
    person: &Person,
    picture: Picture<'_>,
    status: Option<&Presence>,
    outsider: bool,
    layout: Layout,
) -> Html {
    let name = person.name().unwrap_or(UNNAMED).to_owned();
    let heading = match layout {
        Layout::Page => {
            html! { <h1 class="db-card-name" data-page-title=name.clone()><bdi>{name.clone()}</bdi></h1> }
        }
        _ => html! { <h2 class="db-card-name"><bdi>{name}</bdi></h2> },
    };
    let facts = [
        person.job_title.as_deref(),
        person.is_guest().then_some("Guest"),
        outsider.then_some("Outside your organisation"),
    ];
    let facts = facts
        .into_iter()
        .flatten()
        .map(|fact| html! { <p class="db-quiet">{fact.to_owned()}</p> });
    let status_line = status
        .and_then(presence::label)
        .map(|label| html! { <p class="db-quiet db-presence-label">{label}</p> });
    html! {
        <div class="db-card-header">
            {avatar(cx, person, AvatarSize::Portrait, picture, status)}
            <div>{heading} {facts.chain(status_line).collect::<Html>()}</div>
            <div class="db-actions">{contact_buttons(cx, person)}</div>
        </div>
    }
}

fn contact_buttons(cx: &Cx, person: &Person) -> Html {
    if person.id.as_deref() == Some(&cx.viewer.id) {
        return Html::default();
    }
    let label = |symbol, text: &'static str| html! { <Icon name=symbol /> <span>{text}</span> };
    let direct =
        |href: String, content: Html| html! { <a class="db-button" href=href>{content}</a> };
    let in_teams = |link: Link, content| {
        let user = person
            .user_principal_name
            .as_deref()
            .filter(|_| !person.is_guest())
            .or(person.email())?;
        person.directory_id()?;
        Some(
            html! { <ExternalLink href=link.with("users", user).href() class="db-button">{content}</ExternalLink> },
        )
    };
    let chat = Link::to("https://teams.microsoft.com/l/chat/0/0");
    let video = Link::to("https://teams.microsoft.com/l/call/0/0").with("withVideo", true);
    let buttons = [
        person.email().map(|address| {
            direct(
                Link::item("mailto:", address).href(),
                label(IconName::Mail, "Mail"),
            )
        }),
        in_teams(chat, label(IconName::Chat, "Chat")),
        in_teams(video, label(IconName::Video, "Video")),
        person
            .work_phone()
            .or(person.mobile_phone())
            .map(|number| direct(links::phone(number), label(IconName::Call, "Call"))),
    ];
    buttons.into_iter().map(maybe).collect()
}
