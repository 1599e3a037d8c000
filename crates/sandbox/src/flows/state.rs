//! What Power Automate and Dataverse remember.

use std::collections::HashSet;

use parking_lot::Mutex;
use serde_json::Value;
use tokio::sync::watch;

use super::catalog::{FLOWS, Mode};
use crate::MAYA_ID;
use crate::company::Person;
use crate::control::{FlowCall, StrayRequest};
use crate::random::{fresh_guid, opaque_token};

pub struct Origins {
    pub triggers: String,
    pub dataverse: String,
    /// A host that no configuration lists.
    pub unlisted: String,
}

pub struct Flows {
    pub origins: Origins,
    pub state: Mutex<State>,
    /// Wakes the replies that are being held.
    pub changed: watch::Sender<()>,
}

#[derive(Default)]
pub struct State {
    /// In the order of the catalog.
    pub triggers: [Trigger; FLOWS.len()],
    pub runs: Vec<Run>,
    pub calls: Vec<FlowCall>,
    pub strays: Vec<StrayRequest>,
    /// The ids of those who may not read the workflow table.
    pub denied: HashSet<String>,
}

pub struct Trigger {
    /// Counts rotations of the URL.
    pub generation: u32,
    pub signature: String,
    pub held: bool,
    pub callback_elsewhere: bool,
    pub location_elsewhere: bool,
    /// The ids that the named-users mode admits.
    pub named_users: Vec<String>,
}

impl Default for Trigger {
    fn default() -> Self {
        Self {
            generation: 0,
            signature: opaque_token(""),
            held: false,
            callback_elsewhere: false,
            location_elsewhere: false,
            named_users: vec![MAYA_ID.into()],
        }
    }
}

impl Trigger {
    pub fn path(&self, flow: usize) -> String {
        let id = format!("66666666{:012x}{:012x}", self.generation, flow + 1);
        format!("/powerautomate/automations/direct/cu/07/workflows/{id}")
    }
}

pub struct Run {
    pub id: String,
    pub flow: usize,
    pub signature: String,
    /// Whom the body named as its caller.
    pub owner: Option<&'static Person>,
    pub outcome: Result<Value, String>,
    looks: u32,
}

impl State {
    pub fn begin(
        &mut self,
        flow: usize,
        owner: Option<&'static Person>,
        outcome: Result<Value, String>,
    ) -> &Run {
        self.runs.push(Run {
            id: fresh_guid(),
            flow,
            signature: opaque_token(""),
            owner,
            outcome,
            looks: 0,
        });
        &self.runs[self.runs.len() - 1]
    }

    /// A run ends at the second look, unless its flow is held.
    pub fn look_at(&mut self, run: usize) -> Option<Result<Value, String>> {
        let run = &mut self.runs[run];
        if run.looks == 0 || !self.triggers[run.flow].held {
            run.looks = run.looks.saturating_add(1);
        }
        (run.looks >= 2).then(|| run.outcome.clone())
    }
}

impl Flows {
    pub fn new(origins: Origins) -> Self {
        Self {
            origins,
            state: Mutex::default(),
            changed: watch::Sender::new(()),
        }
    }

    pub fn trigger_url(&self, flow: usize) -> String {
        self.trigger_url_at(&self.origins.triggers, flow)
    }

    pub fn trigger_url_at(&self, origin: &str, flow: usize) -> String {
        let trigger = &self.state.lock().triggers[flow];
        let url = format!(
            "{origin}{}/triggers/manual/paths/invoke?api-version=1",
            trigger.path(flow)
        );
        match FLOWS[flow].mode {
            Mode::Signed => format!(
                "{url}&sp=%2Ftriggers%2Fmanual%2Frun&sv=1.0&sig={}",
                trigger.signature
            ),
            Mode::Tenant | Mode::NamedUsers => url,
        }
    }

    pub fn origin(&self, elsewhere: bool) -> &str {
        if elsewhere {
            &self.origins.unlisted
        } else {
            &self.origins.triggers
        }
    }

    pub async fn released(&self, flow: usize) {
        let mut changes = self.changed.subscribe();
        while self.state.lock().triggers[flow].held {
            changes.changed().await.ok();
        }
    }

    /// Signatures stay, so that the URLs first handed out work again.
    pub fn reset(&self) {
        let mut state = self.state.lock();
        let old = std::mem::take(&mut *state);
        for (trigger, old) in state.triggers.iter_mut().zip(old.triggers) {
            trigger.signature = old.signature;
        }
        self.changed.send_replace(());
    }
}
