use super::document::{CLOSING, HtmlDocument};
use crate::{Html, Theme};

/// A page that stands alone: a failure, or the end of a session.
#[derive(Clone, Debug)]
pub struct Notice {
    pub title: String,
    pub explanation: String,
    /// Codes and ids to pass on to an administrator.
    pub detail: Option<String>,
    /// Label and address, the main one first.
    pub actions: Vec<(String, String)>,
}

impl Notice {
    /// The explanation and the detail, for where there is no page.
    pub fn sentence(&self) -> String {
        match &self.detail {
            Some(detail) => format!("{} {detail}", self.explanation),
            None => self.explanation.clone(),
        }
    }
}

pub fn notice_page(html_document: &HtmlDocument, notice: &Notice) -> String {
    let actions = notice.actions.iter().cloned().enumerate().map(|(place, (label, href))| {
        html! { <a class=if place == 0 { "db-button db-primary" } else { "db-button" } href=href>{label}</a> }
    });
    let body = html! {
        <main class="db-notice">
            <h1>{notice.title.clone()}</h1>
            <p>{notice.explanation.clone()}</p>
            {notice.detail.clone().map(|detail| view! { <p class="db-notice-detail">{detail}</p> })}
            <div class="db-actions">{actions.collect::<Html>()}</div>
        </main>
    };
    bare_page(html_document, &notice.title, body)
}

/// A page with no navigation, for someone who may not be signed in.
pub(crate) fn bare_page(html_document: &HtmlDocument, title: &str, main: Html) -> String {
    let body = html! { <header class="db-top-bar">{html_document.brand(None)}</header> {main} };
    html_document.opening(title, Theme::System, Html::default()) + &body.into_string() + CLOSING
}
