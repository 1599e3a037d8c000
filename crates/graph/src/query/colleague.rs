//! What the person card adds to the directory's facts, and its quick message.

use std::{ops::Range, sync::Arc};

use jiff::{SignedDuration, Timestamp, tz::TimeZone};
use serde::Deserialize;
use serde_json::{Value, json};

use super::DIRECTORY_LIFE;
use crate::{
    ErrorKind, GraphError, Loader, Path, Request, Write,
    model::availability::{Availability, SLOT_MINUTES},
};

const LOOK_AHEAD: SignedDuration = SignedDuration::from_hours(8 * 24);

impl Loader {
    /// Skills, languages and the like. Only beta has them.
    pub async fn profile(&self, user_id: &str) -> Result<Arc<Value>, GraphError> {
        let path = Path::new("/users").key(user_id).then("/profile");
        let mut request = Request::get(path).cached_for(DIRECTORY_LIFE);
        request.version = "beta";
        self.aside().json(request).await
    }

    /// The next half hour or more of their working hours that has nothing in it, within a week.
    pub async fn next_free(
        &self,
        address: &str,
        now: Timestamp,
    ) -> Result<Option<Range<Timestamp>>, GraphError> {
        // From midnight, so that the request stays the same and the cache can answer it.
        let first = now - SignedDuration::new(now.as_second() % 86_400, now.subsec_nanosecond());
        let time = |at| json!({ "dateTime": TimeZone::UTC.to_datetime(at), "timeZone": "UTC" });
        let body = json!({
            "schedules": [address],
            "startTime": time(first),
            "endTime": time(first + LOOK_AHEAD),
            "availabilityViewInterval": SLOT_MINUTES,
        });
        let request = Request::post(Path::new("/me/calendar/getSchedule"), body);
        let reply = self.aside().json(request).await?;
        let schedule = &reply["value"][0];
        if !schedule["error"].is_null() {
            return Ok(None);
        }
        let schedule = Availability::deserialize(schedule).map_err(|_| ErrorKind::Unreadable)?;
        Ok(schedule.next_free(first, now))
    }

    /// Posts plain text in the chat of two users, given by object id. Graph answers with the chat
    /// that they already have, if any.
    pub async fn send_chat_message(
        &self,
        between: [&str; 2],
        text: &str,
    ) -> Result<(), GraphError> {
        let origin = self.transport.graph.0.origin.origin().ascii_serialization();
        let members = between.map(|id| {
            json!({
                "@odata.type": "#microsoft.graph.aadUserConversationMember",
                "roles": ["owner"],
                "user@odata.bind": format!("{origin}/v1.0/users('{}')", id.replace('\'', "''")),
            })
        });
        let chat = json!({ "chatType": "oneOnOne", "members": members });
        let chat = self.write(Write::post(Path::new("/chats"), chat)).await?;
        let id = chat.as_ref().and_then(|chat| chat["id"].as_str());
        let messages = Path::new("/chats").key(id.ok_or(ErrorKind::Unreadable)?);
        let message = json!({ "body": { "contentType": "text", "content": text } });
        let post = Write::post(messages.then("/messages"), message).clears(&["chats"]);
        self.write(post).await.map(drop)
    }
}
