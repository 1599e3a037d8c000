//! Failures that are the server's own. The log gets the cause; the person gets a way to find it.
//!
//! `server/README.md#errors` says which error type belongs to which layer.

use std::any::Any;

use anyhow::anyhow;
use axum::http::StatusCode;
use axum::response::{IntoResponse, Response};
use dayboard_storage::{is_full, is_full_for_sessions};

use super::NoticePage;

#[derive(Debug)]
pub struct ServerError(anyhow::Error);

impl<E: Into<anyhow::Error>> From<E> for ServerError {
    fn from(error: E) -> Self {
        Self(error.into())
    }
}

impl ServerError {
    fn is_storage_full(&self) -> bool {
        self.0.chain().any(|cause| {
            cause.downcast_ref().is_some_and(is_full)
                || cause.downcast_ref().is_some_and(is_full_for_sessions)
        })
    }

    fn is_storage_failure(&self) -> bool {
        self.0
            .chain()
            .any(|cause| cause.is::<sqlx::Error>() || cause.is::<tower_sessions::session::Error>())
    }
}

impl IntoResponse for ServerError {
    fn into_response(self) -> Response {
        NoticePage::from(self).into_response()
    }
}

impl From<ServerError> for NoticePage {
    fn from(error: ServerError) -> Self {
        tracing::error!("request failed: {:#}", error.0);
        // The API shows only the explanation, so that names the cause too.
        let (status, title, advice) = if error.is_storage_full() {
            (
                StatusCode::SERVICE_UNAVAILABLE,
                "Dayboard's database is full",
                "Nothing can be stored until the database has room. Give",
            )
        } else if error.is_storage_failure() {
            (
                StatusCode::SERVICE_UNAVAILABLE,
                "Dayboard cannot reach its database",
                "The database is not answering. Try again in a moment. If it keeps happening, give",
            )
        } else {
            (
                StatusCode::INTERNAL_SERVER_ERROR,
                "Something went wrong",
                "Try again in a moment. If it keeps happening, give",
            )
        };
        let explanation = format!("{advice} the reference below to whoever runs Dayboard.");
        Self::new(status, title, explanation)
            .with_reference()
            .action("Go to the home page", "/")
    }
}

pub async fn not_found() -> NoticePage {
    NoticePage::not_found()
}

/// The panic hook has already logged where it came from.
pub fn panicked(_: Box<dyn Any + Send>) -> Response {
    ServerError::from(anyhow!("the handler panicked")).into_response()
}
