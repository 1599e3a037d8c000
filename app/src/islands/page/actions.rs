//! Sends each `form[data-action]` in place, says what came of it and shows the change.

use std::iter::successors;

use leptos::prelude::*;
use serde::{Deserialize, Serialize};
use web_sys::{Element, HtmlFormElement, KeyboardEvent, SubmitEvent};

use super::{Navigator, Refresher, Toasts, tasks, updates::RefreshKind};
use crate::islands::{
    ACTION_FAILED, CallError,
    component::{TICKET, reload_in_place},
    dom::{Dom, fields_of, is_focus_lost, on, target},
    json::Json,
    task::{new_key, spawn},
};

const NO_ANSWER: &str =
    "Dayboard did not answer, and may have done this all the same. Check before you try again.";

/// A form as it would be posted without script.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct PostedForm {
    pub action: String,
    pub body: String,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Outcome {
    pub message: String,
    /// Graph's reply as JSON, for the events that a site's script hears.
    pub value: Option<String>,
}

#[server(prefix = "/islands", endpoint = "submit-action", input = Json, output = Json)]
pub async fn submit_action(form: PostedForm) -> Result<Outcome, CallError> {
    crate::islands::Service::call(form).await
}

#[derive(Clone, Copy)]
pub struct Actions {
    toasts: Toasts,
    refresher: &'static Refresher,
    navigator: &'static Navigator,
}

impl Actions {
    pub fn start(toasts: Toasts, refresher: &'static Refresher, navigator: &'static Navigator) {
        let this = Self {
            toasts,
            refresher,
            navigator,
        };
        on("submit", move |event| _ = this.on_submit(&event));
        on("keydown", |event: KeyboardEvent| {
            if let Some(details) =
                target(&event, "details[data-closes][open]").filter(|_| event.key() == "Escape")
            {
                close(&details);
            }
        });
    }

    fn on_submit(self, event: &SubmitEvent) -> Option<()> {
        let form = target(event, "form[data-action]").filter(|_| !event.default_prevented())?;
        let posted = PostedForm {
            action: form.attribute("action")?,
            body: fields_of(&form, event.submitter().as_deref())?
                .to_string()
                .into(),
        };
        event.prevent_default();
        if !form.is("[aria-busy]") {
            form.set_busy(true);
            spawn(async move {
                self.submit(&form, posted).await;
                form.set_busy(false);
            });
        }
        Some(())
    }

    async fn submit(self, form: &Element, posted: PostedForm) {
        self.toasts.clear();
        let outcome = submit_action(posted).await;
        // Without the action's own answer the key stays, so that trying again cannot write twice.
        if outcome
            .as_ref()
            .err()
            .is_none_or(|error| error.code.as_deref() == Some(ACTION_FAILED))
        {
            form.find("[name=key]")
                .inspect(|key| key.set_current_value(&new_key()));
        }
        match outcome {
            Ok(Outcome { message, value }) => {
                self.toasts.announce(message);
                form.cast::<HtmlFormElement>().reset();
                // A move may have put its text aside meanwhile, and it must not come back unsent.
                self.navigator.drafts.save(form);
                form.nearest("details[data-closes]").inspect(close);
                tasks::tell_of_change(form, value.as_deref());
            }
            Err(error) => {
                self.toasts.complain(&error, NO_ANSWER);
                // Only these say that the page is behind.
                if !matches!(error.status, 404 | 409) {
                    return;
                }
            }
        }
        self.show_change(form).await;
    }

    /// The server has dropped from its cache what the change outdated.
    async fn show_change(self, form: &Element) {
        let around: Vec<_> = successors(Some(form.clone()), |one| one.parent_element()).collect();
        let had_focus = form
            .nearest("details")
            .as_ref()
            .unwrap_or(form)
            .has_focus_within();
        match around.iter().find(|one| one.find(TICKET).is_some()) {
            Some(component) => reload_in_place(component).await,
            None if form.is(".db-flyout *") => {}
            None if self.refresher.has_live_cards() => {
                self.refresher.refresh(RefreshKind::Attended).await
            }
            None => self.navigator.reload_cards().await,
        }
        if had_focus && is_focus_lost() {
            let controls = around
                .iter()
                .flat_map(|one| one.find_all("summary, button, a[href], input"));
            controls
                .into_iter()
                .find(|control| control.is_visible())
                .inspect(|control| control.take_focus());
        }
    }
}

fn close(details: &Element) {
    details.set_flag("open", false);
    details
        .find("summary")
        .inspect(|summary| summary.take_focus());
}
