//! What every write has in common.
//!
//! ```text
//! async fn send(renderer: &Renderer, form: Draft) -> ActionResult {
//!     let action = Action::begin(renderer, Feature::X, &form.key).await?.typed(&form.text);
//!     if form.text.is_empty() {
//!         return action.refuse("Write something first.").await;
//!     }
//!     let result = renderer.graph.write(…).await;
//!     action.finish(result, "Sent").await
//! }
//! ```

use std::sync::Arc;

use axum::http::StatusCode;
use dayboard_app::Feature;
use dayboard_graph::{GraphError, UserKey};
use serde_json::Value;

use super::error::ActionError;
use crate::features::pages::{PageState, Renderer};
use crate::http::ServerError;

const LONGEST_KEY: usize = 64;
pub(super) const INCOMPLETE: &str = "The form is incomplete. Reload the page and try again.";

pub(super) type ActionResult = Result<Done, ActionError>;

pub(super) struct Done {
    pub message: String,
    /// Graph's reply.
    pub value: Option<Arc<Value>>,
    /// Where a plain form goes, in place of the page that it came from.
    pub next_page: Option<String>,
}

pub(super) struct Action<'a> {
    renderer: &'a Renderer,
    feature: Feature,
    key: &'a str,
    typed: Option<String>,
    announcement: Announcement,
}

impl<'a> Action<'a> {
    /// Refuses unless the feature is on and no request has used `key`.
    pub async fn begin(
        renderer: &'a Renderer,
        feature: Feature,
        key: &'a str,
    ) -> Result<Self, ActionError> {
        let (app, user) = (renderer.state.clone(), renderer.access.user.key.clone());
        if !app.config.features.contains(feature) {
            return Err(ActionError::feature_off(feature));
        }
        if !(1..=LONGEST_KEY).contains(&key.len()) {
            return Err(ActionError::bad_input(INCOMPLETE));
        }
        let claimed = app.storage.action_keys.claim(&user, key, app.clock.now());
        if !claimed.await.map_err(ServerError::from)? {
            return Err(ActionError::repeated());
        }
        Ok(Self {
            renderer,
            feature,
            key,
            typed: None,
            announcement: Announcement(Some((app, user))),
        })
    }

    /// What an error page hands back.
    pub fn typed(mut self, text: &str) -> Self {
        self.typed = Some(text.to_owned()).filter(|text| !text.trim().is_empty());
        self
    }

    /// For input that cannot be sent. `advice` names the fault and the fix.
    pub async fn refuse(self, advice: impl Into<String>) -> ActionResult {
        self.refuse_with(StatusCode::BAD_REQUEST, advice).await
    }

    pub async fn refuse_with(
        mut self,
        status: StatusCode,
        advice: impl Into<String>,
    ) -> ActionResult {
        self.announcement.0 = None;
        self.fail(ActionError::new(status, advice)).await
    }

    pub async fn finish(
        mut self,
        result: Result<Option<Arc<Value>>, GraphError>,
        message: &str,
    ) -> ActionResult {
        if let Some((app, user)) = self.announcement.0.clone() {
            announce(app, user).await;
            self.announcement.0 = None;
        }
        match result {
            Ok(value) => Ok(Done {
                message: message.to_owned(),
                value,
                next_page: None,
            }),
            Err(error) => {
                let error = ActionError::of(&error, self.feature, &self.renderer.cx.address);
                self.fail(error).await
            }
        }
    }

    async fn fail(self, error: ActionError) -> ActionResult {
        if !error.may_have_written {
            let keys = &self.renderer.state.storage.action_keys;
            if let Err(error) = keys.release(&self.renderer.access.user.key, self.key).await {
                tracing::warn!(%error, "cannot free a form for another try");
            }
        }
        let typed = self.typed;
        Err(ActionError { typed, ..error })
    }
}

/// Made even if the request is dropped, since Graph may have acted by then.
struct Announcement(Option<(PageState, UserKey)>);

impl Drop for Announcement {
    fn drop(&mut self) {
        if let Some((app, user)) = self.0.take() {
            tokio::spawn(announce(app, user));
        }
    }
}

async fn announce(app: PageState, user: UserKey) {
    if let Err(error) = app.auth.tokens.outdate_other_instances(&user).await {
        tracing::warn!(%error, "cannot tell other instances of a write");
    }
}
