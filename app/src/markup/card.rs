//! A card is the unit of failure: it has its own budget, and a limit stops it and nothing else.

use std::sync::{Arc, OnceLock, atomic::Ordering};

use dayboard_expression::{Budget, EvalError, Value};
use dayboard_graph::ErrorKind;

use crate::{Cx, Html, ui};

/// What a component or a row of a list is taken to cost, with its output.
const ITEM_BYTES: usize = 2048;
const MOST_SAVED_STEPS: usize = 8_000_000;

#[derive(Default)]
pub(crate) struct Card {
    pub budget: Arc<Budget>,
    limit_reached: OnceLock<String>,
    fault_logged: OnceLock<()>,
}

impl Cx {
    pub(crate) async fn card<F: Future<Output = Html>>(
        &self,
        render: impl FnOnce(Cx) -> F,
    ) -> Html {
        let mut cx = self.clone();
        cx.card = Arc::default();
        cx.graph = self.graph.for_card();
        let content = render(cx.clone()).await;
        let too_many_calls = cx
            .graph
            .is_past_limit()
            .then(|| ErrorKind::TooManyCalls.to_string());
        match cx.card.limit_reached.get().cloned().or(too_many_calls) {
            Some(limit) => {
                tracing::warn!(page = cx.page.name, "a card was stopped: {limit}");
                ui::stopped(&limit)
            }
            None => content,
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
        if self.saved_steps.load(Ordering::Relaxed) > MOST_SAVED_STEPS {
            return Err(EvalError::Limit(
                "the saved templates of one page may take 8 million steps together".into(),
            ));
        }
        let before = self.card.budget.steps_left();
        let result = run();
        self.saved_steps
            .fetch_add(before - self.card.budget.steps_left(), Ordering::Relaxed);
        result
    }

    pub(crate) fn is_stopped(&self) -> bool {
        self.card.limit_reached.get().is_some()
    }

    /// Charges for rendering so many items. False means that the card has been stopped.
    pub(crate) fn afford(&self, items: usize) -> bool {
        self.within_limits(self.card.budget.bytes(items.saturating_mul(ITEM_BYTES)));
        !self.is_stopped()
    }

    /// JSON as a template's value. The copy is charged, since the cache can hand out one reply many times.
    pub(crate) fn value(&self, json: &serde_json::Value) -> Value {
        if self.afford_copy(json) {
            json.into()
        } else {
            Value::Null
        }
    }

    pub(crate) fn afford_copy(&self, json: &serde_json::Value) -> bool {
        !self.is_stopped()
            && self
                .within_limits(self.card.budget.bytes(size_of_json(json)))
                .is_some()
    }

    /// Once for each card, or a loop would flood the log.
    pub(crate) fn log_fault(&self, fault: &str) {
        if self.card.fault_logged.set(()).is_ok() {
            tracing::warn!("{fault}");
        }
    }
}

fn size_of_json(json: &serde_json::Value) -> usize {
    size_of::<Value>()
        + match json {
            serde_json::Value::String(text) => text.len(),
            serde_json::Value::Array(items) => items.iter().map(size_of_json).sum(),
            serde_json::Value::Object(fields) => fields
                .iter()
                .map(|(name, value)| name.len() + size_of_json(value))
                .sum(),
            _ => 0,
        }
}
