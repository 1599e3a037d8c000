//! Power Automate flows and their runs, as pages see them. A trigger's URL never comes here.

mod field;
mod form;
mod pages;
mod picked;
mod run;

use std::sync::Arc;

pub use dayboard_model::RunError;
use futures::{
    FutureExt,
    future::{BoxFuture, Shared},
};
use jiff::Timestamp;
use serde_json::Value;

pub use self::{
    form::Form,
    pages::{AllRunsPage, DrawnPanel, FlowsPage, History, OwnRuns, Panel, PanelPage},
};
use crate::{
    app::{FLOW_FORM, FLOW_RUN},
    links::Link,
};

/// The flows that the viewer may run. An audience may take Graph to judge, so they are looked up
/// only once something asks. The default is a deployment without flows.
#[derive(Clone, Debug, Default)]
pub struct Flows(Option<Shared<BoxFuture<'static, Arc<[Flow]>>>>);

impl Flows {
    pub fn new(available: impl Future<Output = Vec<Flow>> + Send + 'static) -> Self {
        Self(Some(available.map(Arc::from).boxed().shared()))
    }

    pub fn are_configured(&self) -> bool {
        self.0.is_some()
    }

    pub(crate) async fn all(&self) -> Arc<[Flow]> {
        match self.0.clone() {
            Some(available) => available.await,
            None => Arc::default(),
        }
    }

    pub async fn named(&self, name: &str) -> Option<Flow> {
        let all = self.all().await;
        all.iter().find(|flow| flow.name == name).cloned()
    }
}

pub(crate) fn form_link(flow: &str) -> Link {
    FLOW_FORM.link_to(flow)
}

pub fn run_href(id: &str) -> String {
    FLOW_RUN.link_to(id).href()
}

/// A flow that the viewer may run.
#[derive(Clone, Debug, PartialEq)]
pub struct Flow {
    pub name: String,
    pub title: String,
    pub description: Option<String>,
    /// The JSON Schema of its input.
    pub input: Value,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RunState {
    Starting,
    Running,
    Completed,
    Failed,
    /// The call may or may not have arrived.
    Unknown,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Run {
    pub id: String,
    pub flow: String,
    pub title: String,
    pub caller_name: String,
    pub caller_username: String,
    pub state: RunState,
    pub input: Value,
    pub result: Option<Value>,
    pub error: Option<RunError>,
    pub started_at: Timestamp,
    pub finished_at: Option<Timestamp>,
}
