//! `day-mail`: a list of messages.

use dayboard_graph::{
    ErrorKind, MailQuery, Window,
    model::{Message, Resource},
};
use dayboard_locale::{DateStyle, Formats};
use dayboard_template::{Attribute, AttributeKind::*, Child, Declaration, Part};
use futures::future::join;
use serde_json::json;

use super::{
    avatar::AvatarSize,
    person::{PersonView, person},
    role,
};
use crate::{
    Cx, Html,
    app::MAIL,
    html::{maybe, together},
    links::Link,
    markup::{Attributes, ERROR, LOADING, NO_DATA, When, json_of_all},
    ui::{self, Icon, IconName, Subject},
};

const DEFAULT_SHOWN: usize = 10;
const MOST_SHOWN: usize = 1000;

pub(crate) static DECLARATION: Declaration = Declaration {
    tag: "day-mail",
    summary: "The viewer's messages, newest first. A message has `id`, `subject`, `bodyPreview`, `from`, `sender`, `receivedDateTime`, `isRead`, `isDraft`, `hasAttachments`, `importance` and `webLink`.",
    attributes: &[
        Attribute::new(
            "folder",
            Text,
            "An id or a well-known name. Default `inbox`",
        ),
        Attribute::new("unread", Flag, "Only unread messages"),
        Attribute::new("search", Text, "Words to search for"),
        Attribute::new("show-max", Number, "Up to 1,000. Default 10"),
    ],
    parts: &[
        Part::new("default", &["messages"], "The whole list"),
        Part::new("message", &["message"], "Each message"),
        Part::new(
            "message-other",
            &["message"],
            "An extra area below the built-in message",
        ),
        LOADING,
        NO_DATA,
        ERROR,
    ],
    children: &[Child {
        tag: "mgt-person",
        roles: role::SENDER,
    }],
    passes_roles: false,
    events: &[("messageClick", "A click on a message; the message")],
    scopes: &["Mail.Read"],
};

pub(crate) struct MailProps<'a> {
    pub query: MailQuery<'a>,
    pub window: Window,
    /// The address to which a message's id is added to open it.
    pub list: Link,
    pub open: Option<&'a str>,
}

pub(crate) async fn from_markup(cx: Cx, attributes: Attributes) -> Html {
    let (folder, search) = (attributes.text("folder"), attributes.text("search"));
    let props = MailProps {
        query: MailQuery {
            folder: folder.as_deref().or(Some("inbox")),
            unread_only: attributes.flag("unread"),
            search: search.as_deref(),
        },
        window: Window::first(
            attributes
                .count("show-max")
                .unwrap_or(DEFAULT_SHOWN)
                .min(MOST_SHOWN),
        ),
        list: MAIL.link().with_some("folder", folder.as_ref()),
        open: None,
    };
    render(cx, props).await
}

pub(crate) async fn render(cx: Cx, props: MailProps<'_>) -> Html {
    let (page, formats) = join(cx.graph.messages(props.query, props.window), cx.formats()).await;
    let content = match (page, cx.part("default")) {
        (Err(error), _)
            if error.kind == ErrorKind::Refused
                && props.query.search.is_some()
                && cx.part("error").is_none() =>
        {
            html! {
                <ui::EmptyState icon=IconName::Search title="Outlook could not read this search"
                    hint="Try plain words, without punctuation." />
            }
        }
        (Err(error), _) => cx.failure(Subject::MAIL, &error).await,
        (Ok(page), _) if page.items.is_empty() || !cx.afford(page.items.len()) => {
            cx.part_or("no-data", || no_mail(props.query)).await
        }
        (Ok(page), Some(part)) => {
            let messages: Vec<_> = page
                .items
                .iter()
                .map(|message| cx.value(message.json()))
                .collect();
            part.render([("messages", messages.into())]).await
        }
        (Ok(page), None) => {
            let rows = together(
                page.items
                    .iter()
                    .map(|message| row(&cx, formats, message, &props)),
            )
            .await;
            cx.built_in(
                &["default"],
                || json!({ "messages": json_of_all(&cx, &page.items) }),
                html! { <ul class="db-messages">{rows}</ul> },
            )
        }
    };
    cx.element(content)
}

fn no_mail(query: MailQuery<'_>) -> Html {
    match query.search {
        Some(text) => html! {
            <ui::EmptyState icon=IconName::Search title=format!("No mail matches “{text}”")
                hint="Try other words, or another folder." />
        },
        None if query.unread_only => html! {
            <ui::EmptyState icon=IconName::Done title="No unread mail" hint="You have read everything in this folder." />
        },
        None => html! {
            <ui::EmptyState icon=IconName::Inbox title="No mail here" hint="Messages will show here when there are some." />
        },
    }
}

async fn row(
    cx: &Cx,
    formats: &Formats,
    message: &Resource<Message>,
    props: &MailProps<'_>,
) -> Html {
    let templated = async |name| {
        Some(
            cx.part(name)?
                .render([("message", cx.value(message.json()))])
                .await,
        )
    };
    let click = cx.fires(When::Clicked, "messageClick", || message.json());
    if let Some(content) = templated("message").await {
        return html! { <li>{content} {click}</li> };
    }
    let (list, open) = (&props.list, props.open);
    let author = message.author().cloned().unwrap_or_default().to_person();
    let name = author
        .name()
        .unwrap_or(if message.is_draft {
            "Draft"
        } else {
            "Unknown sender"
        })
        .to_owned();
    let view = PersonView {
        size: AvatarSize::Medium,
        show_presence: false,
        ..PersonView::IMAGE
    };
    let (sender, other) = join(
        person(cx, role::SENDER, author, view),
        templated("message-other"),
    )
    .await;
    let is_open = open.is_some() && open == message.id.as_deref();
    let row = html! {
        <li class=if message.is_unread() { "db-message db-unread" } else { "db-message" }>
            {sender}
            <a class="db-message-link" href=opening(list, message) aria-current=is_open.then_some("true")>
                {message.is_unread().then(|| view! { <span class="db-visually-hidden">"Unread: "</span> })}
                <span class="db-message-from"><bdi>{name}</bdi></span>
                <span class="db-message-marks">
                    {(message.importance.as_deref() == Some("high")).then(|| view! { <Icon name=IconName::Important label="High importance" /> })}
                    {message.has_attachments.then(|| view! { <Icon name=IconName::Attach label="Has attachments" /> })}
                    {received(cx, formats, message)}
                </span>
                <span class="db-message-subject"><bdi>{subject(message)}</bdi></span>
                <span class="db-message-preview"><bdi>{message.body_preview.clone()}</bdi></span>
            </a>
            {maybe(other)}
            {click}
        </li>
    };
    cx.built_in(
        &["message-other", "message"],
        || json!({ "message": message.json() }),
        row,
    )
}

/// Subjects and dates only, for where the sender is already known.
pub(crate) fn brief_list(
    cx: &Cx,
    formats: &Formats,
    messages: &[Resource<Message>],
    names_senders: bool,
) -> Html {
    let rows = messages.iter().map(|message| {
        let sender = message.author().filter(|_| names_senders);
        let sender = sender.and_then(|sender| sender.name.clone().or(sender.address.clone()));
        html! {
            <li>
                <a href=opening(&MAIL.link(), message)>
                    {sender.map(|name| view! { <bdi class="db-brief-sender">{name}</bdi> })}
                    <bdi>{subject(message)}</bdi>
                    {received(cx, formats, message)}
                </a>
            </li>
        }
    });
    html! { <ul class="db-brief-messages">{rows.collect::<Html>()}</ul> }
}

fn opening(list: &Link, message: &Message) -> String {
    list.clone()
        .with_some("message", message.id.as_ref())
        .href()
}

pub(crate) fn subject(message: &Message) -> String {
    message
        .subject
        .clone()
        .unwrap_or_else(|| "(No subject)".into())
}

fn received(cx: &Cx, formats: &Formats, message: &Message) -> Html {
    maybe(message.received_date_time.map(|instant| {
        let (date, today) = (formats.date_of(instant), formats.date_of(cx.now));
        let style = match () {
            () if date == today => DateStyle::Time,
            () if date.year() == today.year() => DateStyle::DayMonth,
            () => DateStyle::Date,
        };
        html! { <time datetime=instant.to_string()>{formats.instant(instant, style)}</time> }
    }))
}
