//! Parts of a page that the browser renews in place; see `islands/page`.

use dayboard_graph::Freshness;

use crate::{
    Html,
    islands::updates::{CardState, CardUpdate, RECOVERING},
    ui,
};

/// A card's content, with what is known of the data behind it.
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

    pub fn state(&self) -> CardState {
        match self.freshness {
            Freshness {
                interrupted: true, ..
            } => CardState::Failed,
            Freshness { is_old: true, .. } => CardState::Old,
            Freshness {
                incomplete: true, ..
            } => CardState::Partial,
            _ => CardState::Current,
        }
    }

    pub fn into_content(self) -> Html {
        self.content
    }

    /// An age, not a time, so that a browser with a wrong clock still counts right.
    pub fn into_live_content(self) -> Html {
        let age = self.freshness.age().map(|age| age.as_millis().to_string());
        let state = self.state().name();
        html! { {self.content} <template data-age=age data-state=state></template> }
    }

    /// For a card that is refreshed only until it is whole.
    pub fn into_recovering_content(self, number: usize) -> Html {
        let ((start, end), state) = (RECOVERING, self.state().name());
        let content = self.content.into_string();
        Html::trusted(format!(
            "<!--{start} {number} {state}-->{content}<!--{end}-->"
        ))
    }
}

/// One line of the answer to a refresh, or to a move within a page.
pub(super) fn line(key: String, state: CardState, content: Html) -> String {
    let html = content.into_string();
    serde_json::to_string(&CardUpdate { key, state, html }).unwrap_or_default() + "\n"
}

/// Says how old the live part `key` is, and refreshes the page. An island fills it in and reveals it.
pub(crate) fn age_button(key: &str, title: &str) -> Html {
    html! {
        <button class="db-age" type="button" data-age-of=key.to_owned() data-title=title.to_owned()>
            <span class="db-icon db-icon-refresh" aria-hidden="true"></span>
            <span></span>
        </button>
    }
}
