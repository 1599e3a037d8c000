//! Decides when queued calls leave: at the moment nothing else can move.
//!
//! No timer is involved, so the same page always makes the same batches.

use std::{
    future::poll_fn,
    pin::pin,
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
    },
    task::{Context, Poll, Wake, Waker},
};

use futures::{StreamExt, stream::FuturesUnordered, task::AtomicWaker};
use tracing::Instrument;

use crate::Loader;

/// Passes a wake-up on, and notes that there was one.
#[derive(Default)]
struct NotingWaker {
    woken: AtomicBool,
    task: AtomicWaker,
}

impl Wake for NotingWaker {
    fn wake(self: Arc<Self>) {
        self.woken.store(true, Ordering::SeqCst);
        self.task.wake();
    }
}

impl Loader {
    /// Runs `work`, sending what it has asked of this loader each time all of it is waiting.
    pub async fn drive<T>(&self, work: impl Future<Output = T>) -> T {
        let mut work = pin!(work);
        let mut round_trips = FuturesUnordered::new();
        let noting = Arc::new(NotingWaker::default());
        let waker = Waker::from(noting.clone());
        let result = poll_fn(|task| {
            loop {
                while let Poll::Ready(Some(())) = round_trips.poll_next_unpin(task) {}
                noting.task.register(task.waker());
                noting.woken.store(false, Ordering::SeqCst);
                if let Poll::Ready(result) = work.as_mut().poll(&mut Context::from_waker(&waker)) {
                    return Poll::Ready(result);
                }
                // Work that only yielded has more to ask for.
                if noting.woken.load(Ordering::SeqCst) {
                    return Poll::Pending;
                }
                let leaving = self.dispatch();
                if leaving.is_empty() {
                    return Poll::Pending;
                }
                round_trips.extend(leaving);
            }
        })
        .await;
        // Work that made do with last data leaves its calls under way. If they ended here, a slow
        // Graph would never get to renew anything.
        if !round_trips.is_empty() {
            tokio::spawn(round_trips.collect::<()>().in_current_span());
        }
        result
    }
}
