//! The forms that mark, answer and send mail.

use dayboard_graph::model::Message;

use crate::{
    Cx, Feature, Html,
    actions::{LONGEST_MAIL, LONGEST_SUBJECT},
};

/// A link focuses it by naming it as its fragment. Browsers refuse `autofocus` in a host's frame.
pub(crate) const FIRST_FIELD: &str = "db-mail-to";

pub(super) fn mark(cx: &Cx, message: &Message) -> Html {
    let Some(id) = message.id.clone().filter(|_| cx.has(Feature::MarkRead)) else {
        return Html::default();
    };
    let (read, label) = match message.is_unread() {
        true => ("true", "Mark as read"),
        false => ("false", "Mark as unread"),
    };
    html! {
        <form class="db-mark" method="post" action="/actions/mail/mark" data-action="">
            {cx.action_fields()}
            <input type="hidden" name="message" value=id />
            <button class="db-button" name="read" value=read>{label}</button>
        </form>
    }
}

pub(super) fn reply(cx: &Cx, message: &Message) -> Html {
    let is_offered = cx.has(Feature::SendMail) && !message.is_draft && message.author().is_some();
    let Some(id) = message.id.clone().filter(|_| is_offered) else {
        return Html::default();
    };
    html! {
        <details class="db-reply" data-closes="">
            <summary class="db-button">"Reply"</summary>
            <form class="db-write" method="post" action="/actions/mail/reply" data-action="">
                {cx.action_fields()}
                <input type="hidden" name="message" value=id />
                {text_and_button("Your reply", 5)}
            </form>
        </details>
    }
}

pub(crate) fn new_mail(cx: &Cx) -> Html {
    html! {
        <form class="db-write db-reading" method="post" action="/actions/mail/send" data-action="">
            <h2>"New mail"</h2>
            {cx.action_fields()}
            <label>"To" <input id=FIRST_FIELD type="email" name="to" multiple required placeholder="Addresses, separated by commas" /></label>
            <label>"Subject" <input name="subject" required maxlength=LONGEST_SUBJECT.to_string() autocomplete="off" /></label>
            {text_and_button("Message", 10)}
        </form>
    }
}

fn text_and_button(label: &'static str, rows: u8) -> Html {
    html! {
        <label>{label} <textarea name="text" rows=rows.to_string() required maxlength=LONGEST_MAIL.to_string() dir="auto"></textarea></label>
        <div class="db-actions"><button class="db-button db-primary">"Send"</button></div>
    }
}
