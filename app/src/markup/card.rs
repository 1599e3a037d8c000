//! A card is the unit of failure: it has its own budget, and a limit stops it and nothing else.

use std::{
    future::poll_fn,
    pin::pin,
    sync::{Arc, OnceLock, atomic::Ordering},
    task::Poll,
};

use dayboard_expression::{Budget, EvalError, Value};
use dayboard_graph::{ErrorKind, Json, Loader};

use crate::{Cx, Html, ui};

/// What a component or a row of a list is taken to cost, with its output.
const ITEM_BYTES: usize = 2048;
/// A card's budget counts contents. The allocator's overhead, and the copies of output made while
/// it is nested, bring that to about this much memory.
const MEMORY_PER_BUDGET_BYTE: usize = 3;
const MOST_SAVED_STEPS: usize = 8_000_000;

pub(crate) struct Card {
    pub budget: Arc<Budget>,
    limit_reached: OnceLock<String>,
    fault_logged: OnceLock<()>,
}

impl Card {
    /// What it spends counts against the request's memory too.
    pub fn new(graph: Loader) -> Self {
        let budget = Budget::default().also_charging(move |bytes| {
            let reserved = graph.reserve(bytes.saturating_mul(MEMORY_PER_BUDGET_BYTE));
            reserved.map_err(|limit| limit.to_string())
        });
        Self {
            budget: Arc::new(budget),
            limit_reached: OnceLock::new(),
            fault_logged: OnceLock::new(),
        }
    }
}

impl Cx {
    pub(crate) async fn card<F: Future<Output = Html>>(
        &self,
        render: impl FnOnce(Cx) -> F,
    ) -> Html {
        let cx = self.in_new_card();
        let content = {
            let mut render = pin!(render(cx.clone()));
            // A stopped card shows none of its content, so it waits for none.
            poll_fn(|task| match render.as_mut().poll(task) {
                Poll::Pending if cx.is_stopped() => Poll::Ready(Html::default()),
                other => other,
            })
            .await
        };
        cx.end_card(content)
    }

    /// A card that waits for nothing.
    pub(crate) fn card_at_once(&self, render: impl FnOnce(&Cx) -> Html) -> Html {
        let cx = self.in_new_card();
        cx.end_card(render(&cx))
    }

    fn in_new_card(&self) -> Self {
        let mut cx = self.clone();
        cx.graph = self.graph.for_card();
        cx.card = Arc::new(Card::new(cx.graph.clone()));
        cx
    }

    fn end_card(&self, content: Html) -> Html {
        let content = Some(content).filter(|_| !self.is_stopped());
        let size = content.as_ref().map_or(0, |content| content.as_str().len());
        if let (Ok(()), Some(content)) = (self.graph.end_card(size), content) {
            return content;
        }
        self.graph.abandon_card();
        let of_request = self.graph.limit_reached();
        let limit = of_request.map(|limit| limit.to_string());
        let limit = limit.or_else(|| self.card.limit_reached.get().cloned());
        let limit = limit.unwrap_or_default();
        tracing::warn!(page = self.page.name, "a card was stopped: {limit}");
        match of_request {
            Some(ErrorKind::Busy) => ui::busy(),
            Some(ErrorKind::TooMuchData) => ui::too_much_data(self),
            _ => ui::stopped(&limit),
        }
    }

    /// A card that is the whole of a response, with a note if its data is old.
    pub(crate) async fn card_alone<F: Future<Output = Html>>(
        &self,
        render: impl FnOnce(Cx) -> F,
    ) -> Html {
        let content = self.graph.drive(Box::pin(self.card(render))).await;
        ui::with_age_note(content, self.graph.freshness())
    }

    /// `None` for a failure. If it is a limit, the card's output will be replaced by its name.
    pub(crate) fn within_limits<T>(&self, result: Result<T, EvalError>) -> Option<T> {
        match result {
            Ok(value) => return Some(value),
            Err(EvalError::Limit(limit)) => drop(self.card.limit_reached.set(limit)),
            Err(EvalError::Failed(fault)) => self.log_fault(&fault),
        }
        None
    }

    /// Runs saved markup. Anyone can fill their page with cards, each with a budget of its own, so
    /// the page has a cap as well.
    pub(crate) fn as_saved<T>(
        &self,
        run: impl FnOnce() -> Result<T, EvalError>,
    ) -> Result<T, EvalError> {
        if self.shared.saved_steps.load(Ordering::Relaxed) > MOST_SAVED_STEPS {
            return Err(EvalError::Limit(
                "the saved templates of one page may take 8 million steps together".into(),
            ));
        }
        let before = self.card.budget.steps_left();
        let result = run();
        self.shared
            .saved_steps
            .fetch_add(before - self.card.budget.steps_left(), Ordering::Relaxed);
        result
    }

    pub(crate) fn is_stopped(&self) -> bool {
        self.card.limit_reached.get().is_some() || self.graph.limit_reached().is_some()
    }

    /// Charges for rendering so many items. False means that the card has been stopped.
    pub(crate) fn afford(&self, items: usize) -> bool {
        self.afford_bytes(items.saturating_mul(ITEM_BYTES))
    }

    pub(crate) fn afford_bytes(&self, bytes: usize) -> bool {
        self.within_limits(self.card.budget.bytes(bytes));
        !self.is_stopped()
    }

    /// As [`Self::afford_bytes`], for memory that only the request's limit bounds.
    pub(crate) fn reserve(&self, bytes: usize) -> bool {
        !self.is_stopped() && self.graph.reserve(bytes).is_ok()
    }

    /// Charges for the state of a future, which can be many times its output.
    pub(crate) fn reserve_for(&self, future: &(impl Future + ?Sized)) {
        self.reserve(size_of_val(future));
    }

    /// JSON as a template's value. The copy is charged, since one reply can be read many times.
    pub(crate) fn value(&self, json: &Json) -> Value {
        let read = || Value::from_json_text(json.as_bytes(), &self.card.budget);
        let value = (!self.is_stopped()).then(|| self.within_limits(read()));
        value.flatten().unwrap_or(Value::Null)
    }

    /// JSON as a tree that is kept, or of any size. Null once the card is stopped.
    pub(crate) fn tree(&self, json: &Json) -> serde_json::Value {
        match self.reserve(json.tree_size()) {
            true => json.to_tree(),
            false => serde_json::Value::Null,
        }
    }

    /// Once for each card, or a loop would flood the log.
    pub(crate) fn log_fault(&self, fault: &str) {
        if self.card.fault_logged.set(()).is_ok() {
            tracing::warn!("{fault}");
        }
    }
}
