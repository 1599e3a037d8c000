//! What the server functions share: their error, and what the server gives them to work with.

use leptos::{prelude::*, server_fn::error::ServerFnErrorErr};
use serde::{Deserialize, Serialize};

use super::json::JsonCodec;

/// The `code` of an error that comes from the action itself, which has then seen the form's key.
pub const ACTION_FAILED: &str = "action_failed";
const NO_ANSWER: u16 = 0;

/// It has the members of a problem (RFC 9457), so the refusals of middleware read as one too.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct CallError {
    pub status: u16,
    /// The cause and the fix, in words for the person.
    pub detail: String,
    pub code: Option<String>,
    pub link: Option<ErrorLink>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ErrorLink {
    pub label: String,
    pub href: String,
}

impl CallError {
    pub fn new(status: u16, detail: impl Into<String>) -> Self {
        Self {
            status,
            detail: detail.into(),
            code: None,
            link: None,
        }
    }

    /// For a ticket that no longer opens.
    pub fn stale() -> Self {
        Self::new(410, "This page has changed since it was loaded. Reload it.")
    }

    pub(super) fn is_other_account(&self) -> bool {
        self.code.as_deref() == Some("account_changed")
    }

    /// Whether asking again by ourselves is pointless.
    pub(super) fn is_lasting(&self) -> bool {
        matches!(self.status, 401 | 404 | 410) || self.is_other_account()
    }

    /// What to tell the person. Only the caller knows what it means that no answer came.
    pub(super) fn message<'a>(&'a self, if_no_answer: &'a str) -> &'a str {
        match self.status {
            NO_ANSWER => if_no_answer,
            // A frame's session is not a tab's, and its shell starts the next one.
            401 if super::dom::find("html[data-placement=frame]").is_some() => {
                "Your session ended. Carry on here once you are signed in again."
            }
            401 if self.link.is_none() => {
                "You are signed out. Sign in again in another tab, then try again here."
            }
            _ => &self.detail,
        }
    }
}

impl FromServerFnError for CallError {
    type Encoder = JsonCodec;

    fn from_server_fn_error(_: ServerFnErrorErr) -> Self {
        match cfg!(feature = "ssr") {
            true => Self::new(400, "The request could not be read. Reload the page."),
            false => Self::new(NO_ANSWER, ""),
        }
    }
}

#[cfg(feature = "ssr")]
pub use server::*;

#[cfg(feature = "ssr")]
mod server {
    use std::sync::Arc;

    use futures::{FutureExt, future::BoxFuture};
    use leptos::prelude::*;

    use super::CallError;
    use crate::Cx;

    /// What to run before a server function, so that it finds `context`.
    pub fn provider<T: Clone + Send + Sync + 'static>(context: T) -> impl Fn() + Clone + Send {
        move || provide_context(context.clone())
    }

    /// Call it before the first `await`, as a page's components do.
    pub fn provided<T: Clone + 'static>() -> Result<T, CallError> {
        use_context().ok_or_else(|| CallError::new(500, "This function is mounted wrongly."))
    }

    /// For the functions that render a component from its ticket.
    #[derive(Clone)]
    pub struct CardContext {
        pub cx: Cx,
        pub unseal: Arc<Unseal>,
    }

    type Unseal = dyn Fn(&str) -> Option<Vec<u8>> + Send + Sync;

    impl CardContext {
        pub(crate) fn open(ticket: &str) -> Result<(Cx, Vec<u8>), CallError> {
            let Self { cx, unseal } = provided()?;
            Ok((cx, unseal(ticket).ok_or_else(CallError::stale)?))
        }
    }

    /// For the functions whose work is done by a feature of the server, on the caller's behalf.
    #[derive(Clone)]
    pub struct Service<In, Out>(Arc<Handler<In, Out>>);

    type Handler<In, Out> = dyn Fn(In) -> BoxFuture<'static, Result<Out, CallError>> + Send + Sync;

    impl<In: Clone + 'static, Out: Clone + 'static> Service<In, Out> {
        pub fn new<F>(handler: impl Fn(In) -> F + Send + Sync + 'static) -> Self
        where
            F: Future<Output = Result<Out, CallError>> + Send + 'static,
        {
            Self(Arc::new(move |input| handler(input).boxed()))
        }

        pub(crate) async fn call(input: In) -> Result<Out, CallError> {
            (provided::<Self>()?.0)(input).await
        }
    }
}
