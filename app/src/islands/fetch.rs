//! Requests to addresses that also serve as pages, and so are no server functions.

use leptos::prelude::window;
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::JsFuture;
use web_sys::{
    AbortController, Headers, ReadableStreamDefaultReader, RequestInit, RequestRedirect, Response,
    ResponseType,
    js_sys::{Reflect, Uint8Array},
};

use super::dom::find;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum FetchError {
    SignedOut,
    OtherAccount,
    /// The server has been upgraded, and its markup may not fit this page's styles and script.
    Outdated,
    Failed,
}

impl From<JsValue> for FetchError {
    fn from(_: JsValue) -> Self {
        Self::Failed
    }
}

/// `head.js` sees every answer, and marks the page once one has come from another build.
pub fn is_outdated() -> bool {
    find("html[data-outdated]").is_some()
}

/// A successful answer. Dropping it, or the future that gives it, ends the request.
pub struct Answer {
    body: ReadableStreamDefaultReader,
    unread: Vec<u8>,
    _request: AbortOnDrop,
}

struct AbortOnDrop(AbortController);

impl Drop for AbortOnDrop {
    fn drop(&mut self) {
        self.0.abort();
    }
}

/// With a `body`, a POST.
pub async fn fetch(
    address: &str,
    header: Option<(&str, &str)>,
    body: Option<String>,
) -> Result<Answer, FetchError> {
    let (options, headers) = (RequestInit::new(), Headers::new()?);
    let request = AbortOnDrop(AbortController::new()?);
    if let Some((name, value)) = header {
        headers.set(name, value)?;
    }
    if let Some(body) = body {
        options.set_method("POST");
        options.set_body(&body.into());
    }
    options.set_headers(&headers);
    options.set_signal(Some(&request.0.signal()));
    options.set_redirect(RequestRedirect::Manual);
    let response = JsFuture::from(window().fetch_with_str_and_init(address, &options));
    let response: Response = response.await?.unchecked_into();
    // Over plain http a browser does not say that this is no navigation, and gets the redirect.
    if response.status() == 401 || response.type_() == ResponseType::Opaqueredirect {
        return Err(FetchError::SignedOut);
    }
    if response.headers().has("dayboard-account")? {
        return Err(FetchError::OtherAccount);
    }
    let body = response.body().filter(|_| response.ok());
    Ok(Answer {
        body: body
            .ok_or(FetchError::Failed)?
            .get_reader()
            .unchecked_into(),
        unread: Vec::new(),
        _request: request,
    })
}

impl Answer {
    /// False at the end.
    async fn read_more(&mut self) -> Result<bool, FetchError> {
        let piece = Reflect::get(&JsFuture::from(self.body.read()).await?, &"value".into())?;
        let piece = piece.dyn_ref::<Uint8Array>().map(Uint8Array::to_vec);
        Ok(piece.map(|piece| self.unread.extend(piece)).is_some())
    }

    pub async fn text(mut self) -> Result<String, FetchError> {
        while self.read_more().await? {}
        String::from_utf8(self.unread).map_err(|_| FetchError::Failed)
    }

    pub async fn next_line(&mut self) -> Result<Option<String>, FetchError> {
        let mut searched = 0;
        loop {
            if let Some(end) = self.unread[searched..]
                .iter()
                .position(|&byte| byte == b'\n')
            {
                let rest = self.unread.split_off(searched + end + 1);
                let line = String::from_utf8(std::mem::replace(&mut self.unread, rest));
                return line.map(Some).map_err(|_| FetchError::Failed);
            }
            searched = self.unread.len();
            if !self.read_more().await? {
                return Ok(None);
            }
        }
    }
}
