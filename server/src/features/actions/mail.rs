//! Marks a message, replies to one, or sends a new one.

use dayboard_app::{Feature, LONGEST_MAIL, LONGEST_SUBJECT, app::MAIL, is_mail_address};
use dayboard_graph::Write;
use serde::Deserialize;

use super::{Action, ActionResult};
use crate::features::pages::Renderer;

const MOST_RECIPIENTS: usize = 20;

#[derive(Deserialize)]
pub(super) struct Mark {
    key: String,
    message: String,
    read: bool,
}

pub(super) async fn mark(renderer: &Renderer, form: Mark) -> ActionResult {
    let action = Action::begin(renderer, Feature::MarkRead, &form.key).await?;
    let write = Write::mark_read(&form.message, form.read);
    // Graph answers with the whole message, which the page has no use for.
    let result = renderer.graph.write(write).await.map(|_| None);
    let done = match form.read {
        true => "Marked as read",
        false => "Marked as unread",
    };
    action.finish(result, done).await
}

#[derive(Deserialize)]
pub(super) struct Reply {
    key: String,
    message: String,
    text: String,
}

pub(super) async fn reply(renderer: &Renderer, form: Reply) -> ActionResult {
    let action = Action::begin(renderer, Feature::SendMail, &form.key).await?;
    let write = checked_text(&form.text).map(|text| Write::reply(&form.message, text));
    dispatch(renderer, action.typed(&form.text), write, "Reply sent").await
}

#[derive(Deserialize)]
pub(super) struct NewMail {
    key: String,
    to: String,
    subject: String,
    text: String,
}

impl NewMail {
    fn to_write(&self) -> Result<Write, String> {
        let (to, subject) = (addresses(&self.to)?, self.subject.trim());
        if subject.chars().count() > LONGEST_SUBJECT || subject.contains(char::is_control) {
            return Err(format!(
                "A subject is one line of at most {LONGEST_SUBJECT} characters. Shorten it."
            ));
        }
        Ok(Write::send_mail(&to, subject, checked_text(&self.text)?))
    }
}

pub(super) async fn send(renderer: &Renderer, form: NewMail) -> ActionResult {
    let action = Action::begin(renderer, Feature::SendMail, &form.key).await?;
    let action = action.typed(&format!("{}\n{}\n\n{}", form.to, form.subject, form.text));
    dispatch(renderer, action, form.to_write(), "Mail sent").await
}

async fn dispatch(
    renderer: &Renderer,
    action: Action<'_>,
    write: Result<Write, String>,
    message: &str,
) -> ActionResult {
    match write {
        Ok(write) => {
            let result = renderer.graph.write(write).await;
            let mut done = action.finish(result, message).await?;
            // There someone without script sees that it went.
            done.next_page = Some(format!("{}?folder=sentitems", MAIL.path));
            Ok(done)
        }
        Err(advice) => action.refuse(advice).await,
    }
}

fn checked_text(text: &str) -> Result<&str, String> {
    // A browser counts a line break as one character, and posts it as two.
    match text.trim().chars().filter(|letter| *letter != '\r').count() {
        0 => Err("The message is empty. Write something first.".into()),
        1..=LONGEST_MAIL => Ok(text.trim()),
        _ => Err(format!(
            "A message may have {LONGEST_MAIL} characters. Shorten it, or send it from Outlook."
        )),
    }
}

fn addresses(list: &str) -> Result<Vec<&str>, String> {
    let all = list.split([',', ';']).map(str::trim);
    let all: Vec<_> = all.filter(|address| !address.is_empty()).collect();
    if !(1..=MOST_RECIPIENTS).contains(&all.len()) {
        return Err(format!(
            "Give 1 to {MOST_RECIPIENTS} addresses, separated by commas."
        ));
    }
    match all.iter().position(|address| !is_mail_address(address)) {
        Some(index) => Err(format!(
            "Recipient {} is no address. Write it as name@example.com.",
            index + 1
        )),
        None => Ok(all),
    }
}
