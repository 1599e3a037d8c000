//! What every write has in common.
//!
//! ```text
//! async fn send(visit: Visit, Form(form): Form<Draft>) -> Result<Response, Response> {
//!     let action = Action::begin(visit, Feature::X, &form.key).await?.typed(&form.text);
//!     if form.text.is_empty() {
//!         return Err(action.refuse("Write something first.").await);
//!     }
//!     let result = action.graph().write(…).await;
//!     Ok(action.finish(result, "Sent").await)
//! }
//! ```

use std::sync::Arc;

use axum::Json;
use axum::http::StatusCode;
use axum::response::{IntoResponse, Redirect, Response};
use dayboard_app::Feature;
use dayboard_graph::{GraphError, Loader, UserKey};
use serde_json::{Value, json};

use super::error::ActionError;
use crate::features::pages::{PageState, Visit};
use crate::http::ServerError;

const LONGEST_KEY: usize = 64;
pub(super) const INCOMPLETE: &str = "The form is incomplete. Reload the page and try again.";

pub(super) struct Action {
    pub visit: Visit,
    feature: Feature,
    key: String,
    typed: Option<String>,
    next_page: Option<&'static str>,
    announcement: Announcement,
}

impl Action {
    /// Refuses unless the feature is on and no request has used `key`.
    pub async fn begin(visit: Visit, feature: Feature, key: &str) -> Result<Self, Response> {
        let (app, user) = (visit.app().clone(), visit.access.user.key.clone());
        if !app.config.features.contains(feature) {
            return Err(ActionError::feature_off(feature).respond(&visit, None));
        }
        if !(1..=LONGEST_KEY).contains(&key.len()) {
            return Err(ActionError::bad_input(INCOMPLETE).respond(&visit, None));
        }
        let keys = &app.storage.action_keys;
        let claimed = keys.claim(&user, key, app.clock.now()).await;
        if !claimed.map_err(|error| ServerError::from(error).into_response())? {
            return Err(ActionError::repeated().respond(&visit, None));
        }
        Ok(Self {
            visit,
            feature,
            key: key.to_owned(),
            typed: None,
            next_page: None,
            announcement: Announcement(Some((app, user))),
        })
    }

    /// What an error page hands back.
    pub fn typed(mut self, text: &str) -> Self {
        self.typed = Some(text.to_owned()).filter(|text| !text.trim().is_empty());
        self
    }

    /// Where a plain form goes when it is done, in place of the page that it came from.
    pub fn leading_to(mut self, address: &'static str) -> Self {
        self.next_page = Some(address);
        self
    }

    /// A read through it needs [`Loader::drive`]; a write does not.
    pub fn graph(&self) -> &Loader {
        self.visit.graph()
    }

    /// For input that cannot be sent. `advice` names the fault and the fix.
    pub async fn refuse(self, advice: impl Into<String>) -> Response {
        self.refuse_with(StatusCode::BAD_REQUEST, advice).await
    }

    pub async fn refuse_with(mut self, status: StatusCode, advice: impl Into<String>) -> Response {
        self.announcement.0 = None;
        let error = ActionError {
            status,
            ..ActionError::bad_input(advice)
        };
        self.fail(error).await
    }

    /// Script gets `done` and Graph's reply. A plain form goes back to its page.
    pub async fn finish(
        mut self,
        result: Result<Option<Arc<Value>>, GraphError>,
        done: &str,
    ) -> Response {
        if let Some((app, user)) = self.announcement.0.clone() {
            announce(app, user).await;
            self.announcement.0 = None;
        }
        match result {
            Ok(value) if self.visit.wants_json => {
                Json(json!({ "message": done, "value": value.as_deref() })).into_response()
            }
            Ok(_) => Redirect::to(self.next_page.unwrap_or(self.visit.address())).into_response(),
            Err(error) => {
                let error = ActionError::of(&error, self.feature, &self.visit);
                self.fail(error).await
            }
        }
    }

    async fn fail(self, error: ActionError) -> Response {
        if !error.may_have_written {
            let keys = &self.visit.app().storage.action_keys;
            if let Err(error) = keys.release(&self.visit.access.user.key, &self.key).await {
                tracing::warn!(%error, "cannot free a form for another try");
            }
        }
        error.respond(&self.visit, self.typed)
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
