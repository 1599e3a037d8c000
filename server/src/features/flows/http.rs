//! The way out to Power Automate and Dataverse. Callers decide which URLs may be asked.

use std::time::Duration;

use dayboard_entra::is_loopback;
use jiff::fmt::rfc2822::DateTimeParser;
use jiff::{SignedDuration, Timestamp};
use reqwest::header::{self, HeaderMap};
use reqwest::{Client, Method, StatusCode, redirect, retry};
use secrecy::{ExposeSecret, SecretString};
use serde_json::{Value, json};
use url::Url;

const CONNECT_TIMEOUT: Duration = Duration::from_secs(5);
const LOOK_UP_TIMEOUT: Duration = Duration::from_secs(15);
/// Power Automate gives a flow 120 seconds to reply.
const TRIGGER_TIMEOUT: Duration = Duration::from_secs(125);
const MOST_REPLY_BYTES: usize = 256 * 1024;
/// Well below what can be read back from storage.
const DEEPEST_REPLY: usize = 64;
const LONGEST_PAUSE_SECONDS: i64 = 3600;

pub struct Http {
    remote: Client,
    loopback: Client,
}

pub struct Reply {
    /// What was asked.
    pub url: Url,
    pub status: StatusCode,
    headers: HeaderMap,
    /// Null if empty. Text that is not JSON becomes `{ "message": … }`.
    pub body: Value,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum NoReply {
    /// There was no connection, so nothing arrived.
    NotSent,
    Lost,
    TooLarge,
}

impl Http {
    pub fn new() -> reqwest::Result<Self> {
        let builder = || {
            Client::builder()
                // A redirect would carry the input to wherever it points.
                .redirect(redirect::Policy::none())
                .retry(retry::never())
                // A kept connection that has died would make a call's fate unknown for nothing.
                .pool_max_idle_per_host(0)
                .connect_timeout(CONNECT_TIMEOUT)
                .user_agent(concat!("dayboard/", env!("CARGO_PKG_VERSION")))
        };
        Ok(Self {
            remote: builder().build()?,
            loopback: builder().no_proxy().build()?,
        })
    }

    /// Only a trigger takes a `body`.
    pub async fn send(
        &self,
        method: Method,
        url: &Url,
        token: Option<&SecretString>,
        body: Option<&Value>,
    ) -> Result<Reply, NoReply> {
        let client = if is_loopback(url) {
            &self.loopback
        } else {
            &self.remote
        };
        let is_post = method == Method::POST;
        let mut request = client
            .request(method, url.clone())
            .header(header::ACCEPT, "application/json")
            .timeout(body.map_or(LOOK_UP_TIMEOUT, |_| TRIGGER_TIMEOUT));
        if let Some(token) = token {
            request = request.bearer_auth(token.expose_secret());
        }
        if let Some(body) = body {
            request = request.json(body);
        } else if is_post {
            request = request.header(header::CONTENT_LENGTH, 0);
        }
        let mut response = request.send().await.map_err(no_reply)?;
        let mut bytes = Vec::new();
        while let Some(chunk) = response.chunk().await.map_err(no_reply)? {
            if bytes.len() + chunk.len() > MOST_REPLY_BYTES {
                return Err(NoReply::TooLarge);
            }
            bytes.extend_from_slice(&chunk);
        }
        Ok(Reply {
            url: url.clone(),
            status: response.status(),
            headers: response.headers().clone(),
            body: structured(&String::from_utf8_lossy(&bytes)),
        })
    }
}

impl Reply {
    pub fn header(&self, name: &str) -> Option<&str> {
        self.headers.get(name)?.to_str().ok()
    }

    pub fn error_code(&self) -> Option<&str> {
        self.body["error"]["code"].as_str()
    }

    /// Whether the flow ran, so that the status may be of its own choosing.
    pub fn names_a_run(&self) -> bool {
        self.headers.contains_key("x-ms-workflow-run-id")
    }

    pub fn is_passing(&self) -> bool {
        matches!(self.status.as_u16(), 408 | 429 | 503 | 504)
    }

    pub fn retry_after(&self, now: Timestamp) -> Option<SignedDuration> {
        let text = self.header("retry-after")?.trim();
        let until_date = || {
            let date = DateTimeParser::new().parse_timestamp(text).ok()?;
            Some(date.duration_since(now).as_secs())
        };
        let seconds = text.parse().ok().or_else(until_date)?;
        let seconds = seconds.clamp(1, LONGEST_PAUSE_SECONDS);
        Some(SignedDuration::from_secs(seconds))
    }
}

pub fn structured(text: &str) -> Value {
    match serde_json::from_str(text) {
        Ok(value) if depth(&value) <= DEEPEST_REPLY => value,
        _ if text.trim().is_empty() => Value::Null,
        _ => json!({ "message": text }),
    }
}

fn depth(value: &Value) -> usize {
    let deepest = match value {
        Value::Array(items) => items.iter().map(depth).max(),
        Value::Object(members) => members.values().map(depth).max(),
        _ => None,
    };
    deepest.map_or(0, |depth| depth + 1)
}

fn no_reply(error: reqwest::Error) -> NoReply {
    let error = error.without_url();
    tracing::warn!(?error, "no reply from Power Platform");
    if error.is_connect() || error.is_builder() {
        NoReply::NotSent
    } else {
        NoReply::Lost
    }
}
