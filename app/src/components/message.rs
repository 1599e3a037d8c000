//! The reading view of one message.

use dayboard_graph::model::{Body, Recipient};
use dayboard_html::sanitise;
use dayboard_locale::DateStyle;
use futures::future::join;

use super::{
    mail::subject,
    mail_forms,
    person::{PersonView, person},
    role,
};
use crate::{
    Cx, Html,
    html::{maybe, together},
    links,
    ui::{self, ExternalLink, Icon, IconName, Subject},
};

const RECIPIENTS_SHOWN: usize = 12;

pub(crate) async fn reading_view(cx: &Cx, id: &str) -> Html {
    let (message, formats) = match join(cx.graph.message(id), cx.formats()).await {
        (Ok(message), formats) => (message, formats),
        (Err(error), _) => return ui::problem(cx, Subject::MAIL, &error),
    };
    let (sender, (to, cc)) = join(
        together(
            message
                .author()
                .map(|author| person(cx, role::SENDER, author.to_person(), PersonView::TWO_LINES)),
        ),
        join(
            recipients(cx, "To", &message.to_recipients),
            recipients(cx, "Cc", &message.cc_recipients),
        ),
    )
    .await;
    let received = message.received_date_time.map(|instant| html! {
        <time class="db-quiet" datetime=instant.to_string()>{formats.instant(instant, DateStyle::DateAndTime)}</time>
    });
    let in_outlook = links::from_data(message.web_link.as_deref()).map(|href| {
        html! {
            <ExternalLink href=href class="db-button"><Icon name=IconName::Open /> "Open in Outlook"</ExternalLink>
        }
    });
    let attachments = message.has_attachments.then(|| {
        note(
            IconName::Attach,
            "This message has attachments. Open it in Outlook to get them.",
        )
    });
    html! {
        <article class="db-reading">
            <div class="db-reading-title">
                <h2 data-page-title=subject(&message)><bdi>{subject(&message)}</bdi></h2>
                <div class="db-actions">{mail_forms::mark(cx, &message)} {maybe(in_outlook)}</div>
            </div>
            <div class="db-reading-from">{sender} {maybe(received)}</div>
            {to}
            {cc}
            {maybe(attachments)}
            {maybe(message.body.as_ref().map(body))}
            {mail_forms::reply(cx, &message)}
        </article>
    }
}

async fn recipients(cx: &Cx, label: &'static str, recipients: &[Recipient]) -> Html {
    if recipients.is_empty() {
        return Html::default();
    }
    let view = PersonView {
        show_presence: false,
        ..PersonView::ONE_LINE
    };
    let shown = recipients.iter().take(RECIPIENTS_SHOWN);
    let shown = together(
        shown.map(|recipient| person(cx, role::NONE, recipient.email_address.to_person(), view)),
    )
    .await;
    let extra = recipients.len().saturating_sub(RECIPIENTS_SHOWN);
    html! {
        <div class="db-recipients">
            <span class="db-quiet">{label}</span>
            {shown}
            {(extra > 0).then(|| view! { <span class="db-quiet">{format!("and {extra} more")}</span> })}
        </div>
    }
}

fn body(body: &Body) -> Html {
    if !body.is_html() {
        return html! { <div class="db-mail-body db-plain-text" dir="auto">{body.content.clone()}</div> };
    }
    let Some(clean) = sanitise(&body.content) else {
        return note(
            IconName::Warning,
            "This message is too large or too complex to show here (over 2 MB, 50,000 elements or 256 levels). Open it in Outlook.",
        );
    };
    let blocked = (clean.images_blocked > 0)
        .then(|| note(IconName::ImageOff, "Pictures are blocked, so the sender cannot tell that you read this. Outlook can show them."));
    html! { {maybe(blocked)} <div class="db-mail-body db-authored" dir="auto" tabindex="0" role="group" aria-label="Message text">{Html::trusted(clean.html)}</div> }
}

fn note(symbol: IconName, text: &'static str) -> Html {
    html! { <p class="db-note"><Icon name=symbol /> {text}</p> }
}
