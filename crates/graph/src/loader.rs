use std::{collections::HashMap, sync::Arc, time::Duration};

use futures::{FutureExt, channel::oneshot, future::BoxFuture};
use parking_lot::Mutex;
use serde::de::DeserializeOwned;
use serde_json::Value;

use crate::{
    ErrorKind, Graph, GraphError, Meter, Request, TokenSource,
    cache::{Cache, User},
    card::CardUsage,
    freshness::{Freshness, Purpose, Readings},
    gather::Gather,
    known_users::KnownUsers,
    model::Resource,
    packed::{Packed, Unpacked},
    queue::Queue,
    reply::{Answer, Outcome},
    request::{DEFAULT_LIFE, Lane},
    transport::{Call, Deliver, Transport},
    user_cache::{Held, Label},
};

/// Far more than Graph takes. Markup can name anything, at any length.
const LONGEST_REQUEST: usize = 64 * 1024;
/// Once Graph has been too slow for a request, its further calls get this share of the patience.
const SECOND_PATIENCE: f32 = 0.1;

/// Loads what one incoming request needs, for one user.
///
/// Its futures only queue what they want. They make progress inside [`Loader::drive`].
#[derive(Clone)]
pub struct Loader {
    pub(crate) transport: Arc<Transport>,
    state: Arc<Mutex<State>>,
    pub(crate) card: Arc<CardUsage>,
    readings: Arc<Mutex<Readings>>,
    pub(crate) known_users: Arc<KnownUsers>,
    unpacked: Arc<Unpacked>,
    takes_last_data: bool,
    is_aside: bool,
}

#[derive(Default)]
struct State {
    afresh: bool,
    graph_is_slow: bool,
    asked: HashMap<String, Answer>,
    queue: Queue,
}

enum Source {
    Cache(Held<Packed>),
    /// This request's, which may be dropped with the card that asked first.
    Call(Answer),
    /// Another request's, which may be dropped with it.
    Renewal(Answer),
}

/// Lists a call among the user's renewals until it is answered or dropped.
struct Listing {
    user: Arc<User>,
    key: String,
}

impl Drop for Listing {
    fn drop(&mut self) {
        let mut renewals = self.user.renewals.lock();
        renewals.remove(&self.key);
        if renewals.is_empty() {
            renewals.shrink_to_fit();
        }
    }
}

impl Loader {
    pub(crate) fn new(
        graph: Graph,
        user: Arc<User>,
        tokens: Arc<dyn TokenSource>,
        meter: Meter,
    ) -> Self {
        Self {
            card: Arc::new(CardUsage::new(&meter)),
            transport: Arc::new(Transport {
                request_id: graph.0.options.observer.request_id(),
                graph,
                user,
                tokens,
                meter,
                traffic: Arc::default(),
                found_cache: Arc::default(),
            }),
            state: Arc::default(),
            readings: Arc::default(),
            known_users: Arc::default(),
            unpacked: Arc::default(),
            takes_last_data: false,
            is_aside: false,
        }
    }

    /// Answers with last data when Graph is slow or has a passing fault. For those who show
    /// [`Self::freshness`], and never for deciding what someone may do.
    pub fn with_last_data(self) -> Self {
        Self {
            takes_last_data: true,
            ..self
        }
    }

    /// For what does not date the card that asks for it.
    pub(crate) fn aside(&self) -> Self {
        Self {
            is_aside: true,
            ..self.clone()
        }
    }

    /// Shares batches with this loader but counts its usage apart, so that one card reaching the
    /// limit does not fail another. The users in hand are its own too: otherwise what gets looked
    /// up, and so cached, would depend on which card's data came first.
    pub fn for_card(&self) -> Self {
        Self {
            card: Arc::new(CardUsage::new(self.meter())),
            known_users: Arc::default(),
            ..self.clone()
        }
    }

    /// Shares everything with this loader but its [`Self::freshness`].
    pub fn with_own_freshness(&self) -> Self {
        Self {
            readings: Arc::default(),
            ..self.clone()
        }
    }

    /// Of what has been read through this handle so far.
    pub fn freshness(&self) -> Freshness {
        self.readings.lock().freshness((self.cache().now)())
    }

    pub(crate) fn note_incomplete(&self) {
        self.readings.lock().incomplete = true;
    }

    pub(crate) fn note_interrupted(&self) {
        self.readings.lock().note_interrupted();
    }

    /// From now on, main data and all that changes by the minute come from Graph, not the cache.
    pub fn ask_afresh(&self) {
        self.state.lock().afresh = true;
    }

    pub(crate) fn clear(&self, segments: &[&str]) {
        self.state.lock().asked.clear();
        // Looked up again, since the user may have been forgotten while the write was under way.
        let user = self.cache().user(&self.transport.user.key);
        self.cache().clear(&user, segments);
    }

    /// A small reply, as a tree.
    pub async fn json(&self, request: Request) -> Result<Arc<Value>, GraphError> {
        let json = self.text(request).await?;
        self.reserve(json.tree_size())?;
        Ok(Arc::new(json.parse().ok_or(ErrorKind::Unreadable)?))
    }

    pub async fn text(&self, request: Request) -> Outcome {
        self.text_for(Purpose::LookUp, request).await
    }

    pub(crate) async fn text_for(&self, purpose: Purpose, request: Request) -> Outcome {
        let label = request.label();
        if label.key.len() > LONGEST_REQUEST {
            return Err(ErrorKind::BadPath.into());
        }
        let (forerunner, card) = (request.forerunner.clone(), Some(self.card.clone()));
        self.ask(purpose, label, forerunner, |queue, deliver| {
            self.card.count_call()?;
            queue.push(Call {
                request,
                deliver,
                card,
            });
            Ok(())
        })
        .await
    }

    pub async fn one<T: DeserializeOwned>(
        &self,
        request: Request,
    ) -> Result<Resource<T>, GraphError> {
        self.read(self.text(request).await?)
    }

    pub(crate) async fn gathered<T: DeserializeOwned>(
        &self,
        gather: &'static Gather,
        key: &str,
    ) -> Result<Option<Resource<T>>, GraphError> {
        let key = key.to_ascii_lowercase();
        let label = Label {
            key: format!("{} {key}", gather.name),
            path: gather.name.to_owned(),
            lane: Lane::General,
            life: gather.life,
            outlasts: gather.outlasts,
        };
        let item = self
            .ask(Purpose::Ornament, label, None, |queue, deliver| {
                if queue.needs_another_call(gather) {
                    self.card.count_call()?;
                }
                queue.gather(gather, key, deliver);
                Ok(())
            })
            .await?;
        (!item.is_null()).then(|| self.read(item)).transpose()
    }

    pub(crate) fn cache(&self) -> &Cache {
        &self.transport.graph.0.cache
    }

    pub(crate) fn fresh(&self, key: &str, life: Duration) -> Option<Held<Packed>> {
        let Transport {
            user, found_cache, ..
        } = &*self.transport;
        self.cache().fresh(user, found_cache, key, life)
    }

    pub(crate) fn unpack(&self, Held { outcome, fetched }: Held<Packed>) -> Held {
        let outcome = outcome.and_then(|packed| self.unpacked.get(&packed, self.meter()));
        Held { outcome, fetched }
    }

    /// Boxed, since every component's future holds many of these, and those are built on the stack.
    fn ask<'a>(
        &'a self,
        purpose: Purpose,
        label: Label,
        forerunner: Option<String>,
        queue: impl FnOnce(&mut Queue, Deliver) -> Result<(), GraphError> + Send + 'a,
    ) -> BoxFuture<'a, Outcome> {
        let asking = Box::pin(async move {
            if let Some(limit) = self.limit_reached().filter(|limit| limit.is_for_memory()) {
                return Err(limit.into());
            }
            match self.newest_or_last(purpose, label, forerunner, queue).await {
                // Each reader pays for what it makes of a reply, or one could be read without end.
                Ok(json) => Ok(self.reserve(json.size()).map(|()| json)?),
                Err(error) if error.kind.is_for_memory() && purpose != Purpose::Ornament => {
                    Err(self.stop(error.kind).into())
                }
                failed => failed,
            }
        });
        // A refusal stops the card, which is the first thing that the future looks at.
        let _ = self.reserve(size_of_val(&*asking));
        asking
    }

    async fn newest_or_last(
        &self,
        purpose: Purpose,
        label: Label,
        forerunner: Option<String>,
        queue: impl FnOnce(&mut Queue, Deliver) -> Result<(), GraphError>,
    ) -> Outcome {
        let reading = match self.is_aside {
            true => Purpose::Ornament,
            false => purpose,
        };
        // Most reads of most pages end here, with no timer and no look for last data.
        if let Some(Source::Cache(held)) = self.source(purpose, &label, false)
            && held.outcome.is_ok()
        {
            let held = self.unpack(held);
            self.readings.lock().note(reading, &held);
            return held.outcome;
        }
        let last_data = || {
            let keys = [Some(&label.key), forerunner.as_ref()]
                .into_iter()
                .flatten();
            keys.filter(|_| self.takes_last_data)
                .find_map(|key| self.cache().last_data(&self.transport.user, key))
        };
        let has_last_data = last_data().is_some();
        let mut newest = std::pin::pin!(self.newest(purpose, &label, has_last_data, queue));
        let in_time = match has_last_data {
            true => tokio::time::timeout(self.patience(), &mut newest)
                .await
                .ok(),
            false => Some(newest.as_mut().await),
        };
        self.state.lock().graph_is_slow |= in_time.is_none();

        let is_settled = in_time.as_ref().is_some_and(|held| {
            let failure = held.outcome.as_ref().err();
            !failure.is_some_and(|error| error.kind.is_passing())
        });
        // Looked for again, since a refusal may have withdrawn it meanwhile.
        if !is_settled && let Some(held) = last_data().map(|held| self.unpack(held)) {
            self.readings.lock().note_last_data(reading, &held);
            return held.outcome;
        }
        let held = match in_time {
            Some(held) => held,
            None => newest.await,
        };
        self.readings.lock().note(reading, &held);
        held.outcome
    }

    fn patience(&self) -> Duration {
        let patience = self.transport.graph.0.options.patience;
        match self.state.lock().graph_is_slow {
            true => patience.mul_f32(SECOND_PATIENCE),
            false => patience,
        }
    }

    /// From the cache if it is fresh there, or else from Graph.
    async fn newest(
        &self,
        purpose: Purpose,
        label: &Label,
        renews: bool,
        queue: impl FnOnce(&mut Queue, Deliver) -> Result<(), GraphError>,
    ) -> Held {
        let outcome = loop {
            let answer = match self.source(purpose, label, renews) {
                Some(Source::Cache(held)) => return self.unpack(held),
                Some(Source::Renewal(answer)) => match answer.await {
                    // It is the other request that has run out.
                    Ok(Err(error)) if error.kind.is_for_memory() => continue,
                    Ok(outcome) => break outcome,
                    Err(oneshot::Canceled) => continue,
                },
                Some(Source::Call(answer)) => match answer.await {
                    Ok(outcome) => break outcome,
                    Err(oneshot::Canceled) => continue,
                },
                None => match self.call(label, renews, queue) {
                    Ok(answer) => answer,
                    Err(error) => break Err(error),
                },
            };
            break answer
                .await
                .unwrap_or_else(|_| Err(ErrorKind::Unavailable.into()));
        };
        let fetched = (self.cache().now)();
        Held { outcome, fetched }
    }

    fn source(&self, purpose: Purpose, label: &Label, renews: bool) -> Option<Source> {
        let (state, user) = (self.state.lock(), &self.transport.user);
        let is_dropped = |answer: &Answer| matches!(answer.peek(), Some(Err(oneshot::Canceled)));
        if let Some(answer) = state
            .asked
            .get(&label.key)
            .filter(|answer| !is_dropped(answer))
        {
            return Some(Source::Call(answer.clone()));
        }
        let afresh = state.afresh && (purpose == Purpose::Main || label.life <= DEFAULT_LIFE);
        if !afresh && let Some(held) = self.fresh(&label.key, label.life) {
            return Some(Source::Cache(held));
        }
        let renewal = user.renewals.lock().get(&label.key).cloned();
        renewal.filter(|_| renews).map(Source::Renewal)
    }

    fn call(
        &self,
        label: &Label,
        renews: bool,
        queue: impl FnOnce(&mut Queue, Deliver) -> Result<(), GraphError>,
    ) -> Result<Answer, GraphError> {
        let (sender, receiver) = oneshot::channel();
        let answer = receiver.shared();
        let Transport { graph, user, .. } = Transport::clone(&self.transport);
        let key = label.key.clone();
        let listing = renews.then(|| {
            user.renewals.lock().insert(key.clone(), answer.clone());
            Listing {
                user: user.clone(),
                key: key.clone(),
            }
        });
        // A tuple drops in order, so nobody finds a call listed after it has been cancelled.
        let (pending, label) = ((listing, sender), label.clone());
        let writes = user.writes();
        let deliver = move |outcome: Outcome| {
            let whole = pending;
            match &outcome {
                Err(error) if error.kind.is_for_memory() => {}
                Err(error) if error.kind.is_passing() => graph.0.cache.doubt(&user, &label.key),
                _ => graph.0.cache.put_since(writes, &user, label, &outcome),
            }
            drop(whole.0);
            let _ = whole.1.send(outcome);
        };
        let mut state = self.state.lock();
        queue(&mut state.queue, Box::new(deliver))?;
        state.asked.insert(key, answer.clone());
        Ok(answer)
    }

    /// Turns all that is queued into round trips.
    pub(crate) fn dispatch(&self) -> Vec<BoxFuture<'static, ()>> {
        let queue = std::mem::take(&mut self.state.lock().queue);
        let send = |calls| Transport::clone(&self.transport).send(calls).boxed();
        queue.into_batches().map(send).collect()
    }
}
