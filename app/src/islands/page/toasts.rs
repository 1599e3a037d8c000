//! Says what came of an action, at the foot of the page.

use std::time::Duration;

use leptos::prelude::*;
use web_sys::CustomEvent;

use crate::islands::{CallError, ErrorLink, dom::on, json::from_json};

const LIFE: Duration = Duration::from_secs(5);

#[derive(Clone, Copy, Default)]
pub struct Toasts {
    done: RwSignal<Option<String>>,
    problem: RwSignal<Option<(String, Option<ErrorLink>)>>,
    timer: StoredValue<Option<TimeoutHandle>>,
}

impl Toasts {
    pub fn clear(self) {
        self.timer.get_value().inspect(|timer| timer.clear());
        self.done.set(None);
        self.problem.set(None);
    }

    pub fn announce(self, message: String) {
        self.clear();
        self.done.set(Some(message));
        self.timer
            .set_value(set_timeout_with_handle(move || self.clear(), LIFE).ok());
    }

    /// It stays until it is dismissed or the next action begins.
    pub fn complain(self, error: &CallError, if_no_answer: &str) {
        self.clear();
        self.problem.set(Some((
            error.message(if_no_answer).to_owned(),
            error.link.clone(),
        )));
    }

    /// `events.js` passes on a refusal as the server's JSON.
    pub fn listen(self) {
        on("dayboard:refused", move |event: CustomEvent| {
            let problem = event.detail().as_string().unwrap_or_default();
            if let Some(error) = from_json(&problem) {
                self.complain(&error, "");
            }
        });
    }
}

#[component]
pub fn ToastArea(toasts: Toasts) -> impl IntoView {
    let done = |message: String| view! { <p class="db-toast">{message}</p> };
    let problem = move |(message, link): (String, Option<ErrorLink>)| {
        view! {
            <div class="db-toast db-toast-problem" role="alert">
                <p>{message}</p>
                {link.map(|link| view! { <RemedyLink link=link /> })}
                <button class="db-button" type="button" on:click=move |_| toasts.clear()>
                    "Dismiss"
                </button>
            </div>
        }
    };
    view! {
        <div class="db-toasts" aria-live="polite">
            {move || toasts.done.get().map(done)}
            {move || toasts.problem.get().map(problem)}
        </div>
    }
}

/// In another tab, so that what was typed is still here afterwards.
#[component]
pub fn RemedyLink(link: ErrorLink) -> impl IntoView {
    view! {
        <a class="db-button" href=link.href target="_blank">
            {link.label}
        </a>
    }
}
