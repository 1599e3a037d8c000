//! Microsoft Graph v1.0.
//!
//! Handlers are plain functions from a [`Call`] to a reply. This module wraps them in what takes
//! time: latency, faults and the mailbox limit.

mod batch;
mod calendar;
mod call;
mod chats;
mod directory;
mod drives;
mod error;
mod event_record;
mod groups;
mod mail;
mod odata;
mod other_tenant;
mod outlook;
mod outlook_writes;
mod people;
mod photos;
mod planner;
mod presence;
mod profile;
mod routes;
mod schedule;
mod search;
mod tasks;
mod teams;
mod term_store;
mod throttle;
mod todo;
mod users;
mod visibility;

use std::sync::Arc;
use std::time::Duration;

use call::Call;
pub use drives::{ChangedDrives, LARGEST_UPLOAD};
pub use outlook::Shelf;
pub use throttle::MailboxLoad;
use tokio::sync::Semaphore;
use tokio::time::Instant;

use crate::control::{BatchItem, Fault, LogEntry, Service};
use crate::entra::{GraphGrant, graph_challenge};
use crate::http::{Outcome, Reply, Request, percent_decode};
use crate::tenant::Tenant;

const OUTLOOK_LIST_OPTIONS: [&str; 7] = [
    "$select",
    "$top",
    "$skip",
    "$skiptoken",
    "$count",
    "$filter",
    "$orderby",
];

/// One authenticated HTTP request, which may hold many calls.
struct Visit {
    tenant: Arc<Tenant>,
    grant: GraphGrant,
    /// When the latency has passed. A batch is one round trip, so its items share this.
    ready_at: Instant,
    /// Graph runs at most four Outlook items of a batch at once.
    outlook_lanes: Semaphore,
}

pub async fn answer(tenant: Arc<Tenant>, request: Request) -> Reply {
    let ready_at = Instant::now() + Duration::from_millis(tenant.settings.lock().latency_ms.into());
    let grant = request
        .credentials("Bearer")
        .and_then(|token| tenant.grants.lock().graph_grant(token));
    let user = grant
        .as_ref()
        .map(|grant| grant.user)
        .filter(|user| !user.is_app());
    let mut entry = LogEntry::new(Service::Graph, &request, user);
    if is_batch(&request) {
        entry.items = batch::unanswered_items(&request);
    }
    let ticket = tenant.log.begin(entry);

    let (reply, items) = match check_token(&tenant, &request, grant) {
        Ok(grant) => {
            let outlook_lanes = Semaphore::new(throttle::CONCURRENT_CALLS);
            Visit {
                tenant: tenant.clone(),
                grant,
                ready_at,
                outlook_lanes,
            }
            .answer(request)
            .await
        }
        Err(refusal) => (refusal, Vec::new()),
    };
    wait_until(ready_at).await;
    tenant.log.finish(ticket, &reply, items);
    reply
}

fn check_token(
    tenant: &Tenant,
    request: &Request,
    grant: Option<GraphGrant>,
) -> Outcome<GraphGrant> {
    let message = match grant {
        Some(grant) if tenant.token_clock() < grant.expires => {
            let Some(challenge) = graph_challenge(tenant, &grant) else {
                return Ok(grant);
            };
            let message = "Continuous access evaluation resulted in a claims challenge.";
            let status = tenant.settings.lock().challenge_status;
            return Err(error::reply(status, "InvalidAuthenticationToken", message)
                .with_header("WWW-Authenticate", challenge));
        }
        Some(_) => "Lifetime validation failed, the token is expired.",
        None if request.credentials("Bearer").is_none() => "Access token is empty.",
        None => "Access token validation failure. It was not issued for this resource.",
    };
    Err(error::reply(401, "InvalidAuthenticationToken", message)
        .with_header("WWW-Authenticate", r#"Bearer realm="""#))
}

/// Timers round up to a millisecond, which would be a latency of its own.
async fn wait_until(moment: Instant) {
    if moment > Instant::now() {
        tokio::time::sleep_until(moment).await;
    }
}

impl Visit {
    async fn answer(&self, request: Request) -> (Reply, Vec<BatchItem>) {
        if !is_batch(&request) {
            return (self.call(request).await, Vec::new());
        }
        let fault = self.fault_for(&request);
        fault.wait().await;
        match fault.reply(error::injected) {
            Some(reply) => (reply, Vec::new()),
            None => batch::run(self, &request)
                .await
                .unwrap_or_else(|refusal| (refusal, Vec::new())),
        }
    }

    fn fault_for(&self, request: &Request) -> Fault {
        let (target, user) = (&request.target, self.grant.user);
        let rule = self.tenant.faults.matching(target, Some(user));
        rule.or_else(|| self.tenant.chaos.strike(target, user))
            .unwrap_or_default()
    }

    /// Answers a direct call or one item of a batch.
    async fn call(&self, request: Request) -> Reply {
        self.try_call(request)
            .await
            .unwrap_or_else(|refusal| refusal)
    }

    async fn try_call(&self, request: Request) -> Outcome {
        let call = Call::parse(self.tenant.clone(), self.grant.clone(), request)?;
        let _held_until_answered = match routes::mailbox_behind(&call) {
            Some(mailbox) => {
                let lane = self.outlook_lanes.acquire().await;
                // Dropped in this order, the mailbox has room before the next item gets the lane.
                Some((self.tenant.mailbox_load.enter(mailbox)?, lane))
            }
            None => None,
        };
        let fault = self.fault_for(&call.request);
        wait_until(self.ready_at).await;
        fault.wait().await;
        let mut reply = match fault.reply(error::injected) {
            Some(reply) => reply,
            // Drawing a photo or filling a mailbox would hold up an app that shares the runtime.
            None => tokio::task::spawn_blocking(move || routes::route(&call))
                .await
                .map_err(|_| {
                    error::reply(500, "generalException", "The sandbox failed to answer.")
                })??,
        };
        fault.move_next_link(&mut reply, &self.tenant.graph_origin);
        Ok(reply)
    }
}

fn is_batch(request: &Request) -> bool {
    let path = percent_decode(request.path()).to_lowercase();
    path == "/v1.0/$batch" || path == "/beta/$batch"
}

fn is_guid(text: &str) -> bool {
    text.len() == 36 && uuid::Uuid::try_parse(text).is_ok()
}
