//! Keeps one person's pages from taking the whole server.
//!
//! Templates are evaluated on the async workers. A cap on renders alone would not protect those:
//! it must be high enough for renders that only wait for Graph, and so above the number of cores.
//! A person's renders therefore also take turns, and compute on one worker at a time.

use std::num::NonZeroU32;
use std::pin::pin;
use std::sync::Arc;
use std::task::Poll;
use std::time::Duration;

use dayboard_graph::UserKey;
use moka::sync::Cache;
use tokio::sync::{OwnedSemaphorePermit, Semaphore};

use super::metrics::Metrics;
use super::rate_limit::TooMany;

const WAITING_PER_PERMIT: usize = 3;
const IDLE_LIFE: Duration = Duration::from_secs(10 * 60);

pub struct Renders {
    per_user: Option<NonZeroU32>,
    lanes: Cache<UserKey, Lane>,
    metrics: Arc<Metrics>,
}

#[derive(Clone)]
struct Lane {
    /// For those that run and those that wait.
    tickets: Arc<Semaphore>,
    permits: Arc<Semaphore>,
    turn: Arc<Semaphore>,
}

/// Lets one render run, until it is dropped. Empty if the cap is off.
pub struct RenderPermit(Option<Held>);

struct Held {
    turn: Arc<Semaphore>,
    _permits: [OwnedSemaphorePermit; 2],
}

impl Renders {
    pub fn new(per_user: Option<NonZeroU32>, metrics: Arc<Metrics>) -> Self {
        Self {
            lanes: Cache::builder().time_to_idle(IDLE_LIFE).build(),
            per_user,
            metrics,
        }
    }

    /// Waits for a permit, unless too many of this person's requests are waiting already.
    pub async fn acquire(&self, user: &UserKey) -> Result<RenderPermit, TooMany> {
        let Some(permits) = self.per_user.map(|most| most.get() as usize) else {
            return Ok(RenderPermit(None));
        };
        let lane = self.lanes.get_with_by_ref(user, || Lane {
            tickets: Arc::new(Semaphore::new(permits * (1 + WAITING_PER_PERMIT))),
            permits: Arc::new(Semaphore::new(permits)),
            turn: Arc::new(Semaphore::new(1)),
        });
        let refuse = || {
            self.metrics.count_rate_limited("renders");
            let wait = Duration::from_secs(4);
            TooMany { wait }
        };
        let ticket = lane.tickets.try_acquire_owned().map_err(|_| refuse())?;
        let permit = lane.permits.acquire_owned().await.map_err(|_| refuse())?;
        Ok(RenderPermit(Some(Held {
            turn: lane.turn,
            _permits: [ticket, permit],
        })))
    }
}

impl RenderPermit {
    /// Holds the person's turn while `render` computes, and not while it waits. Calls must not nest.
    pub async fn run<T>(&self, render: impl Future<Output = T>) -> T {
        let Some(Held { turn, .. }) = &self.0 else {
            return render.await;
        };
        let mut render = pin!(render);
        loop {
            let must_wait = turn.available_permits() == 0;
            let held = turn.acquire().await;
            if must_wait {
                // Turns handed straight on would keep a worker from looking at the network.
                tokio::task::yield_now().await;
            }
            if let Poll::Ready(output) = futures::poll!(&mut render) {
                return output;
            }
            drop(held);
            futures::pending!();
        }
    }
}

#[cfg(test)]
mod tests {
    use std::sync::mpsc;

    use futures::FutureExt;
    use tokio::sync::oneshot;

    use super::*;

    fn user(name: &str) -> UserKey {
        UserKey {
            tenant_id: "tenant".into(),
            object_id: name.into(),
        }
    }

    fn renders(per_user: u32) -> Renders {
        Renders::new(NonZeroU32::new(per_user), Arc::new(Metrics::new()))
    }

    #[tokio::test]
    async fn past_the_cap_a_few_wait_and_the_rest_are_refused() {
        let (renders, ana) = (renders(1), user("ana"));
        let first = renders.acquire(&ana).await;
        let mut waiting = [(); WAITING_PER_PERMIT].map(|()| renders.acquire(&ana).boxed());
        assert!(waiting.iter_mut().all(|one| one.now_or_never().is_none()));
        assert!(renders.acquire(&ana).await.is_err());
        assert!(renders.acquire(&user("ben")).await.is_ok());

        drop(first);
        for next in waiting {
            assert!(next.await.is_ok());
        }
    }

    #[tokio::test(flavor = "multi_thread", worker_threads = 2)]
    async fn a_person_computes_one_render_at_a_time_and_holds_up_nobody_else() {
        let renders = renders(8);
        let permit = async |name| renders.acquire(&user(name)).await.ok().unwrap();
        let (started, has_started) = oneshot::channel();
        let (finish, may_finish) = mpsc::channel();
        let heavy = permit("ana").await;
        let blocks_its_worker = async move {
            started.send(()).unwrap();
            may_finish.recv().unwrap()
        };
        tokio::spawn(async move { heavy.run(blocks_its_worker).await });
        has_started.await.unwrap();

        let second = permit("ana").await;
        let mut second = second.run(async { 2 }).boxed();
        assert_eq!((&mut second).now_or_never(), None);
        assert_eq!(permit("ben").await.run(async { 3 }).now_or_never(), Some(3));
        finish.send(()).unwrap();
        assert_eq!(second.await, 2);
    }

    #[tokio::test]
    async fn a_render_that_waits_gives_up_its_turn() {
        let renders = renders(8);
        let permit = async || renders.acquire(&user("ana")).await.ok().unwrap();
        let (first, second) = (permit().await, permit().await);
        let (send, receive) = oneshot::channel();
        let mut waiting = first.run(receive).boxed();
        assert!((&mut waiting).now_or_never().is_none());
        assert!(second.run(async { send.send(7) }).now_or_never().is_some());
        assert_eq!(waiting.await, Ok(7));
    }
}
