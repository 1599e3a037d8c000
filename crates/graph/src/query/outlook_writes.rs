//! Marking and sending mail, and answering invitations.

use serde::Deserialize;
use serde_json::{Value, json};

use crate::{Path, Write};

const MAIL: &[&str] = &["messages", "mailFolders", "search"];
const CALENDAR: &[&str] = &["calendar", "calendars", "calendarView", "events", "search"];

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum MeetingResponse {
    Accept,
    Tentative,
    Decline,
}

impl Write {
    pub fn mark_read(message_id: &str, is_read: bool) -> Self {
        let path = Path::new("/me/messages").key(message_id);
        Self::patch(path, json!({ "isRead": is_read })).clears(MAIL)
    }

    pub fn send_mail(to: &[&str], subject: &str, text: &str) -> Self {
        let recipient = |address| json!({ "emailAddress": { "address": address } });
        let to: Vec<_> = to.iter().map(recipient).collect();
        let message = json!({ "subject": subject, "body": plain(text), "toRecipients": to });
        Self::post(Path::new("/me/sendMail"), json!({ "message": message })).clears(MAIL)
    }

    /// As a body and not as a `comment`, which has no content type to keep it text.
    pub fn reply(message_id: &str, text: &str) -> Self {
        let path = Path::new("/me/messages").key(message_id).then("/reply");
        Self::post(path, json!({ "message": { "body": plain(text) } })).clears(MAIL)
    }

    /// The organiser is told.
    pub fn respond(event_id: &str, response: MeetingResponse, comment: &str) -> Self {
        let path = Path::new("/me/events").key(event_id).then(match response {
            MeetingResponse::Accept => "/accept",
            MeetingResponse::Tentative => "/tentativelyAccept",
            MeetingResponse::Decline => "/decline",
        });
        Self::post(path, json!({ "comment": comment, "sendResponse": true })).clears(CALENDAR)
    }
}

fn plain(text: &str) -> Value {
    json!({ "contentType": "Text", "content": text })
}
