//! Sends one group of calls, and sends again those that may succeed later.

use std::{
    sync::{Arc, OnceLock},
    time::Duration,
};

use secrecy::{ExposeSecret, SecretString};
use tokio::sync::Semaphore;

use crate::{
    ErrorKind, Graph, GraphError, Meter, Request, TokenSource, batch,
    cache::{MAILBOX_CONCURRENCY, User},
    card::CardUsage,
    reply::{Outcome, Reply},
    request::Lane,
};

const MOST_ATTEMPTS: u32 = 3;
/// The rest wait, and so can be called off once a limit is reached.
const ROUND_TRIPS_PER_LANE: usize = 8;
const FIRST_BACKOFF: Duration = Duration::from_millis(250);

pub(crate) type Deliver = Box<dyn FnOnce(Outcome) + Send>;

pub(crate) struct Call {
    pub request: Request,
    pub deliver: Deliver,
    /// The card that asked first. If it is abandoned, the call is dropped without an answer.
    pub card: Option<Arc<CardUsage>>,
}

#[derive(Clone)]
pub(crate) struct Transport {
    pub graph: Graph,
    pub user: Arc<User>,
    pub tokens: Arc<dyn TokenSource>,
    pub request_id: uuid::Uuid,
    pub meter: Meter,
    pub traffic: Arc<Traffic>,
    pub found_cache: Arc<crate::cache::FoundCache>,
}

/// The round trips of one incoming request.
pub(crate) struct Traffic {
    lanes: [Semaphore; Lane::COUNT],
    /// Once a reply has not fitted in memory, nothing more is sent.
    out_of_memory: OnceLock<ErrorKind>,
}

impl Default for Traffic {
    fn default() -> Self {
        Self {
            lanes: std::array::from_fn(|_| Semaphore::new(ROUND_TRIPS_PER_LANE)),
            out_of_memory: OnceLock::new(),
        }
    }
}

impl Transport {
    /// Takes at most one batch's worth of calls, all for one lane and version of Graph. Each is
    /// delivered as soon as it is settled.
    pub async fn send(self, mut calls: Vec<Call>) {
        let Some(lane) = calls.first().map(|call| call.request.lane()) else {
            return;
        };
        let _permit = self.traffic.lanes[lane as usize].acquire().await;
        calls.retain(|call| !call.card.as_ref().is_some_and(|card| card.is_abandoned()));
        if calls.is_empty() {
            return;
        }
        let mut token_replaced = false;
        for attempt in 1..=MOST_ATTEMPTS {
            let token = match self.tokens.access_token().await {
                Ok(token) => token,
                Err(error) => {
                    return calls
                        .into_iter()
                        .for_each(|call| (call.deliver)(Err(error.into())));
                }
            };
            let requests: Vec<_> = calls.iter().map(|call| &call.request).collect();
            let outcomes = match self.round_trip(&requests, &token).await {
                Ok(outcomes) => outcomes,
                Err(error) => vec![Err(error); calls.len()],
            };

            let mut wait = Duration::ZERO;
            let (mut token_refused, mut claims) = (false, None);
            for (call, outcome) in std::mem::take(&mut calls).into_iter().zip(outcomes) {
                let error = outcome.as_ref().err();
                if error.is_some_and(|error| error.kind == ErrorKind::Throttled) {
                    self.graph.0.options.observer.throttled();
                }
                // A challenged token is dropped too: a newer one may do, or reveal a revocation.
                let refused = error.is_some_and(|error| {
                    matches!(
                        error.kind,
                        ErrorKind::SignInNeeded | ErrorKind::StepUpNeeded
                    )
                });
                let pause = match error {
                    Some(_) if attempt == MOST_ATTEMPTS => None,
                    Some(_) if refused => (!token_replaced).then_some(Duration::ZERO),
                    Some(error) => self.pause_before_retry(error, attempt),
                    None => None,
                };
                if let Some(pause) = pause {
                    wait = wait.max(pause);
                    token_refused |= refused;
                    claims = claims.or_else(|| error?.claims.clone());
                    calls.push(call);
                } else {
                    error.into_iter().for_each(log_failure);
                    (call.deliver)(outcome);
                }
            }
            if calls.is_empty() {
                return;
            }
            if token_refused {
                // Now, since an outage of Entra or Graph could keep the next attempt from a verdict.
                self.graph.0.cache.withdraw_last_data(&self.user);
                self.tokens.discard(&token, claims.as_deref()).await;
                token_replaced = true;
            }
            tokio::time::sleep(wait).await;
        }
    }

    fn pause_before_retry(&self, error: &GraphError, attempt: u32) -> Option<Duration> {
        let pause = error
            .retry_after
            .unwrap_or(FIRST_BACKOFF * 2_u32.pow(attempt - 1));
        let passing =
            error.kind.is_passing() && !matches!(error.kind, ErrorKind::TimedOut | ErrorKind::Busy);
        (passing && pause <= self.graph.0.options.longest_wait).then_some(pause)
    }

    async fn round_trip(
        &self,
        requests: &[&Request],
        token: &SecretString,
    ) -> Result<Vec<Outcome>, GraphError> {
        // Graph runs up to four Outlook items of a batch at once.
        let outlook_items = requests
            .iter()
            .filter(|request| request.uses_mailbox())
            .count();
        let places = outlook_items.min(MAILBOX_CONCURRENCY) as u32;
        let turn = tokio::time::timeout(
            self.graph.0.options.timeout,
            self.user.mailbox.acquire_many(places),
        );
        let _places = turn.await.map_err(|_| ErrorKind::TimedOut)?;

        if let Some(&limit) = self.traffic.out_of_memory.get() {
            return Err(limit.into());
        }
        // Looked at last of all, since another request may have been throttled meanwhile.
        let holds = &self.user.holds;
        let held: Vec<_> = requests.iter().map(|one| holds.against(one)).collect();
        let free = requests
            .iter()
            .zip(&held)
            .filter(|(_, held)| held.is_none());
        let free: Vec<_> = free.map(|(request, _)| *request).collect();
        let outcomes = self.outcomes_of(&free, token).await;
        let outcomes = outcomes.unwrap_or_else(|error| vec![Err(error); free.len()]);
        for (request, outcome) in free.iter().zip(&outcomes) {
            if let Err(error) = outcome {
                holds.note(request, error);
                if error.kind.is_for_memory() {
                    self.traffic.out_of_memory.get_or_init(|| error.kind);
                }
            }
        }
        let mut outcomes = outcomes.into_iter();
        let in_order = held.into_iter();
        Ok(in_order
            .filter_map(|held| held.map(Err).or_else(|| outcomes.next()))
            .collect())
    }

    async fn outcomes_of(
        &self,
        requests: &[&Request],
        token: &SecretString,
    ) -> Result<Vec<Outcome>, GraphError> {
        if requests.is_empty() {
            return Ok(Vec::new());
        }
        if let [request] = requests {
            return Ok(vec![
                self.exchange(request, token)
                    .await?
                    .into_outcome(request, &self.meter),
            ]);
        }
        let envelope = Request {
            version: requests[0].version,
            own_lane: Some(requests[0].lane()),
            ..Request::post(crate::Path::new("/$batch"), batch::encode(requests))
        };
        let reply = self.exchange(&envelope, token).await?;
        let responses = reply.body.field("responses").and_then(|all| all.items());
        let responses = match (reply.status, responses) {
            // Older documentation has 424 for a batch with throttled items.
            (200 | 424, Some(responses)) => responses,
            (200, _) => return Err(ErrorKind::Garbled.into()),
            _ => return Err(reply.error(false)),
        };
        let replies = batch::decode(&responses, requests.len());
        Ok(replies
            .into_iter()
            .zip(requests)
            .map(|(reply, request)| {
                reply
                    .ok_or(ErrorKind::Garbled)?
                    .into_outcome(request, &self.meter)
            })
            .collect())
    }

    async fn exchange(&self, request: &Request, token: &SecretString) -> Result<Reply, GraphError> {
        let graph = &self.graph.0;
        let origin = graph.origin.origin().ascii_serialization();
        let mut outgoing = graph
            .http
            .request(
                request.method(),
                format!("{origin}/{}{}", request.version, request.url),
            )
            .bearer_auth(token.expose_secret())
            .header("client-request-id", self.request_id.to_string());
        for (name, value) in request.headers() {
            outgoing = outgoing.header(name, value);
        }
        if let Some(body) = &request.body {
            outgoing = outgoing.json(body);
        }
        let started = std::time::Instant::now();
        let reply = async { Reply::read(outgoing.send().await?, request, &self.meter).await }.await;
        let status = reply.as_ref().ok().map(|reply| reply.status);
        graph.options.observer.round_trip(status, started.elapsed());
        reply
    }
}

fn log_failure(error: &GraphError) {
    match error.kind {
        // Everyday answers: no photo, no manager, no mailbox.
        ErrorKind::NotFound | ErrorKind::NoMailbox => tracing::debug!(%error, "Graph call failed"),
        // The card says so once, and there may be thousands of these.
        kind if kind.is_for_memory() => {}
        _ => tracing::warn!(%error, "Graph call failed"),
    }
}
