//! Parts of a page that `public/refresh.js` renews in place.

use dayboard_graph::Freshness;
use serde_json::json;

use crate::{Html, ui};

/// A slot's content, with what is known of the data behind it.
pub(super) struct Rendered {
    content: Html,
    freshness: Freshness,
}

impl Rendered {
    pub fn new(content: Html, freshness: Freshness) -> Self {
        Self {
            content: ui::with_age_note(content, freshness),
            freshness,
        }
    }

    pub fn is_incomplete(&self) -> bool {
        self.freshness.incomplete
    }

    /// The browser asks again soon for all but `current`.
    fn state(&self) -> &'static str {
        match self.freshness {
            Freshness {
                interrupted: true, ..
            } => "failed",
            Freshness { is_old: true, .. } => "old",
            Freshness {
                incomplete: true, ..
            } => "partial",
            _ => "current",
        }
    }

    pub fn into_content(self) -> Html {
        self.content
    }

    /// An age, not a time, so that a browser with a wrong clock still counts right.
    pub fn into_live_content(self) -> Html {
        let age = self.freshness.age().map(|age| age.as_millis().to_string());
        let state = self.state();
        html! { {self.content} <template data-age=age data-state=state></template> }
    }

    /// For a slot that is refreshed only until it is whole. An element around it would come
    /// between the page's styles and the content, so comments say where it is.
    pub fn into_recovering_content(self, number: usize) -> Html {
        let state = self.state();
        let content = self.content.into_string();
        Html::trusted(format!(
            "<!--again {number} {state}-->{content}<!--/again-->"
        ))
    }

    /// One line of the answer to a refresh.
    pub fn into_update(self, live_key: Option<String>, number: usize) -> String {
        let state = self.state();
        let (key, html) = match live_key {
            Some(key) => (json!(key), self.into_live_content()),
            None => (json!(number), self.content),
        };
        let line = json!({ "key": key, "state": state, "html": html.into_string() });
        format!("{line}\n")
    }
}

/// Says how old the live part `key` is, and refreshes the page. Script fills it in and reveals it.
pub(crate) fn age_button(key: &str, title: &str) -> Html {
    html! {
        <button class="db-age" type="button" data-age-of=key.to_owned() data-title=title.to_owned()>
            <span class="db-icon db-icon-refresh" aria-hidden="true"></span>
            <span></span>
        </button>
    }
}

/// Shown once a refresh has found the session ended.
pub(super) fn signed_out_notice() -> Html {
    html! {
        <div class="db-refresh-status" role="status">
            <p hidden>"You are signed out, so this page no longer updates. " <a href="">"Sign in"</a></p>
        </div>
    }
}
