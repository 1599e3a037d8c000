//! A record of the requests that reached the sandbox's services.

use std::collections::VecDeque;
use std::sync::LazyLock;
use std::time::Instant;

use parking_lot::Mutex;
use serde::{Deserialize, Serialize};

use crate::company::Person;
use crate::http::{Reply, Request, percent_decode};

const CAPACITY: usize = 10_000;
static START: LazyLock<Instant> = LazyLock::new(Instant::now);
const SECRET_PARAMETERS: [&str; 10] = [
    "access_token",
    "assertion",
    "client_assertion",
    "client_secret",
    "code",
    "code_verifier",
    "device_code",
    "id_token_hint",
    "refresh_token",
    "sig",
];

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Service {
    Entra,
    Graph,
    Flow,
    Dataverse,
}

/// One HTTP request.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct LogEntry {
    pub service: Service,
    pub method: String,
    /// The path and query as sent, less any secrets.
    pub path: String,
    /// 0 until the request is answered, and for good if the client gave up first.
    pub status: u16,
    /// By a clock that only goes forward.
    pub arrived_ms: u64,
    pub answered_ms: Option<u64>,
    pub retry_after_ms: Option<u64>,
    /// The UPN of the user on whose behalf it was made.
    pub user: Option<String>,
    /// The `grant_type` of a token request.
    pub grant_type: Option<String>,
    /// The `client-request-id` header.
    pub client_request_id: Option<String>,
    /// What a batch held, in the order sent. Those of a batch that failed whole keep status 0.
    pub items: Vec<BatchItem>,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct BatchItem {
    pub method: String,
    pub url: String,
    pub status: u16,
    pub retry_after_ms: Option<u64>,
}

impl LogEntry {
    pub(crate) fn new(service: Service, request: &Request, user: Option<&Person>) -> Self {
        Self {
            service,
            method: request.method.to_string(),
            path: without_secrets(&request.target),
            status: 0,
            arrived_ms: now_ms(),
            answered_ms: None,
            retry_after_ms: None,
            user: user.map(|user| user.upn.clone()),
            grant_type: None,
            client_request_id: request.header("client-request-id").map(str::to_owned),
            items: Vec::new(),
        }
    }
}

impl BatchItem {
    pub(crate) fn new(method: &str, url: &str, reply: Option<&Reply>) -> Self {
        Self {
            method: method.to_owned(),
            url: without_secrets(url),
            status: reply.map_or(0, |reply| reply.status),
            retry_after_ms: reply.and_then(retry_after_ms),
        }
    }
}

fn now_ms() -> u64 {
    START.elapsed().as_millis() as u64
}

fn retry_after_ms(reply: &Reply) -> Option<u64> {
    Some((reply.retry_after()? * 1000.0) as u64)
}

fn without_secrets(target: &str) -> String {
    let Some((path, query)) = target.split_once('?') else {
        return target.to_owned();
    };
    let is_secret =
        |name| SECRET_PARAMETERS.contains(&percent_decode(name).to_lowercase().as_str());
    let pairs: Vec<String> = query
        .split('&')
        .map(|pair| match pair.split_once('=') {
            Some((name, _)) if is_secret(name) => format!("{name}=REDACTED"),
            _ => pair.to_owned(),
        })
        .collect();
    format!("{path}?{}", pairs.join("&"))
}

#[derive(Default)]
pub struct Log(Mutex<Entries>);

#[derive(Default)]
struct Entries {
    kept: VecDeque<LogEntry>,
    /// How many have left the front, so that a ticket outlives trimming and clearing.
    forgotten: usize,
}

pub struct Ticket(usize);

impl Log {
    /// Records a request on arrival, so that one the client abandons still shows.
    pub fn begin(&self, entry: LogEntry) -> Ticket {
        let mut entries = self.0.lock();
        if entries.kept.len() == CAPACITY {
            entries.kept.pop_front();
            entries.forgotten += 1;
        }
        entries.kept.push_back(entry);
        Ticket(entries.forgotten + entries.kept.len() - 1)
    }

    pub fn finish(&self, ticket: Ticket, reply: &Reply, items: Vec<BatchItem>) {
        let mut entries = self.0.lock();
        let position = ticket.0.checked_sub(entries.forgotten);
        if let Some(entry) = position.and_then(|position| entries.kept.get_mut(position)) {
            entry.status = reply.status;
            entry.answered_ms = Some(now_ms());
            entry.retry_after_ms = retry_after_ms(reply);
            if !items.is_empty() {
                entry.items = items;
            }
        }
    }

    pub fn entries(&self) -> Vec<LogEntry> {
        self.0.lock().kept.iter().cloned().collect()
    }

    pub fn clear(&self) {
        let mut entries = self.0.lock();
        entries.forgotten += entries.kept.len();
        entries.kept.clear();
    }
}
