//! Pages that only say something: a failure, a refusal, "signed out".

use std::sync::Arc;

use axum::body::Body;
use axum::http::{HeaderValue, StatusCode, header};
use axum::response::{IntoResponse, Response};
use dayboard_app::{HtmlDocument, Notice, notice_page};

/// A response whose body is drawn on the way out, by [`render`], where the request's nonce is
/// known. That lets any handler, extractor or error produce one.
pub struct NoticePage {
    status: StatusCode,
    notice: Box<Notice>,
}

impl NoticePage {
    pub fn not_found() -> Self {
        let explanation = "There is no page at this address. Check it for typing mistakes.";
        Self::new(StatusCode::NOT_FOUND, "Page not found", explanation)
            .action("Go to the home page", "/")
    }

    pub fn new(status: StatusCode, title: &str, explanation: impl Into<String>) -> Self {
        let notice = Box::new(Notice {
            title: title.to_owned(),
            explanation: explanation.into(),
            detail: None,
            actions: Vec::new(),
        });
        Self { status, notice }
    }

    pub fn detail(mut self, detail: impl Into<String>) -> Self {
        self.notice.detail = Some(detail.into());
        self
    }

    /// Shows the request's id, by which the log can be searched.
    pub fn with_reference(self) -> Self {
        self.detail(format!("Reference {}", super::request_id()))
    }

    pub fn action(mut self, label: &str, href: impl Into<String>) -> Self {
        self.notice.actions.push((label.to_owned(), href.into()));
        self
    }

    /// For a caller that shows no page.
    pub fn into_sentence(self) -> (StatusCode, String) {
        (self.status, self.notice.sentence())
    }
}

impl IntoResponse for NoticePage {
    fn into_response(self) -> Response {
        let mut response = self.status.into_response();
        let notice: Arc<Notice> = self.notice.into();
        response.extensions_mut().insert(notice);
        response
    }
}

/// What a response that came from a [`NoticePage`] says, for a caller that will say it otherwise.
pub fn take(response: &mut Response) -> Option<Arc<Notice>> {
    response.extensions_mut().remove()
}

/// Gives a response that came from a [`NoticePage`] its body, and leaves others alone.
pub fn render(response: &mut Response, document: impl FnOnce() -> HtmlDocument) {
    if let Some(notice) = take(response) {
        *response.body_mut() = Body::from(notice_page(&document(), &notice));
        let headers = response.headers_mut();
        headers.remove(header::CONTENT_LENGTH);
        let html = HeaderValue::from_static("text/html; charset=utf-8");
        headers.insert(header::CONTENT_TYPE, html);
    }
}
