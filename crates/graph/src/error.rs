use std::time::Duration;

use serde_json::Value;

use crate::TokenError;

/// Why a call failed, in the terms that decide what a person is told.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum ErrorKind {
    #[error("not found")]
    NotFound,
    #[error("the account has no mailbox")]
    NoMailbox,
    #[error("not permitted")]
    Forbidden,
    #[error("the user must sign in again")]
    SignInNeeded,
    #[error("the organisation requires a further check of the user")]
    StepUpNeeded,
    #[error("throttled")]
    Throttled,
    #[error("no reply in time")]
    TimedOut,
    #[error("the service is unavailable")]
    Unavailable,
    #[error("the reply was cut short or malformed")]
    Garbled,
    #[error("it was changed elsewhere in the meantime")]
    Conflict,
    #[error("the request was refused")]
    Refused,
    #[error("the reply could not be read")]
    Unreadable,
    #[error("the reply is larger than 16 MB")]
    ReplyTooLarge,
    #[error("the resource is no readable Graph path")]
    BadPath,
    #[error("the operator does not allow saved templates to read this Graph path")]
    PathNotAllowed,
    #[error("a link leads away from Graph")]
    ForeignLink,
    #[error("one card may make at most 2,000 Graph calls")]
    TooManyCalls,
    #[error("the request needs more memory than DAYBOARD_REQUEST_MEMORY allows")]
    TooMuchData,
    #[error("Dayboard has no memory to spare for so large a request just now")]
    Busy,
}

impl ErrorKind {
    /// Whether the same call may well succeed later.
    pub fn is_passing(self) -> bool {
        matches!(
            self,
            Self::Throttled | Self::TimedOut | Self::Unavailable | Self::Garbled | Self::Busy
        )
    }

    /// Whether it is our own memory that ran out, which says nothing about the data.
    pub fn is_for_memory(self) -> bool {
        matches!(self, Self::TooMuchData | Self::Busy)
    }
}

/// A failed call. Its text is safe to log: Graph's own message, which may quote data, is left out.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{kind} (status {status:?}, code {code:?}, request id {request_id:?})")]
pub struct GraphError {
    pub kind: ErrorKind,
    pub status: Option<u16>,
    pub code: Option<String>,
    pub request_id: Option<String>,
    /// For templates only. It may quote data, so it must not be logged.
    pub message: Option<Box<str>>,
    pub retry_after: Option<Duration>,
    /// With [`ErrorKind::StepUpNeeded`], the JSON to pass to the next sign-in.
    pub claims: Option<Box<str>>,
}

impl GraphError {
    pub(crate) fn from_reply(status: u16, error: &Value, for_mailbox: bool) -> Self {
        let code = error["code"].as_str();
        let is = |name: &str| code.is_some_and(|code| code.eq_ignore_ascii_case(name));
        let kind = match status {
            _ if is("MailboxNotEnabledForRESTAPI") => ErrorKind::NoMailbox,
            401 if is("InvalidAuthenticationToken") => ErrorKind::SignInNeeded,
            // Guests get a 401 from Outlook, often bare. Signing in again would only loop.
            401 if for_mailbox => ErrorKind::NoMailbox,
            404 if for_mailbox && is("ResourceNotFound") => ErrorKind::NoMailbox,
            401 | 403 => ErrorKind::Forbidden,
            404 => ErrorKind::NotFound,
            409 | 412 => ErrorKind::Conflict,
            429 => ErrorKind::Throttled,
            500.. => ErrorKind::Unavailable,
            _ => ErrorKind::Refused,
        };
        let inner = error.get("innerError").unwrap_or(&error["innererror"]);
        Self {
            status: Some(status),
            code: code.map(str::to_owned),
            message: error["message"].as_str().map(Into::into),
            request_id: inner["request-id"].as_str().map(str::to_owned),
            ..kind.into()
        }
    }
}

impl From<ErrorKind> for GraphError {
    fn from(kind: ErrorKind) -> Self {
        Self {
            kind,
            status: None,
            code: None,
            request_id: None,
            message: None,
            retry_after: None,
            claims: None,
        }
    }
}

impl From<TokenError> for GraphError {
    fn from(error: TokenError) -> Self {
        match error {
            TokenError::SignInNeeded => ErrorKind::SignInNeeded,
            TokenError::ConsentNeeded => ErrorKind::Forbidden,
            TokenError::Unavailable => ErrorKind::Unavailable,
        }
        .into()
    }
}

impl From<reqwest::Error> for GraphError {
    fn from(error: reqwest::Error) -> Self {
        if error.is_timeout() {
            return ErrorKind::TimedOut.into();
        }
        // The URL can hold a search text or an address.
        tracing::warn!(error = ?error.without_url(), "Graph could not be reached");
        ErrorKind::Unavailable.into()
    }
}
