//! Waiting, and keeping a slow answer from replacing a newer one.

use std::{cell::RefCell, time::Duration};

use futures::{
    FutureExt,
    channel::oneshot,
    future::{AbortHandle, abortable},
};
use leptos::prelude::{document, set_timeout};
use web_sys::js_sys::Math;

pub fn spawn<T: 'static>(work: impl Future<Output = T> + 'static) {
    wasm_bindgen_futures::spawn_local(work.map(drop).boxed_local());
}

pub async fn sleep(pause: Duration) {
    let (done, waiting) = oneshot::channel();
    set_timeout(move || _ = done.send(()), pause);
    _ = waiting.await;
}

/// Until then Leptos may still move a card into its place, which nothing must disturb.
pub fn is_streaming() -> bool {
    document().ready_state() == "loading"
}

/// The key by which the server carries out a write once. It is no secret.
pub fn new_key() -> String {
    let part = || (Math::random() * f64::from(u32::MAX)) as u32;
    format!("{}-{}-{}", part(), part(), part())
}

/// Runs one piece of work at a time. Starting another drops the one before, and its request.
#[derive(Default)]
pub struct Latest(RefCell<Option<AbortHandle>>);

impl Latest {
    /// `None` if it was stopped or overtaken.
    pub async fn run<T>(&self, work: impl Future<Output = T>) -> Option<T> {
        self.stop();
        let (work, handle) = abortable(work);
        self.0.replace(Some(handle));
        let outcome = work.await.ok()?;
        self.0.take();
        Some(outcome)
    }

    pub fn stop(&self) {
        if let Some(handle) = self.0.take() {
            handle.abort();
        }
    }

    pub fn is_running(&self) -> bool {
        self.0.borrow().is_some()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_answer_that_was_overtaken_is_never_used() {
        let latest = Latest::default();
        let ((early, first), (late, second)) = (oneshot::channel(), oneshot::channel());
        let (mut first, mut second) = (
            latest.run(first).boxed_local(),
            latest.run(second).boxed_local(),
        );
        assert_eq!(
            ((&mut first).now_or_never(), (&mut second).now_or_never()),
            (None, None)
        );

        early.send("old").unwrap();
        assert_eq!(first.now_or_never(), Some(None));
        assert!(latest.is_running());
        late.send("new").unwrap();
        assert_eq!(second.now_or_never(), Some(Some(Ok("new"))));
        assert!(!latest.is_running());
    }
}
