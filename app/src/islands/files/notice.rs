//! A line of news about a file list. It outlives the list's content, and a refresh waits for it.

use leptos::{html::Div, mount::mount_to, prelude::*};
use wasm_bindgen::JsCast;
use web_sys::Element;

use super::LIST;
use crate::islands::{
    ErrorLink,
    dom::{Dom, is_focus_lost, parse},
    page::RemedyLink,
    task::spawn,
};

#[derive(Clone, Copy, PartialEq)]
pub enum Choice {
    Cancel,
    KeepBoth,
    Replace,
    Skip,
    TryAgain,
    Dismiss,
}

impl Choice {
    fn label(self) -> &'static str {
        match self {
            Self::Cancel => "Cancel",
            Self::KeepBoth => "Keep both",
            Self::Replace => "Replace",
            Self::Skip => "Skip",
            Self::TryAgain => "Try again",
            Self::Dismiss => "Dismiss",
        }
    }
}

#[derive(Clone, Default)]
pub struct News {
    /// `sending`, `done` or `failed`, for the styles and for what must wait.
    state: &'static str,
    text: String,
    link: Option<ErrorLink>,
    choices: &'static [Choice],
}

impl News {
    pub fn new(state: &'static str, text: &str, choices: &'static [Choice]) -> Self {
        Self {
            state,
            text: text.to_owned(),
            link: None,
            choices,
        }
    }

    pub fn failure(text: &str) -> Self {
        Self::new("failed", text, &[Choice::Dismiss])
    }

    pub fn with_link(self, link: Option<ErrorLink>) -> Self {
        Self { link, ..self }
    }
}

#[derive(Clone, Copy)]
pub struct Notice {
    row: NodeRef<Div>,
    news: RwSignal<News>,
    /// While a file is on its way.
    pub percent_sent: RwSignal<u32>,
}

impl Notice {
    /// `on_choice` gets every choice but those that dismiss the notice.
    pub fn new(
        list: &Element,
        subject: &str,
        first: News,
        on_choice: impl Fn(Self, Choice) + Clone + 'static,
    ) -> Option<Self> {
        if !list.is(":has(> .db-file-notices)") {
            _ = list.prepend_with_node_1(&parse(r#"<div class="db-file-notices"></div>"#));
        }
        let (news, percent_sent) = (RwSignal::new(first), RwSignal::new(0));
        let notice = Self {
            row: NodeRef::new(),
            news,
            percent_sent,
        };
        let on_choice = StoredValue::new_local(on_choice);
        let button = move |&choice: &Choice| {
            let choose = move |_| match choice {
                Choice::Skip | Choice::Dismiss => _ = notice.dismiss(),
                _ => on_choice.get_value()(notice, choice),
            };
            view! {
                <button class="db-button" type="button" on:click=choose>
                    {choice.label()}
                </button>
            }
        };
        let (subject, label) = (subject.to_owned(), format!("Uploading {subject}"));
        let view = move || {
            view! {
                <div node_ref=notice.row data-state=move || news.get().state>
                    <bdi>{subject}</bdi>
                    <span role="status">{move || news.get().text}</span>
                    <span class="db-file-notice-controls">
                        <progress
                            max="100"
                            value=move || percent_sent.get()
                            aria-label=label
                            hidden=move || news.get().choices != [Choice::Cancel]
                        ></progress>
                        {move || news.get().link.map(|link| view! { <RemedyLink link=link /> })}
                        {move || news.get().choices.iter().map(button).collect_view()}
                    </span>
                </div>
            }
        };
        mount_to(
            list.find(":scope > .db-file-notices")?.unchecked_into(),
            view,
        )
        .forget();
        Some(notice)
    }

    pub fn fail(list: &Element, subject: &str, text: &str) {
        Self::new(list, subject, News::failure(text), |_, _| {});
    }

    pub fn show(self, news: News) {
        self.news.set(news);
        if let Some(row) = self
            .row
            .get_untracked()
            .filter(|row| row.has_focus_within())
        {
            spawn(async move {
                leptos::task::tick().await;
                row.find("button")
                    .filter(|_| is_focus_lost())
                    .map(|first| first.take_focus())
            });
        }
    }

    fn dismiss(self) -> Option<()> {
        let row = self.row.get_untracked()?;
        let (list, had_focus) = (row.nearest(LIST)?, row.has_focus_within());
        row.remove();
        let next = list
            .find("[data-upload] button")
            .or_else(|| list.find(".db-files"));
        next.filter(|_| had_focus).map(|next| next.take_focus())
    }
}
