//! Rules that make chosen requests slow, fail or answer strangely.

use std::time::Duration;

use parking_lot::Mutex;
use serde::Deserialize;
use serde_json::Value;

use super::{ControlError, account};
use crate::company::Person;
use crate::http::{Body, Reply, percent_decode};

/// A rule for direct Graph calls, batch items and Entra endpoints alike.
#[derive(Debug, Clone, Default, Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct Fault {
    /// Looked for in the path and query, raw or decoded, in any case.
    pub path_contains: String,
    /// Only requests on behalf of this UPN or id.
    pub user: Option<String>,
    /// How many requests it affects; by default, all until a reset.
    pub times: Option<u32>,
    pub delay_ms: Option<u32>,
    /// Answers with this status, and an error body unless `body` is given.
    pub status: Option<u16>,
    /// Graph's `error.code`, or Entra's `error`.
    pub code: Option<String>,
    /// Seconds, possibly fractional.
    pub retry_after: Option<f64>,
    /// Replaces the origin of the reply's `@odata.nextLink`.
    pub next_link_origin: Option<String>,
    /// Answers with this JSON. A string is sent bare, which makes a malformed reply.
    pub body: Option<Value>,
    /// Answers 200 with a body that cannot be read.
    pub damage: Option<Damage>,
}

#[derive(Debug, Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Damage {
    /// The connection breaks in the middle of the body. A batch leaves the item out.
    Cut,
    /// The body arrives whole, and is half a JSON document.
    Malformed,
}

const HALF_A_DOCUMENT: &str = r#"{"value":[{"id":"#;

impl Fault {
    fn problem(&self) -> Option<&'static str> {
        let answers = self.status.is_some() || self.body.is_some();
        if answers && self.damage.is_some() {
            Some("damage goes with neither status nor body")
        } else if self.times == Some(0) {
            Some("times must be at least 1")
        } else if self
            .status
            .is_some_and(|status| !(200..600).contains(&status))
        {
            Some("status must be from 200 to 599")
        } else if self.status.is_none() && (self.code.is_some() || self.retry_after.is_some()) {
            Some("code and retryAfter need a status")
        } else if !answers
            && self.damage.is_none()
            && self.delay_ms.is_none()
            && self.next_link_origin.is_none()
        {
            Some("it needs one of delayMs, status, nextLinkOrigin, body and damage")
        } else {
            None
        }
    }

    pub(crate) async fn wait(&self) {
        if let Some(delay) = self.delay_ms {
            tokio::time::sleep(Duration::from_millis(delay.into())).await;
        }
    }

    /// The reply that replaces the real one. `error` words a status and code for the service.
    pub(crate) fn reply(&self, error: fn(u16, Option<&str>) -> Reply) -> Option<Reply> {
        if let Some(damage) = self.damage {
            return Some(match damage {
                Damage::Cut => Reply {
                    body: Body::Cut(HALF_A_DOCUMENT),
                    ..Reply::empty(200)
                },
                Damage::Malformed => Reply::bytes(200, "application/json", HALF_A_DOCUMENT),
            });
        }
        let status = self.status.unwrap_or(200);
        let reply = match &self.body {
            Some(Value::String(text)) => {
                Reply::bytes(status, "text/plain; charset=utf-8", text.clone())
            }
            Some(body) => Reply::json(status, body.clone()),
            None => error(self.status?, self.code.as_deref()),
        };
        Some(match self.retry_after {
            Some(seconds) => reply.with_header("Retry-After", seconds.to_string()),
            None => reply,
        })
    }

    pub(crate) fn move_next_link(&self, reply: &mut Reply, real_origin: &str) {
        if let (Some(origin), Body::Json(body)) = (&self.next_link_origin, &mut reply.body)
            && let Some(Value::String(link)) = body.get_mut("@odata.nextLink")
        {
            *link = link.replacen(real_origin, origin, 1);
        }
    }
}

#[derive(Default)]
pub struct Faults(Mutex<Vec<Fault>>);

impl Faults {
    pub fn add(&self, mut fault: Fault) -> Result<(), ControlError> {
        if let Some(problem) = fault.problem() {
            return Err(ControlError::InvalidFault(problem));
        }
        if let Some(user) = &mut fault.user {
            *user = account(user)?.id.clone();
        }
        fault.path_contains = fault.path_contains.to_lowercase();
        self.0.lock().push(fault);
        Ok(())
    }

    /// Uses up one turn of the oldest matching rule. Without one, the fault has no effect.
    pub fn take(&self, target: &str, user: Option<&Person>) -> Fault {
        self.matching(target, user).unwrap_or_default()
    }

    pub fn matching(&self, target: &str, user: Option<&Person>) -> Option<Fault> {
        let spellings = [target.to_lowercase(), percent_decode(target).to_lowercase()];
        let mut rules = self.0.lock();
        let position = rules.iter().position(|rule| {
            spellings
                .iter()
                .any(|target| target.contains(&rule.path_contains))
                && (rule.user.is_none() || rule.user.as_ref() == user.map(|user| &user.id))
        })?;
        match &mut rules[position].times {
            Some(1) => return Some(rules.remove(position)),
            Some(times) => *times -= 1,
            None => {}
        }
        Some(rules[position].clone())
    }

    pub fn clear(&self) {
        self.0.lock().clear();
    }
}
