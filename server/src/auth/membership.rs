//! The groups a person is in. They come from Graph, since a token lists at most 200.

use std::collections::HashSet;
use std::sync::Arc;
use std::time::Duration;

use dayboard_graph::Graph;
use futures::FutureExt;
use futures::future::{BoxFuture, Shared};
use tokio::sync::OnceCell;
use tokio::time::timeout;
use tracing::Instrument;

use super::SignedIn;

const LONGEST_WAIT_FOR_A_PAGE: Duration = Duration::from_secs(2);

type GroupIds = Arc<HashSet<String>>;

/// One look-up. If it fails, the person counts as a member of nothing.
pub(crate) struct Membership {
    answer: Shared<BoxFuture<'static, GroupIds>>,
    in_time: OnceCell<GroupIds>,
}

impl Membership {
    /// In a task and with a loader of its own, so that an answer too late for this page is
    /// cached for the next.
    pub fn look_up(graph: &Graph, user: &SignedIn) -> Self {
        let graph = graph.loader(&user.key, user.tokens.clone());
        let ask = async move {
            let ids = graph.drive(graph.my_transitive_group_ids()).await;
            Arc::new(ids.unwrap_or_else(|error| {
                tracing::warn!(%error, "cannot read a person's groups, so none count");
                HashSet::new()
            }))
        };
        let task = tokio::spawn(ask.in_current_span());
        Self {
            answer: task.map(Result::unwrap_or_default).boxed().shared(),
            in_time: OnceCell::new(),
        }
    }

    /// Waits once, so that all of a page goes by the same answer.
    pub async fn in_time_for_a_page(&self) -> GroupIds {
        let wait = || timeout(LONGEST_WAIT_FOR_A_PAGE, self.however_late());
        let answer = self
            .in_time
            .get_or_init(|| wait().map(Result::unwrap_or_default));
        answer.await.clone()
    }

    pub async fn however_late(&self) -> GroupIds {
        self.answer.clone().await
    }
}
